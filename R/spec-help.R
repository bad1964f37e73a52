#' The models, and which to use when
#'
#' @description
#' Every function of the package fits, tests or draws one of the models on this
#' page. `A[i, j]` is the cell from node `i` to node `j`. Each node has a sender
#' group `g[i]`, one of `ks`, and a receiver group `h[i]`, one of `kr`. A cell's
#' *rate* is
#'
#' \deqn{x_{ij} = u_i B_{g_i h_j} v_j,}{x[i, j] = u[i] * B[g[i], h[j]] * v[j],}
#'
#' where `B` holds a rate for each block, and the node weights `u` and `v` are 1
#' in the plain model. The diagonal is left out, unless the network is two-mode
#' (`bipartite`), so that rows and columns are different nodes.
#'
#' @section Which to use:
#' | To | Use |
#' |---|---|
#' | Find the groups of a real network | [select_scbm()], with its defaults |
#' | Fit given numbers of groups | [fit_scbm()] |
#' | Merge a fit's groups into fewer | [coarsen()] |
#' | Ask whether the groups leave a pattern out | [gof_test()] |
#' | See which features the model gets wrong | [check_scbm()] |
#' | Ask whether nodes send and receive alike | [role_test()] |
#' | Apply the rules of Qing (2025) | [digof()], [rdigof()], [gof_path()] |
#'
#' | If | Give |
#' |---|---|
#' | Only the presence of a tie matters | nothing |
#' | Cells count independent events | `family = "poisson"` |
#' | Cells hold any other weights | `family = "ordinal"` |
#' | There are hubs | `degree_correction = TRUE` or `"auto"` |
#' | Each node should have one group | `roles = "same"` |
#' | There are several relations | a list, or [as_layers()] |
#' | Some cells are `NA` | `missing = "unobserved"` |
#' | Time or rank rules cells out | `NA` there, and `missing = "unobserved"` |
#' | Some nodes did not answer | `nonrespondents` |
#' | Runs of the search disagree | more `effort` |
#'
#' @section Families:
#' * `"bernoulli"`: a cell is 1 with probability `x`. Weights are ignored, and a
#'   message says so.
#' * `"poisson"`: a cell is a Poisson count with mean `x`. Counts that vary more
#'   than that make up groups, so [fit_scbm()] and [select_scbm()] warn of them.
#' * `"ordinal"`: an edge is present as under `"bernoulli"`. Its weight, which
#'   may be any number but 0, counts only by its rank. Each layer's edges are
#'   cut into three levels, as equal in size as ties allow, and each block has
#'   its own shares of the levels. Groups that differ only within a level go
#'   unseen, as in rare negative ratings or the very heaviest edges; for those,
#'   analyse `sign(A)`, or `A` cut at a threshold.
#'
#' @section Degree correction:
#' Each node has a weight as a sender and another as a receiver, so that hubs
#' need no groups of their own. In a fit, weights average 1 in each group.
#'
#' The rate of a cell between hubs can pass 1. In [fit_scbm()] and
#' [select_scbm()], an edge is then present with probability
#' \eqn{1 - \exp(-x - c x^3)}{1 - exp(-x - c * x^3)}. The evidence chooses
#' between `c = 0`, where hubs fill up gradually, and `c = 1.7`, where the
#' probability stays near `x` until it is almost 1. Where the two are close, the
#' fit's means take the one that is likelier for its groups. Its field `rates`
#' holds the curve's parameters, and its `B` the block means. The prior of the
#' weights is a mixture of Gamma laws, learned from the network. A few hubs
#' can pass for a group where neither curve is quite right. So a group of up to
#' nine nodes with four times the mean degree is charged 30 nats, and the charge
#' fades out at fifteen nodes or three times the mean.
#'
#' [gof_stat()], [gof_path()], [digof()] and [rdigof()] take weights in
#' proportion to degree. Their fits, and [simulate_scbm()], cut a probability
#' off at 1.
#'
#' Under `"ordinal"`, nodes also differ in how heavy their edges are. A weight
#' is taken as some increasing function of a hidden score: a random effect of
#' its sender, one of its receiver, and normal noise. The noise is what is cut
#' into levels. Weights that depart from this can still give groups that are
#' mere strata: Poisson counts between hubs, shares of a row's few counts (give
#' the counts), and signed weights whose size depends on the node (give
#' `sign(A)`).
#'
#' Tied weights, such as signs and ratings, say only that the noise lies in an
#' interval. It is then drawn there, the same on every seed. So that the draw
#' does not blur the groups, [fit_scbm()] and [select_scbm()] first look for up
#' to twelve on each side, and let the score have an effect of their block. They
#' do the same where blocks lie far apart, which would bend the scale.
#' Groups too faint for that look are easily missed, and intervals do not allow
#' for the draw. It can hide even plain groups in rare signs, so prefer `"auto"`
#' to `TRUE` there. The paper's functions take no such look.
#'
#' `degree_correction = "auto"` also tries node weights without these effects,
#' and keeps them out if that has more evidence. Such a fit's statistic is then
#' of the levels as they stand.
#'
#' @section Roles:
#' `roles` says how a node's two groups are related.
#' * `"separate"`: they are independent, as in the paper. A two-mode network has
#'   no other choice.
#' * `"linked"`: the pair `(g[i], h[i])` comes from a `ks` by `kr` table, which
#'   is learned. What a node sends then helps to place it as a receiver. With
#'   dozens of small groups, it can also win just because their sizes are even.
#' * `"same"`: `g = h`, the ordinary directed block model.
#' * `"auto"`: the one with the most evidence.
#'
#' @section Returned ties:
#' Where a 0/1 layer returns more ties than chance would, [fit_scbm()] and
#' [select_scbm()] allow for it unasked. Edges arise directly, as above, and
#' each is returned with one probability for the layer, the fit's `returned`. So
#' reciprocity alone makes up no groups, and an undirected network may be given
#' as it is. Where nodes' two roles differ, though, returned edges carry each
#' role into the other, and a fit may have a group for each pair of them.
#' The fit's `B` counts all edges. [simulate()][predict.scbm_fit] returns
#' ties as a directed network does, and [check_scbm()], which asks what the
#' groups explain, returns none.
#'
#' The evidence of counts and weights has no such model, so their `returned` is
#' 0, though `simulate()` and posterior predictions allow for returned values.
#' These would speak twice for one node's group. If many are returned, `"auto"`
#' therefore keeps the roles separate. `"linked"` and `"same"` then raise the
#' likelihood to a power between 1/2 and 1, and their evidence cannot be
#' compared with that of separate roles. The same goes for ties that rule their
#' reverse out, as in a dense tournament.
#'
#' @section Layers and unobserved cells:
#' Layers are several networks on one set of nodes: a list, a three-way array,
#' or the result of [as_layers()] or [read_layers()]. They share the groups and
#' the family. Each has its own `B` and node weights, so layers that would
#' cancel in a sum are still found. The search also starts from the groups of
#' their sum, which shows fainter ones where layers are alike. [gof_test()]
#' looks at the sum too; the paper's rules do not, and can miss those.
#'
#' Layers are independent given the groups. Where they share more edges than
#' that explains, or fewer, or where their ordinal weights go together, chance
#' would pass for groups. So [fit_scbm()] and [select_scbm()] discount each
#' layer's log likelihood by its residuals' correlations with the others, and
#' say so. Copies of a layer count as one, and a layer that repeats none counts
#' in full. That discount is the same on every seed, though the order of the
#' nodes can move it, and the evidence is not comparable with that of a call
#' with other options. [fit_scbm()] takes one discount for any numbers of
#' groups, and none if the layers support two dozen or more.
#'
#' Every block of every layer costs evidence. So where three or more layers show
#' none of the groups, the search tries each of those as a single block, and the
#' printed fit says if that showed more groups. Their `B` is still that of the
#' data.
#'
#' Unobserved cells are left out of the likelihood and the residual, and
#' [predict()][predict.scbm_fit] imputes them. This assumes that whether a cell
#' is seen does not depend on what it holds. [as_adjacency()] says how to mark
#' them. A node that was seen in one role only is placed in the other by the
#' groups of its like, unless `roles = "separate"` was asked for.
#'
#' The residual is scaled by the spectral edge of noise in the observed cells,
#' wherever they lie. If a few nodes are seen far better than the rest, those
#' set the edge of the paper's statistic, which then misses faint groups; the
#' regularised one does not.
#'
#' @section Designs that make up groups:
#' Cells are independent given the groups, and any of them could hold an edge.
#' Where the way the data arose breaks that, the groups make up for it.
#' * In a citation network or a hierarchy, an order rules out half of the cells,
#'   and its stages pass for groups. A fit warns if cycles are lacking. Mark
#'   those cells as unobserved.
#' * A fixed number of choices among a few options gives a group to each common
#'   answer. A fit warns of that too; no model here suits such data.
#' * Nodes that are absent from some layers are grouped by their attendance. A
#'   printed fit counts them. Mark their cells there as unobserved.
#' * On a scale such as -2 to 2, a rating of 0 is read as no edge. A fit warns
#'   if zeros look like ratings; add a constant to all cells.
#' * Where no observed cell joins two sites, such as schools, their groups are
#'   matched only by like block means. A fit warns, since the search can miss
#'   that match.
#' * The cells of a correlation matrix depend on one another. Nothing warns of
#'   that.
#' * In a snowball sample, who is surveyed depends on the edges, so [gof_test()]
#'   can reject the right groups. Nothing warns of that.
#' * In a 0/1 network that is over half full, nodes that differ only in how many
#'   ties they lack can form strata. [select_scbm()] looks at `1 - A` too, and
#'   warns if that has fewer groups and more evidence; then analyse `1 - A`.
#'   Where some nodes are nearly full and others nearly empty, both can form
#'   strata, and nothing warns of it.
#'
#' @section Evidence:
#' The evidence is a variational **lower bound** on the log probability of the
#' network, in nats, with labels, group proportions, block rates and node
#' weights integrated out. More is better. It compares fits of one family to the
#' same data, whatever their groups, degree correction and roles.
#'
#' Group proportions have a flat prior, and block rates a weak one centred on
#' their layer's density. Each number of groups `k` has a prior in proportion to
#' `1 / k!`, which cancels the `k!` ways to number them. A few settings of the
#' priors are chosen from the data, such as the spread of the block rates and
#' the law of the node weights, and the evidence is charged for them.
#'
#' Two parts are approximations, not bounds: node effects on ordinal weights,
#' and returned ties whose reverse cell is unobserved. The bound is looser where
#' labels are unsure, so a gap of a few nats decides little. Where corrected
#' groups differ in degree it has a tighter form, which the search takes only
#' for a large gain. Two calls can then be dozens of nats apart for that reason
#' alone, so compare pairs by the `path` of one selection.
#'
#' @section The search:
#' The search starts from spectral clusters, refines them by variational Bayes,
#' and splits and merges groups, on one side or on both at once, until no move
#' helps. Each model that the options allow is scouted in this way, unless it is
#' plainly behind. In the end, the plain and the corrected model are compared on
#' the winner's groups and roles.
#'
#' The best is then disturbed again and again: some groups are split or merged,
#' labels are drawn anew by annealing, and the result is refined. Further runs
#' of that model start afresh, and each is crossed with the best so far, until
#' enough of them agree to within 3 nats or `effort` is spent. A model with
#' other groups gets the same if its scout was within 5 nats for each unit of
#' `effort`; among many groups, for each unit past the first.
#'
#' Effort is counted in work, not time, so [set.seed()] fixes the result on any
#' number of threads. One unit is about a second from 200 nodes to a few
#' thousand, where it buys a single run, and more with layers or weights. It
#' remains a local search: with dozens of groups, seeds differ by a few groups
#' and tens of nats. If the printed fit says that its runs did not agree, raise
#' `effort`. Another kind of processor rounds differently, which can change a
#' fit as another seed would; save a fit that you must reproduce exactly.
#'
#' @section Statistics:
#' With \eqn{P} the fitted means, each statistic is \eqn{T = \sigma_1(R) - 2}
#' for a residual \eqn{R}: \eqn{A - P}, scaled so that noise alone has its
#' largest singular value \eqn{\sigma_1} near 2.
#' * `"paper"` divides each cell by its own standard deviation; see
#'   [gof_stat()]. Where nodes have few edges, a single one can decide it, and
#'   it then misses plain groups.
#' * `"regularised"` divides each cell by the root of
#'   \eqn{(d_i + \bar d)(e_j + \bar e)}{(d[i] + mean(d)) * (e[j] + mean(e))},
#'   for out-degrees \eqn{d} and in-degrees \eqn{e}, so that no edge stands out.
#'   Under degree correction its \eqn{P} lets hubs fill up, by whichever of
#'   the two curves above, or a cap at 1, leaves the least sum of squares.
#' * `"auto"` takes the regularised one under degree correction, for sparse
#'   networks, and where a block may be nearly empty or full. [gof_test()] sees
#'   that in its fit; the other functions expect it of ordinal weights.
#' * `"weights"`, in [gof_test()] alone, takes each ordinal edge's level less
#'   the mean of its block's edges, and 0 for an empty cell. It is regularised,
#'   with each node's sum of squares for its degree. The others score a cell as
#'   0 or its level, and so can miss groups that differ in weight: in a sparse
#'   network, or where the lighter edges are the more common. [digof()] and
#'   [rdigof()] miss them too; [select_scbm()] does not.
#' * `"spread"` is the same for whether an edge has the middle level.
#' * `"sum"`, in [gof_test()] alone, adds up the layers' residuals. It is
#'   regularised by each node's sum of squares in the summed network, and
#'   allows for the variance that shared edges add. Where layers are
#'   correlated, its p-value is 1 unless it is above 0.
#'
#' The others set the residuals of layers side by side, once for senders and
#' once for receivers, and the larger \eqn{\sigma_1} counts. Regularised ones
#' are first scaled to like noise, and very sparse ones to less.
#'
#' @references Qing, H. (2025). Joint estimation of asymmetric community numbers
#'   in directed networks. \doi{10.48550/arXiv.2508.14816}
#'
#'   Keribin, C., Brault, V., Celeux, G. and Govaert, G. (2015). Estimation and
#'   selection for the latent block model on categorical data. *Statistics and
#'   Computing* 25, 1201-1216.
#' @seealso [scbm_fit] for what a fit holds.
#' @examples
#' set.seed(1)
#' sim <- simulate_scbm(200, 3, 3, rho = 0.2, roles = "same", reciprocity = 0.5)
#' fit <- select_scbm(sim, effort = 0)
#' fit$evidence_by_roles
#' fit$returned
#'
#' # Two layers whose sum has no groups, and a tenth of the rows unobserved.
#' B <- array(c(0.2, 0.05, 0.05, 0.2, 0.05, 0.2, 0.2, 0.05), c(2, 2, 2))
#' select_scbm(simulate_scbm(150, B = B, nonresponse = 0.1), effort = 0)
#' @name scbm_models
NULL
