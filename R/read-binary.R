# Excel, Stata and SPSS files, parsed by readxl and haven. Their tables go on as
# delimited text, so that titles, headers and ids follow the same rules as
# there.

#' Do these bytes start as a workbook does, of 1997 or of 2007?
#' @param bytes Raw vector.
#' @noRd
is_workbook <- function(bytes) {
  has_bytes(bytes, c(0xd0, 0xcf, 0x11, 0xe0)) ||
    is_zip(bytes) && "xl/workbook.xml" %in% open_zip(bytes)$names
}

#' Do these bytes start as a Stata file does, from version 13 or before it?
#' @inheritParams is_workbook
#' @noRd
is_stata <- function(bytes) {
  start <- as.integer(bytes[1:3])
  has_bytes(bytes, charToRaw("<stata_dta>")) ||
    start[1] %in% 102:115 && start[2] %in% 1:2 && start[3] == 1
}

#' Do these bytes start as an SPSS file does?
#' @inheritParams is_workbook
#' @noRd
is_spss <- function(bytes) {
  has_bytes(bytes, charToRaw("$FL2")) || has_bytes(bytes, charToRaw("$FL3"))
}

#' Run another package's parser on a copy of some bytes
#' @inheritParams with_copy
#' @param package String, its name.
#' @noRd
parse_copy <- function(bytes, package, use) {
  with_copy(bytes, function(path) {
    fail <- function(condition) {
      if (inherits(condition, "digof_error")) {
        stop(condition)
      }
      reason <- iconv(conditionMessage(condition), "UTF-8", "UTF-8", sub = "")
      reason <- gsub("\\s+", " ", gsub(path, "it", reason, fixed = TRUE))
      abort(c("It is damaged, or is locked.", "{package} says: {reason}"))
    }
    # The parsers also print what they think of a file.
    utils::capture.output(
      table <- tryCatch(
        suppressWarnings(suppressMessages(use(path))), error = fail
      )
    )
    table
  })
}

#' The columns of an Excel sheet, as text and with no names
#' @inheritParams is_workbook
#' @param options List from `file_options()`.
#' @noRd
excel_table <- function(bytes, options) {
  if (is_zip(bytes)) {
    check_workbook(open_zip(bytes))
  }
  cells <- parse_copy(bytes, "readxl", function(path) {
    readxl::read_excel(
      path, choose_sheet(readxl::excel_sheets(path), options$sheet),
      # From the first row, so that a line's number is its row's.
      range = readxl::cell_rows(c(1, NA)), col_names = FALSE,
      col_types = "list", progress = FALSE, .name_repair = "minimal"
    )
  })
  columns <- lapply(unname(as.list(cells)), function(column) {
    text <- rep(NA_character_, length(column))
    kind <- vapply(column, function(cell) class(cell)[1], "")
    for (same in split(seq_along(column), kind)) {
      text[same] <- cell_text(do.call(c, column[same]))
    }
    text
  })
  columns[cumsum(!vapply(columns, function(x) all(is.na(x)), NA)) > 0]
}

#' Stop before readxl unpacks a workbook that is damaged or past a limit
#' @param archive List from `open_zip()`.
#' @noRd
check_workbook <- function(archive) {
  check_limit(sum(archive$sizes), "markup_bytes", "It holds", "Save it as CSV.")
  for (k in grep("\\.(xml|rels)$", archive$names, useBytes = TRUE)) {
    bytes <- archive$read(k)
    if (grepl("worksheets/", archive$names[k], useBytes = TRUE)) {
      check_sheet(as_text(bytes[bytes != 0]))
    }
  }
}

