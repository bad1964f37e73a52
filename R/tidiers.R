#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom generics glance
#' @export
generics::glance

#' @importFrom generics augment
#' @export
generics::augment

#' Fits, paths and tests as data frames
#'
#' `tidy()` gives a row for each block of a fit or candidate of a path,
#' `glance()` one row in all, and `as.data.frame()` and `augment()` a row for
#' each node.
#'
#' Labels are in the order of the network's nodes, so they go straight back onto
#' an igraph object, named or not. A two-mode network has its senders first and
#' its receivers after them; a column `mode` tells which a node is, and the
#' columns of the other mode are `NA`.
#'
#' @param x An [scbm_fit], a path from [gof_path()], or a [gof_test()].
#' @param data `NULL`, or a data frame of nodes to add the columns to. Its rows
#'   are matched by a column `id`, `name` or `node`, and get `NA` if the network
#'   lacks that node. Without such a column it needs a row for each node, in
#'   order.
#' @param row.names `NULL`, or a character vector of row names.
#' @param optional,stringsAsFactors Ignored; [data.frame()] passes them.
#' @param ... Must be empty.
#' @return A plain data frame. For a fit:
#' * `tidy()`: the `sender` and `receiver` group, their sizes `n_senders` and
#'   `n_receivers`, the block's `edges` (summed, if counts), and its mean,
#'   `estimate`.
#' * `glance()`: `ks`, `kr`, `accepted`, `method`, `family`,
#'   `degree_correction`, `bipartite`, `statistic`, `evidence`, `n_senders`,
#'   `n_receivers` and `edges`. What does not apply is `NA`.
#' * `as.data.frame()`: `node`, and its groups `sender` and `receiver`.
#' * `augment()`: for each side, the group (`.sender`), the probability of that
#'   group (`.sender_prob`) and the node's weight (`.sender_weight`), where the
#'   fit has them.
#'
#' For a path, `tidy()` and `as.data.frame()` give its columns, without the
#' network that it carries. `glance()` gives the count of `candidates`, the
#' `max_ratio`, and the pair that each rule takes by default, or `NA`.
#'
#' For a test, both give `ks`, `kr`, `statistic`, `z`, `p.value`, `calibration`
#' and `tied_share`.
#' @inherit gof_stat references
#' @examples
#' set.seed(1)
#' sim <- simulate_scbm(200, ks = 2, kr = 3, rho = 0.4)
#' fit <- fit_scbm(sim, 2, 3)
#' tidy(fit)
#' glance(fit)
#' head(augment(fit))
#'
#' if (requireNamespace("igraph", quietly = TRUE)) {
#'   g <- igraph::graph_from_adjacency_matrix(sim$A)
#'   fit <- fit_scbm(g, 2, 3)
#'   igraph::V(g)$sender <- fit$sender
#'   igraph::V(g)$receiver <- fit$receiver
#'   table(igraph::V(g)$sender, sim$sender)
#' }
#' @export
tidy.scbm_fit <- function(x, ...) {
  check_dots_empty(...)
  fit <- checked_fit(x)
  sender <- rep(seq_len(fit$ks), each = fit$kr)
  receiver <- rep(seq_len(fit$kr), fit$ks)
  edges <- block_totals(fit$network$A, fit$sender, fit$receiver, dim(fit$B))
  data.frame(
    sender, receiver,
    n_senders = tabulate(fit$sender, fit$ks)[sender],
    n_receivers = tabulate(fit$receiver, fit$kr)[receiver],
    edges = c(t(edges)), estimate = c(t(fit$B))
  )
}

#' @rdname tidy.scbm_fit
#' @export
glance.scbm_fit <- function(x, ...) {
  check_dots_empty(...)
  fit <- checked_fit(x)
  A <- fit$network$A
  data.frame(
    fit[c("ks", "kr")],
    accepted = fit$accepted %||% NA,
    fit[c("method", "family", "degree_correction", "bipartite", "statistic")],
    evidence = fit[["evidence"]] %||% NA_real_,
    n_senders = nrow(A), n_receivers = ncol(A), edges = length(A@i)
  )
}

#' @rdname tidy.scbm_fit
#' @export
augment.scbm_fit <- function(x, data = NULL, ...) {
  check_dots_empty(...)
  fit <- checked_fit(x)
  nodes <- node_table(
    fit, side_columns(fit, "sender"), side_columns(fit, "receiver")
  )
  if (is.null(data)) {
    return(nodes)
  }
  rows <- node_rows(data, nodes$node)
  added <- startsWith(names(nodes), ".")
  data[names(nodes)[added]] <- lapply(nodes[added], `[`, rows)
  data
}

