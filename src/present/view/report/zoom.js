// Choosing and zooming in the plot of two objectives.
const PICTURE_BUTTONS = {
  "zoom-in": () => zoom(0.5),
  "zoom-out": () => zoom(2),
  "zoom-home": () => setView(home),
  "limit-to-view": () => setLimits((k, side) => roundedOn(view[k], view[k][side])),
};

function pixelUnder(event) {
  const [x, y] = pixelIn(svg, event);
  return [clamp(x, frame.left, frame.right), clamp(y, frame.top, frame.bottom)];
}

let dragStart = null;
svg.addEventListener("pointerdown", (event) => {
  if (event.button !== 0) return;
  dragStart = pixelUnder(event);
  svg.setPointerCapture(event.pointerId);
});
svg.addEventListener("pointermove", (event) => dragStart && drawMarkers([dragStart, pixelUnder(event)]));
svg.addEventListener("pointerup", (event) => {
  if (!dragStart) return;
  const corners = [dragStart, pixelUnder(event)];
  const isLong = (k) => Math.abs(corners[0][k] - corners[1][k]) >= LEAST_DRAG;
  const sides = (k) => (isLong(k) ? corners.map((corner) => valuesAt(corner)[k]).sort((a, b) => a - b) : view[k]);
  if (isLong(0) || isLong(1)) setView([sides(0), sides(1)]);
  else choose(nearest(corners[1]));
});
svg.addEventListener("lostpointercapture", () => {
  dragStart = null;
  drawMarkers();
});
// A pinch arrives as the wheel with Ctrl. The plain wheel is left to scroll the page.
svg.addEventListener("wheel", (event) => {
  if (!event.ctrlKey) return;
  event.preventDefault();
  zoom(2 ** clamp(event.deltaY / 100, -1, 1), valuesAt(pixelUnder(event)));
});
