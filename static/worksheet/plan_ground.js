// What lies under the plan: map tiles, an image or a grid, with a scale bar and a north arrow.
const MAP_OPTIONS = {
  zoomSnap: 0.25,
  doubleClickZoom: false,
  scrollWheelZoom: false,
  attributionControl: false,
  zoomAnimation: false,
  fadeAnimation: false,
};

export function element(tag, className, textContent = "") {
  return Object.assign(document.createElement(tag), { className, textContent });
}

// The largest 1, 2 or 5 times a power of ten that is no more than this.
function roundNumber(most) {
  const power = 10 ** Math.floor(Math.log10(most));
  return power * [5, 2, 1].find((step) => step * power <= most * 1.000001);
}

export function openGround(frame, given, placed) {
  const origin = given.origin ?? [0, 0];
  const perMetre = given.degreesPerM ?? [1, 1];
  const projection = given.tiles ? { maxZoom: 22 } : { crs: L.CRS.Simple, minZoom: -6, maxZoom: 6 };
  const map = L.map(frame, { ...MAP_OPTIONS, ...projection });
  const ground = {
    map,
    settings: JSON.stringify(given),
    unscaled: given.unscaled,
    unit: given.unit,
    unitM: given.unitM,
    toLatLng: ([x, y]) => L.latLng(origin[1] + y * perMetre[1], origin[0] + x * perMetre[0]),
    toMetres: ({ lng, lat }) => [(lng - origin[0]) / perMetre[0], (lat - origin[1]) / perMetre[1]],
    contours: L.layerGroup().addTo(map),
    things: L.layerGroup().addTo(map),
    labels: L.layerGroup().addTo(map),
    offers: element("div", "out-of-view"),
  };
  // Bands overlap, so they are see-through only as a whole.
  const bandPane = map.createPane("bands");
  bandPane.classList.toggle("over-picture", Boolean(given.image || given.tiles));
  map.fitBounds(firstView(given, placed).map(ground.toLatLng));
  // The wheel scrolls the page until the plan has been clicked.
  map.on("focus", () => map.scrollWheelZoom.enable()).on("blur", () => map.scrollWheelZoom.disable());
  if (given.image) {
    const corners = [[0, 0], given.size].map(ground.toLatLng);
    L.imageOverlay(given.image, corners, { pane: "tilePane", alt: "The site" }).addTo(map);
  }
  if (given.tiles) {
    // Tile servers ask to be told which site is calling.
    L.tileLayer(given.tiles, {
      attribution: given.credit,
      maxNativeZoom: 19,
      maxZoom: 22,
      referrerPolicy: "origin",
    }).addTo(map);
    L.control.attribution({ prefix: false }).addTo(map);
  }
  addControlsAndGrid(ground, given);
  return ground;
}

function firstView(given, placed) {
  if (given.image) return [[0, 0], given.size];
  const points = placed.length ? placed : [[0, 0]];
  const xs = points.map(([x]) => x);
  const ys = points.map(([, y]) => y);
  const left = Math.min(...xs);
  const right = Math.max(...xs);
  const bottom = Math.min(...ys);
  const top = Math.max(...ys);
  const extent = Math.max(right - left, top - bottom);
  const margin = Math.max(70 - extent / 2, extent / 16);
  return [
    [left - margin, bottom - margin],
    [right + margin, top + margin],
  ];
}

// The multiples of `step` that cover a range.
function ticks(low, high, step) {
  const first = Math.floor(low / step);
  const count = Math.floor((high - low) / step + 2);
  return Array.from({ length: count }, (_, index) => (first + index) * step);
}

function addControl(map, position, content) {
  const control = L.control({ position });
  control.onAdd = () => content;
  control.addTo(map);
}

function addControlsAndGrid({ map, toLatLng, toMetres, offers }, given) {
  const bar = element("div", "scale-bar");
  const north = element("div", "north", "N");
  const grid = L.polyline([], { className: "grid", interactive: false });
  north.style.rotate = `${given.north}deg`;
  addControl(map, "bottomleft", bar);
  addControl(map, "topright", north);
  addControl(map, "bottomright", offers);
  L.DomEvent.disableClickPropagation(offers);
  if (!given.image && !given.tiles) grid.addTo(map);
  const follow = () => {
    const [left, bottom] = toMetres(map.getBounds().getSouthWest());
    const [right, top] = toMetres(map.getBounds().getNorthEast());
    const metresPerPixel = (right - left) / map.getSize().x;
    if (!(metresPerPixel > 0)) return;
    const length = roundNumber((120 * metresPerPixel) / given.unitM);
    const step = length * given.unitM;
    bar.textContent = given.unscaled ? "No scale" : `${length} ${given.unit}`;
    bar.style.width = `${step / metresPerPixel}px`;
    const lines = [];
    for (const x of ticks(left, right, step)) lines.push([toLatLng([x, bottom]), toLatLng([x, top])]);
    for (const y of ticks(bottom, top, step)) lines.push([toLatLng([left, y]), toLatLng([right, y])]);
    grid.setLatLngs(lines);
  };
  map.on("move resize", follow);
  follow();
}
