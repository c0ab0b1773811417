// Fetches a road network, as StreetFormat.cs writes it, and draws it.
import { worldX, worldY } from "./map-sheet.js";

const formatVersion = 1;
const stepsPerDegree = 1e5;
const [classBits, twoWayBit, returnBit] = [7, 8, 16];
const classNames = ["Street", "Motorway", "Trunk road", "Primary road", "Secondary road", "Tertiary road", "Local street"];
const classWeights = [1, 1.7, 1.6, 1.4, 1.25, 1.1, 0.9];
const hoverPixels = 6;
let latest = {};

/** An edge's points run from starts[edge] to starts[edge + 1]. */
function decode(bytes) {
  let at = 0;
  const whole = () => {
    let [value, shift] = [0, 0];
    do {
      value |= (bytes[at] & 127) << shift;
      shift += 7;
    } while (bytes[at++] > 127);
    return value;
  };
  const signed = () => {
    const folded = whole();
    return (folded >>> 1) ^ -(folded & 1);
  };
  if (whole() !== formatVersion) {
    throw new Error("The streets are in another format.");
  }
  const [nodes, edges, bends] = [whole(), whole(), whole()];
  const [norths, easts] = [new Int32Array(nodes), new Int32Array(nodes)];
  for (let node = 0; node < nodes; node++) {
    norths[node] = (norths[node - 1] ?? 0) + signed();
    easts[node] = (easts[node - 1] ?? 0) + signed();
  }
  const [xs, ys] = [new Float64Array(2 * edges + bends), new Float64Array(2 * edges + bends)];
  const [starts, kinds] = [new Int32Array(edges + 1), new Uint8Array(edges)];
  let points = 0;
  const add = (north, east) => {
    xs[points] = worldX(east / stepsPerDegree);
    ys[points++] = worldY(north / stepsPerDegree);
  };
  for (let edge = 0, from = 0; edge < edges; edge++) {
    from += signed();
    const to = from + signed();
    kinds[edge] = whole();
    let [north, east] = [norths[from], easts[from]];
    add(north, east);
    for (let left = whole(); left > 0; left--) {
      add((north += signed()), (east += signed()));
    }
    add(norths[to], easts[to]);
    starts[edge + 1] = points;
  }
  return { edges, xs, ys, starts, kinds };
}

/** Null when they cannot be had. Maps side by side share one download. */
export function loadStreets(url) {
  if (latest.url !== url) {
    const streets = fetch(url).then(response => response.arrayBuffer().then(body => decode(new Uint8Array(response.ok ? body : 0))));
    latest = { url, streets: streets.catch(() => ((latest = {}), null)) };
  }
  return latest.streets;
}

/** Knows which edge covers each pixel of one view, so that a new frame costs the same for a network of any size. */
export class StreetPicture {
  constructor(streets, canvas) {
    this.streets = streets;
    this.canvas = canvas;
  }

  /** Streets that carry values are wider, and each direction keeps to its right. */
  lay({ left, top, scale, ratio, pixelsPerKm }, hasValues) {
    const { width, height } = this.canvas;
    if (this.image?.width !== width || this.image.height !== height) {
      this.image = new ImageData(width, height);
      [this.edgeAt, this.lit, this.cover] = [new Int32Array(width * height), new Int32Array(width * height), new Uint8Array(width * height)];
    }
    this.image.data.fill(0);
    this.cover.fill(0);
    [this.litCount, this.ratio, this.width, this.height] = [0, ratio, width, height];
    const usual = ratio * (hasValues ? Math.min(4, 0.8 + pixelsPerKm / 90) : Math.min(3, 0.35 + pixelsPerKm / 200));
    const { edges, xs, ys, starts, kinds } = this.streets;
    for (let edge = 0; edge < edges; edge++) {
      if (!hasValues && kinds[edge] & returnBit) {
        continue;
      }
      const half = (usual * classWeights[kinds[edge] & classBits]) / 2;
      const aside = hasValues && kinds[edge] & twoWayBit ? half : 0;
      let x = (xs[starts[edge]] * scale - left) * ratio;
      let y = (ys[starts[edge]] * scale - top) * ratio;
      for (let point = starts[edge] + 1; point < starts[edge + 1]; point++) {
        const toX = (xs[point] * scale - left) * ratio;
        const toY = (ys[point] * scale - top) * ratio;
        const length = Math.sqrt((toX - x) ** 2 + (toY - y) ** 2) || 1;
        if (length > 2 || point === starts[edge + 1] - 1) {
          const shiftX = ((y - toY) / length) * aside;
          const shiftY = ((toX - x) / length) * aside;
          this.stamp(edge, x + shiftX, y + shiftY, toX + shiftX, toY + shiftY, half);
          x = toX;
          y = toY;
        }
      }
    }
  }

