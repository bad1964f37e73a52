#' Fit again with other options
#'
#' Calls the function that made a fit, with the options that it was given and
#' the changes in `...`. A fit holds its network, so this works in any session,
#' whatever became of the data.
#'
#' That network is the one that was analysed. To read the data in another way,
#' or to use weights that a 0/1 fit ignored, give them again as `A`, with any
#' options of [as_adjacency()] that they need. A new `A` keeps the fit's
#' `family` and, unless it is a simulation, is two-mode if the fit was.
#'
#' @param object A result of [fit_scbm()], [select_scbm()], [digof()] or
#'   [rdigof()].
#' @param ... Named arguments of that function. `NULL` restores a default.
#' @param evaluate Flag; `FALSE` returns the call.
#' @return A new [scbm_fit], or a call.
#' @inherit gof_stat references
#' @examples
#' set.seed(1)
#' fit <- fit_scbm(simulate_scbm(200, ks = 2, kr = 3, rho = 0.4), 2, 2)
#' update(fit, kr = 3)
#' update(fit, degree_correction = TRUE, evaluate = FALSE)
#' @importFrom stats update
#' @export
update.scbm_fit <- function(object, ..., evaluate = TRUE) {
  fit <- checked_fit(object)
  check_flag(evaluate)
  changes <- list(...)
  check_changes(fit, changes)
  options <- fit_options(fit)
  if (is_simulation(changes[["A"]])) {
    options$bipartite <- NULL
  }
  if (length(c(changes[["epsilon"]], changes[["level"]])) > 0) {
    options[c("epsilon", "level")] <- NULL
  }
  # A call shows where its values are; they may be whole networks.
  given <- if (evaluate) {
    lapply(names(changes), function(name) call("[[", quote(changes), name))
  } else {
    as.list(substitute(list(...)))[-1]
  }
  source <- if (evaluate) quote(object) else substitute(object)
  arguments <- c(list(A = bquote(.(source)$network$A)), options)
  arguments[names(changes)] <- given
  restored <- names(Filter(is.null, changes))
  arguments <- arguments[!names(arguments) %in% restored]
  call <- as.call(c(as.name(fit$method), arguments))
  if (!evaluate) {
    return(call)
  }
  updated <- eval(call)
  if (is.null(changes[["A"]])) {
    updated$network$ends <- fit$network$ends
  } else if (isTRUE(arguments[["bipartite"]]) &&
    length(updated$sender) == length(updated$receiver)) {
    inform(paste(
      "Read {.arg A} as two-mode, like the fit's network;",
      "{.code bipartite = NULL} decides anew."
    ), "digof_input_message")
  }
  updated
}

#' Stop unless a fit can be made again with these changes
#' @param fit A checked `scbm_fit`.
#' @param changes List of the user's arguments.
#' @noRd
check_changes <- function(fit, changes) {
  if (has_held_labels(fit)) {
    abort(c(
      "This fit's groups were given or merged, so it has no search to redo.",
      "Call {.fn gof_test} again, or {.fn coarsen} an update of the finer fit."
    ))
  }
  names <- names(changes)
  if (sum(nzchar(unique(names))) < length(changes)) {
    abort("Name each change once, as in {.code update(fit, n_start = 20)}.")
  }
  if (!is.null(changes[["A"]])) {
    return(invisible())
  }
  reading <- names(c(formals(as_adjacency), formals(as_layers)))
  # Two modes can be joined, but one has lost its loops and which side is whose.
  parted <- isTRUE(changes[["bipartite"]]) && !fit$bipartite
  reading <- intersect(names, setdiff(reading, if (!parted) "bipartite"))
  family <- check_family(changes[["family"]] %||% fit$family)
  unweighted <- !has_values(spec_of(fit)) && has_values(new_spec(family))
  if (length(reading) > 0 || unweighted) {
    abort(c(
      if (length(reading) > 0) {
        "{.arg {reading}} needs the data, but a fit holds only their network."
      } else {
        "A 0/1 fit holds no weights, which {.val {family}} needs."
      },
      "Give the data again, as {.code update(fit, A = , ...)}."
    ))
  }
}

#' The options that a fit was made with, but for its network
#' @param fit A checked `scbm_fit`.
#' @noRd
fit_options <- function(fit) {
  dims <- first_layer(fit)@Dim
  settings <- fit$settings
  k_max <- function(most, usual) if (any(most != pmin(usual, dims))) max(most)
  own <- if (walks_path(fit)) {
    usual_steps <- default_max_steps(settings$solver)
    c(
      list(
        k_max = k_max(attr(fit$path, "origin")$most, default_k_max(min(dims))),
        refine = if (is.null(fit[["level"]])) settings$refine,
        max_steps = if (settings$max_steps != usual_steps) settings$max_steps
      ),
      fit[intersect(c("epsilon", "level", "tau"), names(fit))],
      settings[intersect(
        c("degree_correction", "solver", "statistic"), names(settings)
      )]
    )
  } else {
    asked <- fit[["asked"]] %||% first_format_request(fit)
    c(
      if (fit$method == "fit_scbm") {
        list(ks = asked$most[1], kr = asked$most[2])
      } else {
        list(k_max = k_max(asked$most, limits$k_max))
      },
      asked[names(asked) != "most"]
    )
  }
  Filter(Negate(is.null), c(
    own, settings[c("tol", "n_start")],
    list(
      family = fit$family, bipartite = if (fit$bipartite) TRUE,
      missing = if (count_cells(fit$network)[["unobserved"]] > 0) "unobserved"
    )
  ))
}

#' What a search saved in format 1 was asked for, as far as its result tells
#' @param fit A checked `scbm_fit` with `evidence`.
#' @noRd
first_format_request <- function(fit) {
  both <- !anyNA(fit$evidence_by_model)
  list(
    most = if (fit$method == "fit_scbm" || isTRUE(fit$reached_k_max)) {
      c(fit$ks, fit$kr)
    },
    degree_correction = if (both) "auto" else fit$degree_correction
  )
}
