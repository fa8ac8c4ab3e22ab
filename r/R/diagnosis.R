# Why a model has no front, from what src/solve.c has read. Each is NULL where it does not apply.

as_conflict <- function(cause, model) {
  if (is.null(cause$kind)) return(NULL)
  # The numbers are the CPT_CONFLICT_ kinds.
  members <- function(kind, names) names[cause$index[cause$kind == kind] + 1]
  list(
    rows = members(1, model$row_names), lower = members(3, model$column_names),
    upper = members(4, model$column_names), minimal = cause$minimal
  )
}

as_ray <- function(cause, model) {
  if (is.null(cause$direction)) return(NULL)
  direction <- structure(cause$direction, names = model$column_names)
  list(objective = model$objective_names[cause$objective + 1], direction = direction[direction != 0])
}
