// The tabs. A view is prepared when it is first shown.
const data = JSON.parse(document.getElementById("data").textContent);
const articles = [...document.querySelectorAll("article")];
const tabs = [...document.querySelectorAll("nav button")];
const prepared = [];
let shown = null;
let current = null;
let kept = false;

function point(element) {
  if (element !== current) shown.point((current = element));
}

function show(number) {
  articles.forEach((article, at) => (article.hidden = at !== number));
  tabs.forEach((tab, at) => tab.setAttribute("aria-selected", at === number));
  shown = prepared[number] ??= { point: pointer(articles[number], data[number]), fit: fitter(articles[number]) };
  kept = false;
  shown.point((current = null));
  shown.fit();
}

const partAt = (event) => event.target.closest(PARTS);
for (const type of ["mouseover", "focusin"]) {
  document.addEventListener(type, (event) => kept || point(partAt(event)));
}
document.addEventListener("click", (event) => {
  if (event.target.closest("button, footer")) return;
  const part = partAt(event);
  kept = part !== null && !(kept && part === current);
  point(part);
});
document.addEventListener("keydown", (event) => {
  if (event.key !== "Escape") return;
  kept = false;
  point(null);
});
tabs.forEach((tab, number) => tab.addEventListener("click", () => show(number)));
addEventListener("resize", () => shown.fit());
show(0);
