# Writes the README's network to build/ as most people would hold it: a file of
# ties and a file of staff. It comes from the igraphdata package.
write_demo_files <- function() {
  utils::data("UKfaculty", package = "igraphdata", envir = environment())
  graph <- igraph::upgrade_graph(get("UKfaculty"))
  write <- function(table, name) {
    utils::write.csv(table, file.path("build", name), row.names = FALSE)
  }
  write(igraph::as_data_frame(graph)[c("from", "to")], "friends.csv")
  school <- paste("School", igraph::V(graph)$Group)
  write(data.frame(id = seq_along(school), school), "staff.csv")
}
write_demo_files()
