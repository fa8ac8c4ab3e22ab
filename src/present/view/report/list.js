// The sortable table of the plans within the limits. Only the rows near its window exist.
const list = byId("list");
const [LINE_HEIGHT, ROW_PADDING, ROWS_DRAWN] = [20, 8, 24];
let rowHeight = 0;

function kindOf(point) {
  const { kind, proven, knee } = point;
  const word = (proven || kind !== "outcome") && wordFor(kind);
  const rivals = isOverlay && rivalsOf(point);
  return [word, !proven && "unproven", knee && "knee", rivals && `dominated by ${rivals}`].filter(Boolean).join(", ");
}

const LIST_COLUMNS = [
  { heading: isOverlay ? "front" : "#", text: labelOf, key: position },
  ...headings.map((heading, k) => ({
    heading,
    text: (point) => showObjective(point.values[k]),
    key: (point) => point.values[k],
  })),
  { heading: "kind", text: kindOf, key: kindOf },
];
const order = { column: LIST_COLUMNS[0], sign: 1 };
let listed = [];

const rowOf = (point) => listed.findIndex((row) => samePoint(row, point));

function drawRows() {
  const first = clamp(Math.floor(list.scrollTop / rowHeight) - 4, 0, Math.max(listed.length - ROWS_DRAWN, 0));
  const [body, drawn] = [list.querySelector("tbody"), listed.slice(first, first + ROWS_DRAWN)];
  const spacer = (rows) =>
    rows > 0 && (add(body, "tr", "", { "aria-hidden": true }).style.height = `${rows * rowHeight}px`);
  body.replaceChildren();
  spacer(first);
  drawn.forEach((point, at) => {
    const row = add(body, "tr", "", { "aria-rowindex": first + at + 2 });
    if (samePoint(point, state.chosen)) row.setAttribute("aria-current", true);
    LIST_COLUMNS.forEach(({ text }) => add(row, "td", text(point)));
  });
  spacer(listed.length - first - drawn.length);
}

function scrollToChosen() {
  const row = state.chosen ? rowOf(state.chosen) : -1;
  const room = list.clientHeight - list.querySelector("thead").offsetHeight - rowHeight;
  if (row >= 0) list.scrollTop = clamp(list.scrollTop, row * rowHeight - room, row * rowHeight);
  drawRows();
}

// The chosen and the pinned point, where they lie inside a segment and no limit cuts it there.
function pointsAdded() {
  const [chosen, pinned] = [state.chosen, state.pinned].map((point) => point?.along && isAllowed(point) && point);
  const isNew = (point) => point && !state.shown.some((other) => samePoint(other, point));
  return [chosen, !samePoint(chosen, pinned) && pinned].filter(isNew);
}

function drawList() {
  const added = pointsAdded();
  const more = added.length ? `, and ${added.length} chosen inside a segment` : "";
  byId("count").textContent = `${counted(state.shown.length, "plan")} within the limits${more}`;
  const count = knownCount([...state.shown, ...added]);
  byId("download").textContent = `Download CSV${count < usedCount ? `, with ${counted(count, "variable")}` : ""}`;
  const keyed = [...state.shown, ...added].map((point) => [order.column.key(point), point]);
  listed = keyed.sort(([a], [b]) => order.sign * ((a > b) - (a < b))).map(([, point]) => point);
  list.firstElementChild.setAttribute("aria-rowcount", listed.length + 1);
  list.querySelectorAll("th").forEach((cell, at) => {
    const direction = order.sign > 0 ? "ascending" : "descending";
    cell.setAttribute("aria-sort", LIST_COLUMNS[at] === order.column ? direction : "none");
  });
  drawRows();
}

// Where the columns do not fit side by side, a row folds: its values go on lines under its number and its kind.
function fitList() {
  const sample = [...sampleOf(places, 100), ...places.filter(({ knee }) => knee)];
  const widthOf = ({ text }) => 8.5 * Math.max(4, ...sample.map((place) => text(place).length)) + 12;
  const widths = LIST_COLUMNS.map(widthOf);
  const isFolded = widths.reduce((a, b) => a + b) > list.offsetWidth;
  const perLine = clamp(Math.floor(list.offsetWidth / (0.9 * Math.max(...widths.slice(1, -1)))), 1, objectives.length);
  rowHeight = LINE_HEIGHT * (isFolded ? 1 + Math.ceil(objectives.length / perLine) : 1) + ROW_PADDING;
  list.classList.toggle("folded", isFolded);
  list.style.cssText = `--row: ${rowHeight}px; --value: ${100 / perLine}%`;
  // Wide enough for most rows, so that the columns keep still while the table scrolls.
  list.querySelectorAll("th").forEach((cell, at) => (cell.style.width = isFolded ? "" : `${widths[at] - 12}px`));
}

const headingRow = add(list.querySelector("thead"), "tr");
for (const column of LIST_COLUMNS) {
  add(add(headingRow, "th"), "button", column.heading).addEventListener("click", () => {
    Object.assign(order, { column, sign: order.column === column ? -order.sign : 1 });
    list.scrollTop = 0;
    drawList();
  });
}
list.addEventListener("scroll", drawRows);
