// One Leaflet map of a MapView: its view, controls, background and tooltip.
import { MapPainter, floats, valueText } from "./map-painter.js";
import { Sheet, worldX, worldY } from "./map-sheet.js";
import { StreetPicture, loadStreets } from "./map-streets.js";

const heights = { least: 280, most: 640, shareOfWindow: 0.68 };
const margin = 12;
const labelRoom = 26;
const zoomOutLevels = 3;
const streetInks = ["#2a3444", "#eef2f7"];

/** A CSS colour as the four bytes of a pixel. */
const packed = (hex, alpha = 255) => ((alpha << 24) | parseInt(hex.match(/\w\w/g).reverse().join(""), 16)) >>> 0;

export class MapPanel {
  /** `events` hears of the reader's moves, of where they point (null when nowhere), and of their wish to see the whole. */
  constructor(element, events) {
    this.element = element;
    this.tip = element.parentElement.querySelector(".map-tip");
    const map = (this.leaflet = L.map(element, {
      attributionControl: false, zoomAnimation: false, zoomSnap: 0, trackResize: false, keyboardPanDelta: 20, maxZoom: 20,
      scrollWheelZoom: false, dragging: !L.Browser.mobile, center: [0, 0], zoom: 1,
    }));
    this.sheet = new Sheet(["places", "streets", "marks"], view => this.lay(view)).addTo(map);
    this.addWholeButton(events.onWhole);
    this.scaleBar = L.control.scale({ imperial: false });

    // The wheel and one finger scroll the page until the map is chosen.
    const handlers = [map.scrollWheelZoom, ...(L.Browser.mobile ? [map.dragging] : [])];
    const pointAtCentre = () => element.matches(".by-keyboard") && events.onPoint(this, map.getCenter(), true);
    const useKeyboard = isUsed => element.classList.toggle("by-keyboard", isUsed) ? pointAtCentre() : events.onPoint(this, null);
    element.addEventListener("focus", () => {
      handlers.forEach(handler => handler.enable());
      element.matches(":focus-visible") && useKeyboard(true);
    });
    element.addEventListener("blur", () => {
      handlers.forEach(handler => handler.disable());
      useKeyboard(false);
    });
    element.addEventListener("keydown", event => event.target === element && event.key !== "Tab" && useKeyboard(event.key !== "Escape"));
    map.on("mousemove click", ({ latlng }) => {
      element.classList.remove("by-keyboard");
      events.onPoint(this, latlng, false);
    });
    map.on("mouseout", () => element.matches(".by-keyboard") || events.onPoint(this, null));
    map.on("move", () => this.isSteered || events.onMove(this));
    map.on("moveend", pointAtCentre);
  }

  addWholeButton(onWhole) {
    const button = L.DomUtil.create("button", "map-whole", this.leaflet.zoomControl.getContainer());
    Object.assign(button, { type: "button", title: "Show the whole map", ariaLabel: "Show the whole map" });
    L.DomEvent.disableClickPropagation(button).on(button, "click", onWhole);
  }

  /** Resolves once the streets have come, to whether they could be had. */
  async show(map) {
    const painter = (this.painter = new MapPainter(map));
    this.showTiles(map.tiles);
    this.scaleBar.remove();
    if (map.hasScale) {
      L.DomUtil.create("div", "map-scale-bar", this.scaleBar.addTo(this.leaflet).getContainer());
    }
    this.streets = this.streetsUrl === map.streets ? this.streets : null;
    this.streetsUrl = map.streets;
    const streets = map.streets && (await loadStreets(map.streets));
    if (painter === this.painter && streets && !this.streets) {
      this.streets = new StreetPicture(streets, this.sheet.canvases.streets);
    }
    return !map.streets || streets !== null;
  }

  showTiles(url) {
    if (url !== this.tilesUrl) {
      this.tiles?.remove();
      this.tiles = url && L.tileLayer(url, { maxNativeZoom: 18, maxZoom: 20, referrerPolicy: "strict-origin" }).addTo(this.leaflet);
      this.element.classList.toggle("has-tiles", Boolean((this.tilesUrl = url)));
    }
  }

  colour(layer, colours) {
    this.painter.layer = layer && { ...layer, values: floats(layer.values), pixels: layer.palette.map(colour => packed(colour)) };
    this.painter.colours = colours;
  }

