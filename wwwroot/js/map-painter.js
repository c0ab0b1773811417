// Draws what lies on one map: places, arrows, routes and vehicles. MapDrawing.cs and LayerDrawing.cs give the shape of its data.
import { worldX, worldY } from "./map-sheet.js";

const mostLabels = 40;
const walk = 1;
const markNames = ["Vehicle", "Pickup by vehicle", "Drop-off by vehicle"];
const taskNames = ["waiting", "on its way to a rider", "with riders"];
const trailSeconds = 90;
// Green stands in for lightness.
const middleGreen = 150;
const hexagon = [0, 1, 2, 3, 4, 5].map(corner => [Math.sin((corner * Math.PI) / 3), Math.cos((corner * Math.PI) / 3)]);
const significant = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 3 }).format;
const format = value => (Math.abs(value) >= 100 ? Math.round(value).toLocaleString("en-US") : significant(value));
export const floats = bytes => new Float32Array(new Uint8Array(bytes).buffer);

export const valueText = ({ label, unit, isSigned }, value) =>
  `${label}: ${Number.isFinite(value) ? `${isSigned && value > 0 ? "+" : ""}${format(value)} ${unit}` : "no value"}`;

function rows(values, width, from = 0, to = values.length / width) {
  return Array.from({ length: to - from }, (_, row) => values.subarray((from + row) * width, (from + row + 1) * width));
}

/** Finds the rows of one frame, among rows that begin with their frame and are in its order. */
function byFrame(bytes, width) {
  const values = floats(bytes);
  const spans = [];
  for (let row = 0; row < values.length / width; row++) {
    (spans[values[row * width]] ??= [row, row])[1]++;
  }
  return frame => (spans[frame] ? rows(values, width, ...spans[frame]) : []);
}

/** A track is rows of seconds, east, north and task. Null before it begins and after it ends. */
function placeOn(track, seconds) {
  let [before, after] = [0, track.length / 4 - 1];
  if (!(seconds >= track[0] && seconds < track[4 * after])) {
    return null;
  }
  while (after - before > 1) {
    const middle = (before + after) >> 1;
    [before, after] = track[4 * middle] <= seconds ? [middle, after] : [before, middle];
  }
  const share = (seconds - track[4 * before]) / (track[4 * after] - track[4 * before]);
  const between = column => track[4 * before + column] + share * (track[4 * after + column] - track[4 * before + column]);
  return { row: before, east: between(1), north: between(2), task: track[4 * before + 3] };
}

export class MapPainter {
  vehicles = [];

  constructor(map) {
    this.map = map;
    this.places = rows(floats(map.places), 2);
    this.links = rows(floats(map.links), 2);
    this.arrowsOf = byFrame(map.arrows, 4);
    this.routesOf = byFrame(map.routes, 7);
    this.marksOf = byFrame(map.marks, 5);
    this.tracks = map.tracks.map(({ vehicle, points }) => ({ vehicle, points: floats(points) }));
    this.hasLabels = map.shape === "Point" && map.names.length > 0 && map.names.length <= mostLabels;
  }

  /** Latitude and longitude. */
  degrees(east, north) {
    const { origin, degreesPerUnit } = this.map;
    return [origin[0] + north * degreesPerUnit[0], origin[1] + east * degreesPerUnit[1]];
  }

  /** A point of the map in the pixels of the view. */
  at(east, north) {
    const [[latitude, longitude], { scale, left, top }] = [this.degrees(east, north), this.view];
    return [worldX(longitude) * scale - left, worldY(latitude) * scale - top];
  }

  lay(view) {
    this.view = view;
    this.centres = this.places.map(([east, north]) => this.at(east, north));
    this.radius = Math.max(4, this.at(this.map.placeSize[0], 0)[0] - this.at(0, 0)[0]);
    this.shapes = this.places.map((_, place) => this.shapeOf(place));
  }

