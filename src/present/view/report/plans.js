// The variables: of the chosen plan, of two side by side, and across all plans within the limits.
const KINDS = {
  supported: "Supported: some weighted sum of the objectives is best here.",
  unsupported: "Unsupported: no weighted sum of the objectives would find it.",
  outcome: "Not known to be supported.",
  "segment from": "The start of a segment.",
  "segment to": "The end of a segment.",
  inside: "A point inside a segment.",
};
const MOST_ROWS = 200;
// The longest that a survey keeps the page busy at a time.
const SLICE_MILLISECONDS = 15;

function addTable(parent, id, heading, rows) {
  const table = add(add(parent, "div", "", { class: "scroll" }), "table", "", { id });
  for (const [number, cells] of [heading, ...rows].entries()) {
    const row = add(table, "tr");
    cells.forEach((cell) => add(row, number === 0 ? "th" : "td", cell));
  }
}

// A row for each of these columns whose name has the text to find.
function addVariables(parent, id, heading, numbers, cells) {
  const wanted = byId("find").value.toLowerCase();
  const found = numbers.filter((column) => columns[column].toLowerCase().includes(wanted));
  const rows = found.slice(0, MOST_ROWS).map((column) => [columns[column], ...cells(column)]);
  if (rows.length) addTable(parent, id, ["variable", ...heading], rows);
  if (found.length > rows.length)
    add(parent, "p", `And ${found.length - rows.length} more: find them by name.`, { class: "hint" });
}

// Returns how many variables differ.
function addChanges(parent, id, heading, points, showsEqual) {
  const solutions = points.map(solutionOf);
  const pair = (column) => solutions.map((solution) => solution.get(column) ?? 0);
  const [all, differs] = [columnsOf(...solutions), (column) => !sameValue(...pair(column))];
  addVariables(parent, id, [...heading, "change"], showsEqual ? all : all.filter(differs), (column) =>
    changeCells(...pair(column)),
  );
  return all.filter(differs).length;
}

const changeCells = (before, after) => [
  show(before),
  show(after),
  sameValue(before, after) ? "" : signed(after - before),
];

function addRate(parent, id, here, there) {
  const gains = here.values.map((value, k) => signs[k] * (value - there.values[k]));
  if (gains.length > 2) {
    const part = (word, sign) => {
      const changes = gains.flatMap((gain, k) => (sign * gain > 0 ? [`${objectives[k]} by ${show(sign * gain)}`] : []));
      return changes.length ? `${word} in ${new Intl.ListFormat("en").format(changes)}. ` : "";
    };
    return add(parent, "p", (part("Better", 1) + part("Worse", -1)).trim(), { id });
  }
  const gained = gains[0] > 0 ? 0 : 1;
  const [gain, loss, better, worse] = [gains[gained], -gains[1 - gained], objectives[gained], objectives[1 - gained]];
  if (gain <= 0 || loss <= 0) return;
  const rate = `${show(loss / gain, 4)} ${worse} for each unit of ${better}.`;
  add(parent, "p", `Better in ${better} by ${show(gain)}, worse in ${worse} by ${show(loss)}: ${rate}`, { id });
}

// The first place of the point's front from `index` on, in the direction `step`, that is neither the point itself
// (segments share their ends) nor an open end that the point dominates.
function neighbour(point, index, step) {
  const isLevel = (value, k) => sameValue(value, point.values[k]);
  const isSkipped = ({ open, values }) => (open ? values.some(isLevel) : values.every(isLevel));
  while (places[index] && isSkipped(places[index])) index += step;
  return places[index]?.scenario === point.scenario && places[index];
}

// With more than two objectives, a plan has a neighbour for each: the nearest within the limits that is better in it.
function nearestBetter(point, k) {
  const distance = ({ values }) =>
    Math.hypot(...values.map((value, at) => (value - point.values[at]) / (home[at][1] - home[at][0])));
  const isBetter = (other) => other.scenario === point.scenario && signs[k] * (other.values[k] - point.values[k]) < 0;
  return leastBy(state.shown.filter(isBetter), distance);
}

// Each with an id, and what it is for.
function neighbours(point) {
  if (objectives.length > 2)
    return objectives.map((name, k) => [`better-${k}`, nearestBetter(point, k), ` for better ${name}`]);
  return [
    ["previous", neighbour(point, point.index, -1), ""],
    ["next", neighbour(point, point.index + 1, 1), ""],
  ];
}

