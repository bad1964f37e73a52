# From a path to the bytes of one file: decompressed, and out of any archive.

#' Read a file's content
#' @param file String, a path.
#' @param member `NULL` or a string, the file wanted from an archive.
#' @return A list: the raw `bytes`; the file's `name`; and `sibling`, a function
#'   that gives the bytes of another file in its folder, or `NULL`.
#' @noRd
file_source <- function(file, member = NULL) {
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
  bytes <- decompress(bytes)
  archive_source(bytes, member) %||%
    list(bytes = bytes, name = basename(file), sibling = sibling_reader(path))
}

#' Make a function that reads the files beside one
#' @param path String.
#' @noRd
sibling_reader <- function(path) {
  folder <- dirname(path)
  function(name) {
    other <- file.path(folder, name)
    if (utils::file_test("-f", other)) file_source(other)$bytes
  }
}

#' A file's name without its folder and the ending of any compression
#' @param path Character vector.
#' @noRd
plain_file_name <- function(path) {
  path <- iconv(path, "UTF-8", "UTF-8", sub = "byte")
  gsub(".*[/\\\\]|\\.(gz|bz2|xz)$", "", path, perl = TRUE)
}

#' Hand bytes, as a file, to a function that needs a path
#' @param bytes Raw vector.
#' @param use Function of a path, whose value is returned.
#' @noRd
with_copy <- function(bytes, use) {
  copy <- tempfile()
  on.exit(unlink(copy))
  or_damaged(writeBin(bytes, copy))
  use(copy)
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
  bytes <- with_copy(bytes, function(copy) {
    or_damaged({
      write_all(seal, open(copy, "ab"))
      read_all(open(copy, "rb"))
    })
  })
  size <- length(bytes) - length(seal)
  if (!has_bytes(bytes, seal, offset = size)) {
    abort_damaged()
  }
  length(bytes) <- size
  bytes
}