  /** A place's corners; null for a disc. */
  shapeOf(place) {
    const [[east, north], [width, height], { shape }] = [this.places[place], this.map.placeSize, this.map];
    if (shape !== "Square") {
      return shape === "Hexagon" ? hexagon.map(([x, y]) => this.at(east + x * width, north + y * width)) : null;
    }
    // Edges on whole pixels keep small squares from showing a false grid. The far edges get a hair more, or rounding could leave a gap.
    const snap = length => Math.round(length * this.view.ratio) / this.view.ratio;
    const [left, top] = this.at(east - width / 2, north + height / 2).map(snap);
    const [right, bottom] = this.at(east + width / 2, north - height / 2).map(length => snap(length + 0.01) - (this.radius > 12 ? 1 : 0));
    return [[left, top], [right, top], [right, bottom], [left, bottom]];
  }

  begin(canvas) {
    const { ratio, width, height } = this.view;
    this.pen = canvas.getContext("2d");
    this.pen.setTransform(ratio, 0, 0, ratio, 0, 0);
    this.pen.clearRect(0, 0, width, height);
    Object.assign(this.pen, { font: `600 12px ${this.ink.font}`, lineJoin: "round" });
  }

  /** What lies under the streets. */
  drawBelow(canvas) {
    this.begin(canvas);
    this.drawLinks();
    if (!this.layer?.isOnStreets) {
      this.drawPlaces();
    }
  }

  drawAbove(canvas, { position, label, showsArrows }) {
    this.begin(canvas);
    this.drawOutline();
    if (showsArrows) {
      this.drawArrows();
    }
    this.drawRoutes();
    this.drawMarks();
    this.drawVehicles(position * this.map.secondsPerFrame);
    this.drawLabels(label);
  }

  trace(points) {
    this.pen.beginPath();
    points.forEach(([x, y]) => this.pen.lineTo(x, y));
  }

  stroke(colour, width) {
    this.pen.strokeStyle = colour;
    this.pen.lineWidth = width;
    this.pen.stroke();
  }

  fill(colour) {
    this.pen.fillStyle = colour;
    this.pen.fill();
  }

  disc(x, y, radius) {
    this.pen.beginPath();
    this.pen.arc(x, y, radius, 0, 2 * Math.PI);
  }

  drawLinks() {
    for (const [from, to] of this.links) {
      this.trace([this.centres[from], this.centres[to]]);
      this.stroke(this.ink.line, 1);
    }
  }

  tracePlace(place) {
    if (this.shapes[place]) {
      this.trace(this.shapes[place]);
      this.pen.closePath();
    } else {
      this.disc(...this.centres[place], this.radius);
    }
  }

  drawPlaces() {
    const [{ shape }, { width, height }, reach] = [this.map, this.view, this.radius * Math.max(1, this.map.placeSize[1] / this.map.placeSize[0] || 1)];
    this.centres.forEach(([x, y], place) => {
      if (x < -reach || y < -reach || x > width + reach || y > height + reach) {
        return;
      }
      const colour = this.layer?.palette[this.layer.shades[this.frame * this.places.length + place]];
      this.tracePlace(place);
      if (colour || shape === "Point") {
        this.fill(colour ?? this.ink.surface);
      }
      if (shape === "Point" || !this.layer) {
        this.stroke(this.ink.line, 1);
      } else if (colour ? shape === "Hexagon" && this.radius > 5 : this.radius > 12) {
        this.stroke(colour ? this.ink.surface : this.ink.line, colour ? 0.6 : 0.25);
      }
    });
  }

  /** Recolours the streets over those places on which their usual ink would not show. */
  contrast(canvas, ink) {
    this.pen = canvas.getContext("2d");
    this.pen.setTransform(this.view.ratio, 0, 0, this.view.ratio, 0, 0);
    this.pen.globalCompositeOperation = "source-atop";
    this.places.forEach((_, place) => {
      const green = (this.layer?.pixels[this.layer.shades[this.frame * this.places.length + place]] >>> 8) & 255;
      if (green > 0 && green > middleGreen === this.colours.isDark) {
        this.tracePlace(place);
        this.fill(ink);
      }
    });
  }

