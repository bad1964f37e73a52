# Surveys: a row for each respondent, with an id and several columns that name
# other people.

nomination_names <- paste0(
  "(friend|nom|nomin[a-z]*|alter|advi[cs][a-z]*|choice|contact|partner|pick|",
  "colleague|collaborator|peer|neighbou?r|target|receiver|like|^to|",
  "^(first|second|third|fourth|fifth)$)s?(id|name)?[a-e]?$"
)

#' The columns that may name others, by their names and first rows
#' @param x Data frame.
#' @param options List from `input_options()`.
#' @return A named list of positions, one for each question; empty unless the
#'   table could be a survey.
#' @noRd
survey_questions <- function(x, options) {
  if (any(
    length(x) < 3, options$format != "auto", !is.null(options$columns),
    are_columns(options$weights), !is.null(named_ends(names(x)))
  )) {
    return(list())
  }
  series <- column_series(names(x))
  plain <- plain_names(names(x))
  counts <- grepl("^(n|num|no|count)[^a-z]|^num", tolower(names(x)))
  single <- vapply(x, could_be_names, NA) |
    grepl(nomination_names, plain) & !counts
  single <- setdiff(which(single), c(1, unlist(series), id_columns(x)))
  questions <- c(series, stats::setNames(as.list(single), names(x)[single]))
  # No one is asked for a hundred names; that many columns are a matrix.
  questions <- questions[lengths(questions) <= 100]
  if (length(unlist(questions)) > 1) questions else list()
}

#' Does a column hold words that vary as names do, and not as categories?
#' @param x Any vector.
#' @noRd
could_be_names <- function(x) {
  if (!holds_words(x)) {
    return(FALSE)
  }
  words <- setdiff(utils::head(x, 200), c(NA, ""))
  length(words) > sum(utils::head(x, 200) %in% words) / 5
}

#' The column that tells a survey's waves apart, or `NULL`
#' @inheritParams survey_questions
#' @noRd
wave_column <- function(x, options) {
  named_layer(x, options, numbered = TRUE) %||% Find(function(k) {
    plain_names(names(x)[k]) %in% c("wave", "year", "period", "time")
  }, seq_along(x))
}

#' The columns that could hold each respondent's id
#' @inheritParams survey_questions
#' @param questions List from `survey_questions()`.
#' @noRd
respondent_columns <- function(x, options, questions) {
  if (length(questions) == 0) {
    return(NULL)
  }
  wave <- wave_column(x, options)
  asked <- unlist(questions[lengths(questions) > 1])
  candidates <- c(id_columns(x), seq_len(min(length(x), 5)))
  Filter(function(k) {
    ids <- x[[k]]
    if (!is.atomic(ids) || !is.null(dim(ids))) {
      return(FALSE)
    }
    waves <- if (is.null(wave)) 0 else match(x[[wave]], x[[wave]])
    # A few may have answered twice.
    isTRUE(
      mean(duplicated(match(ids, ids) + as.double(nrow(x)) * waves)) <= 0.05
    )
  }, setdiff(candidates, c(asked, wave)))
}

#' Find a survey's columns, or `NULL` if the table is none
#' @inheritParams survey_questions
#' @return A list: the position of the `id` column, and the `questions`.
#' @noRd
survey_columns <- function(x, options) {
  if (is.list(options$columns)) {
    given <- lapply(options$columns, locate_columns, x = x)
    return(list(id = given[[1]], questions = given[-1]))
  }
  questions <- survey_questions(x, options)
  for (id in respondent_columns(x, options, questions)) {
    ids <- survey_ids(x[[id]])
    found <- questions[vapply(seq_along(questions), function(q) {
      !id %in% questions[[q]] &&
        are_nominations(x[questions[[q]]], names(questions)[q], ids)
    }, NA)]
    # With no header to go by, every other column must name people.
    least <- if (are_default_names(names(x))) length(x) - 1 else 2
    if (length(unlist(found)) >= least && !names_columns(ids, names(x)[-id])) {
      note(
        "Read a survey, in which column {column_label(x, id)} names others in",
        "columns {quoted(names(x)[unlist(found)], 6)}; {.arg columns}",
        "overrides."
      )
      return(list(id = id, questions = found))
    }
  }
  NULL
}

#' Write a survey's ids as text, without the ".0" of a column that has gaps
#' @param ids Atomic vector or factor.
#' @noRd
survey_ids <- function(ids) {
  sub("^(-?\\d++)\\.0++$", "\\1", id_text(ids), perl = TRUE)
}

#' The names in a survey's columns, with `NA` for nobody
#' @param answers Data frame.
#' @param ids Character vector, the respondents.
#' @return A character matrix. Its attribute `codes` marks the cells that held
#'   a code for nobody: zero, a negative number, or the likes of 99 and 88888.
#' @noRd
nominees <- function(answers, ids) {
  named <- matrix(unlist(lapply(answers, survey_ids)), ncol = length(answers))
  stranger <- !is.na(named) & !named %in% ids
  codes <- stranger & grepl("^(0|-\\d+|9{2,}[6-9]?|8{3,}|7{3,})$", named)
  named[codes | stranger & tolower(named) %in% missing_words] <- NA
  structure(named, codes = codes)
}

