"""PyYAML's syntax errors, told as what the writer most likely did."""

import re
from typing import Any

from nextevent.language.problems import Problem
from nextevent.language.source import Source, Span

_KEY_WITHOUT_SPACE = re.compile(r" *(?:- +)?(\w+:)[^\s/]")
_LONE_WORD = re.compile(r" *(\w+)(?: [^:#]*)?(?:#.*)?")
_KEY = re.compile(r" *(- +)?\w+ *")


def flow_item(source: Source, start: int) -> Span | None:
    """The item of a `[...]` or `{...}` that begins at `start`, as it was meant: up to a comma outside brackets."""
    depth = 0
    for position in range(start, min(len(source.text), start + 2000)):
        character = source.text[position]
        if depth == 0 and character in ",]}\n":
            return source.span(start, position)
        depth += (character in "([") - (character in ")]")
    return None


def explain(error: Any, source: Source) -> Problem:
    said, context = error.problem or "", error.context or ""
    at = min(error.problem_mark.index, len(source.text))
    opened = error.context_mark.index if error.context_mark else at
    line_start = source.text.rfind("\n", 0, at) + 1
    here = source.span(at)
    if tab := re.compile(r" *\t").match(source.text, line_start):
        return Problem("tab-indent", source.span(tab.end() - 1))
    if "quoted scalar" in context:
        return Problem("bad-escape", here) if "escape" in said else Problem("unclosed-quote", source.span(opened))
    if "flow" in context:
        return _inside_brackets(source, opened, at)
    if "could not find expected ':'" in said:
        return _bad_key(source, opened) or Problem("missing-colon", source.span(opened))
    if "mapping values are not allowed" in said:
        if not _KEY.fullmatch(source.text[line_start:at]):
            return Problem("colon-in-text", here)
        return _bad_key(source, _previous_line(source, line_start)) or _indentation(source, line_start)
    if "expected <block end>" in said or "sequence entries are not allowed" in said:
        if not source.text[line_start:at].strip():
            return _unspaced_dash(source, at) or _indentation(source, line_start)
        if quote := re.search(r"""["'].*["'] *$""", source.text[max(line_start, at - 1000) : at]):
            return _earlier_open_quote(source, line_start) or Problem("text-after-quote", here, {"quoted": quote[0]})
    return _earlier_open_quote(source, line_start) or Problem("yaml-syntax", here, {"reason": said})


def _inside_brackets(source: Source, opened: int, at: int) -> Problem:
    line_start = source.text.rfind("\n", 0, at) + 1
    if source.text[at : at + 1] == "[":
        # Back to the start of the item, past commas inside its round brackets.
        start, depth = at, 0
        while start > max(opened + 1, line_start) and (depth or source.text[start - 1] not in ":,"):
            start -= 1
            depth = max(0, depth + (source.text[start] == ")") - (source.text[start] == "("))
        if source.text[opened] == "{":
            start = source.text.rfind(":", opened, at) + 1 or start
        start += len(source.text[start:at]) - len(source.text[start:at].lstrip())
        if whole := flow_item(source, start):
            return Problem("curly-quotes" if source.text[start] in "“”„‘’" else "needs-quotes", whole)
    if opened < line_start or at == len(source.text):
        opened = max(opened if opened < at else 0, max(source.text.rfind(c, 0, min(opened + 1, at)) for c in "[{"))
        return Problem("unclosed-bracket", source.span(opened))
    return Problem("yaml-syntax", source.span(at), {"reason": "a comma or a closing bracket should come here"})


def _bad_key(source: Source, position: int) -> Problem | None:
    start = source.text.rfind("\n", 0, position) + 1
    line = source.text[start:].partition("\n")[0]
    if match := _KEY_WITHOUT_SPACE.match(line):
        return Problem("missing-space", source.span(start + match.start(1), start + match.end(1)))
    if match := _LONE_WORD.fullmatch(line):
        return Problem("missing-colon", source.span(start + match.start(1), start + match.end(1)))
    return _unspaced_dash(source, start + len(line) - len(line.lstrip()))


def _unspaced_dash(source: Source, position: int) -> Problem | None:
    unspaced = re.compile(r"-\w").match(source.text, position)
    return Problem("missing-space", source.span(position)) if unspaced else None


def _previous_line(source: Source, line_start: int) -> int:
    """A position on the nearest line above that is not blank or a comment."""
    for line in reversed(source.text[:line_start].split("\n")[:-1]):
        line_start -= len(line) + 1
        if line.strip() and not line.lstrip().startswith("#"):
            break
    return line_start


def _earlier_open_quote(source: Source, line_start: int) -> Problem | None:
    match = re.search(r"""(?:: |- )(?:(")[^"\n]*|(')[^'\n]*)\n""", source.text[:line_start])
    return Problem("unclosed-quote", source.span(match.start() + 2)) if match else None


def _indentation(source: Source, line_start: int) -> Problem:
    line = source.text[line_start:].partition("\n")[0]
    return Problem("indentation", source.span(line_start + len(line) - len(line.lstrip()), line_start + len(line)))
