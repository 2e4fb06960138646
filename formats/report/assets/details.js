// What can be pointed at. An item is { kind, index }; its kind says where it
// is, what to tell about it and how to mark it.

const rowOf = [];
for (const row of document.querySelectorAll("[data-relay]")) rowOf[row.dataset.relay] = row;

const linksFrom = relays.id.map(() => []);
links.from.forEach((from, k) => linksFrom[from].push(k));

const MOST_NAMED = 4;
const someOf = (ids) => ids.slice(0, MOST_NAMED).join(", ") + (ids.length > MOST_NAMED ? ` and ${amount(ids.length - MOST_NAMED)} more` : "");
const servedBy = (i) => someOf(sensors.id.filter((_, s) => sensors.relay[s] === i));
const endName = (i) => (i === TO_BASE ? "base station" : relays.id[i]);
const spanText = (x1, y1, x2, y2) => lengthText(Number((Math.hypot(x2 - x1, y2 - y1) / view.scale).toPrecision(4)));

// markRoute marks every link that traffic from a relay may take to the base.
function markRoute(g, start) {
  const reached = new Set(start === TO_BASE ? [] : [start]);
  g.strokeStyle = colours.accent;
  for (const relay of reached) {
    for (const k of linksFrom[relay]) {
      g.lineWidth = Math.max(2, linkWidth(k));
      segment(g, ...linkEnds(k));
      if (links.to[k] !== TO_BASE) reached.add(links.to[k]);
    }
  }
  for (const i of [...reached].reverse()) relayMarker(g, i, ...relayAt(i), view.relaySize());
  if (plan.base) baseMarker(g);
}

function markRange(g, at, range, colour) {
  Object.assign(g, { strokeStyle: colour, lineWidth: 1 });
  g.setLineDash(range * view.scale < 5000 ? [5, 4] : []); // dashing a huge circle is slow
  ring(g, ...at, range);
  g.setLineDash([]);
}

function markUplink(g, i) {
  Object.assign(g, { strokeStyle: colours.sensor, lineWidth: 1.5 });
  segment(g, ...sensorAt(i), ...receiverAt(sensors.relay[i]));
}

const kinds = {
  relay: {
    at: relayAt,
    title: (i) => `Relay ${relays.id[i]}`,
    facts(i) {
      const heads = rowOf[i].closest("table").tHead.rows[0].cells;
      const cells = [...rowOf[i].cells].map((cell, c) => [heads[c].textContent, cell.textContent]);
      return [...cells.slice(1), ["Serves", servedBy(i)]];
    },
    mark(g, i) {
      markRange(g, relayAt(i), rangeOf(i), colours.accent);
      sensors.relay.forEach((relay, s) => relay === i && markUplink(g, s));
      markRoute(g, i);
    },
  },
  sensor: {
    at: sensorAt,
    title: (i) => `Sensor ${sensors.id[i]}`,
    facts: (i) => [
      ["Position", sensors.position[i]],
      ["Range", lengthText(sensors.range[i])],
      ["Traffic", amount(sensors.traffic[i])],
      ["Sends to", endName(sensors.relay[i])],
      ["Distance to it", spanText(...sensorAt(i), ...receiverAt(sensors.relay[i]))],
    ],
    mark(g, i) {
      markRange(g, sensorAt(i), sensors.range[i], colours.sensor);
      markUplink(g, i);
      markRoute(g, sensors.relay[i]);
    },
  },
  base: {
    at: baseAt,
    title: () => "Base station",
    facts() {
      const flows = links.flow.filter((_, k) => links.to[k] === TO_BASE);
      const direct = servedBy(TO_BASE);
      const received = `${amount(flows.reduce((a, b) => a + b, 0))} over ${amount(flows.length)} link${flows.length === 1 ? "" : "s"}`;
      return [["Position", plan.base.position], [direct ? "Receives from relays" : "Receives", flows.length ? received : ""], ["Serves", direct]];
    },
    mark(g) {
      markRange(g, baseAt(), plan.relayRange, colours.accent);
      sensors.relay.forEach((relay, s) => relay === TO_BASE && markUplink(g, s));
    },
  },
  site: {
    at: siteAt,
    title: (i) => `Site ${sites.id[i]}`.trim(),
    facts: (i) => [["Position", sites.position[i]], ["Most relays", sites.limit[i] ? amount(sites.limit[i]) : "Any number"]],
    mark() {},
  },
  link: {
    at(k) {
      const [x1, y1, x2, y2] = linkEnds(k);
      return [(x1 + x2) / 2, (y1 + y2) / 2];
    },
    title: (k) => `Link from ${endName(links.from[k])} to ${endName(links.to[k])}`,
    facts: (k) => [["Flow", amount(links.flow[k])], ["Length", spanText(...linkEnds(k))]],
    mark(g, k) {
      Object.assign(g, { strokeStyle: colours.accent, lineWidth: Math.max(2, linkWidth(k)) });
      segment(g, ...linkEnds(k));
    },
  },
};

