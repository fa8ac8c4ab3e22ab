// The fronts, and what the reader has chosen of them.
const data = JSON.parse(document.getElementById("data").textContent);
const { objectives, headings, signs, home, scenarios, columns, places } = data;
const isOverlay = scenarios.length > 1;
const byId = (id) => document.getElementById(id);

// A point is a place, or lies a share `along` of the way from the start of a segment to its end.
places.forEach((place, index) => Object.assign(place, { index, along: 0 }));
const state = {
  chosen: null,
  pinned: null,
  limits: objectives.map(() => [-Infinity, Infinity]),
  shown: places,
};

const show = (value, digits = 10) => String(Number.isInteger(value) ? value : Number(value.toPrecision(digits)));
const signed = (value) => (value > 0 ? "+" : "") + show(value);
const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
const between = (from, to, along) => from + along * (to - from);
const sameValue = (a, b) => Math.abs(a - b) <= 1e-12 * Math.max(Math.abs(a), Math.abs(b));
const position = (point) => point.index + point.along;
const labelOf = (point) => `${isOverlay ? `${scenarios[point.scenario].name} ` : ""}#${point.number}`;

// Text only ever enters the page through textContent.
function add(parent, tag, text = "", attributes = {}) {
  const child = parent.appendChild(document.createElementNS(parent.namespaceURI, tag));
  child.textContent = text;
  for (const [name, value] of Object.entries(attributes)) child.setAttribute(name, value);
  return child;
}

// How many of `items` come before the first that fails `test`.
function partitionPoint(items, test) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

function leastBy(items, measure) {
  let best = { size: Infinity };
  for (const item of items) {
    const size = measure(item);
    if (size < best.size) best = { size, item };
  }
  return best.item;
}

function pointAt(index, along) {
  if (along === 0) return places[index];
  const values = places[index].values.map((value, k) => between(value, places[index + 1].values[k], along));
  return { ...places[index], kind: "inside", open: false, knee: false, along, values };
}

const columnsOf = (a, b) => [...new Set([...a.keys(), ...b.keys()])].sort((left, right) => left - right);

// The nonzeros, by column.
function solutionOf({ index, along }) {
  const from = new Map();
  for (const entry of places[index].solution.split(" ")) {
    const colon = entry.indexOf(":");
    if (entry) from.set(parseInt(entry), colon < 0 ? 1 : Number(entry.slice(colon + 1)));
  }
  if (along === 0) return from;
  const to = solutionOf(places[index + 1]);
  return new Map(columnsOf(from, to).map((at) => [at, between(from.get(at) ?? 0, to.get(at) ?? 0, along)]));
}

// The shares of a segment between which it is inside `box`, if it ever is.
function clipSegment(index, box) {
  const [from, to] = [places[index].values, places[index + 1].values];
  const shares = box.map((sides, k) => sides.map((side) => (side - from[k]) / (to[k] - from[k])));
  const [enters, leaves] = [
    Math.max(0, ...shares.map((s) => Math.min(...s))),
    Math.min(1, ...shares.map((s) => Math.max(...s))),
  ];
  return enters <= leaves && box.every(([low, high]) => low <= high) ? [enters, leaves] : null;
}

const isInside = (values, box) => values.every((value, k) => box[k][0] <= value && value <= box[k][1]);

// The places within the limits, and the points at which a limit cuts a segment, in order.
function pointsWithin(limits) {
  return places.flatMap((place) => {
    const cuts = new Set(place.kind === "segment from" ? clipSegment(place.index, limits) : []);
    const inside = [...cuts].filter((along) => along > 0 && along < 1).map((along) => pointAt(place.index, along));
    return isInside(place.values, limits) ? [place, ...inside] : inside;
  });
}
