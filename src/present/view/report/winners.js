// Which scenario of an overlay wins where.

// The scenarios that dominate a point, in words. Those of a point inside a segment are not stored.
function rivalsOf(point) {
  const beatsInside = (rival) => {
    const [attained, own] = [attainedAt(rival, signs[0] * point.values[0]), signs[1] * point.values[1]];
    return attained < own && !sameValue(attained, own);
  };
  const beats = (rival, at) =>
    at !== point.scenario && (point.along ? beatsInside(rival) : point.dominatedBy & (1 << at));
  const rivals = scenarios.filter(beats);
  return rivals.length ? joined(rivals.map(({ name }) => name)) : "";
}

// The scenarios with the best second objective, when the first may be as much as `first`. Values are minimised.
function winnersAt(first) {
  const attained = scenarios.map((scenario) => attainedAt(scenario, first));
  const best = Math.min(...attained);
  const winners = scenarios.filter((_, at) => Number.isFinite(attained[at]) && sameValue(attained[at], best));
  return winners.map(({ name }) => name).join(" = ");
}

// Where two scenarios cross between `left` and `right`, over which each is straight.
function crossings(left, right) {
  const probes = [0.25, 0.75].map((share) => between(left, right, share));
  const lines = scenarios.map((scenario) => probes.map((first) => attainedAt(scenario, first)));
  const crossing = (a, b) => between(...probes, (a[0] - b[0]) / (a[0] - b[0] - (a[1] - b[1])));
  const all = lines.flatMap((a, at) => lines.slice(0, at).map((b) => crossing(a, b)));
  return all.filter((first) => left < first && first < right).sort((a, b) => a - b);
}

// Each run of the first objective that has one set of winners: those, and where it starts.
function winningRuns() {
  const firsts = [...new Set(places.map(({ values }) => signs[0] * values[0]))].sort((a, b) => a - b);
  const starts = firsts.flatMap((left, at) => [left, ...crossings(left, firsts[at + 1] ?? left)]);
  const apart = starts.filter((start, at) => !sameValue(start, starts[at + 1]));
  const runs = apart.map((start, at) => [winnersAt(between(start, apart[at + 1] ?? start, 0.5)), signs[0] * start]);
  return runs.filter(([winners], at) => winners !== runs[at - 1]?.[0]);
}

function drawWinners() {
  const section = byId("winners");
  section.hidden = false;
  add(section, "h3", "Which scenario wins where");
  // A sample of the fronts cannot tell.
  if (objectives.length === 2 && !data.piecesLeftOut) {
    const runs = winningRuns();
    const rows = runs.map(([winners, start], at) => [
      winners,
      show(start),
      runs[at + 1] ? show(runs[at + 1][1]) : "any",
    ]);
    addTable(section, "winning", [`best ${objectives[1]} found`, `for a limit on ${objectives[0]} from`, "to"], rows);
  }
  for (const [number, { name }] of scenarios.entries()) {
    const own = places.filter((place) => place.scenario === number && isPlan(place));
    const dominated = own.filter((place) => place.dominatedBy).length;
    add(section, "p", `${name}: another front dominates ${dominated} of its ${counted(own.length, "plan")}.`);
  }
}
