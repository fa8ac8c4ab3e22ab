// The duals of the plans for which they were asked.
function drawDuals() {
  const [priced, parent, [first]] = [data.duals[byId("priced").value], byId("dual-rows"), objectives];
  if (!priced) return;
  const { values, rates, excess, rows, leftOut } = priced;
  parent.replaceChildren();
  const prices = objectives.map((name, k) => `each unit of ${name} that is given up saves ${show(rates[k], 5)}`);
  add(parent, "p", `With the integer variables fixed, ${joined(prices.slice(1))} in ${first}.`, { id: "dual-rates" });
  addHint(
    parent,
    `A dual is the change in ${first} for each unit that a row's bound rises, with the other objectives held.`,
  );
  if (excess > 1e-5 * Math.abs(values[0]))
    add(parent, "p", `These belong to a plan that is up to ${show(excess, 5)} better in ${first} than this one.`);
  const found = sought(rows, ([name]) => name);
  addTable(
    parent,
    "dual-values",
    ["row", "dual"],
    found,
    ([name, dual]) => [name, show(dual, 7)],
    ": find them by name",
  );
  if (soughtText() && !found.length) addHint(parent, `No row here has \u201c${soughtText()}\u201d in its name.`);
  addHint(parent, `Rows whose dual is 0 are left out${leftOut ? `, and so are the ${leftOut} smallest others` : ""}.`);
}

data.duals.forEach((priced, value) => add(byId("priced"), "option", headline({ ...priced, scenario: 0 }), { value }));
byId("duals").hidden = !data.duals.length;
