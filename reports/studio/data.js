// A dropped file: a model is learnt from a log, and a distribution is fitted to anything else.

import * as canvas from "./canvas.js";
import * as editor from "./editor.js";
import * as files from "./files.js";
import { draft } from "./results.js";
import { $, ask, element, latestOnly, notify, warningsHtml } from "./server.js";

const freshFit = latestOnly();
const form = $("#reading");
let file;
let answers;
let source;
let inputs = [];
let wantedAt = null;

async function fit() {
  $("#fits").textContent = "Fitting…";
  const answer = await ask(
    "fit",
    { ...draft(), file, answers: { ...answers, ...Object.fromEntries(new FormData(form)) } },
    { signal: freshFit() },
  );
  if (!answer) return;
  $("#fits").innerHTML = answer.html ?? warningsHtml(answer.problems);
  source = answer.source;
  $("#input-name").value = answer.name ?? "";
  $("#unit").value = answer.unit ?? "";
  form.elements.column.placeholder = answer.column ?? "";
  if (answer.question) offerChoices(answer, fit);
}

// Says whether the file was taken for a log.
async function learn() {
  $("#fits").textContent = "Learning a model from the log, and checking it…";
  const answer = await ask("learn", { ...draft(), file, answers }, { signal: freshFit() });
  if (answer?.text) await files.startWith(file.split(".")[0] || "log", answer.text);
  $("#fits").innerHTML = answer?.html ?? warningsHtml(answer?.problems ?? []);
  if (answer?.question) offerChoices(answer, learn);
  return Boolean(answer?.text || answer?.question);
}

function offerChoices(answer, again) {
  const { setting, choices } = answer.question;
  const choose = (choice) => {
    if (form.elements[setting]) form.elements[setting].value = choice;
    else answers[setting] = choice;
    again();
  };
  const buttons = choices.map((choice) => element("button", { onclick: () => choose(choice) }, choice));
  $("#fits p").replaceChildren(
    `${answer.problems[0].message}. Choose one:`.replaceAll("`", ""),
    element("br"),
    ...buttons,
  );
}

async function take(chosen, mayBeLog, mustBeLog = false) {
  if (!chosen) return;
  $("#welcome").hidden = true;
  $("[aria-controls=data]").click();
  const answer = await ask(`upload?${new URLSearchParams({ model: files.name(), file: chosen.name })}`, chosen);
  if (answer?.refused) $("#fits").innerHTML = warningsHtml(answer.problems);
  if (!answer?.file) return;
  [file, answers] = [answer.file, {}];
  form.reset();
  form.hidden = true;
  if (mayBeLog && ((await learn()) || mustBeLog)) return;
  form.hidden = false;
  fit();
}

export function offerInputs(names) {
  inputs = names;
  $("#input-names").replaceChildren(...names.map((value) => element("option", { value })));
}

form.onchange = ({ target }) => target.name && fit();
form.onsubmit = (event) => event.preventDefault();
$("#upload").onchange = ({ target }) => take(target.files[0], false).then(() => (target.value = ""));
$("#log").onchange = ({ target }) => take(target.files[0], true, true).then(() => (target.value = ""));
$("#learn").onclick = () => {
  form.hidden = true;
  learn();
};
document.addEventListener("fit", ({ detail }) => {
  wantedAt = detail;
  $("[aria-controls=data]").click();
  $("#upload").click();
});
$("#fits").onclick = async ({
  target: {
    dataset: { expression },
  },
}) => {
  const input = $("#input-name").value.trim();
  const isNew = !inputs.includes(input);
  if (expression === undefined) return;
  if (!input) return notify("Give the input a name first.");
  if (!(await editor.edit("insert", { input, expression, unit: $("#unit").value, source }))) return;
  if (wantedAt) canvas.fill(wantedAt, input);
  else if (isNew)
    notify(`Now write its name where it is needed, as in ${element("code", {}, `service: ${input}`).outerHTML}.`);
  wantedAt = null;
};
for (const kind of ["dragover", "drop"]) {
  addEventListener(
    kind,
    (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation();
      if (kind === "drop")
        take(event.dataTransfer.files[0], $("#data").hidden || Boolean($("#fits table") && form.hidden));
    },
    { capture: true },
  );
}
