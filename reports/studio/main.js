// Each change of the text is checked, drawn and run.

import * as data from "./data.js";
import * as editor from "./editor.js";
import * as files from "./files.js";
import * as results from "./results.js";
import { $, ask, latestOnly, notify } from "./server.js";
import * as trace from "./trace.js";

const TYPING_PAUSE = 300;  // Milliseconds.
const freshCheck = latestOnly();
let graph = null, timer;

function draw(html) {
  const { view = 0, zoom = null } = graph ?? {};
  $("#graph").innerHTML = html;
  graph = $("#graph .graph") && new Graph($("#graph .graph"));
  graph?.showView(view);
  graph?.resize(zoom);
  for (const drawing of $("#graph").querySelectorAll("svg")) drawing.setAttribute("role", "group");
  for (const event of $("#graph").querySelectorAll(".event")) {
    Object.assign(event, { tabIndex: 0, role: "button", onclick: () => editor.selectEntry(Number(event.dataset.line)) });
    event.onkeyup = ({ key }) => key === "Enter" && event.onclick();
  }
}

async function check() {
  const answer = await ask("check", { name: files.name(), text: editor.text() }, { signal: freshCheck() });
  if (!answer) return;
  editor.showProblems(answer.problems);
  $("#graph").classList.toggle("stale", Boolean(answer.refused));
  if (answer.refused) return;
  draw(answer.graph);
  results.showControls(answer.controls, answer.canPin);
  data.offerInputs(answer.inputs);
  trace.refresh(graph);
  results.run();
}

editor.onChange(() => {
  freshCheck();
  results.outdate();
  clearTimeout(timer);
  timer = setTimeout(check, TYPING_PAUSE);
});
document.addEventListener("opened", () => (graph = null));

const tabs = [...document.querySelectorAll("[role=tab]")];
for (const chosen of tabs) {
  chosen.onclick = () => {
    for (const tab of tabs) {
      tab.ariaSelected = tab === chosen;
      $(`#${tab.getAttribute("aria-controls")}`).hidden = tab !== chosen;
    }
    trace.refresh();
  };
}
$("#dismiss").onclick = () => notify("");
files.start();
