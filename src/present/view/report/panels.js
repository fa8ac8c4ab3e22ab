// The pictures of three objectives or more: parallel coordinates, and a scatter matrix. Plans go on a canvas, since
// there may be very many, and axes and markers on an SVG over it.
const PICTURE_BUTTONS = {};
const BETWEEN_CELLS = 10;
const [AXIS_TOP, AXIS_BOTTOM, AXIS_REACH] = [30, 250, 14];
// More than these only fill the picture.
const [MOST_LINES, MOST_DOTS] = [1500, 60000];
const FILTERED_OUT = "#dde2e9";
// These follow the width of the page. `pitch` is the distance between two axes.
let [pitch, axes, cells] = [0, [], []];

// A scale lays objective `k` out between two pixels, across (0) or up (1).
const pixelOn = ({ k, from, to }, value) =>
  between(from, to, clamp((value - home[k][0]) / (home[k][1] - home[k][0]), 0, 1));
const valueOn = ({ k, from, to }, pixel) => between(...home[k], clamp((pixel - from) / (to - from), 0, 1));
const lineOf = ({ values }) => axes.map((axis) => [axis.x, pixelOn(axis, values[axis.k])]);
const dotOf = (cell, { values }) => cell.map((scale) => pixelOn(scale, values[scale.k]));

// Names often differ only at their ends, so the sense goes first and then the middle.
function fitted(k, room) {
  const [name, half] = [objectives[k], Math.max(Math.floor((room / LETTER_WIDTH - 1) / 2), 1)];
  const whole = [headings[k], name].find((text) => LETTER_WIDTH * text.length <= room);
  return whole ?? `${name.slice(0, half)}\u2026${name.slice(-half)}`;
}

function addPanel(id) {
  const pen = add(byId(id), "canvas").getContext("2d");
  const svg = byId(id).appendChild(document.createElementNS("http://www.w3.org/2000/svg", "svg"));
  return { svg, pen, markers: add(svg, "g", "", { fill: "none", "stroke-width": 2 }), labels: add(svg, "g") };
}

const [parallel, matrix] = ["parallel", "matrix"].map(addPanel);

// A unit becomes one pixel, so that text has its size on any screen.
function clearPanel({ svg, pen, labels }, height) {
  const [width, sharpness] = [svg.clientWidth, 2];
  svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
  Object.assign(pen.canvas, { width: sharpness * width, height: Math.round(sharpness * height) });
  pen.scale(sharpness, sharpness);
  labels.replaceChildren();
}

function layOut() {
  const [width, left] = [
    parallel.svg.clientWidth,
    24 + Math.max(...home.map((sides) => widthOfTicks(labelledTicks(sides, 6)))),
  ];
  pitch = (width - left - Math.min(width / 10, 70)) / (objectives.length - 1);
  axes = objectives.map((_, k) => ({ k, way: 1, from: AXIS_BOTTOM, to: AXIS_TOP, x: left + k * pitch }));
  const down = Math.min(pitch, 190);
  const cellOf =
    (up) =>
    ({ k, x }) => [
      { k, way: 0, from: x, to: x + pitch - BETWEEN_CELLS },
      { k: up, way: 1, from: 4 + up * down - BETWEEN_CELLS, to: 4 + (up - 1) * down },
    ];
  cells = axes.flatMap(({ k }) => axes.slice(0, k).map(cellOf(k)));
  clearPanel(parallel, AXIS_BOTTOM + 10);
  clearPanel(matrix, cells.at(-1)[1].from + 40);
}

function drawScales() {
  const text = ({ labels }, words, x, y, anchor) => add(labels, "text", words, { x, y, "text-anchor": anchor });
  for (const axis of axes) {
    const name = fitted(axis.k, Math.min(pitch, 140));
    const half = (LETTER_WIDTH * name.length) / 2;
    add(parallel.labels, "path", "", { stroke: "#4a5361", d: `M${axis.x} ${AXIS_TOP}V${AXIS_BOTTOM}` });
    text(parallel, name, clamp(axis.x, half, parallel.svg.clientWidth - half), AXIS_TOP - 12, "middle");
    for (const [tick, label] of labelledTicks(home[axis.k], 6))
      text(parallel, label, axis.x - 9, pixelOn(axis, tick) + 4, "end");
  }
  for (const [across, up] of cells) {
    const [width, height] = [across.to - across.from, up.from - up.to];
    const d = rectangle([across.from, up.to], [across.to, up.from]);
    add(matrix.labels, "path", "", { class: "cell", fill: "none", stroke: "#8a919c", d });
    if (across.k === 0) {
      for (const [tick, label] of labelledTicks(home[up.k], clamp(Math.ceil(height / 30), 1, 6)))
        text(matrix, label, across.from - 5, pixelOn(up, tick) + 4, "end");
      const transform = `translate(12 ${(up.from + up.to) / 2}) rotate(-90)`;
      add(matrix.labels, "text", fitted(up.k, height), { transform, "text-anchor": "middle" });
    }
    if (up.k === axes.length - 1) {
      for (const [tick, label] of labelledTicks(home[across.k], 6, 0.8 * width))
        text(matrix, label, pixelOn(across, tick), up.from + 15, "middle");
      text(matrix, fitted(across.k, width), (across.from + across.to) / 2, up.from + 33, "middle");
    }
  }
}

