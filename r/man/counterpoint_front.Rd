\name{counterpoint_front}
\alias{counterpoint_front}
\alias{print.counterpoint_front}
\alias{plot.counterpoint_front}
\alias{[.counterpoint_front}
\title{A Pareto Front}
\description{
  What \code{\link{counterpoint_solve}} returns: a data frame with a row for each outcome, from the best first
  objective to the worst, with ties broken by the next. Any part of it is a plain data frame.
}
\usage{
\method{print}{counterpoint_front}(x, ...)
\method{plot}{counterpoint_front}(x, xlab = names(x)[1], ylab = names(x)[2], ...)
}
\arguments{
  \item{x}{A front.}
  \item{xlab, ylab}{The labels of the axes, for two objectives.}
  \item{...}{Passed on to the default method. More than two objectives are drawn by \code{\link[graphics]{pairs}}.}
}
\details{
  The columns are the objectives, \code{supported} (some weighted sum is best there), \code{proven}, and the variables.

  Where continuous variables trade one of two objectives for the other, the front has straight segments. Each takes a row for
  each end, and the two share a number in the column \code{segment}. An end that is \code{open} is dominated, and is
  not itself on the front. With more objectives, such a model gives points to a proven \code{front_gap}, and the status
  \code{"approximate"}.

  The attribute \code{status} tells how the run ended: only \code{"complete"} claims the whole front. \code{message}
  says why, where the status alone does not. Every Pareto outcome is better than some row by at most the fraction
  \code{front_gap} of that row's value, in each objective. From 1 on it is no useful bound, and it is
  \code{NA} while no gap is proven. After a solve with a \code{limit}, all this is about the part of the front within the
  attribute \code{limits}.

  An infeasible model has the attribute \code{conflict} (an IIS): the \code{rows}, and the columns with a \code{lower} or an
  \code{upper} bound, that no plan meets together, and whether that set is proven \code{minimal}. An unbounded one has
  \code{ray}: an \code{objective}, and a \code{direction} in which it improves without limit. \code{diagnosis} has either in
  words. They are absent if the search for the cause, which takes at most ten seconds or as long as the solve, found none.
}
\value{Both methods return \code{x}, invisibly.}
