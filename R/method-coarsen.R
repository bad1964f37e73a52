#' A fit with fewer groups, nested in this one
#'
#' Real networks often support more groups than anyone can read. `coarsen()`
#' merges a fit's groups, always taking the merge that loses the least log
#' likelihood, and fits the model again with those labels held.
#' `plot(fit, type = "tree")` shows all merges and what each costs.
#'
#' Sender and receiver groups merge in one order, so each merge is judged
#' against the other side as it then stands. That gives each side a tree, and
#' the two may be cut anywhere: every cut of a fit is nested in its finer cuts.
#' With `roles = "same"` there is one tree, and the sides stay the same if `ks`
#' equals `kr`. If those roles were not asked for, a message says when two trees
#' would lose much less.
#'
#' The loss is summed over layers and observed cells. For a plain fit it is that
#' of the fit's own likelihood. Under degree correction it is that of the
#' Poisson likelihood, which is blind to degree: groups whose edges go to the
#' same places merge first, however many edges they have.
#'
#' The result is a summary of the finer fit. [fit_scbm()] may find a likelier
#' one with as many groups, which need not be nested in it.
#'
#' @param fit An [scbm_fit].
#' @param ks,kr Whole numbers of sender and receiver groups, no more than the
#'   fit has. If one is left out, it is as near to the other as the fit allows.
#' @param ... Must be empty.
#' @return An [scbm_fit] with `method = "coarsen"` and no `evidence`. Its
#'   memberships, if `fit` has any, are sums of the finer ones, averaged over
#'   the search's runs; labels stay nested, so an unsure node's may not be its
#'   likeliest. It keeps the finer fit's `returned`. Its field
#'   `merged` is a list of `sender` and `receiver`: the new group of each group
#'   of `fit`, `NA` for an empty one. Groups that had names are named like
#'   `"a+b"`.
#' @inherit select_scbm references
#' @examples
#' set.seed(1)
#' B <- kronecker(diag(2), matrix(0.2, 2, 2)) + diag(0.3, 4) + 0.02
#' fit <- fit_scbm(simulate_scbm(200, B = B), 4, 4)
#' plot(fit, type = "tree")
#'
#' coarse <- coarsen(fit, 2, 2)
#' coarse
#' table(fit$sender, coarse$sender)
#' @export
coarsen <- function(fit, ks, kr, ...) {
  check_dots_empty(...)
  if (missing(fit) || !inherits(fit, "scbm_fit")) {
    abort_argument(fit, "fit", "a fit, such as one from `select_scbm()`")
  }
  fit <- checked_fit(fit)
  has <- lengths(occupied_groups(fit))
  if (missing(ks) && !missing(kr)) {
    ks <- min(check_count(kr), has[1])
  }
  ks <- check_count(ks)
  pair <- c(ks, if (missing(kr)) min(ks, has[2]) else check_count(kr))
  if (any(pair > has)) {
    abort(c(
      paste(
        "A fit with ({has[1]}, {has[2]}) groups cannot be coarsened to",
        "({pair[1]}, {pair[2]})."
      ),
      "Ask for no more than it has, or use {.fn fit_scbm}."
    ))
  }
  warn_if_no_estimate(fit)
  tables <- merge_tables(fit_parts(fit), fit$bipartite)
  merged <- merged_groups(fit, fit_trees(fit, tables), pair)
  if (has_one_tree(fit) && !identical(fit$asked$roles, "same")) {
    note_if_sides_differ(fit, tables, merged, pair)
  }
  coarse_fit(fit, merged)
}

#' Do a fit's sender and receiver groups merge as one?
#' @param fit A checked `scbm_fit`.
#' @noRd
has_one_tree <- function(fit) {
  fit$roles == "same" && identical(fit$sender, fit$receiver)
}

