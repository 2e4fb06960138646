// The plan's data, and the part of it that is in view.

const byId = (id) => document.getElementById(id);
const plan = JSON.parse(byId("plan").textContent);
const sensors = { id: [], x: [], y: [], relay: [], range: [], ...plan.sensors };
const relays = { id: [], x: [], y: [], ...plan.relays };
const links = { from: [], to: [], flow: [], ...plan.links };
const sites = { x: [], ...plan.sites };
const { bases = [], keepOut = [], obstacles = [], walls = [] } = plan;
const spots = plan.spots ?? [];
// A receiver is the index of a relay, NOBODY, or below that a base.
const NOBODY = -1;
const toBase = (b) => -2 - b;
const baseOf = (receiver) => bases[-2 - receiver];
const placeOf = (receiver) => (receiver < 0 ? [baseOf(receiver).x, baseOf(receiver).y] : [relays.x[receiver], relays.y[receiver]]);
const marginOf = (hops, k) => plan.margins[hops.margin[k]];
const rangeOf = (i) => relays.range?.[i] ?? plan.relayRange;
const typeOf = (i) => plan.types?.[relays.type[i]];

const clamp = (v, low, high) => Math.min(Math.max(v, low), high);
const numbers = new Intl.NumberFormat("en", { maximumSignificantDigits: 6 });
const amount = (v) => (v >= 1e5 ? Math.round(v).toLocaleString("en") : numbers.format(v));

const shortened = (id) => ([...id].length > 24 ? `${[...id].slice(0, 23).join("")}…` : id);

function lengthText(v) {
  if (!plan.metres) return amount(v);
  return v >= 1000 ? `${amount(v / 1000)} km` : `${amount(v)} m`;
}

// element makes a node. Strings among its children become text, never markup.
function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

// The view has (x, y) of the plan at its middle, and scale pixels to a unit of length.
const view = {
  x: 0, y: 0, scale: 1, width: 0, height: 0,

  screenX(x) { return (x - this.x) * this.scale + this.width / 2; },
  screenY(y) { return (this.y - y) * this.scale + this.height / 2; },

  fitScale() {
    const margin = Math.min(48, this.width / 14, this.height / 8);
    return Math.min((this.width - 2 * margin) / plan.width, (this.height - 2 * margin - 16) / plan.height);
  },

  fit() {
    this.scale = this.fitScale();
    this.x = 0;
    this.y = -8 / this.scale; // clear of the scale bar
  },

  resize(width, height) {
    const zoom = this.width ? this.scale / this.fitScale() : 0;
    Object.assign(this, { width, height });
    if (zoom) this.scale = zoom * this.fitScale();
    else this.fit();
  },

  // pan moves the plan by pixels, but never far out of sight.
  pan(dx, dy) {
    const reachX = plan.width / 2 + this.width / 2 / this.scale;
    const reachY = plan.height / 2 + this.height / 2 / this.scale;
    this.x = clamp(this.x - dx / this.scale, -reachX, reachX);
    this.y = clamp(this.y + dy / this.scale, -reachY, reachY);
  },

  // zoom keeps the pixel (px, py) in place, and says whether the scale changed.
  zoom(factor, px = this.width / 2, py = this.height / 2) {
    const before = this.scale;
    this.scale = clamp(before * factor, this.fitScale() / 4, this.fitScale() * 1e5);
    const shift = 1 - this.scale / before;
    this.pan((px - this.width / 2) * shift, (py - this.height / 2) * shift);
    return this.scale !== before;
  },

  // sees says whether a box between two corners, grown by margin, meets the view.
  sees(x1, y1, x2, y2, margin) {
    return Math.max(x1, x2) > -margin && Math.min(x1, x2) < this.width + margin &&
      Math.max(y1, y2) > -margin && Math.min(y1, y2) < this.height + margin;
  },

  // room is the width in pixels that each of n evenly spread devices would have.
  room(n) { return this.scale * Math.sqrt((plan.width * plan.height) / (n + 1)); },
  relaySize() { return Math.min(clamp((plan.spacing * this.scale) / 3.5, 2.4, 7.5), Math.max(this.room(spots.length) / 5, 1)); },
  sensorSize() { return Math.min(clamp(this.room(sensors.id.length) / 9, 0.6, 3.2), this.relaySize() / 2); },
};

const sensorAt = (i) => [view.screenX(sensors.x[i]), view.screenY(sensors.y[i])];
const relayAt = (i) => [view.screenX(relays.x[i]), view.screenY(relays.y[i])];
const baseAt = (b) => [view.screenX(bases[b].x), view.screenY(bases[b].y)];
const receiverAt = (i) => (i < 0 ? baseAt(-2 - i) : relayAt(i));
const uplinkEnds = (i) => [...sensorAt(i), ...receiverAt(sensors.relay[i])];
const linkEnds = (k) => [...relayAt(links.from[k]), ...receiverAt(links.to[k])];

