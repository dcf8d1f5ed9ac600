// Ladders and block diagrams, with the power flow and the values of one instance.
import { emptyNote, find, make, part, setText } from "./dom.js";
import { bind } from "./live.js";
import { Strips } from "./strips.js";
import { Taps } from "./taps.js";
import { paintWires, tapsFor } from "./wires.js";

/** @typedef {import("./plc.js").Plc} Plc */
/** @typedef {import("./types.js").Drawing} Drawing */
/** @typedef {{strip: number, element: number}} Spot */

/**
 * The PLC's name for an operand; nothing for an expression, or for what lives only during a call.
 * @param {Plc} plc
 * @param {Drawing} drawing
 * @param {string} instance
 * @param {string} operand
 * @returns {string | undefined}
 */
function variableOf(plc, drawing, instance, operand) {
  const name = operand.replace(/\s+/g, "").replace(/^THIS\^\./i, "");
  const first = name.split(/[.[]/)[0]?.toLowerCase();
  if (drawing.locals.some((local) => local.toLowerCase() === first)) {
    return undefined;
  }
  const found = plc.catalogue.find(`${instance}.${name}`) ?? plc.catalogue.resolve(name);
  const [, word, bit] = /^(.*)\.(?:%X)?(\d+)$/i.exec(name) ?? [];
  const holder = !found && word && variableOf(plc, drawing, instance, word);
  return holder ? `${holder}.${bit}` : found?.name;
}

/**
 * Of the elements that a message names alike, the last one that starts at or before its line.
 * @param {Drawing[]} drawings
 * @param {string} file
 * @param {number} line
 * @param {string} name
 */
function findElement(drawings, file, line, name) {
  const alike = drawings.flatMap((drawing) => drawing.strips.flatMap(({ places }, strip) => places
    .filter((place) => place[1] === file && place[3] === name && (name !== "" || place[2] === line))
    .map(([element, , start]) => ({ drawing, strip, element, start }))));
  alike.sort((left, right) => left.start - right.start);
  return alike.filter(({ start }) => start <= line).at(-1) ?? alike[0];
}

/**
 * The next element after `last` whose text holds the words, going round at the end.
 * @param {Drawing} drawing
 * @param {string} words
 * @param {Spot | undefined} last
 */
function findWords(drawing, words, last) {
  const found = drawing.strips.flatMap(({ places }, strip) => places
    .filter((place) => place[4].toLowerCase().includes(words.toLowerCase()))
    .map(([element]) => ({ strip, element })));
  const index = (found.findIndex(({ element }) => element === last?.element) + 1) % found.length;
  return { spot: found[index], count: found.length ? `${index + 1} of ${found.length}` : "not found" };
}

/**
 * Returns the function that shows the element at a place in a file. That is false if there is none.
 * @param {Plc} plc
 * @param {() => void} openView
 */
export function setUpDrawings(plc, openView) {
  const { drawings } = plc.project;
  const drawingChoice = find("drawing-choice", HTMLSelectElement);
  const instanceChoice = find("drawing-instance", HTMLSelectElement);
  const search = find("drawing-search", HTMLInputElement);
  const box = part("drawing");
  const current = () => drawings[drawingChoice.selectedIndex];
  /** @type {Spot | undefined} */
  let marked;

  const taps = new Taps(plc, box, () => tapsFor(box, current()?.signals ?? []), () => {
    paintWires(box, current()?.signals ?? [], taps);
    box.classList.toggle("old", taps.isOld);
    box.classList.toggle("unnoted", !taps.hasRun);
    setText(part("drawing-remark"), taps.remark);
  });
  const strips = new Strips(box, (strip) => {
    const drawing = current();
    if (drawing) {
      bindOperands(strip, drawing);
      paintWires(strip, drawing.signals, taps);
      strip.querySelector(`[data-element="${marked?.element}"]`)?.classList.add("marked");
    }
  });

  /**
   * @param {Element} strip
   * @param {Drawing} drawing
   */
  function bindOperands(strip, drawing) {
    const instance = instanceChoice.value;
    for (const symbol of strip.querySelectorAll("[data-operand]")) {
      const name = variableOf(plc, drawing, instance, String(symbol.getAttribute("data-operand")));
      if (name) {
        bind(symbol, name).setAttribute("data-edit", name);
      }
    }
    for (const symbol of strip.querySelectorAll("[data-instance]")) {
      const name = String(symbol.getAttribute("data-instance"));
      const inner = findInstance(`${instance}.${name}`) ?? findInstance(name);
      const label = symbol.querySelector(".instance");
      if (inner && label) {
        label.classList.add("opens");
        label.addEventListener("click", () => choose(inner.drawing, inner.path));
      }
    }
  }

  /** @param {string} wanted the path of an instance whose body may be drawn */
  function findInstance(wanted) {
    for (const drawing of drawings.filter(({ name, block }) => name === block)) {
      const path = plc.catalogue.instancesOf(drawing.block).find((each) => each.toLowerCase() === wanted.toLowerCase());
      if (path) {
        return { drawing, path };
      }
    }
    return undefined;
  }

  /**
   * @param {Drawing | undefined} drawing
   * @param {string} instance it may also be one inside the drawing's, or none of its
   */
  function choose(drawing, instance) {
    marked = undefined;
    if (!drawing) {
      box.replaceChildren(emptyNote("This PLC has no ladder and no block diagram."));
      return;
    }
    drawingChoice.selectedIndex = drawings.indexOf(drawing);
    const instances = drawing.block ? plc.catalogue.instancesOf(drawing.block) : [];
    const chosen = instances.filter((path) => `${instance}.`.toLowerCase().startsWith(`${path}.`.toLowerCase())).at(-1);
    instanceChoice.replaceChildren(...instances.map((path) => make("option", { selected: path === chosen }, path)));
    instanceChoice.hidden = instances.length === 0;
    const canRun = !drawing.block || instances.length > 0;
    taps.choose(canRun ? { pou: drawing.pou, instance: instanceChoice.value, tapCount: drawing.tapCount } : undefined);
    setText(part("drawing-found"), canRun ? "" : "The PLC has no instance of it.");
    strips.reset(drawing);
  }

  /** @param {Spot} spot */
  function mark(spot) {
    marked = spot;
    box.querySelector(".marked")?.classList.remove("marked");
    const symbol = strips.reveal(spot.strip)?.querySelector(`[data-element="${spot.element}"]`);
    symbol?.classList.add("marked");
    symbol?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  part("drawings-link").hidden = drawings.length === 0;
  drawingChoice.replaceChildren(...drawings.map(({ name }) => make("option", {}, name)));
  drawingChoice.onchange = instanceChoice.onchange = () => choose(current(), instanceChoice.value);
  search.onkeydown = ({ key }) => {
    const drawing = current();
    if (key === "Enter" && drawing && search.value.trim()) {
      const { spot, count } = findWords(drawing, search.value.trim(), marked);
      setText(part("drawing-found"), count);
      if (spot) {
        mark(spot);
      }
    }
  };
  plc.addEventListener("catalogue", () => choose(current(), instanceChoice.value));

  /**
   * @param {string} file
   * @param {number} line
   * @param {string} instance
   * @param {string} element as a message names it; may be empty
   */
  return (file, line, instance, element) => {
    const found = findElement(drawings, file, line, element);
    if (found) {
      openView();
      choose(found.drawing, instance);
      mark(found);
    }
    return Boolean(found);
  };
}
