// The contours, and the things that can be dragged.
import { element } from "./plan_ground.js";
import { houseNear, housePoints } from "./plan_houses.js";

const MARKS = { over: "✕", check: "?", within: "✓", open: "–" };
const MOST_NAMES = 40;
const LINE = { interactive: false, smoothFactor: 0.2 };

function pin(at, className, text, options = {}) {
  const icon = L.divIcon({ className: "pin", html: element("span", className, text), iconSize: [0, 0] });
  return L.marker(at, { icon, keyboard: false, interactive: false, ...options });
}

export function drawContours({ contours: layer, toLatLng }, { contours, bands, inRange }) {
  const path = (lines) => lines.map((line) => line.map(toLatLng));
  layer.clearLayers();
  for (const { colour, rings } of bands) {
    const style = { pane: "bands", stroke: false, fillColor: colour, fillOpacity: 1, ...LINE };
    L.polygon(path(rings), style).addTo(layer);
  }
  if (inRange?.length) L.polyline(path(inRange), { className: "past-range", ...LINE }).addTo(layer);
  for (const { bold, lines } of contours) {
    L.polyline(path(lines), { className: bold ? "limit" : "contour", ...LINE }).addTo(layer);
  }
}

export function drawThings(ground, { things, street }, onDrag) {
  ground.things.clearLayers();
  for (const thing of things) {
    const name = things.length <= MOST_NAMES ? thing.name : "";
    // A building's walls decide its level, so moving its marker would only mislead.
    drawThing(ground, thing, name, thing.outline.length ? null : onDrag);
  }
  for (const { points, name, figure } of street?.worst ?? []) {
    const ring = pin(ground.toLatLng(points[0]), "worst-house", "").addTo(ground.things);
    ring.getElement().append(nameLabel(name, figure));
  }
}

function nameLabel(name, figure) {
  const label = element("span", "pin-label", name && figure ? `${name}, ` : name);
  label.append(element("span", "", figure));
  return label;
}

// A zone's line is two strokes, one over the other.
function drawLines({ things: layer, toLatLng }, { kind, points, closed }) {
  if (points.length < 2) return [];
  const classNames = kind === "zone" ? ["line--zone-edge", "line--zone"] : [`line--${kind}`];
  const shape = closed ? L.polygon : L.polyline;
  const options = { interactive: false, pane: "shadowPane", fillColor: "#f2a900", fillOpacity: 0.25 };
  return classNames.map((className) => shape(points.map(toLatLng), { className, ...options }).addTo(layer));
}

// A handle at each of the thing's points, and a line through them if there are several.
function drawThing(ground, thing, name, onDrag) {
  const { things: layer, toLatLng, toMetres } = ground;
  const points = [...thing.points];
  const lines = drawLines(ground, thing);
  if (thing.outline.length) {
    L.polygon(thing.outline.map(toLatLng), { className: "building", interactive: false }).addTo(layer);
  }
  const className = `handle handle--${lines.length ? "corner" : thing.kind} ${thing.tone}`;
  const title = [thing.name, thing.figure].filter(Boolean).join(", ");
  const options = { interactive: true, draggable: Boolean(onDrag), title };

  for (const [index, point] of points.entries()) {
    const handle = pin(toLatLng(point), className, MARKS[thing.tone], options).addTo(layer);
    if (index === 0 && (name || thing.figure)) {
      handle.getElement().append(nameLabel(name, thing.figure));
    }
    if (!onDrag) continue;
    handle.on("dragstart", onDrag.start);
    handle.on("dragend", onDrag.end);
    handle.on("drag", () => {
      points[index] = toMetres(handle.getLatLng());
      for (const line of lines) line.setLatLngs(points.map(toLatLng));
      onDrag.move(thing, points);
    });
  }
}

function overlap(box, other) {
  const across = box.left < other.right + 2 && other.left < box.right + 2;
  const down = box.top < other.bottom + 1 && other.top < box.bottom + 1;
  return across && down;
}

function within(box, outer) {
  return (
    box.left >= outer.left && box.right <= outer.right && box.top >= outer.top && box.bottom <= outer.bottom
  );
}

// `room` is the view's box on the screen, and the boxes in it that are taken.
function isFree(room, box) {
  return within(box, room.view) && !room.taken.some((other) => overlap(box, other));
}

function inView({ map, toLatLng }, point) {
  return map.getBounds().contains(toLatLng(point));
}

function toPixel({ map, toLatLng }, point) {
  return map.latLngToContainerPoint(toLatLng(point));
}

// Labels go where there is room in the present view, and whatever is out of it gets a button.
export function followView(ground) {
  if (!ground.scene) return;
  const frame = ground.map.getContainer();
  const room = { view: frame.getBoundingClientRect(), taken: [] };
  offerWhatIsOutOfView(ground);
  ground.labels.clearLayers();
  for (const obstacle of frame.querySelectorAll(".handle, .worst-house, .leaflet-control")) {
    room.taken.push(obstacle.getBoundingClientRect());
  }
  placeNames(frame, room);
  placeContourLabels(ground, room);
}

