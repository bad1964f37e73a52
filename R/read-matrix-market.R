# Matrix Market. Matrix::readMM() only warns of a truncated file, trusts the
# sizes in its header and reads no dense file, so the rows are parsed here.

#' List the cells of a Matrix Market file
#' @inheritParams delimited_cells
#' @noRd
matrix_market_cells <- function(bytes, options) {
  kind <- matrix_market_kind(first_lines(bytes))
  top <- split_rows(bytes, max_rows = 1)
  if (length(top$line) == 0) {
    abort_empty()
  }
  size <- matrix_market_size(top, kind)
  rows <- split_rows(bytes, skip = 1)
  ends <- if (kind$dense) 0 else 2
  width <- ends + !kind$pattern
  check_widths(rows$line, rows$width, width)
  check_declared(length(rows$line), size[3], "cell", max(top$line, rows$line))
  columns <- rep(list(integer()), width)
  if (size[3] > 0) {
    columns <- read_columns(rows, seq_len(width), seq_len(ends))
  }
  cells <- if (kind$dense) {
    dense_positions(size, kind$symmetry)
  } else {
    list(
      i = parse_positions(columns[[1]], size[1], rows$line),
      j = parse_positions(columns[[2]], size[2], rows$line)
    )
  }
  cells$line <- rows$line
  if (!kind$pattern) {
    cells$x <- parse_weights(columns[[width]], rows$line, options$decimal)
  }
  if (kind$dense) {
    cells <- drop_cells(cells, which(cells$x == 0))
  }
  c(
    mirror_triangle(cells, kind$symmetry),
    name_sides(NULL, size[1:2], options$bipartite)
  )
}

#' Read the banner of a Matrix Market file
#' @param lines Character vector, its first lines.
#' @return A list: the flags `dense` and `pattern`, and the `symmetry`.
#' @noRd
matrix_market_kind <- function(lines) {
  pattern <- paste0(
    "^\\s*%%?matrixmarket\\s+matrix\\s+(coordinate|array(?!\\s+pattern))\\s+",
    "(real|double|integer|pattern)\\s+(general|symmetric|skew-symmetric)\\s*$"
  )
  line <- c(grep("matrixmarket", lines, ignore.case = TRUE), 1L)[1]
  banner <- tolower(lines[line])
  words <- regmatches(banner, regexec(pattern, banner, perl = TRUE))[[1]]
  if (length(words) == 0) {
    abort_line(line, c(
      "expected the banner of a real, integer or pattern matrix.",
      "An example is \"%%MatrixMarket matrix coordinate real general\"."
    ))
  }
  list(
    dense = words[2] == "array", pattern = words[3] == "pattern",
    symmetry = words[4]
  )
}

#' Read the numbers of rows, columns and listed cells
#' @param top List from `split_rows()`, the line of sizes.
#' @param kind List from `matrix_market_kind()`.
#' @noRd
matrix_market_size <- function(top, kind) {
  fields <- flat_fields(top)
  if (length(fields) != 3 - kind$dense || !all(grepl("^[0-9]+$", fields))) {
    abort_line(
      top$line, "expected the sizes, as {3 - kind$dense} whole numbers."
    )
  }
  size <- as.numeric(fields)
  check_limit(size[1:2], "nodes", "Its header declares")
  if (kind$symmetry != "general" && size[1] != size[2]) {
    abort_line(top$line, "a {kind$symmetry} matrix must be square.")
  }
  if (kind$dense) {
    size[3] <- switch(kind$symmetry,
      general = size[1] * size[2],
      symmetric = choose(size[1] + 1, 2),
      choose(size[1], 2)
    )
  }
  check_limit(size[3], "edges", "Its header declares")
  size
}

#' The positions of a dense file's values, which run down the columns
#' @param size Numeric vector, starting with the numbers of rows and columns.
#' @param symmetry String from the banner.
#' @noRd
dense_positions <- function(size, symmetry) {
  columns <- seq_len(size[2])
  first <- switch(symmetry,
    general = rep(1L, size[2]),
    symmetric = columns,
    columns + 1L
  )
  heights <- size[1] - first + 1
  list(i = sequence(heights, first), j = rep(columns, heights))
}

#' Add the triangle that a symmetric file leaves out
#' @param cells List.
#' @param symmetry String from the banner.
#' @noRd
mirror_triangle <- function(cells, symmetry) {
  if (symmetry == "general") {
    return(cells)
  }
  off <- which(cells$i != cells$j)
  sign <- if (symmetry == "symmetric") 1 else -1
  list(
    i = c(cells$i, cells$j[off]), j = c(cells$j, cells$i[off]),
    x = if (!is.null(cells$x)) c(cells$x, sign * cells$x[off]),
    line = c(cells$line, cells$line[off])
  )
}
