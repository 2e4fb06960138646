// Painting. The layers are on one canvas and the marks on another, so that
// pointing at something does not repaint the plan.

const [map, drawing, overlay] = ["map", "drawing", "overlay"].map(byId);

// While a view of more shapes than this moves, its last painting is slid and
// stretched, and it is painted anew after a pause of SETTLE milliseconds.
const MOST_LIVE_SHAPES = 3000;
const SETTLE = 120;

let hovered = null;
let selected = null;
let painted = null; // the view at the last painting, and its number of shapes
let moved = false;
let printing = false;
let frame = 0;
let settling = 0;

function clear(canvas, density) {
  const [width, height] = [Math.round(view.width * density), Math.round(view.height * density)];
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const g = canvas.getContext("2d");
  g.setTransform(width / view.width, 0, 0, height / view.height, 0, 0);
  g.clearRect(0, 0, view.width, view.height);
  return Object.assign(g, { font: FONT, textBaseline: "middle", lineJoin: "round" });
}

function paintLayers(density = devicePixelRatio) {
  const g = clear(drawing, density);
  let shapes = 0;
  for (const layer of layers.filter((l) => l.on)) {
    g.save();
    shapes += layer.draw(g);
    g.restore();
  }
  drawing.style.transform = "";
  painted = { x: view.x, y: view.y, scale: view.scale, shapes };
  return g;
}

function paintOverlay(g = clear(overlay, devicePixelRatio)) {
  const item = hovered ?? selected;
  if (item) markItem(g, item);
  scaleBar(g);
  if (plan.north) northArrow(g);
  showDetails(item);
}

function slideLayers() {
  const stretch = view.scale / painted.scale;
  const dx = view.screenX(painted.x) - (stretch * view.width) / 2;
  const dy = view.screenY(painted.y) - (stretch * view.height) / 2;
  drawing.style.transform = `translate(${dx}px, ${dy}px) scale(${stretch})`;
  settling = setTimeout(repaint, SETTLE);
}

function paint() {
  frame = 0;
  if (!view.width || printing) return;
  if (moved || !painted) {
    clearTimeout(settling);
    if (painted?.shapes > MOST_LIVE_SHAPES) slideLayers();
    else paintLayers();
    moved = false;
  }
  paintOverlay();
}

function refresh() {
  frame ||= requestAnimationFrame(paint);
}

function repaint() {
  painted = null;
  refresh();
}

function viewMoved() {
  moved = true;
  hovered = null;
  refresh();
}

function hover(item) {
  if (!item && !hovered) return;
  hovered = item;
  map.classList.toggle("pointing", item !== null);
  refresh();
}

const rowFor = (item) => ({ relay: rowOf, sensor: sensorRowOf })[item?.kind]?.[item.index];

function select(item) {
  rowFor(selected)?.classList.remove("selected");
  [selected, hovered] = [item, null];
  rowFor(item)?.classList.add("selected");
  rowFor(item)?.dispatchEvent(new Event("chosen", { bubbles: true }));
  refresh();
}

// reveal selects an item from outside the map. If that is out of sight or too small, the view goes to it.
function reveal(item) {
  const kind = kinds[item.kind];
  const ends = kind.ends?.(item.index);
  const length = ends ? Math.hypot(ends[2] - ends[0], ends[3] - ends[1]) : Infinity;
  const [x, y] = kind.at(item.index);
  if (length < 20 || !view.sees(x, y, x, y, 0)) {
    view.x += (x - view.width / 2) / view.scale;
    view.y -= (y - view.height / 2) / view.scale;
    if (length > 0 && length < 20) view.zoom(100 / length);
  }
  select(item);
  repaint();
}

function focusMap() {
  map.closest("figure").scrollIntoView({ block: "nearest" });
  map.focus({ preventScroll: true });
}

for (const button of document.querySelectorAll("[data-kind]")) {
  button.addEventListener("click", () => {
    reveal({ kind: button.dataset.kind, index: Number(button.dataset.index) });
    focusMap();
  });
}

// visit selects a relay and brings it to the middle, close enough to tell it from its neighbours.
function visit(index) {
  const reach = rangeOf(index) || sensors.range[sensors.relay.indexOf(index)];
  if (reach) view.zoom(Math.max(1, Math.min(view.width, view.height) / (6 * reach) / view.scale));
  Object.assign(view, { x: relays.x[index], y: relays.y[index] });
  select({ kind: "relay", index });
  repaint();
}

for (const layer of layers.filter((l) => l.name).reverse()) {
  const box = element("input", { type: "checkbox", id: `show-${layer.key}`, checked: layer.on });
  box.addEventListener("change", () => {
    layer.on = box.checked;
    repaint();
  });
  byId("layers").append(element("label", {}, box, layer.name));
}

function measure() {
  if (printing || !map.clientWidth || !map.clientHeight) return;
  view.resize(map.clientWidth, map.clientHeight);
  paintLayers();
  paintOverlay();
}

byId("relief")?.addEventListener("load", repaint);
new ResizeObserver(measure).observe(map);

// On paper the map has one size, whatever the screen's, and is all on one
// canvas: a browser may print the clear parts of an upper one as white.
addEventListener("beforeprint", () => {
  printing = true;
  view.resize(800, 600);
  paintOverlay(paintLayers(3));
});
addEventListener("afterprint", () => {
  printing = false;
  measure();
});

