// What the mouse and the keys do.
const slider = byId("slider");

const shownBefore = (point) => partitionPoint(state.shown, (other) => position(other) < position(point));

function drawPlans() {
  drawDetails();
  drawComparison();
}

// `before` was chosen until now.
function drawChoice(before) {
  slider.value = state.chosen ? shownBefore(state.chosen) : 0;
  if (before?.along || state.chosen?.along) drawList();
  scrollToChosen();
  drawPlans();
  if (state.chosen?.scenario === along.scenario) markChosenTotals();
  else rankSeries();
}

function choose(point) {
  if (!point) return;
  const before = state.chosen;
  Object.assign(state, { wanted: point, chosen: point });
  bringIntoView(point);
  drawChoice(before);
  remember();
}

function step(by) {
  if (!state.chosen) return;
  const at = shownBefore(state.chosen);
  choose(state.shown[at + (by > 0 && !samePoint(state.shown[at], state.chosen) ? 0 : by)]);
}

function pin(point) {
  state.pinned = point;
  drawMarkers();
  drawList();
  drawPlans();
  remember();
}

const limitInputs = objectives.map((name) => {
  const group = add(byId("limits"), "span");
  // The address brings the limits back. A browser that filled them in too would do so behind the page's back.
  const kind = { type: "number", step: "any", autocomplete: "off" };
  const input = (text, meaning) =>
    add(add(group, "label", text), "input", "", { ...kind, "aria-label": `${name} ${meaning}` });
  return [input(`${name} from `, "at least"), input(" to ", "at most")];
});

function typedLimits() {
  const limit = (input, side) => (input.value === "" ? [-Infinity, Infinity][side] : Number(input.value));
  return limitInputs.map((inputs) => inputs.map(limit));
}

// The plan that is wanted, or else the nearest one within the limits.
function allowedChoice() {
  const { wanted, shown } = state;
  if (!wanted) return shown[0] ?? null;
  if (isAllowed(wanted)) return shown.find((point) => samePoint(point, wanted)) ?? wanted;
  const own = shown.filter(({ scenario }) => scenario === wanted.scenario);
  return leastBy(own.length ? own : shown, (point) => distanceBetween(point, wanted)) ?? null;
}

function drawAll() {
  state.limits = typedLimits().map((sides, k) => sides.map((limit, side) => snapped(limit, k, side)));
  state.outline = pointsWithinLimits();
  state.shown = state.outline.filter(isPlan);
  state.chosen = allowedChoice();
  slider.max = Math.max(state.shown.length - 1, 0);
  drawPlot();
  drawList();
  rankSeries();
  drawChoice();
  surveyRange();
  drawRange();
}

function applyLimits() {
  drawAll();
  remember();
}

function start() {
  recall();
  state.wanted ??= places.find((place) => place.knee) ?? places.find(isPlan);
  drawAll();
  drawDuals();
}

function setLimits(text) {
  limitInputs.forEach((inputs, k) => inputs.forEach((input, side) => (input.value = text(k, side))));
  applyLimits();
}

const BUTTONS = {
  previous: () => step(-1),
  next: () => step(1),
  ...PICTURE_BUTTONS,
  "clear-limits": () => setLimits(() => ""),
  download: downloadCsv,
  pin: () => pin(state.chosen),
  unpin: () => pin(null),
  "close-series": () => openGroup(along.group),
};
const FIELDS = {
  limits: applyLimits,
  "only-whole": applyLimits,
  "show-equal": () => [drawComparison(), remember()],
  find: () => [drawPlans(), drawRange(), drawDuals(), remember()],
  group: () => openGroup(Number(byId("group").value)),
  against: drawChart,
  stacked: drawChart,
  priced: drawDuals,
};
const KEYS = {
  ArrowLeft: "previous",
  ArrowRight: "next",
  "+": "zoom-in",
  "=": "zoom-in",
  "-": "zoom-out",
  0: "zoom-home",
  p: "pin",
  P: "pin",
  Escape: "unpin",
};
const LIST_KEYS = { ArrowUp: -1, ArrowDown: 1, PageUp: -10, PageDown: 10, Home: -Infinity, End: Infinity };

for (const [id, action] of Object.entries(BUTTONS)) byId(id).addEventListener("click", action);
for (const [id, action] of Object.entries(FIELDS)) byId(id).addEventListener("input", action);
slider.addEventListener("input", () => choose(state.shown[slider.value]));
list.addEventListener("click", ({ target }) => choose(listed[target.closest("[aria-rowindex]")?.ariaRowIndex - 2]));
list.addEventListener("keydown", (event) => {
  if (!LIST_KEYS[event.key] || !state.chosen) return;
  event.preventDefault();
  choose(listed[clamp(rowOf(state.chosen) + LIST_KEYS[event.key], 0, listed.length - 1)]);
});
document.addEventListener("keydown", ({ key, target, ctrlKey, metaKey, altKey }) => {
  const isTyped =
    ["number", "search", "select-one"].includes(target.type) || (target === slider && key.startsWith("Arrow"));
  if (!(isTyped || ctrlKey || metaKey || altKey)) BUTTONS[KEYS[key]]?.();
});
addEventListener("hashchange", start);

drawLeftOut();
if (isOverlay) drawWinners();
fitList();
start();
// The pictures are drawn for their width, which a scroll bar can change too.
let drawnWidth = byId("plot").clientWidth;
new ResizeObserver(() => {
  if (drawnWidth !== (drawnWidth = byId("plot").clientWidth)) requestAnimationFrame(() => [fitList(), drawAll()]);
}).observe(byId("plot"));
