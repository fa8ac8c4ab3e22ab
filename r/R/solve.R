# The package's one entry point.

counterpoint_solve <- function(obj, mat, dir, rhs, bounds = NULL, types = NULL, max = FALSE, verbosity = -2,
                               time_limit = -1, node_limit = -1, gap_limit = -1, first_feasible = FALSE,
                               write_lp = FALSE, write_mps = FALSE, ...) {
  if (missing(mat)) mat <- NULL
  if (missing(dir)) dir <- NULL
  if (missing(rhs)) rhs <- NULL
  model <- as_model(obj, mat, dir, rhs, bounds, types, max)
  options <- list(...)
  if (sum(nzchar(names(options))) != length(options)) refuse("each further option must have a name")
  if (!is.null(names(options[["limit"]]))) {
    options$limit <- paste0(names(options$limit), "=", vapply(options$limit, option_text, ""))
  }
  if (one_number(verbosity, "verbosity") > -2) options$verbose <- TRUE
  # To Rsymphony, a limit of 0 is none.
  if (one_number(time_limit, "time_limit") > 0) options$time_limit <- time_limit
  if (one_number(node_limit, "node_limit") > 0) options$node_limit <- node_limit
  if (one_number(gap_limit, "gap_limit") >= 0) {
    # SYMPHONY's gap is a percentage.
    options[[if (length(model$max) > 1) "front_gap" else "gap_limit"]] <- gap_limit / 100
  }
  if (one_number(first_feasible, "first_feasible")) options$first_feasible <- TRUE
  files <- list(file_name(write_lp, "lp"), file_name(write_mps, "mps"))
  front <- as_front(.Call(C_solve, model, vapply(options, option_text, ""), files[[1]], files[[2]]), model)
  if (attr(front, "status") == "cancelled") warning("interrupted: the front is partial", call. = FALSE)
  front
}

one_number <- function(given, name) {
  if (length(given) != 1) refuse(name, " must be a single value")
  numbers(given, name)
}

option_text <- function(value) {
  if (is.logical(value)) value <- tolower(value)
  if (is.numeric(value)) value <- ifelse(value == Inf, "none", sprintf("%.17g", as.double(value)))
  paste(value, collapse = ",")
}

file_name <- function(given, extension) {
  if (isFALSE(given)) return(character())
  if (isTRUE(given)) return(paste0("counterpoint.", extension))
  if (!is.character(given) || length(given) != 1 || is.na(given)) {
    refuse("write_", extension, " must be TRUE, FALSE or a file's name")
  }
  path.expand(given)
}
