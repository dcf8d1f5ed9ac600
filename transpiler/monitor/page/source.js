// The sources, with the value of each variable beside its name.
import { find, make, part } from "./dom.js";
import { reading } from "./readings.js";
import { VirtualRows } from "./rows.js";
import { Scope } from "./terms.js";

/**
 * @typedef {object} Line
 * @property {string} text
 * @property {{kind: string, from: number, to: number}[]} colours counted in characters, from 0
 * @property {{end: number, term: number}[]} readings
 */

/** @param {import("./types.js").SourceFile | undefined} file */
function linesOf(file) {
  /** @type {Line[]} */
  const lines = (file?.text ?? "").replace(/\n$/, "").split("\n").map((text) => ({ text, colours: [], readings: [] }));
  for (const [kind, first, start, last, end] of file?.colours ?? []) {
    for (let line = first; line <= last; line++) {
      const [from, to] = [line === first ? start - 1 : 0, line === last ? end - 1 : Infinity];
      lines[line - 1]?.colours.push({ kind, from, to });
    }
  }
  for (const [line, column, term] of file?.readings ?? []) {
    lines[line - 1]?.readings.push({ end: column - 1, term });
  }
  return lines;
}

/**
 * The line's text in its colours, with each value just after its name.
 * @param {Line} line
 * @param {Scope} scope
 */
function piecesOf({ text, colours, readings }, scope) {
  const characters = Array.from(text);
  const cuts = [...new Set([...colours.flatMap(({ from, to }) => [from, to]), ...readings.map(({ end }) => end)])]
    .filter((cut) => cut < characters.length).sort((left, right) => left - right);
  return [...cuts, characters.length].flatMap((end, position) => {
    const start = cuts[position - 1] ?? 0;
    const piece = characters.slice(start, end).join("");
    const colour = colours.find(({ from, to }) => from <= start && start < to);
    return [colour ? make("span", { className: `t-${colour.kind}` }, piece) : piece,
      ...readings.filter((place) => place.end === end).map(({ term }) => reading(scope, term) ?? "")];
  });
}

/**
 * Returns the function that shows a line.
 * @param {import("./plc.js").Plc} plc
 */
export function setUpSource(plc) {
  const { files } = plc.project;
  const select = find("file-choice", HTMLSelectElement);
  /**
   * For each unit, the instance whose values are shown.
   * @type {Map<string, string>}
   */
  const chosen = new Map();
  /** @type {Line[]} */
  let lines = [];
  let markedLine = 0;

  const units = () => files[select.selectedIndex]?.units ?? [];
  /** @param {number} number of a line */
  const unitAt = (number) => units().findLast(({ line }) => line <= number)?.name ?? "";

  /** @param {number} index */
  function makeRow(index) {
    const line = lines[index] ?? { text: "", colours: [], readings: [] };
    const scope = new Scope(plc, chosen.get(unitAt(index + 1)));
    return make("div", { className: index + 1 === markedLine ? "code marked" : "code" },
      make("span", { className: "number" }, String(index + 1)),
      make("code", {}, ...piecesOf(line, scope)));
  }

  const rows = new VirtualRows(part("lines"), makeRow);

  /** @param {string} unit */
  function instanceChoice(unit) {
    const instances = plc.catalogue.instancesOf(unit);
    const current = instances.find((instance) => instance === chosen.get(unit)) ?? instances[0] ?? "";
    chosen.set(unit, current);
    if (instances.length < 2) {
      return [];
    }
    const choice = document.createElement("select");
    choice.append(...instances.map((instance) => make("option", { selected: instance === current }, instance)));
    choice.onchange = () => {
      chosen.set(unit, choice.value);
      rows.reset(lines.length);
    };
    return [make("label", {}, `${unit} as `, choice)];
  }

  function show() {
    lines = linesOf(files[select.selectedIndex]);
    part("instance-choices").replaceChildren(...[...new Set(units().map(({ name }) => name))].flatMap(instanceChoice));
    rows.reset(lines.length);
  }

  select.append(...files.map(({ path }) => make("option", {}, path)));
  const firstWithUnits = files.findIndex((file) => file.units.some(({ name }) => name));
  select.selectedIndex = Math.max(0, firstWithUnits, files.findIndex(({ path }) => /^main\./i.test(path)));
  select.onchange = () => {
    markedLine = 0;
    part("lines").scrollTo(0, 0);
    show();
  };
  plc.addEventListener("catalogue", show);
  show();

  /**
   * @param {string} path
   * @param {number} line
   * @param {string} instance whose values to show there; empty for any
   */
  return (path, line, instance) => {
    const exact = files.findIndex((file) => file.path === path);
    const index = exact >= 0 ? exact : files.findIndex((file) => `/${path}`.endsWith(`/${file.path}`));
    markedLine = index >= 0 ? line : 0;
    if (index >= 0) {
      select.selectedIndex = index;
      if (instance) {
        chosen.set(unitAt(line), instance);
      }
    }
    show();
    rows.reveal(markedLine);
  };
}
