# Classes whose storage is not what they mean. Once `unlist()` or `unclass()`
# has dropped such a class, the meaning is lost, so they are undone first.

#' A vector or array whose storage can be taken at face value
#'
#' This holds whether or not the class's own package is loaded.
#' @param x Any object.
#' @noRd
plain_values <- function(x) {
  if (!is.object(x) || isS4(x)) {
    x
  } else if (inherits(x, "integer64")) {
    plain_integers(x)
  } else if (inherits(x, "haven_labelled")) {
    without_declared_missing(x)
  } else {
    x
  }
}

#' The same for each column of a table
#' @param x Data frame or matrix.
#' @return A data frame.
#' @noRd
plain_table <- function(x) {
  x <- as.data.frame(plain_values(x))
  classed <- vapply(x, is.object, NA)
  if (any(classed)) {
    x[classed] <- lapply(x[classed], plain_values)
  }
  x
}

#' 64-bit integers as doubles, where those hold them exactly
#'
#' Larger ones keep their class, or in an array become text.
#' @param x An `integer64` vector or array.
#' @noRd
plain_integers <- function(x) {
  need_package("bit64", "Reading 64-bit integers")
  values <- as.vector(suppressWarnings(as.double(x)))
  if (any(abs(values) >= 2^53, na.rm = TRUE)) {
    if (is.null(dim(x))) {
      return(x)
    }
    values <- as.vector(as.character(x))
  }
  shape <- intersect(c("dim", "dimnames", "names"), names(attributes(x)))
  `attributes<-`(values, attributes(x)[shape])
}

#' A labelled column's values, with `NA` for those that SPSS declares missing
#' @param x A `haven_labelled` vector.
#' @noRd
without_declared_missing <- function(x) {
  values <- stats::setNames(as.vector(unclass(x)), names(x))
  range <- attr(x, "na_range")
  values[values %in% attr(x, "na_values")] <- NA
  replace(values, which(values >= range[1] & values <= range[2]), NA)
}
