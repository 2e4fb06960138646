// The map's layers, from the bottom up. A layer with a name gets a checkbox.
// draw returns the number of shapes that it drew.

function total(count, draw) {
  let drawn = 0;
  for (let i = 0; i < count; i++) drawn += draw(i);
  return drawn;
}

const layers = [
  { key: "keep-out", name: "Keep-out areas", present: keepOut.length > 0, on: true, draw: drawKeepOut },
  { key: "sites", name: "Sites", present: sites.x.length > 0, on: true, draw: drawSites },
  {
    key: "sensor-ranges", name: "Sensor ranges", present: sensors.id.length > 0, on: false,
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
    key: "uplinks", name: "Sensor links", present: sensors.id.length > 0, on: true,
    draw(g) {
      Object.assign(g, { strokeStyle: colours.uplink, lineWidth: Math.min(1, view.sensorSize() / 2) });
      const hidden = view.relaySize() + 3; // a shorter link hardly shows between its markers
      return total(sensors.id.length, (i) => {
        if (sensors.range[i] * view.scale < hidden) return 0;
        return segment(g, ...sensorAt(i), ...receiverAt(sensors.relay[i]));
      });
    },
  },
  {
    key: "links", name: "Relay links", present: links.from.length > 0, on: true,
    draw(g) {
      g.strokeStyle = colours.link;
      return total(links.from.length, (k) => {
        g.lineWidth = linkWidth(k);
        return segment(g, ...linkEnds(k));
      });
    },
  },
  {
    key: "sensors", name: "Sensors", present: sensors.id.length > 0, on: true,
    draw(g) {
      const r = view.sensorSize();
      g.fillStyle = colours.sensor;
      return total(sensors.id.length, (i) => {
        const x = view.screenX(sensors.x[i]);
        const y = view.screenY(sensors.y[i]);
        if (!view.sees(x, y, x, y, r)) return 0;
        if (r < 1.6) {
          g.fillRect(x - r, y - r, 2 * r, 2 * r); // much quicker, and at this size it looks the same
        } else {
          circle(g, x, y, r);
          g.fill();
        }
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
        const [[x, y], [relayX, relayY]] = [sensorAt(i), receiverAt(sensors.relay[i])];
        if (!view.sees(x, y, x, y, r) || Math.hypot(x - relayX, y - relayY) >= (plan.types ? 1.25 : 1) * relaySize - r / 2) return 0;
        circle(g, x, y, 0.8 * r);
        g.stroke();
        g.fill();
        return 1;
      });
    },
  },
  {
    key: "base", present: plan.base !== null, on: true,
    draw(g) {
      baseMarker(g);
      return 1;
    },
  },
  { key: "labels", name: "Relay ids", present: spots.length > 0, on: true, draw: drawLabels },
].filter((layer) => layer.present);

const isOn = (key) => layers.some((layer) => layer.key === key && layer.on);

