# A spec is all that a model assumes, resolved once from the user's options:
#
# - `law`: the name of its law of a cell (see R/law-bernoulli.R);
# - `weighted`: do nodes have weights?
# - `centred`: are those measured within groups? See src/weights.h.
# - `levels`: are weights cut into levels, on top of the law of presence?
# - `effects`: are node effects taken out of the weights first?
# - `roles`: how a node's two groups are related;
# - `statistic`: the scaling of the residual;
# - `power`: of the likelihood in the evidence, for all layers or for each;
# - `flat`, if any layer is: does the evidence take each to have no blocks?
#
# It holds no function, so that a saved fit stays plain data.

# A family's law without node weights; with them, in the paper's functions; and
# with them, among which the evidence chooses.
family_laws <- list(
  bernoulli = list("bernoulli", "capped", c("cloglog", "cubic")),
  poisson = list("poisson", "poisson", "poisson"),
  ordinal = list("bernoulli", "capped", c("cloglog", "cubic"))
)
families <- names(family_laws)
role_kinds <- c("separate", "linked", "same")

#' The spec of the paper's functions, whose means are ratios of totals
#' @param family,statistic Strings.
#' @param weighted Flag.
#' @noRd
new_spec <- function(family, weighted = FALSE, statistic = "paper") {
  list(
    law = family_laws[[family]][[1 + weighted]], weighted = weighted,
    centred = FALSE, levels = family == "ordinal",
    effects = family == "ordinal" && weighted, roles = "separate",
    statistic = statistic, power = 1
  )
}

#' A spec with some fields changed
#' @param spec List.
#' @param ... Named values.
#' @noRd
respec <- function(spec, ...) {
  replace(spec, ...names(), list(...))
}

#' A spec for some of its layers, in their order
#' @param spec List.
#' @param layers Integer vector, their numbers.
#' @noRd
spec_among <- function(spec, layers) {
  if (length(spec$power) > 1) {
    spec$power <- spec$power[layers]
  }
  spec$flat <- spec$flat[layers]
  spec
}

#' The spec of an engine, a fit or a path's origin
#'
#' What it lacks is as in the paper's; results of format 1 hold none at all.
#' @param x List with a `spec`, or with a `network` and `settings`.
#' @noRd
spec_of <- function(x) {
  spec <- new_spec(x$network$family, isTRUE(x$settings$degree_correction))
  replace(spec, names(x[["spec"]]), x[["spec"]])
}

#' The functions of a spec's law
#' @param spec List.
#' @noRd
law_of <- function(spec) {
  name <- spec$law
  law <- if (is.character(name) && length(name) == 1) {
    get0(paste0("law_", name), topenv(), "list", inherits = FALSE)
  }
  law %||% abort_native("law")
}

#' Do a spec's edges carry a value, a count or a level?
#' @param spec List.
#' @noRd
has_values <- function(spec) {
  spec$levels || law_of(spec)$valued
}

#' Check `family`; the choices of an earlier version still mean the first
#' @param family Any object.
#' @param default String, what no choice means.
#' @noRd
check_family <- function(family, default = families[1]) {
  if (is_unchosen(family, families)) {
    family <- default
  }
  check_choice(family, families)
}

#' The laws among which the evidence chooses, those with weights first
#' @param family String.
#' @param degree_correction Any object, as the user gave it.
#' @return A list of specs.
#' @noRd
candidate_specs <- function(family, degree_correction) {
  auto <- identical(degree_correction, "auto")
  if (!auto && !isTRUE(degree_correction) && !isFALSE(degree_correction)) {
    abort_argument(
      degree_correction, "degree_correction", "TRUE, FALSE or \"auto\""
    )
  }
  corrected <- lapply(family_laws[[family]][[3]], function(law) {
    respec(new_spec(family, TRUE), law = law)
  })
  c(
    if (auto || degree_correction) corrected,
    if (auto || !degree_correction) list(new_spec(family))
  )
}

#' The kinds of roles among which the evidence chooses
#' @param roles Any object, as the user gave it.
#' @param network List from `checked_network()`.
#' @param pair `NULL`, or the two numbers of groups, if they are fixed.
#' @noRd
candidate_roles <- function(roles, network, pair = NULL) {
  roles <- check_choice(roles, c("auto", role_kinds))
  possible <- c(TRUE, TRUE, length(unique(pair)) < 2)
  possible[-1] <- possible[-1] & !network$bipartite
  if (roles == "auto") {
    return(role_kinds[possible])
  }
  if (!possible[role_kinds == roles]) {
    abort(c(
      if (network$bipartite) {
        "A node of a two-mode network has one role, so roles cannot be {roles}."
      } else {
        paste(
          "{.code roles = \"same\"} needs equal {.arg ks} and {.arg kr}, not",
          "{pair[1]} and {pair[2]}."
        )
      },
      if (network$bipartite) {
        "{.arg roles} and {.fn role_test} are for one-mode networks."
      } else {
        "Leave {.arg roles} out."
      }
    ))
  }
  roles
}

#' Check the choice of statistic
#' @param statistic Any object.
#' @noRd
check_statistic <- function(statistic) {
  check_choice(statistic, c("paper", "regularised", "auto"))
}

#' Name the plain and the degree-corrected model
#' @param corrected Logical vector.
#' @noRd
model_label <- function(corrected) {
  ifelse(corrected, "degree-corrected", "plain")
}
