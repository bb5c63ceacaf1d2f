"use strict";

const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const [scriptPane, rustPane, tip, types] = ["script", "rust", "tip", "types"].map((id) =>
  document.getElementById(id),
);
const shownListing = (pane) => pane.querySelector(".listing:not([hidden])");

// A script line and the Rust lines that came from it share a place.
const linesAt = new Map();
for (const line of all(".line[data-place]")) {
  if (!linesAt.has(line.dataset.place)) linesAt.set(line.dataset.place, []);
  linesAt.get(line.dataset.place).push(line);
}
const related = (line) => (line ? (linesAt.get(line.dataset.place) ?? [line]) : []);

/** The line that the keyboard moves from. */
let cursor = null;

function mark(name, lines) {
  for (const line of all(`.${name}`)) line.classList.remove(name);
  for (const line of lines) line.classList.add(name);
}

function show(listing) {
  const pane = listing.closest(".pane");
  for (const other of all(".listing", pane)) other.hidden = other !== listing;
  for (const tab of all("[role=tab]", pane)) {
    tab.setAttribute("aria-selected", tab.getAttribute("aria-controls") === listing.id);
  }
}

const counterpart = (line) => related(line).find((other) => !line.closest(".pane").contains(other));

/** Selects `lines`, of which the first takes the cursor, and scrolls the other side level with it. */
function select(lines) {
  [cursor] = lines;
  mark("selected", lines.flatMap(related));
  mark("cursor", [cursor]);
  const variables = lines.flatMap(related).flatMap((line) => all("var", line));
  types.textContent = [...new Set(variables.map((name) => name.dataset.note))].join("  ·  ");
  const partner = lines.map(counterpart).find(Boolean);
  if (!partner) return;
  show(partner.parentElement);
  const top = (line) => line.getBoundingClientRect().top - line.parentElement.getBoundingClientRect().top;
  partner.parentElement.scrollTop += top(partner) - top(cursor);
}

function moveTo(line) {
  if (!line) return;
  show(line.parentElement);
  line.parentElement.focus({ preventScroll: true });
  line.scrollIntoView({ block: "nearest" });
  select([line]);
}

function switchTheme() {
  const root = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  root.dataset.theme = (root.dataset.theme ?? system) === "dark" ? "light" : "dark";
}

document.addEventListener("mouseover", ({ target }) => {
  mark("pointed", related(target.closest(".line")));
  const variable = target.closest("var");
  tip.hidden = !variable;
  if (!variable) return;
  const box = variable.getBoundingClientRect();
  tip.textContent = variable.dataset.note;
  tip.style.left = `${Math.max(0, Math.min(box.left, innerWidth - tip.offsetWidth))}px`;
  tip.style.top = `${box.top - tip.offsetHeight - 4}px`;
});

document.addEventListener("click", ({ target }) => {
  const tab = target.closest("[role=tab]");
  const listing = target.closest(".listing");
  if (target.id === "theme") {
    switchTheme();
  } else if (target.dataset.target) {
    target.closest("details").open = false;
    moveTo(linesAt.get(target.dataset.target)?.[0]);
  } else if (tab) {
    show(document.getElementById(tab.getAttribute("aria-controls")));
  } else if (listing) {
    // Dragging over several lines selects them all.
    const dragged = getSelection().isCollapsed ? [] : all(".line", listing);
    const lines = dragged.filter((line) => getSelection().containsNode(line, true));
    if (lines.length > 0) select(lines);
    else if (target.closest(".line")) select([target.closest(".line")]);
  }
});

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const pane = (document.activeElement.closest(".pane") ?? cursor?.closest(".pane")) ?? scriptPane;
  const listing = shownListing(pane);
  const here = listing.contains(cursor) ? cursor : null;
  const step = (sibling) => moveTo(here ? here[sibling] : listing.firstElementChild);
  const cross = (to) => {
    if (to === pane) return;
    shownListing(to).focus({ preventScroll: true });
    moveTo(here && counterpart(here));
  };
  const turn = (by) => {
    const listings = all(".listing", pane);
    const next = listings.at((listings.indexOf(listing) + by) % listings.length);
    show(next);
    next.focus();
  };
  const action = {
    ArrowDown: () => step("nextElementSibling"),
    ArrowUp: () => step("previousElementSibling"),
    Home: () => moveTo(listing.firstElementChild),
    End: () => moveTo(listing.lastElementChild),
    ArrowLeft: () => cross(scriptPane),
    ArrowRight: () => cross(rustPane),
    "[": () => turn(-1),
    "]": () => turn(1),
    t: switchTheme,
    Escape: () => {
      for (const name of ["selected", "cursor"]) mark(name, []);
      [cursor, types.textContent] = [null, ""];
    },
  }[event.key];
  if (!action) return;
  event.preventDefault();
  action();
});
