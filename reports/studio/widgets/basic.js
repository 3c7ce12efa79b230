// A widget shows a value and calls `set` with each new one. A value is text, a list or a mapping; null is none.

import { element } from "../server.js";

export const isMapping = (value) => value?.constructor === Object;
export const isText = (value) => value === null || value === undefined || typeof value === "string";
export const row = (...children) => element("div", { className: "row" }, ...children);
export const small = (text, onclick, more = {}) =>
  element("button", { className: "small", type: "button", onclick, ...more }, text);

// On one line, as it would be typed in the model.
export function written(value, isInner = false) {
  if (isText(value))
    return isInner && /[,[\]{}#"?]|: |^[^\w(]/.test(value ?? "") ? JSON.stringify(value) : (value ?? "");
  if (Array.isArray(value)) return `[${value.map((each) => written(each, true)).join(", ")}]`;
  return `{${Object.entries(value)
    .map(([key, each]) => `${written(key, true)}: ${written(each, true)}`)
    .join(", ")}}`;
}

export function text(label, value, set, more = {}) {
  const input = element("input", { type: "text", ariaLabel: label, value: written(value), spellcheck: false, ...more });
  input.onchange = () => set(input.value.trim() || null);
  return input;
}

// `options` are values, or pairs of a value and its words.
export function select(label, options, value, set) {
  const pairs = options.map((each) => (Array.isArray(each) ? each : [each, each.replaceAll("_", " ")]));
  if (!pairs.some(([each]) => each === (value ?? ""))) pairs.unshift([value ?? "", value ?? ""]);
  const made = element(
    "select",
    { ariaLabel: label },
    ...pairs.map(([each, words]) => element("option", { value: each }, words)),
  );
  return Object.assign(made, { value: value ?? "", onchange: () => set(made.value || null) });
}

// In a model, % is the remainder of a division.
export const withoutPercent = (value) =>
  value?.replace(/^([\d.]+) ?%$/, (_, amount) => String(Number(`${amount}e-2`))) ?? null;

// With a button that makes a parameter of it.
export function number(label, value, set, context, more = {}) {
  const makeSlider = () => {
    input.value = context.parameterFor(label, input.value.trim());
    set(input.value);
  };
  const slide = small("⇔", makeSlider, { title: "Make it a slider", ariaLabel: `Make ${label} a slider` });
  const input = text(label, value, (fresh) => set(withoutPercent(fresh)), more);
  const offer = () => (slide.hidden = !/^-?[\d.]+( ?[a-z]+)?$/.test(input.value.trim()));
  input.oninput = offer;
  slide.addEventListener("click", offer);
  offer();
  return [input, slide];
}

export function lines(label, value, set) {
  const items = Array.isArray(value) ? value : value === null ? [] : [value];
  const area = element("textarea", {
    ariaLabel: label,
    placeholder: "One on each line",
    spellcheck: false,
    value: items.map((each) => written(each)).join("\n"),
  });
  area.onchange = () => {
    const found = area.value
      .split("\n")
      .map((each) => each.trim())
      .filter(Boolean);
    set(found.length ? found : null);
  };
  return area;
}

// A part of a form that draws itself again, and keeps the focus on the control of the same name.
export function redrawn(draw) {
  const box = element("div");
  const again = (focused = document.activeElement?.ariaLabel) => {
    const hadFocus = box.contains(document.activeElement);
    box.replaceChildren(...draw(again));
    if (!hadFocus) return;
    const same = [...box.querySelectorAll("[aria-label]")].find((each) => each.ariaLabel === focused);
    (same ?? box.querySelector("input"))?.focus();
  };
  again();
  return box;
}

// One value, or one for each class. `widget` takes a label, a value, `set` and the class.
export function byClass(label, value, set, context, widget) {
  const keep = (fresh) => {
    value = fresh;
    set(value);
  };
  return redrawn((again) => {
    const change = (fresh) => {
      keep(fresh);
      again();
    };
    if (!isMapping(value)) {
      const each = () => change(value === null ? {} : Object.fromEntries(context.classes.map((name) => [name, value])));
      const offer =
        context.classes.length > 1 ? [small("Differs by class", each, { ariaLabel: `${label} differs by class` })] : [];
      return [widget(label, value, keep), ...offer];
    }
    const keys = Object.keys(value);
    const isOfClasses = keys.every((key) => context.classes.includes(key));
    const member = (key) => {
      const own = (fresh) =>
        keep(Object.fromEntries(Object.entries({ ...value, [key]: fresh }).filter(([, each]) => each !== null)));
      return element("div", { className: "member" }, key, widget(`${label} for ${key}`, value[key] ?? null, own, key));
    };
    return [
      ...(isOfClasses ? context.classes : keys).map(member),
      small("The same for all", () => change(Object.values(value)[0] ?? null)),
    ];
  });
}
