// Opening and saving. Unsaved text is kept in the browser, with the stamp of the file that it was made from.

import * as editor from "./editor.js";
import { $, ask, element, notify } from "./server.js";

const opening = JSON.parse(document.body.dataset.opening);
const PREFIX = `nextevent:${opening.folder}/`;
const LAST_SHOWN = `nextevent-last:${opening.folder}`;
const BLANK = "title: My model\ntime_unit: minutes\n\nrun: {start: 08:00, until: 17:00}\n";
let current = { name: "", stamp: "", savedText: null };
let onDisk = [];

export const name = () => current.name;
const unsaved = () =>
  Object.keys(localStorage)
    .filter((key) => key.startsWith(PREFIX))
    .map((key) => key.slice(PREFIX.length));
const draftOf = (file) => JSON.parse(localStorage.getItem(PREFIX + file));

function remember() {
  const isSaved = editor.text() === current.savedText;
  $("#saved").textContent = isSaved ? (current.stamp ? "Saved" : "") : "Not saved";
  try {
    localStorage.setItem(LAST_SHOWN, current.name);
    if (isSaved) localStorage.removeItem(PREFIX + current.name);
    else localStorage.setItem(PREFIX + current.name, JSON.stringify({ text: editor.text(), stamp: current.stamp }));
  } catch {
    notify("This text is too long for the browser to keep. Save it before you reload.");
  }
}

async function list() {
  onDisk = (await ask("files", {}))?.files ?? onDisk;
  const drafts = unsaved();
  const all = [...new Set([...onDisk, ...drafts])];
  const options = all.map((file) =>
    element("option", { value: file }, drafts.includes(file) ? `${file} (not saved)` : file),
  );
  $("#files").replaceChildren(element("option", { value: "" }, "Open…"), ...options);
}

function show(file, text, stamp, savedText) {
  current = { name: file, stamp, savedText };
  $("#name").value = file;
  document.title = `${file} – nextevent studio`;
  history.replaceState(null, "", `#${encodeURIComponent(file)}`);
  notify("");
  $("#welcome").hidden = true;
  document.dispatchEvent(new Event("opened"));
  editor.load(text);
  remember();
  list();
}

async function open(file) {
  const draft = draftOf(file);
  const found = await ask("open", { name: file });
  if (draft) show(file, draft.text, draft.stamp, found?.text ?? null);
  else if (found?.refused) notify(found.problems[0].html);
  else if (found) show(file, found.text, found.stamp, found.text);
  return current.name === file;
}

// Under a name that is free. A copy that has not been changed is used again.
export async function startWith(stem, text) {
  await list();
  const isFree = (file) => !onDisk.includes(file) && (draftOf(file)?.text ?? text) === text;
  let file = `${stem}.yaml`;
  for (let number = 2; !isFree(file); number += 1) file = `${stem}-${number}.yaml`;
  show(file, text, "", text === BLANK ? text : null);
}

async function startFrom(example) {
  const found = await ask("example", { example });
  if (found) await startWith(example, found.text);
}

async function save() {
  const typed = $("#name").value.trim();
  const file = /\.ya?ml$/i.test(typed) ? typed : `${typed}.yaml`;
  const text = editor.text();
  const answer = await ask("save", { name: file, text, stamp: file === current.name ? current.stamp : "" });
  if (answer?.refused) {
    const [{ html, code }] = answer.problems;
    notify(`Not saved. ${html} To keep your text, save it under another name.`, {
      offerReload: code === "changed-on-disk",
    });
  } else if (answer) {
    localStorage.removeItem(PREFIX + current.name);
    current = { name: file, stamp: answer.stamp, savedText: text };
    $("#name").value = file;
    history.replaceState(null, "", `#${encodeURIComponent(file)}`);
    notify("");
    remember();
    list();
  }
}

async function reload() {
  const found = await ask("open", { name: current.name });
  if (!found?.stamp) return;
  Object.assign(current, { stamp: found.stamp, savedText: found.text });
  editor.change(found.text);
  remember();
  notify("This is the file on disk. Undo (Ctrl-Z) brings your own text back.");
}

function whenChosen(select, action) {
  select.addEventListener("change", () => {
    if (select.value) action(select.value);
    select.value = "";
  });
}

export async function start() {
  editor.onChange(() => queueMicrotask(remember));
  whenChosen($("#files"), open);
  whenChosen($("#gallery"), startFrom);
  $("#blank").onclick = async () => {
    await startWith("model", BLANK);
    $("#palette button").focus();
  };
  for (const button of document.querySelectorAll("[data-example]"))
    button.onclick = () => startFrom(button.dataset.example);
  $("#save").onclick = save;
  $("#reload").onclick = reload;
  addEventListener("keydown", (event) => {
    if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    save();
  });
  const file =
    decodeURIComponent(location.hash.slice(1)) ||
    opening.file ||
    (!opening.example && localStorage.getItem(LAST_SHOWN));
  await list();
  if (file && (opening.file || draftOf(file) || onDisk.includes(file)) && (await open(file))) return;
  await (opening.example ? startFrom(opening.example) : startWith("model", BLANK));
  $("#welcome").hidden = Boolean(opening.example);
}
