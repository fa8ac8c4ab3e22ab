\name{counterpoint_solve}
\alias{counterpoint_solve}
\title{The Pareto Front of a Multi-Objective Integer Program}
\description{
  Finds every best trade-off between up to 12 linear objectives, with a solution for each. A call of
  \code{Rsymphony_solve_LP} needs only more rows in \code{obj}.
}
\usage{
counterpoint_solve(obj, mat, dir, rhs, bounds = NULL, types = NULL, max = FALSE,
                   verbosity = -2, time_limit = -1, node_limit = -1, gap_limit = -1,
                   first_feasible = FALSE, write_lp = FALSE, write_mps = FALSE, ...)
}
\arguments{
  \item{obj}{A matrix with a row of costs for each objective. Its row and column names name the objectives and the
    variables. A vector is one objective, and so is a single column or any other array with a cost for each column of
    \code{mat}.}
  \item{mat}{The constraints, a row each: a matrix, dense or from \pkg{Matrix}, \pkg{slam} or \pkg{SparseM}. It may be
    left out, with \code{dir} and \code{rhs}.}
  \item{dir}{For each row, \code{"<="}, \code{"=="} or \code{">="}.}
  \item{rhs}{For each row, its right-hand side.}
  \item{bounds}{A list of \code{lower}, \code{upper} or both. Each is a list of column numbers, \code{ind}, and their
    bounds, \code{val}; under other names, in that order. Other columns run from 0 to \code{Inf}.}
  \item{types}{\code{"C"} (continuous), \code{"I"} (integer) or \code{"B"} (binary) for each column, recycled or cut
    short. \code{"B"} means an integer of at most 1, so a negative lower bound stays, with a warning.}
  \item{max}{Whether to maximise: one value for all objectives, or one for each.}
  \item{verbosity}{Anything above -2 prints the search log.}
  \item{time_limit, node_limit}{Seconds and tree nodes for the whole run. Zero or less sets no limit.}
  \item{gap_limit}{Stops once this gap, in percent, is proven. With several objectives it is the front gap.}
  \item{first_feasible}{With one objective, stops at the first solution.}
  \item{write_lp, write_mps}{A file to write the model to. \code{TRUE} stands for \file{counterpoint.lp} or
    \file{counterpoint.mps}.}
  \item{...}{The library's other options, such as \code{threads = 4}, \code{method = "supported"} or \code{limit = "cost=+20\%"}.}
}
\value{
  A \code{\link{counterpoint_front}}. A limit, an interrupt or an infeasible model is no error: see its status.
}
\examples{
obj <- rbind(profit = c(x = 3, y = 2), waste = c(1, -4))
mat <- rbind(c(2, 1), c(1, 3))
front <- counterpoint_solve(obj, mat, c("<=", "<="), c(7, 9), types = "I", max = c(TRUE, FALSE))
front
plot(front)
}
