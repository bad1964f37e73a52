#' @keywords internal
#' @aliases digof-package NULL
#' @useDynLib digof, .registration = TRUE, .fixes = "C_"
#' @importClassesFrom Matrix dgCMatrix
"_PACKAGE"

# Base R has this from 4.4.
`%||%` <- function(x, default) if (is.null(x)) default else x

# Unloading the library joins its threads.
.onUnload <- function(libpath) {
  library.dynam.unload("digof", libpath)
}
