// The plane that a nodeGeo is drawn on: Mercator's projection, in degrees of longitude, with y to the south.
import type { Box, Point } from "../../../protocol.ts";

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** The place in the middle, and the pixels in a degree of longitude. */
export interface Camera {
  readonly lat: number;
  readonly lng: number;
  readonly scale: number;
}

const RADIANS = Math.PI / 180;
const MAX_LATITUDE = 85.06;
const [LEAST_SCALE, GREATEST_SCALE] = [0.5, 2e7];
/** A lone point is shown with about a kilometre around it. */
const LEAST_FIT = 0.01;
/** In pixels. */
const REACH = 10;

const yOf = (lat: number): number => -Math.asinh(Math.tan(lat * RADIANS)) / RADIANS;
const latOf = (y: number): number => Math.atan(Math.sinh(-y * RADIANS)) / RADIANS;
const clamp = (value: number, least: number, most: number): number => Math.min(Math.max(value, least), most);

export function cameraAt(lat: number, lng: number, scale: number): Camera {
  return {
    lat: clamp(lat, -MAX_LATITUDE, MAX_LATITUDE),
    lng: clamp(lng, -180, 180),
    scale: clamp(scale, LEAST_SCALE, GREATEST_SCALE),
  };
}

export function pixelOf({ lat, lng }: { lat: number; lng: number }, camera: Camera, size: Size): [number, number] {
  return [
    size.width / 2 + (lng - camera.lng) * camera.scale,
    size.height / 2 + (yOf(lat) - yOf(camera.lat)) * camera.scale,
  ];
}

/** The camera whose middle is so many pixels further right and down. */
export function moved(camera: Camera, right: number, down: number): Camera {
  return cameraAt(latOf(yOf(camera.lat) + down / camera.scale), camera.lng + right / camera.scale, camera.scale);
}

/** Keeps the place that is `right` and `down` of the middle where it is. */
export function zoomed(camera: Camera, factor: number, right = 0, down = 0): Camera {
  const { lat, lng } = moved(camera, right, down);
  return moved(cameraAt(lat, lng, camera.scale * factor), -right, -down);
}

export function fitted({ south, west, north, east }: Box, { width, height }: Size): Camera {
  const across = Math.max(east - west, 0) || LEAST_FIT;
  const down = Math.max(yOf(south) - yOf(north), 0) || LEAST_FIT;
  return cameraAt(
    latOf((yOf(south) + yOf(north)) / 2),
    (west + east) / 2,
    0.85 * Math.min(width / across, height / down),
  );
}

export function boxOf(camera: Camera, { width, height }: Size): Box {
  const southWest = moved(camera, -width / 2, height / 2);
  const northEast = moved(camera, width / 2, -height / 2);
  return { south: southWest.lat, west: southWest.lng, north: northEast.lat, east: northEast.lng };
}

/** Where there are groups, a dot's area shows its share of the largest. */
function radiusOf({ count }: Point, largest: number): number {
  return largest === 1 ? 4.5 : 1.75 + 6 * Math.sqrt(count / largest);
}

/** The nearest point, if one is within reach of the pixel. */
export function pointNear(
  [x, y]: [number, number],
  points: readonly Point[],
  camera: Camera,
  size: Size,
): Point | undefined {
  const distances = points.map((point) => pixelOf(point, camera, size)).map(([px, py]) => Math.hypot(px - x, py - y));
  return points[distances.indexOf(Math.min(REACH, ...distances))];
}

export function draw(
  context: CanvasRenderingContext2D,
  points: readonly Point[],
  camera: Camera,
  size: Size,
  palette: (name: string) => string,
): void {
  context.clearRect(0, 0, size.width, size.height);
  drawGrid(context, camera, size, palette);
  const largest = Math.max(...points.map(({ count }) => count));
  context.fillStyle = palette("series-0");
  context.globalAlpha = 0.75;
  for (const point of points) {
    context.beginPath();
    context.arc(...pixelOf(point, camera, size), radiusOf(point, largest), 0, 2 * Math.PI);
    context.fill();
  }
  context.globalAlpha = 1;
}

function drawGrid(
  context: CanvasRenderingContext2D,
  camera: Camera,
  size: Size,
  palette: (name: string) => string,
): void {
  const { south, west, north, east } = boxOf(camera, size);
  const [line, text] = [palette("line"), palette("faint")];
  context.font = "11px Inter, system-ui, sans-serif";
  function rule(x: number, y: number, width: number, height: number, label: string, at: [number, number]): void {
    context.fillStyle = line;
    context.fillRect(Math.round(x), Math.round(y), width, height);
    context.fillStyle = text;
    context.fillText(label, ...at);
  }
  for (const lng of ticks(west, east, 110 / camera.scale)) {
    const [x] = pixelOf({ lat: 0, lng }, camera, size);
    rule(x, 0, 1, size.height, `${Math.abs(lng)}°${lng < 0 ? "W" : "E"}`, [x + 5, size.height - 7]);
  }
  for (const lat of ticks(south, north, (90 * Math.cos(camera.lat * RADIANS)) / camera.scale)) {
    const [, y] = pixelOf({ lat, lng: 0 }, camera, size);
    rule(0, y, size.width, 1, y > size.height - 24 ? "" : `${Math.abs(lat)}°${lat < 0 ? "S" : "N"}`, [7, y - 5]);
  }
}

/** Round numbers that are at least `gap` apart. */
function ticks(from: number, to: number, gap: number): number[] {
  const power = 10 ** Math.floor(Math.log10(gap));
  const step = [1, 2, 5, 10].find((factor) => factor * power >= gap)! * power;
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, i) => Number(((first + i) * step).toFixed(8)));
}
