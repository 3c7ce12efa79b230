// Stepping through the first replication.

import { draft } from "./results.js";
import { $, ask, element, latestOnly, warningsHtml } from "./server.js";

const FIRST_STEPS = 100;
const freshTrace = latestOnly();
let found = null;
let asked = 0;
let step = 0;
let graph = null;

function rowFor(each, k) {
  const before = found.steps[k - 1]?.levels ?? [];
  const changes = each.levels.flatMap((value, n) =>
    value === (k ? before[n] : 0) ? [] : `${found.levels[n]} = ${numberText(value)}`,
  );
  const cells = [k + 1, each.clock, each.label, changes.join(", "), each.pending];
  return element(
    "tr",
    { onclick: () => goTo(k) },
    ...cells.map((text, n) => element("td", { className: n < 2 ? "number" : "" }, text)),
  );
}

async function load(count) {
  const answer = await ask("trace", { ...draft(), count }, { signal: freshTrace() });
  if (!answer) return;
  [found, asked] = [{ steps: [], ...answer }, count];
  $("#trace tbody").replaceChildren(...found.steps.map(rowFor));
  $("#trace-end").innerHTML = warningsHtml(found.problems);
}

async function goTo(wanted) {
  if (!found || (wanted >= found.steps.length && found.steps.length === asked))
    await load(Math.max(FIRST_STEPS, 2 * wanted));
  if (!found?.steps.length) return;
  step = Math.max(0, Math.min(wanted, found.steps.length - 1));
  const { event, cause, levels } = found.steps[step];
  const rows = [...$("#trace tbody").rows];
  rows.forEach((row, k) => row.setAttribute("aria-current", k === step));
  rows[step].scrollIntoView({ block: "nearest" });
  graph?.show([[event, cause]], levels);
}

// Called whenever the model or its drawing changes, and when the tab is chosen.
export function refresh(drawn = graph) {
  [graph, found] = [drawn, null];
  if ($("#trace").hidden) graph?.clear();
  else goTo(step);
}

document.addEventListener("moved", () => refresh());
document.addEventListener("opened", () => (step = 0));
$("#back").onclick = () => goTo(step - 1);
$("#forward").onclick = () => goTo(step + 1);
