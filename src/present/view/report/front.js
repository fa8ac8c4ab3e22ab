// The fronts, and what the reader has chosen of them.
const data = JSON.parse(document.getElementById("data").textContent);
const { objectives, headings, signs, home, scenarios } = data;
// Every plan has the first `keyCount` columns. Only a whole one has the rest.
const { columns, keyCount, usedCount } = data.variables;
const isOverlay = scenarios.length > 1;
const byId = (id) => document.getElementById(id);

// A point is a place, or lies a share `along` of the way from the start of a segment to its end.
const places = data.places.map(([scenario, number, kind, flags, dominatedBy, values, entries, sums], index) => {
  const [open, proven, knee, isRepeat, isWhole] = [1, 2, 4, 8, 16].map((bit) => (flags & bit) > 0);
  return {
    index,
    along: 0,
    scenario,
    number,
    kind,
    open,
    proven,
    knee,
    isRepeat,
    isWhole,
    dominatedBy,
    values,
    entries,
    sums,
  };
});
for (const place of places.filter(({ entries }) => !entries)) {
  const { entries, sums, isWhole } = places[place.index + 1];
  Object.assign(place, { entries, sums, isWhole });
}
// An open end is dominated, and the end that two segments share counts once.
const isPlan = ({ open, isRepeat }) => !open && !isRepeat;

const state = {
  // The plan last asked for. It is chosen whenever the limits allow.
  wanted: null,
  chosen: null,
  pinned: null,
  limits: objectives.map(() => [-Infinity, Infinity]),
  // The places within the limits and the points at which those cut a segment, in order; and the plans among them.
  outline: [],
  shown: [],
};

// In so many significant digits, but with all those before the point.
function show(value, digits = 10) {
  const isWhole = Number.isInteger(value) || Math.abs(value) >= 10 ** digits;
  return String(isWhole ? Math.round(value) : Number(value.toPrecision(digits)));
}

const showObjective = (value) => show(value, 13);
const signed = (value) => (value > 0 ? "+" : "") + show(value);
const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
const joined = (words) => new Intl.ListFormat("en").format(words);
const between = (from, to, along) => from + along * (to - from);
const sameValue = (a, b) => Math.abs(a - b) <= 1e-11 * Math.max(Math.abs(a), Math.abs(b));
const sameOutcome = (a, b) => a.values.every((value, k) => sameValue(value, b.values[k]));
const samePoint = (a, b) => a && b && a.index === b.index && sameOutcome(a, b);
const position = (point) => point.index + point.along;
const labelOf = (point) => `${isOverlay ? `${scenarios[point.scenario].name} ` : ""}#${point.number}`;
const headline = (point) =>
  `${labelOf(point)}: ${point.values.map((value, k) => `${objectives[k]} ${showObjective(value)}`).join(", ")}`;
// To a planner, "unsupported" would read as not allowed.
const wordFor = (kind) =>
  ({ supported: "efficient", unsupported: "efficient, in a dent", outcome: "proven" })[kind] ?? kind;
const sampleOf = (items, most) => items.filter((_, at) => at % Math.ceil(items.length / most) === 0);

// Text only ever enters the page as text, and never as markup.
function add(parent, tag, text = "", attributes = {}) {
  const child = parent.appendChild(document.createElementNS(parent.namespaceURI, tag));
  child.append(text);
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

// As a share of the picture.
const distanceBetween = (a, b) =>
  Math.hypot(...a.values.map((value, k) => (value - b.values[k]) / (home[k][1] - home[k][0])));

function pointAt(index, along) {
  const [from, to] = [places[index], places[index + 1]];
  if (along === 0) return from;
  const values = from.values.map((value, k) => between(value, to.values[k], along));
  return { ...from, kind: "inside", open: false, knee: false, isWhole: from.isWhole && to.isWhole, along, values };
}

// How many columns all these points have.
const knownCount = (points) => (points.every((point) => point.isWhole) ? columns.length : keyCount);

// A value for each of the first `count` columns.
function solutionOf({ index, along }, count) {
  const values = new Float64Array(count);
  eachNonzero(places[index], count, (column, value) => (values[column] = value));
  if (along === 0) return values;
  return solutionOf(places[index + 1], count).map((to, column) => between(values[column], to, along));
}

// Calls `take` with the column and the value of each nonzero among the first `count` columns. A place's entries are
// pairs: the step from the last column, and the value.
function eachNonzero(point, count, take) {
  if (point.along) return solutionOf(point, count).forEach((value, column) => value && take(column, value));
  const { entries } = point;
  for (let at = 0, column = 0; at < entries.length && (column += entries[at]) < count; at += 2)
    take(column, entries[at + 1]);
}
