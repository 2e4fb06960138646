// What can be pointed at. An item is { kind, index }; its kind says where it
// is, what to tell about it and how to mark it.

const rowOf = [];
for (const row of document.querySelectorAll("[data-relay]")) rowOf[row.dataset.relay] = row;
const sensorRowOf = [];
for (const row of document.querySelectorAll("[data-sensor]")) sensorRowOf[row.dataset.sensor] = row;

// rowFacts reads a row of a table, but for its id.
function rowFacts(row) {
  const heads = row.closest("table").tHead.rows[0].cells;
  return [...row.cells].map((cell, c) => [heads[c].textContent, cell.textContent]).slice(1);
}

const linksFrom = relays.id.map(() => []);
links.from.forEach((from, k) => linksFrom[from].push(k));

const MOST_NAMED = 4;
const someOf = (ids) => ids.slice(0, MOST_NAMED).join(", ") + (ids.length > MOST_NAMED ? ` and ${amount(ids.length - MOST_NAMED)} more` : "");
const servedBy = (i) => someOf(sensors.id.filter((_, s) => sensors.relay[s] === i));
const endName = (i) => (i < 0 ? baseOf(i)?.name ?? "" : relays.id[i]);
const spanText = (x1, y1, x2, y2) => lengthText(Number((Math.hypot(x2 - x1, y2 - y1) / view.scale).toPrecision(4)));

const colourOf = (hops, k) => plan.marginColours[marginOf(hops, k).class];

// markHop edges a hop in black, and so keeps the colour of its margin.
function markHop(g, ends, colour, width) {
  for (const [strokeStyle, lineWidth] of [[colours.ink, width + 2], [colour, width]]) {
    Object.assign(g, { strokeStyle, lineWidth });
    segment(g, ...ends);
  }
}

const markLink = (g, k) => markHop(g, linkEnds(k), colourOf(links, k), Math.max(2, linkWidth(k)));

function markReceiver(g, i) {
  if (i < 0) baseMarker(g, -2 - i);
  else relayMarker(g, i, ...relayAt(i), view.relaySize());
}

// markRoute marks every link that traffic from a relay may take to the base.
function markRoute(g, start) {
  const reached = new Set(start < 0 ? [] : [start]);
  for (const relay of reached) {
    for (const k of linksFrom[relay]) {
      markLink(g, k);
      if (links.to[k] >= 0) reached.add(links.to[k]);
    }
  }
  for (const i of [...reached].reverse()) markReceiver(g, i);
  bases.forEach((_, b) => baseMarker(g, b));
}

function markRange(g, at, range, colour) {
  Object.assign(g, { strokeStyle: colour, lineWidth: 1 });
  g.setLineDash(range * view.scale < 5000 ? [5, 4] : []); // dashing a huge circle is slow
  ring(g, ...at, range);
  g.setLineDash([]);
}

function markUplink(g, i) {
  Object.assign(g, { strokeStyle: colourOf(sensors, i), lineWidth: 2 });
  segment(g, ...uplinkEnds(i));
}

const middleOf = ([x1, y1, x2, y2]) => [(x1 + x2) / 2, (y1 + y2) / 2];

function hopFacts(hops, k, profile) {
  return [["Margin", marginOf(hops, k).text], ["Path loss", hops.loss?.[k] ? `${hops.loss[k].toFixed(1)} dB` : ""], ["Line of sight", sightText(profile)]];
}

function uplinkChart(i) {
  const profile = plan.profiles?.sensors[i];
  return profile && profileChart(profile, sensors.id[i], endName(sensors.relay[i]), colourOf(sensors, i));
}

function sensorFacts(i) {
  const given = [
    ["Position", sensors.position[i]],
    ["Range", sensors.range[i] ? lengthText(sensors.range[i]) : ""],
    ["Traffic", amount(sensors.traffic[i])],
    ["Weight", sensors.weight ? amount(sensors.weight[i]) : ""],
  ];
  if (sensors.relay[i] === NOBODY) return [...given, ["Sends to", "Nobody: it is left out"]];
  return [
    ...given,
    ["Sends to", endName(sensors.relay[i])],
    ["Distance to it", spanText(...uplinkEnds(i))],
    ["Margin", marginOf(sensors, i).text],
    ["Hops", amount(sensors.hops[i])],
    ["Fallback", endName(sensors.fallback?.[i] ?? NOBODY)],
  ];
}

// A kind's facts and chart may tell more once the item is chosen by a click.
const kinds = {
  relay: {
    at: relayAt,
    title: (i) => `Relay ${relays.id[i]}`,
    facts: (i, chosen) => [...rowFacts(rowOf[i]), ["Serves", servedBy(i)], ...(chosen ? failureFacts(i) : [])],
    mark(g, i) {
      markRange(g, relayAt(i), rangeOf(i), colours.accent);
      sensors.relay.forEach((relay, s) => relay === i && markUplink(g, s));
      drawFallback(g, relays, i, 2);
      markRoute(g, i);
    },
  },
  sensor: {
    at: sensorAt,
    title: (i) => `Sensor ${sensors.id[i]}`,
    facts: sensorFacts,
    chart: uplinkChart,
    mark(g, i) {
      markRange(g, sensorAt(i), sensors.range[i], colours.sensor);
      if (sensors.relay[i] === NOBODY) return;
      drawFallback(g, sensors, i, 1.5);
      kinds.uplink.mark(g, i);
      markRoute(g, sensors.relay[i]);
    },
  },
  base: {
    at: baseAt,
    title: (b) => (bases.length > 1 ? `Base station ${bases[b].name}` : "Base station"),
    facts: (b) => [...bases[b].facts, ["Serves", servedBy(toBase(b))]],
    mark(g, b) {
      markRange(g, baseAt(b), plan.relayRange, colours.accent);
      sensors.relay.forEach((relay, s) => relay === toBase(b) && markUplink(g, s));
    },
  },
  site: {
    at: siteAt,
    title: (i) => `Site ${sites.id[i]}`.trim(),
    facts: (i) => [["Position", sites.position[i]], ["Most relays", sites.limit[i] ? amount(sites.limit[i]) : "Any number"], ["Price", sites.price?.[i] ?? ""]],
    mark() {},
  },
  link: {
    ends: linkEnds,
    at: (k) => middleOf(linkEnds(k)),
    title: (k) => `Link from ${endName(links.from[k])} to ${endName(links.to[k])}`,
    facts: (k) => [["Flow", amount(links.flow[k])], ["Length", spanText(...linkEnds(k))], ...hopFacts(links, k, plan.profiles?.links[k])],
    chart(k) {
      const profile = plan.profiles?.links[k];
      return profile && profileChart(profile, endName(links.from[k]), endName(links.to[k]), colourOf(links, k));
    },
    mark(g, k) {
      markLink(g, k);
      for (const end of [links.from[k], links.to[k]]) markReceiver(g, end);
    },
  },
  uplink: {
    ends: uplinkEnds,
    at: (i) => middleOf(uplinkEnds(i)),
    title: (i) => `Link from sensor ${sensors.id[i]} to ${endName(sensors.relay[i])}`,
    facts: (i) => [["Length", spanText(...uplinkEnds(i))], ...hopFacts(sensors, i, plan.profiles?.sensors[i])],
    chart: uplinkChart,
    mark(g, i) {
      markHop(g, uplinkEnds(i), colourOf(sensors, i), 1.5);
      markReceiver(g, sensors.relay[i]);
    },
  },
};

