// The controls that move through a replay. They show only when `stc replay --monitor` serves the page.
import { find, part, setText } from "./dom.js";

/** @typedef {import("./plc.js").Plc} Plc */

/** @param {Plc} plc */
export function setUpReplay(plc) {
  const slider = find("replay-position", HTMLInputElement);
  const target = find("replay-target", HTMLInputElement);
  let isDragging = false;

  for (const button of part("replay").querySelectorAll("button")) {
    button.onclick = () => plc.command("seek", "by", String(button.dataset.steps));
  }
  slider.oninput = () => {
    isDragging = true;
  };
  slider.onchange = () => {
    isDragging = false;
    plc.command("seek", "step", slider.value);
  };
  target.onchange = () => {
    if (target.value.trim()) {
      plc.command("seek", "to", target.value.trim());
    }
    target.value = "";
  };
  addEventListener("keydown", (event) => {
    const direction = ["ArrowLeft", "ArrowRight"].indexOf(event.key);
    const isTyping = document.querySelector(":is(input, select):focus, dialog[open]");
    if (direction >= 0 && plc.status?.replay && !isTyping && !event.altKey) {
      event.preventDefault();
      plc.command("seek", "by", `${direction === 0 ? "-" : ""}${event.shiftKey ? 100 : 1}`);
    }
  });

  plc.addEventListener("update", () => {
    const replay = plc.status?.replay;
    part("replay").hidden = !replay;
    document.body.classList.toggle("replaying", Boolean(replay));
    if (!replay) {
      return;
    }
    const [first = "", last = "", step = "", cycle, calendar = "", task] = replay;
    Object.assign(slider, { min: first, max: last }, isDragging ? {} : { value: step });
    const when = `${calendar.slice(0, 10)} ${calendar.slice(11)}`;
    setText(part("replay-moment"), `Cycle ${cycle}, ${when}, ${task ? `after ${task}` : "at the fault"}`);
  });
}
