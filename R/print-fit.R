#' @rdname summary.scbm_fit
#' @export
print.scbm_fit <- function(x, ..., digits = 3) {
  digits <- print_digits(digits, ...)
  say(fit_lines(checked_fit(x), digits))
  invisible(x)
}

#' @rdname summary.scbm_fit
#' @export
print.scbm_simulation <- function(x, ...) {
  check_dots_empty(...)
  network <- unclass(x)[c("A", "family", "bipartite")]
  check_choice(x$family, families, "family")
  model <- fitted_model(c(x, list(network = network, settings = list())))
  say(
    paste("Simulated with", groups_label(nrow(model$B), ncol(model$B))),
    network_line(network, !is.null(model$sender_weight)),
    size_lines(model)
  )
  invisible(x)
}

#' What is said of a fit
#' @param fit A checked `scbm_fit`.
#' @param digits Count of significant digits.
#' @param ... Passed to `size_lines()`.
#' @noRd
fit_lines <- function(fit, digits, ...) {
  network <- network_line(fit$network, fit$degree_correction)
  statistic <- statistic_label(fit$statistic, spec_of(fit)$statistic, digits)
  if (isFALSE(fit$accepted)) {
    return(c(
      fit_caveats(fit),
      network,
      paste0("Rule: ", rule_label(fit, digits), "; ", nrow(fit$path), " tried"),
      paste0(
        "The fields hold only the last one tried, ", pair_label(fit), ", with ",
        statistic, "."
      ),
      rejection_advice(fit)
    ))
  }
  c(
    paste0(method_label(fit), ": ", groups_label(fit$ks, fit$kr)),
    network,
    size_lines(fit, ...),
    guessed_line(fit),
    if (walks_path(fit)) {
      choice_line(fit, statistic, digits)
    } else {
      evidence_lines(fit, statistic)
    },
    fit_caveats(fit)
  )
}

#' How many labels are guesses about nodes that were not seen, or `NULL`
#' @inheritParams fit_lines
#' @noRd
guessed_line <- function(fit) {
  partly <- vapply(layers_of(fit), is_partly_observed, NA)
  if (!all(partly) || has_held_labels(fit)) {
    return(NULL)
  }
  guessed <- unlist(Map(function(side, seen) {
    member <- mean_memberships(fit, side)
    sure <- if (!is.null(member)) rowSums(member > 0.8) > 0
    count <- sum(!seen & !(sure %||% (max(fit[[side]]) == 1)))
    if (count > 0) count_of(count, side)
  }, c("sender", "receiver"), seen_nodes(fit$network)))
  if (length(guessed) > 0) {
    paste0(
      "The sizes count guesses for ", paste(guessed, collapse = " and "),
      " with no observed cell."
    )
  }
}

#' The reasons not to take a fit at its word, which every view of it gives
#' @param fit A checked `scbm_fit`.
#' @noRd
fit_caveats <- function(fit) {
  c(
    character(),
    if (isFALSE(fit$accepted)) {
      paste(
        method_label(fit), "accepted no candidate, so there is no estimate."
      )
    },
    if (fit$method == "coarsen") {
      sprintf(
        "Merged from (%d, %d) groups; the data did not choose this pair.",
        length(fit$merged$sender), length(fit$merged$receiver)
      )
    },
    if (agreeing_runs(fit) < 2) runs_line(fit),
    if (isTRUE(fit$reached_k_max)) {
      "The search reached `k_max`; raise it to see if there are more groups."
    },
    dispersion_caveat(fit),
    design_caveats(fit),
    absence_line(fit),
    rare_signs_line(fit),
    discount_line(fit)
  )
}

#' Why the evidence counts less than all of the data, or `NULL`
#' @inheritParams fit_caveats
#' @noRd
discount_line <- function(fit) {
  spec <- spec_of(fit)
  if (any(spec$power < 1) && !is.null(fit[["evidence"]])) {
    layered <- length(layers_of(fit)) > 1
    repeated <- c("layers", "the two cells of a pair")[c(
      layered && fit$method == "select_scbm" || length(spec$power) > 1,
      spec$roles != "separate" && (has_values(spec) || !layered)
    )]
    paste0(
      "The evidence counts ", signif(100 * mean(spec$power), 2), "% of the ",
      "data, since ", paste(repeated, collapse = " or "), " repeat one ",
      "another; do not compare it with another call's."
    )
  }
}

#' Name what made a fit
#' @param fit An `scbm_fit`.
#' @noRd
method_label <- function(fit) {
  switch(fit$method,
    digof = "DiGoF",
    rdigof = "RDiGoF",
    select_scbm = "Chosen by evidence",
    fit_scbm = "Co-block model",
    given = "Given groups",
    coarsen = "Coarsened"
  )
}

#' What a candidate needed in order to pass
#' @param fit A selection from `digof()` or `rdigof()`.
#' @param digits Count of significant digits.
#' @noRd
rule_label <- function(fit, digits) {
  if (!is.null(fit[["level"]])) {
    paste("p-value >", number_label(fit[["level"]], digits))
  } else if (fit$method == "rdigof" && chosen_row(fit) > 1) {
    paste("ratio > tau =", number_label(fit$tau, digits))
  } else {
    paste("T <", number_label(fit$threshold, digits))
  }
}