#' Say if a tree for each side would gain more than a second set of labels costs
#'
#' The same roles can win with a group for each pair of separate ones.
#' @inheritParams coarse_fit
#' @inheritParams merged_groups
#' @inheritParams fit_trees
#' @noRd
note_if_sides_differ <- function(fit, tables, merged, pair) {
  apart <- merged_groups(fit, fit_trees(fit, tables, same = FALSE), pair)
  gain <- merged_log_lik(tables, apart) - merged_log_lik(tables, merged)
  if (gain > length(fit$sender) * log(max(pair))) {
    inform(c(
      paste(
        "This fit has the same roles, so both sides merged as one. Merged",
        "apart, they would keep {big_number(round(gain))} nats more."
      ),
      "For that, coarsen a fit with {.code roles = \"separate\"}."
    ))
  }
}

#' The tree of each side
#' @param fit A checked `scbm_fit`.
#' @param tables List from `merge_tables()`.
#' @param same Flag: one tree for both?
#' @return A list of two lists: the `merges` from `greedy_merges()`, and the
#'   `order` of the leaves.
#' @noRd
fit_trees <- function(fit, tables = merge_tables(fit_parts(fit), fit$bipartite),
                      same = has_one_tree(fit)) {
  merges <- greedy_merges(tables, occupied_groups(fit), same)
  rows <- leaf_order(merges[[1]], seq_len(fit$ks))
  # Receivers follow their main senders, so heavy blocks lie near the diagonal.
  edges <- matrix(tables$count[rows, , 1], fit$ks)^2
  source <- colSums(edges * row(edges)) / pmax(colSums(edges), 1)
  columns <- if (same) rows else leaf_order(merges[[2]], source)
  list(
    list(merges = merges[[1]], order = rows),
    list(merges = merges[[2]], order = columns)
  )
}

#' The new number of each group when the trees are cut, the largest first
#' @param fit A checked `scbm_fit`.
#' @param trees List from `fit_trees()`.
#' @param pair Numeric vector: the most groups on each side.
#' @noRd
merged_groups <- function(fit, trees, pair) {
  Map(function(labels, tree, k) {
    into <- cut_merges(tree$merges, length(tree$order), k)
    sizes <- tabulate(into[labels], length(into))
    match(into, order(-sizes)[seq_len(sum(sizes > 0))])
  }, fit[c("sender", "receiver")], trees, pair)
}

#' The names of merged groups, as in "a+b", for each side whose groups have any
#' @inheritParams coarse_fit
#' @noRd
merged_names <- function(fit, merged) {
  lapply(1:2, function(side) {
    names <- dimnames(fit$B)[[side]]
    if (!is.null(names)) {
      as.vector(tapply(names, merged[[side]], paste, collapse = "+"))
    }
  })
}

#' Fit the merged groups
#' @param fit A checked `scbm_fit`.
#' @param merged List from `merged_groups()`.
#' @noRd
coarse_fit <- function(fit, merged) {
  labels <- Map(`[`, merged, fit[names(merged)])
  parted <- fit$roles == "same" && !identical(labels$sender, labels$receiver)
  engine <- open_fit(fit, progress = new_progress("Fitting the merged groups"))
  on.exit(close_engine(engine), add = TRUE)
  coarse <- fit_with_labels(engine, labels, if (parted) "linked" else fit$roles)
  coarse$statistic <- model_statistic(engine, labels)
  coarse$spec$statistic <- engine$spec$statistic
  for (side in names(merged)) {
    finer <- mean_memberships(fit, side)
    into <- outer(merged[[side]], seq_len(max(labels[[side]])), "==")
    if (!is.null(finer)) {
      coarse[[paste0(side, "_membership")]] <- finer %*% (into & !is.na(into))
    }
  }
  if (!is.null(dimnames(fit$B))) {
    dimnames(coarse$B) <- c(merged_names(fit, merged), dimnames(fit$B)[-(1:2)])
  }
  coarse$returned <- fit[["returned"]]
  coarse$method <- "coarsen"
  coarse$merged <- merged
  coarse$from_given <- is_from_given(fit)
  coarse
}
