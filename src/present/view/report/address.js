// The limits and the choice are kept in the page's address, so that they outlast a reload, and can be sent as a link.

// Browsers refuse a page that changes its address too often, so a burst of changes is written a little later.
const [MOST_AT_ONCE, MILLISECONDS_BETWEEN] = [25, 400];
const address = { credit: MOST_AT_ONCE, isStale: false };

function keptFields() {
  const limits = limitInputs.flatMap((pair, k) => [
    [`from${k + 1}`, pair[0]],
    [`to${k + 1}`, pair[1]],
  ]);
  return [...limits, ...["find", "only-whole", "show-equal"].map((id) => [id, byId(id)])];
}

function remember() {
  address.isStale = address.credit === 0;
  if (address.isStale) return;
  address.credit -= 1;
  const fields = keptFields().map(([name, input]) => [
    name,
    input.type === "checkbox" ? input.checked || "" : input.value,
  ]);
  const points = ["wanted", "pinned"].map((name) => [name, state[name] ? position(state[name]) : ""]);
  try {
    history.replaceState(
      null,
      "",
      `#${new URLSearchParams([...fields, ...points].filter(([, value]) => value !== ""))}`,
    );
  } catch {
    // A page inside a sandboxed frame has no address of its own.
  }
}

// The address may be from an older page, or mistyped.
function planAt(text) {
  const [index, along] = [Math.floor(parseFloat(text)), parseFloat(text) % 1];
  const exists = places[index] && (along ? places[index].kind === "segment from" : isPlan(places[index]));
  return exists ? pointAt(index, along) : null;
}

function recall() {
  const kept = new URLSearchParams(location.hash.slice(1));
  for (const [name, input] of keptFields()) {
    if (input.type === "checkbox") input.checked = kept.has(name);
    else input.value = input.type === "number" && !isFinite(kept.get(name)) ? "" : (kept.get(name) ?? "");
  }
  Object.assign(state, { wanted: planAt(kept.get("wanted")), pinned: planAt(kept.get("pinned")) });
}

setInterval(() => {
  address.credit = Math.min(address.credit + 1, MOST_AT_ONCE);
  if (address.isStale) remember();
}, MILLISECONDS_BETWEEN);
