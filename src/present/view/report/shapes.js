// What every picture is drawn and handled with.
const LEAST_DRAG = 8;
const LETTER_WIDTH = 7.5;

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const polyline = (pixels) => pixels.map(([x, y], at) => `${at ? "L" : "M"}${x.toFixed(1)} ${y.toFixed(1)}`).join("");
const circle = ([x, y], r) => `${polyline([[x - r, y]])}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
const rectangle = ([left, top], [right, bottom]) => `M${left} ${top}H${right}V${bottom}H${left}Z`;

function ticks([low, high], most) {
  const power = 10 ** Math.floor(Math.log10((high - low) / most));
  const step = [1, 2, 5, 10].map((factor) => factor * power).find((size) => size >= (high - low) / most);
  const all = Array.from({ length: most + 1 }, (_, count) => (Math.ceil(low / step) + count) * step);
  return all.map((tick) => Number(tick.toPrecision(15))).filter((tick) => tick <= high);
}

// Round values with their labels, as many as fit in `room` pixels if they stand side by side. Large ones are written
// as 2.5M.
function labelledTicks(sides, most, room = Infinity) {
  const values = ticks(sides, most);
  const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 15 });
  const isLarge = values.some((value) => Math.abs(value) >= 1e5) && values.every((value) => Math.abs(value) < 1e15);
  const labelled = values.map((value) => [value, isLarge ? compact.format(value) : String(value)]);
  const fits = labelled.length * (widthOfTicks(labelled) + LETTER_WIDTH) <= room;
  return fits || most === 1 ? labelled : labelledTicks(sides, most - 1, room);
}

const widthOfTicks = (labelled) => LETTER_WIDTH * Math.max(0, ...labelled.map(([, label]) => label.length));

// Where two values lie, if `frame` shows the `box` of values.
function pixelWithin(frame, box, values) {
  const share = (k) => clamp((values[k] - box[k][0]) / (box[k][1] - box[k][0]), 0, 1);
  return [between(frame.left, frame.right, share(0)), between(frame.bottom, frame.top, share(1))];
}

// Draws in `layer`, and returns the frame. A unit of `picture` becomes one pixel, so that text has its size on any screen.
function drawAxes(picture, layer, height, box, titles) {
  const [width, upTicks] = [picture.clientWidth, labelledTicks(box[1], 7)];
  picture.setAttribute("viewBox", `0 0 ${width} ${height}`);
  const frame = { left: 30 + widthOfTicks(upTicks), right: width - 16, top: 10, bottom: height - 44 };
  const { left, right, top, bottom } = frame;
  for (const [tick, label] of labelledTicks(box[0], 7, right - left)) {
    const [x] = pixelWithin(frame, box, [tick, 0]);
    add(layer, "path", "", { stroke: "#e6e9ee", d: `M${x} ${top}V${bottom}` });
    const middle = Math.min(x, width - (LETTER_WIDTH * label.length) / 2);
    add(layer, "text", label, { x: middle, y: bottom + 18, "text-anchor": "middle" });
  }
  for (const [tick, label] of upTicks) {
    const [, y] = pixelWithin(frame, box, [0, tick]);
    add(layer, "path", "", { stroke: "#e6e9ee", d: `M${left} ${y}H${right}` });
    add(layer, "text", label, { x: left - 6, y: y + 4, "text-anchor": "end" });
  }
  add(layer, "path", "", { fill: "none", stroke: "#8a919c", d: `M${left} ${top}V${bottom}H${right}` });
  const spots = [`translate(${(left + right) / 2} ${bottom + 38})`, `translate(13 ${(top + bottom) / 2}) rotate(-90)`];
  spots.forEach((transform, k) =>
    add(layer, "text", titles[k], { transform, "text-anchor": "middle", "font-size": 14 }),
  );
  return frame;
}

// The point that a click means, by its `distance` in pixels. Where scenarios share a spot, each click takes the next.
function clicked(points, distance) {
  const nearestOf = (_, number) =>
    leastBy(
      points.filter(({ scenario }) => scenario === number),
      distance,
    );
  const nearest = scenarios.map(nearestOf).filter(Boolean);
  const tied = nearest.filter((point) => distance(point) < Math.min(...nearest.map(distance)) + 0.5);
  return tied[(tied.findIndex((point) => samePoint(point, state.chosen)) + 1) % tied.length];
}

// From each name to its symbol and colour.
function drawLegend(legend) {
  byId("legend").replaceChildren();
  for (const [name, [symbol, colour]] of legend) {
    const entry = add(byId("legend"), "span");
    add(entry, "i", symbol).style.color = colour;
    entry.append(name);
  }
}

function pixelIn(picture, { clientX, clientY }) {
  const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(picture.getScreenCTM().inverse());
  return [x, y];
}

// A number in no more digits than a pixel of an axis can show.
function roundedOn([low, high], value) {
  const unit = 10 ** Math.floor(Math.log10((high - low) / 1000));
  return Number((Math.round(value / unit) * unit).toPrecision(15));
}
