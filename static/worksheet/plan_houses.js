// A street's houses, on a canvas: thousands of elements would make the page slow.
const FULL_SIZE = 18;
const LEAST_SCALE = 0.42;
const NO_HOUSES = { count: 0, rows: [] };
let read = { source: null, houses: NO_HOUSES };

// They come once with the page, and each edit then sends only their marks.
function houses() {
  const source = document.getElementById("houses");
  if (source !== read.source)
    read = { source, houses: source ? JSON.parse(source.dataset.houses) : NO_HOUSES };
  return read.houses;
}

// The selected house is left out: it has a handle of its own, and may have been moved.
function others({ street }) {
  return houses().rows.filter(([index]) => index !== street?.selected);
}

export function housePoints() {
  return houses().rows.map(([, , , point]) => point);
}

function blankCanvas(ground) {
  const { map } = ground;
  if (!ground.canvas) {
    ground.canvas = Object.assign(document.createElement("canvas"), { className: "houses" });
    map.createPane("houses").append(ground.canvas);
  }
  const { canvas } = ground;
  const size = map.getSize();
  canvas.width = size.x * devicePixelRatio;
  canvas.height = size.y * devicePixelRatio;
  canvas.style.width = `${size.x}px`;
  L.DomUtil.setPosition(canvas, map.containerPointToLayerPoint([0, 0]));
  const context = canvas.getContext("2d");
  context.scale(devicePixelRatio, devicePixelRatio);
  return context;
}

export function drawHouses(ground) {
  const { map, toLatLng, scene } = ground;
  ground.housesInView = [];
  if (!scene.street && !ground.canvas) return;
  const context = blankCanvas(ground);
  if (!scene.street) return;
  // Leaflet's own conversion rounds to whole pixels, which would bend small buildings.
  const corner = map.getPixelBounds().min;
  const toPixel = (point) => map.project(toLatLng(point)).subtract(corner);
  const view = L.bounds([-40, -40], map.getSize().add([40, 40]));
  for (const [index, id, name, point, outline] of others(scene)) {
    const pixel = toPixel(point);
    if (view.contains(pixel))
      ground.housesInView.push({ index, id, name, pixel, walls: outline.map(toPixel) });
  }
  drawWalls(context, ground.housesInView);
  const spacing = toPixel([0, 0]).distanceTo(toPixel([houses().spacingM, 0]));
  // Marks for another list of houses would fall on the wrong ones.
  if (scene.street.markIndexes.length !== houses().count) return;
  drawMarks(
    context,
    ground.housesInView,
    scene.street,
    Math.min(1, Math.max(LEAST_SCALE, spacing / FULL_SIZE)),
  );
}

function drawWalls(context, inView) {
  Object.assign(context, { fillStyle: "#ffffff99", strokeStyle: "#52606d", lineWidth: 0.6 });
  for (const { walls } of inView) {
    context.beginPath();
    for (const { x, y } of walls) context.lineTo(x, y);
    context.closePath();
    context.fill();
    context.stroke();
  }
}

function drawMarks(context, inView, { marks, markIndexes }, scale) {
  const paths = marks.map((mark) => new Path2D(mark.path));
  const size = scale * devicePixelRatio;
  context.lineWidth = 1;
  for (const { index, pixel } of inView) {
    const markIndex = markIndexes[index];
    context.setTransform(size, 0, 0, size, pixel.x * devicePixelRatio, pixel.y * devicePixelRatio);
    context.fillStyle = marks[markIndex].fill;
    context.strokeStyle = marks[markIndex].stroke;
    context.fill(paths[markIndex]);
    context.stroke(paths[markIndex]);
  }
}

// The nearest house whose mark is within this many pixels, or whose walls are round the pixel.
export function houseNear({ housesInView = [] }, pixel, reach) {
  let nearest = null;
  let least = Infinity;
  for (const house of housesInView) {
    const distance = house.pixel.distanceTo(pixel);
    if (distance >= least) continue;
    if (distance > reach && !(house.walls.length && L.bounds(house.walls).contains(pixel))) continue;
    nearest = house;
    least = distance;
  }
  return nearest;
}
