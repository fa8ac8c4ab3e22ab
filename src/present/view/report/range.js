// Which decisions are the same in all plans within the limits, and which are still open.
let survey = null;

// The least and the greatest value of each column, and how many plans use it. Open ends count for the first two, since
// plans come as near to them as one likes.
function surveyRange() {
  const count = knownCount(state.outline);
  const [least, most, seen, uses] = [Infinity, -Infinity, 0, 0].map((value) => new Float64Array(count).fill(value));
  for (const point of state.outline) {
    const weight = Number(isPlan(point));
    eachNonzero(point, count, (column, value) => {
      least[column] = Math.min(least[column], value);
      most[column] = Math.max(most[column], value);
      seen[column] += 1;
      uses[column] += weight;
    });
  }
  const extremes = (at) =>
    seen[at] < state.outline.length ? [Math.min(least[at], 0), Math.max(most[at], 0)] : [least[at], most[at]];
  const [same, varying] = [[], []];
  for (let column = 0; column < count; column++) (sameValue(...extremes(column)) ? same : varying).push(column);
  same.sort((a, b) => Math.sign(uses[b]) - Math.sign(uses[a]));
  survey = { count, extremes, uses, same, varying };
}

function drawRange() {
  const [{ count, extremes, uses, same, varying }, range, plans] = [survey, byId("range"), state.shown.length];
  range.replaceChildren();
  range.hidden = plans === 0;
  add(range, "h3", `The same in ${plans === 1 ? "the one plan" : `all ${plans} plans`} within the limits`);
  addVariables(range, "same", ["value"], same, (column) => [show(extremes(column)[0])]);
  const among = count < usedCount ? `, of the ${count} that this page has for all these plans` : "";
  addHint(range, `${counted(same.length, "variable")}${among}. ${LEFT_OUT}`);
  if (varying.length) add(range, "h3", `Still to decide (${varying.length})`);
  const cells = (column) => [...extremes(column).map((value) => show(value)), `${uses[column]} of ${plans}`];
  addVariables(range, "varying", ["least", "most", "nonzero in"], varying, cells);
}
