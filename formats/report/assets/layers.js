// The map's layers, from the bottom up. A layer with a name gets a checkbox.
// draw returns the number of shapes that it drew.

function total(count, draw) {
  let drawn = 0;
  for (let i = 0; i < count; i++) drawn += draw(i);
  return drawn;
}

const layers = [
  {
    key: "sensor-ranges", name: "Sensor ranges", present: sensors.id.length > 0, on: false,
    draw(g) {
      Object.assign(g, { strokeStyle: colours.sensor, lineWidth: 0.8, globalAlpha: 0.45 });
      return total(sensors.id.length, (i) => ring(g, ...sensorAt(i), sensors.range[i]));
    },
  },
  {
    key: "relay-ranges", name: "Relay ranges", present: plan.relayRange > 0 && spots.length > 0, on: false,
    draw(g) {
      Object.assign(g, { strokeStyle: colours.accent, lineWidth: 0.8, globalAlpha: 0.45 });
      return total(spots.length, (k) => ring(g, ...relayAt(spots[k][0]), plan.relayRange));
    },
  },
  {
    key: "uplinks", name: "Sensor links", present: sensors.id.length > 0, on: true,
    draw(g) {
      Object.assign(g, { strokeStyle: colours.uplink, lineWidth: Math.min(1, view.sensorSize() / 2) });
      const hidden = view.relaySize() + 3; // a shorter link hardly shows between its markers
      return total(sensors.id.length, (i) => {
        if (sensors.range[i] * view.scale < hidden) return 0;
        return segment(g, ...sensorAt(i), ...relayAt(sensors.relay[i]));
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
    key: "base", present: plan.base !== null, on: true,
    draw(g) {
      baseMarker(g);
      return 1;
    },
  },
  { key: "labels", name: "Relay ids", present: spots.length > 0, on: true, draw: drawLabels },
].filter((layer) => layer.present);

const isOn = (key) => layers.some((layer) => layer.key === key && layer.on);

// drawLabels names the relays once few enough are in view. A name that would
// cover a relay or another name is left out.
function drawLabels(g) {
  const r = view.relaySize();
  const seen = spots.filter(([i]) => view.sees(...relayAt(i), ...relayAt(i), 0));
  if (seen.length > (view.width * view.height) / 4000) return 0;
  const around = ([x, y], size) => [x - size, y - size, 2 * size, 2 * size];
  const taken = seen.map(([i]) => around(relayAt(i), r));
  if (plan.base) taken.push(around(baseAt(), 10));
  const free = ([x, y, w, h]) => x >= 0 && x + w <= view.width &&
    !taken.some((b) => x < b[0] + b[2] && b[0] < x + w && y < b[1] + b[3] && b[1] < y + h);
  for (const spot of seen.reverse()) {
    const letters = [...relays.id[spot[0]]];
    const id = letters.length > 24 ? `${letters.slice(0, 23).join("")}…` : letters.join("");
    const text = spot.length > 1 ? `${id} +${spot.length - 1}` : id;
    const [x, y] = relayAt(spot[0]);
    const [w, h, gap] = [g.measureText(text).width, 12, (spot.length > 1 ? 1.5 * r : r) + 4];
    const box = [[x + gap, y - h / 2], [x - w / 2, y - gap - h], [x - gap - w, y - h / 2], [x - w / 2, y + gap]]
      .map((corner) => [...corner, w, h]).find(free);
    if (box) {
      taken.push(box);
      label(g, text, box[0], box[1] + h / 2 + 1);
    }
  }
  return seen.length;
}

