cycle <- text_bytes(c("1 2", "2 3", "3 1"))

test_that("compressed files are read whole or not at all", {
  long <- text_bytes(paste(1:3000, 2:3001))
  for (open in list(gzfile, bzfile, xzfile)) {
    expect_network(read_text(packed(cycle, open)), cycle_of())
    streams <- c(packed(cycle[1:4], open), packed(cycle[-(1:4)], open))
    expect_network(read_text(streams), cycle_of())
    bytes <- packed(long, open)
    for (size in c(length(bytes) %/% 2, length(bytes) - 5)) {
      expect_error(read_text(bytes[1:size]), "truncated", class = "digof_error")
    }
    bytes[200] <- !bytes[200]
    expect_error(read_text(bytes), "damaged", class = "digof_error")
  }
})

test_that("the network is found in an archive", {
  other <- text_bytes("7 8")
  for (archive in list(zip_of, tar_of, function(x) packed(tar_of(x), bzfile))) {
    for (files in list(
      list("d/a.txt" = cycle, "d/README" = other, "d/._a.txt" = other),
      list("d/meta.a" = other, "d/out.a" = cycle),
      list(nodes.csv = other, edges.csv.gz = packed(cycle))
    )) {
      expect_network(read_text(archive(files)), cycle_of())
    }
    two <- archive(list(a = other, "d/b" = cycle))
    expect_network(read_text(two, member = "b"), cycle_of())
  }
  damaged <- replace(zip_of(list(a = cycle)), 32, charToRaw("9"))
  expect_said(
    read_text(two),
    read_text(zip_of(list(nodes.csv = other, edges.csv = cycle))),
    read_text(zip_of(list("[Content_Types].xml" = other))),
    read_text(damaged),
    read_text(tar_of(list(a = cycle))[1:520])
  )
})

test_that("Matrix Market's symmetries are expanded", {
  mtx <- function(text) read_lines(paste("%%MatrixMarket matrix", text))
  both <- network_of(1:3, 2, 1, 4, 1, 2, 4)
  skew <- network_of(1:3, 2, 1, 4, 1, 2, -4)
  expect_network(mtx("coordinate real symmetric/% x/3 3 2/2 1 4/3 3 1"), both)
  expect_network(mtx("array real symmetric/3 3/0/4/0/0/0/0"), both)
  expect_network(mtx("coordinate integer skew-symmetric/3 3 1/2 1 4"), skew)
  expect_network(mtx("array real skew-symmetric/3 3/4/0/0"), skew)
  expect_network(mtx("coordinate pattern general/3 3 0"), network_of(1:3))
  expect_network(
    mtx("coordinate pattern general/1 2 1/1 1"),
    network_of(1, 1, 1, 1, receivers = 1:2)
  )
  expect_said(
    mtx("coordinate complex general/3 3 0"),
    mtx("coordinate real general"),
    mtx("coordinate real general/3 3"),
    mtx("coordinate real symmetric/3 4 0"),
    mtx("coordinate pattern general/3 3 2/1 2"),
    mtx("coordinate pattern general/3 3 1/0 2"),
    mtx("coordinate pattern general/3 3 1/1.5 2")
  )
})

test_that("Pajek's arcs go one way and its edges both", {
  mixed <- network_of(c("a b", 2, "c"), 1, 2, 1, 2, 3, 1, 3, 2, 1)
  nodes <- "*Network x/*Vertices 3/1 \"a b\" 0.1 0.2/3 c/"
  for (text in c(
    "*Arcs/1 2 c Blue/*Edges/2 3 1.0 c Red", "*arcslist/1 2/*edgeslist/3 2",
    "*Arcs :1 \"likes\"/*Matrix/0 1 0 0/0 1 0 1 0",
    "*Arcs/1 2/2 3/3 2/*Partition p/*Vertices 3/1/1/2"
  )) {
    expect_network(read_lines(paste0(nodes, text)), mixed)
  }
  modes <- network_of(1, 1, 1, 2, 1, 2, 1, receivers = 2:3)
  expect_network(read_lines("*Vertices 3 1/*Edges/2 1 2/1 3"), modes)
  expect_network(read_lines("*Vertices 3 1/*Matrix/2 1"), modes)
  expect_said(
    read_lines("Title/*Vertices 2/*Arcs/1 2/*Vector v/*Vertices 2/1/1"),
    read_lines("*Vertices 3/1 a"),
    read_lines("*Vertices many/*Arcs"),
    read_lines("*Vertices 3/1 a/1 b/*Arcs"),
    read_lines("*Vertices 3/*Links/1 2"),
    read_lines("*Vertices 3/*Arcs/1 4"),
    read_lines("*Vertices 3/*Arcs/1"),
    read_lines("*Vertices 2/*Matrix/0 1/1")
  )
})

