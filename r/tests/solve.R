library(counterpoint)

obj <- rbind(profit = c(x = 3, y = 2), waste = c(1, -4))
mat <- rbind(c(2, 1), c(1, 3))
small <- list(obj = obj, mat = mat, dir = c("<=", "<="), rhs = c(7, 9), types = "I", max = c(TRUE, FALSE))
solve_small <- function(...) do.call(counterpoint_solve, c(list(...), small[setdiff(names(small), names(list(...)))]))
refused <- function(cause, ...) grepl(cause, tryCatch(solve_small(...), error = conditionMessage)[[1]][1], fixed = TRUE)

front <- solve_small()
stopifnot(
  is.data.frame(front), attr(front, "status") == "complete", attr(front, "front_gap") == 0,
  identical(front[, ], data.frame(
    profit = c(11, 10, 7, 6), waste = c(-1, -6, -7, -12), supported = c(TRUE, TRUE, FALSE, TRUE), proven = TRUE,
    x = c(3, 2, 1, 0), y = c(1, 2, 2, 3)
  )),
  capture.output(print(front))[1] == "Front: complete, 4 outcomes",
  identical(class(front[1:2, ]), "data.frame"), is.null(attr(front[1:2, ], "status"))
)

if (requireNamespace("Rsymphony")) {
  theirs <- as.list(formals(Rsymphony::Rsymphony_solve_LP))
  stopifnot(identical(as.list(formals(counterpoint_solve))[seq_along(theirs)], theirs))
}

# Every kind of matrix. Matrix keeps half of this one, because it is symmetric.
stopifnot(identical(solve_small(mat = as.data.frame(mat)), front))
if (requireNamespace("Matrix")) stopifnot(identical(solve_small(mat = Matrix::Matrix(mat, sparse = TRUE)), front))
if (requireNamespace("slam")) stopifnot(identical(solve_small(mat = slam::as.simple_triplet_matrix(mat)), front))
stopifnot(identical(solve_small(mat = c(1, 1), dir = "==", rhs = 1)$profit, c(3, 2)))
stopifnot(identical(solve_small(mat = NULL, dir = NULL, rhs = NULL, types = "B")$profit, c(5, 2)))

# Seeded models against enumeration.
set.seed(1)
for (count in rep(c(2, 2, 2, 3, 4, 6), 12)) {
  model <- list(
    obj = matrix(sample(-9:9, 4 * count, TRUE), count), mat = matrix(sample(-4:4, 12, TRUE), 3),
    dir = sample(c("<=", "<=", ">=", "=="), 3), rhs = sample(-2:4, 3, TRUE), types = c("I", "I", "B", "I"),
    bounds = list(lower = list(ind = 2L, val = -2), upper = list(ind = c(4L, 1L, 2L), val = c(3, 4, 2))),
    max = sample(c(TRUE, FALSE), count, TRUE)
  )
  plans <- t(expand.grid(0:4, -2:2, 0:1, 0:3))
  holds <- sapply(1:3, function(row) get(model$dir[row])(c(model$mat[row, ] %*% plans), model$rhs[row]))
  signs <- ifelse(model$max, -1, 1)
  values <- signs * model$obj %*% plans[, rowSums(holds) == 3, drop = FALSE]
  values <- values[, do.call(order, asplit(values, 1)), drop = FALSE]
  is_best <- function(at) all(colSums(values[, seq_len(at - 1), drop = FALSE] <= values[, at]) < count)
  best <- signs * values[, Filter(is_best, seq_len(ncol(values))), drop = FALSE]
  found <- do.call(counterpoint_solve, model)
  stopifnot(nrow(found) == ncol(best), t(found[seq_len(count)]) == best)
  stopifnot(model$obj %*% t(as.matrix(found[paste0("x", 1:4)])) == best)
  stopifnot(attr(found, "status") == if (ncol(best)) "complete" else "infeasible")
  model[c("obj", "max")] <- list(model$obj[1, ], model$max[1])
  stopifnot(identical(do.call(counterpoint_solve, model)$f1, found$f1[seq_len(nrow(found)) == 1]))
}

mixed <- solve_small(types = "C")
stopifnot(
  identical(mixed$segment, c(1L, 1L)), !mixed$open, all.equal(mixed$profit, c(11.6, 6)), all.equal(mixed$x, c(2.4, 0)),
  capture.output(print(mixed))[1] == "Front: complete, 0 outcomes, 1 segment"
)

