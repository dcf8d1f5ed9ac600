// The cards as they are wired, and the inputs and outputs that are on no card.
import { addToGroup, emptyNote, make, part, setText } from "./dom.js";
import { bind, valueButton } from "./live.js";

/** @typedef {import("./plc.js").Plc} Plc */
/** @typedef {import("./types.js").Line} Line */

/**
 * @param {Plc} plc
 * @param {string} name
 */
function isPlayable(plc, name) {
  return plc.canChange && plc.status?.driver === "none" && !plc.forces.has(name);
}

/**
 * @param {Plc} plc
 * @param {string} pin
 * @param {Pick<Line, "name" | "direction" | "inverted">} line
 */
function bitRow(plc, pin, { name, direction, inverted }) {
  const lamp = bind(make("button", { className: `bit ${direction}`, title: `${name}\n${plc.describe(name)}` },
    make("span", { className: "pin" }, pin), make("span", { className: "lamp" }),
    make("span", { className: "name" }, name),
    inverted ? make("span", { className: "tag", title: "The pin carries the opposite level" }, "inv") : ""), name);
  lamp.dataset.edit = name;
  lamp.onclick = (event) => {
    if (direction === "input" && isPlayable(plc, name) && plc.values.has(name)) {
      event.stopPropagation();
      const value = plc.values.get(name) === "1" ? "0" : "1";
      // A second click may come before the next poll.
      plc.values.set(name, value);
      plc.command("set", name, value);
    }
  };
  const more = make("button", { className: "more", ariaLabel: `Write, force or watch ${name}` }, "⋯");
  more.dataset.edit = name;
  return make("div", { className: "line" }, lamp, more);
}

/** @param {string} name */
function numberRow(name) {
  return make("div", { className: "entry" }, make("span", { className: "name", title: name }, name), valueButton(name));
}

/** @param {string} pin */
function unusedRow(pin) {
  return make("div", { className: "line" }, make("div", { className: "bit unused" },
    make("span", { className: "pin" }, pin), make("span", { className: "lamp" }), "unused"));
}

/**
 * @param {string} title
 * @param {string} direction
 */
function heading(title, direction) {
  return make("h3", {}, title, make("span", { className: `tag ${direction}` }, direction));
}

/**
 * @param {Plc} plc
 * @param {string} port
 * @param {Line[]} lines the chip's
 */
function portColumn(plc, port, lines) {
  const bits = Array.from({ length: 8 }, (_, bit) => lines.find((line) => line.port === port && line.bit === bit));
  const rows = bits.map((line, bit) => (line ? bitRow(plc, `${port}${bit}`, line) : unusedRow(`${port}${bit}`)));
  // A group without lines is left an input.
  const [low, high, whole] = [bits.slice(0, 4), bits.slice(4), bits]
    .map((group) => group.find(Boolean)?.direction ?? "input");
  const title = heading(`Port ${port}`, String(port === "C" ? low : whole));
  if (port === "C" && low !== high) {
    title.lastChild?.replaceWith(make("span", { className: `tag ${low}` }, `0–3 ${low}`),
      make("span", { className: `tag ${high}` }, `4–7 ${high}`));
  }
  // A word that is wired bit by bit also shows its number.
  const words = new Set(bits.map((line) => /^(.*)\.\d+$/.exec(line?.name ?? "")?.[1] ?? ""));
  const numbers = [...words].flatMap((word) => plc.catalogue.resolve(word)?.name ?? []).map(numberRow);
  return make("div", { className: "port" }, title, ...rows, ...numbers);
}

/**
 * @param {string} title
 * @param {HTMLElement[]} columns
 */
function panel(title, columns) {
  return make("article", { className: "chip" }, make("h2", {}, title), make("div", { className: "ports" }, ...columns));
}

/** @param {Plc} plc */
function chipPanels(plc) {
  /** @type {Map<string, Line[]>} */
  const chips = new Map();
  for (const line of plc.lines) {
    addToGroup(chips, `Card ${line.card} · chip ${line.chip}`, line);
  }
  return [...chips].sort(([left], [right]) => left.localeCompare(right, "en", { numeric: true }))
    .map(([title, lines]) => panel(title, ["A", "B", "C"].map((port) => portColumn(plc, port, lines))));
}

/** @param {Plc} plc */
function unwiredPanels(plc) {
  const MOST = 300;
  const wired = new Set(plc.lines.map((line) => line.name));
  const columns = ["input", "output"].flatMap((direction) => {
    const points = plc.catalogue.variables.filter(({ name, marks }) => marks.includes(direction) && !wired.has(name));
    const rows = points.slice(0, MOST).map(({ name, kind }) => (kind === "bool"
      ? bitRow(plc, "", { name, direction, inverted: false })
      : numberRow(name)));
    const rest = points.length > MOST ? [emptyNote(`${points.length - MOST} more are under Variables.`)] : [];
    return rows.length ? [make("div", { className: "port" }, heading("", direction), ...rows, ...rest)] : [];
  });
  return columns.length ? [panel(plc.lines.length ? "Other inputs and outputs" : "Inputs and outputs", columns)] : [];
}

/** @param {Plc} plc */
export function setUpCards(plc) {
  plc.addEventListener("catalogue", () => {
    const panels = [...chipPanels(plc), ...unwiredPanels(plc)];
    part("chips").replaceChildren(...(panels.length ? panels : [emptyNote("This PLC has no inputs or outputs.")]));
  });
  plc.addEventListener("update", () => {
    const playing = plc.status?.driver === "none" && !plc.project.readOnly;
    setText(part("cards-hint"), playing ? "No hardware is driven. Click an input to switch it."
      : "Lamps show the values that the program sees. Click a pin for more.");
  });
}
