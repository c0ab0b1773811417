// Runs a MapView: its linked maps, time slider and play button. Nothing here waits for the server, once the streets have come.
import { MapPanel } from "./map-panel.js";

const playSeconds = 20;
const frameMilliseconds = { least: 80, most: 700, ofVehicles: 800 };
const views = new WeakMap();

class MapView {
  panels = [];
  frames = [];

  /** The frame, with a fraction while vehicles move. */
  position = null;
  animation = null;
  shows = 0;

  constructor(root) {
    this.root = root;
    this.slider = root.querySelector(".map-time input");
    this.playButton = root.querySelector(".map-play");
    this.slider.addEventListener("keydown", event => {
      if (event.key === " ") {
        event.preventDefault();
        this.play(!this.animation);
      }
    });
    this.playButton.addEventListener("click", () => this.play(!this.animation));
    root.addEventListener("input", event => {
      if (event.target === this.slider) {
        this.play(false);
        this.position = this.slider.valueAsNumber;
      }
      this.draw();
    });
    const resizes = new ResizeObserver(() => requestAnimationFrame(() => {
      if (!root.isConnected) {
        resizes.disconnect();
        this.keepPanels([]);
      } else if (root.clientWidth !== this.width) {
        this.arrange();
      }
    }));
    resizes.observe(root);
  }

  async show(scene, colours) {
    const show = ++this.shows;
    delete this.root.dataset.drawn;
    if (scene) {
      this.keepPanels([...this.root.querySelectorAll(".map-canvas")].slice(0, scene.maps.length));
      const ground = `${scene.maps[0].origin} ${scene.isLinked || scene.maps[1].origin}`;
      this.isMoved &&= ground === this.ground;
      [this.isLinked, this.ground] = [scene.isLinked, ground];
      this.streets = Promise.all(this.panels.map((panel, side) => panel.show(scene.maps[side])));
      this.frames = scene.maps.map(map => map.frames).reduce((longest, frames) => (frames.length > longest.length ? frames : longest));
      this.hasVehicles = scene.maps.some(map => map.tracks.length > 0);
      this.slider.max = Math.max(0, this.frames.length - 1);
      this.position = Math.min(this.position ?? scene.firstFrame, Number(this.slider.max));
      this.root.querySelector(".map-clock").style.minWidth = `${Math.max(0, ...this.frames.map(frame => frame.length))}ch`;
    }
    this.panels.forEach((panel, side) => panel.colour(colours.layers[side], colours));
    const lacked = this.panels.filter(panel => !panel.streets);
    this.draw(false);
    this.arrange();
    const hasStreets = await this.streets;
    if (show === this.shows) {
      this.panels.filter(panel => panel.streets && lacked.includes(panel)).forEach(panel => panel.sheet.redraw());
      this.root.querySelector(".map-fault").hidden = hasStreets.every(Boolean);
      this.root.dataset.drawn = "";
    }
  }

  keepPanels(elements) {
    const events = {
      onMove: moved => {
        this.isMoved = true;
        this.linkedTo(moved).forEach(panel => panel === moved || panel.follow(moved));
      },
      onPoint: (panel, place, isByKeyboard) => this.linkedTo(panel).forEach(other => other.point(place && { panel, place, isByKeyboard })),
      onWhole: () => {
        [this.isMoved, this.showsWhole] = [false, true];
        this.arrange();
      },
    };
    this.panels.filter(panel => !elements.includes(panel.element)).forEach(panel => panel.leaflet.remove());
    this.panels = elements.map(element => this.panels.find(panel => panel.element === element) ?? new MapPanel(element, events));
  }

  linkedTo(panel) {
    return this.isLinked ? this.panels : [panel];
  }

  /** Sizes the maps, and frames them unless the reader has chosen a view. */
  arrange() {
    this.width = this.root.clientWidth;
    for (const panel of this.panels) {
      const [leader] = this.linkedTo(panel);
      const union = name => this.linkedTo(panel).map(other => other.extent(name)).reduce((all, other) => (all && other ? all.extend(other) : all ?? other));
      const [whole, focus] = [union("bounds"), union("focus")];
      const opening = focus && !focus.contains(whole) ? focus : whole;
      panel.resize(opening);
      if (!this.isMoved || !panel.isFitted) {
        panel.fit(this.showsWhole ? whole : opening);
        panel.isFitted = true;
      }
      if (panel !== leader) {
        panel.follow(leader);
      }
      panel.sheet.redraw();
    }
  }

  play(isPlaying) {
    cancelAnimationFrame(this.animation);
    this.animation = null;
    this.playButton.setAttribute("aria-pressed", isPlaying);
    if (!isPlaying) {
      return;
    }
    const { least, most, ofVehicles } = frameMilliseconds;
    const pace = this.hasVehicles ? ofVehicles : Math.min(most, Math.max(least, (1000 * playSeconds) / this.frames.length));
    const [from, started] = [this.position >= this.frames.length - 1 ? 0 : this.position + (this.hasVehicles ? 0 : 1), performance.now()];
    const advance = () => {
      const reached = Math.min(this.frames.length - 1, from + (performance.now() - started) / pace);
      const position = this.hasVehicles ? reached : Math.floor(reached);
      if (position !== this.position) {
        this.position = position;
        this.draw();
      }
      this.animation = requestAnimationFrame(advance);
      if (position === this.frames.length - 1 || !this.root.isConnected) {
        this.play(false);
      }
    };
    advance();
  }

  /** Without painting, the maps only note the moment, for when they are laid out anew. */
  draw(paints = true) {
    const label = this.frames[Math.floor(this.position)] ?? "";
    const clock = this.root.querySelector(".map-clock");
    if (clock.textContent !== label) {
      clock.textContent = label;
      this.slider.setAttribute("aria-valuetext", label);
    }
    this.slider.value = Math.floor(this.position);
    const moment = { position: this.position, label, showsArrows: this.root.querySelector(".map-arrows")?.checked ?? true };
    this.panels.forEach(panel => (paints ? panel.draw(moment) : (panel.moment = moment)));
  }
}

/** Shows new colours, and new maps unless the scene is null. The root is null when the view left the page while they were on the way. */
export function show(root, scene, colours) {
  if (root) {
    views.set(root, views.get(root) ?? new MapView(root));
    views.get(root).show(scene, colours);
  }
}
