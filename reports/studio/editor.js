// The editor, with its completions and marks.

import { $, ask, element, notify } from "./server.js";

const { Range } = ace.require("ace/range");
const editor = ace.edit("editor", {
  useWorker: false, // Before the mode, which would start one.
  mode: "ace/mode/yaml",
  newLineMode: "unix",
  tabSize: 2,
  fontSize: 13,
  wrap: true,
  showPrintMargin: false,
  textInputAriaLabel: "The model",
  enableKeyboardAccessibility: true,
});
const { session } = editor;
const completer = {
  async getCompletions(_editor, _session, position, _prefix, done) {
    const cursor = session.doc.positionToIndex(position);
    const answer = await ask("complete", { before: text().slice(0, cursor), after: text().slice(cursor) });
    done(null, answer?.offers ?? []);
  },
};
editor.setOptions({ enableBasicAutocompletion: [completer], enableLiveAutocompletion: [completer] });
// Enter starts a line unless an offer has been chosen, with Tab or an arrow.
ace.require("ace/autocomplete").Autocomplete.for(editor).autoSelect = false;

export const text = () => editor.getValue();
export const onChange = (listener) => session.on("change", listener);

export const undo = () => editor.undo();
export const redo = () => editor.redo();
export const resize = () => editor.resize();

export function load(fresh) {
  session.setValue(fresh);
}

// Replaces only the part that differs, as one step that can be undone.
export function change(wanted) {
  const old = text();
  let start = 0;
  let end = 0;
  while (start < old.length && old[start] === wanted[start]) start += 1;
  while (end < Math.min(old.length, wanted.length) - start && old.at(-1 - end) === wanted.at(-1 - end)) end += 1;
  const range = Range.fromPoints(session.doc.indexToPosition(start), session.doc.indexToPosition(old.length - end));
  session.markUndoGroup();
  const last = session.replace(range, wanted.slice(start, wanted.length - end));
  session.markUndoGroup();
  editor.selection.setRange(Range.fromPoints(range.start, last));
  editor.scrollToLine(last.row, true, false);
}

// Has the server make a change to the text. Says whether it was made.
export async function edit(address, request) {
  const before = text();
  const answer = await ask(address, { text: before, ...request });
  if (answer?.refused) notify(answer.problems[0].html);
  else if (answer && text() === before) change(answer.text);
  return Boolean(answer?.text);
}

export function goTo(line, column = 1) {
  editor.gotoLine(line, column - 1, false);
  editor.scrollToLine(line - 1, true, false);
  editor.focus();
}

// Selects the entry that starts on a line.
export function selectEntry(line) {
  const indent = (row) => session.getLine(row).search(/\S/);
  let last = line - 1;
  for (let row = line; row < session.getLength() && (indent(row) < 0 || indent(row) > indent(line - 1)); row += 1) {
    if (indent(row) >= 0) last = row;
  }
  goTo(line);
  editor.selection.setRange(new Range(line - 1, 0, last, session.getLine(last).length), true);
}

let markers = [];

export function showProblems(problems, visit) {
  const placed = problems.filter((each) => each.line);
  markers.forEach((marker) => session.removeMarker(marker));
  markers = placed.map(({ line, column, length, severity }) => {
    const end = Math.min(column - 1 + length, session.getLine(line - 1).length);
    return session.addMarker(
      new Range(line - 1, column - 1, line - 1, Math.max(column, end)),
      `marked-${severity}`,
      "text",
    );
  });
  session.setAnnotations(placed.map(({ line, text, severity }) => ({ row: line - 1, text, type: severity })));
  $("#problems").replaceChildren(
    ...problems.map((problem) => {
      const { line, html, severity } = problem;
      const innerHTML = `<b>${severity === "error" ? "Error" : "Warning"}${line ? ` on line ${line}` : ""}:</b> ${html}`;
      return element(
        "li",
        {},
        element("button", { innerHTML, className: `${severity}-item`, onclick: () => visit(problem) }),
      );
    }),
  );
  editor.resize();
}
