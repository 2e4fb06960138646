// Finding the item under the pointer, and showing its details.

function distanceToLine([x1, y1, x2, y2], x, y) {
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
  bases.forEach((base, b) => offer("base", b, gap(base.x, base.y, Math.min(relaySize, 6))));
  if (!best && isOn("links")) links.from.forEach((_, k) => offer("link", k, distanceToLine(linkEnds(k), x, y)));
  if (!best && isOn("uplinks")) {
    uplinkLengths.forEach((length, i) => length * view.scale > 3 * reach && offer("uplink", i, distanceToLine(uplinkEnds(i), x, y)));
  }
  if ((!best || kinds[best.kind].ends) && isOn("sites")) sites.x.forEach((px, i) => offer("site", i, gap(px, sites.y[i], siteSize() - 1)));
  return best;
}

const isSelected = (item) => item.kind === selected?.kind && item.index === selected.index;

function markItem(g, item) {
  const kind = kinds[item.kind];
  kind.mark(g, item.index);
  if (item.kind === "relay" && isSelected(item)) markDark(g, item.index);
  if (kind.ends) return;
  Object.assign(g, { strokeStyle: colours.ink, lineWidth: 2 });
  circle(g, ...kind.at(item.index), { sensor: view.sensorSize() + 3, relay: view.relaySize() + 3.5, base: 15, site: 7 }[item.kind]);
  g.stroke();
}

let described = null;

// dock puts the details at the side of the map that is farther from x, to leave a link or a dark area in view.
function dock(box, x) {
  const zoomButtons = 56;
  box.style.left = `${x > view.width / 2 ? 8 : Math.max(8, view.width - box.offsetWidth - zoomButtons)}px`;
  box.style.top = "8px";
}

// showDetails puts an item's facts beside it, inside the map.
function showDetails(item) {
  const box = byId("details");
  const kind = item && kinds[item.kind];
  const [x, y] = item?.pointer ?? kind?.at(item.index) ?? [];
  box.hidden = !item || !view.sees(...(kind.ends?.(item.index) ?? [x, y, x, y]), 0);
  if (box.hidden) return;
  const chosen = isSelected(item);
  if (item.kind !== described?.kind || item.index !== described.index || chosen !== described.chosen) {
    const facts = kind.facts(item.index, chosen).filter(([, value]) => value !== "");
    const chart = chosen && kind.chart?.(item.index);
    box.replaceChildren(
      element("strong", {}, kind.title(item.index)),
      element("dl", { className: "facts" }, ...facts.flatMap(([name, value]) => [element("dt", {}, name), element("dd", {}, value)])),
    );
    if (chart) box.append(chart);
    box.classList.toggle("charted", Boolean(chart));
    described = { ...item, chosen };
  }
  if (chosen && (box.classList.contains("charted") || (item.kind === "relay" && critical.has(item.index)))) {
    dock(box, x);
    return;
  }
  const [w, h, gap] = [box.offsetWidth, box.offsetHeight, 20];
  const beside = [x + gap, x - gap - w].find((left) => left >= 0 && left + w <= view.width);
  const top = beside !== undefined ? clamp(y + gap, 4, view.height - h - 4) : y > view.height / 2 + 1 ? y - gap - h : y + gap;
  box.style.left = `${beside ?? clamp(x - w / 2, 4, view.width - w - 4)}px`;
  box.style.top = `${clamp(top, 4, Math.max(4, view.height - h - 4))}px`;
}

