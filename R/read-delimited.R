# Delimited text: the separator, titles and header are found from the first
# rows, which then go to the reader of edge lists or of matrices.

separators <- c("\t", ";", ",", "|", " ")
sample_rows <- 200

#' List the cells of a delimited file
#' @param bytes Raw vector of UTF-8.
#' @param options List from `file_text()`.
#' @noRd
delimited_cells <- function(bytes, options) {
  if (has_dictionaries(first_lines(bytes))) {
    return(dictionary_cells(bytes, options))
  }
  layout <- sample_layout(bytes, options)
  survey <- survey_file_cells(bytes, layout, options)
  if (!is.null(survey)) {
    survey
  } else if (is_matrix_file(bytes, layout, options)) {
    matrix_file_cells(bytes, layout, options)
  } else {
    edge_file_cells(bytes, layout, options)
  }
}

#' The characters that start a comment
#' @inheritParams delimited_cells
#' @noRd
comment_marks <- function(options) {
  if (options$comments) "#%" else ""
}

#' Look at the start of a delimited file
#' @inheritParams delimited_cells
#' @return A list: the `separator` and `comments` marks; the `preamble` of
#'   comments; the `fields`, `line` and `width` of the first rows below any
#'   title; and how many rows to `skip` to pass the title.
#' @noRd
sample_layout <- function(bytes, options) {
  lines <- first_lines(bytes)
  comments <- comment_marks(options)
  # Excel reads and writes a first line such as "sep=;".
  hinted <- grepl("^\"?sep=[\t;,|]", lines[1])
  skip <- as.integer(hinted)
  separator <- if (!is.null(options$separator)) {
    options$separator
  } else if (hinted) {
    sub("^\"?sep=(.).*", "\\1", lines[1])
  } else {
    find_separator(bytes, comments)
  }
  rows <- split_rows(bytes, separator, comments, skip, max_rows = sample_rows)
  if (length(rows$line) == 0) {
    abort_empty()
  }
  check_limit(rows$width, "columns", "It has", "Use an edge list.")
  fields <- mend_header(row_fields(rows), commonest(rows$width))
  rows$filled <- ifelse(
    lengths(fields) == rows$width, rows$filled, lengths(fields)
  )
  rows$width <- lengths(fields)
  titles <- if (isFALSE(options$header)) 0 else count_titles(fields, rows)
  if (titles > 0) {
    skip <- skip + titles
    note(
      "Skipped {count_of(titles, 'title line')} from line {rows$line[1]}:",
      "{quoted(trimws(paste(fields[[1]], collapse = ' ')))}."
    )
  }
  kept <- seq_along(fields) > titles
  under <- count_subheadings(fields[kept])
  if (under > 0 && !isFALSE(options$header)) {
    note(
      "Skipped {count_of(under, 'row')} of headings below the columns' names."
    )
    kept[titles + 1 + seq_len(under)] <- FALSE
    skip <- skip + under
  }
  above <- utils::head(lines, rows$line[kept][1] - 1)
  list(
    separator = separator, comments = comments, skip = skip,
    preamble = above[is_comment(above)], fields = fields[kept],
    line = rows$line[kept], width = rows$width[kept]
  )
}

#' The most frequent value; of equals, the last to appear first
#' @param x Integer vector.
#' @noRd
commonest <- function(x) {
  values <- rev(unique(x))
  values[which.max(tabulate(match(x, values)))]
}

#' Find the separator that parts the first rows most evenly
#' @param bytes Raw vector of UTF-8.
#' @param comments String of the characters that start a comment.
#' @noRd
find_separator <- function(bytes, comments) {
  start <- bytes[seq_len(min(length(bytes), 2^20))]
  samples <- lapply(separators, function(separator) {
    split_rows(start, separator, comments, max_rows = 50, strict = FALSE)
  })
  score <- vapply(samples, function(rows) {
    parted <- rows$width > 1
    if (!any(rows$filled > 1)) {
      return(0)
    }
    even <- mean(rows$width == commonest(rows$width[parted]))
    (mean(parted) + even / 4) / (1 + (rows$bad_quote + rows$stray_quote > 0))
  }, 0)
  # Names hold spaces more often than they hold the other separators, and a
  # title may hold spaces alone.
  best <- which.max(score * c(1, 1, 1, 1, 0.45))
  if (score[best] == 0 || are_spaced_numbers(samples[[5]], samples[[best]])) {
    return(" ")
  }
  separators[best]
}

#' Are rows numbers parted by blanks, whatever else they hold?
#'
#' This is so when tabs and spaces are mixed, or weights have decimal commas.
#' @param spaced,other Lists from `split_rows()`, by blanks and by a rival.
#' @noRd
are_spaced_numbers <- function(spaced, other) {
  share <- function(rows) {
    mean(vapply(row_fields(rows), function(row) {
      all(grepl("^\\d+$", row[1:2]))
    }, NA))
  }
  isTRUE(share(spaced) > max(0.5, share(other))) &&
    sum(spaced$width) > sum(other$width)
}

#' Is each field a number or a stand-in for one, with either decimal mark?
#' @param text Character vector.
#' @noRd
is_value <- function(text) {
  distinct <- unique(c(text))
  word <- is.nan(text_numbers(distinct)) & is.nan(text_numbers(distinct, ","))
  !word[match(text, distinct)]
}

#' Make a data frame of sampled rows, with numbers where most fields are
#' @param fields List of character vectors.
#' @param names Character vector of column names, or `NULL`.
#' @noRd
sample_frame <- function(fields, names = NULL) {
  width <- max(length(names), commonest(lengths(fields)))
  text <- vapply(fields, `[`, character(width), seq_len(width))
  text <- matrix(text, ncol = width, byrow = TRUE)
  distinct <- unique(c(text))
  numbers <- text_numbers(distinct)
  numbers[is.nan(numbers)] <- text_numbers(distinct[is.nan(numbers)], ",")
  numbers <- matrix(numbers[match(text, distinct)], ncol = width)
  blank <- is.na(numbers) & !is.nan(numbers)
  worded <- colSums(is.nan(numbers)) > colSums(!blank) / 2
  frame <- lapply(seq_len(width), function(k) {
    if (worded[k]) text[, k] else numbers[, k]
  })
  names(frame) <- if (is.null(names)) paste0("V", seq_len(width)) else names
  names(frame)[is.na(names(frame))] <- ""
  list2DF(frame)
}