  /** Covers the pixels near a segment, row by row. A pixel belongs to the edge that covers most of it. */
  stamp(edge, x, y, toX, toY, half) {
    const { width, height, cover, edgeAt, lit } = this;
    const reach = Math.max(0.5, half) + 0.5;
    const strength = 255 * Math.min(1, 2 * half);
    const alongX = toX - x;
    const alongY = toY - y;
    const squared = alongX * alongX + alongY * alongY || 1;
    const spread = alongY ? (reach * Math.sqrt(squared)) / Math.abs(alongY) : Infinity;
    const west = Math.max(0, Math.min(x, toX) - reach);
    const east = Math.min(width - 1, Math.max(x, toX) + reach);
    const lastRow = west > east ? -1 : Math.min(height - 1, Math.max(y, toY) + reach);
    for (let row = Math.max(0, Math.ceil(Math.min(y, toY) - reach)); row <= lastRow; row++) {
      const middle = alongY ? x + ((row - y) * alongX) / alongY : x;
      for (let column = Math.ceil(Math.max(west, middle - spread)); column <= Math.min(east, middle + spread); column++) {
        const share = Math.max(0, Math.min(1, ((column - x) * alongX + (row - y) * alongY) / squared));
        const covered = (strength * Math.min(1, reach - Math.sqrt((column - x - share * alongX) ** 2 + (row - y - share * alongY) ** 2))) | 0;
        const pixel = row * width + column;
        if (covered > cover[pixel]) {
          if (cover[pixel] === 0) {
            lit[this.litCount++] = pixel;
          }
          cover[pixel] = covered;
          edgeAt[pixel] = edge;
        }
      }
    }
  }

  /** Colours are four bytes as an image holds them. An edge with no shade, or one beyond the palette, gets the plain colour. */
  paint(plain, palette = [], shades = null) {
    const { lit, cover, edgeAt, litCount } = this;
    const pixels = new Uint32Array(this.image.data.buffer);
    const colours = Uint32Array.from({ length: 256 }, (_, shade) => palette[shade] ?? plain);
    for (let i = 0; i < litCount; i++) {
      const colour = colours[shades?.[edgeAt[lit[i]]] ?? 255];
      pixels[lit[i]] = (colour & 0xffffff) | ((((colour >>> 24) * (cover[lit[i]] + 1)) >> 8) << 24);
    }
    this.canvas.getContext("2d").putImageData(this.image, 0, 0);
  }

  /** The edge nearest to a point of the view, with its name; null when none is close. */
  find(x, y) {
    const [column, row, reach] = [x, y, hoverPixels].map(length => Math.round(length * this.ratio));
    let [edge, least] = [-1, Infinity];
    for (let otherRow = Math.max(0, row - reach); otherRow <= Math.min(this.height - 1, row + reach); otherRow++) {
      for (let other = Math.max(0, column - reach); other <= Math.min(this.width - 1, column + reach); other++) {
        const [pixel, distance] = [otherRow * this.width + other, Math.hypot(other - column, otherRow - row)];
        [edge, least] = this.cover[pixel] > 0 && distance < least ? [this.edgeAt[pixel], distance] : [edge, least];
      }
    }
    const kind = this.streets.kinds[edge];
    return edge < 0 ? null : { edge, name: `${classNames[kind & classBits]}, ${kind & twoWayBit ? "two-way" : "one-way"}` };
  }
}
