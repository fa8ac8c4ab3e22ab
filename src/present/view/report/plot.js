// The plot. Each kind of mark is one path, with at most one mark a pixel, so any front is quick to draw.
const svg = document.querySelector("svg");
const [backdrop, markers] = [add(svg, "g"), add(svg, "g", "", { fill: "none", "stroke-width": 2 })];
// The values in sight, and the pixels that show them.
let [view, frame] = [home, null];

const pixelOf = (values) => pixelWithin(frame, view, values);
const valuesAt = ([x, y]) => [
  between(...view[0], (x - frame.left) / (frame.right - frame.left)),
  between(...view[1], (frame.bottom - y) / (frame.bottom - frame.top)),
];

function bandPath(scenario) {
  const runs = [[]];
  for (let x = frame.left; x <= frame.right; x += 0.5) {
    const [first] = valuesAt([x, 0]);
    const sides = bandAt(scenario, first)?.map((second) => pixelOf([first, second]));
    if (sides && Math.abs(sides[0][1] - sides[1][1]) > 0.01) runs.at(-1).push(sides);
    else if (runs.at(-1).length) runs.push([]);
  }
  const outline = (run) => `${polyline([...run.map((sides) => sides[0]), ...run.map((sides) => sides[1]).reverse()])}Z`;
  return runs
    .filter((run) => run.length)
    .map(outline)
    .join("");
}

// What a mark is called, its colour, and whether it is hollow.
function markOf({ scenario, kind, open, proven }) {
  const isEnd = kind.startsWith("segment");
  if (isOverlay) return [scenarios[scenario].name, scenarios[scenario].colour, open || !proven];
  if (open) return ["open end", scenarios[0].colour, true];
  if (!proven) return ["unproven", "#4a5361", false];
  return isEnd ? ["segment", scenarios[0].colour, false] : [wordFor(kind), "#1b9e8a", kind !== "supported"];
}

function drawFronts() {
  const legend = new Map();
  for (const scenario of scenarios) {
    const [d, fill] = [bandPath(scenario), isOverlay ? scenario.colour : "#f2c14e"];
    if (d) add(backdrop, "path", "", { class: "band", d, fill, "fill-opacity": isOverlay ? 0.15 : 0.4 });
    if (d)
      legend.set(isOverlay ? `open in ${scenario.name}` : "open region", ["\u25a0", `${fill}${isOverlay ? "55" : ""}`]);
    const starts = scenario.places.filter((place) => place.kind === "segment from");
    const line = ({ index }) =>
      polyline((clipSegment(index, view) ?? []).map((along) => pixelOf(pointAt(index, along).values)));
    for (const proven of [true, false]) {
      const paint = { stroke: scenario.colour, "stroke-width": 2.2, "stroke-opacity": proven ? 1 : 0.4 };
      add(backdrop, "path", "", {
        d: starts
          .filter((start) => start.proven === proven)
          .map(line)
          .join(""),
        ...paint,
      });
    }
  }
  const [inView, layers] = [places.filter((place) => isInside(place.values, view)), new Map()];
  const radius = inView.length < 60 ? 4.5 : inView.length < 400 ? 3 : 2;
  for (const place of inView) {
    const [mark, pixel] = [markOf(place), pixelOf(place.values)];
    const key = mark.join();
    if (!layers.has(key)) layers.set(key, { mark, scenario: place.scenario, pixels: new Map() });
    layers.get(key).pixels.set(10000 * Math.round(pixel[0]) + Math.round(pixel[1]), pixel);
  }
  // Hollow marks go under solid ones, and later fronts get smaller marks, so that marks on one spot all show.
  for (const { mark, scenario, pixels } of [...layers.values()].sort(
    (a, b) => a.scenario - b.scenario || b.mark[2] - a.mark[2],
  )) {
    const [name, colour, isHollow] = mark;
    const size = radius * (isOverlay ? between(1.25, 0.75, scenario / (scenarios.length - 1)) : 1);
    const d = [...pixels.values()].map((pixel) => circle(pixel, size)).join("");
    const paint = isHollow && radius > 2 ? { fill: "white", stroke: colour, "stroke-width": 1.4 } : { fill: colour };
    add(backdrop, "path", "", { class: "marks", d, ...paint });
    legend.set(name + (isOverlay && isHollow ? ", open or unproven" : ""), [
      paint.stroke ? "\u25cb" : "\u25cf",
      colour,
    ]);
  }
  const knees = inView
    .filter((place) => place.knee)
    .map((place) => circle(pixelOf(place.values), 9))
    .join("");
  add(backdrop, "path", "", { d: knees, fill: "none", stroke: "#d9730d", "stroke-width": 2 });
  if (knees) legend.set("knee", ["\u25ef", "#d9730d"]);
  drawLegend(legend);
}

