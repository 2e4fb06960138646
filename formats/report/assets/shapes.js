// Shapes on a canvas, in CSS pixels.

const theme = getComputedStyle(document.documentElement);
const colours = Object.fromEntries(
  ["ink", "muted", "paper", "ground", "sensor", "accent", "keep-out", "keep-out-edge", "site", "obstacle", "obstacle-edge", "wall"]
    .map((name) => [name, theme.getPropertyValue(`--${name}`)]),
);
const FONT = `12px ${getComputedStyle(document.body).fontFamily}`;

function circle(g, x, y, r) {
  g.beginPath();
  g.arc(x, y, r, 0, 2 * Math.PI);
}

function dot(g, x, y, r) {
  if (r < 1.6) {
    g.fillRect(x - r, y - r, 2 * r, 2 * r); // much quicker, and at this size it looks the same
  } else {
    circle(g, x, y, r);
    g.fill();
  }
}

function saltire(g, x, y, r) {
  segment(g, x - r, y - r, x + r, y + r);
  segment(g, x - r, y + r, x + r, y - r);
}

function polygon(g, x, y, size, corners) {
  g.beginPath();
  for (const [dx, dy] of corners) g.lineTo(x + dx * size, y + dy * size);
  g.closePath();
}

// segment strokes a line if it is in view, and returns how many it drew.
function segment(g, x1, y1, x2, y2) {
  if (!view.sees(x1, y1, x2, y2, 4)) return 0;
  g.beginPath();
  g.moveTo(x1, y1);
  g.lineTo(x2, y2);
  g.stroke();
  return 1;
}

// ring strokes a range if its edge is in view, and returns how many it drew.
function ring(g, x, y, range) {
  const r = range * view.scale;
  const farthest = Math.hypot(Math.max(x, view.width - x), Math.max(y, view.height - y));
  if (!r || !view.sees(x, y, x, y, r) || r > farthest) return 0;
  circle(g, x, y, r);
  g.stroke();
  return 1;
}

function relayShape(g, i, x, y, r) {
  if (relays.role[i] === "second") polygon(g, x, y, 1.2 * r, [[0, 1], [1, 0], [0, -1], [-1, 0]]);
  else if (relays.role[i] === "existing") polygon(g, x, y, 0.9 * r, [[1, 1], [1, -1], [-1, -1], [-1, 1]]);
  else circle(g, x, y, r);
}

// relayMarker gives a relay from the catalogue a rim in the colour of its type.
function relayMarker(g, i, x, y, r) {
  const load = plan.loadColours[relays.class[i]];
  const type = typeOf(i);
  for (const [size, colour] of type ? [[1.25, type.colour], [0.9, colours.paper], [0.78, load]] : [[1, load]]) {
    relayShape(g, i, x, y, size * r);
    g.fillStyle = colour;
    g.fill();
  }
  g.strokeStyle = colours.ink;
  g.lineWidth = Math.min(r / 5, 1);
  if (!type) g.stroke();
}

function baseMarker(g, b) {
  polygon(g, ...baseAt(b), 10, [[0, -1.1], [1, 0.7], [-1, 0.7]]);
  Object.assign(g, { fillStyle: colours.ink, strokeStyle: colours.paper, lineWidth: 3 });
  g.stroke();
  g.fill();
}

const linkWidth = (k) => Math.max(0.6, view.relaySize() * (0.24 + (0.5 * links.flow[k]) / (plan.maxFlow || 1)));

// label writes text on a halo, which keeps it legible over lines.
function label(g, text, x, y) {
  Object.assign(g, { fillStyle: colours.ink, strokeStyle: colours.ground, lineWidth: 3 });
  g.strokeText(text, x, y);
  g.fillText(text, x, y);
}

function scaleBar(g) {
  const longest = Math.min(150, view.width / 3) / view.scale;
  const power = 10 ** Math.floor(Math.log10(longest));
  const length = power * ([5, 2].find((step) => step * power <= longest) ?? 1);
  const [left, right, y] = [14, 14 + length * view.scale, view.height - 12];
  const text = lengthText(length) + (plan.metres ? "" : " (units of x and y)");
  Object.assign(g, { fillStyle: colours.ground, strokeStyle: colours.ink, lineWidth: 1.5 });
  g.fillRect(left - 7, y - 13, right - left + g.measureText(text).width + 20, 20);
  g.beginPath();
  for (const corner of [[left, y - 6], [left, y], [right, y], [right, y - 6]]) g.lineTo(...corner);
  g.stroke();
  label(g, text, right + 7, y - 3);
}

function northArrow(g) {
  const [x, y] = [view.width - 18, view.height - 19];
  label(g, "N", x - 18, y + 3);
  polygon(g, x, y, 8, [[0, -1], [0.6, 1], [0, 0.5], [-0.6, 1]]);
  g.fill();
}