three <- list(obj = rbind(obj, size = 1), max = c(TRUE, FALSE, FALSE))
many <- do.call(solve_small, three)
above_one <- list(lower = list(ind = 2, val = 1))
faces <- do.call(solve_small, c(three, list(types = "C", bounds = above_one, gap_limit = 20)))
stopifnot(
  identical(names(many)[1:4], c("profit", "waste", "size", "supported")),
  capture.output(print(many))[1] == paste("Front: complete,", nrow(many), "outcomes"),
  attr(faces, "status") == "approximate", attr(faces, "front_gap") > 0, attr(faces, "front_gap") <= 0.2
)

infeasible <- solve_small(mat = rbind(labour = c(2, 1), demand = c(1, 1)), dir = c("<=", ">="))
ray <- attr(solve_small(dir = c(">=", ">=")), "ray")
stopifnot(
  identical(attr(infeasible, "conflict"), list(rows = c("labour", "demand"), lower = "x", upper = character(), minimal = TRUE)),
  any(grepl("demand", capture.output(print(infeasible)))),
  tail(capture.output({ print(infeasible); cat("next") }), 1) == "next",
  ray$objective == "profit", length(ray$direction) > 0, names(ray$direction) %in% c("x", "y"), ray$direction > 0,
  is.null(attr(front, "conflict")), is.null(attr(front, "ray"))
)

stopifnot(
  attr(solve_small(time_limit = 1e-9), "status") == "time_limit",
  identical(solve_small(time_limit = 0, node_limit = 0, gap_limit = 0), front),
  attr(solve_small(dir = c(">=", ">=")), "status") == "unbounded",
  nrow(solve_small(method = "supported", threads = 2, node_limit = 1e6)) == 3,
  attr(solve_small(gap_limit = 50), "front_gap") <= 0.5,
  any(grepl("Model:", capture.output(invisible(solve_small(verbosity = 0)), type = "message")))
)
file <- tempfile(fileext = ".lp")
invisible(solve_small(write_lp = file))
stopifnot(any(grepl("waste", readLines(file))))

# Names stay as they are, unless they would hide another column.
odd <- obj
dimnames(odd) <- list(c('<b>"a"</b>', "=1+1"), c("proven", "it's"))
named <- solve_small(obj = odd)
stopifnot(identical(names(named), c('<b>"a"</b>', "=1+1", "supported", "proven", "proven.1", "it's")))

grDevices::pdf(NULL)
for (drawn in list(front, mixed, named)) {
  plot(drawn, main = "A front")
  view <- graphics::par("usr")
  stopifnot(drawn[[1]] > view[1], drawn[[1]] < view[2], drawn[[2]] > view[3], drawn[[2]] < view[4])
}
panels <- 0
plot(many, main = "A front", panel = function(x, ...) panels <<- panels + (length(x) == nrow(many)))
stopifnot(panels == 6)

limited <- function(limit) {
  counterpoint_solve(rbind(cost = c(-3, -2), waste = c(1, -4)), rbind(c(2, 1), c(1, 3)), c("<=", "<="), c(7, 9),
                     types = "I", limit = limit)
}
for (part in list(limited("cost=+50%,waste=-6"), limited(list(cost = "+50%", waste = -6)))) {
  stopifnot(
    identical(part$cost, c(-10, -7, -6)), identical(attr(part, "limits"), c(cost = -5.5, waste = -6)),
    capture.output(print(part))[1] == "Front: complete, cost to -5.5, waste to -6, 3 outcomes"
  )
}

stopifnot(
  refused("a row for each objective", obj = cbind(obj, 1)[0, ]),
  refused("a row for each objective", obj = t(three$obj)),
  refused("at most 12 objectives", obj = matrix(1, 13, 2), max = TRUE),
  refused("obj must hold numbers", obj = obj * NA),
  refused("mat has 3 columns", mat = cbind(mat, 1)),
  refused("mat must hold numbers", mat = matrix("1", 2, 2)),
  refused("dir and rhs must have an item", rhs = 7),
  refused("dir must hold", dir = c("<=", "!=")),
  refused("types must hold", types = "S"),
  refused("max must be", max = c(TRUE, FALSE, TRUE)),
  refused("bounds must be a list", bounds = list(uper = list(ind = 1, val = 1))),
  refused("bounds$upper$ind", bounds = list(upper = list(ind = 3, val = 1))),
  refused("time_limit must be a single", time_limit = 1:2),
  refused("colour", colour = "red")
)
