// The machine view: the project's own drawings, moved by its variables.
import { find, make, part, setText } from "./dom.js";
import { alsoRead } from "./live.js";
import { setUpButton } from "./machine_buttons.js";
import { Figure } from "./machine_figure.js";
import { Scope } from "./terms.js";

/** @typedef {import("./plc.js").Plc} Plc */
/** @typedef {import("./types.js").Binding} Binding */
/** @typedef {{element: SVGGraphicsElement, bindings: Binding[]}} Bound */

const SVG = "http://www.w3.org/2000/svg";
const XML = "http://www.w3.org/XML/1998/namespace";
const MOST_NAMED = 4;

/** The drawing lies in a shadow tree, so that its styles and ids and the page's do not meet. */
const FRAME_STYLES = `
  :host > svg { display: block; width: 100% !important; height: 100% !important; background: #fff;
    color: #000; color-scheme: only light !important; user-select: none; }
  :host(.still) * { animation-play-state: paused !important; }
  text { pointer-events: none; }
  [role="button"] { cursor: pointer; outline: none; touch-action: none; }
  [role="button"] text, text[role="button"] { pointer-events: auto; }
  [role="button"]:hover { filter: brightness(1.12); }
  [role="button"]:focus-visible { filter: drop-shadow(0 0 2px #1c64c8) drop-shadow(0 0 2px #1c64c8); }
  [role="button"].pressed { filter: brightness(0.75); }
  :host(.locked) [role="button"] { cursor: not-allowed; filter: none; }`;

/**
 * The server has left only what is allowed. The page's content policy would stop anything else.
 * @param {import("./types.js").Shape} shape
 * @param {Bound[]} bound is added to
 */
function build({ tag, attributes = {}, style, children = [], bindings }, bound) {
  const element = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) {
    element.setAttributeNS(name === "xml:space" ? XML : null, name, value);
  }
  if (style) {
    element.style.cssText = style;
  }
  if (bindings) {
    bound.push({ element: /** @type {SVGGraphicsElement} */ (element), bindings });
  }
  for (const child of children) {
    element.append(typeof child === "string" ? child : build(child, bound));
  }
  return element;
}

/** @param {string} text */
function styleSheet(text) {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(text);
  return sheet;
}

/**
 * Makes a drawing scale with the window, and returns the length of its longer side.
 * @param {SVGSVGElement} svg
 */
function fit(svg) {
  if (!svg.hasAttribute("viewBox")) {
    const hasSize = [svg.getAttribute("width"), svg.getAttribute("height")].every((size) => /^[^%]+$/.test(size ?? ""));
    const { x, y, width, height } = hasSize
      ? { x: 0, y: 0, width: svg.width.baseVal.value, height: svg.height.baseVal.value } : svg.getBBox();
    svg.setAttribute("viewBox", `${x} ${y} ${width} ${height}`);
  }
  return Math.max(svg.viewBox.baseVal.width, svg.viewBox.baseVal.height);
}

/**
 * @param {Scope} scope
 * @param {number} id
 * @returns {string[]} the variables in a term that the PLC does not have
 */
function missingIn(scope, id) {
  if (!scope.isPlace(id)) {
    return scope.term(id).operands.flatMap((operand) => missingIn(scope, operand));
  }
  const path = scope.pathOf(id, () => 0) ?? "";
  return scope.plc.catalogue.hasShape(path) ? [] : [path.replace(/\[.*/, "")];
}

/**
 * @param {Plc} plc
 * @param {(name: string) => void} openEditor
 */
export function setUpMachine(plc, openEditor) {
  const { views, viewProblems } = plc.project;
  const section = part("machine-view");
  if (views.length === 0 && viewProblems.length === 0) {
    section.remove();
    part("machine-link").remove();
    return;
  }
  const select = find("machine-choice", HTMLSelectElement);
  const host = part("machine-host");
  const shadow = host.attachShadow({ mode: "open" });
  const scope = new Scope(plc);
  scope.keepsFractions = true;
  /** @type {Figure[]} */
  let figures = [];
  /** @type {number[]} */
  let terms = [];
  let drawn = -1;
  let lastUpdate = 0;
  let lastFrame = 0;

  function showNote() {
    const missing = plc.live ? [...new Set(terms.flatMap((id) => missingIn(scope, id)))] : [];
    const names = missing.slice(0, MOST_NAMED).join(", ") + (missing.length > MOST_NAMED ? " and others" : "");
    const notes = [...viewProblems.slice(0, MOST_NAMED), ...(names
      ? [`This PLC lacks ${names}, so those parts stand still. A plant model runs only with stc run --plant.`] : [])];
    setText(part("machine-note"), notes.join("\n"));
    part("machine-note").hidden = notes.length === 0;
  }

  /** Shapes can be measured only while they are in sight. */
  function draw() {
    const view = views[select.selectedIndex];
    if (!view || section.hidden || drawn === select.selectedIndex) {
      return;
    }
    drawn = select.selectedIndex;
    /** @type {Bound[]} */
    const bound = [];
    const svg = /** @type {SVGSVGElement} */ (build(view.root, bound));
    shadow.adoptedStyleSheets = [styleSheet(view.styles), styleSheet(FRAME_STYLES)];
    shadow.replaceChildren(svg);
    const size = fit(svg);
    figures = bound.map(({ element, bindings }) => new Figure(element, bindings, size, bound));
    bound.forEach(({ element, bindings }) => setUpButton(element, bindings, scope, openEditor));
    terms = [...new Set(bound.flatMap(({ bindings }) => bindings.flatMap((binding) => binding.terms)))];
  }

  /** A motor goes on turning while the PLC is frozen, but a plant model does not. */
  const isMoving = () => plc.live && (plc.status?.state === "running" || plc.status?.driver !== "none");

  /** @param {number} now */
  function animate(now) {
    const seconds = isMoving() ? Math.min(now - lastFrame, 100) / 1000 : 0;
    lastFrame = now;
    if (!section.hidden) {
      figures.forEach((figure) => figure.animate(performance.now(), seconds));
    }
    requestAnimationFrame(animate);
  }

  function update() {
    const now = performance.now();
    draw();
    if (!section.hidden) {
      figures.forEach((figure) => figure.update(scope, now, now - lastUpdate));
      lastUpdate = now;
      host.classList.toggle("still", !isMoving());
      host.classList.toggle("locked", !plc.canChange);
      showNote();
    }
  }

  select.append(...views.map(({ name }) => make("option", {}, name)));
  select.onchange = update;
  part("machine-toolbar").hidden = views.length < 2;
  alsoRead(() => {
    draw();
    /** @type {Set<string>} */
    const names = new Set();
    (section.hidden ? [] : terms).forEach((id) => scope.collectNames(id, names));
    return [...names];
  });
  plc.addEventListener("update", update);
  requestAnimationFrame(animate);
}
