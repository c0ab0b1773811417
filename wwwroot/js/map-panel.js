// Draws one map on a canvas. MapDrawing.cs and LayerDrawing.cs give the shape of its data.
const margin = 14;
const labelRoom = 22;
const heights = { least: 160, most: 640, shareOfWindow: 0.68 };
const mostLabels = 40;
const walk = 1;
const markNames = ["Vehicle", "Pickup by vehicle", "Drop-off by vehicle"];
const hexagon = [0, 1, 2, 3, 4, 5].map(corner => [Math.sin((corner * Math.PI) / 3), Math.cos((corner * Math.PI) / 3)]);
const significant = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 3 }).format;
const format = value => (Math.abs(value) >= 100 ? Math.round(value).toLocaleString("en-US") : significant(value));
const floats = bytes => new Float32Array(new Uint8Array(bytes).buffer);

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

export class MapPanel {
  constructor(map) {
    this.map = map;
    this.places = rows(floats(map.places), 2);
    this.links = rows(floats(map.links), 2);
    this.arrowsOf = byFrame(map.arrows, 4);
    this.routesOf = byFrame(map.routes, 7);
    this.marksOf = byFrame(map.marks, 5);
    this.hasLabels = map.shape === "Point" && map.names.length > 0 && map.names.length <= mostLabels;
  }

  colour(layer, colours) {
    this.layer = layer && { ...layer, values: floats(layer.values) };
    this.colours = colours;
  }

  draw(canvas, frame, sharedLabel, showsArrows) {
    const style = getComputedStyle(canvas);
    const ink = name => style.getPropertyValue(name);
    this.ink = { text: ink("--text"), surface: ink("--surface"), line: ink("--mud-palette-lines-inputs") };
    this.canvas = canvas;
    this.frame = Math.min(frame, this.map.frames.length - 1);
    this.fit();
    this.pen.font = `600 12px ${style.fontFamily}`;
    this.pen.lineJoin = "round";
    this.drawLinks();
    this.drawPlaces();
    this.drawOutline();
    if (showsArrows) {
      this.drawArrows();
    }
    this.drawRoutes();
    this.drawMarks();
    this.drawLabels(sharedLabel);
  }

  /** Sizes and clears the canvas. A unit is as long eastwards as northwards. */
  fit() {
    const { canvas } = this;
    const [west, south, east, north] = this.map.bounds;
    const [sideRoom, footRoom] = this.hasLabels ? [margin + labelRoom, labelRoom] : [margin, 0];
    const width = canvas.clientWidth;
    const tallest = Math.max(2 * heights.least, Math.min(heights.most, innerHeight * heights.shareOfWindow)) - 2 * margin - footRoom;
    const scale = Math.min(Math.max(1, width - 2 * sideRoom) / (east - west), tallest / (north - south));
    this.scale = Number.isFinite(scale) ? scale : 1;
    const height = Math.round(Math.max(heights.least, (north - south) * this.scale + 2 * margin + footRoom));
    const pixels = [width, height].map(length => Math.round(length * devicePixelRatio));
    if (canvas.width !== pixels[0] || canvas.height !== pixels[1]) {
      [canvas.width, canvas.height] = pixels;
    }
    canvas.style.height = `${height}px`;
    this.at = (x, y) => [width / 2 + (x - (west + east) / 2) * this.scale, (height - footRoom) / 2 - (y - (south + north) / 2) * this.scale];
    this.centres = this.places.map(([x, y]) => this.at(x, y));
    this.size = this.map.placeSize.map(length => length * this.scale);
    this.radius = Math.max(4, this.size[0]);
    this.pen = canvas.getContext("2d");
    this.pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    this.pen.clearRect(0, 0, width, height);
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

  drawPlaces() {
    const { pen, size: [width, height], map: { shape } } = this;
    const seam = width > (shape === "Square" ? 12 : 5) ? 0.5 : 0;
    const snap = length => Math.round(length * devicePixelRatio) / devicePixelRatio;
    this.centres.forEach(([x, y], place) => {
      const colour = this.colours.palette[this.layer?.shades[this.frame * this.places.length + place]];
      if (shape === "Square") {
        // Edges on whole pixels keep small squares from showing a false grid. The far edges get a hair more, or rounding could leave a gap.
        const [left, top] = [snap(x - width / 2), snap(y - height / 2)];
        pen.beginPath();
        pen.rect(left, top, Math.max(1, snap(x + width / 2 + 0.01) - left - 2 * seam), Math.max(1, snap(y + height / 2 + 0.01) - top - 2 * seam));
      } else if (shape === "Hexagon") {
        this.trace(hexagon.map(([east, north]) => [x + east * (width - seam), y + north * (width - seam)]));
        pen.closePath();
      } else {
        this.disc(x, y, this.radius);
      }
      if (colour || shape === "Point") {
        this.fill(colour ?? this.ink.surface);
      }
      if (shape === "Point" || (!colour && seam)) {
        this.stroke(this.ink.line, shape === "Point" ? 1 : 0.4);
      }
    });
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

  drawLabels(sharedLabel) {
    const { pen } = this;
    const taken = [];
    const write = (name, centre, y) => {
      const text = name.length > 24 ? `${name.slice(0, 23)}…` : name;
      const width = pen.measureText(text).width;
      const x = Math.max(2, Math.min(centre - width / 2, this.canvas.clientWidth - width - 2));
      if (!taken.some(other => Math.abs(other.y - y) < 13 && x < other.x + other.width + 4 && other.x < x + width + 4)) {
        taken.push({ x, y, width });
        Object.assign(pen, { strokeStyle: this.ink.surface, fillStyle: this.ink.text, lineWidth: 3 });
        pen.strokeText(text, x, y);
        pen.fillText(text, x, y);
      }
    };
    // A map whose episode is shorter or otherwise timed than its neighbour's names its own time.
    const ownLabel = this.map.frames[this.frame] ?? "";
    if (ownLabel !== sharedLabel) {
      write(ownLabel, 0, 12);
    }
    if (this.hasLabels) {
      this.centres.forEach(([x, y], place) => write(this.map.names[place], x, y + this.radius + 15));
    }
  }

  /** What lies under a point of the canvas, as lines of text. */
  describe(x, y) {
    const distance = ([otherX, otherY]) => Math.hypot(otherX - x, otherY - y);
    const mark = this.marksOf(this.frame).findLast(([, , east, north]) => distance(this.at(east, north)) < 9);
    if (mark) {
      return `${markNames[mark[4]]} ${mark[1] + 1}`;
    }
    const place = this.centres.reduce((best, centre, other) => (distance(centre) < distance(this.centres[best]) ? other : best), 0);
    const reach = this.map.shape === "Square" ? Math.hypot(...this.size) / 2 : this.radius;
    if (this.centres.length === 0 || distance(this.centres[place]) > reach + 2) {
      return null;
    }
    const value = this.layer?.values[this.frame * this.places.length + place];
    const arrows = this.arrowsOf(this.frame);
    const flow = end => format(arrows.reduce((sum, arrow) => sum + (arrow[end] === place ? arrow[3] : 0), 0));
    return [
      this.map.names[place],
      this.layer && `${this.layer.label}: ${Number.isFinite(value) ? `${format(value)} ${this.layer.unit}` : "no value"}`,
      arrows.length > 0 && `Vehicles leaving: ${flow(1)}, arriving: ${flow(2)}`,
    ].filter(Boolean).join("\n");
  }
}
