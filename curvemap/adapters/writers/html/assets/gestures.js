// Mouse, wheel, touch and keys, as changes to a view.

const TAP_SLACK = 4; // pixels that a click may stray
const KEY_STEP = 80;
const WHEEL_UNITS = [1, 33, 400]; // pixels, by an event's deltaMode
const WHEEL_DOUBLING = 200; // pixels

// Of `listener`, `moved` is called after each change, `pointed` with the pixel under the pointer or
// null, and `tapped` with the pixel of a click.
function watchPointers(surface, view, listener) {
  const pressed = new Map(); // the pixel of each pointer that is down
  let travel = 0;

  function pixelOf(event) {
    const { left, top } = surface.getBoundingClientRect();
    return { left: event.clientX - left, top: event.clientY - top };
  }

  // The middle of the first two pointers, and their distance.
  function grip() {
    const [a, b = a] = pressed.values();
    const spread = Math.hypot(a.left - b.left, a.top - b.top);
    return { left: (a.left + b.left) / 2, top: (a.top + b.top) / 2, spread };
  }

  function release(event) {
    const wasPressed = pressed.delete(event.pointerId);
    if (pressed.size) return;
    surface.classList.remove("dragged");
    if (wasPressed && event.type === "pointerup" && travel <= TAP_SLACK)
      listener.tapped(pixelOf(event));
  }

  surface.addEventListener("pointerdown", (event) => {
    if (event.button > 1) return;
    travel = pressed.size ? Infinity : 0;
    pressed.set(event.pointerId, pixelOf(event));
    surface.setPointerCapture(event.pointerId);
  });
  surface.addEventListener("pointermove", (event) => {
    if (!pressed.has(event.pointerId)) return listener.pointed(pixelOf(event));
    const before = grip();
    pressed.set(event.pointerId, pixelOf(event));
    const { left, top, spread } = grip();
    view.pan(left - before.left, top - before.top);
    if (spread && before.spread) view.zoom(spread / before.spread, left, top);
    travel += Math.hypot(left - before.left, top - before.top);
    if (travel > TAP_SLACK) surface.classList.add("dragged");
    listener.pointed(null);
    listener.moved();
  });
  surface.addEventListener("pointerup", release);
  surface.addEventListener("pointercancel", release);
  surface.addEventListener("pointerleave", (event) => {
    if (event.pointerType !== "touch") listener.pointed(null);
  });
  surface.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      // A pinch on a touchpad comes as small steps, with the control key.
      const turn = event.deltaY * WHEEL_UNITS[event.deltaMode] * (event.ctrlKey ? 3 : 1);
      const pixel = pixelOf(event);
      view.zoom(2 ** (-turn / WHEEL_DOUBLING), pixel.left, pixel.top);
      listener.pointed(pixel);
      listener.moved();
    },
    { passive: false },
  );
}

function watchKeysAndButtons(view, panel, moved) {
  const actions = {
    arrowleft: () => view.pan(KEY_STEP, 0),
    arrowright: () => view.pan(-KEY_STEP, 0),
    arrowup: () => view.pan(0, KEY_STEP),
    arrowdown: () => view.pan(0, -KEY_STEP),
    "+": () => view.zoom(2),
    "=": () => view.zoom(2),
    "-": () => view.zoom(1 / 2),
    f: () => view.fit(),
    n: () => panel.step(1),
    p: () => panel.step(-1),
  };

  function act(key) {
    actions[key]();
    moved();
  }

  addEventListener("keydown", (event) => {
    const key = event.key.toLowerCase();
    const isTaken = event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey;
    if (isTaken || !Object.hasOwn(actions, key)) return;
    event.preventDefault();
    act(key);
  });
  for (const [id, key] of [
    ["zoom-in", "+"],
    ["zoom-out", "-"],
    ["fit", "f"],
  ]) {
    byId(id).addEventListener("click", () => act(key));
  }
}
