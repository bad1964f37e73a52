#' The results published in Qing (2025)
#'
#' The numbers that the paper prints in its tables and text, to set beside a
#' study of your own. None was computed by this package, and none was read off
#' a figure.
#'
#' The paper states `epsilon = 0.2` and `tau = 10` for its accuracy table. This
#' package comes much closer to the `rdigof` column with `tau = 4`; see
#' `vignette("paper-simulations")`. For the pair (2, 3) at `n = 200` and
#' `rho = 0.1`, DiGoF's accuracy is 0.10 in the paper's table and 0.00 in its
#' text; the table's figure is kept.
#'
#' @format A list of five data frames. In each, `ks` and `kr` count sender and
#'   receiver groups, and `n` nodes.
#' \describe{
#'   \item{`accuracy`}{120 rows. For each `ks`, `kr`, `n` and `rho` of
#'     [simulate_scbm()], the share of `reps` networks on which `digof` and
#'     `rdigof` found both numbers.}
#'   \item{`rejection`}{27 rows. The `rate` at which the candidate `ks`, `kr`
#'     had \eqn{T \ge n^{-0.2}} in `reps` networks with `true_ks` and `true_kr`
#'     groups, `n = 1000` and `rho = 0.1`.}
#'   \item{`candidates`}{64 rows. The place `m` of each pair `ks`, `kr` when
#'     `k_max = 8`.}
#'   \item{`peaks`}{2 rows. In one network of each size `n` with (2, 4) groups,
#'     the ratio at the true pair's place `m` exceeded `ratio_above`.}
#'   \item{`networks`}{6 rows. Each real `network`, with its size `n` and
#'     `edges`, the pair `ks`, `kr` that RDiGoF chose, that pair's place `m`,
#'     and a bound on all its ratios, `ratio_below`. The column `konect`, the
#'     network's name in the KONECT collection, is not from the paper.}
#' }
#' @source Qing, H. (2025). Joint estimation of asymmetric community numbers in
#'   directed networks. \doi{10.48550/arXiv.2508.14816}
#' @seealso [scbm_study()]. The creators of the networks are credited in
#'   `vignette("paper-networks")`.
#' @examples
#' cells <- subset(qing2025$accuracy, ks == 2 & n == 200)
#' cells
#'
#' design <- cells[c("ks", "kr", "n", "rho")]
#' summary(scbm_study(design, list(digof = digof), reps = 10, seed = 1))
"qing2025"
