// The state, the figures, the control buttons and the banners.
import { find, part, setText } from "./dom.js";
import { counted, formatSpan } from "./format.js";

/** @typedef {import("./plc.js").Plc} Plc */

const MOST_LISTED = 10;

/**
 * The states in which each verb makes sense.
 * @type {Record<string, string[]>}
 */
const STATES = {
  run: ["stopped"],
  freeze: ["running"],
  resume: ["frozen"],
  step: ["frozen"],
  reset: ["running", "frozen", "stopped", "fault"],
  stop: ["running", "frozen"],
};

/** @param {import("./types.js").Status} status */
function showFigures({ tasks, cycle, driver }) {
  const overruns = tasks.reduce((sum, task) => sum + task.overruns, 0);
  setText(part("scan-time"), formatSpan(Math.max(0, ...tasks.map((task) => task.mean))));
  setText(part("longest"), formatSpan(Math.max(0, ...tasks.map((task) => task.longest))));
  setText(part("overruns"), overruns.toLocaleString("en"));
  part("overruns").classList.toggle("alarming", overruns > 0);
  setText(part("cycle"), cycle.toLocaleString("en"));
  setText(part("driver"), driver);
  part("figures").title = tasks.map((task) => `${task.name}: every ${formatSpan(task.interval)}`).join("\n");
}

/** @param {Plc} plc */
function showBanners({ live, trouble, status, forces, project, canChange }) {
  part("lost").hidden = live;
  setText(part("lost-reason"), trouble);
  part("mismatch").hidden = !status || status.sources === project.sources;
  part("forced").hidden = forces.size === 0;
  setText(part("forced-count"), `${counted(forces.size, "value")} forced`);
  find("release-all", HTMLButtonElement).disabled = !canChange;

  const fault = status?.fault;
  part("fault").hidden = !fault;
  part("fault").classList.toggle("bad", status?.state === "fault");
  if (fault) {
    setText(part("fault-title"), status.state === "fault" ? "Fault:" : "Last fault:");
    setText(part("fault-text"), fault.text);
    const context = [fault.instance && `in ${fault.instance}`, fault.cycle && `in cycle ${fault.cycle}`];
    setText(part("fault-context"), context.filter(Boolean).join(", "));
    setText(part("fault-place"), fault.file && `${fault.file}:${fault.line}`);
    part("fault-place").hidden = !fault.file;
  }
}

/** @param {{name: string, value: string}[]} values */
function listed(values) {
  const shown = values.slice(0, MOST_LISTED).map(({ name, value }) => `${name} = ${value}`).join(", ");
  return values.length > MOST_LISTED ? `${shown} and ${values.length - MOST_LISTED} more` : shown;
}

/** @param {import("./types.js").Status} status */
function showNotices({ state, held, unfit, retain }) {
  part("restart").hidden = state !== "stopped";
  setText(part("restart-outputs"), held.length ? `The program has left ${listed(held)}.` : "");
  part("unfit").hidden = unfit.length === 0;
  setText(part("unfit-inputs"), listed(unfit));
  part("unsaved").hidden = retain === "ok";
  setText(part("unsaved-reason"), retain);
}

/** @param {Plc} plc */
function setUpReset(plc) {
  const dialog = find("reset", HTMLDialogElement);
  const cold = find("reset-cold", HTMLInputElement);
  part("reset-cancel").onclick = () => dialog.close();
  part("reset-confirm").onclick = () => {
    dialog.close();
    plc.command("reset", ...(cold.checked ? ["cold"] : []));
  };
  return () => {
    cold.checked = false;
    dialog.showModal();
  };
}

/** @param {Plc} plc */
function setUpStop(plc) {
  const dialog = find("stop", HTMLDialogElement);
  part("stop-cancel").onclick = () => dialog.close();
  part("stop-confirm").onclick = () => {
    dialog.close();
    plc.command("stop");
  };
  return () => dialog.showModal();
}

/**
 * @param {Plc} plc
 * @param {(file: string, line: number, instance: string, element: string) => void} showSource
 */
export function setUpBar(plc, showSource) {
  setText(part("project"), plc.project.name);
  part("read-only").hidden = !plc.project.readOnly;
  document.body.classList.toggle("read-only", plc.project.readOnly);

  const questions = new Map([["reset", setUpReset(plc)], ["stop", setUpStop(plc)]]);
  const buttons = part("verbs").querySelectorAll("button");
  for (const button of buttons) {
    const verb = String(button.dataset.verb);
    button.onclick = questions.get(verb) ?? (() => plc.command(verb));
  }
  part("release-all").onclick = () => plc.command("unforce", "all");
  part("fault-place").onclick = () => {
    const fault = plc.status?.fault;
    if (fault) {
      showSource(fault.file, fault.line, fault.instance, fault.element);
    }
  };
  part("dismiss").onclick = () => {
    part("refusal").hidden = true;
  };

  plc.addEventListener("refusal", () => {
    part("refusal").hidden = !plc.refusal;
    setText(part("refusal-text"), plc.refusal);
  });
  plc.addEventListener("update", () => {
    const state = plc.live && plc.status ? plc.status.state : "offline";
    document.body.classList.toggle("stale", !plc.live);
    document.title = `${plc.project.name} · ${state}`;
    setText(part("state"), state);
    part("state").dataset.state = state;
    for (const button of buttons) {
      button.disabled = !plc.canChange || !STATES[String(button.dataset.verb)]?.includes(state);
    }
    if (plc.status) {
      showFigures(plc.status);
      showNotices(plc.status);
    }
    showBanners(plc);
  });
}
