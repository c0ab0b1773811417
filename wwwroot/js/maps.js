// Runs a MapView: its time slider, play button and tooltip. Nothing here waits for the server.
import { MapPanel } from "./map-panel.js";

const playSeconds = 20;
const frameMilliseconds = { least: 80, most: 700 };
const views = new WeakMap();

class MapView {
  panels = [];
  frames = [];
  timer = null;
  pointer = null;

  constructor(root) {
    this.root = root;
    this.slider = root.querySelector(".map-time input");
    this.playButton = root.querySelector(".map-play");
    this.tip = root.querySelector(".map-tip");
    this.slider.value = 0;
    this.slider.addEventListener("keydown", event => {
      if (event.key === " ") {
        event.preventDefault();
        this.play(!this.timer);
      }
    });
    this.playButton.addEventListener("click", () => this.play(!this.timer));
    root.addEventListener("input", event => {
      if (event.target === this.slider) {
        this.play(false);
      }
      this.draw();
    });
    for (const type of ["pointermove", "pointerdown"]) {
      root.addEventListener(type, event => this.point(event));
    }
    root.addEventListener("pointerleave", event => event.pointerType === "mouse" && this.point(null));
    const resizes = new ResizeObserver(() => (root.isConnected ? requestAnimationFrame(() => this.draw()) : resizes.disconnect()));
    resizes.observe(root);
  }

  get frame() {
    return this.slider.valueAsNumber;
  }

  show(maps, colours) {
    if (maps) {
      this.panels = maps.map(map => new MapPanel(map));
      this.frames = maps.map(map => map.frames).reduce((longest, frames) => (frames.length > longest.length ? frames : longest));
      this.slider.max = Math.max(0, this.frames.length - 1);
    }
    this.panels.forEach((panel, side) => panel.colour(colours.layers[side], colours));
    this.draw();
  }

  play(isPlaying) {
    clearInterval(this.timer);
    this.timer = null;
    this.playButton.setAttribute("aria-pressed", isPlaying);
    if (isPlaying) {
      const { least, most } = frameMilliseconds;
      this.timer = setInterval(() => this.advance(), Math.min(most, Math.max(least, (1000 * playSeconds) / this.frames.length)));
      this.advance();
    }
  }

  advance() {
    this.slider.value = (this.frame + 1) % this.frames.length;
    this.draw();
    if (this.frame === this.frames.length - 1 || !this.root.isConnected) {
      this.play(false);
    }
  }

  draw() {
    const label = this.frames[this.frame] ?? "";
    const clock = this.root.querySelector(".map-clock");
    clock.textContent = label;
    clock.style.minWidth = `${Math.max(0, ...this.frames.map(frame => frame.length))}ch`;
    this.slider.setAttribute("aria-valuetext", label);
    const showsArrows = this.root.querySelector(".map-arrows")?.checked ?? true;
    this.root.querySelectorAll("canvas").forEach((canvas, side) => this.panels[side]?.draw(canvas, this.frame, label, showsArrows));
    this.point(this.pointer);
  }

  point(event) {
    this.pointer = event;
    const panel = this.panels.find(panel => panel.canvas === event?.target);
    const box = panel?.canvas.getBoundingClientRect();
    const text = panel?.describe(event.clientX - box.left, event.clientY - box.top);
    this.tip.hidden = !text;
    if (text) {
      const card = this.root.getBoundingClientRect();
      this.tip.textContent = text;
      this.tip.style.left = `${Math.max(0, Math.min(event.clientX - card.left + 14, card.width - this.tip.offsetWidth - 4))}px`;
      this.tip.style.top = `${event.clientY - card.top - this.tip.offsetHeight - 10}px`;
    }
  }
}

/** Shows new colours, and new maps unless they are null. The root is null when the view left the page while they were on the way. */
export function show(root, maps, colours) {
  if (root) {
    views.set(root, views.get(root) ?? new MapView(root));
    views.get(root).show(maps, colours);
  }
}
