#' @keywords internal
#' @useDynLib digof, .registration = TRUE, .fixes = "C_"
#' @importClassesFrom Matrix dgCMatrix
"_PACKAGE"
