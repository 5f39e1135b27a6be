"use strict";
// Lighting what is pointed at. In a linked view, panel 0 is the result and the others are its inputs. A term is
// its code as a string, and a triple is three of them. Both are handled as a list of terms, called an item.
const PARTS = "[data-term], [data-triples]";
const footer = document.querySelector("footer");
const listed = (codes) => (codes ? codes.split(",").map((item) => item.split(" ")) : []);

// The value in a row is both a term and a triple. Of an unknown, the term says more.
function itemsOf({ dataset: { term, triples } }) {
  return listed(triples && !(term < 0) ? triples : term);
}

function indexed(section) {
  const elements = new Map();
  const triples = new Map();
  const roots = [section, ...[...section.querySelectorAll("template")].map(({ content }) => content)];
  for (const element of roots.flatMap((root) => [...root.querySelectorAll(PARTS)])) {
    for (const item of [...listed(element.dataset.term), ...listed(element.dataset.triples)]) {
      const key = item.join(" ");
      (elements.get(key) ?? elements.set(key, []).get(key)).push(element);
      if (item.length === 3) triples.set(key, item);
    }
  }
  const find = (item) => elements.get(item.join(" ")) ?? [];
  return { section, triples: [...triples.values()], find, name: section.querySelector("h2").textContent };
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

// Gives the function that lights an element of this view, or with null puts the light out.
function pointer(article, { hint, origins, captions, names }) {
  const linked = names !== undefined;
  const panels = [...article.querySelectorAll("section")].map(indexed);
  const image = (item, index) => item.map((term) => (index && origins[term] ? `${origins[term][index - 1]}` : term));

  const shining = [];

  function marked(element, name) {
    element.classList.add(name);
    shining.push(element);
  }

  // The items of the result that stand for an item of an input.
  function sources(item, index) {
    const all = item.length === 3 ? panels[0].triples : Object.keys(captions[0]).map((term) => [term]);
    return all.filter((candidate) => image(candidate, index).join(" ") === item.join(" "));
  }

  function light(item) {
    panels.forEach((panel, index) => {
      const { triples } = linked ? panels[0] : panel;
      const around = item.length === 3 ? [item] : triples.filter((triple) => triple.includes(item[0]));
      const mark = (part, name) => panel.find(image(part, index)).forEach((each) => marked(each, name));
      mark(item, "lit");
      for (const triple of around) {
        // In a drawing, a property has no node: its arrows and rows stand in for it.
        mark(triple, triple[1] === item[0] ? "lit" : "near");
        mark([triple[0]], "near");
        mark([triple[2]], "near");
      }
    });
  }

  function describe(item, home) {
    const code = (index) => {
      const words = image(item, index).map((term) => captions[index][term] ?? captions[0][term]);
      return Object.assign(document.createElement("code"), { textContent: words.join(" ") });
    };
    const line = document.createElement("p");
    line.append(code(home));
    if (item.some((term) => origins[term])) {
      const where = panels.length > 1 ? "in" : "for";
      names.forEach((name, at) => line.append(at ? ", " : " stands for ", code(at + 1), ` ${where} ${name}`));
    } else if (linked && panels.length > 1 && item.every((term) => term >= 0)) {
      line.append(" is in every input");
    }
    return line;
  }

  return (element) => {
    shining.splice(0).forEach((each) => each.classList.remove("lit", "near"));
    article.classList.toggle("pointing", element !== null);
    if (!element) return footer.replaceChildren(hint ? `Point at anything to ${hint}. Click to keep it lit.` : "");

    const index = panels.findIndex(({ section }) => section.contains(element));
    const items = itemsOf(element).flatMap((item) => (linked && index ? sources(item, index) : [item]));
    marked(element, "lit");
    items.forEach(light);
    const lines = items.map((item) => describe(item, linked ? 0 : index));
    footer.replaceChildren(...(lines.length ? lines : [`Nothing shown of the ${panels[0].name} stands for this.`]));
    // A touch screen has no tooltips.
    const full = element.querySelector(":scope > title")?.textContent ?? element.title;
    if (full?.startsWith("<")) footer.append(Object.assign(document.createElement("small"), { textContent: full }));
    panels.filter((_, at) => at !== index).forEach(reveal);
  };
}