  highlight(place) {
    this.tracePlace(place);
    this.stroke(this.ink.surface, 4);
    this.stroke(this.ink.text, 2);
  }

  drawOutline() {
    if (this.map.outline) {
      const [west, south, east, north] = this.map.outline;
      this.trace([this.at(west, south), this.at(east, south), this.at(east, north), this.at(west, north)]);
      this.pen.closePath();
      this.stroke(this.ink.surface, 3.5);
      this.stroke(this.ink.text, 1.5);
    }
  }

  drawArrows() {
    const widest = Math.min(9, Math.max(3, this.radius * 0.4));
    for (const [, from, to, vehicles] of this.arrowsOf(this.frame)) {
      const [[x, y], [toX, toY]] = [this.centres[from], this.centres[to]];
      const length = Math.hypot(toX - x, toY - y);
      const width = (widest * vehicles) / this.colours.mostVehicles;
      const half = Math.max(0.5, width / 2);
      const inset = Math.min(length * 0.3, this.map.shape === "Point" ? this.radius + 2 : length * 0.15);
      const [tip, barb] = [length - inset, half * 1.6 + 1.5];
      const neck = Math.max(inset, tip - 1.7 * barb);
      // Each arrow keeps to its right, so that opposite flows both show.
      const [alongX, alongY] = [(toX - x) / length, (toY - y) / length];
      const corner = (along, aside) => [x + along * alongX - (aside + half + 1) * alongY, y + along * alongY + (aside + half + 1) * alongX];
      // An arrow thinner than a pixel fades instead.
      this.pen.globalAlpha = Math.min(0.9, Math.max(0.12, width));
      this.trace([corner(inset, -half), corner(neck, -half), corner(neck, -barb), corner(tip, 0), corner(neck, barb), corner(neck, half), corner(inset, half)]);
      if (width >= 1) {
        this.pen.closePath();
        this.stroke(this.ink.surface, 1);
      }
      this.fill(this.ink.text);
    }
    this.pen.globalAlpha = 1;
  }

  vehicleColour(vehicle) {
    return this.colours.vehicleColours.at(vehicle % this.colours.vehicleColours.length);
  }

  drawRoutes() {
    for (const [, vehicle, fromX, fromY, toX, toY, kind] of this.routesOf(this.frame)) {
      this.pen.setLineDash(kind === walk ? [4, 3] : []);
      this.trace([this.at(fromX, fromY), this.at(toX, toY)]);
      this.stroke(this.vehicleColour(vehicle), kind === walk ? 1.5 : 2.5);
    }
    this.pen.setLineDash([]);
  }

  drawMarks() {
    for (const [, vehicle, east, north, kind] of this.marksOf(this.frame)) {
      const [x, y] = this.at(east, north);
      const colour = this.vehicleColour(vehicle);
      const shapes = [() => this.disc(x, y, 7), () => this.trace([[x, y - 7], [x + 6, y + 4], [x - 6, y + 4]]), () => this.trace([[x - 4, y - 4], [x + 4, y - 4], [x + 4, y + 4], [x - 4, y + 4]])];
      const isHollow = kind === shapes.length - 1;
      shapes[kind]();
      this.pen.closePath();
      this.fill(isHollow ? this.ink.surface : colour);
      this.stroke(isHollow ? colour : this.ink.surface, isHollow ? 2 : 1);
    }
  }