function drawDetails() {
  const [point, details] = [state.chosen, byId("details")];
  details.replaceChildren();
  byId("pin").disabled = !point;
  const values = point?.values.map((value, k) => `${objectives[k]} ${show(value, 13)}`);
  document.querySelector("h2").textContent = point ? `${labelOf(point)}: ${values.join(", ")}` : "";
  if (!point)
    return add(details, "p", places.length ? "No plan is within the limits." : "There are no outcomes to show.");
  const notes = [
    point.knee && "The knee of the front.",
    KINDS[point.kind],
    point.open && "It is open: this very point is dominated.",
    !point.proven && "Not proven: a better outcome may exist.",
  ];
  add(details, "p", notes.filter(Boolean).join(" "), { class: "hint" });
  const solution = solutionOf(point);
  add(details, "h3", `Nonzero variables (${solution.size})`);
  addVariables(details, "solution", ["value"], columnsOf(solution, solution), (column) => [show(solution.get(column))]);
  // A pinned plan takes the neighbours' place.
  if (state.pinned) return;
  for (const [id, there, purpose] of neighbours(point)) {
    if (!there) continue;
    const end = { "segment from": "the start of ", "segment to": "the end of " }[there.kind] ?? "";
    add(details, "h3", `Moving to ${end}#${there.number}${purpose}`);
    addRate(details, `${id}-rate`, point, there);
    addChanges(details, `${id}-changes`, ["here", "there"], [point, there]);
  }
}

function drawComparison() {
  const [points, sides] = [[state.pinned, state.chosen], byId("sides")];
  byId("comparison").hidden = !state.pinned;
  sides.replaceChildren();
  if (!points.every(Boolean) || position(points[0]) === position(points[1])) {
    return state.pinned && add(sides, "p", `${labelOf(state.pinned)} is pinned. Choose another plan.`);
  }
  const heading = [`pinned ${labelOf(points[0])}`, `chosen ${labelOf(points[1])}`];
  const rows = headings.map((name, k) => [name, ...changeCells(points[0].values[k], points[1].values[k])]);
  addTable(sides, "compared-objectives", ["objective", ...heading, "change"], rows);
  addRate(sides, "compared-rate", ...points);
  const count = addChanges(sides, "compared-variables", heading, points, byId("show-equal").checked);
  add(sides, "p", `They differ in ${counted(count, "variable")}.`, { class: "hint" });
}

// The least and greatest value of each column over some points, and how many of them use it.
let survey = null;

function surveyRange() {
  const filled = (value) => new Float64Array(columns.length).fill(value);
  const own = (survey = {
    points: state.shown,
    done: 0,
    least: filled(Infinity),
    most: filled(-Infinity),
    uses: filled(0),
  });
  const slice = () => {
    if (survey !== own) return;
    for (const end = performance.now() + SLICE_MILLISECONDS; own.done < own.points.length && performance.now() < end;) {
      solutionOf(own.points[own.done++]).forEach((value, column) => {
        own.least[column] = Math.min(own.least[column], value);
        own.most[column] = Math.max(own.most[column], value);
        own.uses[column] += value !== 0;
      });
    }
    if (own.done < own.points.length) setTimeout(slice);
    drawRange();
  };
  slice();
}

function drawRange() {
  const [{ points, done, least, most, uses }, range] = [survey, byId("range")];
  range.replaceChildren();
  range.hidden = points.length === 0;
  range.setAttribute("aria-busy", done < points.length);
  add(
    range,
    "h3",
    `The same in ${points.length === 1 ? "the one plan" : `all ${points.length} plans`} within the limits`,
  );
  if (done < points.length) return add(range, "p", `Comparing plan ${done}\u2026`, { class: "hint" });
  const extremes = (at) =>
    uses[at] < points.length ? [Math.min(least[at], 0), Math.max(most[at], 0)] : [least[at], most[at]];
  const [all, isSame] = [[...columns.keys()], (column) => sameValue(...extremes(column))];
  const same = all.filter(isSame).sort((a, b) => Math.sign(uses[b]) - Math.sign(uses[a]));
  addVariables(range, "same", ["value"], same, (column) => [show(extremes(column)[0])]);
  add(range, "p", `${counted(same.length, "variable")}. Any that are 0 on the whole front are left out.`, {
    class: "hint",
  });
  const varying = all.filter((column) => !isSame(column));
  if (varying.length) add(range, "h3", `Still to decide (${varying.length})`);
  const cells = (column) => [...extremes(column).map((value) => show(value)), `${uses[column]} of ${points.length}`];
  addVariables(range, "varying", ["least", "most", "nonzero in"], varying, cells);
}
