// The cross-section of a hop: the ground, what stands on it, the ray and its first Fresnel zone.

function svgNode(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

// ticks gives round values from low to high, at most about so many.
function ticks(low, high, most) {
  const power = 10 ** Math.floor(Math.log10((high - low) / most));
  const step = power * [1, 2, 5, 10].find((k) => (high - low) / (k * power) <= most);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, k) => (first + k) * step + 0);
}

function sightText(profile) {
  if (!profile) return "";
  if (profile.clearance < 0) return "Blocked: the signal is diffracted";
  if (profile.clearance >= 1) return "Clear, with the whole Fresnel zone";
  return `Clear by ${Math.round(100 * profile.clearance)}% of the Fresnel radius`;
}

// sectionOf unpacks a profile into lines of [share of the way, altitude]. The ground bears the Earth's bulge.
function sectionOf(profile) {
  let decimetres = 0;
  const ground = profile.ground.map((rise, k) => {
    const t = k / (profile.ground.length - 1);
    decimetres += rise;
    return [t, decimetres / 10 + 4 * t * (1 - t) * profile.bulge];
  });
  const cover = ground.flatMap(([t, z], k) => {
    const half = 0.5 / (ground.length - 1);
    return [-half, half].map((dt) => [clamp(t + dt, 0, 1), z + (profile.cover?.[k] ?? 0)]);
  });
  const ray = [[0, ground[0][1] + profile.masts[0]], [1, ground.at(-1)[1] + profile.masts[1]]];
  const zone = Array.from({ length: 96 }, (_, k) => {
    const angle = (2 * Math.PI * k) / 96;
    const t = (1 - Math.cos(angle)) / 2;
    return [t, ray[0][1] + t * (ray[1][1] - ray[0][1]) + profile.fresnel * Math.sin(angle)];
  });
  return { ground, cover, ray, zone };
}

function profileChart(profile, from, to, colour) {
  const [width, height, left, right, top, bottom] = [420, 200, 52, 400, 20, 180];
  const { ground, cover, ray, zone } = sectionOf(profile);
  const altitudes = [...cover, ...ground, ...zone].map(([, z]) => z);
  const pad = 0.07 * (Math.max(...altitudes) - Math.min(...altitudes));
  const [low, high] = [Math.min(...altitudes) - pad, Math.max(...altitudes) + pad];
  const x = (t) => left + 3 + t * (right - left - 6);
  const y = (z) => bottom - ((z - low) / (high - low)) * (bottom - top);
  const shape = (tag, name, line, more) => svgNode(tag, { class: name, points: line.map(([t, z]) => `${x(t).toFixed(1)},${y(z).toFixed(1)}`).join(" "), ...more });
  const solid = (name, line) => shape("polygon", name, [[0, low], ...line, [1, low]]);
  const text = (words, px, py, anchor, name = "") => svgNode("text", { x: px, y: py, "text-anchor": anchor, class: name }, words);
  const metres = (v) => (profile.length >= 2000 ? `${amount(v / 1000)} km` : `${amount(v)} m`);
  const chart = svgNode("svg", { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": "Profile of the link" },
    ...ticks(low, high, 5).flatMap((z) => [shape("polyline", "grid", [[0, z], [1, z]]), text(`${amount(z)} m`, left - 3, y(z) + 4, "end")]),
    ...ticks(0, profile.length, 6).map((d) => text(d ? metres(d) : "0", x(d / profile.length), bottom + 14, "middle")),
    ...(profile.cover ? [solid("cover", cover)] : []),
    solid("land", ground),
    shape("polygon", "zone", zone),
    shape("polyline", "ray", ray, { stroke: colour }),
    ...[[ground[0], ray[0]], [ground.at(-1), ray[1]]].flatMap((mast) => [
      shape("polyline", "mast", mast),
      svgNode("circle", { cx: x(mast[1][0]), cy: y(mast[1][1]), r: 2.5 }),
    ]),
    text(`${shortened(from)}, mast ${amount(profile.masts[0])} m`, left, 12, "start", "end-name"),
    text(`${shortened(to)}, mast ${amount(profile.masts[1])} m`, right, 12, "end", "end-name"),
  );
  const key = `The first Fresnel zone is blue${profile.cover ? ", and obstacles green" : ""}. The ground includes the Earth’s bulge.`;
  return element("div", { id: "profile" }, chart, element("small", {}, key));
}

