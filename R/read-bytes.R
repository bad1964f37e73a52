# From a path to the bytes of one file: decompressed, and out of its archive.

#' Read a file's content
#' @param file String, a path.
#' @param member `NULL` or a string, the file wanted from an archive.
#' @return A raw vector.
#' @noRd
file_bytes <- function(file, member) {
  if (!utils::file_test("-f", file)) {
    abort(c(
      "There is no such file.",
      "Give the path of a file on this computer, not a folder or an address."
    ))
  }
  check_file_size(file.size(file))
  # The full path keeps file() from taking a name such as "stdin" as special.
  path <- normalizePath(file)
  bytes <- or_damaged(read_all(file(path, "rb", raw = TRUE), file.size(path)))
  if (has_bytes(bytes, c(0x50, 0x4b, 3, 4))) {
    return(decompress(zip_member(path, bytes, member)))
  }
  bytes <- decompress(bytes)
  if (has_bytes(bytes, charToRaw("ustar"), offset = 257)) {
    bytes <- decompress(tar_member(bytes, member))
  }
  bytes
}

#' Stop if a file, or its content, is past the limit
#' @param size Number of bytes.
#' @noRd
check_file_size <- function(size) {
  check_limit(size, "file_bytes", "It holds at least")
}

#' Do these bytes stand at an offset?
#' @param bytes Raw vector.
#' @param wanted Raw or numeric vector.
#' @param offset Number of bytes before them.
#' @noRd
has_bytes <- function(bytes, wanted, offset = 0) {
  offset >= 0 && length(bytes) >= offset + length(wanted) &&
    all(bytes[offset + seq_along(wanted)] == as.raw(wanted))
}

#' Turn what R's connections signal into one clear error
#' @param code Expression, whose value is returned.
#' @noRd
or_damaged <- function(code) {
  result <- tryCatch(code, warning = identity, error = identity)
  if (inherits(result, "digof_error")) {
    stop(result)
  }
  if (inherits(result, "condition")) {
    abort_damaged()
  }
  result
}

#' Stop because a file's bytes cannot be had
#' @noRd
abort_damaged <- function() {
  abort(c(
    "It is truncated, damaged or locked.",
    "Check that you may read it, or download or save it again."
  ))
}

#' Read a connection to its end, and close it
#' @param connection An open binary connection.
#' @param chunk Number of bytes to ask for at a time.
#' @noRd
read_all <- function(connection, chunk = 2^22) {
  force(connection)
  on.exit(close(connection))
  chunks <- list(readBin(connection, "raw", chunk))
  total <- length(chunks[[1]])
  while (length(more <- readBin(connection, "raw", min(chunk, 2^22))) > 0) {
    total <- check_file_size(total + length(more))
    chunks[[length(chunks) + 1]] <- more
  }
  if (length(chunks) == 1) chunks[[1]] else unlist(chunks)
}

#' Write bytes to a connection, and close it
#' @param bytes Raw vector.
#' @param connection An open binary connection.
#' @noRd
write_all <- function(bytes, connection) {
  force(connection)
  on.exit(close(connection))
  writeBin(bytes, connection)
}

#' Undo gzip, bzip2 or xz; other bytes come back unchanged
#' @param bytes Raw vector.
#' @noRd
decompress <- function(bytes) {
  open <- if (has_bytes(bytes, c(0x1f, 0x8b))) {
    gzfile
  } else if (has_bytes(bytes, charToRaw("1AY&SY"), offset = 4)) {
    bzfile
  } else if (has_bytes(bytes, c(0xfd, 0x37, 0x7a, 0x58, 0x5a, 0))) {
    xzfile
  } else {
    return(bytes)
  }
  # R's connections can end in silence where a stream breaks off. They reach a
  # stream appended to the file only if all before it were whole.
  seal <- charToRaw("end of the network")
  copy <- tempfile()
  on.exit(unlink(copy))
  bytes <- or_damaged({
    writeBin(bytes, copy)
    write_all(seal, open(copy, "ab"))
    read_all(open(copy, "rb"))
  })
  size <- length(bytes) - length(seal)
  if (!has_bytes(bytes, seal, offset = size)) {
    abort_damaged()
  }
  length(bytes) <- size
  bytes
}

#' Read the network's file in a zip archive
#' @param path String, the archive's path.
#' @param archive Raw vector, its bytes.
#' @inheritParams file_bytes
#' @noRd
zip_member <- function(path, archive, member) {
  listing <- or_damaged(utils::unzip(path, list = TRUE, unzip = "internal"))
  if (any(listing$Name %in% c("[Content_Types].xml", "mimetype"))) {
    abort(c("It is a spreadsheet or a document.", "Save it as CSV."))
  }
  chosen <- listing[choose_member(listing$Name, member), ]
  check_file_size(chosen$Length)
  bytes <- or_damaged(read_all(unz(path, chosen$Name, "rb")))
  # unz() does not compare the checksum that the archive records.
  if (length(bytes) != chosen$Length || length(archive) < 2^31 &&
    length(grepRaw(crc32(bytes), archive, fixed = TRUE)) == 0) {
    abort_damaged()
  }
  bytes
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

#' Read the network's file in a tar archive, writing nothing to disk
#' @param bytes Raw vector, the archive.
#' @inheritParams file_bytes
#' @noRd
tar_member <- function(bytes, member) {
  field <- function(positions) {
    text <- bytes[positions]
    rawToChar(text[cumsum(text == 0) == 0])
  }
  names <- starts <- sizes <- NULL
  at <- 0
  while (at < length(bytes) && bytes[at + 1] != 0) {
    size <- or_damaged(strtoi(trimws(field(at + 125:136)), 8))
    if (is.na(size) || size < 0 || at + 512 + size > length(bytes)) {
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
  k <- choose_member(names, member)
  bytes[starts[k] + seq_len(sizes[k])]
}

#' Choose the network among an archive's files
#' @param names Character vector, their paths.
#' @inheritParams file_bytes
#' @return Its position.
#' @noRd
choose_member <- function(names, member) {
  names <- iconv(names, "UTF-8", "UTF-8", sub = "byte")
  base <- sub(".*/", "", names)
  files <- which(!grepl("^($|\\.|readme|licen[cs]e)", base, ignore.case = TRUE))
  chosen <- files
  if (!is.null(member)) {
    chosen <- which(names == member | base == member)
  } else if (any(startsWith(base, "out."))) {
    chosen <- which(startsWith(base, "out."))
  } else if (length(files) > 1) {
    chosen <- files[grepl("edge|\\.(mtx|net|gml|graphml)$", base[files])]
    if (length(chosen) == 1) {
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
