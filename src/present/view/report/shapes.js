// What every picture is drawn and handled with.
const LEAST_DRAG = 8;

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
