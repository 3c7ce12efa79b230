// Widgets with a row for each entry. An empty row at the foot takes a new one.

import { element } from "../server.js";
import { isMapping, isText, row, select, text, withoutPercent } from "./basic.js";

// `cells` makes those of one entry, given the function that tells of a change. Rows are only added, so the focus stays.
export function growing(headings, entries, blank, isBlank, cells, changed, className = "") {
  const body = element("tbody");
  const add = (entry) => {
    const tell = () => {
      if (!isBlank(entries.at(-1))) {
        entries.push(blank());
        add(entries.at(-1));
      }
      changed(entries.filter((each) => !isBlank(each)));
    };
    body.append(element("tr", {}, ...cells(entry, tell, body.rows.length + 1).map((each) => element("td", {}, each))));
  };
  entries.push(blank());
  entries.forEach(add);
  const head = element("thead", {}, element("tr", {}, ...headings.map((each) => element("th", {}, each))));
  return element("div", { className: "scroll" }, element("table", { className }, head, body));
}

// An entry may be written short, as just the value of one column. Keys that have no column are kept.
const long = (value, short) => (isMapping(value) ? { ...value } : value === null ? {} : { [short]: value });

function packed(entry, short) {
  const given = Object.entries(entry.values).filter(([, each]) => each !== null);
  return entry.isShort && given.length === 1 && given[0][0] === short ? given[0][1] : Object.fromEntries(given);
}

function valueCell(rowLabel, entry, key, options, tell) {
  const label = `${rowLabel}: ${key}`;
  const change = (fresh) => {
    entry.values[key] = fresh;
    tell();
  };
  return options ? select(label, options, entry.values[key], change) : text(label, entry.values[key], change);
}

export function table(label, value, set, context, { columns, short, keys, declares, choices }) {
  const hasColumns = (each) => each === null || isMapping(each);
  const fitsTable = hasColumns(value) && (short || Object.values(value ?? {}).every(hasColumns));
  if (!fitsTable) return text(label, value, set);
  const entries = Object.entries(value ?? {}).map(([name, each]) => ({
    name,
    saved: name,
    values: long(each, short),
    isShort: !isMapping(each),
  }));
  const cells = (entry, tell, k) => {
    const rename = (name) => {
      if (declares && name && entry.saved) return context.rename(entry.saved, name);
      entry.name = entry.saved = name;
      tell();
    };
    const cell = (key) => valueCell(`${label} ${k}`, entry, key, choices?.[key], tell);
    return [
      keys
        ? select(`${label} ${k}: name`, ["", ...keys], entry.name, rename)
        : text(`${label} ${k}: name`, entry.name, rename),
      ...columns.map(cell),
    ];
  };
  const changed = (kept) => {
    const named = kept.filter((each) => each.name);
    set(named.length ? Object.fromEntries(named.map((each) => [each.name, packed(each, short)])) : null);
  };
  const isBlank = (entry) => !entry.name;
  return growing(
    ["name", ...columns].map((each) => each.replaceAll("_", " ")),
    entries,
    () => ({ name: null, values: {}, isShort: true }),
    isBlank,
    cells,
    changed,
  );
}

export function edges(label, value, set, context, { columns }) {
  const entries = (Array.isArray(value) ? value : value === null ? [] : [value]).map((each) => ({
    values: long(each, "event"),
    isShort: !isMapping(each),
  }));
  const cells = (entry, tell, k) => {
    const choices = { event: ["", ...context.destinations] };
    const control = (key) => valueCell(`${label} ${k}`, entry, key, choices[key], tell);
    const [event, ...rest] = columns.map(control);
    const labelled = rest.map((each, n) => [columns[n + 1], each]);
    return [
      element(
        "div",
        { className: "member" },
        row(event),
        ...labelled.slice(0, -2).map((each) => row(...each)),
        row(...labelled.slice(-2).flat()),
      ),
    ];
  };
  const changed = (kept) => set(kept.length ? kept.map((each) => packed(each, "event")) : null);
  return growing(
    [],
    entries,
    () => ({ values: {} }),
    (entry) => !entry.values.event,
    cells,
    changed,
  );
}

export function classes(label, value, set, context) {
  const entries = Object.entries(isText(value) && value ? { [value]: null } : (value ?? {})).map(([name, share]) => ({
    name,
    share,
  }));
  const cells = (entry, tell, k) => {
    // A class that also arrives elsewhere keeps its name there.
    const isRenamed = (name) => name && context.ownClasses.includes(entry.name) && !context.classes.includes(name);
    const rename = (name) => {
      if (isRenamed(name)) return context.rename(entry.name, name);
      entry.name = name;
      tell();
    };
    const reshare = (fresh) => {
      entry.share = withoutPercent(fresh);
      tell();
    };
    return [text(`class ${k}: name`, entry.name, rename), text(`class ${k}: share`, entry.share, reshare)];
  };
  const changed = (kept) => {
    // Those with no share divide what is left.
    const open = kept.filter((each) => !each.share).length;
    const left = 1 - kept.reduce((total, each) => total + Number(each.share ?? 0), 0);
    const shares = kept.map((each) => [
      each.name,
      each.share ?? (open > 2 ? `${Number(left.toFixed(6))}/${open}` : String(Number((left / open).toFixed(6)))),
    ]);
    set(kept.length > 1 ? Object.fromEntries(shares) : (kept[0]?.name ?? null));
  };
  return growing(
    ["class", "share"],
    entries,
    () => ({ name: null, share: null }),
    (entry) => !entry.name,
    cells,
    changed,
  );
}
