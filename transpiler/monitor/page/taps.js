// The values that the scans of one POU's instance have really used. The PLC notes them only while it is asked.
import { formatSpan } from "./format.js";
import { ask, reasonOf, rowsOf } from "./server.js";

/** @typedef {{kind: string, value: string}} Reading */
/** @typedef {{pou: string, instance: string, tapCount: number}} Target a function has no instance */

export class Taps {
  /**
   * Only those that the last scan has reached.
   * @type {Map<number, Reading>}
   */
  readings = new Map();
  /** Whether any scan has been noted. */
  hasRun = false;
  /** The POU is no longer called, or the PLC is stopped. */
  isOld = false;
  /** What the user should know of the readings; empty when they are live. */
  remark = "";

  #plc;
  /** @type {Target | undefined} */
  #target;
  #isAsking = false;

  /**
   * @param {import("./plc.js").Plc} plc
   * @param {HTMLElement} box nothing is asked for while it is hidden
   * @param {() => number[]} wanted
   * @param {() => void} onReadings
   */
  constructor(plc, box, wanted, onReadings) {
    this.#plc = plc;
    plc.addEventListener("update", async () => {
      const target = this.#target;
      if (!target || !plc.live || box.closest("[hidden]")) {
        this.#forget("");
      } else if (plc.status?.sources !== plc.project.sources) {
        this.#forget("The PLC was built from other sources, so its values may not belong to these wires.");
      } else if (!this.#isAsking) {
        this.#isAsking = true;
        await this.#read(target, wanted()).catch((error) => this.#forget(reasonOf(error)));
        this.#isAsking = false;
      }
      onReadings();
    });
  }

  /** @param {Target | undefined} target */
  choose(target) {
    this.#target = target;
    this.#forget("");
  }

  /** @param {string} remark */
  #forget(remark) {
    this.readings = new Map();
    this.hasRun = this.isOld = false;
    this.remark = remark;
  }

  /**
   * @param {Target} target
   * @param {number[]} numbers
   */
  async #read(target, numbers) {
    const request = ["wires", target.pou, target.instance || "-", ...[target.tapCount, ...numbers].map(String)];
    const [[age = ""] = [], ...rows] = rowsOf((await ask([request]))[0]);
    if (target !== this.#target) {
      return;
    }
    this.readings = new Map();
    for (const [index, [kind, value = ""]] of rows.entries()) {
      if (kind) {
        this.readings.set(Number(numbers[index]), { kind, value });
      }
    }
    this.hasRun = age !== "";
    const { state = "", tasks = [] } = this.#plc.status ?? {};
    const isLeftOut = Number(age) > 3 * Math.max(1e8, ...tasks.map(({ interval }) => interval));
    this.isOld = this.hasRun && (isLeftOut || state === "stopped");
    if (!this.hasRun) {
      this.remark = "It has not run since it was opened, so the wires have no values yet.";
    } else if (isLeftOut) {
      this.remark = `It is not being called. These values are ${formatSpan(Number(age))} old.`;
    } else {
      this.remark = state === "running" ? "" : "These are the values of the last scan.";
    }
  }
}
