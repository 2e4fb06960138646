// The ground: its relief, the areas on it, and the sites.

function drawRelief(g) {
  const image = byId("relief");
  const [left, bottom, right, top] = plan.relief;
  if (image.complete) g.drawImage(image, view.screenX(left), view.screenY(top), (right - left) * view.scale, (top - bottom) * view.scale);
  return 1;
}

// drawAreas lets the relief show through.
function drawAreas(g, areas, fill, edge) {
  Object.assign(g, { fillStyle: colours[fill] + (isOn("relief") ? "a0" : ""), strokeStyle: colours[edge], lineWidth: 1 });
  let corners = 0;
  for (const rings of areas) {
    g.beginPath();
    for (const corner of rings) {
      corner.forEach(([x, y], k) => (k ? g.lineTo(view.screenX(x), view.screenY(y)) : g.moveTo(view.screenX(x), view.screenY(y))));
      g.closePath();
      corners += corner.length;
    }
    g.fill("evenodd");
    g.stroke();
  }
  return corners / 10; // ten corners take about as long as a marker
}

const siteAt = (i) => [view.screenX(sites.x[i]), view.screenY(sites.y[i])];
const siteSize = () => clamp(view.room(sites.x.length) / 6, 1, 3.5);

function drawSites(g) {
  const r = siteSize();
  const half = r > 2 ? 0.5 : 0.3;
  g.fillStyle = colours.site;
  return total(sites.x.length, (i) => {
    const [x, y] = siteAt(i).map((v) => Math.floor(v) + 0.5); // on whole pixels, to be sharp
    if (!view.sees(x, y, x, y, r)) return 0;
    g.fillRect(x - r, y - half, 2 * r, 2 * half);
    g.fillRect(x - half, y - r, 2 * half, 2 * r);
    return 1;
  });
}

