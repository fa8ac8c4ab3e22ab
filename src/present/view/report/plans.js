// The variables of the chosen plan, and of two side by side.
const KINDS = {
  supported: "Some weighted sum of the objectives is best here.",
  unsupported: "As valid as any other plan. It lies in a dent of the front, where no weighted sum would find it.",
  "segment from": "The start of a segment.",
  "segment to": "The end of a segment.",
  inside: "A point inside a segment.",
};
const LEFT_OUT = "Variables that are 0 on the whole front are left out.";

const changeCells = (before, after) => [
  show(before),
  show(after),
  sameValue(before, after) ? "" : signed(after - before),
];

// Returns how many variables differ.
function addChanges(parent, id, heading, points, showsEqual) {
  const count = knownCount(points);
  const [all, solutions] = [firstColumns(count), points.map((point) => solutionOf(point, count))];
  const pair = (column) => solutions.map((solution) => solution[column]);
  const differing = all.filter((column) => !sameValue(solutions[0][column], solutions[1][column]));
  addVariables(parent, id, [...heading, "change"], showsEqual ? all : differing, (at) => changeCells(...pair(at)));
  if (count < usedCount)
    addHint(parent, `Only the ${counted(count, "variable")} that this page has for both are compared.`);
  return differing.length;
}

// A search also finds what is 0, and says so if it finds nothing.
function addSolution(parent, point) {
  const solution = solutionOf(point, knownCount([point]));
  const all = firstColumns(solution.length);
  const listed = soughtText() ? sought(all, (column) => columns[column]) : all.filter((column) => solution[column]);
  add(parent, "h3", `${soughtText() ? "Variables found" : "Nonzero variables"} (${listed.length})`);
  addVariables(parent, "solution", ["value"], listed, (column) => [show(solution[column])]);
  if (solution.length < usedCount) return addWayToWhole(parent, point);
  if (soughtText() && !listed.length) {
    const cause = "it is 0 on the whole front, or the model has none";
    add(parent, "p", `No plan uses a variable with \u201c${soughtText()}\u201d in its name: ${cause}.`);
  }
}

function addWayToWhole(parent, point) {
  const note = addHint(parent, `This page has only ${keyCount} of the ${usedCount} variables for this plan. `);
  const whole = state.shown.filter((other) => other.isWhole && other.scenario === point.scenario);
  const nearest = leastBy(whole, (other) => distanceBetween(other, point));
  if (nearest) note.append(link(`The nearest with all is ${labelOf(nearest)}.`, () => choose(nearest)));
}

// Links to the plans of other scenarios that have the same values.
function addTwins(parent, point) {
  const twins = state.shown.filter((other) => other.scenario !== point.scenario && sameOutcome(other, point));
  for (const twin of twins) addHint(parent, "The same values as ").append(link(labelOf(twin), () => choose(twin)));
}

function drawDetails() {
  const [point, details] = [state.chosen, byId("details")];
  details.replaceChildren();
  byId("pin").disabled = !point;
  document.querySelector("h2").textContent = point ? headline(point) : "";
  if (!point)
    return add(details, "p", places.length ? "No plan is within the limits." : "There are no outcomes to show.");
  const notes = [
    point.knee && "The knee of the front.",
    places[point.index - 1]?.isRepeat && !point.along ? "Two segments meet here." : KINDS[point.kind],
    !point.proven && "Not proven: a better outcome may exist.",
    isOverlay && rivalsOf(point) && `Dominated by ${rivalsOf(point)}.`,
  ];
  addHint(details, notes.filter(Boolean).join(" "));
  addTwins(details, point);
  if (objectives.length === 2 && !state.pinned) addPrices(details, point);
  addSolution(details, point);
  // A pinned plan takes the neighbours' place.
  if (state.pinned) return;
  for (const { id, there, purpose } of neighbours(point).filter(({ there }) => there)) {
    const end = { "segment from": "the start of ", "segment to": "the end of " }[there.kind] ?? "";
    add(details, "h3", `Moving ${there.open ? "towards" : "to"} ${end}#${there.number}${purpose}`);
    addRate(details, `${id}-rate`, point, there);
    addChanges(details, `${id}-changes`, ["here", "there"], [point, there]);
  }
}

function drawComparison() {
  const [points, sides] = [[state.pinned, state.chosen], byId("sides")];
  byId("comparison").hidden = !state.pinned;
  sides.replaceChildren();
  if (!points.every(Boolean) || samePoint(...points)) {
    return state.pinned && add(sides, "p", `${labelOf(state.pinned)} is pinned. Choose another plan.`);
  }
  const heading = [`pinned ${labelOf(points[0])}`, `chosen ${labelOf(points[1])}`];
  const row = (name, k) => {
    const pair = points.map(({ values }) => values[k]);
    return [name, ...pair.map(showObjective), changeCells(...pair)[2]];
  };
  addTable(sides, "compared-objectives", ["objective", ...heading, "change"], headings.map(row));
  addRate(sides, "compared-rate", ...points);
  const showsEqual = byId("show-equal").checked;
  const count = addChanges(sides, "compared-variables", heading, points, showsEqual);
  addHint(sides, `They differ in ${counted(count, "variable")}.${showsEqual ? ` ${LEFT_OUT}` : ""}`);
}

function drawLeftOut() {
  const plans = places.filter(isPlan);
  const wholeCount = plans.filter((plan) => plan.isWhole).length;
  const faceCount = scenarios.reduce((sum, { facesLeftOut }) => sum + facesLeftOut, 0);
  const notes = [
    data.piecesLeftOut && `It shows an even sample, without ${data.piecesLeftOut} of the outcomes and segments.`,
    faceCount && `It does not draw ${counted(faceCount, "face")}.`,
    wholeCount < plans.length &&
      `It has all ${usedCount} variables for ${wholeCount} of its ${plans.length} plans, spread over the front. ` +
        `The others have ${keyCount ? `the ${keyCount} in the smallest groups` : "none"}.`,
  ].filter(Boolean);
  const remedy = "The saved front has everything: \u201ccounterpoint show FRONT --pick NUMBER\u201d prints any plan.";
  byId("left-out").textContent = ["This page leaves something out, to stay small.", ...notes, remedy].join(" ");
  byId("left-out").hidden = !notes.length;
  byId("only-whole-label").hidden = [0, plans.length].includes(wholeCount);
}
