# Ways of collecting a network that break the model's independent cells, and
# that the evidence then takes for groups.

#' Warn of a design that makes up groups
#' @param fit An `scbm_fit`.
#' @noRd
check_design <- function(fit) {
  caveats <- design_caveats(fit)
  if (length(caveats) > 0) {
    warn(caveats, class = "digof_design_warning")
  }
}

#' Two sentences on each such design that a fit's network shows
#' @inheritParams check_design
#' @noRd
design_caveats <- function(fit) {
  if (fit$ks + fit$kr == 2 || has_held_labels(fit)) {
    return(NULL)
  }
  in_any_layer <- function(shows) any(vapply(layers_of(fit), shows, NA, fit))
  c(
    if (in_any_layer(is_ordered)) {
      c(
        "The network has next to no cycles, so its groups may be mere stages.",
        paste(
          "If an order such as time rules cells out, set them to `NA` and use",
          "`missing = \"unobserved\"`. If ties have no direction, list them",
          "both ways."
        )
      )
    },
    if (in_any_layer(has_few_options)) {
      c(
        "Nodes make a fixed number of choices among a few options.",
        paste(
          "One choice then rules out others, so the groups may be mere",
          "patterns of answers."
        )
      )
    },
    if (in_any_layer(has_middle_zeros)) {
      c(
        "Zeros look like the middle of the scale, but are read as no edge.",
        paste(
          "The groups may then be mere strata. If 0 is a rating, add a",
          "constant to all cells, so that none is 0."
        )
      )
    },
    if (is_seen_in_parts(fit)) {
      c(
        "No observed cell joins some nodes to the rest.",
        paste(
          "Only like block means then match groups across the parts. The",
          "search can miss that match, and probabilities do not allow for it."
        )
      )
    },
    complement_caveat(fit)
  )
}

#' Two sentences on a simpler complement, or `NULL`; see R/fit-complement.R
#' @inheritParams check_design
#' @noRd
complement_caveat <- function(fit) {
  other <- fit[["complement"]]
  if (is.null(other)) {
    return(NULL)
  }
  # Arithmetic drops the mark on unobserved rows, which would become full ones.
  marked <- lengths(lapply(layers_of(fit), attr, "unobserved_rows")) > 0
  c(
    paste0(
      "The groups may be mere strata of degree: the ties that are lacking ",
      "need only (", other$ks, ", ", other$kr, "), and have ",
      big_number(round(other$gain)), " nats more evidence."
    ),
    paste0(
      if (length(marked) == 1) {
        "The network is over half full, so fit `1 - A`"
      } else {
        "Take `1 - A` for each layer that is over half full"
      },
      if (any(marked)) ", and name its `nonrespondents` again", "."
    )
  )
}

#' Does a layer lack the cycles that its groups and degrees would give?
#' @param A A dgCMatrix.
#' @inheritParams check_design
#' @noRd
is_ordered <- function(A, fit) {
  if (fit$bipartite || all(diff(A@p) > 0) && !is_partly_observed(A)) {
    return(FALSE)
  }
  layer <- presence_layer(A)
  A <- layer$A
  into <- diff(A@p)
  out <- tabulate(A@i + 1L, nrow(A))
  core <- .Call(C_trim, A, Matrix::t(A), FALSE, logical(2 * nrow(A)))
  if (sum(core) > 0.05 * sum(into + out > 0)) {
    return(FALSE)
  }
  # An order that was marked hides the way back, even from those who answered.
  at <- edge_ends(A)
  answered <- !at$j %in% layer$unobserved$rows
  hidden <- is_unobserved(at$j, at$i, layer$unobserved)[answered]
  if (sum(hidden) >= length(hidden) / 2) {
    return(FALSE)
  }
  # How many edges from each sender group follow on one from each.
  k <- c(fit$ks, fit$kr)
  edges <- block_totals(A, fit$sender, fit$receiver, k)
  block <- fit$receiver + k[2] * (fit$sender - 1L)
  onward <- matrix(group_sums(as.double(into) * out, block, prod(k)), k[2])
  follow <- (edges / pmax(rowSums(edges), 1)) %*%
    (onward / pmax(colSums(edges), 1))
  max(Mod(eigen(follow, only.values = TRUE)$values)) > 2
}

