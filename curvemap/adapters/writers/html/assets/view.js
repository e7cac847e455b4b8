// Which part of the plane is on the screen. All of it is in doubles: a canvas has only single
// precision, so it is given nothing but pixels.

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

class View {
  constructor(bounds) {
    this.bounds = bounds;
    this.width = this.height = 1;
    // Closer than this, rounding would show.
    this.mostScale = 1 / (Number.EPSILON * Math.max(...bounds.map(Math.abs)));
    this.fit();
  }

  get fittingScale() {
    const [xmin, ymin, xmax, ymax] = this.bounds;
    return Math.min(this.width / (xmax - xmin), this.height / (ymax - ymin));
  }

  fit() {
    const [xmin, ymin, xmax, ymax] = this.bounds;
    this.moveTo((xmin + xmax) / 2, (ymin + ymax) / 2, this.fittingScale);
    this.isFitted = true;
  }

  resize(width, height) {
    this.width = Math.max(width, 1);
    this.height = Math.max(height, 1);
    if (this.isFitted) this.fit();
  }

  allowed(scale) {
    return clamp(scale, this.fittingScale / 8, Math.max(this.mostScale, this.fittingScale));
  }

  // (x, y) goes to the middle of the screen. The scale is in pixels to a unit.
  moveTo(x, y, scale) {
    this.x = x;
    this.y = y;
    this.scale = this.allowed(scale);
    this.isFitted = false;
  }

  pan(right, down) {
    this.moveTo(this.x - right / this.scale, this.y + down / this.scale, this.scale);
  }

  // What is at this pixel stays there.
  zoom(factor, left = this.width / 2, top = this.height / 2) {
    const scale = this.allowed(this.scale * factor);
    const shrinkage = 1 / this.scale - 1 / scale;
    const x = this.x + (left - this.width / 2) * shrinkage;
    this.moveTo(x, this.y - (top - this.height / 2) * shrinkage, scale);
  }

  leftOf(x) {
    return (x - this.x) * this.scale + this.width / 2;
  }

  topOf(y) {
    return (this.y - y) * this.scale + this.height / 2;
  }

  xAt(left) {
    return this.x + (left - this.width / 2) / this.scale;
  }

  yAt(top) {
    return this.y - (top - this.height / 2) / this.scale;
  }

  // The screen with a margin, in pixels.
  screen(margin) {
    return {
      left: -margin,
      top: -margin,
      right: this.width + margin,
      bottom: this.height + margin,
    };
  }
}
