"""A new name, at the declaration and at every mention."""

import re
from collections import Counter
from collections.abc import Iterator

from nextevent.blocks.outline import RULES, definitions_in, home_of
from nextevent.language.expressions.names import Namespace
from nextevent.language.nodes import Node, Scalar, Sequence, entries_of
from nextevent.language.problems import Problems, refusal
from nextevent.language.reader import SECTIONS
from nextevent.language.source import Source
from nextevent.units import seconds_in

_PROSE = ("title", "description", "assumptions", "time_unit", "unit", "type", "otherwise", "method", "generator")
_OF_FILES = ("file", "column", "sheet", "where", "stream")
# The keys below these are names.
_NAMING = ("with", "takes", "choose", "factors", "correlated_with")
_WORD = re.compile(r"(?<![\w.])[^\W\d]\w*")
_DECLARING = (*SECTIONS, "blocks", "calendars")


def classes_in(document: Node) -> Counter[str]:
    """Each with the number of places that declare it."""
    written = [document["sets"]["classes"], *(node["classes"] for _, node in document["blocks"].pairs())]
    named = (each for node in written for each in ([key for key, _ in node.pairs()] or node.as_list()))
    return Counter(each.text for each in named if isinstance(each, Scalar))


def declared_in(document: Node) -> set[str]:
    return {key.text for section in _DECLARING for key, _ in entries_of(document[section])} | set(classes_in(document))


def renamed(document: Node, old: str, new: str) -> str:
    """What a block declares starts with its name, as `desk_mean_wait` does, and follows it."""
    text, declared, problems = document.span.source.text, declared_in(document), Problems()
    place = Source("", new).span(0, len(new))
    Namespace(problems, "").is_valid(new, place)
    problems.raise_errors()
    if new in declared:
        raise refusal("name-in-use", place)
    blocks = [key.text for section in ("blocks", "calendars") for key, _ in document[section].pairs()]

    def changed(word: re.Match[str]) -> str:
        before, after = word.string[: word.start()], word.string[word.end() :]
        is_argument = re.match(r" *=(?!=)", after) and before.count("(") > before.count(")")
        if after.startswith("(") or is_argument or (seconds_in(word[0]) and re.search(r"\d $", before)):
            return word[0]
        is_its_own = old in blocks and word[0] not in declared and home_of(word[0], blocks) == old
        return (
            new + word[0].removeprefix(old) if word[0] == old or (is_its_own and word[0].startswith(old)) else word[0]
        )

    options = {
        (name, key.text)
        for name, each in definitions_in(document).items()
        for key, setting in each.settings.pairs()
        if setting["options"]
    }
    for start, end in sorted(
        {(each.span.start, each.span.end) for each in _mentions(document, (), options)}, reverse=True
    ):
        text = text[:start] + _WORD.sub(changed, text[start:end]) + text[end:]
    return text


def _mentions(node: Node, path: tuple[str, ...], options: set[tuple[str, str]]) -> Iterator[Scalar]:
    if isinstance(node, Scalar):
        yield node
    for item in node.items if isinstance(node, Sequence) else ():
        yield from _mentions(item, path, options)
    for key, value in node.pairs():
        is_name = _keys_are_names(path) and key.text not in RULES
        if is_name:
            yield key
        is_option = path[:1] == ("blocks",) and (*path[1:], key.text) in options
        is_of_measures = path[:1] == ("blocks",) and len(path) == 2 and key.text in ("measures", "also")
        if is_name or not (key.text in (*_PROSE, *_OF_FILES) or is_option or is_of_measures):
            yield from _mentions(value, (*path, key.text), options)


def _keys_are_names(path: tuple[str, ...]) -> bool:
    if len(path) == 1:
        return path[0] in (*_DECLARING, "sweep")
    in_a_setting = path[:1] == ("blocks",) and len(path) > 2 and path[2] != "expect"
    return bool(path) and (in_a_setting or path[-1] in _NAMING or (path[0] == "scenarios" and len(path) == 2))
