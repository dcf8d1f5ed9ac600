// The expressions that the server has taken from the sources and the machine views, with their live values.
import { operate, operatorOf, valueOf } from "./operations.js";

/** @typedef {import("./operations.js").Value} Value */

/** Up to this many elements are all read, so that `a[i]` and `i` are of the same scan. */
const MOST_CANDIDATES = 200;
const ROOTS = ["name", "own", "global", "this"];
const SELECTORS = ["member", "index", "bit"];
const LITERALS = ["integer", "real", "duration", "text", "enum"];

/**
 * `a[1]` and 2 give `a[1,2]`, as the PLC names it.
 * @param {string} array
 * @param {number | string} index
 */
function elementOf(array, index) {
  return array.endsWith("]") ? `${array.slice(0, -1)},${index}]` : `${array}[${index}]`;
}

/** Gives terms the meaning that they have in one instance. A term is its position in the project's table. */
export class Scope {
  /**
   * The values that loop counters are taken to have.
   * @type {Map<number, number>}
   */
  counters = new Map();
  keepsFractions = false;

  /** @type {Map<number, Value | undefined>} */
  #known = new Map();
  /** @type {unknown} */
  #knownFor;

  /**
   * @param {import("./plc.js").Plc} plc
   * @param {string} instance empty outside any
   */
  constructor(plc, instance = "") {
    this.plc = plc;
    this.instance = instance;
  }

  /** @param {number} id */
  term(id) {
    const [op, text, operands] = this.plc.project.terms[id] ?? ["unknown", "…", []];
    return { op, text, operands, first: operands[0] ?? -1, second: operands[1] ?? -1 };
  }

  /** @param {number} id */
  isPlace(id) {
    const { op } = this.term(id);
    return ROOTS.includes(op) || SELECTORS.includes(op);
  }

  /**
   * The indices in a place.
   * @param {number} id
   * @returns {number[]}
   */
  indicesOf(id) {
    const { op, first, second } = this.term(id);
    return SELECTORS.includes(op) ? [...this.indicesOf(first), ...(op === "index" ? [second] : [])] : [];
  }

  /**
   * A place's path in the PLC, whether or not the PLC has it.
   * @param {number} id
   * @param {(index: number) => number | string | undefined} indexOf
   * @returns {string | undefined}
   */
  pathOf(id, indexOf = (index) => this.value(index)?.value) {
    const { op, text, first, second } = this.term(id);
    const { catalogue } = this.plc;
    if (op === "this") {
      return this.instance;
    }
    if (ROOTS.includes(op)) {
      const own = `${this.instance}.${text}`;
      const isOwn = op === "own" || (op === "name" && catalogue.branch(own));
      return isOwn ? own : catalogue.branch(text)?.path ?? catalogue.atAddress(text)?.name ?? text;
    }
    const whole = SELECTORS.includes(op) ? this.pathOf(first, indexOf) : undefined;
    if (whole === undefined) {
      return undefined;
    }
    if (op === "index") {
      const index = indexOf(second);
      return index === undefined ? undefined : elementOf(whole, index);
    }
    return catalogue.isList(whole) && !catalogue.branch(`${whole}.${text}`) ? text : `${whole}.${text}`;
  }

  /**
   * The name under which the PLC has a place's value now.
   * @param {number} id
   */
  nameOf(id) {
    return this.#named(this.pathOf(id));
  }

  /**
   * All that a term needs to be read.
   * @param {number} id
   * @param {Set<string>} names is added to
   * @param {Set<number>} seen
   */
  collectNames(id, names, seen = new Set()) {
    if (seen.has(id)) {
      return names;
    }
    seen.add(id);
    const isPlace = this.isPlace(id);
    for (const name of isPlace ? this.candidatesOf(id) : []) {
      names.add(name);
    }
    for (const operand of isPlace ? this.indicesOf(id) : this.term(id).operands) {
      this.collectNames(operand, names, seen);
    }
    return names;
  }

