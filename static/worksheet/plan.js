// The site plan. It draws the scene that the server sends, and turns clicks and drags into typed coordinates.

import { openGround } from "./plan_ground.js";
import { drawHouses, houseNear } from "./plan_houses.js";
import { drawContours, drawThings, followView, placedPoints } from "./plan_layers.js";
import { sizeText } from "./plan_measure.js";

const byId = (id) => document.getElementById(id);
const form = byId("sheet");
const frame = Object.assign(document.createElement("div"), {
  id: "map",
  role: "group",
  ariaLabel: "Site plan. Coordinates can be typed below.",
});
// The sheet sends an edit only after a pause, which a drag must therefore leave between its positions.
const DRAG_STEP_MS = 120;
const COORDINATES = { barrier: "points", zone: "zone.points" };
// How far from a house's mark a click or a tap still selects it, in pixels.
const PICK_REACH = 14;
let leafletLoaded;
let ground;
let tool; // What the user is drawing, if anything.
let handlePressed;
let lastFocused;
let nextStep; // Types the latest position of a drag.
let stepTimer;

function loadInHead(tag, attributes) {
  return new Promise((onload, onerror) => {
    document.head.prepend(Object.assign(document.createElement(tag), attributes, { onload, onerror }));
  });
}

// Leaflet is fetched only when the plan is first opened.
function loadLeaflet() {
  const folder = new URL("../leaflet/", import.meta.url);
  return Promise.all([
    loadInHead("link", { rel: "stylesheet", href: new URL("leaflet.css", folder) }),
    loadInHead("script", { src: new URL("leaflet.js", folder) }),
  ]);
}

function pointText(point) {
  return point.map((metres) => Number(metres.toFixed(1))).join(", ");
}

function typePoints(key, points) {
  const input = byId(key);
  input.value = points.map(pointText).join("; ");
  input.dispatchEvent(new Event("input", { bubbles: true }));
}

function takeStep() {
  clearTimeout(stepTimer);
  nextStep?.();
  nextStep = null;
  stepTimer = null;
}

const onDrag = {
  start: () => frame.classList.add("moving"),
  move(thing, points) {
    nextStep = () => typePoints(`${thing.id}.${COORDINATES[thing.kind] ?? "place"}`, points);
    stepTimer ??= setTimeout(takeStep, DRAG_STEP_MS);
  },
  end() {
    takeStep();
    frame.classList.remove("moving");
    show();
  },
};

async function show() {
  if (!byId("scene")) return stopTool();
  leafletLoaded ??= loadLeaflet();
  await leafletLoaded;
  if (!byId("scene")) return;
  const scene = JSON.parse(byId("scene").dataset.scene);
  // A redraw replaces the place, but the map and its view carry on.
  if (!frame.isConnected) byId("map-place").replaceChildren(frame);
  if (ground?.settings !== JSON.stringify(scene.ground)) {
    stopTool();
    ground?.map.remove();
    ground = openGround(frame, scene.ground, placedPoints(scene));
    ground.map.on("moveend", redrawForView);
    ground.map.on("click", ({ latlng, containerPoint }) => {
      if (tool) clicked(ground.toMetres(latlng));
      else pickHouse(containerPoint);
    });
    ground.map.on("mousemove", hovered);
    ground.map.on("dblclick", () => {
      if (tool?.most > 2) finishTool();
    });
  }
  ground.scene = scene;
  ground.map.invalidateSize();
  drawContours(ground, scene);
  // An answer that is older than the last drag would pull the thing back.
  const busy = handlePressed || frame.classList.contains("moving") || form.classList.contains("is-outdated");
  const draggable = byId("saved") && !scene.ground.unscaled;
  if (!busy) drawThings(ground, scene, draggable ? onDrag : null);
  redrawForView();
  showTool();
  // A new barrier arrives with the focus on its Draw button.
  const button = document.activeElement;
  const newlyOnDraw = button !== lastFocused && button.id.startsWith("draw-b");
  if (newlyOnDraw && !byId(button.dataset.draws).value) startTool(button);
  lastFocused = button;
}

function redrawForView() {
  // The map outlives its place on the page, and still hears the window being resized.
  if (!ground.scene || !frame.isConnected) return;
  drawHouses(ground);
  followView(ground);
}

function pickHouse(pixel) {
  const house = houseNear(ground, pixel, PICK_REACH);
  if (!house) return;
  byId("pick-house").value = house.id;
  byId("pick-house").click();
}

