// The map's layers, from the bottom up. A layer with a name gets a checkbox.
// draw returns the number of shapes that it drew.

function total(count, draw) {
  let drawn = 0;
  for (let i = 0; i < count; i++) drawn += draw(i);
  return drawn;
}

function groupByMargin(hops) {
  const groups = plan.marginColours.map(() => []);
  hops.margin?.forEach((_, k) => groups[marginOf(hops, k).class].push(k));
  return groups;
}

const [linksByMargin, uplinksByMargin] = [links, sensors].map(groupByMargin);
const uplinkLengths = sensors.relay.map((to, i) => {
  const [x, y] = to === NOBODY ? [sensors.x[i], sensors.y[i]] : placeOf(to);
  return Math.hypot(x - sensors.x[i], y - sensors.y[i]);
});

// byMargin draws hops in the colours of their margins, the weakest on top.
function byMargin(g, groups, draw) {
  return total(groups.length, (n) => {
    const group = groups.at(-1 - n);
    g.strokeStyle = plan.marginColours.at(-1 - n);
    return total(group.length, (k) => draw(group[k]));
  });
}

const layers = [
  { key: "relief", name: "Relief", present: Boolean(plan.relief), on: true, draw: drawRelief },
  { key: "keep-out", name: "Keep-out areas", present: keepOut.length > 0, on: true, draw: (g) => drawAreas(g, keepOut, "keep-out", "keep-out-edge") },
  {
    key: "obstacles", name: "Obstacles", present: obstacles.length + walls.length > 0, on: true,
    draw: (g) => drawAreas(g, obstacles, "obstacle", "obstacle-edge") + drawAreas(g, walls, "wall", "ink"),
  },
  { key: "sites", name: "Sites", present: sites.x.length > 0, on: true, draw: drawSites },
  {
    key: "sensor-ranges", name: "Sensor ranges", present: sensors.range.some((range) => range > 0), on: false,
    draw(g) {
      Object.assign(g, { strokeStyle: colours.sensor, lineWidth: 0.8, globalAlpha: 0.45 });
      return total(sensors.id.length, (i) => ring(g, ...sensorAt(i), sensors.range[i]));
    },
  },
  {
    key: "relay-ranges", name: "Relay ranges", present: relays.id.some((_, i) => rangeOf(i) > 0), on: false,
    draw(g) {
      Object.assign(g, { strokeStyle: colours.accent, lineWidth: 0.8, globalAlpha: 0.45 });
      return total(spots.length, (k) => {
        const ranges = [...new Set(spots[k].map(rangeOf))];
        return total(ranges.length, (n) => ring(g, ...relayAt(spots[k][0]), ranges[n]));
      });
    },
  },
  {
    key: "fallbacks", name: "Fallbacks", present: Boolean(sensors.fallback ?? relays.fallback), on: false,
    draw: (g) => total(sensors.id.length, (i) => drawFallback(g, sensors, i, 0.7)) + total(relays.id.length, (i) => drawFallback(g, relays, i, 1.5)),
  },
  {
    key: "uplinks", name: "Sensor links", present: sensors.id.length > 0, on: true,
    draw(g) {
      g.lineWidth = Math.min(1, view.sensorSize() / 3);
      const hidden = view.relaySize() + 3; // a shorter link hardly shows between its markers
      return byMargin(g, uplinksByMargin, (i) => (uplinkLengths[i] * view.scale < hidden ? 0 : segment(g, ...uplinkEnds(i))));
    },
  },
  {
    key: "links", name: "Relay links", present: links.from.length > 0, on: true,
    draw(g) {
      return byMargin(g, linksByMargin, (k) => {
        g.lineWidth = linkWidth(k);
        return segment(g, ...linkEnds(k));
      });
    },
  },
  {
    key: "sensors", name: "Sensors", present: sensors.id.length > 0, on: true,
    draw(g) {
      const r = view.sensorSize();
      Object.assign(g, { fillStyle: colours.sensor, strokeStyle: colours.ink, lineWidth: r / 2 });
      return total(sensors.id.length, (i) => {
        const x = view.screenX(sensors.x[i]);
        const y = view.screenY(sensors.y[i]);
        if (!view.sees(x, y, x, y, r)) return 0;
        if (sensors.relay[i] === NOBODY) saltire(g, x, y, 1.1 * r);
        else dot(g, x, y, r);
        return 1;
      });
    },
  },
  {
    key: "relays", present: true, on: true,
    draw(g) {
      const r = view.relaySize();
      return total(spots.length, (k) => {
        const [x, y] = relayAt(spots[k][0]);
        if (!view.sees(x, y, x, y, 2 * r)) return 0;
        relayMarker(g, spots[k][0], x, y, r);
        if (spots[k].length > 1) {
          circle(g, x, y, 1.5 * r);
          g.stroke();
        }
        return 1;
      });
    },
  },
  {
    // Sensors that their own relay hides go on top of it, if it is large enough to bear them.
    key: "covered-sensors", present: sensors.id.length > 0, on: true,
    draw(g) {
      const [relaySize, r] = [view.relaySize(), view.sensorSize()];
      if (!isOn("sensors") || relaySize < 5) return 0;
      Object.assign(g, { fillStyle: colours.sensor, strokeStyle: colours.paper, lineWidth: 1.2 });
      return total(sensors.id.length, (i) => {
        if (sensors.relay[i] === NOBODY) return 0;
        const [[x, y], [relayX, relayY]] = [sensorAt(i), receiverAt(sensors.relay[i])];
        if (!view.sees(x, y, x, y, r) || Math.hypot(x - relayX, y - relayY) >= (plan.types ? 1.25 : 1) * relaySize - r / 2) return 0;
        circle(g, x, y, 0.8 * r);
        g.stroke();
        g.fill();
        return 1;
      });
    },
  },
  { key: "critical", name: "Single points of failure", present: critical.size > 0, on: false, draw: drawCritical },
  {
    key: "bases", present: bases.length > 0, on: true,
    draw(g) {
      g.textAlign = "center";
      g.font = `bold ${FONT}`;
      return total(bases.length, (b) => {
        const [x, y] = baseAt(b);
        baseMarker(g, b);
        if (bases.length > 1) label(g, shortened(bases[b].name), x, y + 17);
        return 1;
      });
    },
  },
  { key: "labels", name: "Relay ids", present: spots.length > 0, on: true, draw: drawLabels },
].filter((layer) => layer.present);

const isOn = (key) => layers.some((layer) => layer.key === key && layer.on);