  /**
   * The names that a place can have as its index changes, or only the present one when they are many.
   * @param {number} id
   */
  candidatesOf(id) {
    const varying = this.indicesOf(id).filter((index) => this.isVarying(index));
    const [before = "", after = ""] = (varying.length === 1
      ? this.pathOf(id, (index) => (index === varying[0] ? "?" : this.value(index)?.value)) ?? "" : "").split("?");
    const elements = this.plc.catalogue.branch(before.slice(0, before.lastIndexOf("[")))?.children;
    const position = before.slice(before.lastIndexOf("[")).split(",").length - 1;
    const paths = after && elements && elements.size <= MOST_CANDIDATES
      ? Array.from(elements.keys(), (label) => `${before}${label.slice(1, -1).split(",")[position]}${after}`)
      : [this.pathOf(id)];
    return paths.map((path) => this.#named(path)).filter((name) => name !== undefined);
  }

  /** @param {number} index */
  isVarying(index) {
    return this.term(index).op !== "integer" && !this.counters.has(index);
  }

  /**
   * @param {number} id
   * @returns {Value | undefined} nothing when it has not been read, or cannot be known
   */
  value(id) {
    if (this.#knownFor !== this.plc.values) {
      this.#knownFor = this.plc.values;
      this.#known.clear();
    }
    if (!this.#known.has(id)) {
      this.#known.set(id, this.#compute(id));
    }
    return this.#known.get(id);
  }

  /**
   * The operator or function of a term, with its operands. A function's parameters count by position.
   * @param {number} id
   */
  operationOf(id) {
    const { op, text, operands } = this.term(id);
    if (op !== "call") {
      return { op: operatorOf(op), operands };
    }
    if (operands.some((operand) => this.term(operand).op === "parameter" && /^EN$/i.test(this.term(operand).text))) {
      return { op: "UNKNOWN", operands };
    }
    // The standard's names for parameters sort in the order of their positions, except for LIMIT's.
    const order = ["G", "MN", "IN", "MX"];
    /** @param {number} operand */
    const rank = (operand) => {
      const [, name = "", number] = /^(\D*)(\d*)$/.exec(this.term(operand).text.toUpperCase()) ?? [];
      return this.term(operand).op === "parameter" ? order.indexOf(name) * 1000 + Number(number) : 0;
    };
    return { op: operatorOf(text), operands: operands.toSorted((left, right) => rank(left) - rank(right)) };
  }

  /** @param {string | undefined} path */
  #named(path = "") {
    const { catalogue } = this.plc;
    const [, word = "", bit] = /^(.*)\.(\d+)$/.exec(path) ?? [];
    const holder = catalogue.find(word);
    // A step stands for its flag.
    return (catalogue.find(path) ?? catalogue.find(`${path}.X`))?.name
      ?? (holder?.kind === "integer" ? `${holder.name}.${bit}` : undefined);
  }

  /**
   * @param {number} id
   * @returns {Value | undefined}
   */
  #compute(id) {
    const { op, text, first } = this.term(id);
    if (this.isPlace(id)) {
      const name = this.nameOf(id) ?? "";
      const read = this.plc.values.get(name);
      const { kind, type } = this.plc.catalogue.find(name) ?? { kind: "bool", type: "BOOL" };
      return read === undefined ? undefined : valueOf(read, kind, type);
    }
    if (LITERALS.includes(op)) {
      return valueOf(text, op);
    }
    if (op === "bool" || op === "counter") {
      const value = op === "bool" ? Number(text === "TRUE") : this.counters.get(id);
      return value === undefined ? undefined : { kind: op === "bool" ? op : "integer", value };
    }
    if (op === "parameter") {
      return this.value(first);
    }
    const operation = this.operationOf(id);
    const values = operation.operands.map((operand) => this.value(operand));
    // Beside an enumeration, a name that is no variable is one of its values.
    if (values.some((value) => value?.kind === "enum") && (op === "=" || op === "<>")) {
      operation.operands.forEach((operand, side) => {
        const name = this.term(operand);
        if (["name", "member"].includes(name.op) && !this.nameOf(operand) && !this.#isBelowVariable(operand)) {
          values[side] = { kind: "enum", value: name.text };
        }
      });
    }
    return operate(operation.op, values, this.keepsFractions);
  }

  /**
   * Unlike `Mode.Auto`, `axis.mode` is a variable even where its value cannot be read.
   * @param {number} id
   * @returns {boolean}
   */
  #isBelowVariable(id) {
    const { op, first } = this.term(id);
    return op === "member" ? this.#isBelowVariable(first)
      : op !== "name" || Boolean(this.plc.catalogue.branch(this.pathOf(id) ?? ""));
  }
}
