// Tables of numbers by name, and the search among those names.
const MOST_ROWS = 200;

const addHint = (parent, text) => add(parent, "p", text, { class: "hint" });
const soughtText = () => byId("find").value.trim();
const firstColumns = (count) => [...Array(count).keys()];

function link(text, action) {
  const button = Object.assign(document.createElement("button"), { className: "link", textContent: text });
  button.addEventListener("click", action);
  return button;
}

// A cell is a text or an element. `cells` gives those of an item.
function addTable(parent, id, heading, items, cells = (row) => row, advice = "") {
  if (!items.length) return;
  const table = add(add(parent, "div", "", { class: "scroll" }), "table", "", { id });
  table.classList.toggle("wide", heading.length > 2);
  for (const [number, texts] of [heading, ...items.slice(0, MOST_ROWS).map(cells)].entries()) {
    const row = add(table, "tr");
    texts.forEach((text) => add(row, number === 0 ? "th" : "td", text));
  }
  if (items.length > MOST_ROWS) addHint(parent, `And ${items.length - MOST_ROWS} more${advice}.`);
}

// The items whose name has the text to find.
function sought(items, nameOf) {
  const wanted = soughtText().toLowerCase();
  return wanted ? items.filter((item) => nameOf(item).toLowerCase().includes(wanted)) : items;
}

// A row for each of these columns that is sought.
function addVariables(parent, id, heading, numbers, cells) {
  const found = sought(numbers, (column) => columns[column]);
  const row = (column) => [columns[column], ...cells(column)];
  addTable(parent, id, ["variable", ...heading], found, row, ": find them by name");
  if (numbers.length && !found.length) addHint(parent, `None of these has \u201c${soughtText()}\u201d in its name.`);
}
