// Saves a figure as a PNG, as it stands on the page but without its controls: canvases, fills, marks and text.
const scale = 2;
const longestName = 60;
const longestSide = 16000;

/** Only letters, digits and hyphens, behind a prefix that keeps it from being hidden or a device's name. */
export function fileName(name) {
  const words = name.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ["figure"];
  return `ridepricing-${[...words.join("-")].slice(0, longestName).join("")}.png`;
}

function wordsOf(node, style) {
  const range = document.createRange();
  const clip = style.overflowX === "hidden" ? node.parentElement.getBoundingClientRect().right : Infinity;
  return [...node.data.matchAll(/[^ \n\t-]+-?|-/g)].flatMap(word => {
    range.setStart(node, word.index);
    range.setEnd(node, word.index + word[0].length);
    const box = range.getClientRects()[0];
    return box && box.left < clip ? [text(word[0], box, style)] : [];
  });
}

function text(words, box, { fontWeight, fontSize, fontFamily, color }) {
  const draw = context => {
    context.font = `${fontWeight} ${fontSize} ${fontFamily}`;
    context.fillStyle = color;
    context.fillText(words, box.left, box.top + box.height / 2, box.width);
  };
  return { box, draw };
}

function fill(box, { backgroundColor, backgroundImage, borderTopLeftRadius: radius, opacity }) {
  const stops = backgroundImage.includes("to right") ? backgroundImage.match(/rgb\(.*?\)/g) : [backgroundColor, backgroundColor];
  const draw = context => {
    context.fillStyle = context.createLinearGradient(box.left, 0, box.right, 0);
    stops.forEach((stop, i) => context.fillStyle.addColorStop(i / (stops.length - 1), stop));
    context.globalAlpha = opacity;
    context.beginPath();
    context.roundRect(box.left, box.top, box.width, box.height, parseFloat(radius));
    context.fill();
    context.globalAlpha = 1;
  };
  return { box, draw };
}

function picture(box, source) {
  return { box, draw: async context => context.drawImage(await source, box.left, box.top, box.width, box.height) };
}

async function imageOf(svg, box, colour) {
  const copy = svg.cloneNode(true);
  Object.entries({ width: box.width, height: box.height, color: colour }).forEach(([name, value]) => copy.setAttribute(name, value));
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(copy))}`;
  await image.decode();
  return image;
}

/** What to draw for an element and all within it, back to front. */
function partsOf(element) {
  const style = getComputedStyle(element);
  const box = element.getBoundingClientRect();
  if (style.display === "none" || element.matches(".visually-hidden, .chartjs-size-monitor")) {
    return [];
  }
  switch (element.localName) {
    case "canvas":
      return [picture(box, element)];
    case "svg":
      return [picture(box, imageOf(element, box, style.color))];
    case "select":
      return [text(element.selectedOptions[0]?.text ?? "", box, style)];
    default:
      return [fill(box, style), ...[...element.childNodes].flatMap(node => (node instanceof Text ? wordsOf(node, style) : node instanceof Element ? partsOf(node) : []))];
  }
}

export async function saveImage(figure, name) {
  figure.classList.add("picturing");
  const parts = partsOf(figure);
  figure.classList.remove("picturing");

  // A table may reach beyond the figure that scrolls it.
  const edge = (side, pick) => parts.reduce((most, part) => (part.box.width > 0 ? pick(most, part.box[side]) : most), parts[0].box[side]);
  const [left, top] = [edge("left", Math.min), edge("top", Math.min)];
  const [width, height] = [edge("right", Math.max) - left, edge("bottom", Math.max) - top];
  const zoom = Math.min(scale, longestSide / Math.max(width, height));
  const canvas = Object.assign(document.createElement("canvas"), { width: width * zoom, height: height * zoom });
  const context = canvas.getContext("2d");
  context.fillStyle = getComputedStyle(figure).backgroundColor;
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.setTransform(zoom, 0, 0, zoom, -left * zoom, -top * zoom);
  context.textBaseline = "middle";
  for (const part of parts) {
    await part.draw(context);
  }

  const href = URL.createObjectURL(await new Promise(resolve => canvas.toBlob(resolve)));
  Object.assign(document.createElement("a"), { href, download: fileName(name) }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
