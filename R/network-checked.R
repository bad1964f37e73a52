#' The one door through which a network reaches an analysis
#'
#' A clean dgCMatrix is read once, in C, and not copied.
#' @param A Anything that `as_adjacency()` takes, possibly a missing argument.
#' @param family String; several if none was chosen.
#' @param bipartite `NULL` or a flag.
#' @param ... The other options of `as_adjacency()` and `as_layers()`.
#' @return A list: `A`, a dgCMatrix or a named list of two or more; `family`;
#'   the flags `bipartite` and `symmetric`; and the names of the `ends`, if a
#'   table had its own. A search may add `cut_groups`.
#' @noRd
checked_network <- function(A, family = families, bipartite = NULL, ...) {
  own <- if (!missing(A) && is_simulation(A)) A[["family"]]
  family <- check_family(family, own %||% families[1])
  spec <- new_spec(family)
  options <- input_options(..., bipartite = bipartite)
  options$exact_weights <- spec$levels
  with_one_message({
    layers <- if (!missing(A) && (is_layers(A) || are_columns(options$layer))) {
      inspected_layers(A, options, "A")
    } else {
      list(inspected_adjacency(A, options, "A"))
    }
    bipartite <- is_bipartite(layers[[1]]$A)
    ends <- ends_to_keep(layers[[1]]$end_names, !is.null(options$columns))
    check_network_size(layers[[1]]$A, bipartite)
    layers <- without_empty_layers(layers)
    mirror <- if (has_values(spec)) "symmetric_values" else "symmetric_pattern"
    symmetric <- !bipartite &&
      all(vapply(layers, function(layer) layer$found[[mirror]] == 1, NA))
    layers <- lapply(checked_values(layers, spec), with_whole_rows, bipartite)
    if (symmetric) {
      note(
        "The network is symmetric (undirected), so nodes send and receive",
        "alike."
      )
    }
    network <- list(
      A = if (length(layers) == 1) layers[[1]] else layers,
      family = family, bipartite = bipartite, symmetric = symmetric
    )
    network$ends <- ends
    network
  })
}

#' The names of a table's two ends, or `NULL` if a guess would find them again
#' @param names Character vector or `NULL`.
#' @param chosen Flag: did the user choose them, perhaps over likelier ones?
#' @noRd
ends_to_keep <- function(names, chosen) {
  distinct <- length(setdiff(names, c("", NA))) == 2
  if (distinct && (chosen || !identical(named_ends(names), 1:2))) names
}

#' Stop if a network is too small to analyse
#' @param A A dgCMatrix.
#' @param bipartite Flag.
#' @noRd
check_network_size <- function(A, bipartite) {
  if (bipartite && min(A@Dim) < 2) {
    abort(paste(
      "A two-mode {.arg A} must have at least 2 nodes on each side,",
      "not {A@Dim[1]} and {A@Dim[2]}."
    ))
  }
  if (!bipartite && A@Dim[1] < 3) {
    abort("{.arg A} must have at least 3 nodes, not {A@Dim[1]}.")
  }
}

#' Leave out the layers that have no edge
#' @param layers List from `inspected_layers()`.
#' @noRd
without_empty_layers <- function(layers) {
  empty <- vapply(layers, function(layer) {
    length(layer$A@x) == layer$found[["unobserved"]]
  }, NA)
  if (all(empty)) {
    abort(c("{.arg A} has no edges.", "Zeros and self-loops do not count."))
  }
  if (any(empty)) {
    note("Left out {count_of(sum(empty), 'layer')} with no edge.")
  }
  layers[!empty]
}

#' The layers' matrices, with the values that a spec reads
#' @inheritParams without_empty_layers
#' @param spec List.
#' @noRd
checked_values <- function(layers, spec) {
  found <- Reduce(`+`, lapply(layers, `[[`, "found"))
  layers <- lapply(layers, `[[`, "A")
  if (law_of(spec)$valued) {
    check_edge_counts(layers, found[["not_count"]])
  }
  if (spec$levels && found[["weighted"]] == 0) {
    note(
      "Every edge has weight 1, so there is no order for {.arg family} to use.",
      "{.arg weights} names the column or attribute that holds them."
    )
  }
  if (has_values(spec)) layers else without_weights(layers, found[["weighted"]])
}

#' Hold a row of which no cell was observed as one number, not as its cells
#' @param A A dgCMatrix.
#' @param bipartite Flag.
#' @noRd
with_whole_rows <- function(A, bipartite) {
  if (!is_partly_observed(A)) {
    return(A)
  }
  cells <- unobserved_cells(A)
  whole <- which(tabulate(cells$i, nrow(A)) == ncol(A) - !bipartite)
  kept <- !cells$i %in% whole
  hide_cells(A, list(
    rows = sort(c(cells$rows, whole)), i = cells$i[kept], j = cells$j[kept]
  ))
}

#' Stop unless every weight is a count
#' @param layers List of dgCMatrix.
#' @param n_bad Integer, how many weights are not.
#' @noRd
check_edge_counts <- function(layers, n_bad) {
  if (n_bad > 0) {
    abort(c(
      paste(
        "{.code family = \"poisson\"} needs positive whole numbers, but",
        "{.arg A} has {count_of(n_bad, 'other weight')}, such as",
        "{format(first_other_weight(layers), digits = 17)}."
      ),
      paste(
        "Use {.code family = \"ordinal\"} for any weights, or",
        "{.code family = \"bernoulli\"} to ignore them."
      )
    ))
  }
  check_limit(
    sum(vapply(layers, function(A) sum(A@x, na.rm = TRUE), 0)), "total_count",
    "The counts add up to", "Use a larger unit."
  )
}

#' The first weight that is no count
#' @inheritParams check_edge_counts
#' @noRd
first_other_weight <- function(layers) {
  x <- unlist(lapply(layers, methods::slot, "x"), use.names = FALSE)
  x[which(x < 0 | x != floor(x))[1]]
}

#' Set every weight to 1
#' @inheritParams check_edge_counts
#' @param n_weighted Integer, how many weights are not 1.
#' @noRd
without_weights <- function(layers, n_weighted) {
  if (n_weighted == 0) {
    return(layers)
  }
  negative <- sum(vapply(layers, function(A) sum(A@x < 0, na.rm = TRUE), 0))
  note(
    "Ignored the weights of {count_of(n_weighted, 'edge')}",
    if (negative > 0) "({big_number(negative)} negative) so" else "so",
    "that every edge counts once; {.arg family} uses them."
  )
  lapply(layers, function(A) {
    A@x <- 0 * A@x + 1
    A
  })
}
