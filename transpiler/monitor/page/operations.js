// ST's operators and simplest functions, on values as the PLC reports them.

/**
 * A BOOL is 0 or 1, and a duration counts milliseconds. The kinds are those of the catalogue.
 * `type` is that of the variable that it comes from. A literal has none, and takes that of the other operand.
 * @typedef {{kind: string, value: number | string, type?: string}} Value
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

/** @type {Record<string, number>} */
const BITS = { SINT: 8, BYTE: 8, INT: 16, WORD: 16, DINT: 32, DWORD: 32, REAL: 32, LINT: 64, LWORD: 64, LREAL: 64 };
const GIVE_REALS = ["**", "SQRT", "SIN", "COS"];

/** @param {string} name of an operator or a function */
export function operatorOf(name) {
  return OPERATORS[name.toUpperCase()] ?? (name === "negate" ? name : name.toUpperCase());
}

/**
 * @param {string} text as a trace spells it
 * @param {string} kind
 * @param {string} type
 * @returns {Value | undefined} nothing for a number that JavaScript would get wrong
 */
export function valueOf(text, kind, type = "") {
  if (!["bool", "integer", "real", "duration"].includes(kind)) {
    return { kind, value: text };
  }
  const value = Number(text);
  const isExact = kind === "integer" ? Number.isSafeInteger(value) : Number.isFinite(value);
  return isExact ? { kind, value, type } : undefined;
}

/**
 * Whether a result is the same at any width, so that it does not matter at which the dialect computes it.
 * @param {number} value
 * @param {string} type
 */
function fitsIn(value, type) {
  const bits = BITS[type.replace(/^U/, "")] ?? 8;
  const isSigned = /^[SDL]?INT$/.test(type);
  const isKnown = isSigned || /^(U[SDL]?INT|BYTE|[DL]?WORD)$/.test(type);
  const limit = 2 ** (isSigned || !isKnown ? bits - 1 : bits);
  return value < limit && value >= (isSigned ? -limit : 0);
}

/**
 * The type that an operation computes in.
 * @param {Value[]} operands
 * @param {string} kind of its result
 */
function typeOf(operands, kind) {
  /** @param {string} type */
  const bitsOf = (type) => BITS[type.replace(/^U/, "")] ?? 0;
  const types = operands.filter((operand) => operand.kind === kind).map(({ type = "" }) => type).filter(Boolean);
  return types.toSorted((left, right) => bitsOf(right) - bitsOf(left))[0] ?? "";
}

/**
 * A result as the PLC has it, or nothing where that may have wrapped around.
 * @param {number} value
 * @param {string} kind
 * @param {string} type
 * @param {string} op
 * @returns {Value | undefined}
 */
function asInPlc(value, kind, type, op) {
  if (kind === "integer") {
    const whole = op === "/" ? Math.trunc(value) : value;
    return Number.isSafeInteger(whole) && (!type || fitsIn(whole, type)) ? { kind, value: whole, type } : undefined;
  }
  const rounded = type === "REAL" ? Math.fround(value) : value;
  return Number.isFinite(rounded) && (kind !== "duration" || value >= 0) ? { kind, value: rounded, type } : undefined;
}

/**
 * A trace spells a REAL with only the digits that tell it from the next, and a literal beside a REAL is one too.
 * @param {Value[]} operands
 */
function withSinglesRounded(operands) {
  const isSingle = typeOf(operands, "real") === "REAL";
  return operands.map((operand) => (operand.kind === "real" && (isSingle || operand.type === "REAL")
    ? { ...operand, value: Math.fround(Number(operand.value)) } : operand));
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
 * @param {boolean} keepsFractions 1 / 2 is 0.5 and nothing wraps around, as a machine view wants it
 * @returns {Value | undefined} nothing when it cannot be known
 */
export function operate(op, operands, keepsFractions) {
  const [first] = operands;
  const decider = { AND: 0, OR: 1 }[op];
  if (operands.some((operand) => operand?.kind === "bool" && operand.value === decider)) {
    return truth(decider === 1);
  }
  if (op === "SEL") {
    return first && operands[first.value ? 2 : 1];
  }
  const given = operands.filter((operand) => operand !== undefined);
  const known = keepsFractions ? given : withSinglesRounded(given);
  const [left, right] = known;
  if (!first || known.length < operands.length) {
    return undefined;
  }
  if (op in COMPARISONS) {
    return left && right && operands.length === 2 ? compare(op, left, right) : undefined;
  }
  const numbers = known.map(({ value }) => value).filter((value) => typeof value === "number");
  const widest = ["duration", "real"].find((wide) => known.some((operand) => operand.kind === wide)) ?? "integer";
  const kind = op === "TRUNC" ? "integer" : GIVE_REALS.includes(op) ? "real" : widest;
  const type = typeOf(known, kind);
  const [logic, arithmetic] = [LOGIC[op], ARITHMETIC[op]];
  if (numbers.length < known.length) {
    return undefined;
  }
  if (op === "NOT") {
    return first.kind === "bool" ? truth(!first.value) : undefined;
  }
  if (op === "PASS") {
    const [counter = NaN, low = NaN, high = NaN] = numbers;
    return truth(low <= counter && counter <= high);
  }
  if (logic && numbers.every(Number.isInteger)) {
    return { kind: first.kind, value: Number(numbers.map(BigInt).reduce(logic)), type };
  }
  if (op === "MOVE" || op.startsWith("BOOL_TO_") && op.endsWith("INT")) {
    return op === "MOVE" ? first : { kind, value: first.value };
  }
  const value = op === "+" || op === "*" ? numbers.reduce((sum, next) => arithmetic?.(sum, next) ?? NaN)
    : arithmetic?.(...numbers) ?? NaN;
  if (keepsFractions) {
    return Number.isFinite(value) ? { kind, value } : undefined;
  }
  return asInPlc(value, kind, type, op);
}
