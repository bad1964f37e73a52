people <- cycle_of(c("Ann Lee", "Bo", "Zo\u00eb"), c(2.5, 1, 1200))
clean <- c(
  "from,to,weight", "Ann Lee,Bo,2.5", "Bo,Zo\u00eb,1", "Zo\u00eb,Ann Lee,1200"
)

test_that("encodings and line endings change nothing", {
  for (ending in c("\n", "\r\n", "\r", "\r\r\n")) {
    expect_network(read_text(text_bytes(clean, ending)), people)
  }
  encoded <- function(lines, encoding) {
    iconv(list(text_bytes(lines)), "UTF-8", encoding, toRaw = TRUE)[[1]]
  }
  marked <- c(paste0("\ufeff", clean[1]), clean[-1])
  for (encoding in names(byte_order_marks)) {
    expect_network(read_text(encoded(marked, encoding)), people)
  }
  for (encoding in c("UTF-16LE", "UTF-16BE", "CP1252")) {
    expect_network(read_text(encoded(clean, encoding)), people)
  }
  mixed <- c(text_bytes(clean[1:3]), encoded(clean[4], "CP1252"))
  expect_network(read_text(mixed), people)
  expect_network(read_text(encoded(clean, "CP850"), encoding = "CP850"), people)
  expect_network(read_text(c(text_bytes(clean), as.raw(0x1a))), people)
  expect_said(
    read_text(mixed),
    read_text(mixed, encoding = "ASCII"),
    read_text(as.raw(c(0x31, 0x20, 0x32, 0x0a, 1)))
  )
})

test_that("an edge list reads the same however it was saved", {
  semicolons <- chartr(",.", ";,", clean)
  for (lines in list(
    clean[-1], gsub(",", "\t", clean), gsub(",", " | ", clean), semicolons,
    c("sep=;", semicolons), sub("1200", "1.200", semicolons),
    sub("1200", "\"1,200\"", clean), gsub("([^,]+)", "\"\\1\"", clean),
    gsub(",", " ", gsub("([^,]+)", "\"\\1\"", clean)),
    paste0(clean, ","), paste0(",", clean), paste0(",", clean[-1]),
    c("My network", "", clean), c("Saved by Bo, in May,", ",,", clean),
    c("My big network", clean[-1]), c("# A remark", clean, "", ",,", "# End"),
    c("# target, source, weight", sub("(.*),(.*),", "\\2,\\1,", clean[-1])),
    c("who,whom,calls", clean[-1]), c(clean[1:2], clean[-2]),
    paste0(c("", 1:3), ",", clean), paste0(c("", paste0(1:3, ",")), clean),
    paste0(clean, c(",note", ",\"two\nlines\"", ",\"a \"\"b\"\"\"", ""))
  )) {
    expect_identical(quietly(read_text(lines)), people, label = toString(lines))
  }
  for (text in c(
    "1 2/2\t3/  3   1  ", "1 2 # first/2 3/3 1", "a,b/1,2/2,3/3,1",
    "1 2 {}/2 3 {'a': 1}/3 1 {}", "1 2 1,0/2 3 1,0/3 1 1,0",
    "1\t2\t1 May/2\t3\t2 May/3\t1\t3 May", "from,to,w/1,2,TRUE/2,3,true/3,1,1",
    ",0,1/0,1,2/1,2,3/2,3,1", ",V1,V2/1,1,2/2,2,3/3,3,1",
    "0,1,weight/1,2,1/2,3,1/3,1,1", "from to w/1 2 TRUE/2 3 TRUE/3 1 TRUE"
  )) {
    expect_identical(quietly(read_lines(text)), cycle_of(), label = text)
  }
})

test_that("ids stay as typed", {
  for (ids in list(
    c("007", "7", "8"), c("1.10", "1.2", "1e3"), c("DE", "NA", "US"),
    c("1", "90071992547409921", "90071992547409922"), c("F", "T", "TRUE"),
    c("O'Neil", "a\"b", "{x}")
  )) {
    expect_network(read_text(paste(ids, ids[c(2, 3, 1)])), cycle_of(ids))
  }
  tags <- read_lines("#a,#b/#b,#c/#c,#a", comments = FALSE)
  expect_identical(tags, cycle_of(c("#a", "#b", "#c")))
  expect_identical(rownames(read_lines("\"a\\\"b\",c/c,d"))[1], "a\"b")
})

