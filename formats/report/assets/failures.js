// Who goes dark when a relay fails, and who has a way round.

const critical = new Set(relays.critical);
const hangers = relays.id.map(() => []);
relays.hangsOn?.forEach((up, i) => up >= 0 && hangers[up].push(i));

let lastFailure = null;

// darkened lists the relays and the sensors that lose every path when a relay fails.
function darkened(failed) {
  if (lastFailure?.failed !== failed) {
    const below = new Set([failed]);
    for (const relay of below) for (const next of hangers[relay]) below.add(next);
    const cut = [];
    sensors.hangsOn?.forEach((up, s) => below.has(up) && cut.push(s));
    lastFailure = { failed, relays: [...below].slice(1), sensors: cut };
  }
  return lastFailure;
}

function failureFacts(i) {
  if (!critical.has(i)) return [];
  const dark = darkened(i);
  return [
    ["Sensors that go dark", someOf(dark.sensors.map((s) => sensors.id[s]))],
    ["Relays that go dark", someOf(dark.relays.map((r) => relays.id[r]))],
  ];
}

// markDark paints in black all that a relay's failure cuts off.
function markDark(g, i) {
  if (!critical.has(i)) return;
  const dark = darkened(i);
  const [r, relaySize] = [1.3 * view.sensorSize(), view.relaySize()];
  Object.assign(g, { fillStyle: colours.ink, strokeStyle: colours.paper, lineWidth: relaySize / 5 });
  for (const s of isOn("sensors") ? dark.sensors : []) dot(g, ...sensorAt(s), r);
  for (const relay of dark.relays) {
    relayShape(g, relay, ...relayAt(relay), (typeOf(relay) ? 1.25 : 1) * relaySize);
    g.fill();
    if (relaySize > 4) saltire(g, ...relayAt(relay), 0.4 * relaySize);
  }
}

function drawCritical(g) {
  Object.assign(g, { strokeStyle: plan.marginColours[0], lineWidth: Math.min(2, view.relaySize() / 2) });
  return total(relays.critical.length, (k) => ring(g, ...relayAt(relays.critical[k]), (1.9 * view.relaySize()) / view.scale));
}

// drawFallback dashes the way from a sensor or a relay to its fallback, and returns how many lines it drew.
function drawFallback(g, devices, i, width) {
  const to = devices.fallback?.[i] ?? NOBODY;
  if (to === NOBODY) return 0;
  const ends = [view.screenX(devices.x[i]), view.screenY(devices.y[i]), ...receiverAt(to)];
  Object.assign(g, { strokeStyle: colours.muted, lineWidth: width });
  g.setLineDash(Math.hypot(ends[2] - ends[0], ends[3] - ends[1]) < 5000 ? [4, 3] : []); // dashing a huge line is slow
  const drawn = segment(g, ...ends);
  g.setLineDash([]);
  return drawn;
}

