// Lights the wires of a drawing, and writes their values. draw/network_drawing.hpp lists the attributes.
import { setText } from "./dom.js";
import { formatValue } from "./format.js";

/** @typedef {import("./taps.js").Reading} Reading */
/** @typedef {import("./types.js").Drawing["signals"]} Signals */

/** In characters, and in pixels. A longer value is squeezed, and then cut. */
const ROOM = { plain: 10, squeezed: 14, pixels: 62 };

/** @param {Element} root */
function signalsIn(root) {
  return [...root.querySelectorAll("[data-signal], .progress")].flatMap((part) => (
    ["signal", "elapsed", "preset"].flatMap((name) => part.getAttribute(`data-${name}`) ?? []).map(Number)));
}

/**
 * The taps from which all that is under `root` follows.
 * @param {Element} root
 * @param {Signals} signals
 */
export function tapsFor(root, signals) {
  const needed = new Set(signalsIn(root));
  /** @type {Set<number>} */
  const taps = new Set();
  // A set's loop also visits what is added on the way.
  for (const index of needed) {
    const [kind, ...operands] = signals[index] ?? ["or"];
    operands.forEach((operand) => (kind === "tap" ? taps : needed).add(operand));
  }
  return [...taps];
}

/**
 * Gives a signal's value, or nothing if the scan did not compute it.
 * @param {Signals} signals
 * @param {import("./taps.js").Taps} taps
 */
function evaluator(signals, taps) {
  /** @type {Map<number, Reading | undefined>} */
  const known = new Map();
  /** @param {boolean} truth */
  const boolean = (truth) => ({ kind: "bool", value: truth ? "1" : "0" });

  /**
   * @param {Signals[number]} signal
   * @returns {Reading | undefined}
   */
  function compute([kind, ...operands]) {
    if (kind === "tap") {
      return taps.readings.get(Number(operands[0]));
    }
    const inputs = operands.map(valueOf);
    if (kind === "not") {
      return inputs[0]?.kind === "bool" ? boolean(inputs[0].value === "0") : undefined;
    }
    if (kind === "first" || inputs.length === 1) {
      return inputs.find(Boolean);
    }
    const deciding = boolean(kind === "or");
    if (inputs.some((input) => input?.kind === "bool" && input.value === deciding.value)) {
      return deciding;
    }
    return inputs.every((input) => input?.kind === "bool") ? boolean(kind === "and") : undefined;
  }

  /** @param {number} index */
  function valueOf(index) {
    if (taps.hasRun && !known.has(index)) {
      // Wires may be drawn in a ring.
      known.set(index, undefined);
      known.set(index, compute(signals[index] ?? ["or"]));
    }
    return known.get(index);
  }
  return valueOf;
}

/**
 * @param {Element} label
 * @param {Reading | undefined} reading
 */
function showReading(label, reading) {
  const whole = reading ? formatValue(reading.value, reading.kind) : "";
  const rounded = reading?.kind === "real" && Number(whole) ? String(Number(Number(whole).toPrecision(6))) : whole;
  const text = rounded.length > ROOM.squeezed ? `${rounded.slice(0, ROOM.squeezed - 1)}…` : rounded;
  setText(label, text);
  if (text.length > ROOM.plain) {
    label.setAttribute("textLength", String(ROOM.pixels));
    label.setAttribute("lengthAdjust", "spacingAndGlyphs");
  } else {
    label.removeAttribute("textLength");
  }
}

/**
 * @param {Element} root
 * @param {Signals} signals
 * @param {import("./taps.js").Taps} taps
 */
export function paintWires(root, signals, taps) {
  const valueOf = evaluator(signals, taps);
  for (const part of root.querySelectorAll("[data-signal]")) {
    const reading = valueOf(Number(part.getAttribute("data-signal")));
    part.classList.toggle("live", reading?.kind === "bool" && reading.value === "1");
    part.classList.toggle("skipped", taps.hasRun && !reading);
    if (part.classList.contains("reading")) {
      showReading(part, reading);
    }
  }
  for (const bar of root.querySelectorAll(".progress")) {
    /** @param {string} name */
    const time = (name) => Number(valueOf(Number(bar.getAttribute(name)))?.value);
    const share = Math.max(0, Math.min(1, time("data-elapsed") / time("data-preset") || 0));
    const width = (share * Number(bar.getAttribute("data-width"))).toFixed(1);
    if (bar.getAttribute("width") !== width) {
      bar.setAttribute("width", width);
    }
  }
}
