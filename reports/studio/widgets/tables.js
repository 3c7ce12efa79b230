// Widgets with a row for each entry. An empty row at the foot takes a new one.

import { element } from "../server.js";
import { isMapping, isText, number, redrawn, row, select, small, text, withoutPercent } from "./basic.js";

const REST = "otherwise";

// `cells` makes those of one entry, given the function that tells of a change. Rows are only added, so the focus stays.
function growing(headings, entries, blank, isBlank, cells, changed, className = "") {
  const body = element("tbody"), add = (entry) => {
    const tell = () => {
      if (!isBlank(entries.at(-1))) add(entries[entries.push(blank()) - 1]);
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

export function table(label, value, set, context, { columns, short, keys, declares, choices }) {
  if (!(value === null || isMapping(value)) || Object.values(value ?? {}).some((each) => !short && each !== null && !isMapping(each))) return text(label, value, set);
  const entries = Object.entries(value ?? {}).map(([name, each]) => ({ name, saved: name, values: long(each, short), isShort: !isMapping(each) }));
  const cells = (entry, tell, k) => {
    const rename = (name) => {
      if (declares && name && entry.saved) return context.rename(entry.saved, name);
      entry.name = entry.saved = name;
      tell();
    };
    const cell = (key) => {
      const own = `${label} ${k}: ${key}`, change = (fresh) => ((entry.values[key] = fresh), tell());
      return choices?.[key] ? select(own, choices[key], entry.values[key], change) : text(own, entry.values[key], change);
    };
    return [keys ? select(`${label} ${k}: name`, ["", ...keys], entry.name, rename) : text(`${label} ${k}: name`, entry.name, rename), ...columns.map(cell)];
  };
  const changed = (kept) => {
    const named = kept.filter((each) => each.name);
    set(named.length ? Object.fromEntries(named.map((each) => [each.name, packed(each, short)])) : null);
  };
  const isBlank = (entry) => !entry.name;
  return growing(["name", ...columns].map((each) => each.replaceAll("_", " ")), entries, () => ({ name: null, values: {}, isShort: true }), isBlank, cells, changed);
}

export function edges(label, value, set, context, { columns }) {
  const entries = (Array.isArray(value) ? value : value === null ? [] : [value]).map((each) => ({ values: long(each, "event"), isShort: !isMapping(each) }));
  const cells = (entry, tell, k) => {
    const control = (key) => {
      const change = (fresh) => ((entry.values[key] = fresh), tell()), own = `${label} ${k}: ${key}`;
      return key === "event" ? select(own, ["", ...context.destinations], entry.values.event, change) : text(own, entry.values[key], change);
    };
    const [event, ...rest] = columns.map(control);
    const labelled = rest.map((each, n) => [columns[n + 1], each]);
    return [element("div", { className: "member" }, row(event), ...labelled.slice(0, -2).map((each) => row(...each)), row(...labelled.slice(-2).flat()))];
  };
  const changed = (kept) => set(kept.length ? kept.map((each) => packed(each, "event")) : null);
  return growing([], entries, () => ({ values: {} }), (entry) => !entry.values.event, cells, changed);
}

export function classes(label, value, set, context) {
  const entries = Object.entries(isText(value) && value ? { [value]: null } : value ?? {}).map(([name, share]) => ({ name, share }));
  const cells = (entry, tell, k) => {
    // A class that also arrives elsewhere keeps its name there.
    const isRenamed = (name) => name && context.ownClasses.includes(entry.name) && !context.classes.includes(name);
    const rename = (name) => (isRenamed(name) ? context.rename(entry.name, name) : ((entry.name = name), tell()));
    return [text(`class ${k}: name`, entry.name, rename), text(`class ${k}: share`, entry.share, (fresh) => ((entry.share = withoutPercent(fresh)), tell()))];
  };
  const changed = (kept) => {
    // Those with no share divide what is left.
    const open = kept.filter((each) => !each.share).length, left = 1 - kept.reduce((total, each) => total + Number(each.share ?? 0), 0);
    const shares = kept.map((each) => [each.name, each.share ?? (open > 2 ? `${Number(left.toFixed(6))}/${open}` : String(Number((left / open).toFixed(6))))]);
    set(kept.length > 1 ? Object.fromEntries(shares) : kept[0]?.name ?? null);
  };
  return growing(["class", "share"], entries, () => ({ name: null, share: null }), (entry) => !entry.name, cells, changed);
}

// Where entities go: one block, or several with their shares or conditions.
export function ways(label, value, set, context, { many }) {
  return redrawn((again) => {
    const change = (fresh) => (set((value = fresh)), again()), targets = context.destinations;
    const spare = (used) => targets.find((each) => !used.includes(each) && each !== context.selected) ?? context.selected;
    if (isText(value)) {
      const first = value ?? "exit", branch = () => change(many && label === "to" ? [first, spare([first])] : { [spare([first])]: "0.5", [first]: REST });
      return [row(select(label, [["", label === "to" ? "out of the model" : "not set"], ...targets], value, change), small("Branch", branch, { ariaLabel: `Branch ${label}` }))];
    }
    const isList = Array.isArray(value), pairs = isList ? value.map((each) => [each, null]) : Object.entries(value);
    if (!pairs.every(([name, share]) => targets.includes(name) && isText(share))) return [text(label, value, change)];
    const keep = (fresh) => (fresh.length === 1 && label === "to" ? fresh[0][0] : isList ? fresh.map(([name]) => name) : Object.fromEntries(fresh));
    const way = ([name, share], k) => {
      const retarget = (fresh) => change(keep(pairs.with(k, [fresh, pairs[k][1]])));
      const reshare = (fresh) => ((pairs[k] = [name, fresh ?? REST]), set((value = keep(pairs))));
      const remove = () => change(keep(pairs.toSpliced(k, 1).map(([each, own], n, all) => [each, n === all.length - 1 && !isList ? REST : own])));
      const amount = isList ? [] : number(`${label} ${name}: share`, share, reshare, context);
      return row(select(`${label} ${k + 1}`, targets, name, retarget), ...amount, ...(pairs.length > 1 ? [small("×", remove, { ariaLabel: `Remove the way to ${name}` })] : []));
    };
    return [...pairs.map(way), small("Another way", () => change(keep([[spare(pairs.map(([name]) => name)), "0"], ...pairs])))];
  });
}

const DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

// Each row has a time, and a value for each day or one for all. Neighbouring days that are alike are written together.
function calendarOf(rows) {
  const ordered = rows.map(([time, ...rest]) => [/^\d\d?$/.test(time) ? `${time}:00` : time, ...rest]).map(([time, ...rest]) => [time.padStart(5, "0"), ...rest]).sort();
  const day = (k) => Object.fromEntries(ordered.filter((each) => each[k + 1]).map((each) => [each[0], each[k + 1]]));
  if (rows[0]?.length !== 1 + DAYS.length) return Object.keys(day(0)).length ? day(0) : null;
  const days = DAYS.map((_, k) => ({ "00:00": "0", ...day(k) })), found = {};
  for (let first = 0, last = 0; first < DAYS.length; first = last += 1) {
    while (JSON.stringify(days[last + 1]) === JSON.stringify(days[first])) last += 1;
    found[first === last ? DAYS[first] : `${DAYS[first]}-${DAYS[last]}`] = days[first];
  }
  return found;
}

// The day's last value runs on through midnight.
function weekOf(rows) {
  const day = Object.entries(calendarOf(rows) ?? { "00:00": "0" });
  return (day[0][0] === "00:00" ? day : [["00:00", day.at(-1)[1]], ...day]).map(([time, each]) => [time, ...DAYS.map(() => each)]);
}

export function calendar(label, value, set, context, field) {
  let rows = field.grid?.rows ?? null;
  return redrawn((again) => {
    const keep = (fresh) => set((value = calendarOf((rows = fresh)))), change = (fresh) => (keep(fresh), again(`${label} 1: from`));
    if (!rows) {
      const start = () => change([["08:00", (isText(value) && value) || "1"]]);
      const offer = isText(value) ? [small("By time of day", start, { ariaLabel: `${label} by time of day` })] : [];
      return [row(...number(label, value, (fresh) => set((value = fresh)), context, { placeholder: field.default.includes(" if ") ? "" : field.default }), ...offer)];
    }
    const headings = rows[0]?.length > 2 ? DAYS : ["value"], entries = rows.map((each) => [...each]);
    const cells = (entry, tell, k) => ["from", ...headings].map((heading, n) => text(`${label} ${k}: ${heading}`, entry[n], (fresh) => ((entry[n] = fresh ?? ""), tell())));
    const grid = growing(["from", ...headings], entries, () => ["", ...headings.map(() => "")], (entry) => !entry[0], cells, keep, "week");
    grid.onpaste = (event) => {
      const pasted = event.clipboardData.getData("text/plain").replace(/[\r\n]+$/, "");
      const [down, across] = [event.target.closest("tr").sectionRowIndex, event.target.closest("td").cellIndex];
      if (!/[\t\n]/.test(pasted)) return;
      event.preventDefault();
      if (/[^\d.\s]/.test(pasted) || across === 0) return context.read(pasted).then((found) => found && change(found));
      const numbers = pasted.split(/\r?\n/).map((line) => line.split("\t").map((cell) => cell.trim()));
      if (numbers.flat().includes("")) return context.say("One of those cells is blank, which could mean 0 or no change. Fill it in, and paste again.");
      if (down + numbers.length > rows.length || across + numbers[0].length > rows[0].length) return context.say("Those cells do not fit the grid. Copy them with their times.");
      change(rows.map((each, k) => each.map((cell, n) => numbers[k - down]?.[n - across] ?? cell)));
    };
    const other = headings === DAYS ? small("The same every day", () => change(rows.map((each) => each.slice(0, 2)))) : small("Differs by day", () => change(weekOf(rows)));
    const constant = () => (set((value = rows.flatMap((each) => each.slice(1)).find((each) => each && each !== "0") ?? null)), (rows = null), again());
    const hint = element("span", { className: "note" }, "A value holds until the next. Cells can be pasted from a spreadsheet.");
    return [grid, hint, row(other, ...(field.path[0] === "calendars" ? [] : [small("One number", constant)]))];
  });
}
