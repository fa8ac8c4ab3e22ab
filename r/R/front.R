# A front as a data frame, and its methods.

as_front <- function(found, model) {
  marks <- found[c("supported", "proven", if (any(!is.na(found$segment))) c("segment", "open"))]
  front <- data.frame(t(found$values), marks, t(found$solutions))
  # The marks keep their names, even if the model has used one.
  reserved <- c("supported", "proven", "segment", "open")
  own <- make.unique(c(reserved, model$objective_names, model$column_names))[-seq_along(reserved)]
  objectives <- seq_along(model$max)
  names(front) <- append(own, names(marks), length(objectives))
  front <- front[order(front[[1]] * if (model$max[1]) -1 else 1), , drop = FALSE]
  rownames(front) <- NULL
  structure(front,
    class = c("counterpoint_front", "data.frame"), status = found$status, message = found$message,
    front_gap = found$gap, objectives = own[objectives],
    limits = if (any(is.finite(found$limits))) Filter(is.finite, structure(found$limits, names = own[objectives])),
    conflict = as_conflict(found$cause, model), ray = as_ray(found$cause, model), diagnosis = found$cause$text
  )
}

as_plain <- function(x) {
  attributes(x) <- c(attributes(x)[c("names", "row.names")], class = "data.frame")
  x
}

# A part of a front must not claim the status of the whole.
`[.counterpoint_front` <- function(x, ...) {
  x <- as_plain(x)
  NextMethod()
}

counted <- function(count, noun) paste(count, if (count == 1) noun else paste0(noun, "s"))

print.counterpoint_front <- function(x, ...) {
  ends <- sum(!is.na(x[["segment"]]))
  gap <- attr(x, "front_gap")
  parts <- c(
    attr(x, "status"), sprintf("%s to %.13g", names(attr(x, "limits")), attr(x, "limits")),
    counted(nrow(x) - ends, "outcome"), if (ends) counted(ends / 2, "segment"),
    if (isTRUE(gap > 0)) sprintf("front gap %.2f%%", 100 * gap)
  )
  cat("Front: ", paste(parts, collapse = ", "), "\n", sep = "")
  if (nzchar(attr(x, "message"))) cat(attr(x, "message"), "\n", sep = "")
  writeLines(as.character(attr(x, "diagnosis")))
  if (nrow(x)) print(as_plain(x), ...)
  invisible(x)
}

plot.counterpoint_front <- function(x, xlab = names(x)[1], ylab = names(x)[2], ...) {
  objectives <- length(attr(x, "objectives"))
  if (objectives < 2) refuse("only a front with two objectives or more can be drawn")
  if (nrow(x) == 0) refuse("there is nothing to draw: the status is ", attr(x, "status"))
  marks <- data.frame(
    label = c("supported", if (attr(x, "status") == "complete") "unsupported" else "proven", "not proven", "segment", "open end"),
    symbol = c(19, 18, 4, 20, 1),
    colour = c("#0072B2", "#D55E00", "grey40", "#009E73", "#009E73")
  )
  kind <- ifelse(x$proven, ifelse(x$supported, 1, 2), 3)
  ends <- which(!is.na(x[["segment"]]))
  kind[ends] <- 4 + x[["open"]][ends]
  shown <- marks[sort(unique(kind)), ]
  if (objectives > 2) {
    draw_pairs(x[seq_len(objectives)], marks[kind, ], shown, ...)
    return(invisible(x))
  }
  graphics::plot(x[[1]], x[[2]], type = "n", xlab = xlab, ylab = ylab, ...)
  for (pair in split(ends, as.integer(x[["segment"]][ends]))) {
    graphics::lines(x[[1]][pair], x[[2]][pair], col = marks$colour[4], lty = if (x$proven[pair[1]]) 1 else 3)
  }
  graphics::points(x[[1]], x[[2]], pch = marks$symbol[kind], col = marks$colour[kind])
  # A front that falls leaves the top right corner free, and one that rises the top left.
  rises <- x[[2]][which.max(x[[1]])] > x[[2]][which.min(x[[1]])]
  graphics::legend(if (rises) "topleft" else "topright", shown$label, pch = shown$symbol, col = shown$colour, bty = "n")
  invisible(x)
}

# A scatter matrix, with room under it for the legend.
draw_pairs <- function(values, marks, shown, main = NULL, oma = c(6, 4, if (is.null(main)) 4 else 6, 4),
                       pch = marks$symbol, col = marks$colour, ...) {
  graphics::pairs(values, pch = pch, col = col, main = main, oma = oma, ...)
  if (!missing(pch) || !missing(col)) return()
  middle <- graphics::grconvertX(0.5, "ndc")
  graphics::legend(middle, graphics::grconvertY(0, "ndc"), shown$label,
    pch = shown$symbol, col = shown$colour, bty = "n", horiz = TRUE, xjust = 0.5, yjust = 0, xpd = NA
  )
}
