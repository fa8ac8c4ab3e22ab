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
  if (inherits(mat, "simple_triplet_matrix")) {
    mat <- unclass(mat)
    return(list(size = c(mat$nrow, mat$ncol), names = mat$dimnames, row = mat$i, column = mat$j, value = mat$v))
  }
  if (is.null(mat)) mat <- matrix(0, 0, columns)
  mat <- if (is.null(dim(mat)) && columns > 1) t(mat) else as.matrix(mat)
  numbers(mat, "mat")
  used <- which(mat != 0, arr.ind = TRUE)
  list(size = dim(mat), names = dimnames(mat), row = used[, 1], column = used[, 2], value = mat[used])
}

column_bounds <- function(bounds, side, default, columns) {
  all <- rep(default, columns)
  given <- bounds[[side]]
  if (is.null(given)) return(all)
  name <- paste0("bounds$", side)
  if (is.list(given) && length(given) == 2 && is.null(names(given))) names(given) <- c("ind", "val")
  if (!is.list(given) || !setequal(names(given), c("ind", "val")) || length(given$ind) != length(given$val)) {
    refuse(name, " must be a list of ind and val, which have the same length")
  }
  if (!is.numeric(given$ind) || !all(given$ind %in% seq_len(columns)) || anyDuplicated(given$ind)) {
    refuse(name, "$ind must hold distinct numbers from 1 to ", columns)
  }
  replace(all, given$ind, numbers(given$val, paste0(name, "$val")))
}

named <- function(given, prefix, count) {
  names <- sprintf("%s%d", prefix, seq_len(count))
  if (is.null(given)) names else ifelse(is.na(given) | given == "", names, given)
}

as_model <- function(obj, mat, dir, rhs, bounds, types, max) {
  obj <- if (is.null(dim(obj))) t(obj) else as.matrix(obj)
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
  if (!length(types) %in% seq_len(columns) || !all(types %in% c("C", "I", "B"))) {
    refuse('types must hold "C", "I" or "B", for at most ', columns, " columns")
  }
  types <- rep_len(as.character(types), columns)
  if (!is.logical(max) || anyNA(max) || !length(max) %in% c(1, nrow(obj))) {
    refuse("max must be TRUE or FALSE, for all objectives or for each")
  }
  if (length(bounds) && (!is.list(bounds) || sum(c("lower", "upper") %in% names(bounds)) != length(bounds))) {
    refuse("bounds must be a list of lower, upper or both")
  }
  lower <- column_bounds(bounds, "lower", 0, columns)
  upper <- column_bounds(bounds, "upper", Inf, columns)
  sorted <- order(mat$column, mat$row)
  list(
    costs = matrix(numbers(t(obj), "obj"), columns),
    max = rep_len(max, nrow(obj)),
    start = c(0L, cumsum(tabulate(mat$column, columns))),
    index = as.integer(mat$row[sorted] - 1),
    value = numbers(mat$value[sorted], "mat"),
    lower = ifelse(types == "B", pmax(lower, 0), lower),
    upper = ifelse(types == "B", pmin(upper, 1), upper),
    integer = types != "C",
    row_lower = replace(rhs, dir == "<=", -Inf),
    row_upper = replace(rhs, dir == ">=", Inf),
    objective_names = named(rownames(obj), "f", nrow(obj)),
    column_names = named(if (is.null(colnames(obj))) mat$names[[2]] else colnames(obj), "x", columns),
    row_names = named(mat$names[[1]], "r", rows)
  )
}
