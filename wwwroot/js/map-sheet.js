// A Leaflet layer of canvases that cover the view. When drawing is slow, they move with the map and are drawn anew once it rests.
import "../lib/leaflet/leaflet.js";

const quickMilliseconds = 12;
const restMilliseconds = 90;
const equatorKm = 40030;

/** Web Mercator, from 0 to 1 across the world. */
export const worldX = longitude => 0.5 + longitude / 360;
export const worldY = latitude => 0.5 - Math.log(Math.tan(Math.PI / 4 + (latitude * Math.PI) / 360)) / (2 * Math.PI);

export const Sheet = L.Layer.extend({
  initialize(names, draw) {
    this.element = L.DomUtil.create("div", "map-sheet leaflet-zoom-animated");
    this.canvases = Object.fromEntries(names.map(name => [name, L.DomUtil.create("canvas", `map-${name}`, this.element)]));
    this.draw = draw;
    this.cost = 0;
  },

  onAdd(map) {
    this.map = map;
    this.getPane().append(this.element);
  },

  onRemove() {
    clearTimeout(this.timer);
    this.element.remove();
  },

  getEvents() {
    return { move: this.follow, viewreset: this.follow };
  },

  follow() {
    if (this.corner) {
      L.DomUtil.setTransform(this.element, this.map.latLngToLayerPoint(this.corner), this.map.getZoomScale(this.map.getZoom(), this.zoom));
      clearTimeout(this.timer);
      this.timer = setTimeout(() => this.redraw(), this.cost < quickMilliseconds ? 0 : restMilliseconds);
    }
  },

  redraw() {
    clearTimeout(this.timer);
    const { map } = this;
    const [started, size, ratio] = [performance.now(), map.getSize(), Math.min(2, devicePixelRatio)];
    const offset = map.containerPointToLayerPoint([0, 0]);
    const { x: left, y: top } = offset.add(map.getPixelOrigin());
    [this.corner, this.zoom] = [map.layerPointToLatLng(offset), map.getZoom()];
    L.DomUtil.setTransform(this.element, offset, 1);
    const pixels = [size.x, size.y].map(length => Math.max(1, Math.round(length * ratio)));
    for (const canvas of Object.values(this.canvases).filter(({ width, height }) => width !== pixels[0] || height !== pixels[1])) {
      [canvas.width, canvas.height] = pixels;
      Object.assign(canvas.style, { width: `${size.x}px`, height: `${size.y}px` });
    }
    const scale = map.options.crs.scale(this.zoom);
    const pixelsPerKm = scale / (equatorKm * Math.cos((map.getCenter().lat * Math.PI) / 180));
    this.draw({ left, top, scale, ratio, pixelsPerKm, width: size.x, height: size.y });
    this.cost = performance.now() - started;
  },
});
