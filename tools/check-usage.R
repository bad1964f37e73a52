# Fails on undefined names, and on calls that do not match their function.
findings <- character()
codetools::checkUsageEnv(
  asNamespace("digof"),
  report = function(finding) findings <<- c(findings, finding),
  suppressPartialMatchArgs = FALSE,
  # Unused variables are left to lintr, which can be told of exceptions.
  suppressLocalUnused = TRUE
)
cat(findings, sep = "")
cat("codetools:", length(findings), "findings\n")
quit(status = length(findings) > 0)
