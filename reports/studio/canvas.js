// The model as a drawing. Every change is made to the text, from which the drawing and the form are made again.

import * as editor from "./editor.js";
import * as files from "./files.js";
import * as form from "./form.js";
import { $, ask, element, latestOnly, notify } from "./server.js";

const CELL_WIDTH = 165;
const LEAST_DRAG = 8; // Pixels.
const canvas = $("#canvas");
const freshView = latestOnly();
let view = null;
let selected = "";
let arrow = null;
let wrong = [];
let formShows = null;
let work = Promise.resolve();
let parameters = [];
let waiting = 0;

export const across = () => Math.max(2, Math.floor((canvas.clientWidth || 900) / CELL_WIDTH));
const draft = () => ({ name: files.name(), text: editor.text(), across: across() });

// One after another, so that each starts from what the one before has left.
function inTurn(task) {
  canvas.ariaBusy = Boolean((waiting += 1));
  work = work
    .then(task)
    .catch(reportError)
    .finally(() => (canvas.ariaBusy = Boolean((waiting -= 1))));
}

// `edits` gives them when their turn comes. A form that has made the change itself is left as it is.
function apply(edits, isFromForm = false) {
  inTurn(async () => {
    const before = editor.text();
    const answer = await ask("edit", { ...draft(), edits: edits() });
    notify(answer?.refused ? answer.problems[0].html : (answer?.notice ?? ""));
    if (answer?.text !== undefined && editor.text() === before) {
      if (answer.text !== before) editor.change(answer.text);
      if (isFromForm) formShows = answer.text;
      else [selected, arrow, formShows] = [answer.selected || selected, null, null];
    } else formShows = null;
    await redraw();
  });
}

const context = {
  select,
  say: (words) => notify(element("span", {}, words).innerHTML),
  edit: (edit) => apply(() => [edit]),
  rename: (name, to) => apply(() => [{ do: "rename", name, to }]),
  fitFor: (path) => document.dispatchEvent(new CustomEvent("fit", { detail: path })),
  fill(path, value) {
    const added = parameters.splice(0);
    const wasRenamed = () => ["blocks", "events"].includes(path[0]) && !view.declared.includes(path[1]);
    apply(
      () =>
        wasRenamed() && !selected
          ? []
          : [...added, { do: "fill", path: wasRenamed() ? path.with(1, selected) : path, value }],
      true,
    );
  },
  parameterFor(label, value) {
    const stem = `${label.replace(/: time$/, "")} at ${selected}`.replace(/[^\p{L}\d]+/gu, "_");
    let name = stem;
    for (let k = 2; view.declared.includes(name); k += 1) name = `${stem}${k}`;
    parameters.push({ do: "fill", path: ["parameters", name], value });
    return name;
  },
  async read(cells) {
    const answer = await ask("paste", { ...draft(), cells });
    notify(answer?.problems[0]?.html ?? (answer?.grid ? "" : "Those cells are not a day or a week of times."));
    return answer?.grid?.rows;
  },
};
export const fill = (path, value) => context.edit({ do: "fill", path, value });

function select(name, link = null) {
  inTurn(() => {
    [selected, arrow, formShows] = [name, link, null];
    return redraw();
  });
}

async function redraw() {
  const asked = draft();
  const answer = await ask("canvas", { ...asked, selected }, { signal: freshView() });
  canvas.classList.toggle("stale", Boolean(answer?.refused));
  if (!answer || answer.refused) return;
  const isSameDrawing = view?.map === answer.map;
  view = answer;
  selected = view.selected;
  if (!isSameDrawing) draw(view.map);
  decorate();
  const destinations = view.nodes.filter((each) => each.takes).map(({ name }) => name);
  Object.assign(context, view, { destinations: [...new Set([...destinations, "exit"])] });
  for (const [kind, title] of Object.entries(view.own)) {
    if (![...$("#palette").children].some((each) => each.dataset.add === kind))
      $("#palette").appendChild(element("button", { title }, kind)).dataset.add = kind;
  }
  if (arrow) form.showArrow(arrow, context);
  else if (formShows !== asked.text) form.show(view, context);
  formShows = asked.text;
}