test_that("GML is read with its nesting, entities and default direction", {
  lines <- c(
    "Creator \"a [b]\"", "# remark", "graph [",
    "node [ id 5 graphics [ id 9 label \"no\" ]",
    "label \"R&amp;D &#233;&#xe9;\" ]",
    "node [ id 7 ] node [id 1 label \"x ] &what;\"]",
    "edge [ target 7 source 5 weight 2.5 ] ]"
  )
  names <- c("R&D \u00e9\u00e9", "7", "x ] &what;")
  expect_network(read_text(lines), network_of(names, 1, 2, 2.5, 2, 1, 2.5))
  gml <- function(text) read_lines(paste0("graph [/", text))
  expect_network(
    gml(paste(
      "node [ id 1 bipartite 1 ] node [ id 2 bipartite 0 ]",
      "edge [ source 1 target 2 ] ]"
    )),
    network_of(2, 1, 1, 1, receivers = 1)
  )
  expect_said(
    gml("node [ id 1 label \"a\" ] node [ id 2 label \"a\" ] ]"),
    gml("node [ id 1 ]/node [ id"),
    gml("node [ id ]/]"),
    gml("node [ label \"a\" ] ]"),
    gml("node [ id 1 ]/edge [ source 1 target 2 ] ]"),
    gml("]/graph [ ]")
  )
})

test_that("GraphML is read with its keys, defaults and mixed directions", {
  skip_if_not_installed("xml2")
  lines <- graphml_of(
    "<node id='a'><data key='k'>Zo\u00eb</data></node>",
    "<!-- <node id='x'/> --><node id='b'/><node id='c'/>",
    "<edge source='a' target='b' directed='true'/>",
    "<edge source='b' target='c'><data key='w'>2</data></edge>",
    keys = c(
      "<key id='k' for='node' attr.name='Label'/>",
      "<key id='w' for='edge' attr.name='weight'><default>5</default></key>"
    ),
    default = "undirected"
  )
  A <- network_of(c("Zo\u00eb", "b", "c"), 1, 2, 5, 2, 3, 2, 3, 2, 2)
  expect_network(read_text(lines), A)
  latin <- text_bytes(sub("UTF-8", "ISO-8859-1", lines))
  latin <- iconv(list(latin), "UTF-8", "latin1", toRaw = TRUE)[[1]]
  expect_identical(expect_silent(read_text(latin)), A)
  expect_error(read_text(lines[1:8]), "line 8", class = "digof_error")
  expect_error(read_text(sub("id='b'", "id=b", lines)), "On line 7")
  expect_error(read_text(sub("</edge>", "", lines)), "On line 9")
  # The parser's own words differ between versions of libxml2.
  expect_said(read_text(lines[1:8]), transform = function(said) said[1])
  expect_said(
    read_text(sub("target='c'", "target='d'", lines)),
    read_text(graphml_of("<hyperedge/>")),
    read_text("<gexf></gexf>")
  )
})

test_that("a stream that takes several reads arrives whole", {
  bytes <- as.raw(1:100)
  expect_identical(read_all(rawConnection(bytes), chunk = 7), bytes)
})

test_that("a Pajek project may open with values, and its lists be signed", {
  project <- paste0(
    "*Vector v/*Vertices 3/1/2/3/*Network a.net [2]/*Vertices 3/",
    "1 \"R&amp;D &#34;x&#34;\"/2 \"the \"big\" one\"/"
  )
  names <- c("R&D \"x\"", "the \"big\" one", "3")
  expect_identical(
    expect_silent(
      read_lines(paste0(project, "*Arcs 3/1 2 lphi 9/2 3 w 5/3 1 2 w 5"))
    ),
    cycle_of(names, c(1, 1, 2))
  )
  expect_network(
    read_lines(paste0(project, "*Arcslist/1 2/2 -3/3 1")),
    cycle_of(names, c(1, -1, 1))
  )
  expect_said(
    read_lines("*Vertices 2/*Arcs/1 2/*Network b/*Vertices 2/*Arcs/2 1")
  )
})
