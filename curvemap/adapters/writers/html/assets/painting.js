// The two canvases: the picture of the map, and an overlay for what is pointed at or chosen.

const MARGIN = 16; // pixels round the screen, where what is pressed onto the rim cannot be seen
const EDGES_IN_A_PATH = 64; // long paths are slow to rasterize
const MANY = 300; // of dots or rings in view
const MANY_EDGES = 2000;
const INK = "#111827";
const HIGHLIGHT = "#1f5fa81c";
const BEYOND_BOUNDS = "#eceff3";

function cleared(canvas, view) {
  const width = Math.round(view.width * devicePixelRatio);
  const height = Math.round(view.height * devicePixelRatio);
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const context = canvas.getContext("2d");
  context.setTransform(width / view.width, 0, 0, height / view.height, 0, 0);
  context.clearRect(0, 0, view.width, view.height);
  return context;
}

function circle(context, left, top, radius) {
  context.beginPath();
  context.arc(left, top, radius, 0, 2 * Math.PI);
}

// Returns a measure of the work that it took. `lists` are those whose faults are to be ringed.
function paintPicture(canvas, drawing, view, lists) {
  const context = cleared(canvas, view);
  const tracer = new Tracer(drawing, view, view.screen(MARGIN), context);
  if (drawing.isCut) shadeBeyondBounds(context, tracer);
  fillFaces(context, tracer);
  strokeEdges(context, tracer);
  dotVertices(context, tracer, drawing.vertices, 1.75, MANY);
  dotVertices(context, tracer, drawing.isolated, 3, Infinity);
  for (const list of [...lists].reverse()) ringFaults(context, tracer, list);
  return tracer.steps;
}

function shadeBeyondBounds(context, tracer) {
  context.beginPath();
  context.rect(0, 0, tracer.view.width, tracer.view.height);
  tracer.rim();
  context.fillStyle = BEYOND_BOUNDS;
  context.fill("evenodd");
}

function fillFaces(context, tracer) {
  const { faces, faceBoxes, faceCount, edgeCount } = tracer.drawing;
  const least = edgeCount ? 1 / tracer.view.scale : 0; // a smaller face is under its own edges
  for (let face = 0; face < faceCount; face++) {
    if (!faceBoxes.meets(face, tracer.box) || faceBoxes.size(face) < least) continue;
    context.beginPath();
    tracer.face(face);
    context.fillStyle = faces.colours[face];
    context.fill("evenodd");
  }
}

function strokeEdges(context, tracer) {
  const { strokes, edgeBoxes } = tracer.drawing;
  const inView = strokes.map(({ edges }) =>
    edges.filter((edge) => edgeBoxes.meets(edge, tracer.box)),
  );
  const count = inView.reduce((sum, edges) => sum + edges.length, 0);
  // A line of one device pixel is several times quicker to draw.
  context.lineWidth = count > MANY_EDGES ? 1 / devicePixelRatio : 1.5;
  context.lineJoin = "round";
  inView.forEach((edges, stroke) => {
    context.strokeStyle = strokes[stroke].colour;
    for (let first = 0; first < edges.length; first += EDGES_IN_A_PATH) {
      context.beginPath();
      for (const edge of edges.subarray(first, first + EDGES_IN_A_PATH)) tracer.edge(edge);
      context.stroke();
    }
  });
}

// Of places in view, one in each square of this many pixels: the others would hide under it.
function thinned(tracer, count, xOf, yOf, spacing) {
  const places = new Map();
  for (let k = 0; k < count; k++) {
    const left = tracer.view.leftOf(xOf(k));
    const top = tracer.view.topOf(yOf(k));
    if (tracer.zone(left, top)) continue;
    const square = Math.floor(left / spacing) * 65536 + Math.floor(top / spacing);
    if (!places.has(square)) places.set(square, [left, top]);
  }
  return [...places.values()];
}

function dotVertices(context, tracer, vertices, radius, most) {
  const { points } = tracer.drawing;
  const coordinate = (axis) => (k) => points[2 * vertices[k] + axis];
  const places = thinned(tracer, vertices.length, coordinate(0), coordinate(1), 1);
  if (places.length > most) return;
  context.fillStyle = INK;
  for (const [left, top] of places) {
    circle(context, left, top, radius);
    context.fill();
  }
  tracer.steps += places.length;
}

function ringFaults(context, tracer, { faults, colour, radius }) {
  const places = thinned(
    tracer,
    faults.length,
    (k) => faults[k].x,
    (k) => faults[k].y,
    radius / 2,
  );
  const isCrowded = places.length > MANY;
  context.strokeStyle = colour;
  context.lineWidth = isCrowded ? 1 : 1.5;
  for (const [left, top] of places) {
    circle(context, left, top, isCrowded ? radius / 2 : radius);
    context.stroke();
  }
  tracer.steps += 8 * places.length;
}

// `face` is -1 for none, and `fault` undefined.
function paintOverlay(canvas, drawing, view, face, fault) {
  const context = cleared(canvas, view);
  const tracer = new Tracer(drawing, view, view.screen(MARGIN), context);
  if (face >= 0) {
    context.beginPath();
    tracer.face(face);
    context.fillStyle = HIGHLIGHT;
    context.fill("evenodd");
    context.strokeStyle = INK;
    context.lineJoin = "round";
    context.lineWidth = tracer.steps > MANY_EDGES ? 1 / devicePixelRatio : 2;
    context.stroke();
  }
  if (fault) markFault(context, tracer, fault);
}

// A loose end gets a circle as wide as its gap, and a weld a line to where its end went.
function markFault(context, tracer, { x, y, size, end, list }) {
  const { view } = tracer;
  const left = view.leftOf(x);
  const top = view.topOf(y);
  const reach = size * view.scale;
  const isInView = !tracer.zone(left, top);
  context.strokeStyle = context.fillStyle = list.colour;
  context.lineWidth = 1.5;
  context.setLineDash([5, 4]);
  context.beginPath();
  if (end) {
    tracer.moveTo(left, top);
    tracer.lineTo(view.leftOf(end.x), view.topOf(end.y));
  } else if (isInView && reach < view.width + view.height) {
    circle(context, left, top, reach);
  }
  context.stroke();
  context.setLineDash([]);
  if (end && !tracer.zone(view.leftOf(end.x), view.topOf(end.y))) {
    circle(context, view.leftOf(end.x), view.topOf(end.y), 4);
    context.fill();
  }
  if (isInView) {
    context.lineWidth = 3;
    circle(context, left, top, 12);
    context.stroke();
  }
}
