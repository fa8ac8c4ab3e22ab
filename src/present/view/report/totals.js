// What changes along the front: the totals of the series of variables that groups.rs has found, ranked by their change.
const { groups, series, seriesOf, summed } = data.variables;
const [MOST_SINGLE_MOVERS, MOST_MOVERS, MOST_CURVES] = [5, 8, 10];
// A single variable goes first only if its change is at least this share of the greatest.
const LEAST_SINGLE_SHARE = 0.1;
// A smaller change is rounding.
const LEAST_CHANGE = 1e-9;

// A curve is a series or, once a series is opened, one of its variables.
const seriesCurves = series.map((own, number) => own && { number, name: own[0], group: own[1], members: [] });
seriesOf.forEach((number, column) => seriesCurves[number].members.push(column));
// Every place has `sums` for these: a total and a sum of absolute values for each.
summed.forEach((number, at) => (seriesCurves[number].sumAt = 2 * at));
const along = { scenario: null, ranked: [], group: null, opened: null, curves: [] };

const isKey = ({ members }) => members[0] < keyCount;
const isSummed = ({ sumAt }) => sumAt !== undefined;
const hasTotal = (point, curve) => point.isWhole || isKey(curve) || isSummed(curve);
// The points within the limits, of the chosen plan's scenario, that have the total of a curve.
const pointsFor = (curve) =>
  state.outline.filter((point) => point.scenario === along.scenario && hasTotal(point, curve));

function storedTotals(curves, { index, along }) {
  const [from, to] = [places[index].sums, places[along ? index + 1 : index].sums];
  const sizes = new Float64Array(groups.length);
  curves.forEach(({ group, sumAt }) => (sizes[group] += between(from[sumAt + 1], to[sumAt + 1], along)));
  return { totals: Float64Array.from(curves, ({ sumAt }) => between(from[sumAt], to[sumAt], along)), sizes };
}

// A function that gives, at a point, the total of each of `curves`, and the sum of their absolute values in each group.
function totalling(curves) {
  if (curves.some(isSummed)) return (point) => storedTotals(curves, point);
  const curveOf = new Int32Array(columns.length).fill(-1);
  curves.forEach(({ members }, at) => members.forEach((column) => (curveOf[column] = at)));
  const [count, groupOf] = [curveOf.findLastIndex((at) => at >= 0) + 1, curves.map(({ group }) => group)];
  return (point) => {
    const [totals, sizes] = [new Float64Array(curves.length), new Float64Array(groups.length)];
    eachNonzero(point, count, (column, value) => {
      if (curveOf[column] < 0) return;
      totals[curveOf[column]] += value;
      sizes[groupOf[curveOf[column]]] += Math.abs(value);
    });
    return { totals, sizes };
  };
}

// Gives each curve its range, and its change: that range as a share of the greatest size that its group reaches. The
// curves must all be key, all summed, or all neither.
function measured(curves) {
  const [points, totalsAt] = [curves.length ? pointsFor(curves[0]) : [], totalling(curves)];
  const [least, most] = [Infinity, -Infinity].map((value) => new Float64Array(curves.length).fill(value));
  const scales = new Float64Array(groups.length);
  for (const point of points) {
    const { totals, sizes } = totalsAt(point);
    for (let at = 0; at < totals.length; at++) {
      least[at] = Math.min(least[at], totals[at]);
      most[at] = Math.max(most[at], totals[at]);
    }
    sizes.forEach((size, group) => (scales[group] = Math.max(scales[group], size)));
  }
  const measure = (curve, at) => {
    const change = (most[at] - least[at]) / scales[curve.group];
    return { ...curve, least: least[at], most: most[at], change: change > LEAST_CHANGE ? change : 0 };
  };
  return points.length ? curves.map(measure) : [];
}

// Of equal changes, a single decision goes before a sum of many.
const byChange = (a, b) => b.change - a.change || a.members.length - b.members.length;

function rankSeries() {
  const all = seriesCurves.filter(Boolean);
  along.scenario = state.chosen?.scenario;
  const kinds = [isKey, isSummed, (curve) => !isKey(curve) && !isSummed(curve)];
  along.ranked = kinds.flatMap((isOfKind) => measured(all.filter(isOfKind))).sort(byChange);
  const order = [...new Set(along.ranked.map(({ group }) => group))];
  byId("group").replaceChildren();
  order.forEach((group) => add(byId("group"), "option", groups[group], { value: group }));
  byId("along").hidden = !order.length;
  const movers = changingMost();
  drawMovers(movers);
  if (order.includes(along.group)) openGroup(along.group, along.opened);
  else if (order.length) openGroup(movers[0]?.group ?? order[0]);
}

// Single variables go first. As a rule they are what is decided, such as sizes, and the sums over time follow from them.
function changingMost() {
  const changing = along.ranked.filter(({ change }) => change > 0);
  const goesFirst = ({ members, change }) => members.length === 1 && change >= LEAST_SINGLE_SHARE * changing[0].change;
  const single = changing.filter(goesFirst).slice(0, MOST_SINGLE_MOVERS);
  return [...new Set([...single, ...changing])].slice(0, MOST_MOVERS);
}

function drawMovers(movers) {
  const cells = ({ name, group, least, most, change }) => [
    link(name, () => openGroup(group)),
    ...[least, most].map((value) => show(value, 6)),
    `${show(100 * change, 2)}%`,
  ];
  byId("movers").replaceChildren();
  addTable(byId("movers"), "changing-most", ["changes most", "least", "most", "of its group"], movers, cells);
  const scope = `within the limits${isOverlay && state.chosen ? `, in ${scenarios[along.scenario].name}` : ""}`;
  addHint(
    byId("movers"),
    movers.length ? `Over the plans ${scope}. A * sums over an index.` : `No total changes ${scope}.`,
  );
}

// Shows the series of a group or, if one is `opened`, its variables.
function openGroup(group, opened = null) {
  const member = (column) => ({ name: columns[column], group, members: [column] });
  const curves = opened ? measured(opened.members.map(member)) : along.ranked.filter((curve) => curve.group === group);
  Object.assign(along, { group, opened, curves: curves.sort(byChange) });
  byId("group").value = group;
  byId("close-series").hidden = !opened;
  drawChart();
}

// The table under the chart, which is its legend too.
function drawCurves() {
  const [{ curves, group, opened }, parent, { chosen }] = [along, byId("curves"), state];
  const here = curves.length && chosen && hasTotal(chosen, curves[0]) ? totalling(curves)(chosen).totals : [];
  const cells = (at) => {
    const [curve, name] = [curves[at], document.createElement("span")];
    add(name, "i", "\u25a0").style.color = colourOfCurve(at);
    name.append(curve.members.length > 1 ? link(curve.name, () => openGroup(group, curve)) : curve.name);
    return [name, ...[here[at], curve.least, curve.most].map((value) => (value === undefined ? "" : show(value, 6)))];
  };
  parent.replaceChildren();
  const heading = [opened ? `in ${opened.name}` : "total of", "chosen plan", "least", "most"];
  addTable(parent, "totals", heading, [...curves.keys()], cells);
  if (curves.length > MOST_CURVES)
    addHint(parent, `The ${MOST_CURVES} that change most are drawn; a stack has the rest in grey.`);
  if (curves.length && !state.outline.every((point) => hasTotal(point, curves[0])))
    addHint(parent, "These totals are from the plans that have all their variables here.");
}
