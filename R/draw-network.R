# Drawing networks from a model: a list of `sender`, `receiver`, `B`, and
# perhaps `sender_weight` and `receiver_weight`.

#' The model's mean for some cells, before any cap at 1
#' @param model A model.
#' @param i,j Integer vectors of one length: senders and receivers.
#' @noRd
cell_means <- function(model, i, j) {
  mean <- model$B[cbind(model$sender[i], model$receiver[j])]
  if (is.null(model$sender_weight)) {
    return(mean)
  }
  mean * model$sender_weight[i] * model$receiver_weight[j]
}

#' Sums of a value over each group, empty ones too
#' @param x Numeric vector, or `NULL` to count nodes.
#' @param labels Integer vector.
#' @param k Integer, the number of groups.
#' @noRd
group_sums <- function(x, labels, k) {
  if (is.null(x)) {
    return(as.double(tabulate(labels, k)))
  }
  rowsum(c(x, numeric(k)), c(labels, seq_len(k)))[, 1, drop = TRUE]
}

#' Draw a network and wrap it with its model
#' @inheritParams draw_network
#' @noRd
new_simulation <- function(model, family, bipartite) {
  A <- draw_network(model, family, bipartite, new_progress("Drawing edges"))
  structure(
    c(list(A = A), model, list(family = family, bipartite = bipartite)),
    class = "scbm_simulation"
  )
}

#' Draw a network
#' @param model A model.
#' @param family String.
#' @param bipartite Flag.
#' @param progress List from `new_progress()`, or `NULL`.
#' @return A dgCMatrix.
#' @noRd
draw_network <- function(model, family, bipartite, progress = NULL) {
  dims <- c(length(model$sender), length(model$receiver))
  unweighted <- model[c("sender", "receiver", "B")]
  edges <- pmin(
    model$B * block_cells(model, TRUE), block_cells(unweighted, TRUE)
  )
  check_limit(
    sum(edges), "edges",
    "The simulation would have about", "Lower `n`, `rho` or `B`."
  )
  spec <- new_spec(family, !is.null(model$sender_weight))
  slots <- .Call(
    C_sample, model, !bipartite, spec, new_control(new_seed(), progress$tick)
  )
  A <- methods::new("dgCMatrix")
  A@Dim <- dims
  A@p <- slots$p
  A@i <- slots$i
  A@x <- if (law_of(spec)$valued) {
    cells <- edge_ends(A)
    law_of(spec)$values(cell_means(model, cells$i, cells$j))
  } else {
    rep(1, length(slots$i))
  }
  mark_bipartite(A, bipartite && dims[1] == dims[2])
}

#' The row and column of each edge
#' @param A A dgCMatrix.
#' @noRd
edge_ends <- function(A) {
  list(i = A@i + 1L, j = rep.int(seq_len(A@Dim[2]), diff(A@p)))
}
