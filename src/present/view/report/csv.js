// The table as CSV, with the variables.

// A name as a cell that a spreadsheet takes for text, and never for a formula.
function textCell(name) {
  const isFormula = /^(\s*[=+\-@]|[\t\r])/.test(name);
  return isFormula || /^\d|[,;"\n\r\t]/.test(name) ? `"${isFormula ? "'" : ""}${name.replaceAll('"', '""')}"` : name;
}

// No two are the same: a name that is taken gets its role added.
function headingsOfCsv(count) {
  const [first, last] = [
    [...(isOverlay ? ["front"] : []), "number"],
    ["kind", "proven", "open"],
  ];
  const taken = new Set([...first, ...last]);
  const distinct = (role) => (name) => {
    while (taken.has(name)) name += ` (${role})`;
    taken.add(name);
    return name;
  };
  return [
    ...first,
    ...objectives.map(distinct("objective")),
    ...last,
    ...columns.slice(0, count).map(distinct("variable")),
  ];
}

function downloadCsv() {
  const count = knownCount(listed);
  const line = (point) => {
    const front = isOverlay ? [textCell(scenarios[point.scenario].name)] : [];
    const cells = [...front, point.number, ...point.values, point.kind, point.proven, point.open];
    return `${[...cells, ...solutionOf(point, count)].join()}\n`;
  };
  const heading = headingsOfCsv(count);
  // The byte-order mark tells a spreadsheet that this is UTF-8.
  const file = new Blob([`\ufeff${heading.map(textCell).join()}\n`, ...listed.map(line)], { type: "text/csv" });
  Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: "front.csv" }).click();
}
