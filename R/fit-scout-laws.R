# Which laws get a climb, and from where; see R/fit-search.R.

# Up to these sizes, one group too many is a plain error, and a climb is cheap.
few_blocks <- 50
few_edges <- 3e4

#' Scout each law with separate roles
#'
#' The plain search is the long one where it loses, so with hubs it follows the
#' corrected and can stop early. Without them it goes first, and if weights add
#' nothing to its groups, they get no search of their own.
#' @inheritParams ranked_searches
#' @inheritParams search_models
#' @noRd
scout_laws <- function(state, specs) {
  plain <- specs[[length(specs)]]
  may_suffice <- length(specs) > 1 && !plain$weighted && is.null(plain$flat)
  if (may_suffice && !has_hubs(state$engines[[1]])) {
    if (plain_suffices(state, plain, specs[[1]])) {
      return(invisible())
    }
    specs <- specs[-length(specs)]
  }
  scout_in_turn(state, specs)
  if (plain$levels && !plain$weighted) {
    scout_without_effects(state)
  }
  scout_centred(state)
}

#' Scout node weights for the presence of edges, with no effects on their levels
#'
#' Effects are found before the groups, so a group with heavy edges pays for
#' them node by node. The plain model could win by that alone, strata and all.
#' @inheritParams ranked_searches
#' @noRd
scout_without_effects <- function(state) {
  searches <- ranked_searches(state)
  corrected <- Find(function(x) x$spec$effects, searches)
  if (!is.null(corrected)) {
    spec <- respec(corrected$spec, effects = FALSE)
    run_search(state, spec, groups_of(corrected), searches, spectral = TRUE)
  }
}

#' Scout the plain model, and say whether weights plainly add nothing to it
#'
#' If its groups are not strata of degree either, `state$even` says so.
#' @inheritParams ranked_searches
#' @param plain,corrected Lists, two specs.
#' @noRd
plain_suffices <- function(state, plain, corrected) {
  plain <- run_search(state, plain, list(), list(), spectral = TRUE)
  engine <- state$engines[[1]]
  # A rival out of reach spares the climb.
  unbeaten <- list(list(evidence = plain$evidence + 100))
  centred <- respec(corrected, centred = TRUE)
  found <- run_search(state, centred, groups_of(plain), unbeaten, FALSE)
  strata <- has_strata(engine, plain, corrected)
  whole <- if (strata) {
    # Among few edges, no one merge undoes strata, so the search starts afresh.
    afresh <- count_edges(engine$network) < few_edges
    starts <- if (afresh) list() else groups_of(plain)
    run_search(state, corrected, starts, list(plain), afresh)
  }
  # Fewer groups may win once their weights are centred.
  suffices <- max(found$evidence, whole$evidence) < plain$evidence - 2 &&
    !(strata && count_blocks(whole) <= count_blocks(plain) / 2)
  state$even <- suffices && !strata
  suffices
}

#' Do two of a search's groups differ in little but degree?
#'
#' Mild hubs can pass for such groups. Merging them under node weights then
#' loses next to nothing, where even faint groups lose a good part of a nat for
#' each node.
#' @param engine List from `open_engine()`.
#' @param search List from `search_model()`.
#' @param corrected List, a spec with weights.
#' @noRd
has_strata <- function(engine, search, corrected) {
  labels <- hard_labels(search$best)
  size <- lapply(labels, tabulate)
  tables <- label_tables(
    engine$layers, labels, corrected, engine$network$bipartite
  )
  merges <- greedy_merges(tables, lapply(size, seq_along), same = FALSE)
  any(unlist(Map(function(merge, size) {
    merge$total < 10 + (size[merge$a] + size[merge$b]) / 10
  }, merges, size)))
}

