"use strict";
const { objectives, signs, columns, places } = JSON.parse(document.getElementById("data").textContent);
const [svg, details, slider] = ["svg", "#details", "#slider"].map((selector) => document.querySelector(selector));
const KINDS = {
  supported: "Supported: some weighted sum of the objectives is best here.",
  unsupported: "Unsupported: no weighted sum of the objectives would find it.",
  outcome: "Not known to be supported.",
  "segment from": "The start of a segment.",
  "segment to": "The end of a segment.",
  inside: "A point inside a segment.",
};

// The chosen place, and how far from there along its segment.
let chosen = { index: 0, along: 0 };

const marker = document.createElementNS(svg.namespaceURI, "circle");
for (const [name, value] of Object.entries({ r: 6, fill: "#c2255c", stroke: "white", "stroke-width": 2 })) {
  marker.setAttribute(name, value);
}

const show = (value, digits = 10) => String(Number.isInteger(value) ? value : Number(value.toPrecision(digits)));
const between = (from, to, along) => from + along * (to - from);
const sameValue = (a, b) => Math.abs(a - b) <= 1e-12 * Math.max(Math.abs(a), Math.abs(b));

// Text only ever enters the page through textContent.
function add(parent, tag, text = "") {
  const child = parent.appendChild(document.createElement(tag));
  child.textContent = text;
  return child;
}

function addTable(id, heading, rows) {
  const table = add(add(details, "div"), "table");
  table.id = id;
  for (const [number, cells] of [heading, ...rows].entries()) {
    const row = add(table, "tr");
    cells.forEach((cell) => add(row, number === 0 ? "th" : "td", cell));
  }
}

function solutionOf(place) {
  const entries = place.solution.split(" ").filter(Boolean).map((entry) => entry.split(":"));
  return new Map(entries.map(([column, value = 1]) => [Number(column), Number(value)]));
}

const columnsOf = (a, b) => [...new Set([...a.keys(), ...b.keys()])].sort((left, right) => left - right);

function pointAt(index, along = 0) {
  const from = { ...places[index], solution: solutionOf(places[index]) };
  if (along === 0) return from;
  const to = pointAt(index + 1);
  const mix = (key) => from[key].map((value, k) => between(value, to[key][k], along));
  const entry = (column) => [column, between(from.solution.get(column) ?? 0, to.solution.get(column) ?? 0, along)];
  const solution = new Map(columnsOf(from.solution, to.solution).map(entry));
  return { ...from, kind: "inside", open: false, knee: false, values: mix("values"), pixel: mix("pixel"), solution };
}

// The first place from `index` on, in the direction `step`, that is neither the point itself (segments share their ends)
// nor an open end that the point dominates.
function neighbour(point, index, step) {
  const isLevel = (value, k) => sameValue(value, point.values[k]);
  const isSkipped = ({ open, values }) => (open ? values.some(isLevel) : values.every(isLevel));
  while (places[index] && isSkipped(places[index])) index += step;
  return places[index] && pointAt(index);
}

function addMove(id, here, there) {
  if (!there) return;
  const end = { "segment from": "the start of ", "segment to": "the end of " }[there.kind] ?? "";
  add(details, "h3", `Moving to ${end}#${there.number}`);
  const changes = here.values.map((value, k) => there.values[k] - value);
  const gained = changes[0] * signs[0] < 0 ? 0 : 1;
  const [gain, loss] = [Math.abs(changes[gained]), Math.abs(changes[1 - gained])];
  if (gain > 0 && loss > 0) {
    const [better, worse] = [objectives[gained], objectives[1 - gained]];
    add(details, "p", `Better in ${better} by ${show(gain)}, worse in ${worse} by ${show(loss)}: `
      + `${show(loss / gain, 4)} ${worse} for each unit of ${better}.`).id = `${id}-rate`;
  }
  const rows = columnsOf(here.solution, there.solution)
    .map((column) => [columns[column], here.solution.get(column) ?? 0, there.solution.get(column) ?? 0])
    .filter(([, before, after]) => !sameValue(before, after))
    .map(([name, before, after]) => [name, show(before), show(after), (after > before ? "+" : "") + show(after - before)]);
  addTable(`${id}-changes`, ["variable", "here", "there", "change"], rows);
}

function choose(index, along = 0) {
  if (!places[index]) return;
  chosen = { index, along };
  slider.value = index;
  const point = pointAt(index, along);
  marker.setAttribute("cx", point.pixel[0]);
  marker.setAttribute("cy", point.pixel[1]);
  svg.append(marker);

  details.replaceChildren();
  add(details, "h2", `#${point.number}: ${point.values.map((value, k) => `${objectives[k]} ${show(value, 13)}`).join(", ")}`);
  const notes = [
    point.knee && "The knee of the front.",
    KINDS[point.kind],
    point.open && "It is open: this very point is dominated.",
    !point.proven && "Not proven: a better outcome may exist.",
  ];
  add(details, "p", notes.filter(Boolean).join(" ")).className = "hint";
  add(details, "h3", `Nonzero variables (${point.solution.size})`);
  addTable("solution", ["variable", "value"], [...point.solution].map(([column, value]) => [columns[column], show(value)]));
  addMove("previous", point, neighbour(point, index, -1));
  addMove("next", point, neighbour(point, index + 1, 1));
}

// Chooses the place, or the point of a segment, that is nearest to a click. Places attract from a few pixels away.
function chooseNearest(event) {
  const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
  let best = { distance: Infinity };
  const offer = (distance, index, along) => {
    if (distance < best.distance) best = { distance, index, along };
  };
  places.forEach(({ pixel: [fromX, fromY], kind, open }, index) => {
    offer(Math.hypot(x - fromX, y - fromY) - (open ? 3 : 4), index, 0);
    if (kind !== "segment from") return;
    const [across, down] = [places[index + 1].pixel[0] - fromX, places[index + 1].pixel[1] - fromY];
    const along = ((x - fromX) * across + (y - fromY) * down) / (across ** 2 + down ** 2);
    if (along > 0 && along < 1) offer(Math.hypot(x - fromX - along * across, y - fromY - along * down), index, along);
  });
  choose(best.index, best.along);
}

const step = (by) => choose(chosen.index + (by < 0 && chosen.along > 0 ? 0 : by));

svg.addEventListener("click", chooseNearest);
slider.max = Math.max(places.length - 1, 0);
slider.addEventListener("input", () => choose(Number(slider.value)));
document.getElementById("previous").addEventListener("click", () => step(-1));
document.getElementById("next").addEventListener("click", () => step(1));
document.addEventListener("keydown", (event) => {
  const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (by && event.target !== slider) step(by);
});

if (places.length === 0) add(details, "p", "There are no outcomes to show.");
choose(Math.max(places.findIndex((place) => place.knee), 0));
