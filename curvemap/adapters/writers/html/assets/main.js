// Joins the view, the canvases, the lists and the gestures.

// A picture that took more steps is moved as a bitmap, and painted again when the view rests.
const QUICK_STEPS = 6000;
const REST = 120; // milliseconds
const GAP_SHARE = 1 / 5; // of the screen's shorter side, for a chosen fault
const RING_REACH = 9; // pixels
const LISTED_LAYERS = 12;

const data = JSON.parse(byId("data").textContent);
const [surface, picture, overlay] = ["map", "picture", "overlay"].map(byId);
const drawing = new Drawing(data);
const view = new View(data.window);
const overview = new Overview(view);
const panel = new ListPanel(faultLists(data), data.units, zoomTo, repaint);
const faceNoun = data.isRegion ? "Part" : "Face";

let painted = null; // the view that the picture is of, and its steps; null if it must be painted
let hasMoved = true;
let pointer = null;
let highlighted = -1;
let frame = 0;
let restTimer = 0;

function requestFrame() {
  surface.ariaBusy = true;
  frame ||= requestAnimationFrame(showFrame);
}

function moved() {
  hasMoved = true;
  requestFrame();
}

function repaint() {
  painted = null;
  moved();
}

function pointed(pixel) {
  pointer = pixel;
  requestFrame();
}

function tapped(pixel) {
  const fault = faultAt(pixel);
  if (fault) panel.choose(fault);
  pointed(fault ? null : pixel);
}

function zoomTo({ x, y, size, end }) {
  const wanted = (GAP_SHARE * Math.min(view.width, view.height)) / size;
  const scale = Math.max(wanted, view.fittingScale);
  view.moveTo(end ? (x + end.x) / 2 : x, end ? (y + end.y) / 2 : y, scale);
  if (size * view.scale < RING_REACH) panel.remark("It is too small for doubles to draw.");
  if (size < 10 * data.tolerance) {
    const tolerance = withUnits(rounded(data.tolerance, 2), data.units);
    panel.remark(
      `Some curves are drawn only to within ${tolerance}. A smaller tolerance shows more.`,
    );
  }
  repaint();
}

function showFrame() {
  frame = 0;
  if (hasMoved) {
    showPicture();
    showScale();
    overview.show();
  }
  const target = restTimer ? null : pointer;
  const fault = target && faultAt(target);
  const context = overlay.getContext("2d");
  const face = target && !fault ? faceAt(drawing, view, context, target.left, target.top) : -1;
  if (hasMoved || face !== highlighted) paintOverlay(overlay, drawing, view, face, panel.chosen);
  highlighted = face;
  hasMoved = false;
  showTip(fault ? faultLines(fault) : face >= 0 ? faceLines(face) : []);
  showCoordinates();
  surface.ariaBusy = restTimer !== 0;
}

function showPicture() {
  clearTimeout(restTimer);
  restTimer = 0;
  if (painted?.steps > QUICK_STEPS) {
    const growth = view.scale / painted.scale;
    const left = view.leftOf(painted.x) - (growth * view.width) / 2;
    const top = view.topOf(painted.y) - (growth * view.height) / 2;
    picture.style.transform = `translate(${left}px, ${top}px) scale(${growth})`;
    restTimer = setTimeout(repaint, REST);
  } else {
    const steps = paintPicture(picture, drawing, view, panel.ringed);
    painted = { x: view.x, y: view.y, scale: view.scale, steps };
    picture.style.transform = "";
    if (view.isFitted) overview.copy(picture);
  }
}

function showScale() {
  const most = 140 / view.scale;
  const power = 10 ** Math.floor(Math.log10(most));
  const length = power * ([5, 2].find((digit) => digit * power <= most) ?? 1);
  byId("scale-length").textContent = withUnits(rounded(length, 1), data.units);
  byId("scale-bar").style.width = `${length * view.scale}px`;
}

function showCoordinates() {
  const text = (value) => toStep(value, 1 / view.scale);
  byId("cursor").textContent = pointer
    ? `x ${text(view.xAt(pointer.left))}   y ${text(view.yAt(pointer.top))}`
    : "";
}

// The nearest whose ring holds the pixel.
function faultAt({ left, top }) {
  let nearest = null;
  let least = RING_REACH ** 2;
  for (const list of panel.ringed) {
    for (const fault of list.faults) {
      const square = (view.leftOf(fault.x) - left) ** 2 + (view.topOf(fault.y) - top) ** 2;
      if (square < least) [nearest, least] = [fault, square];
    }
  }
  return nearest;
}

function faultLines(fault) {
  const source = sourceOf(fault).map(([word, text]) => [`${word} `, isolated(text)]);
  return [[fault.list.noun], [`${fault.list.measure} ${sizeText(fault, data.units)}`], ...source];
}

function faceLines(face) {
  const { indices, areas, areBounded, layers } = data.faces;
  const lines = [[`${faceNoun} ${indices[face]}`]];
  if (areas[face] === null) lines.push([areBounded[face] ? "Area not measured" : "Unbounded"]);
  else
    lines.push([`Area ${withUnits(rounded(areas[face], 8), data.units && `${data.units}\u00b2`)}`]);
  const names = layers[face]
    .slice(0, LISTED_LAYERS)
    .map((layer) => isolated(data.layers[layer].name));
  const more = layers[face].length - names.length;
  if (more) names.push(`and ${more} more`);
  if (names.length)
    lines.push([names.length > 1 ? "Layers " : "Layer ", ...separated(names, ", ")]);
  return lines;
}

// Beside the pointer, on the side that has room.
function showTip(lines) {
  const tip = byId("tip");
  tip.hidden = !lines.length;
  if (tip.hidden) return;
  tip.replaceChildren(...lines.map((line) => element("div", "", ...line)));
  const beside = (at, size, room) =>
    at + 16 + size <= room ? at + 16 : Math.max(at - 16 - size, 0);
  const left = beside(pointer.left, tip.offsetWidth, view.width);
  tip.style.transform = `translate(${left}px, ${beside(pointer.top, tip.offsetHeight, view.height)}px)`;
}

function showSummary() {
  const counts = data.faces ? [counted(drawing.faceCount, faceNoun.toLowerCase())] : [];
  if (drawing.edgeCount && !data.isRegion) counts.push(counted(drawing.edgeCount, "edge"));
  if (data.units) counts.push(data.units);
  byId("summary").textContent = counts.join(" \u00b7 ");
  byId("nothing").hidden = !drawing.isEmpty;
  const legend = byId("legend");
  legend.hidden = !data.layers.length;
  legend.firstChild.textContent = counted(data.layers.length, "layer");
  for (const { name, colour } of data.layers) {
    const swatch = element("span", "swatch");
    swatch.hidden = !colour;
    swatch.style.background = colour;
    legend.lastChild.append(element("li", "", swatch, isolated(name)));
  }
}

showSummary();
watchPointers(surface, view, { moved, pointed, tapped });
watchKeysAndButtons(view, panel, moved);
new ResizeObserver(() => {
  view.resize(surface.clientWidth, surface.clientHeight);
  repaint();
}).observe(surface);