# nolint start: object_name_linter. Base R chose these arguments' names.
#' @rdname tidy.scbm_fit
#' @export
as.data.frame.scbm_fit <- function(x, row.names = NULL, optional = FALSE, ...,
                                   stringsAsFactors = FALSE) {
  check_dots_empty(...)
  fit <- checked_fit(x)
  `row.names<-`(node_table(fit, fit["sender"], fit["receiver"]), row.names)
}

#' @rdname tidy.scbm_fit
#' @export
as.data.frame.gof_path <- function(x, row.names = NULL, optional = FALSE, ...,
                                   stringsAsFactors = FALSE) {
  check_dots_empty(...)
  `row.names<-`(plain_frame(x), row.names)
}
# nolint end

#' @rdname tidy.scbm_fit
#' @export
tidy.gof_path <- function(x, ...) {
  check_dots_empty(...)
  plain_frame(x)
}

#' @rdname tidy.scbm_fit
#' @export
glance.gof_path <- function(x, ...) {
  check_dots_empty(...)
  check_path(x)
  rules <- default_rules(x)
  data.frame(
    candidates = nrow(x),
    max_ratio = sort(x$ratio, decreasing = TRUE)[1],
    digof_ks = x$ks[rules$digof], digof_kr = x$kr[rules$digof],
    rdigof_ks = x$ks[rules$rdigof], rdigof_kr = x$kr[rules$rdigof]
  )
}

#' @rdname tidy.scbm_fit
#' @export
tidy.gof_test <- function(x, ...) {
  check_dots_empty(...)
  check_test(x)
  fields <- c("statistic", "z", "p.value", "calibration", "tied_share")
  list2DF(lapply(c(x$fit[c("ks", "kr")], x[fields]), unname))
}

#' @rdname tidy.scbm_fit
#' @export
glance.gof_test <- function(x, ...) {
  tidy(x, ...)
}

#' A row for each node
#' @param fit A checked `scbm_fit`.
#' @param senders,receivers Named lists of vectors, the columns of each side.
#' @noRd
node_table <- function(fit, senders, receivers) {
  A <- fit$network$A
  if (!fit$bipartite) {
    return(list2DF(c(list(node = rownames(A)), senders, receivers)))
  }
  list2DF(c(
    list(
      node = c(rownames(A), colnames(A)),
      mode = rep(c("sender", "receiver"), dim(A))
    ),
    lapply(senders, function(column) c(column, rep(NA, ncol(A)))),
    lapply(receivers, function(column) c(rep(NA, nrow(A)), column))
  ))
}

#' What a fit says about each node of one side
#' @param fit A checked `scbm_fit`.
#' @param side String, `"sender"` or `"receiver"`.
#' @noRd
side_columns <- function(fit, side) {
  labels <- fit[[side]]
  membership <- fit[[paste0(side, "_membership")]]
  shape <- c(length(labels), dim(fit$B)[1 + (side == "receiver")])
  if (!is.null(membership) && !identical(dim(membership), shape)) {
    abort_native("fit")
  }
  columns <- list(
    labels, membership[cbind(seq_along(labels), labels)],
    unname(fit[[paste0(side, "_weight")]])
  )
  names(columns) <- paste0(".", side, c("", "_prob", "_weight"))
  columns[lengths(columns) > 0]
}

#' The node that each row of the user's table describes
#' @param data Any object.
#' @param nodes Character vector of node names.
#' @noRd
node_rows <- function(data, nodes) {
  if (!is.data.frame(data)) {
    abort_argument(data, "data", "a data frame of nodes")
  }
  keys <- names(data)[id_columns(data)]
  if (length(keys) == 0) {
    if (nrow(data) != length(nodes)) {
      abort(c(
        "{.arg data} has {nrow(data)} row{?s}, for {length(nodes)} nodes.",
        "Name the nodes in a column {.field node}, or give a row for each."
      ))
    }
    return(seq_along(nodes))
  }
  matched <- vapply(data[keys], function(ids) sum(id_text(ids) %in% nodes), 0)
  key <- keys[which.max(matched)]
  ids <- id_text(data[[key]])
  rows <- match(ids, nodes)
  if (all(is.na(rows)) || any(ids %in% nodes[duplicated(nodes)])) {
    abort(c(
      "Column {.field {key}} of {.arg data} does not tell the nodes apart.",
      "They are named {quoted(nodes)}; without it, rows are taken in order."
    ))
  }
  rows
}

#' Sum a matrix over groups of rows and of columns
#' @param A A dgCMatrix.
#' @param rows,columns Integer vectors of labels.
#' @param k Numeric vector: the groups on each side.
#' @noRd
block_totals <- function(A, rows, columns, k) {
  members <- function(labels, k) {
    n <- length(labels)
    Matrix::sparseMatrix(seq_len(n), labels, x = 1, dims = c(n, k))
  }
  totals <- Matrix::crossprod(members(rows, k[1]), A %*% members(columns, k[2]))
  unname(as.matrix(totals))
}
