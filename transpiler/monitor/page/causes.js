// Finds the statements that write a variable, and the terms that keep each from changing it.
import { Scope } from "./terms.js";

/** @typedef {import("./plc.js").Plc} Plc */
/** @typedef {import("./types.js").Assignment} Assignment */

/**
 * A statement as it runs in one instance. `isWhole`: it writes just the variable, not a part or something around it.
 * @typedef {Assignment & {scope: Scope, isWhole: boolean}} Cause
 */

/** @param {string} path */
function wordsOf(path) {
  return path.startsWith("%") ? [path.toLowerCase()] : path.toLowerCase().split(/[.[\],]+/).filter(Boolean);
}

/**
 * The last name in a place, which is cheap to compare.
 * @param {Scope} scope
 * @param {number} id
 * @returns {string}
 */
function lastNameOf(scope, id) {
  const { op, text, first } = scope.term(id);
  return op === "index" || op === "bit" ? lastNameOf(scope, first) : text.toLowerCase().split(".").at(-1) ?? "";
}

/**
 * @param {Scope} scope
 * @param {Assignment} assignment
 * @param {string[]} wanted the words of a path
 * @returns {Cause[]}
 */
function match(scope, assignment, wanted) {
  const path = scope.pathOf(assignment.target,
    (index) => (scope.isVarying(index) ? `?${index}` : scope.value(index)?.value));
  const words = wordsOf(path ?? "");
  const conditions = [...assignment.conditions];
  const { terms } = scope.plc.project;
  for (const [position, word] of words.slice(0, wanted.length).entries()) {
    const other = wanted[position] ?? "";
    const index = Number(word.slice(1));
    if (!word.startsWith("?") || Number.isNaN(Number(other))) {
      if (word !== other) {
        return [];
      }
    } else if (scope.term(index).op === "counter") {
      scope.counters.set(index, Number(other));
    } else {
      // `valves[n] := TRUE` writes valves[3] only while n = 3.
      const number = terms.push(["integer", other, []]) - 1;
      conditions.push(terms.push(["=", "", [index, number]]) - 1);
    }
  }
  return path ? [{ ...assignment, conditions, scope, isWhole: words.length === wanted.length }] : [];
}

/**
 * In the order of the sources.
 * @param {Plc} plc
 * @param {string} name
 */
export function findCauses(plc, name) {
  const address = plc.catalogue.find(name)?.address;
  const aliases = address ? plc.catalogue.variables.filter((other) => other.address === address) : [];
  const paths = new Set([name, ...aliases.map((alias) => alias.name)]);
  const anywhere = new Scope(plc);
  return [...paths].map(wordsOf).flatMap((wanted) => plc.project.assignments
    .filter(({ target }) => wanted.includes(lastNameOf(anywhere, target)) || anywhere.term(target).text[0] === "%")
    .flatMap((assignment) => {
      // A block without instances, or a plant model that this PLC lacks, writes nothing. A function needs none.
      const isFunction = !plc.project.types.some((type) => type.name === assignment.unit);
      return (isFunction ? [""] : plc.catalogue.instancesOf(assignment.unit))
        .flatMap((instance) => match(new Scope(plc, instance), assignment, wanted));
    }));
}

/**
 * The innermost terms that keep a condition from being as wanted, or may do so because they are not known.
 * @param {Scope} scope
 * @param {number} id
 * @param {boolean} wanted
 * @param {Set<number>} found is added to
 * @param {Set<string>} seen
 */
export function findObstacles(scope, id, wanted, found, seen = new Set()) {
  if (scope.value(id)?.value === Number(wanted) || seen.has(`${id} ${wanted}`)) {
    return;
  }
  seen.add(`${id} ${wanted}`);
  const { op, operands } = scope.operationOf(id);
  const choice = op === "SEL" ? scope.value(operands[0] ?? -1) : undefined;
  if (["AND", "OR", "NOT", "PARAMETER", "MOVE"].includes(op)) {
    operands.forEach((operand) => findObstacles(scope, operand, wanted !== (op === "NOT"), found, seen));
  } else if (choice) {
    findObstacles(scope, operands[choice.value ? 2 : 1] ?? -1, wanted, found, seen);
  } else if (op !== "BOOL") {
    found.add(id);
  }
}

/**
 * What a statement does to a variable now.
 * @param {Cause} cause
 * @param {boolean | undefined} isOn nothing unless the variable is a BOOL
 */
export function judge({ scope, conditions, value, isWhole }, isOn) {
  const states = conditions.map((condition) => scope.value(condition)?.value);
  const runs = states.includes(0) ? false : states.includes(undefined) ? undefined : true;
  const isBool = isWhole && isOn !== undefined;
  // It can only give the value that the variable has already.
  const confirms = isBool && scope.term(value).op === "bool" && scope.value(value)?.value === Number(isOn);
  /** @type {Set<number>} */
  const obstacles = new Set();
  if (!confirms || runs !== false) {
    conditions.forEach((condition) => findObstacles(scope, condition, !confirms, obstacles));
  }
  if (isBool && !confirms) {
    findObstacles(scope, value, !isOn, obstacles);
  }
  const isOverridden = isBool && runs === true && scope.value(value)?.value === Number(!isOn);
  return { runs, confirms, isOverridden, obstacles };
}
