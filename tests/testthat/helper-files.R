# Files in every format, written from scratch.

# Archives are built byte by byte, so that the tests need no outside program.
tar_of <- function(files) {
  entry <- function(name, bytes) {
    header <- raw(512)
    header[seq_len(nchar(name))] <- charToRaw(name)
    header[125:135] <- charToRaw(sprintf("%011o", length(bytes)))
    header[c(157, 258:262)] <- charToRaw("0ustar")
    c(header, bytes, raw(-length(bytes) %% 512))
  }
  c(unlist(Map(entry, names(files), files), use.names = FALSE), raw(1024))
}

zip_of <- function(files) {
  number <- function(x, size) {
    writeBin(as.integer(x), raw(), size = size, endian = "little")
  }
  body <- directory <- raw()
  for (name in names(files)) {
    bytes <- files[[name]]
    facts <- c(
      number(c(10, 0, 0, 0, 33), 2), crc32(bytes),
      number(rep(length(bytes), 2), 4), number(c(nchar(name), 0), 2)
    )
    directory <- c(
      directory, charToRaw("PK\1\2"), number(10, 2), facts, raw(10),
      number(length(body), 4), charToRaw(name)
    )
    body <- c(body, charToRaw("PK\3\4"), facts, charToRaw(name), bytes)
  }
  c(
    body, directory, charToRaw("PK\5\6"), raw(4),
    number(rep(length(files), 2), 2),
    number(c(length(directory), length(body)), 4), raw(2)
  )
}

graphml_of <- function(..., keys = NULL, default = "directed") {
  c(
    "<?xml version='1.0' encoding='UTF-8'?>",
    "<graphml xmlns='http://graphml.graphdrawing.org/xmlns'>", keys,
    sprintf("<graph edgedefault='%s'>", default), ..., "</graph>", "</graphml>"
  )
}

# A workbook, from the lines of each sheet's XML.
workbook_of <- function(sheets) {
  k <- seq_along(sheets)
  office <- file.path(
    "http://schemas.openxmlformats.org", "officeDocument/2006/relationships"
  )
  relations <- function(type, target) {
    link <- "<Relationship Id='r%d' Type='%s/%s' Target='%s'/>"
    links <- sprintf(link, seq_along(target), office, type, target)
    c("<Relationships>", links, "</Relationships>")
  }
  paths <- sprintf("worksheets/sheet%d.xml", k)
  files <- list(
    "[Content_Types].xml" = "<Types/>",
    "_rels/.rels" = relations("officeDocument", "xl/workbook.xml"),
    "xl/_rels/workbook.xml.rels" = relations("worksheet", paths),
    "xl/workbook.xml" = c(
      sprintf("<workbook xmlns:r='%s'><sheets>", office),
      sprintf("<sheet name='%s' r:id='r%d'/>", names(sheets), k),
      "</sheets></workbook>"
    )
  )
  files[paste0("xl/", paths)] <- sheets
  zip_of(lapply(files, function(x) if (is.raw(x)) x else text_bytes(x)))
}

# The XML of a sheet, from rows of at most 26 fields parted by commas.
sheet_of <- function(rows) {
  xml <- Map(function(row, r) {
    text <- ifelse(
      is_numeral(row), sprintf("><v>%s</v>", row),
      sprintf(" t=\"inlineStr\"><is><t>%s</t></is>", row)
    )
    cells <- sprintf("<c r=\"%s%d\"%s</c>", LETTERS[seq_along(row)], r, text)
    c(sprintf("<row r=\"%d\">", r), cells[nzchar(row)], "</row>")
  }, strsplit(rows, ","), seq_along(rows))
  c("<worksheet><sheetData>", unlist(xml), "</sheetData></worksheet>")
}

# The bytes that a function of a table and a path writes.
written <- function(table, write, ...) {
  path <- tempfile()
  on.exit(unlink(path))
  write(table, path, ...)
  readBin(path, "raw", file.size(path))
}