#' Scout some laws, each one of weights going on from the one before
#' @inheritParams scout_laws
#' @noRd
scout_in_turn <- function(state, specs) {
  starts <- list()
  found <- NULL
  for (spec in specs) {
    later <- spec$weighted && !is.null(found)
    if (later && !fills_up(found$best, state$engines[[1]]$layers)) next
    starts <- if (spec$weighted) starts else list()
    found <- state$searches[[search_key(spec)]]
    if (!isTRUE(found$spectral)) {
      found <- run_search(state, spec, starts, state$searches, !length(starts))
    }
    starts <- law_starts(state, found)
  }
}

#' Are enough edges so likely that the curve of a law matters?
#' @param soft A soft fit.
#' @param layers List from `scored_layers()`.
#' @noRd
fills_up <- function(soft, layers) {
  if (is.null(soft$sender$weight)) {
    return(FALSE)
  }
  top <- function(side) do.call(pmax, asplit(side$weight, 2))
  rate <- apply(soft$rate, 1:2, max)
  weight <- lapply(soft[c("sender", "receiver")], top)
  likeliest <- max(rate) * max(weight[[1]]) * max(weight[[2]])
  likeliest > 0.25 && any(vapply(layers, function(layer) {
    at <- edge_ends(layer$A)
    rate <- rate[cbind(soft$sender$label[at$i], soft$receiver$label[at$j])]
    mean(rate * weight[[1]][at$i] * weight[[2]][at$j] > 0.25) > 1e-3
  }, NA))
}

#' Might a network's degrees or weights be uneven?
#' @param engine List from `open_engine()`.
#' @noRd
has_hubs <- function(engine) {
  engine$spec$levels || any(vapply(node_degrees(engine$layers), function(d) {
    max(d) > 1.5 * mean(d[d >= stats::median(d)]) + 5 * sqrt(mean(d))
  }, NA))
}

#' The groups from which one law of weights may go on where another ended
#' @inheritParams ranked_searches
#' @param search List from `search_model()`.
#' @noRd
law_starts <- function(state, search) {
  starts <- groups_of(search)
  if (state$goal$exact) {
    return(starts)
  }
  degrees <- node_degrees(state$engines[[1]]$layers)
  labels <- hard_labels(search$best)
  without <- Map(without_hub_groups, labels, degrees)
  c(if (!identical(without, labels)) list(without), starts)
}

#' Move small groups of high degree into the largest, for refinement to sort out
#'
#' Hubs that run out of room under one law can look like a group. No merge frees
#' them under another, since their weights must change with it.
#' @param labels Integer vector, numbered by decreasing size.
#' @param degree Numeric vector.
#' @noRd
without_hub_groups <- function(labels, degree) {
  size <- tabulate(labels)
  mean_degree <- group_sums(degree, labels, length(size)) / size
  hubs <- size < size[1] / 5 & mean_degree > 1.5 * mean(degree)
  replace(cumsum(!hubs), hubs, 1L)[labels]
}

#' Starts from the levels of the edges alone
#'
#' Which cells have an edge is noise enough to hide such groups from the
#' spectral starts, whose matrix is 0 elsewhere. Here that 0 is the mean level.
#' @param layers List from `scored_layers()`.
#' @param seed Number.
#' @noRd
level_starts <- function(layers, seed) {
  layers <- lapply(layers, function(layer) {
    layer$A@x <- layer$A@x - mean(layer$A@x)
    layer$A
  })
  sides <- list(sender = layers, receiver = lapply(layers, Matrix::t))
  vectors <- lapply(sides, function(layers) {
    n <- nrow(layers[[1]])
    # As good as random, and the same on every seed.
    x <- matrix(sin(seq_len(n * min(n, 4))^2), n)
    for (step in 1:20) {
      x <- qr.Q(qr(Reduce(`+`, lapply(layers, function(A) {
        as.matrix(A %*% Matrix::crossprod(A, x))
      }))))
    }
    x
  })
  control <- new_control(seed)
  lapply(c(2L, 4L), function(k) {
    lapply(vectors, function(x) {
      points <- x[, seq_len(min(k, ncol(x))), drop = FALSE]
      .Call(C_kmeans, points, min(k + 1L, nrow(x)), 3L, control)
    })
  })
}
