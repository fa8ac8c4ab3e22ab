// Which points lie within the limits.
const isInside = (values, box) => values.every((value, k) => box[k][0] <= value && value <= box[k][1]);
const isAllowed = (point) => isInside(point.values, state.limits) && (point.isWhole || !byId("only-whole").checked);

// A limit that is typed as the page shows a value means that value, though it may be stored a little higher or lower.
function snapped(limit, k, side) {
  const isShownSo = (value) => sameValue(value, limit) && Number(showObjective(value)) === limit;
  const points = Number.isFinite(limit) ? [...places, state.wanted, state.pinned].filter(Boolean) : [];
  const meant = points.map(({ values }) => values[k]).filter(isShownSo);
  return leastBy(meant, (value) => (side ? -value : value)) ?? limit;
}

// The shares of a segment between which it is inside `box`, if it ever is.
function clipSegment(index, box) {
  const [from, to] = [places[index].values, places[index + 1].values];
  const shares = box.map((sides, k) => sides.map((side) => (side - from[k]) / (to[k] - from[k])));
  const [enters, leaves] = [
    Math.max(0, ...shares.map((s) => Math.min(...s))),
    Math.min(1, ...shares.map((s) => Math.max(...s))),
  ];
  return enters <= leaves && box.every(([low, high]) => low <= high) ? [enters, leaves] : null;
}

// The points at which the limits cut a segment. One that would show no plan at all gets its middle.
function pointsInside({ index, open }) {
  const shares = clipSegment(index, state.limits) ?? [];
  const cuts = [...new Set(shares)].filter((along) => along > 0 && along < 1);
  if (shares[0] === 0 && shares[1] === 1 && open && places[index + 1].open) cuts.push(0.5);
  // Rounding may have put a cut just beyond its limit.
  const held = (point) => ({ ...point, values: point.values.map((value, k) => clamp(value, ...state.limits[k])) });
  return cuts.map((along) => held(pointAt(index, along)));
}

const pointsWithinLimits = () =>
  places
    .flatMap((place) => (place.kind === "segment from" ? [place, ...pointsInside(place)] : place))
    .filter(isAllowed);
