# Sizes past which the package stops at once, before a large allocation.
# docs/input.md lists them.
limits <- list(
  nodes = 5e7, # on either side
  edges = 1e9, # twice this, for undirected edges, still fits an int
  layers = 1e4,
  file_bytes = 8e9, # once decompressed
  markup_bytes = 2e9, # for what is parsed as one R string
  columns = 1e5, # of a delimited file
  nesting = 100, # of JSON
  dense_cells = 4e8, # 3.2 GB of doubles: 20,000 nodes
  total_count = 1e15, # a double still holds every whole number
  k_max = 256
)

limit_units <- c(
  nodes = "nodes", edges = "edges", layers = "layers", file_bytes = "bytes",
  markup_bytes = "bytes", columns = "columns", nesting = "levels",
  dense_cells = "cells", total_count = "events", k_max = "groups"
)

#' Stop if a size is past its limit
#' @param size Numeric vector; its largest value is checked.
#' @param limit String, a name in `limits`.
#' @param subject String that starts the message, up to the number.
#' @param advice String, what to do.
#' @noRd
check_limit <- function(size, limit, subject = "The network has",
                        advice = "Work with a part of the network.") {
  if (max(size) > limits[[limit]]) {
    abort(c(
      paste(
        "{subject} {big_number(max(size))} {limit_units[[limit]]};",
        "the limit is {big_number(limits[[limit]])}."
      ),
      "{advice}"
    ), class = "digof_limit_error")
  }
  invisible(size)
}

#' Write a whole number with thousands marks
#' @param n Number.
#' @noRd
big_number <- function(n) {
  style <- if (any(n > 1e18)) "e" else "f"
  formatC(n, format = style, digits = 0, big.mark = ",", decimal.mark = ".")
}
