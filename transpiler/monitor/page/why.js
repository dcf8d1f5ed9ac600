// The dialog that answers "Why is this off?": where a variable is written, and which terms hold it.
import { dependsOn, findCalls, findCauses, judge, mayChangeLater, runsNow } from "./causes.js";
import { find, make, part, setText } from "./dom.js";
import { counted } from "./format.js";
import { Formula, keyword } from "./formula.js";
import { alsoRead, valueButton } from "./live.js";

/** @typedef {import("./plc.js").Plc} Plc */
/** @typedef {import("./causes.js").Cause} Cause */
/** @typedef {(file: string, line: number, instance: string, element: string) => void} ShowPlace */

const MOST_CAUSES = 50;
const MOST_NAMED = 6;

/**
 * @param {Plc} plc
 * @param {string} name
 * @returns {boolean | undefined} nothing unless it is a BOOL that has been read
 */
function stateOf(plc, name) {
  const isBool = (plc.catalogue.find(name)?.kind ?? "bool") === "bool";
  return isBool && plc.values.has(name) ? plc.values.get(name) === "1" : undefined;
}

/**
 * @param {Plc} plc
 * @param {string} name
 * @param {string} subject
 */
export function questionOn(plc, name, subject) {
  const isOn = stateOf(plc, name);
  return isOn === undefined ? `What writes ${subject}?` : `Why is ${subject} ${isOn ? "on" : "off"}?`;
}

/**
 * What decides the value ahead of any statement.
 * @param {Plc} plc
 * @param {string} name
 * @param {boolean} isWritten
 */
function overridingReason(plc, name, isWritten) {
  const marks = plc.catalogue.find(name)?.marks ?? plc.lines.filter((line) => line.name === name)
    .map((line) => line.direction);
  const state = plc.status?.state;
  if (plc.forces.has(name)) {
    return "It is forced, so nothing that the program writes counts.";
  }
  if (marks.includes("output") && (state === "stopped" || state === "fault")) {
    return `The PLC ${state === "fault" ? "has faulted" : "is stopped"}, so this output has its safe value.`;
  }
  if (isWritten) {
    return state === "running" ? "" : "The PLC is not scanning, so no statement runs.";
  }
  if (marks.includes("constant")) {
    return "It is a constant.";
  }
  return marks.includes("input") ? "It is an input, so its value comes from the machine."
    : "No statement of the project names it as its target. It keeps its initial value, unless a library block, "
      + "a pointer, an overlapping address or a client writes it.";
}

/** @param {Cause} cause */
function isCall({ scope, value }) {
  return scope.term(value).op === "invocation";
}

/**
 * @param {Cause} cause
 * @param {Iterable<number>} terms some of its terms, or by default all
 */
function namesReadBy({ scope, conditions, value }, terms = [...conditions, value]) {
  /** @type {Set<string>} */
  const names = new Set();
  [...terms].forEach((id) => scope.collectNames(id, names));
  return [...names];
}

/**
 * @param {Cause} cause
 * @param {Formula} formula
 * @param {ReturnType<typeof judge>} verdict
 * @param {boolean | undefined} isOn
 * @param {boolean} isCalled nothing suggests that its instance is not being called
 */
function explain(cause, formula, { runs, confirms, isOverridden, isBlocked, obstacles }, isOn, isCalled) {
  const { scope, remark, target } = cause;
  const phrases = [...new Set(Array.from(obstacles, (id) => {
    const value = scope.value(id)?.value;
    return `${formula.spell(id)} is ${value === undefined ? "not known" : value ? "TRUE" : "FALSE"}`;
  }))];
  const rest = phrases.length > MOST_NAMED ? `, and ${phrases.length - MOST_NAMED} more` : "";
  const reasons = phrases.length ? `: ${phrases.slice(0, MOST_NAMED).join(", ")}${rest}.` : ".";
  const [present, other] = isOn ? ["on", "off"] : ["off", "on"];
  if (isCall(cause)) {
    return `This ${runs === false ? "does not" : "may not"} call ${formula.spell(target)} now${reasons}`;
  }
  if (isOverridden) {
    return `This would switch it ${other}, so it is not being called, or something else overrides it.`;
  }
  if (confirms) {
    return runs === false ? `This switches it ${present}, but does not run now.`
      : `This ${runs && !remark && isCalled ? "holds" : "may hold"} it ${present}${reasons}`;
  }
  if (isOn !== undefined && phrases.length > 0) {
    return `${isBlocked ? "This does not switch" : "The page cannot tell whether this switches"} it ${other}${reasons}`;
  }
  return runs ? "Its conditions hold." : `This ${runs === false ? "does not" : "may not"} run now${reasons}`;
}

/**
 * Returns the function that opens the dialog.
 * @param {Plc} plc
 * @param {ShowPlace} showPlace
 */