test_that("options override what is recognised", {
  text <- "a,b,c,d/9,2,1,4/9,3,2,5/9,1,3,6"
  weighted <- cycle_of(weights = 4:6)
  expect_network(read_lines(text, columns = c("c", "b", "d")), weighted)
  expect_network(read_lines(text, columns = 3:2), cycle_of())
  expect_network(read_lines("8 9/1 2/2 3/3 1", header = TRUE), cycle_of())
  expect_identical(dim(read_lines("from to/to x", header = FALSE)), c(3L, 3L))
  expect_identical(read_lines("1;2;1.500", decimal = ",")@x, 1500)
  expect_identical(read_lines("1;2;1,500", decimal = ".")@x, 1500)
  spaced <- read_lines("a,b c/c a,b", separator = " ")
  expect_identical(rownames(spaced), c("a,b", "c"))
  square <- "1 2 4/2 3 5/3 1 6"
  expect_network(read_lines(square, format = "edgelist"), weighted)
  expect_length(quietly(read_lines(square, format = "matrix"))@x, 6)
})

test_that("a header of unknown words is found in a long list", {
  lines <- c("person,friend", paste0(letters[1:10], ",", letters[2:11]))
  expect_identical(rownames(quietly(read_text(lines))), letters[1:11])
  expect_said(read_text(lines), read_text(lines[1:3]))
})

test_that("KONECT and SNAP headers keep their meaning", {
  both <- network_of(1:3, 1, 2, 1, 2, 1, 1)
  expect_network(read_lines("% sym unweighted/% 1 3 3/1 2"), both)
  expect_network(
    read_lines("% bip unweighted/% 2 2 2/1 1/1 2"),
    network_of(1:2, 1, 1, 1, 1, 2, 1, receivers = 1:2)
  )
  ratings <- "% asym weighted/1 2 0/2 3 1/3 1 1"
  expect_network(read_lines(ratings), cycle_of())
  log <- "% asym dynamic/1 2 +1/1 3 +1/2 3 +1/1 3 -1/3 1 +1"
  expect_network(read_lines(log), cycle_of())
  expect_network(read_lines("# Undirected graph/1 2", nodes = 1:3), both)
  expect_network(read_lines("# Undirected graph/1 2/2 1", nodes = 1:3), both)
  expect_said(
    read_lines(ratings), read_lines(log),
    read_lines("% asym unweighted/% 3 3 3/1 2/2 3"),
    read_lines("% asym unweighted/% 2 3 3/1 2/2 4"),
    read_lines("# Nodes: 3 Edges: 3/1 2")
  )
})

test_that("a matrix reads the same however it was saved", {
  A <- cycle_of(c("a", "b", "c"), c(1, 2.5, 1))
  for (text in c(
    ",a,b,c/a,0,1,0/b,0,0,2.5/c,1,0,0", "id;a;b;c/a;;1;/b;;;2,5/c;1;;",
    "a b c/a 0 1 0/b 0 0 2.5/c 1 0 0", "a,b,c/0,1,0/0,0,2.5/1,0,0",
    "a,0,1,0/b,0,0,2.5/c,1,0,0", ",c,b,a,/a,0,1,0,/b,2.5,0,0,/c,0,0,1,",
    "Title,,,/,a,b,c/a,-,1,0/b,0,-,2.5/,,,/c,1,0,-",
    "\ta\tb\tc/a\t\t1\t/b\t\t\t2.5/c\t1\t\t"
  )) {
    expect_identical(quietly(read_lines(text)), A, label = text)
  }
  for (text in c(
    "0 1 0/0 0 1/1 0 0", ",1,/,,1/1,,", "0,1,0,/0,0,1,/1,0,0,",
    "1,2,3/0,1,0/0,0,1/1,0,0", "0,1,2,3/1,0,1,0/2,0,0,1/3,1,0,0",
    "node,1,2,3/1,0,1,0/2,0,0,1/3,1,0,0", "V1,V2,V3/0,1,0/0,0,1/1,0,0"
  )) {
    expect_identical(quietly(read_lines(text)), cycle_of(), label = text)
  }
  expect_network(read_lines(",1,/,,/1,,"), network_of(1:3, 1, 2, 1, 3, 1, 1))
  expect_network(
    read_lines("7,8,9/0,1,0/0,0,1/1,0,0", header = TRUE), cycle_of(7:9)
  )
})

