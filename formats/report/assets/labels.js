// The relays' ids on the map.

// SIDES are the directions, on the screen, in which a label may stand.
const SIDES = [[1, 0], [0, -1], [-1, 0], [0, 1]];

// clutter weighs, for each relay and side, the links that leave it that way.
const clutter = new Float32Array(relays.id.length * SIDES.length);

function addClutter(i, x, y, weight) {
  const [dx, dy] = [x - relays.x[i], relays.y[i] - y];
  const length = Math.hypot(dx, dy) || 1;
  SIDES.forEach(([sx, sy], side) => {
    clutter[i * SIDES.length + side] += weight * Math.max(0, (sx * dx + sy * dy) / length) ** 2;
  });
}

sensors.relay.forEach((relay, i) => relay >= 0 && addClutter(relay, sensors.x[i], sensors.y[i], 1));
links.from.forEach((from, k) => {
  const to = links.to[k];
  addClutter(from, ...placeOf(to), 3);
  if (to >= 0) addClutter(to, ...placeOf(from), 3);
});

// drawLabels names the relays once few enough are in view. A name that would
// cover a relay or another name is left out.
function drawLabels(g) {
  const r = view.relaySize();
  const seen = spots.filter(([i]) => view.sees(...relayAt(i), ...relayAt(i), 0));
  if (seen.length > (view.width * view.height) / 4000) return 0;
  const around = ([x, y], size) => [x - size, y - size, 2 * size, 2 * size];
  const taken = seen.map(([i]) => around(relayAt(i), r));
  taken.push(...bases.map((_, b) => around(baseAt(b), 10)));
  const free = ([x, y, w, h]) => x >= 0 && x + w <= view.width &&
    !taken.some((b) => x < b[0] + b[2] && b[0] < x + w && y < b[1] + b[3] && b[1] < y + h);
  for (const spot of seen.reverse()) {
    const id = shortened(relays.id[spot[0]]) + (typeOf(spot[0])?.tag ?? "");
    const text = spot.length > 1 ? `${id} +${spot.length - 1}` : id;
    const [x, y] = relayAt(spot[0]);
    const [w, h, gap] = [g.measureText(text).width, 12, (spot.length > 1 ? 1.5 * r : r) + 5];
    const cost = (side) => clutter[spot[0] * SIDES.length + side];
    const box = [...SIDES.keys()].sort((a, b) => cost(a) - cost(b))
      .map((side) => [x + SIDES[side][0] * (gap + w / 2) - w / 2, y + SIDES[side][1] * (gap + h / 2) - h / 2, w, h])
      .find(free);
    if (box) {
      taken.push(box);
      label(g, text, box[0], box[1] + h / 2 + 1);
    }
  }
  return seen.length;
}

