// The dialog that writes and forces one variable.
import { find, make, part, setText } from "./dom.js";
import { bind } from "./live.js";
import { reasonOf } from "./server.js";
import { questionOn } from "./why.js";

/**
 * Opens on a click on anything with `data-edit`, or by the function that is returned.
 * @param {import("./plc.js").Plc} plc
 * @param {import("./picks.js").Picks[]} lists the ones that a variable can be added to
 * @param {(name: string) => void} askWhy
 */
export function setUpEditor(plc, lists, askWhy) {
  const dialog = find("editor", HTMLDialogElement);
  const field = find("editor-value", HTMLInputElement);
  let name = "";

  /** @param {string[]} request */
  async function submit(...request) {
    try {
      await plc.send(...request);
      dialog.close();
    } catch (error) {
      setText(part("editor-error"), reasonOf(error));
      field.focus();
    }
  }

  function refresh() {
    const forced = plc.forces.has(name);
    // A write would be undone by the force before anything saw it.
    find("editor-write", HTMLButtonElement).disabled = !plc.canChange || forced;
    find("editor-force", HTMLButtonElement).disabled = !plc.canChange;
    find("editor-release", HTMLButtonElement).disabled = !plc.canChange || !forced;
    setText(part("editor-why"), questionOn(plc, name, "this"));
  }

  /** @param {string} chosen */
  function open(chosen) {
    name = chosen;
    const { type, kind, marks } = plc.catalogue.find(name) ?? { type: "BOOL", kind: "bool", marks: [""] };
    const value = plc.values.get(name) ?? "";
    setText(part("editor-name"), name);
    setText(part("editor-type"), [type, ...marks].filter(Boolean).join(" · "));
    setText(part("editor-note"), plc.describe(name));
    setText(part("editor-error"), "");
    part("editor-current").replaceChildren(bind(make("span", { className: "value" }, "…"), name));
    part("editor-picks").replaceChildren(...lists.map((list) => list.toggleButton(name)));
    // A step's flag only mirrors its chart, which writing it would not move.
    part("editor-change").hidden = marks.includes("constant") || marks.includes("step") || kind === "pointer";
    part("editor-booleans").hidden = kind !== "bool";
    const offers = new Map([["bool", value === "1" ? "FALSE" : "TRUE"], ["duration", value && `T#${value}ms`]]);
    field.value = offers.get(kind) ?? value;
    refresh();
    dialog.showModal();
    field.focus();
    field.select();
  }

  document.addEventListener("click", ({ target }) => {
    const chosen = target instanceof Element && target.closest("[data-edit]")?.getAttribute("data-edit");
    if (chosen) {
      open(chosen);
    }
  });
  for (const button of part("editor-booleans").querySelectorAll("button")) {
    button.onclick = () => {
      field.value = button.value;
    };
  }
  field.onkeydown = (event) => {
    if (event.key === "Enter" && !event.repeat) {
      event.preventDefault();
      part(plc.forces.has(name) ? "editor-force" : "editor-write").click();
    }
  };
  part("editor-write").onclick = () => submit("set", name, field.value);
  part("editor-force").onclick = () => submit("force", name, field.value);
  part("editor-release").onclick = () => submit("unforce", name);
  part("editor-why").onclick = () => {
    dialog.close();
    askWhy(name);
  };
  part("editor-close").onclick = () => dialog.close();
  plc.addEventListener("update", refresh);
  plc.addEventListener("catalogue", () => dialog.close());
  return open;
}
