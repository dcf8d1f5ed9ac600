// Every variable, as a tree that a search flattens.
import { find, make, part, setText } from "./dom.js";
import { counted } from "./format.js";
import { valueButton } from "./live.js";
import { VirtualRows } from "./rows.js";

/** @typedef {import("./catalogue.js").Branch} Branch */
/** @typedef {{label: string, depth: number, branch?: Branch, variable?: import("./types.js").Variable}} Item */

/**
 * @param {import("./plc.js").Plc} plc
 * @param {import("./picks.js").Picks[]} lists the ones that a variable can be added to
 */
export function setUpVariables(plc, lists) {
  const search = find("search", HTMLInputElement);
  /**
   * The paths that the user has opened or closed. Programs start open, and the rest closed.
   * @type {Set<string>}
   */
  const toggled = new Set();
  /** @type {Item[]} */
  let items = [];

  /**
   * @param {Branch} branch
   * @param {number} depth
   */
  const isOpen = (branch, depth) => toggled.has(branch.path) !== (depth === 0 && branch.children.size <= 200);

  /**
   * @param {Branch} parent
   * @param {number} depth
   */
  function unfold(parent, depth) {
    for (const branch of parent.children.values()) {
      const { label, variable } = branch;
      if (variable) {
        items.push({ label, depth, variable });
      }
      if (branch.children.size > 0) {
        items.push({ label, depth, branch });
        if (isOpen(branch, depth)) {
          unfold(branch, depth + 1);
        }
      }
    }
  }

  /** @param {number} index */
  function makeRow(index) {
    const { label, depth, branch, variable } = items[index] ?? { label: "", depth: 0 };
    const row = make("div", { className: "variable" });
    row.style.setProperty("--depth", String(depth));
    if (branch) {
      const onclick = () => {
        if (!toggled.delete(branch.path)) {
          toggled.add(branch.path);
        }
        show();
        rows.row(index)?.querySelector("button")?.focus({ preventScroll: true });
      };
      row.append(make("button", { className: "fold", ariaExpanded: String(isOpen(branch, depth)), onclick },
        label, make("span", { className: "hint" }, String(branch.children.size)),
        make("span", { className: "comment" }, branch.comment ?? "")));
    } else if (variable) {
      row.append(make("span", { className: "name", title: variable.name }, label),
        make("span", { className: "comment", title: variable.comment ?? "" }, variable.comment ?? ""),
        make("span", { className: "address" }, variable.address ?? ""),
        make("span", { className: "type" }, variable.type,
          ...variable.marks.map((mark) => make("span", { className: `tag ${mark}` }, mark))),
        make("span", { className: "cell" }, valueButton(variable.name)),
        ...lists.map((list) => list.toggleButton(variable.name)));
    }
    return row;
  }

  const rows = new VirtualRows(part("tree"), makeRow);

  function show() {
    const { variables, root, truncated } = plc.catalogue;
    const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
    let summary = `${truncated ? "the first " : ""}${counted(variables.length, "variable")}`;
    if (words.length === 0) {
      items = [];
      unfold(root, 0);
    } else {
      const named = plc.catalogue.resolve(search.value.trim())?.name;
      items = variables.filter(({ name, type, marks, comment = "", address = "" }) => name === named || words.every(
        (word) => `${name} ${comment} ${address}`.toLowerCase().includes(word)
          || type.toLowerCase() === word || marks.includes(word)))
        .map((variable) => ({ label: variable.name, depth: 0, variable }));
      summary = `${items.length.toLocaleString("en")} of ${summary}`;
    }
    setText(part("matches"), summary);
    rows.reset(items.length);
  }

  search.oninput = () => {
    part("tree").scrollTop = 0;
    show();
  };
  plc.addEventListener("catalogue", show);
}
