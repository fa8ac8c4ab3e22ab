// Setting limits by dragging, and choosing by a click, in the pictures of three objectives or more.

// A larger front is filtered only when the drag ends, so that the drag stays smooth.
const MOST_FILTERED_LIVE = 5000;

// `scalesAt` gives the scales that a drag from a pixel limits.
function listenForDrags({ svg }, scalesAt, click) {
  let drag = null;
  svg.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    const start = pixelIn(svg, event);
    // A finger that moves is scrolling the page, so it sets no limits.
    drag = { start, scales: event.pointerType === "touch" ? [] : scalesAt(start), moved: new Set() };
    svg.setPointerCapture(event.pointerId);
  });
  svg.addEventListener("pointermove", (event) => {
    if (!drag) return;
    const ends = [drag.start, pixelIn(svg, event)];
    const isLong = ({ way }) => Math.abs(ends[0][way] - ends[1][way]) >= LEAST_DRAG;
    for (const scale of drag.scales.filter(isLong)) drag.moved.add(scale);
    for (const scale of drag.moved) {
      const sides = ends.map((end) => roundedOn(home[scale.k], valueOn(scale, end[scale.way]))).sort((a, b) => a - b);
      limitInputs[scale.k].forEach((input, side) => (input.value = sides[side]));
    }
    if (drag.moved.size && places.length <= MOST_FILTERED_LIVE) applyLimits();
    else if (drag.moved.size) drawMarkers(typedLimits());
  });
  svg.addEventListener("pointerup", (event) => {
    const isStill = (at, way) => Math.abs(at - drag.start[way]) < LEAST_DRAG;
    if (drag?.moved.size === 0 && pixelIn(svg, event).every(isStill)) click(drag.start);
  });
  svg.addEventListener("lostpointercapture", () => {
    if (drag?.moved.size && places.length > MOST_FILTERED_LIVE) applyLimits();
    drag = null;
  });
}

const axisAt = ([x]) => axes.filter((axis) => Math.abs(axis.x - x) <= AXIS_REACH);
const holds = ({ way, from, to }, pixel) => (pixel[way] - from) * (pixel[way] - to) <= 0;
const cellAt = (pixel) => cells.find((cell) => cell.every((scale) => holds(scale, pixel))) ?? [];

listenForDrags(parallel, axisAt, ([x, y]) => {
  const [axis] = axisAt([x]);
  if (axis && state.limits[axis.k].some(Number.isFinite)) {
    limitInputs[axis.k].forEach((input) => (input.value = ""));
    return applyLimits();
  }
  const along = clamp((x - axes[0].x) / pitch, 0, axes.length - 1);
  const first = Math.min(Math.floor(along), axes.length - 2);
  const heightOf = ({ values }) =>
    between(...[first, first + 1].map((k) => pixelOn(axes[k], values[k])), along - first);
  choose(clicked(state.shown, (point) => Math.abs(heightOf(point) - y)));
});

listenForDrags(matrix, cellAt, (pixel) => {
  const cell = cellAt(pixel);
  const distance = (point) => Math.hypot(...dotOf(cell, point).map((at, way) => at - pixel[way]));
  if (cell.length) choose(clicked(state.shown, distance));
});
