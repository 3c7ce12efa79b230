// The form of what is selected: a block, an event, an arrow, or else the study.

import { $, element } from "./server.js";
import { byClass, isText, lines, number, row, select, small, text } from "./widgets/basic.js";
import { calendar } from "./widgets/calendar.js";
import { classes, edges, table } from "./widgets/tables.js";
import { showCurve, time } from "./widgets/times.js";
import { ways } from "./widgets/ways.js";

const panel = $("#form");
const opened = new Set();
let problems = [];
let curves = [];
let typedIn = null;
panel.oninput = ({ target }) => (typedIn = target);
panel.onchange = () => (typedIn = null);

function choice(label, value, set, context, { of }) {
  const names = context.nodes
    .filter(({ name, type }) => (of ? type === of : name !== context.selected))
    .map(({ name }) => name);
  return isText(value) ? select(label, [["", "none"], ...names], value, set) : text(label, value, set);
}

const WIDGETS = {
  text: (label, value, set) => row(text(label, value, set)),
  option: (label, value, set, _, { options }) => select(label, [["", "the usual"], ...options], value, set),
  number: (label, value, set, context, field) =>
    row(...number(label, value, set, context, { placeholder: field.default })),
  time: (label, value, set, context, { path }) => time(label, value, set, context, path),
  calendar,
  choice,
  classes,
  edges,
  lines,
  table,
  ways,
};

function setting(field, context) {
  const key = field.path.at(-1);
  const label = field.label ?? key.replaceAll("_", " ");
  const set = (value) => context.fill(field.path, value);
  const widget = (own, value, change, member) =>
    WIDGETS[field.widget](own, value, change, context, {
      ...field,
      path: member ? [...field.path, member] : field.path,
    });
  const control = field.by_class ? byClass(label, field.value, set, context, widget) : widget(label, field.value, set);
  const about = element("span", { className: "note" }, field.about.replaceAll("`", ""));
  const box = element(
    "fieldset",
    { className: "setting" },
    element("legend", {}, label[0].toUpperCase() + label.slice(1)),
    about,
    control,
  );
  box.dataset.path = field.path.join("/");
  if (/minimise|maximise/.test(key)) box.querySelector("input").setAttribute("list", "measure-names");
  return box;
}

// The rest are made only when they are asked for.
function group(heading, fields, context) {
  const rest = fields.filter((each) => !each.common);
  const summary = `${rest.length} more setting${rest.length === 1 ? "" : "s"}`;
  const more = element("details", {}, element("summary", {}, summary));
  more.ontoggle = () => {
    opened[more.open ? "add" : "delete"](heading || context.selected);
    if (more.open && more.children.length === 1) {
      more.append(...rest.map((each) => setting(each, context)));
      mark();
    }
  };
  more.open = opened.has(heading || context.selected);
  if (more.open) more.append(...rest.map((each) => setting(each, context)));
  return [
    ...(heading ? [element("h3", {}, heading)] : []),
    ...fields.filter((each) => each.common).map((each) => setting(each, context)),
    ...(rest.length ? [more] : []),
  ];
}

// A form may be made again while someone is typing in it, as after a rename.
function rememberFocus() {
  const old = document.activeElement;
  const nameOf = (control) => control.ariaLabel ?? control.textContent;
  const wasInside = panel.contains(old);
  const wasTypedIn = old === typedIn;
  const { selectionStart, selectionEnd } = old;
  return () => {
    const fresh =
      wasInside &&
      [...panel.querySelectorAll("input, select, textarea, button")].find((each) => nameOf(each) === nameOf(old));
    if (!fresh) return;
    fresh.focus();
    if (wasTypedIn) {
      typedIn = fresh;
      fresh.value = old.value;
      fresh.onblur = () => typedIn === fresh && fresh.dispatchEvent(new Event("change", { bubbles: true }));
    }
    fresh.setSelectionRange?.(selectionStart, selectionEnd);
  };
}

export function show(view, context) {
  const name = view.selected;
  const study = small("‹ The study", () => context.select(""));
  const head = !name
    ? [
        element("b", { className: "name" }, "The study"),
        element(
          "p",
          { className: "note" },
          "Select a block to see its settings. Drag from one to another to connect them.",
        ),
      ]
    : [
        row(
          study,
          small("Duplicate", () => context.edit({ do: "duplicate", name })),
          small("Delete", () => context.edit({ do: "delete", name })),
        ),
        row(text("Name", name, (to) => to && context.rename(name, to.replace(/\s+/g, "_")), { className: "name" })),
        element("p", { className: "note" }, view.about),
      ];
  const restoreFocus = rememberFocus();
  panel.dataset.path = name ? view.form[""].at(-1).path.slice(0, 2).join("/") : "";
  panel.replaceChildren(
    element("div", { className: "head" }, ...head),
    ...view.headings.flatMap((heading) => group(heading, view.form[heading], context)),
  );
  restoreFocus();
  mark();
}

export function showArrow({ source, target }, context) {
  panel.dataset.path = `${source}>${target}`;
  panel.replaceChildren(
    row(
      small("‹ The study", () => context.select("")),
      small("Remove the arrow", () => context.edit({ do: "disconnect", source, target })),
    ),
    element("b", { className: "name" }, `From ${source} to ${target}`),
    element("p", {}, "A block that you add now goes into this arrow."),
    small(`Its share, delay or condition is set at ${source}`, () => context.select(source)),
  );
}

// Each problem goes to the innermost field that holds its place.
function mark() {
  for (const each of panel.querySelectorAll(".problem")) each.remove();
  const fields = [...panel.querySelectorAll(".setting")];
  for (const { path, html, severity } of problems.filter((each) => each.path)) {
    const isWithin = (place) => place.dataset.path && `${path.join("/")}/`.startsWith(`${place.dataset.path}/`);
    const place = fields.find(isWithin) ?? (isWithin(panel) ? panel.querySelector(".head") : null);
    place?.append(element("p", { className: `problem ${severity}-item`, innerHTML: html }));
  }
  for (const place of panel.querySelectorAll(".curve"))
    showCurve(
      place,
      curves.find((each) => each.path.join("/") === place.dataset.path),
    );
}

export function showChecked(answer) {
  [problems, curves] = [answer.problems, answer.curves ?? []];
  mark();
}
