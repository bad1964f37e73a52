# Rows and columns of totals, which would pass for the largest hubs.

total_names <- c(
  "sum", "total", "totals", "grandtotal", "rowtotal", "coltotal", "columntotal"
)

#' Point out a first or last row or column that is named as totals are
#' @param names `NULL`, or a list of the row and the column names.
#' @noRd
note_margins <- function(names) {
  outer <- unlist(lapply(names, function(x) x[c(length(x), 1)]))
  note_totals(outer[plain_names(outer) %in% c(total_names, "all")])
}

#' Point out a node whose weights add up all the others', whatever its name
#' @param cells List; see R/as-adjacency-cells.R.
#' @noRd
note_summing_nodes <- function(cells) {
  # The heaviest cell lies in the totals, so no other node needs a look.
  top <- which.max(cells$x)
  if (length(top) > 0) {
    note_totals(c(
      if (sums_others(cells$i, cells$j, cells$x, top)) {
        cells$senders[cells$i[top]]
      },
      if (sums_others(cells$j, cells$i, cells$x, top)) {
        cells$receivers[cells$j[top]]
      }
    ))
  }
}

#' Does a cell's node give most partners what all other nodes give them?
#' @param own,partner Integer vectors, the cells' two ends.
#' @param x Double vector, their weights.
#' @param top Integer, the cell.
#' @noRd
sums_others <- function(own, partner, x, top) {
  mine <- own == own[top]
  # Totals hold half of all weight, or a third if both margins lack a corner.
  if (!isTRUE(sum(x[mine], na.rm = TRUE) > 0.3 * sum(x, na.rm = TRUE))) {
    return(FALSE)
  }
  parts <- cbind(x * mine, x * !mine, x != 0 & !mine)
  sums <- rowsum(parts, partner, reorder = FALSE, na.rm = TRUE)
  sums <- sums[sums[, 3] > 0, , drop = FALSE]
  # Published figures are rounded.
  equal <- abs(sums[, 1] - sums[, 2]) <= 0.01 * abs(sums[, 2])
  isTRUE(sum(equal & sums[, 3] > 1) >= 3 && mean(equal) >= 0.75)
}

#' Say that the first of some nodes, if there are any, may be no node
#' @param names Character vector.
#' @noRd
note_totals <- function(names) {
  if (length(names) > 0) {
    note("Kept {quoted(names[1])} as a node; remove it if it holds totals.")
  }
}
