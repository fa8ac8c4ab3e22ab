// The chart of totals along the front, as lines or as stacked areas.
const chart = byId("chart");
const CURVE_COLOURS = "#1f5fa8 #d9730d #1b9e8a #c2255c #7048a8 #8c6d1f #3fb0e0 #74a81f #e884c0 #2b313a".split(" ");
const [CHART_HEIGHT, MOST_DOTTED, MOST_SCATTERED] = [260, 40, 2000];
// The points drawn, how far across a point is, and the line that marks the chosen one.
const drawn = { points: [], across: () => 0, marker: null };

const colourOfCurve = (at) => CURVE_COLOURS[at] ?? "#b8bec8";

function roomAround(values) {
  const [low, high] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b)));
  return sameValue(low, high) ? [low - (Math.abs(low) / 100 || 1), high + (Math.abs(high) / 100 || 1)] : [low, high];
}

// For each curve at one point, its two edges. Totals under 0 are stacked downwards.
function stack(totals) {
  const tops = [0, 0];
  return totals.map((total) => [tops[+(total < 0)], (tops[+(total < 0)] += total)]);
}

// In order of objective `k`, with the first and the last of those that fall on one pixel.
function pointsToDraw(k) {
  const points = pointsFor(along.curves[0]).sort((a, b) => a.values[k] - b.values[k]);
  const [low, high] = roomAround(points.map(({ values }) => values[k]));
  const pixel = (at) => points[at] && Math.round(((points[at].values[k] - low) / (high - low)) * chart.clientWidth);
  return points.filter((_, at) => pixel(at) !== pixel(at - 1) || pixel(at) !== pixel(at + 1));
}

function drawChart() {
  chart.replaceChildren();
  drawn.marker = null;
  if (byId("along").hidden || !along.curves.length) return drawCurves();
  const [k, isStacked] = [Number(byId("against").value), byId("stacked").checked];
  // With more objectives, neighbours on one axis are no neighbours on the front, so lines would only zigzag.
  const isScatter = objectives.length > 2 && !isStacked;
  const [points, totalsAt] = [
    isScatter ? sampleOf(pointsFor(along.curves[0]), MOST_SCATTERED) : pointsToDraw(k),
    totalling(along.curves),
  ];
  const edges = points.map(totalsAt).map(({ totals }) => {
    const [first, rest] = [[...totals.subarray(0, MOST_CURVES)], totals.subarray(MOST_CURVES)];
    if (!isStacked) return first.map((total) => [total, total]);
    return stack(rest.length ? [...first, rest.reduce((a, b) => a + b)] : first);
  });
  const box = [roomAround(points.map(({ values }) => values[k])), roomAround([0, ...edges.flat(2)])];
  const frame = drawAxes(chart, chart, CHART_HEIGHT, box, [headings[k], "total"]);
  const pixels = (at, edge) =>
    points.map(({ values }, row) => pixelWithin(frame, box, [values[k], edges[row][at][edge]]));
  for (const at of edges[0].keys()) {
    const [colour, line] = [colourOfCurve(at), pixels(at, 1)];
    const curve = (d, paint) => add(chart, "path", "", { class: "curve", d, ...paint });
    if (isStacked) curve(`${polyline([...line, ...pixels(at, 0).reverse()])}Z`, { fill: colour, "fill-opacity": 0.85 });
    else if (!isScatter) curve(polyline(line), { fill: "none", stroke: colour, "stroke-width": 2 });
    if (isScatter || (!isStacked && points.length <= MOST_DOTTED))
      add(chart, "path", "", { fill: colour, d: line.map((pixel) => circle(pixel, isScatter ? 2 : 3)).join("") });
  }
  const marker = add(chart, "path", "", {
    stroke: "#c2255c",
    "stroke-dasharray": 4,
    d: `M0 ${frame.top}V${frame.bottom}`,
  });
  Object.assign(drawn, { points, marker, across: ({ values }) => pixelWithin(frame, box, [values[k], 0])[0] });
  markChosenTotals();
}

function markChosenTotals() {
  if (state.chosen) drawn.marker?.setAttribute("transform", `translate(${drawn.across(state.chosen)})`);
  drawCurves();
}

objectives.forEach((name, k) => add(byId("against"), "option", name, { value: k }));
chart.addEventListener("click", (event) => {
  const [x] = pixelIn(chart, event);
  choose(leastBy(drawn.points.filter(isPlan), (point) => Math.abs(drawn.across(point) - x)));
});