export const refresh = () => inTurn(redraw);

export function draw(svg) {
  const focused = canvas.contains(document.activeElement) && document.activeElement.ariaLabel;
  canvas.innerHTML = svg;
  [...canvas.querySelectorAll("[tabindex]")].find((each) => each.ariaLabel === focused)?.focus();
  decorate();
}

function decorate() {
  for (const node of canvas.querySelectorAll("[data-block]")) {
    node.classList.toggle("selected", node.dataset.block === selected);
    node.classList.toggle("wrong", wrong.includes(node.dataset.block));
    node.ariaPressed = node.dataset.block === selected;
  }
  for (const link of canvas.querySelectorAll(".link"))
    link.classList.toggle("selected", link.dataset.source === arrow?.source && link.dataset.target === arrow?.target);
}

export function showChecked(answer) {
  wrong = answer.problems.filter((each) => each.severity === "error").map((each) => each.path?.[1]);
  form.showChecked(answer);
  decorate();
}

export function goTo(path) {
  select(["blocks", "events"].includes(path?.[0]) ? (path[1] ?? "") : "");
}

function choose(target) {
  const node = target.closest("[data-block]");
  const link = target.closest(".link");
  select(node?.dataset.block ?? "", link && { ...link.dataset });
}

// A drag from a block, or from its handle, to another draws an arrow. With Shift, an event's arrow cancels.
canvas.onpointerdown = (down) => {
  const source = down.target.closest("[data-block]")?.dataset.block;
  const fromHandle = down.target.matches(".handle");
  if (down.button) return;
  if (!source) return choose(down.target);
  const under = (event) => document.elementFromPoint(event.clientX, event.clientY)?.closest("#canvas [data-block]");
  let isDragging = false;
  const move = (event) => {
    isDragging ||= Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) > LEAST_DRAG;
    const svg = canvas.querySelector("svg");
    if (!isDragging) return;
    const [from, to] = [down, event].map((each) =>
      new DOMPoint(each.clientX, each.clientY).matrixTransform(svg.getScreenCTM().inverse()),
    );
    const band = svg.querySelector(".band") ?? svg.appendChild(document.createElementNS(svg.namespaceURI, "path"));
    band.setAttribute("class", "band");
    band.setAttribute("d", `M${from.x} ${from.y}L${to.x} ${to.y}`);
    for (const node of svg.querySelectorAll("[data-block]")) node.classList.toggle("aimed-at", node === under(event));
  };
  addEventListener("pointermove", move);
  addEventListener(
    "pointerup",
    (up) => {
      removeEventListener("pointermove", move);
      canvas.querySelector(".band")?.remove();
      canvas.querySelector(".aimed-at")?.classList.remove("aimed-at");
      const target = under(up)?.dataset.block;
      if (isDragging && target && (target !== source || fromHandle))
        context.edit({ do: "connect", source, target, cancels: up.shiftKey });
      else if (target === source) select(source);
    },
    { once: true },
  );
};

canvas.onkeydown = (event) => {
  const { block, source, target } = event.target.dataset;
  if (event.key === "Enter" || event.key === " ") {
    choose(event.target);
    if (event.key === "Enter") inTurn(() => ($("#form input") ?? $("#form button"))?.focus());
  } else if (event.key === "Delete" || event.key === "Backspace") {
    if (block ?? source) context.edit(block ? { do: "delete", name: block } : { do: "disconnect", source, target });
    inTurn(() => canvas.contains(document.activeElement) || canvas.querySelector("[data-block]")?.focus());
  } else if (event.key === "Escape") select("");
  else return;
  event.preventDefault();
};

$("#palette").onclick = ({
  target: {
    dataset: { add: kind },
  },
}) => {
  if (!kind) return;
  $("#welcome").hidden = true;
  apply(() => [{ do: "add", kind, after: arrow?.source ?? selected, before: arrow?.target ?? "" }]);
};
document.addEventListener("opened", () => ([selected, arrow, formShows, view] = ["", null, null, null]));
