"use strict";
// Panel 0 is the result, and the others are its inputs. A term is its code as a string, and a triple is three
// of them. What is pointed at is a term or a triple; both are handled as a list of terms, called an item.
const { origins, captions } = JSON.parse(document.getElementById("data").textContent);
const main = document.querySelector("main");
const footer = document.querySelector("footer");
const hint = footer.textContent;
const PARTS = "[data-term], [data-triples]";

const itemsOf = (element) =>
  (element.dataset.term ?? element.dataset.triples).split(",").map((item) => item.split(" "));

const panels = [...document.querySelectorAll("section")].map((section) => {
  const elements = new Map();
  const add = (key, element) => (elements.get(key) ?? elements.set(key, []).get(key)).push(element);
  const triples = [];
  for (const element of section.querySelectorAll(PARTS)) {
    for (const item of itemsOf(element)) {
      add(item.join(" "), element);
      if (item.length === 3) triples.push(item);
    }
  }
  const find = (item) => elements.get(item.join(" ")) ?? [];
  return { section, triples, find, name: section.querySelector("h2").textContent };
});

const image = (item, index) => item.map((term) => (index && origins[term] ? `${origins[term][index - 1]}` : term));
const spelled = (item, index) => item.map((term) => captions[index][term] ?? captions[0][term]).join(" ");

// The items of the result that stand for an item of an input.
function sources(item, index) {
  const all = item.length === 3 ? panels[0].triples : Object.keys(captions[0]).map((term) => [term]);
  return all.filter((candidate) => image(candidate, index).join(" ") === item.join(" "));
}

function light(item) {
  const around = item.length === 3 ? [item] : panels[0].triples.filter((triple) => triple.includes(item[0]));
  panels.forEach((panel, index) => {
    const mark = (part, name) => panel.find(image(part, index)).forEach((each) => each.classList.add(name));
    mark(item, "lit");
    for (const triple of around) {
      // In a drawing, a property has no node: its arrows stand in for it.
      mark(triple, triple[1] === item[0] ? "lit" : "near");
      mark([triple[0]], "near");
      mark([triple[2]], "near");
    }
  });
}

function describe(item) {
  const code = (index) =>
    Object.assign(document.createElement("code"), { textContent: spelled(image(item, index), index) });
  const line = document.createElement("p");
  line.append(code(0));
  if (item.some((term) => origins[term])) {
    panels.slice(1).forEach(({ name }, at) => line.append(at ? ", " : " stands for ", code(at + 1), ` in ${name}`));
  } else if (panels.length > 1 && item.every((term) => term >= 0)) {
    line.append(" is in every input");
  }
  return line;
}

function reveal({ section }) {
  const view = section.querySelector(".view");
  const part = view.querySelector(".lit")?.getBoundingClientRect();
  if (!part) return;
  const frame = view.getBoundingClientRect();
  const shift = (low, high) =>
    part[low] >= frame[low] && part[high] <= frame[high] ? 0 : (part[low] + part[high] - frame[low] - frame[high]) / 2;
  view.scrollBy(shift("left", "right"), shift("top", "bottom"));
}

let current = null;
let kept = false;

function point(element) {
  if (element === current) return;
  current = element;
  document.querySelectorAll(".lit, .near").forEach((each) => each.classList.remove("lit", "near"));
  document.body.classList.toggle("pointing", element !== null);
  if (!element) return footer.replaceChildren(hint);

  const index = panels.findIndex(({ section }) => section.contains(element));
  const items = itemsOf(element).flatMap((item) => (index ? sources(item, index) : [item]));
  element.classList.add("lit");
  items.forEach(light);
  footer.replaceChildren(...(items.length ? items.map(describe) : ["Nothing shown of the lgg stands for this."]));
  panels.filter((_, at) => at !== index).forEach(reveal);
}

const partAt = (event) => event.target.closest(PARTS);
for (const type of ["mouseover", "focusin"]) {
  document.addEventListener(type, (event) => kept || point(partAt(event)));
}
main.addEventListener("click", (event) => {
  if (event.target.closest("button")) return;
  const part = partAt(event);
  kept = part !== null && !(kept && part === current);
  point(part);
});
document.addEventListener("keydown", (event) => {
  if (event.key !== "Escape") return;
  kept = false;
  point(null);
});

const drawings = [...document.querySelectorAll(".view svg")].map((svg) => ({ svg, zoom: 1 }));

function fit({ svg }) {
  const { width, height } = svg.viewBox.baseVal;
  const view = svg.parentElement;
  return Math.min(1.35, (view.offsetWidth - 16) / width, (view.offsetHeight - 16) / height);
}

// Two inputs go one above the other if that shows the drawings larger. No text gets too small to read.
function arrange() {
  const smallest = (stacked) => {
    main.classList.toggle("stacked", stacked);
    return Math.min(...drawings.map(fit));
  };
  if (panels.length === 3 && drawings.length === 3) main.classList.toggle("stacked", smallest(true) > smallest(false));
  for (const drawing of drawings) {
    const { width, height } = drawing.svg.viewBox.baseVal;
    const scale = drawing.zoom * Math.max(0.65, fit(drawing));
    Object.assign(drawing.svg.style, { width: `${width * scale}px`, height: `${height * scale}px` });
  }
}

for (const drawing of drawings) {
  const buttons = Object.assign(document.createElement("div"), { className: "zoom" });
  for (const [textContent, title, factor] of [["−", "Zoom out", 0.8], ["+", "Zoom in", 1.25]]) {
    const onclick = () => {
      drawing.zoom *= factor;
      arrange();
    };
    buttons.append(Object.assign(document.createElement("button"), { textContent, title, onclick }));
  }
  drawing.svg.parentElement.previousElementSibling.append(buttons);
}
addEventListener("resize", arrange);
arrange();
