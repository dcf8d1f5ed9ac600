// Charts with their active steps lit, and the value of each condition. Steps without a drawing are listed.
import { addToGroup, emptyNote, find, make, part, setText } from "./dom.js";
import { bind } from "./live.js";
import { Taps } from "./taps.js";

/** @typedef {import("./plc.js").Plc} Plc */
/** @typedef {{title: string, draw: () => Element, target?: import("./taps.js").Target}} Choice */

/**
 * @param {Plc} plc
 * @param {Element} step
 * @param {string} path the step's, without `.X`
 */
function bindStep(plc, step, path) {
  const [active, time] = [plc.catalogue.find(`${path}.X`), plc.catalogue.find(`${path}.T`)];
  const clock = step.querySelector(".time");
  if (active && time && clock) {
    bind(step, active.name).setAttribute("data-edit", active.name);
    bind(clock, time.name).classList.add("value");
  }
  return step;
}

/**
 * @param {Plc} plc
 * @param {string} svg
 * @param {string} instance
 */
function drawing(plc, svg, instance) {
  const picture = document.importNode(new DOMParser().parseFromString(svg, "image/svg+xml").documentElement, true);
  for (const step of picture.querySelectorAll("[data-step]")) {
    bindStep(plc, step, `${instance}.${step.getAttribute("data-step")}`);
  }
  // A chart that is a little too wide shrinks, so that it needs no scrolling sideways.
  picture.style.minWidth = `${Number(picture.getAttribute("width")) * 0.75}px`;
  return picture;
}

/**
 * @param {Plc} plc
 * @param {import("./catalogue.js").Branch[]} steps
 */
function stepList(plc, steps) {
  const sorted = [...steps].sort((left, right) => left.label.localeCompare(right.label, "en", { numeric: true }));
  return make("div", { className: "steps" }, ...sorted.map(({ label, path }) => bindStep(plc,
    make("button", { className: "step" }, make("b", {}, label), make("span", { className: "time" })), path)));
}

/** @param {Plc} plc */
function findCharts(plc) {
  /** @type {Choice[]} */
  const choices = [];
  const drawn = new Set();
  for (const { name, unit, svg, steps, tapCount } of plc.project.charts) {
    for (const instance of plc.catalogue.instancesOf(unit)) {
      drawn.add(instance);
      steps.forEach((step) => plc.catalogue.find(`${instance}.${step}.X`)?.marks.push("step"));
      const title = instance === name ? name : `${instance} : ${name}`;
      choices.push({ title, draw: () => drawing(plc, svg, instance), target: { pou: unit, instance, tapCount } });
    }
  }
  /** @type {Map<string, import("./catalogue.js").Branch[]>} */
  const undrawn = new Map();
  /** @param {import("./catalogue.js").Branch} parent */
  const search = (parent) => {
    for (const branch of parent.children.values()) {
      if (branch.children.size !== 2 || plc.catalogue.find(`${branch.path}.X`)?.kind !== "bool"
          || plc.catalogue.find(`${branch.path}.T`)?.kind !== "duration") {
        search(branch);
      } else if (!drawn.has(parent.path)) {
        addToGroup(undrawn, parent.path || plc.project.name, branch);
      }
    }
  };
  search(plc.catalogue.root);
  for (const [title, branches] of undrawn) {
    choices.push({ title, draw: () => stepList(plc, branches) });
  }
  return choices.sort((left, right) => left.title.localeCompare(right.title, "en", { numeric: true }));
}

/**
 * Scrolls when the active steps have changed and none of them is in sight.
 * @param {HTMLElement} box
 */
function follower(box) {
  /** @type {Element[]} */
  let before = [];
  return () => {
    const active = [...box.querySelectorAll(".step.on")];
    const changed = active.some((step) => !before.includes(step));
    before = active;
    const frame = changed && box.getBoundingClientRect();
    if (frame && !active.map((step) => step.getBoundingClientRect()).some((place) => place.top >= frame.top
        && place.bottom <= frame.bottom && place.left >= frame.left && place.right <= frame.right)) {
      active[0]?.scrollIntoView({ block: "center", inline: "nearest" });
    }
  };
}

/**
 * @param {Plc} plc
 * @param {HTMLElement} box
 */
function conditionTaps(plc, box) {
  const transitions = () => [...box.querySelectorAll("[data-tap]")];
  /** @param {Element} transition */
  const tapOf = (transition) => Number(transition.getAttribute("data-tap"));
  const taps = new Taps(plc, box, () => transitions().map(tapOf), () => {
    for (const transition of transitions()) {
      const value = taps.readings.get(tapOf(transition))?.value ?? "";
      const label = transition.querySelector(".truth");
      transition.classList.toggle("live", value === "1");
      if (label) {
        setText(label, value);
      }
    }
  });
  return taps;
}

/** @param {Plc} plc */
export function setUpCharts(plc) {
  const select = find("chart-choice", HTMLSelectElement);
  const box = part("chart");
  const follow = follower(box);
  const taps = conditionTaps(plc, box);
  /** @type {Choice[]} */
  let choices = [];

  function show() {
    taps.choose(choices[select.selectedIndex]?.target);
    box.replaceChildren(choices[select.selectedIndex]?.draw() ?? emptyNote("This PLC has no SFC."));
  }

  select.onchange = show;
  plc.addEventListener("catalogue", () => {
    const chosen = select.value;
    choices = findCharts(plc);
    select.replaceChildren(...choices.map(({ title }) => make("option", { selected: title === chosen }, title)));
    select.disabled = choices.length === 0;
    show();
  });
  plc.addEventListener("painted", () => find("chart-follow", HTMLInputElement).checked && follow());
}
