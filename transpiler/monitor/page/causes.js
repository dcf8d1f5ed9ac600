// Finds the statements that write a variable, and the terms that keep each from changing it.
import { Scope } from "./terms.js";

/** @typedef {import("./plc.js").Plc} Plc */
/** @typedef {import("./types.js").Assignment} Assignment */

/**
 * A statement as it runs in one instance. `isWhole`: it writes just the variable, not a part or something around it.
 * `path` is what it writes or calls, in lower case, and `order` its position among all statements.
 * @typedef {Assignment & {scope: Scope, isWhole: boolean, path: string, order: number}} Cause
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
 * @param {Assignment & {order: number}} assignment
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
  // A loop's bounds matter only where its counter selects the element.
  const relevant = conditions.filter((id) => scope.term(id).op !== "pass" || scope.counters.has(scope.term(id).first));
  const written = [...wanted.slice(0, words.length), ...words.slice(wanted.length)].join(".");
  return path ? [{ ...assignment, conditions: relevant, scope, isWhole: words.length === wanted.length, path: written }]
    : [];
}

/**
 * In the order of the sources.
 * @param {Plc} plc
 * @param {string} path
 * @param {boolean} areCalls
 */
function findStatements(plc, path, areCalls) {
  const anywhere = new Scope(plc);
  const wanted = wordsOf(path);
  return plc.project.assignments.flatMap((assignment, order) => {
    const { target, value, unit } = assignment;
    const mayMatch = wanted.includes(lastNameOf(anywhere, target)) || anywhere.term(target).text[0] === "%";
    if (!mayMatch || (anywhere.term(value).op === "invocation") !== areCalls) {
      return [];
    }
    // A block without instances, or a plant model that this PLC lacks, writes nothing. A function needs none.
    const isFunction = !plc.project.types.some((type) => type.name === unit);
    return (isFunction ? [""] : plc.catalogue.instancesOf(unit))
      .flatMap((instance) => match(new Scope(plc, instance), { ...assignment, order }, wanted));
  });
}

/**
 * The statements that write a variable, under any of its names.
 * @param {Plc} plc
 * @param {string} name
 */
export function findCauses(plc, name) {
  const address = plc.catalogue.find(name)?.address;
  const aliases = address ? plc.catalogue.variables.filter((other) => other.address === address) : [];
  const paths = new Set([name, ...aliases.map((alias) => alias.name)]);
  return [...paths].flatMap((path) => findStatements(plc, path, false));
}

/**
 * Whether a path is the instance that a statement calls, or lies inside it.
 * @param {string} path
 * @param {Cause} call
 */
export function dependsOn(path, call) {
  return `${wordsOf(path).join(".")}.`.startsWith(`${call.path}.`);
}

/**
 * The calls of the instances that hold any of these paths.
 * @param {Plc} plc
 * @param {string[]} paths
 */
export function findCalls(plc, paths) {
  const calls = [...new Set(paths)]
    .flatMap((path) => findStatements(plc, path, true).filter((call) => dependsOn(path, call)));
  return [...new Map(calls.map((call) => [`${call.order} ${call.scope.instance} ${call.path}`, call])).values()];
}

/**
 * @param {Cause} cause
 * @returns {boolean | undefined} nothing when it cannot be known
 */
export function runsNow({ scope, conditions }) {
  const states = conditions.map((condition) => scope.value(condition)?.value);
  return states.includes(0) ? false : states.includes(undefined) ? undefined : true;
}

/**
 * Whether a statement may see another value of a variable than the one that each scan leaves.
 * @param {Cause} reader
 * @param {Cause[]} writers of the variable
 */
export function mayChangeLater(reader, writers) {
  const running = writers.filter((writer) => runsNow(writer) !== false);
  /** @param {Cause} writer */
  const isEarlier = ({ unit, scope, order }) => (
    unit === reader.unit && scope.instance === reader.scope.instance && order < reader.order);
  const isWrittenInEachPass = running.some(({ isInLoop, scope }) => isInLoop && scope.counters.size === 0);
  return (running.length > 1 && !running.every(isEarlier)) || (reader.isInLoop && isWrittenInEachPass);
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
export function judge(cause, isOn) {
  const { scope, conditions, value, isWhole } = cause;
  const runs = runsNow(cause);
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
  const isBlocked = runs === false || (isBool && scope.value(value)?.value === Number(isOn));
  return { runs, confirms, isOverridden, isBlocked, obstacles };
}
