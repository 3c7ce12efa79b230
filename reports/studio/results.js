// The sliders, the estimates that follow them, and the report.

import * as canvas from "./canvas.js";
import * as editor from "./editor.js";
import * as files from "./files.js";
import { $, ask, element, latestOnly, notify, warningsHtml } from "./server.js";

const SLIDER_PAUSE = 60;
const QUIET_WAIT = 400; // Milliseconds.
const freshRun = latestOnly();
const freshReport = latestOnly();
let moved = {};
let shown = "";
let timer;

export const draft = () => ({ name: files.name(), text: editor.text(), moved, across: canvas.across() });

const busy = new Set();

// Gives null if the task was stopped, or another of its kind took its place.
async function watch(address, signal) {
  const bar = $("#running progress");
  const reveal = setTimeout(() => ($("#running").hidden = false), QUIET_WAIT);
  busy.add(signal);
  bar.removeAttribute("value");
  $("#again").hidden = true;
  const answer = await ask(address, draft(), { signal, onProgress: (share) => share && (bar.value = share) });
  clearTimeout(reveal);
  busy.delete(signal);
  if (!busy.size) $("#running").hidden = true;
  return answer;
}

export function outdate() {
  freshRun();
  clearTimeout(timer);
  $("#estimates").classList.add("stale");
}

export const run = () => show("run");

async function show(address) {
  outdate();
  const answer = await watch(address, freshRun());
  const wasOpen = $("#estimates details")?.open;
  if (!answer) return;
  $("#estimates").innerHTML = answer.refused ? warningsHtml(answer.problems) : answer.html;
  if (answer.map) canvas.draw(answer.map);
  $("#measure-names").replaceChildren(...(answer.measures ?? []).map((value) => element("option", { value })));
  $("#estimates").classList.remove("stale");
  $("#estimates details")?.toggleAttribute("open", Boolean(wasOpen));
}

function changed() {
  $("#moved").hidden = !Object.keys(moved).length;
  document.dispatchEvent(new Event("moved"));
  outdate();
  timer = setTimeout(run, SLIDER_PAUSE);
}

function controlFor({ name, about, value, unit, range }) {
  const row = $("#control").content.firstElementChild.cloneNode(true);
  const [caption, slider, field, after] = row.children;
  Object.assign(caption, { textContent: name.replaceAll("_", " "), title: about || name });
  Object.assign(slider, { min: range?.min, max: range?.max, step: range?.step }, { hidden: !range, ariaLabel: name });
  after.textContent = unit;
  field.ariaLabel = `${name}, exactly`;
  const display = (text) => {
    slider.value = field.value = text;
    row.classList.toggle("changed", text !== value);
  };
  const set = (text) => {
    if (text === value) delete moved[name];
    else moved[name] = text;
    display(text);
    changed();
  };
  slider.oninput = () => set(slider.value);
  field.onchange = () => set(field.value.trim() || value);
  display(moved[name] ?? value);
  return row;
}

// A parameter whose value was changed in the text takes that value.
export function showControls(controls, canPin) {
  const before = JSON.parse(shown || "[]");
  const isSame = (name) =>
    controls.some((each) => each.name === name && before.some((old) => old.name === name && old.value === each.value));
  moved = Object.fromEntries(Object.entries(moved).filter(([name]) => isSame(name)));
  if (shown !== JSON.stringify(controls)) $("#controls").replaceChildren(...controls.map(controlFor));
  shown = JSON.stringify(controls);
  $("#moved").hidden = !Object.keys(moved).length;
  $("#pin").hidden = !canPin;
}

function reset() {
  moved = {};
  $("#controls").replaceChildren(...JSON.parse(shown || "[]").map(controlFor));
  $("#moved").hidden = true;
}

async function download() {
  const answer = await watch("report", freshReport());
  if (answer?.refused) notify(`There is no report. ${answer.problems[0].html}`);
  if (!answer?.html) return;
  const href = URL.createObjectURL(new Blob([answer.html], { type: "text/html" }));
  element("a", { href, download: files.name().replace(/^.*\/|\.ya?ml$/gi, "") + ".html" }).click();
}

document.addEventListener("opened", () => {
  shown = "";
  reset();
  $("#estimates").replaceChildren();
});
$("#reset").onclick = () => {
  reset();
  changed();
};
$("#pin").onclick = async () => {
  if (!(await editor.edit("pin", { moved }))) return;
  reset();
  changed();
};
$("#keep").onclick = async () => (await editor.edit("keep", { moved })) && reset();
$("#report").onclick = download;
$("#again").onclick = run;
$("#estimates").onclick = (event) => event.target.id === "search" && show("search");
$("#stop").onclick = () => {
  freshReport();
  outdate();
  $("#again").hidden = false;
};
