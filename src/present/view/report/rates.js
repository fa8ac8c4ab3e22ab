// A plan's neighbours, and what one objective costs in another on the way there.

// Where the point's front goes from `index` on, in the direction `step`: to the far end of a segment that the point
// lies on, or else by a jump to the next plan. The rule is that of rates.rs.
function neighbour(point, index, step) {
  const isOwn = (place) => place?.scenario === point.scenario;
  const farKind = step > 0 ? "segment to" : "segment from";
  while (isOwn(places[index]) && sameOutcome(places[index], point)) index += step;
  const [start, end] = [places[index - step], places[index]];
  const isOnSegment = isOwn(end) && end.kind === farKind && (point.along || sameOutcome(start, point));
  if (isOnSegment) return { there: end, segment: [start, end] };
  const isLevel = ({ values }) => values.some((value, k) => sameValue(value, point.values[k]));
  while (isOwn(places[index]) && (places[index].open || isLevel(places[index]))) index += step;
  return isOwn(places[index]) ? { there: places[index] } : null;
}

// With more than two objectives, a plan has a neighbour for each: the nearest within the limits that is better in it.
function nearestBetter(point, k) {
  const isBetter = (other) => other.scenario === point.scenario && signs[k] * (other.values[k] - point.values[k]) < 0;
  return leastBy(state.shown.filter(isBetter), (other) => distanceBetween(other, point));
}

// Each has an id and what it is for. One that is reached along a segment has that segment's ends.
function neighbours(point) {
  if (objectives.length > 2) {
    const nearest = objectives.map((_, k) => nearestBetter(point, k));
    return [...new Set(nearest)].map((there) => ({
      id: `better-${nearest.indexOf(there)}`,
      purpose: ` for better ${joined(objectives.filter((_, k) => nearest[k] === there))}`,
      there,
    }));
  }
  return [
    { id: "previous", purpose: "", ...neighbour(point, point.index, -1) },
    { id: "next", purpose: "", ...neighbour(point, point.index + 1, 1) },
  ];
}

const priceBetween = (a, b) => Math.abs((a.values[0] - b.values[0]) / (a.values[1] - b.values[1]));

// What a unit of the second objective is worth in the first, on each side of a point.
function addPrices(parent, point) {
  const [looser, tighter] = neighbours(point);
  const [first, second] = objectives;
  const [improved, worsened] = signs[1] > 0 ? ["less", "more"] : ["more", "less"];
  const price = ({ there, segment }) => show(priceBetween(...(segment ?? [point, there])), 5);
  const sentence = (side, change, verb) => {
    if (!side.there) return `The plans found end here: none has ${change} ${second}.`;
    const reach = side.segment
      ? `, as far as ${second} ${showObjective(side.there.values[1])}`
      : ` on average, over the jump to #${side.there.number}`;
    return `Each unit ${change} ${verb} ${price(side)} in ${first}${reach}.`;
  };
  add(parent, "h3", `The price of ${second} here`);
  add(parent, "p", sentence(tighter, improved, "costs"), { id: "tighter-price" });
  add(parent, "p", sentence(looser, worsened, "saves"), { id: "looser-price" });
  const isCorner = looser.segment && tighter.segment && price(looser) !== price(tighter);
  const isUnproven = [looser, tighter].some(({ there }) => there && !there.proven);
  if (isCorner) addHint(parent, "The front has a corner here, so the two sides differ.");
  if (isUnproven || !point.proven)
    addHint(parent, "These are rates between the plans found, which are not all proven.");
}

// What is gained and lost from one point to another.
function addRate(parent, id, here, there) {
  const gains = here.values.map((value, k) => signs[k] * (value - there.values[k]));
  if (gains.length > 2) {
    const part = (word, sign) => {
      const changes = gains.flatMap((gain, k) => (sign * gain > 0 ? [`${objectives[k]} by ${show(sign * gain)}`] : []));
      return changes.length ? `${word} in ${joined(changes)}. ` : "";
    };
    return add(parent, "p", (part("Better", 1) + part("Worse", -1)).trim(), { id });
  }
  const gained = gains[0] > 0 ? 0 : 1;
  const [gain, loss, better, worse] = [gains[gained], -gains[1 - gained], objectives[gained], objectives[1 - gained]];
  if (gain <= 0 || loss <= 0) return;
  const rate = `${show(priceBetween(here, there), 5)} ${objectives[0]} for each unit of ${objectives[1]}.`;
  add(parent, "p", `Better in ${better} by ${show(gain)}, worse in ${worse} by ${show(loss)}: ${rate}`, { id });
}