function hovered({ latlng, containerPoint }) {
  const house = tool ? null : houseNear(ground, containerPoint, PICK_REACH);
  frame.classList.toggle("over-house", Boolean(house));
  frame.title = house?.name ?? "";
  if (!tool?.points.length) return;
  const withPointer = [...tool.points, ground.toMetres(latlng)];
  tool.trace.setLatLngs(withPointer.map(ground.toLatLng));
  showSize(withPointer);
}

// The tick that makes the zone an area, if it is a zone that is being drawn.
function areaTick() {
  return tool?.key.endsWith(".zone.points") ? byId(tool.key.replace(/points$/, "area=yes")) : null;
}

function showSize(points) {
  const tick = areaTick();
  byId("tool-size").textContent = tick && points.length > 1 ? sizeText(points, tick.checked, ground) : "";
}

function startTool({ dataset: { draws, most, name } }) {
  if (!ground) return;
  stopTool();
  if (ground.unscaled && draws !== "doc.scale_ends") {
    form.querySelector("[data-draws='doc.scale_ends']").focus();
    return;
  }
  const trace = L.polyline([], { className: "trace", interactive: false, pane: "shadowPane" }).addTo(
    ground.map,
  );
  tool = { key: draws, most: Number(most), name, points: [], trace };
  showTool();
  frame.scrollIntoView({ block: "nearest" });
}

function showTool() {
  frame.classList.toggle("drawing", Boolean(tool));
  if (!byId("tool")) return;
  byId("tool").hidden = !tool;
  const ask = { 1: "Click where it is:", 2: "Click each end of" }[tool?.most] ?? "Click along it, then Done:";
  let words = tool ? `${ask} ${tool.name}` : "";
  if (areaTick()) words = "Click along the work, then Done. For an area, end on the first point.";
  byId("tool").firstElementChild.textContent = words;
  showSize(tool?.points ?? []);
}

function stopTool() {
  tool?.trace.remove();
  tool = null;
  showTool();
}

// A barrier does nothing until it has a height, and that input is often out of sight.
function finishTool() {
  const height = tool?.key.endsWith(".points") && byId(tool.key.replace(".points", ".height_m"));
  stopTool();
  if (height && !height.value) height.focus();
}

function clicked(point) {
  // The second click of a double click adds nothing.
  if (String(tool.points.at(-1)) === String(point)) return;
  const { key, most, points, trace } = tool;
  // A click on a barrier's first point closes it, which leaves no ends for sound to come round.
  const pixel = (at) => ground.map.latLngToLayerPoint(ground.toLatLng(at));
  const reach = matchMedia("(pointer: coarse)").matches ? 16 : 8;
  const closes = points.length > 2 && pixel(point).distanceTo(pixel(points[0])) < reach;
  const tick = areaTick();
  if (closes && tick) {
    if (!tick.checked) tick.click();
    return stopTool();
  }
  points.push(closes ? points[0] : point);
  showSize(points);
  trace.setLatLngs([points[0], ...points].map(ground.toLatLng));
  if (points.length > 1 || key.endsWith(".place")) typePoints(key, points);
  if (points.length < most && !closes) return;
  stopTool();
  if (key !== "doc.scale_ends") return;
  trace.addTo(ground.map);
  byId("doc.scale_length_m").focus({ preventScroll: true });
}

form.addEventListener("click", ({ target }) => {
  if (target.matches(".first-step a")) byId("background").open = true;
  const button = target.closest("button[type='button']");
  if (button?.dataset.draws) startTool(button);
  else if (button?.closest("#tool")) finishTool();
});
form.addEventListener("input", ({ isTrusted, target }) => {
  if (isTrusted && target.id === tool?.key) stopTool();
});
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") stopTool();
  if (event.key !== "Enter" || event.target.id !== "doc.scale_length_m") return;
  event.preventDefault();
  byId("set-scale").click();
});
byId("adviser").addEventListener("htmx:afterRequest", show);
document.addEventListener("sheet:saved", show);
// A thing that was redrawn between the press and the first move would not follow the pointer.
frame.addEventListener("pointerdown", ({ target }) => {
  handlePressed = Boolean(target.closest(".handle"));
});
for (const release of ["pointerup", "pointercancel"]) {
  document.addEventListener(release, () => {
    if (!handlePressed) return;
    handlePressed = false;
    setTimeout(show);
  });
}
byId("upload").addEventListener("submit", ({ target }) => {
  target.action = new URL(new URL(byId("state").dataset.url, location).search, target.action);
});
show();
