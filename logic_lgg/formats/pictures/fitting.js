// Fitting the drawings to the window. A panel has one drawing for each connected part, to be packed on a sheet.
const LARGEST = 1.45;
const READABLE = 0.85;
const ACROSS_READS_BETTER = 1.12;
const INPUTS_MAY_BE_SMALLER = 1.4;
const STEP = 10;
const MARGIN = 12;
const narrow = matchMedia("(max-width: 760px)");

const largest = (options, worth) => options.reduce((best, other) => (worth(other) > worth(best) ? other : best));
const sized = (svg, scale = 1) => ({ svg, width: svg.viewBox.baseVal.width * scale, height: svg.viewBox.baseVal.height * scale });

// Each part in turn goes to the highest free place within the width, and then the leftmost.
function packed(parts, width) {
  const skyline = new Array(Math.ceil(width / STEP) + 1).fill(0);
  const places = parts.map((part) => {
    const span = Math.min(skyline.length, Math.ceil(part.width / STEP) + 1);
    let best = { at: 0, y: Infinity };
    for (let at = 0; at + span <= skyline.length; at++) {
      if (at && skyline[at] === skyline[at - 1]) continue;
      const y = Math.max(...skyline.slice(at, at + span));
      if (y < best.y) best = { at, y };
    }
    skyline.fill(best.y + part.height + STEP, best.at, best.at + span);
    return { ...part, x: best.at * STEP, y: best.y };
  });
  const far = (start, length) => Math.max(...places.map((place) => place[start] + place[length]));
  return { places, width: far("x", "width"), height: far("y", "height") };
}

// From one column to one row.
function packings(parts) {
  const widths = parts.map(({ width }) => width);
  const row = widths.reduce((sum, width) => sum + width + 2 * STEP, 0);
  const found = [];
  for (let width = Math.max(...widths); width < row * 1.1; width *= 1.1) found.push(packed(parts, width));
  return found;
}

class Sheet {
  constructor(view) {
    this.view = view;
    // Each part as it runs across, and downwards.
    this.parts = [...view.querySelectorAll("svg")].map((svg) => [svg, svg.nextElementSibling?.content?.firstChild ?? svg]);
    this.packings = [0, 1].map((way) => packings(this.parts.map((part) => sized(part[way]))));
    this.element = Object.assign(document.createElement("div"), { className: "sheet" });
    view.replaceChildren(this.element);
    this.zoom = 1;
  }

  // The packing that shows largest. A narrow window scrolls, so there each part only has to fit its width.
  best() {
    const [width, height] = [this.view.offsetWidth - MARGIN, this.view.offsetHeight - MARGIN];
    const either = (across, down) => (down.scale > across.scale * ACROSS_READS_BETTER ? down : across);
    if (narrow.matches) {
      const fitted = (svg) => ({ svg, scale: Math.min(1.1, width / sized(svg).width) });
      const parts = this.parts.map((part) => either(...part.map(fitted))).map(({ svg, scale }) => sized(svg, scale));
      const packing = packed(parts, width);
      return { packing, scale: Math.min(1, width / packing.width) };
    }
    const fitted = (packing) => ({ packing, scale: Math.min(LARGEST, width / packing.width, height / packing.height) });
    return either(...this.packings.map((each) => largest(each.map(fitted), ({ scale }) => scale)));
  }

  show() {
    const { packing, scale } = this.best();
    const pixels = (length) => `${length * scale * this.zoom}px`;
    Object.assign(this.element.style, { width: pixels(packing.width), height: pixels(packing.height) });
    for (const { svg, x, y, width, height } of packing.places) {
      Object.assign(svg.style, { left: pixels(x), top: pixels(y), width: pixels(width), height: pixels(height) });
    }
    const chosen = packing.places.map(({ svg }) => svg);
    if (chosen.some((svg) => svg.parentNode !== this.element)) this.element.replaceChildren(...chosen);
  }

  // What is at the given point of the window, or else in the middle, stays where it is.
  zoomBy(factor, point) {
    const [frame, before] = [this.view, this.element].map((each) => each.getBoundingClientRect());
    const { x, y } = point ?? { x: frame.x + frame.width / 2, y: frame.y + frame.height / 2 };
    const old = this.zoom;
    this.zoom = Math.min(40, Math.max(0.5, old * factor));
    this.show();
    const [after, grown] = [this.element.getBoundingClientRect(), this.zoom / old];
    this.view.scrollBy(after.x + (x - before.x) * grown - x, after.y + (y - before.y) * grown - y);
  }

  addControls() {
    const buttons = Object.assign(document.createElement("div"), { className: "zoom" });
    for (const [textContent, title, factor] of [["−", "Zoom out", 0.7], ["+", "Zoom in", 1 / 0.7], ["Fit", "Fit"]]) {
      const onclick = () => this.zoomBy(factor ?? 1 / this.zoom);
      buttons.append(Object.assign(document.createElement("button"), { textContent, title, onclick }));
    }
    this.view.previousElementSibling.append(buttons);
    this.view.addEventListener("wheel", (event) => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      this.zoomBy(event.deltaY < 0 ? 1.1 : 1 / 1.1, event);
    });
    this.view.addEventListener("mousemove", (event) => {
      if (event.buttons === 1) this.view.scrollBy(-event.movementX, -event.movementY);
    });
  }
}

// Gives the function that fits this view to the window.
function fitter(article) {
  const main = article.querySelector("main");
  const sheets = [...article.querySelectorAll(".view:has(svg)")].map((view) => new Sheet(view));
  sheets.forEach((sheet) => sheet.addControls());
  const others = main.children.length - 1;
  main.style.setProperty("--others", others);

  // The result must be readable, and then the smallest drawing as large as can be. Failing that, the result has the
  // window to itself and the inputs come below.
  function bestLayout() {
    const worth = (layout) => {
      main.className = layout;
      const scales = sheets.map((sheet) => sheet.best().scale);
      return scales[0] < READABLE ? -1 : Math.min(...scales.map((scale, at) => (at ? scale * INPUTS_MAY_BE_SMALLER : scale)));
    };
    const best = largest(["columns", "beside", "beside wide", "above", "rows"], worth);
    return worth(best) > 0 ? best : "alone";
  }

  return () => {
    if (article.matches(".scene") && others) main.className = sheets.length ? bestLayout() : "columns";
    sheets.forEach((sheet) => sheet.show());
  };
}