// Veils what is outside the limits.
function drawLimits() {
  if (!state.limits.flat().some(Number.isFinite)) return;
  const corners = (box) => [0, 1].map((side) => pixelOf(box.map((sides) => sides[side])));
  const within = state.limits.every(([low, high]) => low <= high) ? rectangle(...corners(state.limits)) : "";
  const veil = { fill: "#e6e9ee", "fill-opacity": 0.7, "fill-rule": "evenodd" };
  add(backdrop, "path", "", { d: rectangle(...corners(view)) + within, ...veil });
}

function drawMarkers(dragged) {
  markers.replaceChildren();
  const mark = (point, shape, paint) =>
    point && isInside(point.values, view) && add(markers, "path", "", { d: shape(pixelOf(point.values)), ...paint });
  mark(state.pinned, ([x, y]) => rectangle([x - 8, y - 8], [x + 8, y + 8]), { stroke: "#2b313a" });
  mark(state.chosen, (pixel) => circle(pixel, 6), { id: "marker", fill: "#c2255c", stroke: "white" });
  if (dragged) add(markers, "path", "", { d: rectangle(...dragged), stroke: "#1f5fa8", "stroke-dasharray": 4 });
}

function drawPlot() {
  backdrop.replaceChildren();
  frame = drawAxes(svg, backdrop, clamp(0.55 * svg.clientWidth, 280, 420), view, headings);
  drawFronts();
  drawLimits();
  drawMarkers();
}

// Keeps the view within the whole picture, and wide enough for doubles to tell its sides apart.
function setView(wanted) {
  view = wanted.map(([low, high], k) => {
    const span = clamp(high - low, 1e-11 * Math.max(...home[k].map(Math.abs)), Infinity);
    if (span >= home[k][1] - home[k][0]) return home[k];
    const start = clamp(low, home[k][0], home[k][1] - span);
    return [start, start + span];
  });
  drawPlot();
}

// `centre` stays where it is on the screen.
function zoom(factor, centre = state.chosen && isInside(state.chosen.values, view) ? state.chosen.values : null) {
  setView(view.map((sides, k) => sides.map((side) => between(centre?.[k] ?? between(...sides, 0.5), side, factor))));
}

function bringIntoView({ values }) {
  if (isInside(values, view)) return drawMarkers();
  setView(view.map(([low, high], k) => [-0.5, 0.5].map((share) => values[k] + share * (high - low))));
}

// The plan within the limits that is nearest to a pixel. Those in the table attract from a few pixels away.
function nearest([x, y]) {
  const distance = ({ values }) => {
    const [atX, atY] = pixelOf(values);
    return Math.hypot(x - atX, y - atY);
  };
  const inside = new Set();
  const box = view.map(([low, high], k) => [Math.max(low, state.limits[k][0]), Math.min(high, state.limits[k][1])]);
  for (const { index, kind } of places) {
    const shares = kind === "segment from" && clipSegment(index, box);
    if (!shares) continue;
    const [from, to] = shares.map((along) => pixelOf(pointAt(index, along).values));
    const [across, down] = [to[0] - from[0], to[1] - from[1]];
    const share = ((x - from[0]) * across + (y - from[1]) * down) / (across ** 2 + down ** 2);
    if (share > 0 && share < 1) inside.add(pointAt(index, between(...shares, share)));
  }
  const points = [...state.shown, ...inside].filter((point) => isAllowed(point) && isInside(point.values, view));
  return clicked(points, (point) => distance(point) - (inside.has(point) ? 0 : 4));
}
