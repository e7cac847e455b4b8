// A small copy of the whole picture, with a mark where a close view is.

const OVERVIEW_SIDE = 190; // pixels

class Overview {
  constructor(view) {
    this.view = view;
    this.whole = null; // the view that the copy is of
  }

  // The picture must be of the view as it is.
  copy(picture) {
    const { bounds, width, height } = this.view;
    const shrinkage = OVERVIEW_SIDE / Math.max(width, height);
    const whole = (this.whole = new View(bounds));
    whole.resize(width * shrinkage, height * shrinkage);
    const canvas = byId("thumbnail");
    Object.assign(canvas.style, { width: `${whole.width}px`, height: `${whole.height}px` });
    const context = cleared(canvas, whole);
    context.imageSmoothingQuality = "high";
    context.drawImage(picture, 0, 0, whole.width, whole.height);
  }

  show() {
    const { view, whole } = this;
    const isWanted = whole && view.scale > 3 * view.fittingScale;
    byId("overview").hidden = !isWanted;
    if (!isWanted) return;
    Object.assign(byId("here").style, {
      left: `${whole.leftOf(view.x)}px`,
      top: `${whole.topOf(view.y)}px`,
      width: `${(view.width * whole.scale) / view.scale}px`,
      height: `${(view.height * whole.scale) / view.scale}px`,
    });
  }
}
