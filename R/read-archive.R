# Zip and tar archives.

#' Take the network's file out of an archive
#' @param bytes Raw vector.
#' @inheritParams file_source
#' @return As `file_source()`; `NULL` for other bytes, and for a zipped
#'   document.
#' @noRd
archive_source <- function(bytes, member) {
  archive <- if (is_zip(bytes)) {
    open_zip(bytes)
  } else if (has_bytes(bytes, charToRaw("ustar"), offset = 257)) {
    open_tar(bytes)
  }
  names <- iconv(archive$names, "UTF-8", "UTF-8", sub = "byte")
  if (is.null(archive) ||
    any(names %in% c("[Content_Types].xml", "mimetype"))) {
    return(NULL)
  }
  k <- choose_member(names, member)
  list(
    bytes = decompress(archive$read(k)), name = names[k],
    sibling = function(name) {
      other <- match(paste0(sub("[^/]*$", "", names[k]), name), names)
      if (!is.na(other)) decompress(archive$read(other))
    }
  )
}

#' Do these bytes start as a zip archive does?
#' @param bytes Raw vector.
#' @noRd
is_zip <- function(bytes) {
  has_bytes(bytes, c(0x50, 0x4b, 3, 4))
}

#' List a zip archive
#' @param archive Raw vector.
#' @return A list: the files' `names` and `sizes`, and `read`, a function of a
#'   file's position that returns its bytes.
#' @noRd
open_zip <- function(archive) {
  listing <- with_copy(archive, function(path) {
    or_damaged(utils::unzip(path, list = TRUE, unzip = "internal"))
  })
  read <- function(k) {
    check_file_size(listing$Length[k])
    bytes <- with_copy(archive, function(path) {
      or_damaged(read_all(unz(path, listing$Name[k], "rb")))
    })
    # unz() does not compare the checksum that the archive records.
    if (length(bytes) != listing$Length[k] || length(archive) < 2^31 &&
      length(grepRaw(crc32(bytes), archive, fixed = TRUE)) == 0) {
      abort_damaged()
    }
    bytes
  }
  list(names = listing$Name, sizes = listing$Length, read = read)
}

#' The CRC-32 of some bytes, which base R gives only in a gzip file's trailer
#' @param bytes Raw vector.
#' @noRd
crc32 <- function(bytes) {
  copy <- tempfile()
  on.exit(unlink(copy))
  write_all(bytes, gzfile(copy, "wb", compression = 0))
  packed <- readBin(copy, "raw", file.size(copy))
  packed[length(packed) - 7:4]
}

#' List a tar archive, writing nothing to disk
#' @inherit open_zip params return
#' @noRd
open_tar <- function(archive) {
  field <- function(positions) {
    text <- archive[positions]
    rawToChar(text[cumsum(text == 0) == 0])
  }
  names <- character()
  starts <- sizes <- NULL
  at <- 0
  while (at < length(archive) && archive[at + 1] != 0) {
    size <- or_damaged(strtoi(trimws(field(at + 125:136)), 8))
    if (is.na(size) || size < 0 || at + 512 + size > length(archive)) {
      abort_damaged()
    }
    if (field(at + 157) %in% c("", "0")) {
      k <- length(names) + 1
      names[k] <- field(at + 1:100)
      starts[k] <- at + 512
      sizes[k] <- size
    }
    at <- at + 512 * (1 + ceiling(size / 512))
  }
  read <- function(k) archive[starts[k] + seq_len(sizes[k])]
  list(names = names, sizes = sizes, read = read)
}

#' Choose the network among an archive's files
#' @param names Character vector, their paths.
#' @inheritParams file_source
#' @return Its position.
#' @noRd
choose_member <- function(names, member) {
  base <- sub(".*/", "", names)
  files <- which(!grepl("^($|\\.|readme|licen[cs]e)", base, ignore.case = TRUE))
  chosen <- files
  if (!is.null(member)) {
    chosen <- which(names == member | base == member)
  } else if (any(startsWith(base, "out."))) {
    chosen <- which(startsWith(base, "out."))
  } else if (length(files) > 1) {
    chosen <- files[grepl("edge", base[files], ignore.case = TRUE)]
    if (length(chosen) == 0) {
      chosen <- files[has_extension(base[files])]
    }
    if (length(chosen) == 1 && !"gprops.csv" %in% base) {
      note("Read {quoted(names[chosen])} from the archive.")
    }
  }
  if (length(chosen) != 1) {
    abort(c(
      "Found no single network among the archive's {length(files)} file{?s}.",
      "Choose one with {.arg member}: {quoted(names[files], 10)}."
    ))
  }
  chosen
}
