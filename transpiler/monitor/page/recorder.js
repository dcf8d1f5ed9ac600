import { reasonOf, watch } from "./server.js";

/** For each variable. Beyond this the oldest changes are dropped. */
const MOST_POINTS = 200_000;
/** A reset starts the count of scans anew, and an old stream then never meets its successor. */
const LONGEST_HANDOVER_MS = 5000;

/** @typedef {{names: string[], waiting: string[][], stop: AbortController, opened: number}} Stream */

/**
 * A change. `at` is in milliseconds on the recorder's clock, which never goes back; `time` is the PLC's.
 * A value of null starts a stretch in which nothing is known.
 * @typedef {{order: number, at: number, time: number, cycle: string, value: string | null}} Point
 */

/**
 * @param {string} text
 * @param {boolean} isText a spreadsheet must not take it for a formula
 */
function csvCell(text, isText) {
  const safe = isText && /^[=+\-@\t\r]/.test(text) ? `'${text}` : text;
  return /[",\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** Keeps every change of some variables, as the PLC reports them after its scans. */
export class Recorder {
  /** @type {Map<string, Point[]>} */
  series = new Map();
  /** How far the record reaches. */
  now = 0;
  lostSamples = 0;
  trouble = "";

  #offset = 0;
  #order = 0;
  #cycle = "0";
  /** @type {string[]} */
  #names = [];
  /** @type {Stream | undefined} */
  #stream;
  /**
   * The stream for a new choice of names, until it has taken over.
   * @type {Stream | undefined}
   */
  #successor;

  /**
   * Records these from now on. Does nothing while it is doing so already, or is about to.
   * @param {string[]} names
   */
  record(names) {
    this.series = new Map(names.map((name) => [name, this.series.get(name) ?? []]));
    if (this.#successor || names.join("\t") === (this.#stream?.names ?? []).join("\t")) {
      return;
    }
    if (names.length === 0) {
      this.#stream?.stop.abort();
      this.#stream = undefined;
      return;
    }
    this.#successor = { names, waiting: [], stop: new AbortController(), opened: performance.now() };
    this.#listen(this.#successor);
  }

  /**
   * One row for each scan that changed something. A cell is empty while its value is not known.
   * @param {(name: string) => boolean} isText
   */
  csv(isText) {
    const names = [...this.series.keys()];
    const changes = [...this.series.values()]
      .flatMap((points, column) => points.map((point) => ({ point, column })))
      .sort((left, right) => left.point.order - right.point.order);
    const cells = names.map(() => "");
    const rows = [["cycle", "time_ms", ...names.map((name) => csvCell(name, true))]];
    changes.forEach(({ point, column }, index) => {
      cells[column] = csvCell(point.value ?? "", isText(names[column] ?? ""));
      if (changes[index + 1]?.point.order !== point.order) {
        rows.push([point.cycle, String(point.time), ...cells]);
      }
    });
    return rows.map((row) => `${row.join()}\n`).join("");
  }

  /** @param {Stream} stream */
  async #listen(stream) {
    const trouble = await watch(stream.names, stream.stop.signal, (fields) => {
      stream.waiting.push(fields);
      this.#advance();
    }).then(() => "", reasonOf);
    if (stream.stop.signal.aborted) {
      return;
    }
    if (stream === this.#successor) {
      this.#successor = undefined;
    } else {
      stream.waiting.forEach((fields) => this.#take(fields));
      this.#interrupt();
      this.#stream = undefined;
    }
    this.#advance();
    this.trouble = trouble;
  }

  /** The old stream counts up to the scan of its successor's first sample, so no change falls between them. */
  #advance() {
    const [old, next] = [this.#stream, this.#successor];
    if (next) {
      const start = Number(next.waiting[0]?.[1]);
      const overlap = old?.waiting.findIndex(
        ([event, scans]) => (event === "sample" || event === "idle") && Number(scans) >= start) ?? -1;
      const canWait = old && overlap < 0 && performance.now() - next.opened < LONGEST_HANDOVER_MS;
      if (Number.isNaN(start) || canWait) {
        return;
      }
      old?.stop.abort();
      old?.waiting.slice(0, overlap < 0 ? Infinity : overlap).forEach((fields) => this.#take(fields));
      if (overlap < 0) {
        this.#interrupt();
      }
      [this.#stream, this.#successor, this.#names] = [next, undefined, next.names];
    }
    this.#stream?.waiting.splice(0).forEach((fields) => this.#take(fields));
  }

  /** @param {string[]} fields */
  #take([event, first = "", nanoseconds, ...values]) {
    this.trouble = "";
    if (event === "rewind") {
      // A replay has moved, and sends the history of its new place.
      this.series.forEach((points) => points.splice(0));
      this.now = this.#offset = 0;
    } else if (event === "overflow") {
      this.lostSamples += Number(first);
      this.#interrupt();
    } else if (event === "sample" || event === "idle") {
      const time = Number(nanoseconds) / 1e6;
      // A PLC that was started again counts from zero.
      this.#offset = Math.max(this.#offset, this.now - time);
      this.now = time + this.#offset;
      this.#cycle = first;
      this.#add(values);
    }
  }

  #interrupt() {
    this.#add(this.#names.map(() => null));
  }

  /** @param {(string | null)[]} values in the order of the names */
  #add(values) {
    const moment = { order: this.#order++, at: this.now, time: this.now - this.#offset, cycle: this.#cycle };
    values.forEach((value, column) => {
      const points = this.series.get(this.#names[column] ?? "") ?? [];
      if (value !== (points.at(-1)?.value ?? null)) {
        points.push({ ...moment, value });
      }
      if (points.length > MOST_POINTS) {
        points.splice(0, MOST_POINTS / 10);
      }
    });
  }
}
