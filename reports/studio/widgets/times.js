// A length of time, chosen in words.

import { element } from "../server.js";
import { isText, number, redrawn, select, small, text } from "./basic.js";

const AMOUNT = String.raw`\s*([^,()=]+?)\s*`;
const named = (name, ...keys) =>
  new RegExp(`^${name}\\(${keys.map((key) => String.raw`\s*${key}\s*=${AMOUNT}`).join(",")}\\)$`);
const inOrder = (name, ...keys) =>
  new RegExp(`^${name}\\(${keys.map((key) => String.raw`\s*(?:${key}\s*=)?${AMOUNT}`).join(",")}\\)$`);

// Each has the words before its numbers, the pattern that reads it, the way to write it, and its numbers as multiples of its mean.
const FORMS = {
  "always…": { words: [""], names: ["time"], reads: /^([\w.]+(?: [a-z]+)?)$/, writes: (time) => time, ofMean: [1] },
  "between…": {
    words: ["", "and"],
    names: ["least", "most"],
    reads: inOrder("uniform", "min", "max"),
    writes: (a, b) => `uniform(${a}, ${b})`,
    ofMean: [0.5, 1.5],
    averaged: true,
  },
  "about…": {
    words: ["", "give or take"],
    names: ["mean", "spread"],
    reads: named("lognormal", "mean", "sd"),
    writes: (mean, sd) => `lognormal(mean=${mean}, sd=${sd})`,
    ofMean: [1, 0.5],
  },
  "at least…": {
    words: ["", "most often", "at most"],
    names: ["least", "usual", "most"],
    reads: inOrder("triangular", "min", "mode", "max"),
    writes: (a, b, c) => `triangular(min=${a}, mode=${b}, max=${c})`,
    ofMean: [0.5, 0.75, 1.75],
    averaged: true,
  },
  "at random, on average…": {
    words: [""],
    names: ["mean"],
    reads: named("exponential", "mean"),
    writes: (mean) => `exponential(mean=${mean})`,
    ofMean: [1],
  },
};
const FIRST_TIME = 5;
const [NONE, NEVER, DATA, EXPRESSION] = ["not set", "never", "from my data", "an expression"];

function formOf(value, context) {
  if (value === null || value === NEVER) return value ?? NONE;
  if (!isText(value)) return EXPRESSION;
  return context.drawn.includes(value)
    ? DATA
    : (Object.keys(FORMS).find((name) => FORMS[name].reads.test(value)) ?? EXPRESSION);
}

// Gives a function that writes a multiple of the value's mean, in its own unit. Failing that, it is of the `typical` time.
function multiplesOf(value, typical) {
  const own = isText(value) && Object.values(FORMS).find((each) => each.reads.test(value ?? ""));
  const amounts = own ? own.reads.exec(value).slice(1, own.averaged ? undefined : 2) : [];
  const parts = amounts.map((each) => /^([\d.]+)( ?[a-z]+)?$/.exec(each));
  const rounded = (each) => String(Number(each.toPrecision(4)));
  if (parts.length && parts.every((each) => each && each[2] === parts[0][2])) {
    const mean = parts.reduce((total, each) => total + Number(each[1]), 0) / parts.length;
    return (factor) => rounded(factor * (mean || typical)) + (parts[0][2] ?? "");
  }
  if (amounts.length === 1 && /^[^\W\d]\w*$/.test(amounts[0]))
    return (factor) => (factor === 1 ? amounts[0] : `${factor} * ${amounts[0]}`);
  return (factor) => rounded(factor * typical);
}

export function time(label, value, set, context, path) {
  let form = formOf(value, context);
  const keep = (fresh) => {
    value = fresh;
    set(value);
  };
  const box = redrawn((again) => {
    const choose = (chosen) => {
      const multiple = multiplesOf(FORMS[form] ? value : null, Number(curve.dataset.median) || FIRST_TIME);
      form = chosen;
      const own = FORMS[form];
      if (own) keep(own.writes(...own.ofMean.map(multiple)));
      else if (chosen === NONE || chosen === NEVER) keep(chosen === NEVER ? NEVER : null);
      again();
    };
    const parts = [
      select(`${label}: how it varies`, [NONE, ...Object.keys(FORMS), DATA, NEVER, EXPRESSION], form, choose),
    ];
    if (form === EXPRESSION) parts.push(text(label, value, keep));
    if (form === DATA && context.drawn.length)
      parts.push(select(`${label}: which input`, context.drawn, context.drawn.includes(value) ? value : null, keep));
    if (form === DATA) parts.push(small("Fit a spreadsheet…", () => context.fitFor(path)));
    const own = FORMS[form];
    const numbers = own?.reads.exec(value)?.slice(1) ?? [];
    own?.names.forEach((name, k) => {
      const change = (fresh) => {
        numbers[k] = fresh ?? "0";
        keep(own.writes(...numbers));
      };
      parts.push(own.words[k], ...number(`${label}: ${name}`, numbers[k], change, context));
    });
    return [
      element("div", { className: "row wraps" }, ...parts, own && !/[a-z]/i.test(numbers.join()) ? context.unit : ""),
    ];
  });
  const curve = element("div", { className: "curve" });
  curve.dataset.path = path.join("/");
  return element("div", {}, box, curve);
}

export function showCurve(place, shape) {
  place.replaceChildren();
  place.dataset.median = shape?.median ?? "";
  if (!shape) return;
  const most = Math.max(...shape.shares);
  const points = shape.shares.flatMap((share, k) => [k, k + 1].map((x) => `${x},${(1 - share / most).toFixed(3)}`));
  const [low, high] = [shape.low, shape.high].map((each) => Number(each.toPrecision(2)));
  place.innerHTML = `<svg viewBox="0 0 ${shape.shares.length} 1" preserveAspectRatio="none" aria-hidden="true"><polygon points="0,1 ${points.join(" ")} ${shape.shares.length},1"/></svg>`;
  place.append(`Nine in ten are from ${low} to ${high}.`);
}
