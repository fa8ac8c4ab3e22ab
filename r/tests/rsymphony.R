# Calls that Rsymphony takes must have the same optimum here.
library(counterpoint)

costs <- c(3, 1, 3)
mat <- rbind(c(-1, 2, 1), c(0, 4, -3), c(1, -3, 2))
base <- list(obj = costs, mat = mat, dir = rep("<=", 3), rhs = c(4, 2, 3), types = c("I", "C", "I"), max = TRUE)

agrees <- function(optimum, ..., without = character()) {
  arguments <- c(list(...), base[setdiff(names(base), c(names(list(...)), without))])
  front <- do.call(counterpoint_solve, arguments)
  stopifnot(attr(front, "status") == "optimal", all.equal(front[[1]], optimum), names(front)[2] == "supported")
  if (requireNamespace("Rsymphony")) {
    stopifnot(all.equal(do.call(Rsymphony::Rsymphony_solve_LP, arguments)$objval, optimum))
  }
}
warned <- function(cause, call) {
  said <- character()
  withCallingHandlers(call, warning = function(warning) {
    said <<- c(said, conditionMessage(warning))
    invokeRestart("muffleWarning")
  })
  stopifnot(grepl(cause, said, fixed = TRUE), length(said) == 1)
}
options(warn = 2)

agrees(26.75, time_limit = 0)
agrees(26.75, node_limit = 0)
agrees(26.75, gap_limit = 0)
agrees(26.75, types = c("I", "C", "I", "B"))

agrees(26.75, obj = cbind(costs))
agrees(26.75, obj = tapply(costs, c("a", "b", "c"), sum))
agrees(9, obj = rbind(1:2, 3:4), mat = rbind(c(1, 1, 1, 1)), dir = "<=", rhs = 3, types = "B")
agrees(6, obj = cbind(costs), mat = c(1, 1, 1), dir = "<=", rhs = 2)

boxed <- list(upper = list(ind = 1:3, val = c(2, 2, 2)))
agrees(14, bounds = boxed, without = c("mat", "dir", "rhs"))
agrees(14, obj = cbind(costs), mat = NULL, dir = NULL, rhs = NULL, bounds = boxed)

if (requireNamespace("SparseM")) {
  by_rows <- SparseM::as.matrix.csr(mat)
  for (sparse in list(by_rows, SparseM::as.matrix.csc(mat), SparseM::as.matrix.coo(mat))) {
    agrees(26.75, mat = sparse)
    agrees(26.75, mat = sparse, obj = cbind(costs))
  }
}

capped <- list(ind = 1L, val = 1)
for (bounds in list(
  list(upper = capped),
  list(upper = list(index = 1L, value = 1)),
  list(upper_bounds = capped),
  list(lower = list(ind = c(), val = c()), upper = capped),
  structure(list(lower = NULL, upper = capped, nobj = 3L), class = c("V_bound", "bound"))
)) {
  withCallingHandlers(agrees(10.5, bounds = bounds), warning = function(warning) {
    # Rsymphony remarks on the empty indices.
    if (grepl("not numeric", conditionMessage(warning))) invokeRestart("muffleWarning")
  })
}
warned("'ub', which is ignored", agrees(26.75, bounds = list(ub = 1)))
warned("negative lower bound", agrees(
  1, obj = c(-1, 0, 0), types = "B", bounds = list(lower = list(ind = 1L, val = -1))
))

# Several objectives of one variable are still that.
opposed <- rbind(1, -1)
stopifnot(
  nrow(counterpoint_solve(opposed, matrix(1), "<=", 2, types = "I")) == 3,
  nrow(counterpoint_solve(opposed, c(1, 2), c("<=", "<="), c(2, 9), types = "I")) == 3,
  nrow(counterpoint_solve(opposed, types = "B", max = c(TRUE, TRUE))) == 2,
  identical(names(counterpoint_solve(cbind(gain = c(a = 1, b = 2)))), c("gain", "supported", "proven", "a", "b"))
)
