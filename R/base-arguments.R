# Checks of single arguments. Each returns the value in the type that the rest
# of the package uses, or names the argument and what was found.

#' Describe a value for an error message
#' @param x Any object.
#' @noRd
describe <- function(x) {
  if (is.null(x)) {
    "NULL"
  } else if (is.atomic(x) && length(x) == 1 && !is.object(x)) {
    if (is.character(x)) encodeString(x, quote = "\"") else format(x)
  } else if (is.numeric(x) && length(x) %in% 2:4 && is.null(attributes(x))) {
    paste0("c(", toString(x), ")")
  } else {
    sprintf("an object of class <%s> and length %.0f", class(x)[1], length(x))
  }
}

#' Stop because an argument is not what it must be
#' @param x Any object: the value found, possibly a missing argument.
#' @param arg String, the argument's name.
#' @param wanted String, what it must be.
#' @noRd
abort_argument <- function(x, arg, wanted) {
  abort(paste(
    "{.arg {arg}} must be {wanted},",
    if (missing(x)) "but it is missing." else "not {describe(x)}."
  ))
}

#' Is this one finite number?
#' @param x Any object, possibly a missing argument.
#' @noRd
is_number <- function(x) {
  !missing(x) && is.numeric(x) && length(x) == 1 && is.finite(x)
}

#' Check for one whole number
#' @param x Any object.
#' @param min,max Numbers, the bounds, both allowed.
#' @param arg String, the argument's name.
#' @noRd
check_count <- function(x, min = 1, max = .Machine$integer.max,
                        arg = deparse(substitute(x))) {
  if (!is_number(x) || x != trunc(x) || x < min || x > max) {
    bounded <- max < .Machine$integer.max || (is_number(x) && x > max)
    abort_argument(x, arg, if (bounded) {
      sprintf("a whole number from %.0f to %.0f", min, max)
    } else {
      sprintf("a whole number of at least %.0f", min)
    })
  }
  as.integer(x)
}

#' Check for one number strictly between two bounds
#' @param x Any object.
#' @param above,below Numbers, the bounds, neither allowed.
#' @param arg String, the argument's name.
#' @noRd
check_number <- function(x, above = -Inf, below = Inf,
                         arg = deparse(substitute(x))) {
  if (!is_number(x) || x <= above || x >= below) {
    bounds <- c(
      if (above > -Inf) paste("above", above),
      if (below < Inf) paste("below", below)
    )
    wanted <- paste("a finite number", paste(bounds, collapse = " and "))
    abort_argument(x, arg, trimws(wanted))
  }
  as.double(x)
}

#' Check for `TRUE` or `FALSE`
#' @param x Any object.
#' @param arg String, the argument's name.
#' @noRd
check_flag <- function(x, arg = deparse(substitute(x))) {
  if (!isTRUE(x) && !isFALSE(x)) {
    abort_argument(x, arg, "TRUE or FALSE")
  }
  isTRUE(x)
}

#' Check for one of several strings; the whole vector means its first
#' @param x Any object.
#' @param choices Character vector.
#' @param arg String, the argument's name.
#' @noRd
check_choice <- function(x, choices, arg = deparse(substitute(x))) {
  if (is_unchosen(x, choices)) {
    return(choices[1])
  }
  if (!is.character(x) || length(x) != 1 || !x %in% choices) {
    abort_argument(x, arg, paste("one of", toString(dQuote(choices, FALSE))))
  }
  x
}

#' Are these all the choices, or the fewer that an earlier version had?
#' @inheritParams check_choice
#' @noRd
is_unchosen <- function(x, choices) {
  length(x) > 1 && identical(x, choices[seq_along(x)])
}

#' Refuse arguments that nothing uses, such as misspelled ones
#' @param ... Any arguments.
#' @noRd
check_dots_empty <- function(...) {
  if (...length() == 0) {
    return(invisible())
  }
  unknown <- setdiff(...names(), c("", NA))
  if (length(unknown) > 0) {
    abort(c(
      "Unknown argument{?s}: {.arg {unknown}}.",
      "{argument_hint(unknown[1])}"
    ))
  }
  abort(c("Found an extra argument with no name.", "Options must be named."))
}

#' Say where an argument belongs, or what it may have been meant as
#' @param name String.
#' @noRd
argument_hint <- function(name) {
  exported <- mget(
    sort(getNamespaceExports(topenv())), topenv(),
    inherits = TRUE
  )
  arguments <- lapply(exported, function(f) names(formals(f)))
  owners <- names(Filter(function(own) name %in% own, arguments))
  known <- unique(unlist(arguments))
  distance <- utils::adist(name, known, ignore.case = TRUE)
  if (length(owners) > 0) {
    paste0("It belongs to ", toString(paste0("`", owners, "()`")), ".")
  } else if (min(distance) <= nchar(name) / 4) {
    paste0("Did you mean `", known[which.min(distance)], "`?")
  } else {
    "Check the spelling; options must be named in full."
  }
}
