// The elements of a machine view that write.
import { reasonOf } from "./server.js";

/** @typedef {import("./plc.js").Plc} Plc */
/** @typedef {import("./terms.js").Scope} Scope */
/** @typedef {import("./types.js").Binding} Binding */

/** The PLC lets go of a button by itself after this time, unless the page says that it is still held. */
const HOLD_MS = 1000;
const RENEWAL_MS = 250;

/**
 * @param {Plc} plc
 * @param {string} name
 * @param {string} value
 * @param {Promise<unknown>} released
 * @param {() => boolean} isDown
 */
async function hold(plc, name, value, released, isDown) {
  let asked = 0;
  do {
    asked = performance.now();
    await plc.send("hold", name, value, `${HOLD_MS}ms`);
    await Promise.race([released, new Promise((resolve) => setTimeout(resolve, RENEWAL_MS))]);
    // Once the PLC has let go, a late renewal would be a second press that nobody made.
  } while (isDown() && performance.now() - asked < HOLD_MS);
  await plc.send("hold", name, value, "0ms");
}

/**
 * Returns the functions that press and release it.
 * @param {Plc} plc
 * @param {Element} element
 */
function momentary(plc, element) {
  /** Presses reach the PLC in their order, each with its release. */
  let queue = Promise.resolve();
  let release = () => {};

  /**
   * @param {string} name
   * @param {string} value
   */
  function press(name, value) {
    release();
    const listening = new AbortController();
    const { signal } = listening;
    const released = new Promise((resolve) => signal.addEventListener("abort", resolve));
    release = () => listening.abort();
    // The end of a press may never reach a page that has lost the focus, or an element that has gone.
    for (const event of ["blur", "pagehide", "visibilitychange", "hashchange", "contextmenu"]) {
      addEventListener(event, release, { signal });
    }
    const isDown = () => !signal.aborted && plc.canChange && element.getBoundingClientRect().width > 0;
    element.classList.add("pressed");
    const pressedAt = performance.now();
    // A press that has waited behind an unanswered one is no longer meant.
    queue = queue.then(() => (performance.now() - pressedAt < HOLD_MS ? hold(plc, name, value, released, isDown)
      : Promise.reject(new Error("The PLC answered too slowly, so the press was dropped."))))
      .then(() => "", reasonOf)
      .then((reason) => {
        listening.abort();
        element.classList.remove("pressed");
        plc.report(reason);
      });
  }
  return { press, release: () => release() };
}

/**
 * As the PLC reads it.
 * @param {import("./operations.js").Value} given
 * @param {string} kind of the variable
 */
function spell({ value }, kind) {
  if (kind === "duration") {
    return `T#${value}ms`;
  }
  return String(kind === "integer" ? Math.round(Number(value)) : value);
}

/**
 * @param {Scope} scope
 * @param {Binding} binding
 * @param {string} name
 * @param {(name: string) => void} openEditor
 */
function write(scope, { name: verb, terms: [target = -1, given = -1], texts: [enumerator] }, name, openEditor) {
  const { plc } = scope;
  const value = scope.value(verb === "toggle" ? target : given);
  if (verb === "edit") {
    openEditor(name);
  } else if (enumerator) {
    plc.command("set", name, enumerator);
  } else if (!value) {
    plc.report(`The value for ${name} is not known, so nothing was written.`);
  } else if (verb === "toggle") {
    // A second click may come before the next reading.
    value.value = Number(!value.value);
    plc.command("set", name, String(value.value));
  } else {
    plc.command("set", name, spell(value, plc.catalogue.find(name)?.kind ?? "bool"));
  }
}

/**
 * Does nothing to an element without a binding that writes.
 * @param {SVGElement} element
 * @param {Binding[]} bindings
 * @param {Scope} scope
 * @param {(name: string) => void} openEditor
 */
export function setUpButton(element, bindings, scope, openEditor) {
  const { plc } = scope;
  const clicked = bindings.filter(({ name }) => ["toggle", "set", "edit"].includes(name));
  const held = bindings.filter(({ name }) => name === "press")
    .map((binding) => ({ binding, ...momentary(plc, element) }));
  if (clicked.length + held.length === 0) {
    return;
  }
  element.setAttribute("role", "button");
  element.tabIndex = 0;

  /**
   * @param {Binding} binding
   * @param {(name: string) => void} act
   */
  function operate({ name: verb, terms: [target = -1] }, act) {
    const name = scope.nameOf(target);
    if (name === undefined) {
      plc.report(`This PLC has no variable ${scope.pathOf(target) ?? "for this button"}.`);
    } else if (plc.canChange || verb === "edit") {
      act(name);
    }
  }
  const down = () => held.forEach(({ binding, press }) => (
    operate(binding, (name) => press(name, binding.texts[0] ?? "1"))));
  const up = () => held.forEach(({ release }) => release());
  const click = () => clicked.forEach((binding) => operate(binding, (name) => write(scope, binding, name, openEditor)));

  // Of buttons that lie inside each other, only the innermost acts.
  element.onpointerdown = (event) => {
    event.stopPropagation();
    if (event.button === 0 && held.length > 0) {
      element.setPointerCapture(event.pointerId);
      down();
    }
  };
  element.onclick = (event) => {
    event.stopPropagation();
    click();
  };
  element.onkeydown = (event) => {
    if (event.key === " " || event.key === "Enter") {
      event.preventDefault();
      event.stopPropagation();
      if (!event.repeat) {
        down();
        click();
      }
    }
  };
  for (const event of ["pointerup", "pointercancel", "lostpointercapture", "keyup", "blur"]) {
    element.addEventListener(event, up);
  }
}
