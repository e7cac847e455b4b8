// The lists of loose ends and welds. Only the rows in sight exist, so their length does not matter.

const ROW_HEIGHT = 46;

const withUnits = (text, units) => (units ? `${text} ${units}` : text);

// A fault has a `size`, a place, and the `end` that it went to if it is a weld.
function faultLists(data) {
  const within = withUnits(rounded(data.snap, 3), data.units);
  const looseEnds = {
    ...data.looseEnds,
    tab: byId("loose-ends-tab"),
    noun: "Loose end",
    measure: "Gap",
    order: data.looseEnds.rows.length ? "The smallest gap first." : "No loose ends.",
    colour: data.colours.looseEnd,
    radius: 8,
  };
  const welds = {
    ...data.welds,
    tab: byId("welds-tab"),
    noun: "Weld",
    measure: "Moved",
    order: data.welds.rows.length ? `Within ${within}, the longest first.` : "No welds.",
    colour: data.colours.weld,
    radius: 5,
  };
  for (const list of [looseEnds, welds]) {
    list.hasRings = true;
    list.faults = list.rows.map(([curve, size, x, y, endX, endY], index) => {
      const [layer, name, handle] = data.curves[curve];
      const end = endX === undefined ? null : { x: endX, y: endY };
      const source = { curve, layer: data.layers[layer]?.name ?? null, name, handle };
      return { list, index, size: size ?? Infinity, x, y, end, ...source };
    });
  }
  return [looseEnds, welds];
}

const sizeText = ({ size }, units) => (size < Infinity ? withUnits(rounded(size, 3), units) : "∞");

// What is known of a fault's curve, as pairs of a word and a text.
function sourceOf({ layer, name, handle, curve }) {
  const pairs = [
    ["Handle", handle],
    ["Name", name],
    ["Layer", layer],
    ["Curve", String(curve)],
  ];
  return pairs.filter(([, text]) => text !== null);
}

class ListPanel {
  // `onChoice` is given each fault that the user chooses. `onRings` is told when `ringed` changes.
  constructor(lists, units, onChoice, onRings) {
    Object.assign(this, { lists, units, onChoice, box: byId("list"), rows: byId("rows") });
    this.box.style.setProperty("--row-height", `${ROW_HEIGHT}px`);
    for (const list of lists) {
      const count = list.tab.querySelector(".count");
      count.textContent = list.faults.length.toLocaleString("en");
      count.style.background = list.faults.length ? list.colour : "";
      list.tab.ariaPressed = false;
      list.tab.addEventListener("click", () => {
        this.open(list);
        onRings();
      });
    }
    byId("rings").addEventListener("change", (event) => {
      this.list.hasRings = event.target.checked;
      onRings();
    });
    this.box.addEventListener("scroll", () => this.showRows());
    new ResizeObserver(() => this.showRows()).observe(this.box);
    this.box.addEventListener("click", (event) => {
      const row = event.target.closest(".row");
      if (row) this.choose(this.list.faults[row.ariaPosInSet - 1]);
    });
    this.box.addEventListener("keydown", (event) => {
      const step = { ArrowDown: 1, ArrowUp: -1, Home: -Infinity, End: Infinity }[event.key];
      if (!step) return;
      event.preventDefault();
      this.step(step);
    });
    this.open(lists.find((list) => list.faults.length) ?? lists[0]);
  }

  // Welds are mended already, so they are ringed only while their list is open.
  get ringed() {
    return this.lists.filter((list, k) => list.hasRings && (k === 0 || list === this.list));
  }

  open(list) {
    if (list === this.list) return;
    if (this.list) this.list.tab.ariaPressed = false;
    this.list = list;
    list.tab.ariaPressed = true;
    document.body.style.setProperty("--fault", list.colour);
    const beyond = list.beyond ? ` Outside the bounds: ${list.beyond.toLocaleString("en")}.` : "";
    byId("order").textContent = list.order + beyond;
    byId("rings").checked = list.hasRings;
    this.rows.style.height = `${ROW_HEIGHT * list.faults.length}px`;
    this.box.scrollTop = 0;
    this.showRows();
  }

  step(count) {
    const { faults } = this.list;
    const current = this.chosen?.list === this.list ? this.chosen.index : -1;
    if (faults.length) this.choose(faults[clamp(current + count, 0, faults.length - 1)]);
  }

  choose(fault) {
    this.chosen = fault;
    this.open(fault.list);
    this.showDetails(fault);
    this.onChoice(fault); // its remarks take room from the list, so the scrolling comes after
    const top = ROW_HEIGHT * fault.index;
    this.box.scrollTop = clamp(this.box.scrollTop, top + ROW_HEIGHT - this.box.clientHeight, top);
    this.showRows();
  }

  showDetails(fault) {
    const place = ({ x, y }) => `${x}, ${y}`;
    const pairs = [
      [fault.list.measure, sizeText(fault, this.units)],
      ...(fault.end
        ? [
            ["From", place(fault)],
            ["To", place(fault.end)],
          ]
        : [["At", place(fault)]]),
      ...sourceOf(fault),
    ];
    const details = byId("chosen");
    details.replaceChildren();
    details.hidden = false;
    for (const [word, text] of pairs)
      details.append(element("dt", "", word), element("dd", "", text));
  }

  remark(text) {
    byId("chosen").append(element("dt", "", "Note"), element("dd", "", text));
  }

  showRows() {
    const { scrollTop, clientHeight } = this.box;
    const first = Math.max(Math.floor(scrollTop / ROW_HEIGHT) - 5, 0);
    const stop = Math.ceil((scrollTop + clientHeight) / ROW_HEIGHT) + 5;
    this.rows.replaceChildren(
      ...this.list.faults.slice(first, stop).map((fault) => this.row(fault)),
    );
  }

  row(fault) {
    const source = sourceOf(fault).map(([word, text]) =>
      element("span", "", `${word.toLowerCase()} `, isolated(text)),
    );
    const row = element(
      "div",
      "row",
      element("span", "size", sizeText(fault, this.units)),
      element("span", "place", `${rounded(fault.x, 9)}, ${rounded(fault.y, 9)}`),
      element("span", "source", ...separated(source, " \u00b7 ")),
    );
    row.style.top = `${ROW_HEIGHT * fault.index}px`;
    return Object.assign(row, {
      role: "option",
      ariaSelected: fault === this.chosen,
      ariaPosInSet: fault.index + 1,
      ariaSetSize: fault.list.faults.length,
    });
  }
}