#' Check a sheet's cells
#'
#' readxl ends the R session at a malformed address, or at an inline string that
#' has no text. It fills the whole rectangle up to the last cell with a value.
#' @param text String, the sheet's XML.
#' @noRd
check_sheet <- function(text) {
  # Attributes up to "r" in the tag of a cell.
  address <- paste0(
    "<(?:\\w++:)?c\\s(?:[^>\"']|\"[^\"]*+\"|'[^']*+')*?",
    "\\br\\s*+=\\s*+([\"'])"
  )
  malformed <- paste0(
    address, "(?![A-Z]{1,3}+[1-9]\\d{0,6}+\\1)|=[\"']inlineStr[\"'][^<>]*+",
    "(?!(?<=/)>|>\\s*+(</(\\w++:)?c>|",
    "(<(\\w++:)?[fv]\\b[^<]*+(</[\\w:]++>)?\\s*+)*+<(\\w++:)?is\\s*+/?>))"
  )
  if (grepl(malformed, text, perl = TRUE, useBytes = TRUE)) {
    abort_damaged()
  }
  at <- captures(text, paste0(address, "([A-Z]++)(\\d++)\\1[^<>]*+(?<!/)>"))
  column <- vapply(unique(at[[2]]), function(letters) {
    sum((utf8ToInt(letters) - 64) * 26^(rev(seq_len(nchar(letters))) - 1))
  }, 0)
  check_limit(
    max(column, 0) * max(as.numeric(at[[3]]), 0), "dense_cells",
    "A sheet spans", "Remove stray cells, or use an edge list."
  )
}

#' Choose a workbook's sheet
#' @param sheets Character vector, their names.
#' @param sheet `NULL`, or the user's name or position.
#' @noRd
choose_sheet <- function(sheets, sheet) {
  if (!is.null(sheet)) {
    return(locate_columns(stats::setNames(nm = sheets), sheet, "sheet"))
  }
  k <- c(grep("^(edge|link|arc|tie)s?(list)?$", plain_names(sheets)), 1L)[1]
  if (length(sheets) > 1) {
    note(
      "Read sheet {quoted(sheets[k])}, and not {quoted(sheets[-k])};",
      "{.arg sheet} overrides."
    )
  }
  k
}

#' The named columns of a Stata file, as text
#' @inheritParams excel_table
#' @noRd
stata_table <- function(bytes, options) {
  haven_table(bytes, haven::read_dta, options$encoding)
}

#' The named columns of an SPSS file, as text
#' @inheritParams excel_table
#' @noRd
spss_table <- function(bytes, options) {
  haven_table(bytes, haven::read_sav, options$encoding)
}

#' The work of `stata_table()` and `spss_table()`
#' @inheritParams is_workbook
#' @param read Function of haven.
#' @param encoding `NULL` or a string.
#' @noRd
haven_table <- function(bytes, read, encoding) {
  table <- parse_copy(bytes, "haven", function(path) {
    width <- length(read(path, encoding = encoding, n_max = 0))
    # haven allocates the rows that a file declares. A cell takes a byte at
    # least, or a thousandth of one under SPSS's zlib compression.
    cells <- length(bytes) * if (has_bytes(bytes, charToRaw("$FL3"))) 1e3 else 1
    most <- floor(min(cells, limits$dense_cells) / max(width, 1)) + 1
    table <- read(path, encoding = encoding, n_max = most)
    check_limit(prod(dim(table)), "dense_cells", "It has", "Save it as CSV.")
    haven::zap_labels(table)
  })
  # A blank would be a zero in a matrix.
  lapply(table, function(column) {
    replace(cell_text(column), is.na(column), "NA")
  })
}

#' Write the values of a table's column as text that loses nothing
#' @param values Atomic vector.
#' @noRd
cell_text <- function(values) {
  if (inherits(values, c("Date", "POSIXt"))) {
    return(format(values))
  }
  suppress_notes(id_text(values))
}

#' Write columns of text as the bytes of a file with tabs
#' @param columns List of character vectors; any names become a header.
#' @noRd
table_bytes <- function(columns) {
  if (!is.null(names(columns))) {
    columns <- Map(c, id_text(names(columns)), columns)
  }
  fields <- lapply(unname(columns), function(text) {
    text <- gsub("[\001-\037]", " ", replace(text, is.na(text), ""))
    quoted <- grepl("\"", text, fixed = TRUE)
    text[quoted] <- sprintf("\"%s\"", gsub("\"", "\"\"", text[quoted]))
    text
  })
  charToRaw(paste(do.call(paste, c(fields, sep = "\t")), collapse = "\n"))
}
