// Edges and faces as paths in pixels, for one view.
//
// Whatever lies outside a rectangle is pressed onto its rim. That keeps the winding number of each
// point inside, so one rule serves strokes, fills and hit tests, and no large number reaches the
// canvas however close the view is.

const FLATNESS = 0.15; // pixels
const MOST_HALVINGS = 60;

class Tracer {
  // `path` is a canvas context or a Path2D.
  constructor(drawing, view, rectangle, path) {
    Object.assign(this, { drawing, view, path }, rectangle);
    const { left, top, right, bottom } = rectangle;
    this.box = [view.xAt(left), view.yAt(bottom), view.xAt(right), view.yAt(top)];
    this.penX = this.penY = this.penZone = 0;
    this.steps = 0; // the work done so far
  }

  // A bit for each side that the point is beyond.
  zone(x, y) {
    return (
      (x < this.left) | ((x > this.right) << 1) | ((y < this.top) << 2) | ((y > this.bottom) << 3)
    );
  }

  moveTo(x, y) {
    this.path.moveTo(clamp(x, this.left, this.right), clamp(y, this.top, this.bottom));
    this.penX = x;
    this.penY = y;
    this.penZone = this.zone(x, y);
  }

  lineTo(x, y) {
    const zone = this.zone(x, y);
    if (zone !== this.penZone) this.crossSides(x - this.penX, y - this.penY, zone ^ this.penZone);
    if (!zone) this.path.lineTo(x, y);
    this.penX = x;
    this.penY = y;
    this.penZone = zone;
    this.steps++;
  }

  crossSides(across, down, sides) {
    const { penX, penY, left, right, top, bottom } = this;
    const crossings = [];
    [left, right, top, bottom].forEach((side, k) => {
      if (!(sides & (1 << k))) return;
      const share = k < 2 ? (side - penX) / across : (side - penY) / down;
      crossings.push(
        k < 2 ? [share, side, penY + share * down] : [share, penX + share * across, side],
      );
    });
    for (const [, x, y] of crossings.sort((a, b) => a[0] - b[0])) {
      this.path.lineTo(clamp(x, left, right), clamp(y, top, bottom));
    }
  }

  // A rational Bézier from the pen on. `net` has the x, y and weight of each of its points.
  curveTo(net, halvings = MOST_HALVINGS) {
    const last = net.length - 3;
    const across = net[last] - net[0];
    const down = net[last + 1] - net[1];
    let beyond = this.zone(net[0], net[1]) & this.zone(net[last], net[last + 1]);
    let bend = 0;
    for (let k = 3; k < last; k += 3) {
      beyond &= this.zone(net[k], net[k + 1]);
      bend = Math.max(bend, Math.abs((net[k] - net[0]) * down - (net[k + 1] - net[1]) * across));
    }
    if (!beyond && halvings && bend > 2 * FLATNESS * Math.hypot(across, down)) {
      for (const half of halved(net)) this.curveTo(half, halvings - 1);
    } else {
      this.lineTo(net[last], net[last + 1]);
    }
  }

  start(half) {
    const { points, origins } = this.drawing;
    const at = 2 * origins[half];
    this.moveTo(this.view.leftOf(points[at]), this.view.topOf(points[at + 1]));
  }

  // The pen must be at the start of the half-edge.
  follow(half) {
    const { drawing, view } = this;
    const { points, origins, controls, controlOffsets, edgeBoxes } = drawing;
    const edge = half >> 1;
    const at = 2 * origins[half ^ 1];
    const endX = view.leftOf(points[at]);
    const endY = view.topOf(points[at + 1]);
    const count = controlOffsets[edge + 1] - controlOffsets[edge];
    if (!count || !edgeBoxes.meets(edge, this.box)) return this.lineTo(endX, endY);
    let net = [this.penX, this.penY, 1];
    for (let k = 0; k < count; k++) {
      const row = 3 * (controlOffsets[edge] + (half & 1 ? count - 1 - k : k));
      const weight = controls[row + 2];
      net.push(view.leftOf(controls[row]), view.topOf(controls[row + 1]), weight || 1);
      if (!weight) {
        this.curveTo(net);
        net = net.slice(-3);
      }
    }
    net.push(endX, endY, 1);
    this.curveTo(net);
  }

  edge(edge) {
    this.start(2 * edge);
    this.follow(2 * edge);
  }

  face(face) {
    for (const halves of this.drawing.rings(face)) {
      if (!halves.length) {
        this.rim();
        continue;
      }
      this.start(halves[0]);
      for (const half of halves) this.follow(half);
      this.path.closePath();
    }
  }

  rim() {
    const [xmin, ymin, xmax, ymax] = this.drawing.bounds;
    this.moveTo(this.view.leftOf(xmin), this.view.topOf(ymin));
    for (const [x, y] of [
      [xmax, ymin],
      [xmax, ymax],
      [xmin, ymax],
      [xmin, ymin],
    ]) {
      this.lineTo(this.view.leftOf(x), this.view.topOf(y));
    }
    this.path.closePath();
  }
}

// By de Casteljau's algorithm: each pass leaves one more point of either half.
function halved(net) {
  const first = net.slice(0, 3);
  const second = net.slice();
  for (let stop = net.length - 3; stop > 0; stop -= 3) {
    for (let k = 0; k < stop; k += 3) {
      const sum = second[k + 2] + second[k + 5];
      const share = second[k + 5] / sum;
      second[k] += share * (second[k + 3] - second[k]);
      second[k + 1] += share * (second[k + 4] - second[k + 1]);
      second[k + 2] = sum / 2;
    }
    first.push(second[0], second[1], second[2]);
  }
  return [first, second];
}

// The face that holds a pixel, or -1.
function faceAt(drawing, view, context, left, top) {
  const round = { left: left - 2, top: top - 2, right: left + 2, bottom: top + 2 };
  const tracer = new Tracer(drawing, view, round, null);
  for (let face = 0; face < drawing.faceCount; face++) {
    if (!drawing.faceBoxes.meets(face, tracer.box)) continue;
    tracer.path = new Path2D();
    tracer.face(face);
    // The context's scale applies to the path, but not to the point.
    const { x, y } = context.getTransform().transformPoint({ x: left, y: top });
    if (context.isPointInPath(tracer.path, x, y, "evenodd")) return face;
  }
  return -1;
}
