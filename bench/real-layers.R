# select_scbm() on the public networks with layers, unobserved cells or weights;
# and whether a connectome's four layers tell its cell types better than their
# sum does.
source("bench/common.R")

file <- function(...) shared("data", ...)
multiplex <- function(name) {
  read_layers(file("layers", paste0(name, "_multiplex.edges")))
}
survey <- function(name) {
  read_network(file("missing", name), missing = "unobserved")
}
weighted <- function(name, ...) read_network(file("weighted", name), ...)

networks <- alist(
  "Lazega's law firm" = list(multiplex("Lazega-Law-Firm")),
  "Krackhardt's managers" = list(multiplex("Krackhardt-High-Tech")),
  "Physicians" = list(multiplex("CKM-Physicians-Innovation")),
  "Knecht's classroom" = list(survey("knecht_wave2_matrix.csv")),
  "Van de Bunt's students" = list(survey("vandebunt_wave3_matrix.csv")),
  "Statistics journals" =
    list(weighted("statjournals_matrix.csv"), family = "ordinal"),
  "Paris commuters" =
    list(weighted("paris_commute_dyads.csv"), family = "ordinal"),
  "World trade" = list(
    weighted("gravity_dyads.csv.gz", unlisted = "unobserved"),
    family = "ordinal"
  ),
  "Trade in land" = list(
    read_layers(file("layers", "landtrade_edges.csv")),
    family = "ordinal"
  )
)

fit_row <- function(name, arguments) {
  run <- timed(quietly(do.call(select_scbm, arguments)))
  fit <- run$value
  about <- glance(fit)
  n <- about$n_senders
  row <- data.frame(
    network = name, about[c("family", "layers", "edges")], nodes = n,
    unobserved = about$layers * n * (n - 1) - nobs(fit),
    about[c("ks", "kr", "degree_correction", "roles")], seconds = run$seconds
  )
  list(fit = fit, row = row)
}

fits <- by_row(names(networks), name = "real-layers", function(name) {
  fit_row(name, quietly(eval(networks[[name]])))$row
})

larva <- quietly(read_layers(file("layers", "larva_4layer_edges.csv.gz")))
cells <- utils::read.csv(file("layers", "larva_4layer_labels.csv"))
forms <- list(layers = larva, sum = Reduce(`+`, larva))

compared <- by_row(names(forms), name = "real-larva", function(form) {
  run <- fit_row("Larval brain", list(forms[[form]], effort = 0))
  types <- length(unique(cells$celltype))
  coarse <- coarsen(run$fit, min(types, run$fit$ks), min(types, run$fit$kr))
  agreement <- function(fit) {
    typed <- augment(fit, cells)
    typed <- typed[!is.na(typed$.sender), ]
    groups <- list(senders = typed$.sender, receivers = typed$.receiver)
    lapply(groups, adjusted_rand, typed$celltype)
  }
  data.frame(
    run$row, form,
    fine = agreement(run$fit), coarse = agreement(coarse)
  )
})

save_result(rbind(fits, compared[1, names(fits)]), "real-layers")
save_result(compared[-(1:6)], "real-larva")