#' Are a layer's fixed choices mostly of options that have groups to themselves?
#' @inheritParams is_ordered
#' @noRd
has_few_options <- function(A, fit) {
  labels <- list(fit$sender, fit$receiver)
  lone <- lapply(labels, function(label) tabulate(label)[label] <= 2)
  own <- list(A = A, bipartite = fit$bipartite)
  if (!any(unlist(lone)) || law_of(spec_of(fit))$valued || is_full(own)) {
    return(FALSE)
  }
  layer <- presence_layer(A)
  degrees <- node_degrees(list(layer))
  unseen <- unseen_nodes(layer, fit$bipartite)
  model <- list(
    sender = fit$sender, receiver = fit$receiver, B = matrix(0, fit$ks, fit$kr)
  )
  # Groups that are patterns of answers can leave no doubt at all.
  doubt <- max(cell_doubt(layer, model, fit$bipartite), 1e-9)
  any(vapply(1:2, function(side) {
    share <- stats::weighted.mean(lone[[3 - side]], degrees[[3 - side]])
    max(labels[[side]]) > 1 && share > 0.5 &&
      is_too_even(degrees[[side]][!unseen[[side]]], doubt)
  }, NA))
}

#' Do the nodes that lean most to each sign have the fewest zeros?
#'
#' A larger faction, or a popular node, has more ties of one sign only.
#' @inheritParams is_ordered
#' @noRd
has_middle_zeros <- function(A, fit) {
  if (!spec_of(fit)$levels || !any(A@x < 0, na.rm = TRUE)) {
    return(FALSE)
  }
  layer <- observed_layer(A)
  shares <- observed_shares(layer, fit$bipartite)
  any(unlist(Map(function(ends, seen) {
    sums <- rowsum(cbind(1, sign(layer$A@x)), ends)
    filled <- sums[, 1] / seen[as.integer(rownames(sums))]
    lean <- sums[, 2] / sums[, 1]
    all(vapply(c(-1, 1), function(sign) {
      own <- sign * lean > 0
      spread <- stats::sd(filled[own]) * stats::sd(lean[own])
      isTRUE(spread > 1e-9) &&
        sign * stats::cor(filled[own], lean[own]) > max(0.4, 3 / sqrt(sum(own)))
    }, NA))
  }, edge_ends(layer$A), shares)))
}

#' Do the observed cells fall into parts with no node in common?
#' @inheritParams check_design
#' @noRd
is_seen_in_parts <- function(fit) {
  n <- first_layer(fit)@Dim
  hidden <- lapply(layers_of(fit), unobserved_cells)
  # Fewer holes could cut off only a few nodes.
  if (any(vapply(hidden, function(x) length(x$i), 0) < prod(n) / 10)) {
    return(FALSE)
  }
  seen <- Reduce(function(seen, cells) {
    own <- matrix(!seq_len(n[1]) %in% cells$rows, n[1], n[2])
    seen | replace(own, cbind(cells$i, cells$j), FALSE)
  }, hidden, FALSE)
  if (!fit$bipartite) {
    diag(seen) <- FALSE
    seen <- seen | t(seen)
    diag(seen) <- rowSums(seen) > 0
  }
  left <- rowSums(seen) > 0
  reached <- which.max(rowSums(seen))
  while (length(reached) > 0) {
    left[reached] <- FALSE
    columns <- colSums(seen[reached, , drop = FALSE]) > 0
    reached <- which(left & rowSums(seen[, columns, drop = FALSE]) > 0)
  }
  mean(left) > 0.05
}

#' A sentence on nodes that seem absent from some layers, or `NULL`
#'
#' Among different relations that is often a real role, so it draws no warning.
#' @inheritParams check_design
#' @noRd
absence_line <- function(fit) {
  layers <- layers_of(fit)
  if (length(layers) == 1 || fit$ks + fit$kr == 2 || has_held_labels(fit)) {
    return(NULL)
  }
  layers <- lapply(layers, presence_layer)
  by_node <- function(of_sides) {
    do.call(cbind, lapply(lapply(layers, of_sides), function(x) {
      if (fit$bipartite) unlist(x) else x[[1]] + x[[2]]
    }))
  }
  degree <- by_node(function(layer) node_degrees(list(layer)))
  unseen <- by_node(function(layer) unseen_nodes(layer, fit$bipartite)) > 0
  total <- colSums(degree)
  expected <- outer(rowSums(degree), total / (sum(total) - total))
  absent <- sum(rowSums(degree == 0 & !unseen & expected > 7) > 0)
  if (absent >= max(3, 0.05 * nrow(degree))) {
    paste(
      big_number(absent), "nodes have no edge in some layer but many in",
      "others, which can set them apart. If they were absent, set their cells",
      "there to `NA` and use `missing = \"unobserved\"`."
    )
  }
}

#' A sentence on negative ratings that are too few for a level, or `NULL`
#' @inheritParams check_design
#' @noRd
rare_signs_line <- function(fit) {
  drowned <- spec_of(fit)$levels && any(vapply(layers_of(fit), function(A) {
    x <- A@x[!is.na(A@x)]
    any(x < 0) && all(x %% 1 == 0) && mean(x[thirds(x) == 1] < 0) < 0.5
  }, NA))
  if (drowned) {
    paste(
      "Negative weights are rare, and share their level with positive ones.",
      "To look for groups in the signs, fit `sign(A)`."
    )
  }
}
