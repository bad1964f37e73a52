# R's random number generator, for code that must leave it as it was found.

#' Set R's random number generator, kind and state
#' @param stream Integer vector, a value of `.Random.seed`.
#' @noRd
use_stream <- function(stream) {
  global <- globalenv()
  global[[".Random.seed"]] <- stream
}

#' Make a function that puts the random number generator back as it is now
#' @noRd
rng_restorer <- function() {
  state <- globalenv()[[".Random.seed"]]
  kind <- RNGkind()
  function() {
    # R would warn again about an old sampler that the user chose.
    suppressWarnings(RNGkind(kind[1], kind[2], kind[3]))
    if (is.null(state)) {
      rm(".Random.seed", envir = globalenv())
    } else {
      use_stream(state)
    }
  }
}