function distanceToLink(k, x, y) {
  const [x1, y1, x2, y2] = linkEnds(k);
  const [dx, dy] = [x2 - x1, y2 - y1];
  const t = clamp(((x - x1) * dx + (y - y1) * dy) / (dx * dx + dy * dy || 1), 0, 1);
  return Math.hypot(x1 + t * dx - x, y1 + t * dy - y);
}

// pick finds the item within reach pixels of (x, y), or null. Of markers that
// overlap there it takes the one on top, and it takes a site or a link only if no device is near.
function pick(x, y, reach) {
  let best = null;
  let least = reach;
  const offer = (kind, index, distance) => {
    if (distance <= least) [best, least] = [{ kind, index }, distance];
  };
  const gap = (px, py, size) => Math.sqrt((view.screenX(px) - x) ** 2 + (view.screenY(py) - y) ** 2) - size;
  const [relaySize, sensorSize] = [view.relaySize(), view.sensorSize()];
  if (isOn("sensors")) sensors.x.forEach((px, i) => offer("sensor", i, gap(px, sensors.y[i], sensorSize)));
  least = Math.max(least, 0);
  for (const [i] of spots) offer("relay", i, gap(relays.x[i], relays.y[i], relaySize));
  if (plan.base) offer("base", 0, gap(plan.base.x, plan.base.y, Math.min(relaySize, 6)));
  if (!best && isOn("sites")) sites.x.forEach((px, i) => offer("site", i, gap(px, sites.y[i], 0)));
  if (!best && isOn("links")) links.from.forEach((_, k) => offer("link", k, distanceToLink(k, x, y)));
  return best;
}

function markItem(g, item) {
  const kind = kinds[item.kind];
  kind.mark(g, item.index);
  if (item.kind === "link") return;
  Object.assign(g, { strokeStyle: colours.ink, lineWidth: 2 });
  circle(g, ...kind.at(item.index), { sensor: view.sensorSize() + 3, relay: view.relaySize() + 3.5, base: 15, site: 7 }[item.kind]);
  g.stroke();
}

let described = null;

// showDetails puts an item's facts beside it, inside the map.
function showDetails(item) {
  const box = byId("details");
  const kind = item && kinds[item.kind];
  const [x, y] = item?.pointer ?? kind?.at(item.index) ?? [];
  box.hidden = !item || !view.sees(x, y, x, y, 0);
  if (box.hidden) return;
  if (item.kind !== described?.kind || item.index !== described.index) {
    const facts = kind.facts(item.index).filter(([, value]) => value !== "");
    box.replaceChildren(
      element("strong", {}, kind.title(item.index)),
      element("dl", { className: "facts" }, ...facts.flatMap(([name, value]) => [element("dt", {}, name), element("dd", {}, value)])),
    );
    described = item;
  }
  const [w, h, gap] = [box.offsetWidth, box.offsetHeight, 20];
  const beside = [x + gap, x - gap - w].find((left) => left >= 0 && left + w <= view.width);
  const top = beside !== undefined ? clamp(y + gap, 4, view.height - h - 4) : y > view.height / 2 + 1 ? y - gap - h : y + gap;
  box.style.left = `${beside ?? clamp(x - w / 2, 4, view.width - w - 4)}px`;
  box.style.top = `${top}px`;
}

