library(testthat)
library(digof)

test_check("digof")
