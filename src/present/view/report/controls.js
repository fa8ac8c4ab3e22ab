// What the mouse and the keys do.
const slider = byId("slider");

const shownBefore = (point) => partitionPoint(state.shown, (other) => position(other) < position(point));

function drawPlans() {
  drawDetails();
  drawComparison();
}

function choose(point) {
  if (!point) return;
  state.chosen = point;
  slider.value = shownBefore(point);
  bringIntoView(point);
  scrollToChosen();
  drawPlans();
}

function step(by) {
  if (!state.chosen) return;
  const at = shownBefore(state.chosen);
  const isShown = state.shown[at] && position(state.shown[at]) === position(state.chosen);
  choose(state.shown[at + (by > 0 && !isShown ? 0 : by)]);
}

function pin(point) {
  state.pinned = point;
  drawMarkers();
  drawPlans();
}

const limitInputs = objectives.map((name) => {
  const group = add(byId("limits"), "span");
  const input = (text, meaning) =>
    add(add(group, "label", text), "input", "", { type: "number", step: "any", "aria-label": `${name} ${meaning}` });
  return [input(`${name} from `, "at least"), input(" to ", "at most")];
});

function typedLimits() {
  const limit = (input, side) => (input.value === "" ? [-Infinity, Infinity][side] : Number(input.value));
  return limitInputs.map((inputs) => inputs.map(limit));
}

function applyLimits() {
  state.limits = typedLimits();
  state.shown = pointsWithin(state.limits);
  if (!state.chosen || !isInside(state.chosen.values, state.limits)) {
    const after = state.chosen
      ? state.shown[shownBefore(state.chosen)]
      : (state.shown.find((point) => point.knee) ?? state.shown[0]);
    state.chosen = after ?? state.shown.at(-1) ?? null;
  }
  slider.max = Math.max(state.shown.length - 1, 0);
  slider.value = state.chosen ? shownBefore(state.chosen) : 0;
  byId("count").textContent = `${counted(state.shown.length, "plan")} within the limits`;
  drawPlot();
  drawList();
  scrollToChosen();
  drawPlans();
  surveyRange();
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
byId("limits").addEventListener("input", applyLimits);
byId("show-equal").addEventListener("input", drawComparison);
byId("find").addEventListener("input", () => [drawPlans(), drawRange()]);
slider.addEventListener("input", () => choose(state.shown[slider.value]));
list.addEventListener("click", ({ target }) => choose(listed[target.closest("[aria-rowindex]")?.ariaRowIndex - 2]));
list.addEventListener("keydown", (event) => {
  if (!LIST_KEYS[event.key] || !state.chosen) return;
  event.preventDefault();
  choose(listed[clamp(rowOf(state.chosen) + LIST_KEYS[event.key], 0, listed.length - 1)]);
});
document.addEventListener("keydown", ({ key, target, ctrlKey, metaKey, altKey }) => {
  const isTyped = ["number", "search"].includes(target.type) || (target === slider && key.startsWith("Arrow"));
  if (!(isTyped || ctrlKey || metaKey || altKey)) BUTTONS[KEYS[key]]?.();
});

applyLimits();
