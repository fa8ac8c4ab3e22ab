// The sortable table of the plans within the limits. Only the rows near its window exist.
const list = byId("list");
const [ROW_HEIGHT, ROWS_DRAWN] = [28, 24];
const kindOf = ({ kind, open, proven, knee }) =>
  [kind !== "outcome" ? kind : proven && "proven", open && "open", !proven && "unproven", knee && "knee"]
    .filter(Boolean)
    .join(", ");
const LIST_COLUMNS = [
  { heading: isOverlay ? "front" : "#", text: labelOf, key: position },
  ...headings.map((heading, k) => ({
    heading,
    text: (point) => show(point.values[k], 13),
    key: (point) => point.values[k],
  })),
  { heading: "kind", text: kindOf, key: kindOf },
];
const order = { column: LIST_COLUMNS[0], sign: 1 };
let listed = [];

const rowOf = (point) => listed.findIndex((row) => position(row) === position(point));

function drawRows() {
  const first = clamp(Math.floor(list.scrollTop / ROW_HEIGHT) - 4, 0, Math.max(listed.length - ROWS_DRAWN, 0));
  const [body, drawn] = [list.querySelector("tbody"), listed.slice(first, first + ROWS_DRAWN)];
  const spacer = (rows) =>
    rows > 0 && (add(body, "tr", "", { "aria-hidden": true }).style.height = `${rows * ROW_HEIGHT}px`);
  body.replaceChildren();
  spacer(first);
  drawn.forEach((point, at) => {
    const row = add(body, "tr", "", { "aria-rowindex": first + at + 2 });
    if (state.chosen && position(point) === position(state.chosen)) row.setAttribute("aria-current", true);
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

function drawList() {
  const keyed = state.shown.map((point) => [order.column.key(point), point]);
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
  add(add(headingRow, "th"), "button", column.heading).addEventListener("click", () => {
    Object.assign(order, { column, sign: order.column === column ? -order.sign : 1 });
    list.scrollTop = 0;
    drawList();
  });
}
list.addEventListener("scroll", drawRows);