// What a plan's mark is called, and its colour.
function markOf({ scenario, kind, proven }) {
  if (isOverlay) return [scenarios[scenario].name, scenarios[scenario].colour];
  if (!proven) return ["unproven", "#4a5361"];
  return [wordFor(kind), kind === "supported" ? "#1b9e8a" : "#1f5fa8"];
}

function drawPoints(points, colourOf) {
  const lines = sampleOf(points, MOST_LINES);
  parallel.pen.globalAlpha = Math.min(5 / Math.sqrt(lines.length), 0.8);
  for (const point of lines) {
    parallel.pen.strokeStyle = colourOf(point);
    parallel.pen.stroke(new Path2D(polyline(lineOf(point))));
  }
  const size = places.length * cells.length < 1500 ? 5 : 2.5;
  for (const point of sampleOf(points, MOST_DOTS / cells.length)) {
    matrix.pen.fillStyle = colourOf(point);
    for (const [x, y] of cells.map((cell) => dotOf(cell, point)))
      matrix.pen.fillRect(x - size / 2, y - size / 2, size, size);
  }
}

function drawFaces({ colour, faces }) {
  const { pen } = matrix;
  Object.assign(pen, { fillStyle: `${colour}26`, strokeStyle: colour, lineWidth: 0.6 });
  cells.forEach((cell, at) => {
    const pixel = (pair) => cell.map((scale, way) => pixelOn(scale, pair[way]));
    const path = new Path2D(faces[at].map((outline) => `${polyline(outline.map(pixel))}Z`).join(""));
    pen.fill(path);
    pen.stroke(path);
  });
}

function drawMarkers(limits = state.limits) {
  [parallel, matrix].forEach(({ markers }) => markers.replaceChildren());
  const limit = ({ markers }, ...corners) =>
    add(markers, "path", "", { class: "limit", d: rectangle(...corners), fill: "#1f5fa822", stroke: "#1f5fa8" });
  const isLimited = ({ k }) => limits[k].some(Number.isFinite);
  const sideOn = (scale, side) => pixelOn(scale, limits[scale.k][side]);
  for (const axis of axes.filter(isLimited))
    limit(parallel, [axis.x - 6, sideOn(axis, 0)], [axis.x + 6, sideOn(axis, 1)]);
  for (const cell of cells.filter((scales) => scales.some(isLimited)))
    limit(matrix, ...[0, 1].map((side) => cell.map((scale) => sideOn(scale, side))));
  const knee = isOverlay ? null : places.find((place) => place.knee);
  for (const [point, stroke, radius] of [
    [knee, "#d9730d", 8],
    [state.pinned, "#2b313a", 6.5],
    [state.chosen, "#c2255c", 5],
  ]) {
    if (!point) continue;
    add(parallel.markers, "path", "", { d: polyline(lineOf(point)), stroke, "stroke-width": radius / 2 });
    add(matrix.markers, "path", "", { d: cells.map((cell) => circle(dotOf(cell, point), radius)).join(""), stroke });
  }
}

function drawPlot() {
  layOut();
  drawScales();
  scenarios.filter(({ faces }) => faces).forEach(drawFaces);
  const outside = places.filter((place) => !isAllowed(place));
  drawPoints(outside, () => FILTERED_OUT);
  drawPoints(state.shown, (point) => markOf(point)[1]);
  const legend = new Map([...new Map(state.shown.map(markOf))].map(([name, colour]) => [name, ["\u25a0", colour]]));
  if (!isOverlay && scenarios[0].faces) legend.set("faces", ["\u25b1", scenarios[0].colour]);
  if (outside.length) legend.set("outside the limits", ["\u25a0", FILTERED_OUT]);
  if (!isOverlay && places.length > 2) legend.set("knee", ["\u25ef", "#d9730d"]);
  if (state.shown.length > MOST_LINES) legend.set("The pictures show an even sample.", ["", ""]);
  drawLegend(legend);
  drawMarkers();
}

// Every plan is always in view.
const bringIntoView = () => drawMarkers();
