// Each change of the text is checked, drawn and run.

import * as canvas from "./canvas.js";
import * as data from "./data.js";
import * as editor from "./editor.js";
import * as files from "./files.js";
import * as results from "./results.js";
import { $, ask, latestOnly, notify } from "./server.js";
import * as trace from "./trace.js";

const TYPING_PAUSE = 300; // Milliseconds.
const freshCheck = latestOnly();
let graph = null;
let timer;

function draw(html) {
  const { view = 0, zoom = null } = graph ?? {};
  $("#graph").innerHTML = html;
  graph = $("#graph .graph") && new Graph($("#graph .graph"));
  graph?.showView(view);
  graph?.resize(zoom);
  for (const drawing of $("#graph").querySelectorAll("svg")) drawing.setAttribute("role", "group");
  for (const event of $("#graph").querySelectorAll(".event")) {
    Object.assign(event, {
      tabIndex: 0,
      role: "button",
      onclick: () => editor.selectEntry(Number(event.dataset.line)),
    });
    event.onkeyup = ({ key }) => key === "Enter" && event.onclick();
  }
}

const isDrawing = () => $("main").matches(".drawing");

function showView(wantsDrawing) {
  if (wantsDrawing === isDrawing()) return;
  $("main").classList.toggle("drawing", wantsDrawing);
  [$("#show-canvas").ariaPressed, $("#show-text").ariaPressed] = [wantsDrawing, !wantsDrawing];
  editor.resize();
  check();
}

async function check() {
  canvas.refresh();
  if (!/^(blocks|events|"|\{)/m.test(editor.text()) && isDrawing()) return editor.showProblems([]);
  const answer = await ask(
    "check",
    { name: files.name(), text: editor.text(), graph: !isDrawing() },
    { signal: freshCheck() },
  );
  if (!answer) return;
  editor.showProblems(answer.problems, ({ path, line, column }) => {
    if (isDrawing() && path?.length) return canvas.goTo(path);
    showView(false);
    if (line) editor.goTo(line, column);
  });
  canvas.showChecked(answer);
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
$("#show-canvas").onclick = () => showView(true);
$("#show-text").onclick = () => showView(false);
$("#new").onclick = () => {
  showView(true);
  $("#welcome").hidden = !$("#welcome").hidden;
};
$("#undo").onclick = editor.undo;
$("#redo").onclick = editor.redo;
// A field that is being typed in keeps its own undo.
addEventListener("keydown", (event) => {
  const key = (event.ctrlKey || event.metaKey) && event.key.toLowerCase();
  if (!["z", "y"].includes(key) || event.target.matches("input, textarea")) return;
  event.preventDefault();
  (key === "y" || event.shiftKey ? editor.redo : editor.undo)();
});
$("#dismiss").onclick = () => notify("");
files.start();
