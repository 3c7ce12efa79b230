"""What can be typed at a place in a model. The text is unfinished, so the place is found without parsing it."""

import re
from collections.abc import Iterator

from nextevent.blocks import library
from nextevent.blocks.instances import EXIT_KINDS
from nextevent.document.plain import Json
from nextevent.language.expressions.functions import FUNCTIONS
from nextevent.language.yaml.schema import model_schema
from nextevent.randomness.catalogue import DISTRIBUTIONS

Path = tuple[str, ...]
ITEM = "-"
_NAMING = ("parameters", "sets", "data", "calendars", "inputs", "entities", "state", "queues", "tallies", "measures")
_TOKEN = re.compile(r""""[^"]*"|'[^']*'|(?:^|\s)#.*|(?<![\w:.-])(?P<key>\w[\w:.-]*?):(?=\s|$)|(?P<sign>[][{}(),])""")


class _Walk:
    """Follows indentation and brackets through a text. `keys` gathers each key's path, with the word after it."""

    def __init__(self, text: str) -> None:
        self.indented: list[tuple[int, str]] = []
        self.bracketed: list[list[str]] = []  # Each open bracket, with its current key if it is a brace.
        self.keys: dict[Path, str] = {}
        self.after_key = False
        for line in text.split("\n"):
            self.path = self.read(line) if line.strip() and not line.lstrip().startswith("#") else self.blank(line)

    def current(self) -> Path:
        inner = (ITEM if sign == "[" else key for sign, key in self.bracketed if sign == "[" or key)
        return (*(key for _, key in self.indented), *inner)

    def blank(self, line: str) -> Path:
        self.after_key = False
        return self.current() if self.bracketed else tuple(key for at, key in self.indented if at < len(line))

    def read(self, line: str) -> Path:
        indent = len(line) - len(line.lstrip())
        if indent == 0:
            self.bracketed.clear()
        self.after_key = False
        if not self.bracketed:
            is_item = line.lstrip().startswith("- ")
            self.indented = [
                (at, k) for at, k in self.indented if at < indent or (is_item and at == indent and k != ITEM)
            ]
            if is_item:
                self.indented.append((indent, ITEM))
        for token in _TOKEN.finditer(line):
            self.take(token, line)
        return self.current()

    def take(self, token: re.Match[str], line: str) -> None:
        sign, innermost = token["sign"], self.bracketed[-1] if self.bracketed else None
        if token["key"] and (innermost[0] == "{" if innermost else not self.after_key):
            if innermost:
                innermost[1] = token["key"]
            else:
                self.indented.append((token.start(), token["key"]))
            self.keys[self.current()], self.after_key = re.split(r"[\s,}]", line[token.end() :].strip())[0], True
        elif sign in ("{", "[", "("):
            self.bracketed.append([sign, ""])
            self.after_key = sign != "{"
        elif sign == "," and innermost and innermost[0] == "{":
            innermost[1], self.after_key = "", False
        elif sign and sign != "," and innermost:
            self.bracketed.pop()


def _forms(schema: Json) -> Iterator[Json]:
    """A schema, and all that it may stand for."""
    yield schema
    if "$ref" in schema:
        yield from _forms(model_schema()["$defs"][schema["$ref"].rpartition("/")[2]])
    for branch in ("then", "else"):
        yield from _forms(schema[branch]) if branch in schema else ()


def _schemas_at(path: Path) -> list[Json]:
    found = [model_schema()]
    for key in path:
        inner = (
            each.get("items") if key == ITEM else each.get("properties", {}).get(key, each.get("additionalProperties"))
            for each in found
        )
        found = [form for each in inner if isinstance(each, dict) for form in _forms(each)]
    return found


def _offer(word: str, kind: str, about: str = "", text: str = "") -> Json:
    return {"caption": word, "value": text or word, "meta": kind, "docText": about}


def _block_offers(path: Path, keys: dict[Path, str], *, is_key: bool) -> Iterator[Json]:
    kind = keys.get((*path[:2], "type"), "")
    if path[2:] == ("type",):
        about = ((name, library.bundled(name).document["description"].as_text()) for name in library.offered_types())
        yield from (_offer(name, "block", text) for name, text in about)
    elif kind in library.offered_types():
        definition = library.bundled(kind)
        if is_key and len(path) == 2:
            for key, setting in definition.settings.pairs():
                yield _offer(key.text, "setting", setting["description"].as_text(), f"{key.text}: ")
        elif len(path) > 2:
            yield from (_offer(each.as_text(), "option") for each in definition.settings[path[2]]["options"].as_list())
            if definition.kind_of(path[2]) in (*EXIT_KINDS, "blocks"):
                yield from _declared(keys, "blocks", "events")


def _declared(keys: dict[Path, str], *sections: str) -> Iterator[Json]:
    return (_offer(path[1], path[0]) for path in keys if len(path) == 2 and path[0] in sections)


def completions(text: str, cursor: int) -> list[Json]:
    here, keys = _Walk(re.sub(r"\b\w+\Z", "", text[:cursor])), _Walk(text).keys
    path, is_key = here.path, not here.after_key
    schemas = _schemas_at(path)
    offers = list(_block_offers(path, keys, is_key=is_key)) if path[:1] == ("blocks",) and len(path) > 1 else []
    if is_key:
        for name, inner in (pair for each in schemas for pair in each.get("properties", {}).items()):
            about = next((form["description"] for form in _forms(inner) if "description" in form), "")
            offers.append(_offer(name, "key", about, f"{name}: "))
        offers = [each for each in offers if (*path, each["caption"]) not in keys or ITEM in path]
        offers += _declared(keys, "parameters") if path[:1] in (("sweep",), ("scenarios",)) else ()
    else:
        offers += [_offer(option, "option") for each in schemas for option in each.get("enum", ())]
    if path[-1:] == ("event",) or path[-2:] in (("schedule", ITEM), ("cancel", ITEM)):
        offers += _declared(keys, "events", "blocks")
    elif (not is_key and not offers) or path[-1:] == (ITEM,):
        offers += [*_declared(keys, *_NAMING), *_functions()]
    return list({each["caption"]: each for each in offers}.values())


def _functions() -> Iterator[Json]:
    for name in (*FUNCTIONS, "add", "remove", "record"):
        example = DISTRIBUTIONS[name].example if name in DISTRIBUTIONS else ""
        yield _offer(name, "draw" if example else "function", example, example)
