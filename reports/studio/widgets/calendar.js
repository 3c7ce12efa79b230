// A number, or a grid of them by time of day and day of the week.

import { element } from "../server.js";
import { isText, number, redrawn, row, small, text } from "./basic.js";
import { growing } from "./tables.js";

const HINT = "A value holds until the next. Cells can be pasted from a spreadsheet.";
const BLANK_PASTED = "One of those cells is blank, which could mean 0 or no change. Fill it in, and paste again.";
const TOO_MUCH_PASTED = "Those cells do not fit the grid. Copy them with their times.";
const DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

// Each row has a time, and a value for each day or one for all. Neighbouring days that are alike are written together.
function calendarOf(rows) {
  const ordered = rows
    .map(([time, ...rest]) => [/^\d\d?$/.test(time) ? `${time}:00` : time, ...rest])
    .map(([time, ...rest]) => [time.padStart(5, "0"), ...rest])
    .sort();
  const day = (k) => Object.fromEntries(ordered.filter((each) => each[k + 1]).map((each) => [each[0], each[k + 1]]));
  if (rows[0]?.length !== 1 + DAYS.length) return Object.keys(day(0)).length ? day(0) : null;
  const days = DAYS.map((_, k) => ({ "00:00": "0", ...day(k) }));
  const found = {};
  for (let first = 0, last = 0; first < DAYS.length; first = last += 1) {
    while (JSON.stringify(days[last + 1]) === JSON.stringify(days[first])) last += 1;
    found[first === last ? DAYS[first] : `${DAYS[first]}-${DAYS[last]}`] = days[first];
  }
  return found;
}

// The day's last value runs on through midnight.
function weekOf(rows) {
  const day = Object.entries(calendarOf(rows) ?? { "00:00": "0" });
  return (day[0][0] === "00:00" ? day : [["00:00", day.at(-1)[1]], ...day]).map(([time, each]) => [
    time,
    ...DAYS.map(() => each),
  ]);
}

// Bare numbers go in from the cell with the focus. Anything else is read as a whole sheet would be.
function paste(event, rows, change, context) {
  const pasted = event.clipboardData.getData("text/plain").replace(/[\r\n]+$/, "");
  const isOneCell = !/[\t\n]/.test(pasted);
  if (isOneCell) return;
  event.preventDefault();
  const down = event.target.closest("tr").sectionRowIndex;
  const across = event.target.closest("td").cellIndex;
  if (/[^\d.\s]/.test(pasted) || across === 0) return context.read(pasted).then((found) => found && change(found));
  const numbers = pasted.split(/\r?\n/).map((line) => line.split("\t").map((cell) => cell.trim()));
  if (numbers.flat().includes("")) return context.say(BLANK_PASTED);
  const fits = down + numbers.length <= rows.length && across + numbers[0].length <= rows[0].length;
  if (!fits) return context.say(TOO_MUCH_PASTED);
  change(rows.map((each, k) => each.map((cell, n) => numbers[k - down]?.[n - across] ?? cell)));
}

export function calendar(label, value, set, context, field) {
  let rows = field.grid?.rows ?? null;
  const keep = (fresh) => {
    value = fresh;
    set(value);
  };
  const keepRows = (fresh) => {
    rows = fresh;
    keep(calendarOf(rows));
  };

  function oneNumber(change) {
    const start = () => change([["08:00", value || "1"]]);
    const offer = isText(value) ? [small("By time of day", start, { ariaLabel: `${label} by time of day` })] : [];
    const placeholder = field.default.includes(" if ") ? "" : field.default;
    return [row(...number(label, value, keep, context, { placeholder }), ...offer)];
  }

  function grid(change, again) {
    const isWeek = rows[0]?.length > 2;
    const headings = ["from", ...(isWeek ? DAYS : ["value"])];
    const cells = (entry, tell, k) =>
      headings.map((heading, n) =>
        text(`${label} ${k}: ${heading}`, entry[n], (fresh) => {
          entry[n] = fresh ?? "";
          tell();
        }),
      );
    const entries = rows.map((each) => [...each]);
    const blank = () => headings.map(() => "");
    const table = growing(headings, entries, blank, (entry) => !entry[0], cells, keepRows, "week");
    table.onpaste = (event) => paste(event, rows, change, context);
    const reshape = isWeek
      ? small("The same every day", () => change(rows.map((each) => each.slice(0, 2))))
      : small("Differs by day", () => change(weekOf(rows)));
    const makeConstant = () => {
      keep(rows.flatMap((each) => each.slice(1)).find((each) => each && each !== "0") ?? null);
      rows = null;
      again();
    };
    const offer = field.path[0] === "calendars" ? [] : [small("One number", makeConstant)];
    return [table, element("span", { className: "note" }, HINT), row(reshape, ...offer)];
  }

  return redrawn((again) => {
    const change = (fresh) => {
      keepRows(fresh);
      again(`${label} 1: from`);
    };
    return rows ? grid(change, again) : oneNumber(change);
  });
}
