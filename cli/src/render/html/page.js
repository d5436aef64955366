"use strict";
const LEGIBLE_SCALE = 0.6;
const byId = (id) => document.getElementById(id);
const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

function element(tag, properties) {
  return Object.assign(document.createElement(tag), properties);
}

// Marks the phrases and arcs of a parse that the best one lacks, and says whether there are any.
function markChanges(parse, best) {
  const parts = (within) => [...within.querySelectorAll("[data-words]")];
  // A tooltip's features do not count: they differ in every phrase above a change.
  const label = (part) => [...part.childNodes].filter((child) => child.nodeName !== "title");
  const key = (part) =>
    [part.tagName, part.dataset.words, ...label(part).map((child) => child.textContent)].join(" ");
  const known = new Set(parts(best).map(key));
  const changed = parts(parse).filter((part) => !known.has(key(part)));
  changed.forEach((part) => part.classList.add("changed"));
  return changed.length > 0;
}

class Sentence {
  constructor(section) {
    this.section = section;
    this.parses = [...section.querySelectorAll(".parse")];
    this.shown = 0;
    for (const event of ["focusin", "pointerdown"]) {
      section.addEventListener(event, () => select(this));
    }
    if (this.parses.length > 1) this.addStepper();
  }

  addStepper() {
    const button = (textContent, ariaLabel, step) =>
      element("button", { type: "button", textContent, ariaLabel, onclick: () => this.step(step) });
    this.legend = element("span", { className: "legend", textContent: "not in parse 1" });
    this.back = button("←", "previous parse", -1);
    this.forward = button("→", "next parse", 1);
    const stepper = element("div", { className: "stepper" });
    stepper.append(this.legend, this.back, this.forward);
    this.parses[0].before(stepper);
    this.show();
  }

  step(by) {
    const next = this.parses[this.shown + by];
    if (!next) return;
    // Focus would be lost with the parse that is about to be hidden.
    if (this.parses[this.shown].contains(document.activeElement)) {
      this.section.focus({ preventScroll: true });
    }
    this.shown += by;
    this.show();
    byId("status").textContent = next.querySelector("h3").textContent;
  }

  show() {
    this.parses.forEach((parse, index) => (parse.hidden = index !== this.shown));
    this.legend.hidden = !markChanges(this.parses[this.shown], this.parses[0]);
    this.back.ariaDisabled = this.shown === 0;
    this.forward.ariaDisabled = this.shown === this.parses.length - 1;
  }
}

const sentences = [...document.querySelectorAll(".sentence")].map((each) => new Sentence(each));
let current = sentences[0];

function select(sentence) {
  current.section.classList.remove("current");
  current = sentence;
  current.section.classList.toggle("current", sentences.length > 1);
}

function move(by) {
  const next = sentences[sentences.indexOf(current) + by];
  next?.section.focus({ preventScroll: true });
  next?.section.scrollIntoView();
}

function toggleSize() {
  byId("size").ariaPressed = document.body.classList.toggle("full-size");
}

function toggleTheme() {
  const style = document.documentElement.style;
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  style.colorScheme = (style.colorScheme || system) === "dark" ? "light" : "dark";
}

const keys = new Map([
  ["ArrowLeft", () => current?.step(-1)],
  ["ArrowRight", () => current?.step(1)],
  ["k", () => move(-1)],
  ["j", () => move(1)],
  ["z", toggleSize],
  ["t", toggleTheme],
]);

document.addEventListener("keydown", (event) => {
  const { key, target } = event;
  if (!keys.has(key) || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
  // In a picture that overflows, the arrows scroll.
  const overflows = target.matches("figure") && target.scrollWidth > target.clientWidth;
  if (overflows && key.startsWith("Arrow")) return;
  event.preventDefault();
  keys.get(key)();
});

for (const svg of document.querySelectorAll("svg")) {
  svg.style.setProperty("--legible", `${svg.getAttribute("width") * LEGIBLE_SCALE}px`);
}
const failures = document.querySelectorAll(".failure").length;
byId("summary").textContent =
  counted(sentences.length, "sentence") + (failures ? `, ${failures} without a parse` : "");
byId("size").onclick = toggleSize;
byId("theme").onclick = toggleTheme;
byId("controls").hidden = false;
if (current) select(current);