test_that("nothing is skipped or guessed unannounced", {
  expect_said(
    read_lines("A {title}/from,to/1,2/2,1"),
    read_lines("from,to/#a,b/b,c/c,b"),
    read_lines("#a,b/b,c/c,b"),
    read_lines("from,to/1,2/from,to/2,1"),
    read_lines("1,2/2,3/3,1/Total,3"),
    read_lines("one,2/2,3/3,4/4,2"),
    read_lines("1 2 x/2 1 y"),
    read_lines("a;b;1.500/b;a;2"),
    read_lines("0 1 1 0/1 0 0 1/1 1 0 0")
  )
})

test_that("a malformed file gets an error with its line", {
  expect_said(
    read_text(raw()),
    read_lines("# Only a remark"),
    read_lines("from,to"),
    read_lines("a/b"),
    read_lines("1 2/2 3//3"),
    read_lines("1 2/2 3 4 5/2 1/3 1"),
    read_lines("1 2 5/2 3 5/3 1 5/4 1"),
    read_lines("from,to/Lee, Ann,Bo/a,b/b,c"),
    read_lines("a,b/\"c,d/e,f"),
    read_lines("from,to,weight/a,b,1/b,c,{x}"),
    read_lines("from,to,weight/a,b,1/b,c,"),
    read_lines("from;to;weight/a;b;1,500"),
    read_lines("1,2/2,3/NA,1"),
    read_lines("from,to/1,2", columns = c("from", "too")),
    read_lines(",a,b,c/a,0,1,0/b,0,0,1/c,1"),
    read_lines(",a,b,c/a,0,1,0/b,0,0,NA/c,1,0,0"),
    read_lines(",a,b,c", format = "matrix"),
    read_lines("{\"nodes\": []}")
  )
})

test_that("a fault far down a file is found", {
  lines <- paste(1:5000, 2:5001)
  expect_error(read_text(replace(lines, 4000, "1 2 3")), "line 4000")
  A <- quietly(read_text(replace(lines, 4000, "04000 4001")))
  expect_identical(c(nrow(A), A["04000", "4001"]), c(5002, 1))
  A <- read_text(paste(lines, replace(rep("1", 5000), 4321, "0.5")))
  expect_identical(sum(A@x), 4999.5)
})

test_that("bad arguments get a clear error", {
  expect_said(
    read_network(), read_network("no such file"),
    read_network("net", sep = ","), read_network("net", format = "csv"),
    read_network("net", columns = 1)
  )
})

test_that("bytes that fit no likely encoding get an error", {
  bytes <- as.raw(c(0x31, 0x20, 0x81, 0x0a))
  undefined <- is.na(iconv(list(bytes), "CP1252", "UTF-8"))
  skip_if_not(undefined, "this iconv gives every byte a meaning")
  expect_said(read_text(bytes))
})

test_that("the check for UTF-8 agrees with R's", {
  set.seed(1)
  edges <- c(0x41, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xc1, 0xc2, 0xe0, 0xed, 0xf0)
  texts <- replicate(3000, simplify = FALSE, {
    as.raw(sample(c(edges, 0xf4, 0xf5), sample(2:4, 1), replace = TRUE))
  })
  expect_identical(
    vapply(texts, function(bytes) .Call(C_check_text, bytes)[2] == 0, NA),
    validUTF8(vapply(texts, rawToChar, ""))
  )
})

