// Elements that show a variable. Whatever has `data-name` and is in an open view is read and painted.
import { make, setText } from "./dom.js";
import { formatValue } from "./format.js";

/** @typedef {import("./plc.js").Plc} Plc */

/**
 * Gives the element the classes `on` and `forced`, and if it has the class `value`, the value as its text.
 * @template {Element} Kind
 * @param {Kind} element
 * @param {string} name
 */
export function bind(element, name) {
  element.setAttribute("data-name", name);
  return element;
}

/**
 * A value that opens the editor when it is clicked.
 * @param {string} name
 */
export function valueButton(name) {
  const button = bind(make("button", { className: "value", title: name }, "…"), name);
  button.dataset.edit = name;
  return button;
}

function inSight() {
  return document.querySelectorAll(":is([data-view]:not([hidden]), aside, dialog[open]) [data-name]");
}

/** @type {(() => string[])[]} */
const otherReaders = [];

/**
 * For values that no element shows as they are.
 * @param {() => string[]} wanted gives the names that are needed now
 */
export function alsoRead(wanted) {
  otherReaders.push(wanted);
}

export function namesInSight() {
  const shown = Array.from(inSight(), (element) => String(element.getAttribute("data-name")));
  return [...new Set([...shown, ...otherReaders.flatMap((wanted) => wanted())])];
}

/** @param {Plc} plc */
export function paint(plc) {
  for (const element of inSight()) {
    const name = String(element.getAttribute("data-name"));
    const value = plc.values.get(name);
    const { kind, type } = plc.catalogue.find(name) ?? { kind: "bool", type: "BOOL" };
    element.classList.toggle("on", kind === "bool" && value === "1");
    element.classList.toggle("unread", value === undefined);
    element.classList.toggle("forced", plc.forces.has(name));
    if (element.classList.contains("value")) {
      setText(element, value === undefined ? "…" : formatValue(value, kind, type));
    }
  }
}
