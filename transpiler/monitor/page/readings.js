// The value of a place such as `a[i].x`, whose name changes with its index.
import { make } from "./dom.js";
import { alsoRead, bind, valueButton } from "./live.js";

/** @typedef {import("./terms.js").Scope} Scope */

/** @type {WeakMap<Element, {scope: Scope, id: number}>} */
const places = new WeakMap();

function indexedInSight() {
  return Array.from(document.querySelectorAll(":is([data-view]:not([hidden]), dialog[open]) .indexed"))
    .flatMap((element) => {
      const place = places.get(element);
      return place ? [{ element, ...place }] : [];
    });
}

/**
 * Nothing for a place that has no single value in this PLC.
 * @param {Scope} scope
 * @param {number} id
 */
export function reading(scope, id) {
  if (!scope.indicesOf(id).some((index) => scope.isVarying(index))) {
    const name = scope.nameOf(id);
    return name === undefined ? undefined : valueButton(name);
  }
  const { catalogue } = scope.plc;
  if (!catalogue.hasShape(scope.pathOf(id, () => 0) ?? "")) {
    return undefined;
  }
  const button = make("button", { className: "value indexed" }, "…");
  places.set(button, { scope, id });
  return button;
}

/** @param {import("./plc.js").Plc} plc */
export function setUpReadings(plc) {
  alsoRead(() => indexedInSight().flatMap(({ scope, id }) => [...scope.collectNames(id, new Set())]));
  plc.addEventListener("update", () => {
    for (const { element, scope, id } of indexedInSight()) {
      const name = scope.nameOf(id);
      if (name === undefined) {
        const path = scope.pathOf(id);
        element.className = "value indexed";
        element.textContent = "–";
        element.setAttribute("title", path ? `After the scan this is ${path}, which does not exist.`
          : "Its index is not known after the scan.");
        element.removeAttribute("data-name");
        element.removeAttribute("data-edit");
      } else {
        bind(element, name).setAttribute("data-edit", name);
        element.setAttribute("title", name);
      }
    }
  });
}
