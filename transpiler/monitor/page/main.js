import { setUpAlarms } from "./alarms.js";
import { setUpBar } from "./bar.js";
import { setUpCards } from "./cards.js";
import { setUpCharts } from "./charts.js";
import { setUpDevices } from "./devices.js";
import { part } from "./dom.js";
import { setUpDrawings } from "./drawings.js";
import { setUpEditor } from "./editor.js";
import { namesInSight, paint } from "./live.js";
import { setUpMachine } from "./machine.js";
import { Picks } from "./picks.js";
import { Plc } from "./plc.js";
import { setUpReadings } from "./readings.js";
import { setUpReplay } from "./replay.js";
import { loadProject } from "./server.js";
import { setUpSide } from "./side.js";
import { setUpSource } from "./source.js";
import { setUpTrend } from "./trend.js";
import { setUpVariables } from "./variables.js";
import { setUpWhy } from "./why.js";

const plc = new Plc(await loadProject());
const watched = new Picks(plc.project.name, "Watch");
const trended = new Picks(plc.project.name, "Trend");

function showView() {
  const views = [...document.querySelectorAll("section")];
  const chosen = views.find((view) => `#${view.dataset.view}` === location.hash) ?? views[0];
  for (const view of views) {
    view.hidden = view !== chosen;
  }
  for (const link of document.querySelectorAll("nav a")) {
    link.ariaCurrent = link.getAttribute("href") === `#${chosen?.dataset.view}` ? "page" : null;
  }
  // What the view showed when it was last open is no longer true.
  paint(plc);
}

/** @param {string} view */
function goTo(view) {
  location.hash = view;
  showView();
}

const showLine = setUpSource(plc);
const showElement = setUpDrawings(plc, () => goTo("drawings"));

/** @type {import("./why.js").ShowPlace} */
function showPlace(file, line, instance, element) {
  if (showElement(file, line, instance, element)) {
    return;
  }
  goTo("source");
  showLine(file, line, instance);
}

setUpReadings(plc);
setUpBar(plc, showPlace);
setUpReplay(plc);
setUpCards(plc);
setUpDevices(plc);
setUpAlarms(plc);
setUpCharts(plc);
setUpVariables(plc, [watched, trended]);
setUpTrend(plc, trended);
setUpSide(plc, watched);
const openEditor = setUpEditor(plc, [watched, trended], setUpWhy(plc, showPlace));
setUpMachine(plc, openEditor);

plc.addEventListener("update", () => {
  paint(plc);
  plc.dispatchEvent(new Event("painted"));
});
addEventListener("hashchange", showView);
addEventListener("keydown", (event) => {
  if (event.key === "/" && !document.querySelector("input:focus, dialog[open]")) {
    event.preventDefault();
    goTo("variables");
    part("search").focus();
  }
});
showView();
plc.follow(namesInSight);
