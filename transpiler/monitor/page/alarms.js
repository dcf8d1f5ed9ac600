// The alarms: those that are on or wait for the operator, their history, and a banner.
import { find, make, part, setText } from "./dom.js";
import { counted } from "./format.js";
import { ask, rowsOf } from "./server.js";

const REFRESH_MS = 500;
const MOST_EVENTS = 1000;

/** @param {string} nanoseconds since 1970, in UTC */
function formatStamp(nanoseconds) {
  const time = new Date(Number(BigInt(nanoseconds) / 1_000_000n));
  const local = new Date(time.getTime() - time.getTimezoneOffset() * 60_000);
  return local.toISOString().replace("T", " ").replace("Z", "");
}

/**
 * @param {string} state
 * @param {(Node | string)[]} cells
 */
function tableRow(state, cells) {
  const row = make("tr", {}, ...cells.map((cell) => make("td", {}, cell)));
  row.dataset.state = state;
  return row;
}

/** @param {string} state */
function awaitsOperator(state) {
  return state === "active" || state === "cleared";
}

/**
 * What waits for the operator comes first, and of that the worst.
 * @param {import("./plc.js").Plc} plc
 * @param {string[][]} rows of `alarms`
 */
function showPresent(plc, rows) {
  const alarms = rows
    .map(([name = "", state = "", severity = "", time = "", text = ""]) => ({ name, state, severity, time, text }))
    .filter(({ state }) => state !== "normal")
    .sort((a, b) => Number(awaitsOperator(b.state)) - Number(awaitsOperator(a.state))
      || Number(b.severity) - Number(a.severity));
  part("alarm-rows").replaceChildren(...alarms.map(({ name, state, severity, time, text }) => {
    const button = make("button", { className: "changes", onclick: () => plc.command("ack", name) }, "Acknowledge");
    const action = awaitsOperator(state) ? button : "";
    return tableRow(state, [time && formatStamp(time), name, state, severity, text, action]);
  }));
  part("no-alarms").hidden = alarms.length > 0;
}

/** @param {string[][]} rows of `history`, oldest first */
function addEvents(rows) {
  const body = part("event-rows");
  for (const [, time = "0", name = "", event = "", severity = "", text = ""] of rows) {
    body.prepend(tableRow(event, [formatStamp(time), name, event, severity, text]));
  }
  while (body.children.length > MOST_EVENTS) {
    body.lastElementChild?.remove();
  }
}

/** @param {import("./plc.js").Plc} plc */
export function setUpAlarms(plc) {
  let lastEvent = "0";
  let shown = "";
  let nextRefresh = 0;

  async function refresh() {
    const asked = lastEvent;
    const [alarms = [], events = []] = (await ask([["alarms"], ["history", asked]])).map(rowsOf);
    // Rows that are made anew would lose a click that has begun.
    if (JSON.stringify(alarms) !== shown) {
      shown = JSON.stringify(alarms);
      showPresent(plc, alarms);
    }
    if (asked === lastEvent) {
      addEvents(events);
      lastEvent = events.at(-1)?.[0] ?? lastEvent;
    }
  }

  // Another process numbers its events from the start.
  plc.addEventListener("catalogue", () => {
    lastEvent = "0";
    part("event-rows").replaceChildren();
  });
  part("acknowledge-all").onclick = () => plc.command("ack", "all");
  plc.addEventListener("update", () => {
    const summary = plc.status?.alarms;
    const { on = 0, unacknowledged = 0 } = summary ?? {};
    part("alarms-link").hidden = !summary;
    part("alarming").hidden = on + unacknowledged === 0;
    part("alarming").className = `banner ${unacknowledged > 0 ? "bad" : "warn"}`;
    setText(part("alarming-count"), `${counted(on, "alarm")} on, ${unacknowledged} not acknowledged.`);
    find("acknowledge-all", HTMLButtonElement).disabled = !plc.canChange || unacknowledged === 0;
    if (summary && plc.live && location.hash === "#alarms" && performance.now() >= nextRefresh) {
      nextRefresh = Infinity;
      // The page's own poll reports a PLC that has gone.
      refresh().catch(() => {}).finally(() => {
        nextRefresh = performance.now() + REFRESH_MS;
      });
    }
  });
}
