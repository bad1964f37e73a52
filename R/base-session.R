# What a worker needs of this session for the user's functions to do there what
# they do here. future finds the variables that a function uses, sends them and
# attaches packages; this file tells it where else to look.

# These change what base R's functions return, though no code names them.
ambient_options <- c("contrasts", "digits", "na.action", "OutDec", "scipen")

#' What the workers of the current plan lack
#' @param user_code List of functions.
#' @return List of `globals` and `options`, both named lists, and the names of
#'   `packages` to attach and of `namespaces` to load.
#' @noRd
session_needs <- function(user_code) {
  needs <- list(globals = list(), options = list(), namespaces = character())
  if (inherits(future::plan(), c("sequential", "multicore"))) {
    return(needs)
  }
  set <- options()
  needs$options <- set[startsWith(names(set), "digof.")]
  if (length(user_code) == 0) {
    return(needs)
  }
  used <- reach_from(user_code)
  # future keeps its own options right for each level of a nested plan.
  named <- grep("^(future[.]|mc[.]cores$)", used$words, invert = TRUE)
  named <- intersect(c(ambient_options, used$words[named]), names(set))
  plain <- Filter(is.vector, set[named])
  needs$options[names(plain)] <- plain
  needs$globals <- used$globals
  needs$packages <- attached_packages(used$packages)
  needs$namespaces <- Filter(function(name) {
    any(getNamespaceInfo(name, "S3methods")[, 2] %in% used$classes)
  }, setdiff(loadedNamespaces(), "base"))
  needs
}

#' Follow the user's functions to everything that they may use
#'
#' Only variables of the session are collected: others travel with the function
#' that encloses them, and might share a name.
#' @param user_code List of functions.
#' @return List of `globals`, and of the `words`, `packages` and `classes` met.
#' @noRd
reach_from <- function(user_code) {
  variables <- session_variables()
  used <- list(globals = list(), words = Filter(is_s3_method, variables))
  seen <- utils::hashtab("address")
  queue <- user_code
  while (length(queue) > 0) {
    used$classes <- union(used$classes, unlist(lapply(queue, oldClass)))
    found <- lapply(Filter(is.recursive, queue), function(object) {
      if (is.null(utils::gethash(seen, object))) {
        utils::sethash(seen, object, TRUE)
        look_inside(object)
      }
    })
    collect <- function(field) do.call(c, unname(lapply(found, `[[`, field)))
    used$words <- union(used$words, collect("words"))
    used$packages <- union(used$packages, collect("packages"))
    fresh <- setdiff(intersect(variables, used$words), names(used$globals))
    used$globals[fresh] <- mget(fresh, globalenv(), inherits = TRUE)
    queue <- c(collect("objects"), used$globals[fresh])
  }
  used
}

#' The `objects`, `words` and `packages` that one object leads to
#' @param object Any recursive object.
#' @noRd
look_inside <- function(object) {
  if (is.list(object)) {
    return(list(objects = as.list(unclass(object))))
  }
  home <- if (is.environment(object)) object else environment(object)
  if (is.null(home) || isNamespace(home)) {
    return(list())
  }
  if (is.environment(object)) {
    is_own <- environmentName(object) == ""
    return(list(objects = if (is_own) as.list.environment(object, TRUE)))
  }
  found <- future::getGlobalsAndPackages(object, envir = home, maxSize = Inf)
  code <- if (is.function(object)) list(formals(object), body(object))
  list(
    objects = as.list(unclass(found$globals)), packages = found$packages,
    words = c(names(found$globals), strings_in(code))
  )
}

#' The strings in some code, which may name a function, variable or option
#' @param code Any object.
#' @noRd
strings_in <- function(code) {
  if (is.character(code)) {
    code
  } else if (is.call(code) || is.list(code)) {
    unlist(lapply(as.list(code), strings_in), use.names = FALSE)
  }
}

#' The names in the global environment, and in what `attach()` added
#' @noRd
session_variables <- function() {
  own <- grep("^(package:|tools:|Autoloads$)", search(), invert = TRUE)
  setdiff(unlist(lapply(own, ls, all.names = TRUE)), ".Random.seed")
}

#' Is this variable of the session an S3 method?
#' @param name String.
#' @noRd
is_s3_method <- function(name) {
  grepl("^[^.].*[.].", name) && is.function(get(name, globalenv())) &&
    isTRUE(suppressWarnings(utils::isS3method(name, envir = globalenv())))
}

#' The attached packages, in the order that masks names as they are masked here
#'
#' future alone would miss one that only makes a base function generic, as
#' Matrix does with `mean()`. Those that the workers lack are left out, unless
#' they are known to be needed.
#' @param needed Character vector of packages.
#' @noRd
attached_packages <- function(needed) {
  attached <- rev(.packages())
  installed <- future::value(future::future(
    bquote(base::basename(base::find.package(.(attached), quiet = TRUE))),
    substitute = FALSE, globals = FALSE
  ))
  intersect(attached, c(installed, needed))
}
