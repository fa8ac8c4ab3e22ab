// The table as CSV, with the variables.

// A name as a cell that a spreadsheet takes for text, and never for a formula.
function textCell(name) {
  const isFormula = /^(\s*[=+\-@]|[\t\r])/.test(name);
  return isFormula || /^\d|[,;"\n\r\t]/.test(name) ? `"${isFormula ? "'" : ""}${name.replaceAll('"', '""')}"` : name;
}

function downloadCsv() {
  const heading = [...(isOverlay ? ["front"] : []), "number", ...objectives, "kind", "proven", "open", ...columns];
  const line = (point) => {
    const values = new Array(columns.length).fill(0);
    solutionOf(point).forEach((value, column) => (values[column] = value));
    const front = isOverlay ? [textCell(scenarios[point.scenario].name)] : [];
    return `${[...front, point.number, ...point.values, point.kind, point.proven, point.open].concat(values).join()}\n`;
  };
  // The byte-order mark tells a spreadsheet that this is UTF-8.
  const file = new Blob([`\ufeff${heading.map(textCell).join()}\n`, ...listed.map(line)], { type: "text/csv" });
  Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: "front.csv" }).click();
}
