# The phrases and tables that several print methods share.

#' Write paragraphs to stdout, wrapped to the console and to 80 columns
#' @param ... Character vectors; each string is a paragraph.
#' @noRd
say <- function(...) {
  # Code in backticks stays on one line, so that it can be copied.
  text <- c(...)
  code <- gregexpr("`[^`]*`", text)
  regmatches(text, code) <- lapply(regmatches(text, code), chartr,
    old = " ", new = "\001"
  )
  width <- min(getOption("width"), 80)
  writeLines(chartr("\001", " ", strwrap(text, width - 2, exdent = 2)))
}

#' Print the first rows of a table, and count the rest
#' @param table Data frame.
#' @param digits Count of significant digits.
#' @param most Count of rows.
#' @noRd
print_rows <- function(table, digits, most = nrow(table)) {
  print(utils::head(table, most), digits = digits, row.names = FALSE)
  if (nrow(table) > most) {
    say(paste0("... and ", count_of(nrow(table) - most, "more row"), "."))
  }
}

#' Check the arguments that every print method takes
#' @param digits Any object.
#' @param ... Must be empty.
#' @noRd
print_digits <- function(digits, ...) {
  check_dots_empty(...)
  check_count(digits, max = 15)
}

#' Write each number to so many significant digits
#' @param x Numeric vector.
#' @param digits Count.
#' @noRd
number_label <- function(x, digits = 3) {
  vapply(x, format, "", digits = digits, USE.NAMES = FALSE)
}

#' Write a statistic, and name it unless it is the paper's
#' @param x Number.
#' @param name String, or `NULL`.
#' @param digits Count.
#' @noRd
statistic_label <- function(x, name, digits) {
  name <- c(
    regularised = "regularised ", weights = "weights-only ", spread = "spread ",
    sum = "summed "
  )[name]
  paste0(name[!is.na(name)], "T = ", number_label(x, digits))
}

#' Write log evidence, where differences matter and so decimals are fixed
#' @param x Number.
#' @noRd
nats_label <- function(x) {
  paste(
    formatC(x, format = "f", digits = 1, big.mark = ",", decimal.mark = "."),
    "nats"
  )
}

#' Write pairs as "(2, 3)"
#' @param x List or data frame with `ks` and `kr`.
#' @noRd
pair_label <- function(x) {
  sprintf("(%d, %d)", x$ks, x$kr)
}

#' Write a pair in words
#' @param ks,kr Counts.
#' @noRd
groups_label <- function(ks, kr) {
  paste(count_of(ks, "sender group"), "and", count_of(kr, "receiver group"))
}

#' Describe a network and its model in one line
#' @param network List with `A`, `family` and `bipartite`.
#' @param corrected Flag.
#' @noRd
network_line <- function(network, corrected) {
  dims <- first_layer(network)@Dim
  nodes <- if (network$bipartite) {
    paste(count_of(dims[1], "sender"), "by", count_of(dims[2], "receiver"))
  } else {
    count_of(dims[1], "node")
  }
  layers <- length(layers_of(network))
  unobserved <- count_cells(network)[["unobserved"]]
  values <- c(poisson = " with counts", ordinal = " with weights")
  paste0(
    "Network: ", nodes, ", ", count_of(count_edges(network), "edge"),
    paste(values[names(values) == network$family], collapse = ""),
    if (layers > 1) paste(" in", layers, "layers"),
    if (unobserved > 0) paste(",", count_of(unobserved, "unobserved cell")),
    "; ", model_label(corrected), " model"
  )
}

#' List the sizes of the first groups on each side, a line a side
#' @param model List with `sender`, `receiver` and `B`.
#' @param width Count of characters that a side's sizes may take.
#' @noRd
size_lines <- function(model, width = 40) {
  side <- function(title, labels, i) {
    sizes <- tabulate(labels, dim(model$B)[i])
    names <- dimnames(model$B)[[i]]
    if (!is.null(names)) {
      sizes <- paste0(shortened(names, 20), "=", sizes)
    }
    shown <- cumsum(nchar(sizes) + 1) <= width
    rest <- if (!all(shown)) paste("and", sum(!shown), "more")
    paste(c(title, sizes[shown], rest), collapse = " ")
  }
  c(
    side("Sender group sizes:", model$sender, 1),
    side("Receiver group sizes:", model$receiver, 2)
  )
}
