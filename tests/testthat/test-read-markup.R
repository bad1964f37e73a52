abc <- c("a", "b", "c")

test_that("GraphML keys are followed wherever they are declared", {
  skip_if_not_installed("xml2")
  key <- function(id, on) {
    sprintf("<key id='%s' for='%s' attr.name='weight'/>", id, on)
  }
  graph <- function(used, keys) {
    edges <- "<edge source='%s' target='%s'><data key='%s'>%d</data></edge>"
    read_text(graphml_of(
      sprintf("<node id='%s'/>", abc),
      sprintf(edges, abc, abc[c(2, 3, 1)], used, 4:6),
      keys = keys
    ))
  }
  A <- cycle_of(abc, 4:6)
  expect_network(graph(c("p", "q", "p"), key(c("q", "p"), "edge")), A)
  expect_network(graph("p", key("p", "node")), A)
  expect_network(graph("weight", NULL), A)
  expect_message(A <- graph(c("p", "p", "name"), key("p", "all")), "weight 1")
  expect_identical(A, cycle_of(abc, c(4, 5, 1)))
})

test_that("a nested graph has its own direction, and yEd's labels are names", {
  skip_if_not_installed("xml2")
  node <- function(id, label, inside = "") {
    sprintf(paste0(
      "<node id='%s'><data key='g'><y:Shape xmlns:y='y'><y:NodeLabel/>",
      "<y:NodeLabel>%s<y:Model/></y:NodeLabel></y:Shape></data>%s</node>"
    ), id, label, inside)
  }
  group <- paste(
    "<graph edgedefault='undirected'>", node("n2", "c"), "<node id='d'/>",
    "<edge source='n2' target='d'/></graph>"
  )
  lines <- graphml_of(
    node("n0", "a"), node("n1", "b", group), "<edge source='n0' target='n2'/>",
    keys = "<key id='g' for='node' yfiles.type='nodegraphics'/>"
  )
  expect_network(
    read_text(lines), network_of(letters[1:4], 1, 3, 1, 3, 4, 1, 4, 3, 1)
  )
})

test_that("a GML edge may have its own direction, and names Latin entities", {
  expect_network(
    read_lines(paste(
      "graph [ node [ id 1 label \"&Auml;&yuml;&\" ] node [ id 2 ] node [ id 3",
      "] edge [ source 1 target 2 directed 1 ] edge [ source 2 target 3 ] ]"
    )),
    network_of(c("\u00c4\u00ff&", 2, 3), 1, 2, 1, 2, 3, 1, 3, 2, 1)
  )
})

test_that("GEXF is undirected by default, with weights in tags or attributes", {
  skip_if_not_installed("xml2")
  gexf <- function(..., graph = "", with = list()) {
    do.call(read_text, c(list(c(
      "<?xml version='1.0'?><!-- a > b -->",
      sprintf("<gexf xmlns='http://gexf.net/1.3'><graph %s>", graph),
      "<attributes class='edge'><attribute id='0' title='calls' type='long'>",
      "<default>7</default></attribute></attributes><nodes>",
      paste(
        "<node id='0' label='a'><nodes><node id='b'/></nodes></node><node",
        "id='c'/>"
      ),
      "</nodes><edges>", ..., "</edges></graph></gexf>"
    )), with))
  }
  edges <- c(
    "<edge source='0' target='b' type='directed' weight='2'/>",
    "<edge source='b' target='c'>",
    "<attvalues><attvalue for='0' value='3'/></attvalues></edge>"
  )
  expect_network(gexf(edges), network_of(abc, 1, 2, 2, 2, 3, 1, 3, 2, 1))
  expect_network(
    gexf(
      edges, graph = "defaultedgetype='directed'",
      with = list(weights = "calls")
    ),
    network_of(abc, 1, 2, 7, 2, 3, 3)
  )
  expect_said(gexf(
    "<edge source='b' target='c' type='mutual'><attvalues>",
    sprintf("<attvalue for='weight' value='%d' start='%d'/>", 2:3, 1:2),
    "</attvalues></edge>",
    graph = "mode='dynamic'"
  ))
})

test_that("node-link JSON is read as its writers mean it", {
  skip_if_not_installed("jsonlite")
  json <- function(..., with = "error") {
    read_text(chartr("'", "\"", paste(...)), missing = with)
  }
  A <- network_of(abc, 1, 2, 2.5)
  link <- "{'source': 'a', 'target': 'b', 'weight': 2.5}"
  ids <- "'nodes': [{'id': 'a'}, {'id': 'b'}, {'id': 'c'}],"
  expect_network(json("{", ids, "'edges': [", link, "]}"), A)
  expect_network(json("{'graph': {", ids, "'edges': [", link, "]}}"), A)
  expect_network(
    json("{'elements': {", ids, "'edges': [{'data':", link, "}]}}"), A
  )
  for (nodes in c(ids, gsub("id", "name", ids))) {
    expect_network(
      json("{", nodes, "'links': [{'source': 0, 'target': 1, 'value': 2.5}]}"),
      A
    )
  }
  expect_network(json("[", link, "]"), network_of(c("a", "b"), 1, 2, 2.5))
  expect_network(
    json("{'directed': false,", ids, "'links': [", link, "]}"),
    network_of(abc, 1, 2, 2.5, 2, 1, 2.5)
  )
  expect_identical(
    rownames(json("[{'from': 90071992547409921, 'to': [0, 1]}]")),
    c("90071992547409921", "0, 1")
  )
  remarked <- c(
    "// made", chartr("'", "\"", paste("{", ids, "'links': [", link, "]}"))
  )
  expect_network(read_text(remarked, name = "a.json"), A)
  unknown <- sub("2.5", "NaN", link)
  expect_identical(
    json("{", ids, "'links': [", unknown, "]}", with = "unobserved")@x, NA_real_
  )
  expect_error(json("{", ids), "malformed", class = "digof_error")
  expect_said(
    json("{", ids, "'links': [{'source': 'a', 'target': 'z'}]}"),
    json("{'links': [{'p': 1, 'q': 2}]}"),
    json(strrep("[", 1e5))
  )
})