#' Why a rule stopped where it did
#' @param fit An accepted selection from `digof()` or `rdigof()`.
#' @param statistic String, the statistic as shown.
#' @param digits Count of significant digits.
#' @noRd
choice_line <- function(fit, statistic, digits) {
  m <- chosen_row(fit)
  found <- c(
    statistic,
    if (!is.null(fit[["level"]])) {
      paste("p =", number_label(fit$path$p_value[m], digits))
    } else if (fit$method == "rdigof" && m > 1) {
      paste("ratio =", number_label(fit$path$ratio[m], digits))
    }
  )
  paste0(
    "Candidate ", m, " is the first with ", rule_label(fit, digits), ": ",
    toString(found)
  )
}

#' The evidence of a fit, and what it beat
#' @param fit A fit that no path chose.
#' @param statistic String, the statistic as shown.
#' @noRd
evidence_lines <- function(fit, statistic) {
  if (is.null(fit[["evidence"]])) {
    return(statistic)
  }
  margin <- abs(diff(fit$evidence_by_model))
  selected <- fit$method == "select_scbm"
  c(
    paste0("Log evidence: ", nats_label(fit$evidence), "; ", statistic),
    if (is_number(margin) && margin > 100 && !is.null(fit[["spec"]])) {
      # Its search ended early, so the margin is overstated.
      sprintf(
        "The %s model fell far behind, and was dropped.",
        model_label(!fit$degree_correction)
      )
    } else if (is_number(margin)) {
      sprintf(
        "The %s model beat the %s one by %s.",
        model_label(fit$degree_correction), model_label(!fit$degree_correction),
        nats_label(margin)
      )
    },
    flat_line(fit),
    roles_line(fit),
    if (selected) runner_up_line(fit),
    if (selected && !is.null(fit[["runs"]])) intervals_line(fit),
    if (agreeing_runs(fit) >= 2) runs_line(fit)
  )
}

#' Which layers the evidence took to have no blocks, or `NULL`
#' @inheritParams roles_line
#' @noRd
flat_line <- function(fit) {
  flat <- spec_of(fit)$flat
  if (!is.null(flat)) {
    paste0(
      "The groups show in ", sum(!flat), " of ", length(flat), " layers (",
      quoted(names(layers_of(fit))[!flat]), "); the evidence ",
      "takes each of the rest as one block."
    )
  }
}

#' How a node's two groups are related, and what that beat
#' @param fit A checked `scbm_fit` with `evidence`.
#' @noRd
roles_line <- function(fit) {
  if (fit$bipartite || fit$ks + fit$kr == 2 || is.null(fit$evidence_by_roles)) {
    return(NULL)
  }
  meaning <- c(
    separate = "a node's two groups are taken as unrelated",
    linked = "a node's two groups are related",
    same = "each node has one group for both"
  )
  others <- sort(fit$evidence_by_roles[role_kinds != fit$roles], TRUE)
  returned <- fit$returned[fit$returned > 0]
  c(
    paste0(
      "Roles: ", fit$roles, " (", meaning[[fit$roles]], ")",
      if (length(others) > 0) {
        paste0(
          ", ", nats_label(fit$evidence - others[1]), " ahead of ",
          names(others)[1]
        )
      }
    ),
    if (length(returned) > 0) {
      paste0(
        "Beyond what the groups explain, an edge is returned with chance ",
        toString(trimws(paste(
          number_label(returned, 2), sprintf("in %s", names(returned))
        ))), "."
      )
    }
  )
}

#' The numbers of groups that the data leave open
#' @param fit A selection from `select_scbm()`.
#' @noRd
intervals_line <- function(fit) {
  ends <- group_intervals(fit, 0.95)
  text <- apply(ends, 1, function(k) paste(unique(k), collapse = " to "))
  text <- sub("to Inf", "or more", text, fixed = TRUE)
  sprintf("95%% intervals: ks %s, kr %s", text[1], text[2])
}

#' Whether the runs of the search agreed
#' @param fit An `scbm_fit` with `evidence`.
#' @noRd
runs_line <- function(fit) {
  runs <- length(fit[["runs"]])
  if (is.null(fit[["runs"]]) || (runs == 0 && fit$ks + fit$kr == 2)) {
    return(NULL)
  }
  more <- "another seed may give another fit; raise `effort` to settle it."
  if (runs < 2) {
    return(paste("The search made one run, so", more))
  }
  agreed <- agreeing_runs(fit)
  if (agreed >= 2) {
    moved <- round(100 * agreeing_runs_moved(fit))
    return(paste0(
      sprintf("%d of %d runs agreed, to within ", agreed, runs), agreed_nats,
      " nats", if (3 * agreed < runs) paste(", so", more) else ".",
      if (moved >= 5) {
        sprintf(" They still group up to %d%% of the nodes differently.", moved)
      }
    ))
  }
  paste0(
    "The ", runs, " runs did not agree: they ended up to ",
    nats_label(fit$evidence - min(fit$runs)), " short, so ", more
  )
}

#' The best pair other than the chosen one, or `NULL` if none was visited
#' @param fit A selection from `select_scbm()`.
#' @noRd
runner_up_line <- function(fit) {
  others <- fit$path[fit$path$ks != fit$ks | fit$path$kr != fit$kr, ]
  if (nrow(others) == 0) {
    return(NULL)
  }
  best <- others[which.max(others$evidence), ]
  paste0("Runner-up: ", toString(c(
    pair_label(best),
    if (best$degree_correction != fit$degree_correction) {
      model_label(best$degree_correction)
    },
    if (any(best$roles != fit$roles) && best$ks + best$kr > 2) {
      paste(best$roles, "roles")
    },
    paste(nats_label(fit$evidence - best$evidence), "behind")
  )))
}
