// Mouse, touch, buttons and keys.

const ZOOM_STEP = 1.6;
const PAN_STEP = 80;
const TAP_SLACK = 6; // pixels that a pointer may slip during a click

const pointers = new Map(); // those that are down, and where
let travelled = 0;

function place(event) {
  const box = map.getBoundingClientRect();
  return [event.clientX - box.left, event.clientY - box.top];
}

function pickAt(event) {
  return pick(...place(event), event.pointerType === "touch" ? 16 : 6);
}

// grip gives the middle of the pointers that are down, and how far apart they are.
function grip() {
  const [[x1, y1], [x2, y2] = [x1, y1]] = pointers.values();
  return { x: (x1 + x2) / 2, y: (y1 + y2) / 2, spread: Math.hypot(x2 - x1, y2 - y1) };
}

function zoomBy(factor, ...at) {
  const changed = view.zoom(factor, ...at);
  if (changed) viewMoved();
  return changed;
}

function panBy(dx, dy) {
  view.pan(dx, dy);
  viewMoved();
}

function showAll() {
  view.fit();
  hover(null);
  repaint();
}

function stepRelay(step) {
  const n = relays.id.length;
  if (n > 0) visit(selected?.kind === "relay" ? (selected.index + step + n) % n : 0);
}

map.addEventListener("pointerdown", (event) => {
  if (event.button !== 0) return;
  map.setPointerCapture(event.pointerId);
  pointers.set(event.pointerId, place(event));
  travelled = pointers.size > 1 ? Infinity : 0;
});

map.addEventListener("pointermove", (event) => {
  if (!pointers.has(event.pointerId)) {
    const item = pickAt(event);
    hover(kinds[item?.kind]?.ends ? { ...item, pointer: place(event) } : item);
    return;
  }
  const before = grip();
  pointers.set(event.pointerId, place(event));
  const now = grip();
  travelled += Math.hypot(now.x - before.x, now.y - before.y);
  map.classList.toggle("dragging", travelled > TAP_SLACK);
  panBy(now.x - before.x, now.y - before.y);
  if (before.spread > 0 && now.spread > 0) zoomBy(now.spread / before.spread, now.x, now.y);
});

for (const type of ["pointerup", "pointercancel"]) {
  map.addEventListener(type, (event) => {
    if (pointers.delete(event.pointerId) && type === "pointerup" && travelled <= TAP_SLACK) select(pickAt(event));
    map.classList.remove("dragging");
  });
}

map.addEventListener("pointerleave", () => hover(null));
map.addEventListener("dblclick", (event) => zoomBy(2, ...place(event)));

// Once the map can zoom no further, the wheel scrolls the page again.
map.addEventListener("wheel", (event) => {
  const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 33);
  const rate = event.ctrlKey ? 0.01 : 0.003; // a pinch on a touchpad comes as small steps with Ctrl
  if (zoomBy(Math.exp(clamp(-pixels * rate, -0.7, 0.7)), ...place(event)) || event.ctrlKey) event.preventDefault();
}, { passive: false });

const keys = {
  ArrowLeft: () => panBy(PAN_STEP, 0),
  ArrowRight: () => panBy(-PAN_STEP, 0),
  ArrowUp: () => panBy(0, PAN_STEP),
  ArrowDown: () => panBy(0, -PAN_STEP),
  "+": () => zoomBy(ZOOM_STEP),
  "=": () => zoomBy(ZOOM_STEP),
  "-": () => zoomBy(1 / ZOOM_STEP),
  0: showAll,
  n: () => stepRelay(1),
  p: () => stepRelay(-1),
  Escape: () => select(null),
};

byId("frame").addEventListener("keydown", (event) => {
  const action = keys[event.key] ?? keys[event.key.toLowerCase()];
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
});

byId("zoom-in").addEventListener("click", keys["+"]);
byId("zoom-out").addEventListener("click", keys["-"]);
byId("zoom-fit").addEventListener("click", showAll);