#' Do the columns of one question name people, rather than count or rate?
#' @inheritParams nominees
#' @param stem String, what their names share.
#' @noRd
are_nominations <- function(answers, stem, ids) {
  if (!all(vapply(answers, function(x) is.atomic(x) && is.null(dim(x)), NA))) {
    return(FALSE)
  }
  named <- nominees(answers, ids)
  given <- !is.na(named)
  people <- named[given]
  # People seldom name themselves, or anyone twice.
  rows <- c(seq_along(ids), row(named)[given])
  all <- c(ids, people)
  again <- duplicated(rows + as.double(length(ids)) * match(all, all))
  if (any(
    length(unique(people)) < min(ncol(named), 2),
    sum(again) > max(length(people) / 5, 1),
    holds_words(people) != holds_words(ids)
  )) {
    return(FALSE)
  }
  known <- mean(people %in% ids)
  if (length(answers) == 1) {
    return(known >= 0.7)
  }
  grepl(nomination_names, stem) && (known > 0 || holds_words(ids)) ||
    fill_like_nominations(named, ids, known)
}

#' Judge numbered columns whose names say nothing, such as "q1" and "q2"
#' @param named Character matrix from `nominees()`.
#' @inheritParams nominees
#' @param known Number, the share of the names that are respondents.
#' @noRd
fill_like_nominations <- function(named, ids, known) {
  given <- !is.na(named)
  # Two full columns beside an id are the ends of an edge that has a number.
  if (ncol(named) == 2 && all(given) && !holds_words(ids)) {
    return(FALSE)
  }
  gaps <- !given[, -ncol(given), drop = FALSE] & given[, -1, drop = FALSE]
  reached <- length(intersect(named, ids))
  known >= 0.5 && (holds_words(ids) || mean(rowSums(gaps) > 0) <= 0.2 &&
    reached >= min(length(ids), sum(given)) / 2)
}

#' List the cells of a survey; each question, and each wave, is a layer
#' @inheritParams survey_questions
#' @param survey List from `survey_columns()`.
#' @param line `NULL`, or each row's line in its file.
#' @noRd
survey_cells <- function(x, survey, options, line = NULL) {
  totals <- plain_names(x[[survey$id]]) %in% total_names
  if (any(totals)) {
    note("Skipped {count_of(sum(totals), 'row')} of totals.")
    x <- x[!totals, , drop = FALSE]
    line <- line[!totals]
  }
  ids <- survey_ids(x[[survey$id]])
  # The user's lists may know people whom the survey does not.
  listed <- !is.null(options$nodes) && !isTRUE(options$bipartite)
  everyone <- union(ids, if (listed) listed_names(options$nodes, ids))
  named <- nominees(
    x[unlist(survey$questions)], c(everyone, all_nonrespondents(options))
  )
  codes <- attr(named, "codes")
  if (any(codes)) {
    note(
      "Took {count_of(sum(codes), 'code')} such as 0 or 99 to name nobody, as",
      "no respondent has such an id."
    )
  }
  layer <- survey_layers(x, survey, options)
  given <- which(!is.na(named))
  rows <- row(named)[given]
  options$bipartite <- options$bipartite %||% FALSE
  cells <- edge_cells(list(
    from = ids[rows], to = named[given], line = line[rows],
    layer = layer[given], nodes = everyone
  ), options)
  answered <- !is.na(named) | codes
  heard <- split(ids[row(named)][answered], layer[answered])
  silent <- lapply(heard, setdiff, x = cells$senders)
  with_silent_respondents(cells, silent, options)
}

#' The layer of each answer, as a factor that runs down the columns
#' @inheritParams survey_cells
#' @noRd
survey_layers <- function(x, survey, options) {
  questions <- layer_labels(survey$questions)
  layer <- rep(rep(questions, lengths(survey$questions)), each = nrow(x))
  layer <- factor(layer, questions)
  wave <- wave_column(x, options)
  repeated <- anyDuplicated(x[[survey$id]]) > 0
  if (is.null(wave) || !repeated && !are_columns(options$layer)) {
    return(layer)
  }
  waves <- rep_len(as_layer(x[[wave]]), length(layer))
  if (nlevels(layer) == 1) waves else interaction(layer, waves, sep = " ")
}

#' Mark, or point out, those of whom a survey has no answer
#' @param cells List.
#' @param silent List of character vectors, their names in each layer.
#' @inheritParams survey_questions
#' @noRd
with_silent_respondents <- function(cells, silent, options) {
  names <- Reduce(if (options$wants_layers) union else intersect, silent)
  cells$columned <- !are_columns(options$weights)
  chosen <- length(options$nonrespondents) > 0
  unobserved <- options$missing == "unobserved" && !chosen
  cells$unobserved <- if (unobserved) silent
  if (length(names) == 0 || chosen) {
    return(cells)
  }
  note(
    "Took {count_of(length(names), 'node')} with no answer ({quoted(names)})",
    if (unobserved) {
      "as unobserved. To choose them yourself, use {.arg nonrespondents}."
    } else {
      "to name nobody. {.code missing = \"unobserved\"} leaves their rows out."
    }
  )
  cells
}
