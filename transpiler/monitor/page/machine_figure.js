// One bound element of a machine view, and how values change its look.
import { formatValue } from "./format.js";

/** @typedef {import("./terms.js").Scope} Scope */
/** @typedef {import("./types.js").Binding} Binding */

/** After a longer pause between two readings, the way from one to the other is not known. */
const LONGEST_GLIDE_MS = 500;
const SHAPES = "path, rect, circle, ellipse, line, polyline, polygon, use";
const NUMBER_PATTERN = /#+(?:([.,])(#+))?/;

/** A number that glides from one reading to the next, so that a few readings a second make a smooth motion. */
class Glide {
  #from = 0;
  #to = 0;
  #start = 0;
  #length = 0;

  /** @param {number} now */
  at(now) {
    const progress = this.#length > 0 ? Math.min(1, (now - this.#start) / this.#length) : 1;
    return this.#from + (this.#to - this.#from) * progress;
  }

  /**
   * @param {number} value
   * @param {number} now
   * @param {number} length in milliseconds
   * @param {number} longestWay a greater change is a jump, such as that of a part which starts anew
   * @param {number} turn for an angle 360, which is then reached by the shorter way
   */
  aim(value, now, length, longestWay, turn = 0) {
    this.#from = this.at(now);
    this.#from += turn && Math.round((value - this.#from) / turn) * turn;
    this.#to = value;
    this.#start = now;
    this.#length = Math.abs(value - this.#from) > longestWay ? 0 : length;
  }
}

/**
 * Editors give each shape its own colour, so a group's colour must go to the shapes in it.
 * @param {SVGElement} element
 * @param {string} property
 * @param {Element[]} others elements that have such a binding of their own
 */
function paintedBy(element, property, others) {
  /** @param {string} selector */
  const inside = (selector) => Array.from(/** @type {NodeListOf<SVGElement>} */ (element.querySelectorAll(selector)))
    .filter((shape) => getComputedStyle(shape).getPropertyValue(property) !== "none"
      && !others.some((other) => other !== element && element.contains(other) && other.contains(shape)));
  const shapes = inside(SHAPES);
  return (shapes.length ? shapes : [element, ...inside("text, tspan")])
    .map((shape) => ({ shape, drawn: shape.style.getPropertyValue(property) }));
}

/**
 * The piece of text that takes the value: the one with a pattern such as `#.#`, or else all of them.
 * @param {Element} element
 */
function textSlotOf(element) {
  const pieces = [element, ...element.querySelectorAll("text, tspan, textPath")]
    .flatMap((holder) => [...holder.childNodes])
    .filter((node) => node instanceof Text && node.data.trim());
  const patterned = pieces.find((piece) => NUMBER_PATTERN.test(piece.textContent ?? ""));
  if (patterned) {
    return { node: patterned, pattern: patterned.textContent ?? "" };
  }
  pieces.slice(1).forEach((piece) => piece.remove());
  return { node: pieces[0] ?? (element.querySelector("tspan, text") ?? element).appendChild(new Text()), pattern: "" };
}

/**
 * @param {import("./operations.js").Value | undefined} shown
 * @param {string} pattern
 */
function spell(shown, pattern) {
  const [, mark = ".", decimals = ""] = NUMBER_PATTERN.exec(pattern) ?? [];
  let text = "–";
  if (typeof shown?.value === "string") {
    text = shown.value;
  } else if (shown && pattern && shown.kind !== "bool") {
    text = shown.value.toFixed(decimals.length).replace(/^-([0.]+)$/, "$1").replace(".", mark);
  } else if (shown) {
    text = formatValue(String(Number.isInteger(shown.value) ? shown.value : Number(shown.value.toPrecision(6))),
      shown.kind);
  }
  return pattern ? pattern.replace(NUMBER_PATTERN, () => text) : text;
}

export class Figure {
  #element;
  #bindings;
  #size;
  #drawnTransform;
  /** @type {Map<string, Glide>} */
  #glides = new Map();
  /** @type {Map<string, ReturnType<typeof paintedBy>>} */
  #painted = new Map();
  #text;
  /** @type {DOMPoint | undefined} */
  #pivot;
  #speeds = { spin: 0, flow: 0 };
  #turned = 0;
  #flowed = 0;
  #wasInSight = false;
  #look = "";

