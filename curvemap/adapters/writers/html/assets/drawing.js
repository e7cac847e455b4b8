// The map that data.py wrote, with a box round each edge and face.

function unpacked(text, ArrayType) {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let k = 0; k < bytes.length; k++) bytes[k] = characters.charCodeAt(k);
  return new ArrayType(bytes.buffer);
}

// Upright boxes in the map's coordinates, each empty at first.
class Boxes {
  constructor(count) {
    this.xmin = new Float64Array(count).fill(Infinity);
    this.ymin = new Float64Array(count).fill(Infinity);
    this.xmax = new Float64Array(count).fill(-Infinity);
    this.ymax = new Float64Array(count).fill(-Infinity);
  }

  include(box, x, y) {
    this.xmin[box] = Math.min(this.xmin[box], x);
    this.ymin[box] = Math.min(this.ymin[box], y);
    this.xmax[box] = Math.max(this.xmax[box], x);
    this.ymax[box] = Math.max(this.ymax[box], y);
  }

  meets(box, [xmin, ymin, xmax, ymax]) {
    const across = this.xmin[box] <= xmax && xmin <= this.xmax[box];
    return across && this.ymin[box] <= ymax && ymin <= this.ymax[box];
  }

  size(box) {
    return Math.max(this.xmax[box] - this.xmin[box], this.ymax[box] - this.ymin[box]);
  }
}

// Half-edge 2 e runs along edge e, and 2 e + 1 back. nets.py describes the controls.
class Drawing {
  constructor(data) {
    const integers = (text) => unpacked(text, Int32Array);
    this.bounds = data.window;
    this.isCut = data.isCut;
    this.points = unpacked(data.points, Float64Array);
    this.origins = integers(data.origins);
    this.controls = unpacked(data.controls, Float64Array);
    this.controlOffsets = integers(data.controlOffsets);
    this.strokes = data.strokes.map(({ colour, edges }) => ({ colour, edges: integers(edges) }));
    this.edgeCount = this.strokes.reduce((sum, { edges }) => sum + edges.length, 0);
    this.isolated = integers(data.isolated);
    this.vertices = integers(data.vertices);
    this.faces = data.faces;
    this.faceCount = data.faces?.indices.length ?? 0;
    this.halves = integers(data.faces?.halves ?? "");
    this.limits = integers(data.faces?.limits ?? "");
    this.edgeBoxes = this.boxEdges();
    this.faceBoxes = this.boxFaces();
  }

  get isEmpty() {
    return !(this.faceCount || this.edgeCount || this.isolated.length || this.vertices.length);
  }

  // The half-edges of each of a face's rings. A ring of none is the rim of the bounds.
  *rings(face) {
    const stop = this.faces.firstRings[face + 1] ?? this.limits.length - 1;
    for (let ring = this.faces.firstRings[face]; ring < stop; ring++) {
      yield this.halves.subarray(this.limits[ring], this.limits[ring + 1]);
    }
  }

  boxEdges() {
    const { points, origins, controls, controlOffsets } = this;
    const boxes = new Boxes(origins.length / 2);
    origins.forEach((vertex, half) => {
      boxes.include(half >> 1, points[2 * vertex], points[2 * vertex + 1]);
    });
    for (let edge = 0; edge < origins.length / 2; edge++) {
      for (let row = controlOffsets[edge]; row < controlOffsets[edge + 1]; row++) {
        boxes.include(edge, controls[3 * row], controls[3 * row + 1]);
      }
    }
    return boxes;
  }

  boxFaces() {
    const boxes = new Boxes(this.faceCount);
    const { xmin, ymin, xmax, ymax } = this.edgeBoxes;
    for (let face = 0; face < this.faceCount; face++) {
      for (const halves of this.rings(face)) {
        if (!halves.length) {
          boxes.include(face, this.bounds[0], this.bounds[1]);
          boxes.include(face, this.bounds[2], this.bounds[3]);
        }
        for (const half of halves) {
          boxes.include(face, xmin[half >> 1], ymin[half >> 1]);
          boxes.include(face, xmax[half >> 1], ymax[half >> 1]);
        }
      }
    }
    return boxes;
  }
}
