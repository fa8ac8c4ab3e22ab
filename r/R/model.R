# Rsymphony's arguments, checked, as the arrays that src/solve.c loads.

refuse <- function(...) stop(..., call. = FALSE)

numbers <- function(given, name) {
  if (!(is.numeric(given) || is.logical(given)) || anyNA(given)) refuse(name, " must hold numbers, and no NA")
  as.double(given)
}

# The matrix's size and names, and a row, a column and a value for each entry.
entries <- function(mat, columns) {
  if (isS4(mat) && methods::is(mat, "Matrix")) {
    # A symmetric or triangular matrix stores only some of its entries.
    for (class in c("dMatrix", "generalMatrix", "CsparseMatrix")) mat <- methods::as(mat, class)
    column <- rep(seq_len(mat@Dim[2]), diff(mat@p))
    return(list(size = mat@Dim, names = mat@Dimnames, row = mat@i + 1L, column = column, value = mat@x))
  }
  if (isS4(mat) && class(mat) %in% c("matrix.csr", "matrix.csc", "matrix.coo")) {
    # In SparseM's two compressed forms, ia holds where each row or column starts.
    outer <- if (class(mat) %in% "matrix.coo") mat@ia else rep(seq_along(mat@ia[-1]), diff(mat@ia))
    used <- seq_along(outer)
    places <- if (class(mat) %in% "matrix.csc") list(mat@ja[used], outer) else list(outer, mat@ja[used])
    return(list(size = mat@dimension, names = NULL, row = places[[1]], column = places[[2]], value = mat@ra[used]))
  }
  if (inherits(mat, "simple_triplet_matrix")) {
    mat <- unclass(mat)
    return(list(size = c(mat$nrow, mat$ncol), names = mat$dimnames, row = mat$i, column = mat$j, value = mat$v))
  }
  if (is.null(mat)) mat <- matrix(0, 0, columns)
  mat <- if (length(dim(mat)) < 2 && columns > 1) t(mat) else as.matrix(mat)
  numbers(mat, "mat")
  used <- which(mat != 0, arr.ind = TRUE)
  list(size = dim(mat), names = dimnames(mat), row = used[, 1], column = used[, 2], value = mat[used])
}

# The lower and the upper bounds as given. As in Rsymphony, a field's name need only begin with that word.
bound_sides <- function(bounds) {
  fields <- if (is.null(names(bounds))) character(length(bounds)) else names(bounds)
  sides <- sub("^(lower|upper).*", "\\1", fields)
  known <- sides %in% c("lower", "upper")
  if (length(bounds) && (!is.list(bounds) || anyDuplicated(sides[known]) || any(vapply(bounds[!known], is.list, NA)))) {
    refuse("bounds must be a list of lower, upper or both")
  }
  # ROI's V_bound also holds the number of variables.
  for (field in setdiff(fields[!known], "nobj")) warning("bounds has a field '", field, "', which is ignored", call. = FALSE)
  structure(as.list(unclass(bounds))[known], names = sides[known])
}

column_bounds <- function(bounds, side, default, columns) {
  all <- rep(default, columns)
  given <- bounds[[side]]
  if (length(given) == 0) return(all)
  name <- paste0("bounds$", side)
  if (is.list(given) && length(given) >= 2 && !all(c("ind", "val") %in% names(given))) {
    given <- list(ind = given[[1]], val = given[[2]])
  }
  if (!is.list(given) || length(given) < 2 || length(given$ind) != length(given$val)) {
    refuse(name, " must be a list of ind and val, which have the same length")
  }
  if (length(given$ind) == 0) return(all)
  if (!is.numeric(given$ind) || !all(given$ind %in% seq_len(columns)) || anyDuplicated(given$ind)) {
    refuse(name, "$ind must hold distinct numbers from 1 to ", columns)
  }
  replace(all, given$ind, numbers(given$val, paste0(name, "$val")))
}

named <- function(given, prefix, count) {
  names <- sprintf("%s%d", prefix, seq_len(count))
  if (is.null(given)) names else ifelse(is.na(given) | given == "", names, given)
}

# A row for each objective. Rsymphony reads any array with a cost for each of mat's columns as one objective.
objective_rows <- function(obj, mat, dir, max) {
  if (length(dim(obj)) != 2) return(t(c(obj)))
  obj <- as.matrix(obj)
  # Without mat, a column is taken for one objective too, unless max has a value for each of its rows.
  alone <- if (is.null(mat)) ncol(obj) == 1 && length(max) == 1 else length(obj) == mat_width(mat, dir)
  if (!alone || nrow(obj) == 1) return(obj)
  if (ncol(obj) == 1) t(obj) else t(c(obj))
}

mat_width <- function(mat, dir) {
  if (inherits(mat, "simple_triplet_matrix")) return(unclass(mat)$ncol)
  if (length(dim(mat)) == 2) return(ncol(mat))
  # A vector is one row, or else the column of the only variable.
  if (length(dir) == 1) length(mat) else 1
}

as_model <- function(obj, mat, dir, rhs, bounds, types, max) {
  obj <- objective_rows(obj, mat, dir, max)
  columns <- ncol(obj)
  if (length(obj) == 0) refuse("obj must have a row for each objective, as rbind(first, second) has")
  mat <- entries(mat, columns)
  rows <- mat$size[1]
  if (mat$size[2] != columns) {
    hint <- if (mat$size[2] == nrow(obj)) ": obj must have a row for each objective, as rbind(first, second) has"
    refuse("mat has ", mat$size[2], " columns, but obj has ", columns, hint)
  }
  if (length(dir) != rows || length(rhs) != rows) refuse("dir and rhs must have an item for each of mat's ", rows, " rows")
  if (!all(dir %in% c("<=", "==", ">="))) refuse('dir must hold "<=", "==" or ">="')
  rhs <- if (rows) numbers(rhs, "rhs") else double()
  if (is.null(types)) types <- "C"
  if (length(types) == 0 || !all(types %in% c("C", "I", "B"))) refuse('types must hold "C", "I" or "B"')
  types <- rep_len(as.character(types), columns)
  if (!is.logical(max) || anyNA(max) || !length(max) %in% c(1, nrow(obj))) {
    refuse("max must be TRUE or FALSE, for all objectives or for each")
  }
  bounds <- bound_sides(bounds)
  lower <- column_bounds(bounds, "lower", 0, columns)
  upper <- column_bounds(bounds, "upper", Inf, columns)
  if (any(types == "B" & lower <= -1)) {
    warning('a column of the type "B" keeps its negative lower bound, as in Rsymphony', call. = FALSE)
  }
  sorted <- order(mat$column, mat$row)
  list(
    costs = matrix(numbers(t(obj), "obj"), columns),
    max = rep_len(max, nrow(obj)),
    start = c(0L, cumsum(tabulate(mat$column, columns))),
    index = as.integer(mat$row[sorted] - 1),
    value = numbers(mat$value[sorted], "mat"),
    lower = lower,
    upper = ifelse(types == "B", pmin(upper, 1), upper),
    integer = types != "C",
    row_lower = replace(rhs, dir == "<=", -Inf),
    row_upper = replace(rhs, dir == ">=", Inf),
    objective_names = named(rownames(obj), "f", nrow(obj)),
    column_names = named(if (is.null(colnames(obj))) mat$names[[2]] else colnames(obj), "x", columns),
    row_names = named(mat$names[[1]], "r", rows)
  )
}
