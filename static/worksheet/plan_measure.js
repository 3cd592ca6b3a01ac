// The length or area of a zone while it is drawn. Once it is sent, the server's figure takes over.

function lengthM(points) {
  let total = 0;
  for (let end = 1; end < points.length; end++) {
    total += Math.hypot(points[end][0] - points[end - 1][0], points[end][1] - points[end - 1][1]);
  }
  return total;
}

function areaM2(points) {
  const [x0, y0] = points[0];
  let twice = 0;
  for (let end = 2; end < points.length; end++) {
    const [[x1, y1], [x2, y2]] = [points[end - 1], points[end]];
    twice += (x1 - x0) * (y2 - y0) - (x2 - x0) * (y1 - y0);
  }
  return Math.abs(twice) / 2;
}

export function sizeText(points, isArea, { unit, unitM }) {
  const whole = (size) => Math.round(size).toLocaleString("en-NZ");
  if (isArea && points.length > 2) return `${whole(areaM2(points) / unitM ** 2)} ${unit}²`;
  return `${whole(lengthM(points) / unitM)} ${unit}`;
}
