template:
  bootstrap: 5

reference:
  - title: The paper's method
    contents: [digof, rdigof, gof_path, gof_stat]
  - title: Evidence and tests
    contents: [scbm_models, select_scbm, fit_scbm, gof_test, check_scbm, role_test]
  - title: Getting a network in
    contents: [read_network, as_adjacency, as_layers, trim_network]
  - title: Working with results
    contents:
      - scbm_fit
      - coarsen
      - confint.scbm_fit
      - update.scbm_fit
      - matches("^(print|summary|plot|predict|tidy|augment)")
  - title: Simulation
    contents: [simulate_scbm, scbm_study, qing2025]
  - title: The package
    contents: [digof-package]

articles:
  - title: Articles
    navbar: ~
    contents:
      [digof, layers, beyond-the-paper, paper-simulations, paper-networks]

# docs/ holds the manual for developers.
destination: build/site