  drawVehicles(seconds) {
    this.vehicles = this.tracks.flatMap(({ vehicle, points }) => {
      const now = placeOn(points, seconds);
      return now ? [{ ...now, vehicle, points, centre: this.at(now.east, now.north) }] : [];
    });
    this.pen.globalAlpha = 0.55;
    for (const { row, task, points, centre } of this.vehicles.filter(({ task }) => task > 0)) {
      const tail = placeOn(points, Math.max(points[0], seconds - trailSeconds));
      const passed = rows(points, 4, tail.row + 1, row + 1).map(([, east, north]) => this.at(east, north));
      this.trace([this.at(tail.east, tail.north), ...passed, centre]);
      this.stroke(this.colours.taskColours[task], 2.5);
    }
    this.pen.globalAlpha = 1;
    for (const { task, centre } of this.vehicles) {
      const isFull = task === taskNames.length - 1;
      this.disc(...centre, [2.5, 3, 4][task]);
      this.fill(task === 1 ? this.ink.surface : this.colours.taskColours[task]);
      this.stroke(isFull ? this.ink.surface : this.colours.taskColours[task], task === 1 ? 2 : 1);
    }
  }

  drawLabels(sharedLabel) {
    const { pen } = this;
    const taken = [];
    const write = (name, centre, y) => {
      const text = name.length > 24 ? `${name.slice(0, 23)}…` : name;
      const width = pen.measureText(text).width;
      const x = Math.max(2, Math.min(centre - width / 2, this.view.width - width - 2));
      if (centre >= 0 && centre <= this.view.width && !taken.some(other => Math.abs(other.y - y) < 13 && x < other.x + other.width + 4 && other.x < x + width + 4)) {
        taken.push({ x, y, width });
        Object.assign(pen, { strokeStyle: this.ink.surface, fillStyle: this.ink.text, lineWidth: 3 });
        pen.strokeText(text, x, y);
        pen.fillText(text, x, y);
      }
    };
    // A map whose episode is shorter or otherwise timed than its neighbour's names its own time.
    const ownLabel = this.map.frames[this.frame] ?? "";
    if (ownLabel !== sharedLabel) {
      write(ownLabel, this.view.width, 16);
    }
    for (const { label, at } of this.map.pins) {
      const [x, y] = this.at(...at);
      this.disc(x, y, 6);
      this.fill(this.ink.accent);
      this.stroke(this.ink.surface, 2);
      write(label, x, y - 12);
    }
    if (this.hasLabels) {
      this.centres.forEach(([x, y], place) => write(this.map.names[place], x, y + this.radius + 15));
    }
  }

  /** What lies at a point of the view, or nearest to it: lines of text, and the place if it is one. */
  describe(x, y, takesNearest) {
    const distance = ([otherX, otherY]) => Math.hypot(otherX - x, otherY - y);
    const nearest = points => points.reduce((best, point, other) => (distance(point) < distance(points[best]) ? other : best), 0);
    const vehicle = this.vehicles[nearest(this.vehicles.map(({ centre }) => centre))];
    if (vehicle && distance(vehicle.centre) < (takesNearest ? 30 : 9)) {
      return { lines: [`Vehicle ${vehicle.vehicle}, ${taskNames[vehicle.task]}`] };
    }
    const mark = this.marksOf(this.frame).findLast(([, , east, north]) => distance(this.at(east, north)) < (takesNearest ? 15 : 9));
    if (mark) {
      return { lines: [`${markNames[mark[4]]} ${mark[1] + 1}`] };
    }
    const place = nearest(this.centres);
    if (this.centres.length === 0 || !this.layer || this.layer.isOnStreets) {
      return null;
    }
    const reach = this.shapes[place] ? Math.hypot(...this.shapes[place][0].map((length, axis) => length - this.centres[place][axis])) : this.radius;
    if (!takesNearest && distance(this.centres[place]) > reach + 2) {
      return null;
    }
    const arrows = this.arrowsOf(this.frame);
    const flow = end => format(arrows.reduce((sum, arrow) => sum + (arrow[end] === place ? arrow[3] : 0), 0));
    const lines = [
      this.map.names[place],
      valueText(this.layer, this.layer.values[this.frame * this.places.length + place]),
      arrows.length > 0 && `Vehicles leaving: ${flow(1)}, arriving: ${flow(2)}`,
    ];
    return { place, lines: lines.filter(Boolean) };
  }
}