  /** The map's "bounds" or its "focus", in degrees; null when it has none. */
  extent(name) {
    const box = this.painter.map[name];
    return box && L.latLngBounds(this.painter.degrees(box[0], box[1]), this.painter.degrees(box[2], box[3]));
  }

  /** As tall as the bounds ask for, within limits. */
  resize(bounds) {
    const shape = (worldY(bounds.getSouth()) - worldY(bounds.getNorth())) / (worldX(bounds.getEast()) - worldX(bounds.getWest())) || 1;
    const tallest = Math.min(heights.most, innerHeight * heights.shareOfWindow);
    this.element.style.height = `${Math.round(Math.max(heights.least, Math.min(tallest, this.element.clientWidth * shape)))}px`;
    this.steer(map => map.invalidateSize());
  }

  fit(bounds) {
    const room = margin + (this.painter.hasLabels ? labelRoom : 0);
    this.steer(map => map.setMinZoom(0).fitBounds(bounds, { padding: [room, room], animate: false }).setMinZoom(map.getZoom() - zoomOutLevels));
  }

  follow({ leaflet }) {
    this.steer(map => map.setView(leaflet.getCenter(), leaflet.getZoom(), { reset: true }));
  }

  /** A move that is not the reader's own. */
  steer(move) {
    this.isSteered = true;
    move(this.leaflet);
    this.isSteered = false;
  }

  lay(view) {
    if (!this.moment || !this.painter.colours) {
      return;
    }
    const style = getComputedStyle(this.element);
    const ink = name => style.getPropertyValue(name);
    this.painter.ink = { text: ink("--text"), surface: ink("--surface"), accent: ink("--accent"), line: ink("--mud-palette-lines-inputs"), font: style.fontFamily };
    this.painter.lay(view);
    this.sheet.canvases.streets.hidden = !this.streets;
    this.streets?.lay(view, Boolean(this.painter.layer?.isOnStreets));
    this.paintedFrame = null;
    this.draw(this.moment);
  }

  draw(moment) {
    const { painter, streets, sheet: { canvases } } = this;
    this.moment = moment;
    if (!painter.view) {
      return;
    }
    const { layer, colours } = painter;
    painter.frame = Math.min(Math.floor(moment.position), painter.map.frames.length - 1);
    if (this.paintedFrame === null || (layer && painter.frame !== this.paintedFrame)) {
      painter.drawBelow(canvases.places);
      const [ink, otherInk] = colours.isDark ? streetInks.toReversed() : streetInks;
      if (layer?.isOnStreets) {
        streets?.paint(packed(ink, 70), layer.pixels, layer.shades.subarray(painter.frame * streets.streets.edges));
      } else if (streets) {
        streets.paint(packed(ink, 100));
        painter.contrast(canvases.streets, otherInk);
      }
      this.paintedFrame = painter.frame;
    }
    painter.drawAbove(canvases.marks, moment);
    this.showTip();
  }

  /** Where the reader points on this map or on one that it is linked to. Only the keyboard's tip is read aloud. */
  point(pointer) {
    this.pointer = pointer;
    this.tip.setAttribute("aria-live", pointer?.isByKeyboard && pointer.panel === this ? "polite" : "off");
    this.moment && this.draw(this.moment);
  }

  showTip() {
    const { painter, pointer, tip } = this;
    const at = pointer && this.leaflet.latLngToContainerPoint(pointer.place);
    const found = at && (painter.describe(at.x, at.y, pointer.isByKeyboard) ?? this.describeStreet(at));
    const text = found?.lines.join("\n") ?? "";
    if (tip.textContent !== text) {
      tip.textContent = text;
    }
    if (found) {
      found.place === undefined || painter.highlight(found.place);
      tip.style.left = `${Math.max(0, Math.min(at.x + 14, painter.view.width - tip.offsetWidth - 4))}px`;
      tip.style.top = `${at.y < tip.offsetHeight + 14 ? at.y + 20 : at.y - tip.offsetHeight - 10}px`;
    }
  }

  describeStreet({ x, y }) {
    const { layer, frame } = this.painter;
    const found = layer?.isOnStreets && this.streets?.find(x, y);
    return found ? { lines: [found.name, valueText(layer, layer.values[frame * this.streets.streets.edges + found.edge])] } : null;
  }
}
