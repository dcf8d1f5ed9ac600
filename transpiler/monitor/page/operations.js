// ST's operators and simplest functions, on values as the PLC reports them.

/**
 * A BOOL is 0 or 1, and a duration counts milliseconds. The kinds are those of the catalogue.
 * @typedef {{kind: string, value: number | string}} Value
 */

/** @param {boolean} holds */
const truth = (holds) => ({ kind: "bool", value: Number(holds) });

/** @type {Record<string, (left: number | string, right: number | string) => boolean>} */
const COMPARISONS = {
  "=": (left, right) => left === right,
  "<>": (left, right) => left !== right,
  "<": (left, right) => left < right,
  "<=": (left, right) => left <= right,
  ">": (left, right) => left > right,
  ">=": (left, right) => left >= right,
};

/** @type {Record<string, (left: bigint, right: bigint) => bigint>} */
const LOGIC = { AND: (left, right) => left & right, OR: (left, right) => left | right,
  XOR: (left, right) => left ^ right };

/** @type {Record<string, (...numbers: number[]) => number>} */
const ARITHMETIC = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => left / right,
  "**": Math.pow,
  MOD: (left, right) => left % right,
  negate: (number) => -number,
  ABS: Math.abs,
  SQRT: Math.sqrt,
  SIN: Math.sin,
  COS: Math.cos,
  TRUNC: Math.trunc,
  MIN: Math.min,
  MAX: Math.max,
  LIMIT: (low, number, high) => Math.min(Math.max(number, low), high),
};

/**
 * The functions that a drawing has in place of operators.
 * @type {Record<string, string>}
 */
const OPERATORS = { ADD: "+", SUB: "-", MUL: "*", DIV: "/", EQ: "=", NE: "<>", LT: "<", LE: "<=", GT: ">", GE: ">=" };

/** @param {string} name of an operator or a function */
export function operatorOf(name) {
  return OPERATORS[name.toUpperCase()] ?? (name === "negate" ? name : name.toUpperCase());
}

/**
 * @param {string} text as a trace spells it
 * @param {string} kind
 * @returns {Value | undefined} nothing for a number that JavaScript would get wrong
 */
export function valueOf(text, kind) {
  if (!["bool", "integer", "real", "duration"].includes(kind)) {
    return { kind, value: text };
  }
  const value = Number(text);
  return (kind === "integer" ? Number.isSafeInteger(value) : Number.isFinite(value)) ? { kind, value } : undefined;
}

/**
 * @param {string} op
 * @param {Value} left
 * @param {Value} right
 */
function compare(op, left, right) {
  const isEnum = left.kind === "enum" || right.kind === "enum";
  // The page knows only the names of an enumeration's values, and so not their order.
  if (typeof left.value !== typeof right.value || (isEnum && op !== "=" && op !== "<>")) {
    return undefined;
  }
  /** @param {Value} side */
  const plain = ({ value }) => (isEnum ? String(value).toUpperCase() : value);
  return truth(Boolean(COMPARISONS[op]?.(plain(left), plain(right))));
}

/**
 * @param {string} op as `operatorOf` gives it
 * @param {(Value | undefined)[]} operands
 * @param {boolean} keepsFractions 1 / 2 is 0.5, as a drawing wants it, and not 0
 * @returns {Value | undefined} nothing when it cannot be known
 */
export function operate(op, operands, keepsFractions) {
  const [first, second] = operands;
  const decider = { AND: 0, OR: 1 }[op];
  if (operands.some((operand) => operand?.kind === "bool" && operand.value === decider)) {
    return truth(decider === 1);
  }
  if (op === "SEL") {
    return first && operands[first.value ? 2 : 1];
  }
  const known = operands.filter((operand) => operand !== undefined);
  if (!first || known.length < operands.length) {
    return undefined;
  }
  if (op in COMPARISONS) {
    return second && operands.length === 2 ? compare(op, first, second) : undefined;
  }
  const numbers = known.map(({ value }) => value).filter((value) => typeof value === "number");
  const kind = ["duration", "real"].find((wide) => known.some((operand) => operand.kind === wide)) ?? "integer";
  const [logic, arithmetic] = [LOGIC[op], ARITHMETIC[op]];
  if (numbers.length < known.length) {
    return undefined;
  }
  if (op === "NOT") {
    return first.kind === "bool" ? truth(!first.value) : undefined;
  }
  if (logic && numbers.every(Number.isInteger)) {
    return { kind: first.kind, value: Number(numbers.map(BigInt).reduce(logic)) };
  }
  if (op === "MOVE" || op.startsWith("BOOL_TO_") && op.endsWith("INT")) {
    return op === "MOVE" ? first : { kind, value: first.value };
  }
  const value = op === "+" || op === "*" ? numbers.reduce((sum, next) => arithmetic?.(sum, next) ?? NaN)
    : arithmetic?.(...numbers) ?? NaN;
  const isCut = kind === "integer" && op === "/" && !keepsFractions;
  return Number.isFinite(value) ? { kind, value: isCut ? Math.trunc(value) : value } : undefined;
}
