"""A model as it is put together, and its text. Words from a log become plain names, or quoted text."""

import json
import re
import textwrap
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from nextevent.language.expressions.tokens import RESERVED
from nextevent.learning.laws import Draw
from nextevent.units import SECONDS
from nextevent.wording import counted, plain_form

WIDTH = 118
LONGEST_NAME = 28
_KEYS = "type to via when chance steps shortest ties any_of others otherwise file draw every value description null"
_OWN = "exit total start door demand class classes entity all it per id arrived holiday day_kind open_days step"
_TAKEN = {*RESERVED, *SECONDS, *_KEYS.split(), *_OWN.split()}
_SMALL_WORDS = {"the", "a", "an", "of", "to", "de", "la", "el", "del"}

Setting = tuple[str, str, str]  # Its key, its value as YAML, and a comment.


def quoted_text(text: str) -> str:
    return json.dumps("".join(each if each.isprintable() else " " for each in text), ensure_ascii=False)


def braced(pairs: Iterable[tuple[object, object]]) -> str:
    return "{" + ", ".join(f"{key}: {value}" for key, value in pairs) + "}"


def rows(count: int) -> str:
    return counted(count, "row")


@dataclass
class Draft:
    title: str
    description: str = ""
    time_unit: str = "minutes"
    assumptions: list[str] = field(default_factory=list)
    sections: dict[str, list[Setting]] = field(
        default_factory=lambda: {name: [] for name in ("parameters", "inputs", "state", "calendars")}
    )
    blocks: dict[str, list[Setting]] = field(default_factory=dict)
    run: list[tuple[str, object]] = field(default_factory=list)
    names: set[str] = field(default_factory=set)
    classes: set[str] = field(default_factory=set)

    def name_for(self, text: str, otherwise: str = "step") -> str:
        """Of a log's words."""
        words = [each for each in re.findall(r"[^\W_]+", plain_form(text)) if f"a{each}".isidentifier()]
        words = [each for each in words if each not in _SMALL_WORDS] or words
        while len("_".join(words)) > LONGEST_NAME and len(words) > 1:
            words.pop()
        stem = "_".join(words)[:LONGEST_NAME]
        is_fit = stem.isidentifier() and stem not in _TAKEN and words[0] not in ("exit", "total", "door")
        return self.fresh(stem if is_fit else f"{otherwise}_{stem or 1}")

    def fresh(self, stem: str) -> str:
        """A block's own names start with its name, so no name may be the start of another."""

        def is_free(name: str) -> bool:
            clashes = (name.startswith(f"{each}_") or each.startswith(f"{name}_") for each in self.names - self.classes)
            return name not in self.names and not any(clashes)

        candidates = (stem, f"the_{stem}", *(f"no{number}_{stem}" for number in range(2, 10_000)))
        self.names.add(name := next(filter(is_free, candidates)))
        return name

    def declare(self, section: str, name: str, value: str, comment: str = "") -> str:
        self.sections[section].append((name, value, comment))
        return name

    def input(self, name: str, draw: Draw, count_of: str = "row") -> str:
        """A fixed time stands where it is used."""
        if "(" not in draw.text:
            return draw.text
        value = braced([("draw", json.dumps(draw.text)), ("observations", max(2, draw.rows))])
        return self.declare("inputs", self.fresh(name), value, counted(draw.rows, count_of))

    def assume(self, text: str) -> None:
        if text not in self.assumptions:
            self.assumptions.append(text)

    def text(self) -> str:
        lines = [f"title: {quoted_text(self.title)}", *_folded("description: ", quoted_text(self.description), "  ")]
        if self.assumptions:
            lines.append("assumptions:")
        lines += [line for each in self.assumptions for line in _folded("  - ", quoted_text(each), "    ")]
        lines.append(f"time_unit: {self.time_unit}")
        for section, entries in self.sections.items():
            lines += ["", f"{section}:", *_settings(entries, "  ")] if entries else []
        lines += ["", "blocks:"]
        for name, settings in self.blocks.items():
            comments = "; ".join(comment for _, _, comment in settings if comment)
            line = f"  {name}: {braced((key, value) for key, value, _ in settings)}" + (
                f"  # {comments}" if comments else ""
            )
            lines += (
                [line]
                if len(line) <= WIDTH and len([each for each in settings if each[2]]) < 2
                else [f"  {name}:", *_settings(settings, "    ")]
            )
        return "\n".join([*lines, "", f"run: {braced(self.run)}", ""])


def _folded(opening: str, value: str, indent: str) -> list[str]:
    """Only after a comma, unless it is a sentence."""
    if value.startswith('"'):
        return textwrap.wrap(
            opening + value, WIDTH, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
        )
    lines = [opening]
    for part in re.split(r"(?<=,) ", value):
        if len(lines[-1]) + len(part) > WIDTH - 14 and lines[-1] != opening:
            lines.append(indent)
        lines[-1] += part + " "
    return [line.rstrip() for line in lines]


def _settings(settings: list[Setting], indent: str) -> Iterator[str]:
    for key, value, comment in settings:
        *lines, last = _folded(f"{indent}{key}: ", value, indent + "  ")
        yield from (*lines, last + (f"  # {comment}" if comment else ""))