# The lines or bytes of a one-mode network's file, in every format.
file_forms <- function(A) {
  cells <- Matrix::summary(A)
  n <- nrow(A)
  names <- rownames(A)
  from <- names[cells$i]
  to <- names[cells$j]
  dense <- as.matrix(A)
  rows <- function(x, separator) apply(x, 1, paste, collapse = separator)
  vertices <- c(paste("*Vertices", n), sprintf("%d \"%s\"", 1:n, names))
  triples <- paste(cells$i, cells$j, cells$x)
  forms <- list(
    spaces = paste(from, to, cells$x),
    csv = c("Weight,Target,Source", paste(cells$x, to, from, sep = ",")),
    snap = c("# FromNodeId\tToNodeId\tW", paste(from, to, cells$x, sep = "\t")),
    konect = c("% asym posweighted", paste("%", nrow(cells), n, n), triples),
    matrix = rows(cbind(c("", names), rbind(names, dense)), ","),
    blanks = rows(replace(dense, dense == 0, ""), ";"),
    mtx = c(
      "%%MatrixMarket matrix coordinate real general",
      paste(n, n, nrow(cells)), triples
    ),
    array = c("%%MatrixMarket matrix array real general", paste(n, n), dense),
    pajek = c(vertices, "*Arcs", triples),
    pajek_matrix = c(vertices, "*Matrix", rows(dense, " ")),
    gml = c(
      "graph [ directed 1", sprintf("node [ id %d label \"%s\" ]", 1:n, names),
      sprintf(
        "edge [ source %d target %d value %g ]", cells$i, cells$j, cells$x
      ), "]"
    ),
    graphml = graphml_of(
      sprintf("<node id='%s'/>", names),
      sprintf(
        "<edge source='%s' target='%s'><data key='w'>%g</data></edge>",
        from, to, cells$x
      ),
      keys = "<key id='w' for='edge' attr.name='weight'/>"
    )
  )
  forms <- c(forms, list_forms(names, from, to, cells$x), list(
    dl_matrix = c(paste("DL N =", n), "DATA:", rows(dense, " ")),
    dl_edges = c(sprintf("dl n=%d format=edgelist1", n), "data:", triples),
    gexf = c(
      "<gexf><graph defaultedgetype='directed'><nodes>",
      sprintf("<node id='n%d' label='%s'/>", 1:n, names), "</nodes><edges>",
      sprintf(
        "<edge source='n%d' target='n%d' weight='%g'/>", cells$i, cells$j,
        cells$x
      ), "</edges></graph></gexf>"
    ),
    json = sprintf(
      "{\"directed\": true, \"nodes\": [%s],\n\"links\": [%s]}",
      toString(sprintf("{\"id\": %s}", names)),
      toString(sprintf(
        "{\"source\": %s, \"target\": %s, \"weight\": %g}", from, to, cells$x
      ))
    ),
    netzschleuder = zip_of(lapply(list(
      edges.csv = c("# source, target, weight", gsub(" ", ",", triples)),
      nodes.csv = c("# index", 1:n), gprops.csv = "directed,True"
    ), text_bytes)),
    excel = workbook_of(list(ties = sheet_of(forms$csv)))
  ))
  if (requireNamespace("haven", quietly = TRUE)) {
    table <- data.frame(ego = cells$i, alter = cells$j, weight = cells$x)
    forms$stata <- written(table, haven::write_dta)
    forms$spss <- written(table, haven::write_sav)
  }
  Map(function(name) forms[[name]], Filter(function(name) {
    all(vapply(readers()[[name]]$needs, requireNamespace, NA, quietly = TRUE))
  }, names(forms)))
}

# Forms that give a node and its targets; all but the first lose the weights.
list_forms <- function(names, from, to, weights) {
  targets <- split(to, factor(from, names))
  joined <- function(separator) vapply(targets, paste, "", collapse = separator)
  questions <- paste0("friend", seq_len(max(lengths(targets), 2)))
  list(
    dictionary = sprintf(
      "%s %s {'kind': 'x', 'weight': %g}", from, to, weights
    ),
    adjlist = c("#a.py", "# GMT Mon", paste(names, joined(" "))),
    sif = c(paste(names, "pd", joined(" ")), names[1]),
    survey = c(
      toString(c("id", questions)), paste(names, joined(","), sep = ",")
    ),
    dl_nodes = c(
      sprintf("dl n=%d format=nodelist1", length(names)), "data:",
      paste(names, joined(" "))
    )
  )
}