export function setUpWhy(plc, showPlace) {
  const dialog = find("why", HTMLDialogElement);
  /**
   * The names that the user has followed to get here.
   * @type {string[]}
   */
  let trail = [];
  /** @type {{cause: Cause, formula: Formula, card: HTMLElement, verdict: HTMLElement}[]} */
  let cards = [];
  /**
   * The statements that write what the cards read.
   * @type {Map<string, Cause[]>}
   */
  const writers = new Map();

  /** @param {string} name */
  function writersOf(name) {
    const found = writers.get(name) ?? findCauses(plc, name);
    writers.set(name, found);
    return found;
  }

  /**
   * @param {Cause} cause
   * @param {Set<number>} obstacles
   */
  function caveat(cause, obstacles) {
    const names = namesReadBy(cause, obstacles.size > 0 ? obstacles : undefined)
      .filter((name) => !plc.forces.has(name) && mayChangeLater(cause, writersOf(name))).slice(0, MOST_NAMED);
    return names.length ? ` But the scan may write ${names.join(", ")} again, so this may see another value.` : "";
  }

  /** @param {string} name */
  const follow = (name) => show([...trail, name]);

  /** @param {Cause} cause */
  function makeCard(cause) {
    const { file, line, element, remark, scope, conditions, target, value } = cause;
    const formula = new Formula(scope, follow);
    const onclick = () => {
      dialog.close();
      showPlace(file, line, scope.instance, element);
    };
    const verdict = make("p", { className: "verdict" });
    const condition = conditions.length ? [keyword("IF "), ...formula.drawAll(conditions), keyword(" THEN")] : [];
    const card = make("article", { className: "cause" },
      make("p", { className: "hint" }, make("button", { className: "link", onclick }, element || `${file}:${line}`),
        ...[scope.instance, remark].filter(Boolean).map((text) => ` · ${text}`)),
      verdict,
      make("code", {}, make("div", {}, ...condition),
        make("div", { className: conditions.length ? "guarded" : "" }, formula.spell(target),
          ...(isCall(cause) ? ["(…)"] : [" := ", formula.draw(value)]))));
    return { cause, formula, card, verdict };
  }

  /**
   * A block of a library has no statements to show, but its inputs tell why its output is as it is.
   * @param {string} name
   */
  function neighbours(name) {
    const holder = plc.catalogue.branch(name.slice(0, Math.max(0, name.lastIndexOf("."))));
    const others = holder && !holder.isDeclared ? [...holder.children.values()] : [];
    return others.filter(({ variable }) => variable && variable.name !== name).slice(0, MOST_CAUSES)
      .map(({ path }) => make("div", { className: "entry" },
        make("button", { className: "link name", onclick: () => follow(path) }, path), valueButton(path)));
  }

  function refresh() {
    const name = trail.at(-1) ?? "";
    const isOn = stateOf(plc, name);
    const causes = cards.map(({ cause }) => cause);
    setText(part("why-title"), questionOn(plc, name, name));
    setText(part("why-reason"), overridingReason(plc, name, causes.some((cause) => !isCall(cause))));
    // A call is of interest only while no other one runs the same instance.
    const calls = causes.filter(isCall);
    const called = new Set(calls.filter(runsNow).map(({ path }) => path));
    const skipped = calls.filter(({ path }) => !called.has(path));
    for (const { cause, formula, card, verdict } of cards) {
      const state = cause.isWhole && !isCall(cause) ? isOn : undefined;
      const judgement = judge(cause, state);
      const isCalled = !skipped.some((call) => dependsOn(cause.scope.instance, call));
      const words = explain(cause, formula, judgement, state, isCalled) + caveat(cause, judgement.obstacles);
      setText(verdict, plc.live ? words : "");
      card.hidden = isCall(cause) && !skipped.includes(cause);
      card.classList.toggle("idle", judgement.confirms && judgement.runs === false);
      for (const [id, elements] of formula.elements) {
        const isObstacle = plc.live && judgement.obstacles.has(id) && cause.scope.value(id) !== undefined;
        elements.forEach((element) => element.classList.toggle("obstacle", isObstacle));
      }
    }
  }

  /** @param {string[]} names */
  function show(names) {
    trail = names;
    const name = names.at(-1) ?? "";
    const causes = findCauses(plc, name);
    const shown = causes.slice(0, MOST_CAUSES);
    const calls = findCalls(plc, causes.length ? shown.map(({ scope }) => scope.instance) : [name]);
    writers.clear();
    cards = [...shown, ...calls.slice(0, MOST_CAUSES)].map(makeCard);
    const more = causes.length > MOST_CAUSES ? `${counted(causes.length - MOST_CAUSES, "more place")} not shown.` : "";
    part("why-trail").replaceChildren(...names.slice(0, -1).flatMap((earlier, position) => [
      make("button", { className: "link", onclick: () => show(names.slice(0, position + 1)) }, earlier), " › "]));
    part("why-current").replaceChildren(
      make("span", { className: "hint" }, plc.describe(name)), valueButton(name));
    part("why-causes").replaceChildren(...cards.map(({ card }) => card), more,
      ...(causes.length ? [] : neighbours(name)));
    refresh();
    if (!dialog.open) {
      dialog.showModal();
    }
    part("why-close").focus();
  }

  alsoRead(() => (dialog.open ? [...cards.flatMap(({ cause }) => namesReadBy(cause)),
    ...[...writers.values()].filter((all) => all.length > 1 || all[0]?.isInLoop).flat()
      .flatMap((writer) => namesReadBy(writer, writer.conditions))] : []));
  part("why-close").onclick = () => dialog.close();
  plc.addEventListener("update", () => dialog.open && refresh());
  plc.addEventListener("catalogue", () => dialog.close());
  return (/** @type {string} */ name) => show([name]);
}
