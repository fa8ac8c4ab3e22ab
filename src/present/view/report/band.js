// The band between what a front attains and what its open regions allow, as in band.rs, but for any zoom.
// All values in here are minimised.
for (const [number, scenario] of scenarios.entries()) {
  scenario.places = places.filter((place) => place.scenario === number);
  scenario.regions = scenario.regions.map((region) => region.map(Number));
}

function attainedAt(scenario, first) {
  const minimised = (place) => place.values.map((value, k) => signs[k] * value);
  const last = scenario.places[partitionPoint(scenario.places, (place) => signs[0] * place.values[0] <= first) - 1];
  if (!last) return Infinity;
  const from = minimised(last);
  if (last.kind !== "segment from") return from[1];
  const to = minimised(places[last.index + 1]);
  return between(from[1], to[1], (first - from[0]) / (to[0] - from[0]));
}

// The bound and the value attained of the second objective, in the model's own sign, if anything is open between them.
function bandAt(scenario, value) {
  const first = signs[0] * value;
  const region = scenario.regions[partitionPoint(scenario.regions, ([left]) => left <= first) - 1];
  if (!region) return null;
  const [, bottom, right, top, before, a, b, level] = region;
  const onFloor = (level - a * Math.min(first, right)) / b;
  const least = onFloor > bottom ? onFloor : bottom;
  const [bound, attained] = [Math.min(before, least < top ? least : Infinity), attainedAt(scenario, first)];
  return bound < attained ? [signs[1] * bound, signs[1] * attained] : null;
}
