// The sortable table of the plans within the limits. Only the rows near its window exist.
const list = byId("list");
const [ROW_HEIGHT, ROWS_DRAWN] = [28, 24];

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
  const first = clamp(Math.floor(list.scrollTop / ROW_HEIGHT) - 4, 0, Math.max(listed.length - ROWS_DRAWN, 0));
  const [body, drawn] = [list.querySelector("tbody"), listed.slice(first, first + ROWS_DRAWN)];
  const spacer = (rows) =>
    rows > 0 && (add(body, "tr", "", { "aria-hidden": true }).style.height = `${rows * ROW_HEIGHT}px`);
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
  const room = list.clientHeight - list.querySelector("thead").offsetHeight - ROW_HEIGHT;
  if (row >= 0) list.scrollTop = clamp(list.scrollTop, row * ROW_HEIGHT - room, row * ROW_HEIGHT);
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

const headingRow = add(list.querySelector("thead"), "tr");
for (const column of LIST_COLUMNS) {
  const cell = add(headingRow, "th");
  // Wide enough for most rows, so that the columns keep still while the table scrolls.
  cell.style.width = `${Math.max(0, ...sampleOf(places, 100).map((place) => column.text(place).length))}ch`;
  add(cell, "button", column.heading).addEventListener("click", () => {
    Object.assign(order, { column, sign: order.column === column ? -order.sign : 1 });
    list.scrollTop = 0;
    drawList();
  });
}
list.addEventListener("scroll", drawRows);