function placeNames(frame, room) {
  // Neighbours have first pick.
  const names = [
    ...frame.querySelectorAll(".handle--neighbour + .pin-label"),
    ...frame.querySelectorAll(":not(.handle--neighbour) + .pin-label"),
  ];
  if (names.length > MOST_NAMES) return;
  for (const name of names) placeName(name, room);
}

function placeName(name, room) {
  for (const side of ["above", "below", "right", "left"]) {
    name.dataset.side = side;
    const box = name.getBoundingClientRect();
    if (isFree(room, box)) {
      room.taken.push(box);
      return;
    }
  }
  // A name with no room waits for a closer view, and stays in its marker's tooltip.
  name.dataset.side = "none";
}

// The two ends, in pixels, of each straight piece of the lines that the user drew.
function drawnSegments(ground) {
  const segments = [];
  for (const { points } of ground.scene.things.slice(-MOST_NAMES)) {
    for (let end = 1; end < points.length; end++) {
      segments.push([toPixel(ground, points[end - 1]), toPixel(ground, points[end])]);
    }
  }
  return segments;
}

// A straight stretch has few points of its own.
function withMiddles(line) {
  const points = [line[0]];
  for (let end = 1; end < line.length; end++) {
    const [[x0, y0], [x1, y1]] = [line[end - 1], line[end]];
    const steps = Math.min(20, Math.ceil(Math.hypot(x1 - x0, y1 - y0) / 10));
    for (let step = 1; step <= steps; step++) {
      points.push([x0 + ((x1 - x0) * step) / steps, y0 + ((y1 - y0) * step) / steps]);
    }
  }
  return points;
}

// Where a contour's label could go, best first.
function labelSpots(ground, { label, lines }, view) {
  const halfWidth = 3.5 * label.length + 4;
  const spots = [];
  for (const point of lines.flatMap(withMiddles)) {
    if (!inView(ground, point)) continue;
    const pixel = toPixel(ground, point);
    const x = view.left + pixel.x;
    const y = view.top + pixel.y;
    const box = {
      left: x - halfWidth,
      right: x + halfWidth,
      top: y - 8,
      bottom: y + 8,
      width: 2 * halfWidth,
    };
    // Near one line across the view, the labels read as a scale.
    const rank = Math.abs(pixel.y - view.height / 2) + pixel.x / 8;
    spots.push({ point, pixel, box, rank });
  }
  return spots.sort((one, other) => one.rank - other.rank);
}

function placeContourLabels(ground, room) {
  const segments = drawnSegments(ground);
  const clearOfLines = (pixel) =>
    segments.every((ends) => L.LineUtil.pointToSegmentDistance(pixel, ...ends) > 10);
  const limitFirst = ground.scene.contours.toSorted((one, other) => other.bold - one.bold);
  for (const contour of limitFirst) {
    const spots = labelSpots(ground, contour, room.view);
    const free = spots.filter(({ pixel, box }) => isFree(room, box) && clearOfLines(pixel));
    let spot = free.find(({ pixel, box }) => !houseNear(ground, pixel, box.width / 2));
    // The limit is labelled even if that hides a house.
    if (contour.bold) spot ??= free[0];
    if (!spot) continue;
    room.taken.push(spot.box);
    const className = contour.bold ? "contour-label contour-label--limit" : "contour-label";
    const label = pin(ground.toLatLng(spot.point), className, contour.label, { zIndexOffset: -1000 });
    label.addTo(ground.labels);
  }
}

export function placedPoints({ things }) {
  return [...things.flatMap((thing) => thing.points), ...housePoints()];
}

function offerWhatIsOutOfView(ground) {
  const { contours } = ground.scene;
  const placed = placedPoints(ground.scene);
  const allPlacedInView = placed.every((point) => inView(ground, point));
  offer(ground, "Show all that is placed", allPlacedInView ? null : placed);

  const limit = contours.find((contour) => contour.bold)?.lines.flatMap(withMiddles) ?? [];
  const limitOutOfView = limit.length > 0 && !limit.some((point) => inView(ground, point));
  offer(ground, "Show the limit line", limitOutOfView ? [...limit, ...placed] : null);
}

// A button that brings these points into view. With no points, it is hidden.
function offer({ map, offers, toLatLng }, words, points) {
  let button = [...offers.children].find((child) => child.textContent === words);
  if (!button) {
    button = element("button", "", words);
    button.type = "button";
    offers.append(button);
  }
  button.hidden = !points;
  button.onclick = () => {
    map.fitBounds(points.map(toLatLng), { padding: [30, 30], animate: false, maxZoom: map.getZoom() });
    map.getContainer().focus();
  };
}