  /**
   * @param {SVGGraphicsElement} element
   * @param {Binding[]} bindings
   * @param {number} size of the whole drawing
   * @param {import("./machine.js").Bound[]} all the drawing's bound elements
   */
  constructor(element, bindings, size, all) {
    this.#element = element;
    this.#bindings = bindings;
    this.#size = size;
    this.#drawnTransform = element.getAttribute("transform") ?? "";
    for (const { name } of bindings) {
      if (name === "fill" || name === "stroke") {
        const others = all.filter((other) => other.bindings.some((binding) => binding.name === name));
        this.#painted.set(name, paintedBy(element, name, others.map((other) => other.element)));
      } else if (name === "text") {
        this.#text = textSlotOf(element);
      } else if (["move-x", "move-y", "rotate", "level"].includes(name)) {
        this.#glides.set(name, new Glide());
      }
    }
  }

  /**
   * Takes a new reading.
   * @param {Scope} scope
   * @param {number} now
   * @param {number} interval since the last one
   */
  update(scope, now, interval) {
    const length = this.#wasInSight && interval < LONGEST_GLIDE_MS ? interval : 0;
    let isKnown = true;
    for (const { name, terms, texts } of this.#bindings) {
      const values = terms.map((id) => scope.value(id));
      const [first, second] = values.map((value) => Number(value?.value ?? NaN));
      const glide = this.#glides.get(name);
      if (glide) {
        isKnown &&= !Number.isNaN(first);
        const isMove = name.startsWith("move");
        glide.aim(Number.isNaN(first) ? glide.at(now) : Number(first), now, length,
          isMove ? this.#size / 5 : Infinity, name === "rotate" ? 360 : 0);
      } else if (name === "spin" || name === "flow") {
        this.#speeds[name] = first || 0;
      } else if (name === "pivot") {
        this.#pivot = new DOMPoint(first || 0, second || 0);
      } else if (name === "show") {
        this.#element.style.setProperty("display", first ? "inline" : "none", "important");
      } else if (name === "text" && this.#text) {
        const text = spell(scope.plc.live ? values[0] : undefined, this.#text.pattern);
        if (this.#text.node.textContent !== text) {
          this.#text.node.textContent = text;
        }
      } else {
        const colour = scope.plc.live ? texts[values.findIndex((value) => value?.value)] : undefined;
        for (const { shape, drawn } of this.#painted.get(name) ?? []) {
          shape.style.setProperty(name, colour ?? drawn, colour ? "important" : "");
        }
      }
    }
    this.#wasInSight = isKnown && !this.#element.closest("[style*='display: none']");
    this.animate(now, 0);
  }

  /**
   * @param {number} now
   * @param {number} seconds for which things have turned and flowed since the last call
   */
  animate(now, seconds) {
    this.#turned = (this.#turned + this.#speeds.spin * seconds) % 360;
    this.#flowed += this.#speeds.flow * seconds;
    const [x = 0, y = 0, angle = 0, level] = ["move-x", "move-y", "rotate", "level"]
      .map((name) => this.#glides.get(name)?.at(now));
    const turn = angle + this.#turned;
    const pivot = turn === 0 ? undefined : this.#findPivot();
    const rotation = pivot ? `rotate(${turn} ${pivot.x} ${pivot.y})` : "";
    const look = [x, y, rotation, level, this.#flowed].join();
    if (look === this.#look) {
      return;
    }
    this.#look = look;
    if (x || y || rotation || this.#element.hasAttribute("transform")) {
      this.#element.setAttribute("transform", `translate(${x} ${y}) ${rotation} ${this.#drawnTransform}`);
    }
    if (level !== undefined) {
      this.#element.style.clipPath = `inset(${100 - Math.min(100, Math.max(0, level))}% -50% -50%) fill-box`;
    }
    if (this.#flowed !== 0) {
      for (const shape of [this.#element, ...this.#element.querySelectorAll(SHAPES)]) {
        /** @type {SVGElement} */ (shape).style.strokeDashoffset = String(-this.#flowed);
      }
    }
  }

  /** By default it is the middle of the element as it was drawn, which is known once that has been in sight. */
  #findPivot() {
    const box = this.#pivot ? undefined : this.#element.getBBox?.();
    if (box && box.width + box.height > 0) {
      this.#element.setAttribute("transform", this.#drawnTransform || "translate(0)");
      const middle = new DOMPoint(box.x + box.width / 2, box.y + box.height / 2);
      this.#pivot = middle.matrixTransform(this.#element.transform.baseVal.consolidate()?.matrix);
    }
    return this.#pivot;
  }
}
