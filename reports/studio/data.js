// Fitting a spreadsheet, and putting the chosen distribution into the model.

import * as editor from "./editor.js";
import * as files from "./files.js";
import { draft } from "./results.js";
import { $, ask, element, latestOnly, notify, warningsHtml } from "./server.js";

const freshFit = latestOnly(), form = $("#reading");
let file, answers, source, inputs = [];

async function fit() {
  $("#fits").textContent = "Fitting…";
  const answer = await ask("fit", { ...draft(), file, answers: { ...answers, ...Object.fromEntries(new FormData(form)) } }, { signal: freshFit() });
  if (!answer) return;
  $("#fits").innerHTML = answer.html ?? warningsHtml(answer.problems);
  source = answer.source;
  $("#input-name").value = answer.name ?? "";
  $("#unit").value = answer.unit ?? "";
  form.elements.column.placeholder = answer.column ?? "";
  if (!answer.question) return;
  const { setting, choices } = answer.question;
  const choose = (choice) => {
    if (form.elements[setting]) form.elements[setting].value = choice;
    else answers[setting] = choice;
    fit();
  };
  const buttons = choices.map((choice) => element("button", { onclick: () => choose(choice) }, choice));
  $("#fits p").replaceChildren(`${answer.problems[0].message}. Choose one:`.replaceAll("`", ""), element("br"), ...buttons);
}

async function take(chosen) {
  if (!chosen) return;
  $("[aria-controls=data]").click();
  const answer = await ask(`upload?${new URLSearchParams({ model: files.name(), file: chosen.name })}`, chosen);
  if (answer?.refused) $("#fits").innerHTML = warningsHtml(answer.problems);
  if (!answer?.file) return;
  [file, answers] = [answer.file, {}];
  form.reset();
  form.hidden = false;
  fit();
}

export function offerInputs(names) {
  inputs = names;
  $("#input-names").replaceChildren(...names.map((value) => element("option", { value })));
}

form.onchange = ({ target }) => target.name && fit();
form.onsubmit = (event) => event.preventDefault();
$("#upload").onchange = ({ target }) => take(target.files[0]).then(() => (target.value = ""));
$("#fits").onclick = async ({ target: { dataset: { expression } } }) => {
  const input = $("#input-name").value.trim(), isNew = !inputs.includes(input);
  if (expression === undefined) return;
  if (!input) return notify("Give the input a name first.");
  if (!(await editor.edit("insert", { input, expression, unit: $("#unit").value, source })) || !isNew) return;
  notify(`Now write its name where it is needed, as in ${element("code", {}, `service: ${input}`).outerHTML}.`);
};
for (const kind of ["dragover", "drop"]) {
  addEventListener(kind, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    if (kind === "drop") take(event.dataTransfer.files[0]);
  }, { capture: true });
}
