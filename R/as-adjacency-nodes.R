# Node names: how ids become text, and in what order nodes stand.

#' Write ids as trimmed UTF-8 text, with `NA` for a blank
#' @param ids Atomic vector or factor.
#' @noRd
id_text <- function(ids) {
  if (inherits(ids, "integer64")) {
    need_package("bit64", "Reading 64-bit ids")
  } else if (is.numeric(ids)) {
    return(number_text(as.vector(ids)))
  }
  text <- enc2utf8(as.character(ids))
  invalid <- !validUTF8(text)
  text[invalid] <- iconv(text[invalid], "UTF-8", "UTF-8", sub = "byte")
  text <- trimws(text, whitespace = "[\\h\\v]")
  replace(text, !nzchar(text), NA)
}

#' Write numeric ids in full, so that 1e5 and 100000L are one node
#' @param ids Numeric vector.
#' @noRd
number_text <- function(ids) {
  if (is.integer(ids)) {
    return(as.character(ids))
  }
  if (any(abs(ids) > 2^53, na.rm = TRUE)) {
    note(
      "Some ids are too large for R's numbers to hold exactly, so distinct",
      "nodes may have merged. Read ids as text."
    )
  }
  # Adding 0 turns -0 into 0.
  text <- sprintf(c("%.15g", "%.0f")[1 + ids %% 1 %in% 0], ids + 0)
  known <- which(!is.na(ids))
  rounded <- known[as.numeric(text[known]) != ids[known]]
  text[rounded] <- sprintf("%.17g", ids[rounded])
  replace(text, is.na(ids), NA)
}

#' Is each string a plain decimal number?
#' @param text Character vector.
#' @noRd
is_numeral <- function(text) {
  grepl("^[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?$", text, perl = TRUE)
}

#' Sort names the same way in every locale: numbers by value, "v2" before "v10"
#' @param names Character vector.
#' @noRd
sort_names <- function(names) {
  stem <- character(length(names))
  text <- !is_numeral(names)
  stem[text] <- sub("(?<!\\d)\\d+$", "", names[text], perl = TRUE)
  number <- as.numeric(substring(names, nchar(stem) + 1))
  names[order(stem, number, names, method = "radix", na.last = FALSE)]
}

#' Turn columns of ids into positions in their sorted names
#' @param columns List of atomic vectors or factors that share one set of nodes.
#' @return A list: `names`, and `positions`, one integer vector a column.
#' @noRd
index_ids <- function(columns) {
  top <- small_integer_bound(columns)
  if (!is.na(top)) {
    # Counting is several times faster than hashing. Slot 1 is for id 0.
    slots <- lapply(columns, `+`, 1L)
    used <- Reduce(`|`, lapply(slots, function(s) tabulate(s, top + 1L) > 0))
    rank <- cumsum(used)
    return(list(
      names = as.character(which(used) - 1L),
      positions = lapply(slots, function(s) rank[s])
    ))
  }
  distinct <- lapply(columns, unique)
  text <- lapply(distinct, id_text)
  names <- sort_names(setdiff(unlist(text), NA))
  locate <- function(ids, distinct, text) {
    match(text, names)[match(ids, distinct)]
  }
  list(names = names, positions = Map(locate, columns, distinct, text))
}

#' The largest id, if all are integers small enough to tabulate; else `NA`
#' @param columns List of atomic vectors or factors.
#' @noRd
small_integer_bound <- function(columns) {
  bound <- function(ids) {
    plain <- is.integer(ids) && !is.object(ids) && !anyNA(ids)
    if (plain && min(ids, 0L) == 0) max(ids, 0L) else NA
  }
  top <- max(vapply(columns, bound, 0L))
  if (isTRUE(top <= min(4 * length(columns[[1]]), 1e9))) top else NA
}

#' Make the names of a matrix's side or a graph's nodes usable
#' @param names Atomic vector, or `NULL` to number the nodes.
#' @param n Integer, the number of nodes.
#' @noRd
distinct_names <- function(names, n) {
  if (length(names) == 0) {
    return(as.character(seq_len(n)))
  }
  names <- if (is.character(names)) as.vector(names) else id_text(names)
  blank <- is.na(names) | !nzchar(names)
  if (any(blank) || anyDuplicated(names) > 0) {
    changed <- blank | duplicated(names)
    names[blank] <- which(blank)
    names[order(blank)] <- make.unique(names[order(blank)])
    note(
      "Renamed {count_of(sum(changed), 'node')} with a blank or repeated name:",
      "{quoted(names[changed])}."
    )
  }
  names
}

#' Is `nodes` a list of senders and of receivers?
#' @param nodes Any object.
#' @noRd
is_node_pair <- function(nodes) {
  is.list(nodes) && !is.data.frame(nodes) && length(nodes) == 2
}

#' Check one node list and return its names
#' @param nodes Any object; it should be a vector or a data frame.
#' @noRd
listed_names <- function(nodes) {
  if (is.data.frame(nodes) && length(nodes) > 0) {
    named <- match(c("id", "name", "node"), plain_names(names(nodes)))
    nodes <- nodes[[c(named[!is.na(named)], 1)[1]]]
  }
  if (!is.atomic(nodes) || length(nodes) == 0) {
    abort_argument(nodes, "nodes", "a vector or a data frame of node ids")
  }
  check_limit(length(nodes), "nodes")
  names <- id_text(nodes)
  faulty <- is.na(names) | duplicated(names)
  if (any(faulty)) {
    abort(c(
      "{.arg nodes} has blank or repeated ids: {quoted(names[faulty])}.",
      "List each node once."
    ))
  }
  names
}

#' Put cells on their final rows and columns
#' @param cells List.
#' @param nodes The user's node list, or `NULL`.
#' @noRd
place_nodes <- function(cells, nodes) {
  if (is.null(nodes)) {
    if (cells$bipartite || identical(cells$senders, cells$receivers)) {
      return(cells)
    }
    names <- union(cells$senders, cells$receivers)
    if (length(names) > length(cells$senders)) {
      names <- sort_names(names)
    }
    sides <- list(names, names)
  } else if (!cells$bipartite) {
    sides <- rep(list(listed_names(nodes)), 2)
  } else if (is_node_pair(nodes)) {
    sides <- lapply(nodes, listed_names)
  } else {
    abort_argument(
      nodes, "nodes", "a list of senders and receivers for a two-mode network"
    )
  }
  cells$i <- locate_names(cells$senders, sides[[1]])[cells$i]
  cells$j <- locate_names(cells$receivers, sides[[2]])[cells$j]
  cells[c("senders", "receivers")] <- sides
  cells
}

#' Find names in a node list that must hold them all
#' @param names,listed Character vectors.
#' @noRd
locate_names <- function(names, listed) {
  positions <- match(names, listed)
  unknown <- names[is.na(positions)]
  if (length(unknown) > 0) {
    abort(c(
      paste(
        "{.arg nodes} lacks {count_of(length(unknown), 'node')} of the",
        "network: {quoted(unknown)}."
      ),
      "List every node, spelled as in the network."
    ))
  }
  positions
}
