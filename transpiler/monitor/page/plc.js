import { Catalogue } from "./catalogue.js";
import { readDevice } from "./devices.js";
import { ask, loadProject, reasonOf, rowsOf } from "./server.js";

const POLL_MS = 120;
const RETRY_MS = 500;
/** Values older than this are not shown as live. */
const STALE_MS = 1500;

/**
 * @param {string[][]} rows
 * @returns {import("./types.js").Status}
 */
function readStatus(rows) {
  /** @param {string} key */
  const fields = (key) => rows.find((row) => row[0] === key)?.slice(1) ?? [];
  const [file = "", line, text] = fields("fault");
  const [instance = "", cycle = ""] = fields("fault_context");
  const [element = ""] = fields("fault_element");
  const [on, unacknowledged] = fields("alarms");
  /** @param {string} key */
  const all = (key) => rows.filter((row) => row[0] === key).map(([, name = "", value = ""]) => ({ name, value }));
  return {
    state: fields("state").join(),
    driver: fields("driver").join(),
    sources: fields("sources").join(),
    process: fields("process").join(),
    cycle: Number(fields("cycle")[0]),
    tasks: rows.filter((row) => row[0] === "task").map((row) => ({
      name: String(row[1]),
      interval: Number(row[2]),
      overruns: Number(row[5]),
      mean: Number(row[7]),
      longest: Number(row[8]),
    })),
    fault: text === undefined ? undefined : { file, line: Number(line), text, instance, cycle, element },
    alarms: on === undefined ? undefined : { on: Number(on), unacknowledged: Number(unacknowledged) },
    replay: rows.find((row) => row[0] === "replay")?.slice(1),
    held: all("held"),
    unfit: all("unfit"),
    retain: fields("retain")[0] ?? "ok",
    devices: rows.filter((row) => row[0] === "device").map(readDevice),
    safeValues: fields("safe_values").join(),
  };
}

/**
 * The page's picture of the PLC. It sends the events `catalogue`, when it has found a PLC that it did
 * not know, `update`, and `refusal`; the page adds `painted`.
 */
export class Plc extends EventTarget {
  catalogue = new Catalogue([]);
  /** @type {import("./types.js").Line[]} */
  lines = [];
  /** @type {import("./types.js").Status | undefined} */
  status;
  /**
   * Only what the last poll read, so that nothing older can be shown.
   * @type {Map<string, string>}
   */
  values = new Map();
  /** @type {Map<string, string>} */
  forces = new Map();
  live = false;
  /** Why it is not live; empty while the first reply is awaited. */
  trouble = "";
  /** The reason for which the last command failed. */
  refusal = "";

  #known = "";
  #staleTimer = 0;
  #hurry = () => {};

  /** @param {import("./types.js").Project} project */
  constructor(project) {
    super();
    this.project = project;
  }

  get canChange() {
    return this.live && !this.project.readOnly;
  }

  /**
   * Polls for as long as the page is open.
   * @param {() => string[]} wanted the names whose values are in sight
   */
  async follow(wanted) {
    for (;;) {
      try {
        await this.#poll(wanted);
      } catch (error) {
        this.#known = "";
        this.#lose(reasonOf(error));
      }
      await new Promise((resolve) => {
        this.#hurry = () => resolve(undefined);
        setTimeout(resolve, this.live ? POLL_MS : RETRY_MS);
      });
    }
  }

  /**
   * Throws the PLC's reason when it refuses.
   * @param {string[]} request
   */
  async send(...request) {
    rowsOf((await ask([request]))[0]);
    this.#hurry();
  }

  /**
   * Like `send`, but a refusal goes to the banner.
   * @param {string[]} request
   */
  command(...request) {
    this.send(...request).then(() => "", reasonOf).then((reason) => this.report(reason));
  }

  /** @param {string} reason why a command failed; empty when it did not */
  report(reason) {
    this.refusal = reason;
    this.dispatchEvent(new Event("refusal"));
  }

  /** @param {() => string[]} wanted */
  async #poll(wanted) {
    const names = this.#known ? wanted() : [];
    const asked = performance.now();
    const [status, forces, values] = await ask([["status"], ["forces"], ...(names.length ? [["get", ...names]] : [])]);
    const fresh = readStatus(rowsOf(status));
    const identity = `${fresh.process} ${fresh.sources}`;
    if (identity !== this.#known) {
      await this.#followChange(fresh.sources);
      await this.#meet();
      this.#known = identity;
      await this.#poll(wanted);
      return;
    }
    const rows = names.length ? rowsOf(values) : [];
    this.values = new Map(names.map((name, index) => [name, rows[index]?.[0] ?? ""]));
    this.forces = new Map(rowsOf(forces).map(([name = "", value = ""]) => [this.fullName(name), value]));
    this.status = fresh;
    this.live = true;
    clearTimeout(this.#staleTimer);
    const left = STALE_MS - (performance.now() - asked);
    this.#staleTimer = setTimeout(() => this.#lose("The PLC does not answer in time."), left);
    this.dispatchEvent(new Event("update"));
  }

  /**
   * One bit of a wider variable is known from the wiring alone.
   * @param {string} name
   */
  has(name) {
    return Boolean(this.catalogue.find(name)) || this.lines.some((line) => line.name === name);
  }

  /**
   * A variable's address, pin and comment, as far as it has them.
   * @param {string} name
   */
  describe(name) {
    const { address, comment } = this.catalogue.find(name) ?? {};
    const line = this.lines.find((other) => other.name === name);
    const pin = line && `card ${line.card}, pin ${line.chip}${line.port}${line.bit}`;
    return [address, pin, comment].filter(Boolean).join(" · ");
  }

  /** @param {string} name */
  fullName(name) {
    return this.catalogue.resolve(name)?.name ?? name;
  }

  /**
   * After an online change the page starts afresh, with the new sources and drawings.
   * @param {string} sources
   */
  async #followChange(sources) {
    if (sources !== this.project.sources && (await loadProject(sources)).sources === sources) {
      location.reload();
    }
  }

  async #meet() {
    const [list, wiring] = await ask([["list"], ["wiring"]]);
    this.catalogue = new Catalogue(rowsOf(list), this.project);
    this.lines = rowsOf(wiring).map(([name = "", direction = "", card = "", chip = "", port = "", bit, inverted]) => (
      { name: this.fullName(name), direction, card, chip, port, bit: Number(bit), inverted: inverted === "1" }));
    // The pins of a real have no values of their own to show.
    this.lines = this.lines.filter(({ name }) => this.catalogue.resolve(name.replace(/\.\d+$/, ""))?.kind !== "real");
    this.values = new Map();
    this.dispatchEvent(new Event("catalogue"));
  }

  /** @param {string} reason */
  #lose(reason) {
    clearTimeout(this.#staleTimer);
    this.live = false;
    this.trouble = reason;
    this.dispatchEvent(new Event("update"));
  }
}