test_that("a log is replayed in time order, either way round if undirected", {
  log <- "dynamic/1 2 -1 30/1 2 +1 10/2 3 +1 40/2 3 -1 20/1 3 +1 10/3 1 -1 20"
  expect_network(
    read_lines(paste("% asym", log)), network_of(1:3, 2, 3, 1, 1, 3, 1)
  )
  expect_network(
    read_lines(paste("% sym", log)), network_of(1:3, 2, 3, 1, 3, 2, 1)
  )
  expect_network(
    read_lines("% asym positive/% 4 3 3/1 2 2/2 3 1/3 1 1"),
    cycle_of(1:3, c(2, 1, 1))
  )
})

test_that("what R and pandas do to ids is undone", {
  expect_network(
    read_lines("1,3/3,2e+05/200000,1"),
    cycle_of(c(1L, 3L, 200000L))
  )
  expect_network(
    read_lines("1,2.0/2,3.0/3,1.0/3,", missing = "absent"), cycle_of()
  )
  text <- "from,to/a,b/b,c/c,a/d,NA"
  expect_network(
    read_lines(text, missing = "absent"),
    network_of(letters[1:4], 1, 2, 1, 2, 3, 1, 3, 1, 1)
  )
  expect_said(read_lines(text), read_lines("from,to/a,NA/NA,a"))
})

test_that("a header may be a comment, or be parted otherwise than its rows", {
  A <- cycle_of(weights = 4:6)
  expect_network(
    read_lines("# k u v/4 1 2/5 2 3/6 3 1", columns = c("u", "v", "k")), A
  )
  expect_network(read_lines("post pre n/2\t1\t4/3\t2\t5/1\t3\t6"), A)
})

test_that("a weight too large for an integer may come late", {
  weights <- replace(rep("1", 30000), 23456, "3000000000")
  expect_identical(
    sum(read_text(paste(1:30000, 2:30001, weights))), 3e9 + 29999
  )
})

test_that("a matrix may have headings, remarks, and names in another case", {
  A <- cycle_of(c("a b", "c", "d"))
  for (text in c(
    "who,A_B,C,D/a b,0,1,0/c,0,0,1/d,1,0,0",
    "Names,Receivers,x,y/who,a b,c,d/a b,0,1,0/c,0,0,1/d,1,0,0",
    "who,a b,c,d,Notes/a b,0,1,0,new/c,0,0,1,/d,1,0,0",
    ",a b,c,d/who,,,/a b,X,1,0/c,0,X,1/d,1,0,X",
    "team,who,a b,c,d/x,a b,0,1,0/x,c,0,0,1/y,d,1,0,0"
  )) {
    expect_message(found <- read_lines(text))
    expect_identical(found, A, label = text)
  }
  plants <- "plant,u,v,w,Notes/p,0,1,0,ok/q,0,0,1,ok/r,1,0,0,ok/s,1,1,0,new"
  expect_identical(dim(quietly(read_lines(plants))), 4:3)
  counts <- data.frame(
    bee = c(4, 0, 1, 2), fly = c(0, 3, 1, 2), ant = c(1, 1, 0, 2)
  )
  for (x in list(counts, stats::setNames(counts + 1, paste0("site", 1:3)))) {
    A <- quietly(as_adjacency(x, bipartite = TRUE))
    expect_identical(unname(as.matrix(A)), unname(as.matrix(x)))
  }
})

test_that("quotation marks inside a name are part of it", {
  A <- read_lines("from,to/\"Big\" Al,\"the \"odd\" one\"")
  expect_identical(rownames(A), c("\"Big\" Al", "the \"odd\" one"))
})

test_that("a header alone is no network", {
  for (header in c(
    "from,to,weight", "who whom", "id,friend1,friend2", ",a,b,c", "a;b;c;d;e;f",
    "layerID nodeID1 nodeID2 weight", "Title/from,to"
  )) {
    expect_error(read_lines(header), "only a header", class = "digof_error")
  }
})

test_that("a field of a million blanks or digits is read", {
  for (filler in c(" ", "1")) {
    long <- paste0("a", strrep(filler, 1e6), "b")
    A <- read_text(c("from,to", paste0(long, ",c"), "c,d"))
    expect_identical(rownames(A), c(long, "c", "d"))
  }
})
