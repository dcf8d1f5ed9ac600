// A term as ST text, with each variable's value beside its name.
import { addToGroup, make } from "./dom.js";
import { formatValue } from "./format.js";
import { reading } from "./readings.js";

/** @typedef {import("./terms.js").Scope} Scope */

/** A drawing's wires can unfold into more text than anyone reads. */
const MOST_TERMS = 400;
/** From the loosest to the tightest. */
const LEVELS = [["OR"], ["XOR"], ["AND"], ["=", "<>"], ["<", "<=", ">", ">="], ["+", "-"], ["*", "/", "MOD"], ["**"]];

export class Formula {
  /**
   * Where each term stands.
   * @type {Map<number, HTMLElement[]>}
   */
  elements = new Map();
  #room = MOST_TERMS;
  #scope;
  #follow;

  /**
   * @param {Scope} scope
   * @param {(name: string) => void} follow is called when a name is clicked
   */
  constructor(scope, follow) {
    this.#scope = scope;
    this.#follow = follow;
  }

  /**
   * @param {number} id
   * @param {number} level how tightly the operator around it binds
   * @returns {HTMLElement}
   */
  draw(id, level = 0) {
    const element = make("span", { className: "term" }, ...(--this.#room < 0 ? ["…"] : this.#partsOf(id, level)));
    addToGroup(this.elements, id, element);
    return element;
  }

  /** @param {number[]} conditions */
  drawAll(conditions) {
    const level = conditions.length > 1 ? LEVELS.findIndex(([op]) => op === "AND") : 0;
    return conditions.flatMap((id, position) => [position ? keyword(" AND ") : "", this.draw(id, level)]);
  }

  /**
   * Without values.
   * @param {number} id
   * @param {number} around how tightly the operator around it binds
   * @returns {string}
   */
  spell(id, around = 0) {
    const { op, text, first, second, operands } = this.#scope.term(id);
    const parts = this.#operation(id, around, (operand, level) => this.spell(operand, level), String);
    if (parts) {
      return parts.join("");
    }
    switch (op) {
      case "member":
      case "bit":
        return `${this.spell(first)}.${text}`;
      case "index":
        return `${this.spell(first)}[${this.spell(second)}]`.replaceAll("][", ", ");
      case "follow":
        return `${this.spell(first)}^`;
      case "counter":
        return String(this.#scope.counters.get(id) ?? text);
      case "duration":
      case "text":
        return formatValue(text, op);
      default:
        return text + (operands.length ? "(…)" : "");
    }
  }

  /**
   * An operator between its operands, or nothing for another kind of term.
   * @template Part
   * @param {number} id
   * @param {number} around
   * @param {(operand: number, level: number) => Part} show
   * @param {(text: string) => Part} word
   * @returns {(Part | string)[] | undefined}
   */
  #operation(id, around, show, word) {
    const { op, first, second, operands } = this.#scope.term(id);
    const level = LEVELS.findIndex((ops) => ops.includes(op));
    if (level >= 0) {
      const isAssociative = ["AND", "OR", "+"].includes(op);
      const parts = [show(first, level), word(` ${op} `), show(second, level + Number(!isAssociative))];
      return level < around ? ["(", ...parts, ")"] : parts;
    }
    if (op === "pass") {
      return [show(first, 0), word(" IN "), show(second, 0), "..", show(operands[2] ?? -1, 0)];
    }
    const isPrefix = op === "NOT" || op === "negate";
    return isPrefix ? [word(op === "NOT" ? "NOT " : "-"), show(first, LEVELS.length)] : undefined;
  }

  /**
   * @param {number} id
   * @param {number} around
   * @returns {(Node | string)[]}
   */
  #partsOf(id, around) {
    const { op, text, first, operands } = this.#scope.term(id);
    const parts = this.#operation(id, around, (operand, level) => this.draw(operand, level), keyword);
    if (parts) {
      return parts;
    }
    if (op === "call") {
      return [`${text}(`, ...operands.flatMap((operand, position) => [position ? ", " : "", this.draw(operand)]), ")"];
    }
    if (op === "member" && this.#scope.term(first).op === "call") {
      return [this.draw(first), `.${text}`];
    }
    if (op === "parameter") {
      return [`${text} := `, this.draw(first)];
    }
    const value = this.#scope.isPlace(id) ? reading(this.#scope, id) : undefined;
    if (!value) {
      return [this.spell(id)];
    }
    const onclick = () => value.dataset.name && this.#follow(value.dataset.name);
    return [make("span", { className: "place" },
      make("button", { className: "link", title: "Why does it have this value?", onclick }, this.spell(id)), value)];
  }
}

/** @param {string} text */
export function keyword(text) {
  return make("span", { className: "t-keyword" }, text);
}
