"""One copy of the code for routines that differ only in their numbers, as those of alike blocks do.

The numbers go in a table, and each routine is called with the place of its own. LLVM then has less to compile, the code
stays in the cache, and the processor can guess where the next event's call leads.
"""

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from nextevent.runtime.native.assembly import Function

FEWEST_ALIKE = 4
TABLE = "@numbers"
_NUMBER = re.compile(r"((?<=i64 )-?\d+|0x[0-9A-F]{16})")
_CALL = re.compile(r"(@routine\d+)\(ptr %world, ptr %cells, i64 0,")


class Entry(NamedTuple):
    function: str
    numbers_at: int


class Sharing:
    """`entries` tells how each routine is to be called, by its name."""

    def __init__(self) -> None:
        self.entries: dict[str, Entry] = {}
        self.numbers: list[int] = []

    def shared(self, routines: dict[str, Function]) -> Iterable[Function]:
        """Those that a routine calls come first, as it may differ from another only in which of them."""
        bodies = {name: "\n".join(code.lines) for name, code in routines.items()}
        calls = {name: set(_CALL.findall(body)) for name, body in bodies.items()}
        while ready := [name for name in bodies if name not in self.entries and calls[name] <= self.entries.keys()]:
            alike: dict[tuple[str, ...], dict[str, list[str]]] = defaultdict(dict)
            for name in ready:
                pieces, code = _NUMBER.split(self.linked(bodies[name])), routines[name]
                alike[code.header.replace(name, ""), *code.slots, *pieces[::2]][name] = pieces
            for group in alike.values():
                if len(group) >= FEWEST_ALIKE:
                    routines[first := next(iter(group))].lines = self.merged(group)
                    yield routines[first]
                    continue
                for name, pieces in group.items():
                    self.entries[name], routines[name].lines = Entry(name, 0), ["".join(pieces)]
                    yield routines[name]

    def linked(self, text: str) -> str:
        return _CALL.sub(lambda call: "{}(ptr %world, ptr %cells, i64 {},".format(*self.entries[call[1]]), text)

    def merged(self, group: dict[str, list[str]]) -> list[str]:
        """Numbers that are equal in every member share a place."""
        (name, pieces), *_ = group.items()
        columns = {
            k: column for k, column in enumerate(zip(*group.values(), strict=True)) if k % 2 and len(set(column)) > 1
        }
        places = {column: place for place, column in enumerate(dict.fromkeys(columns.values()))}
        for member, each in enumerate(group):
            self.entries[each] = Entry(name, len(self.numbers))
            self.numbers += [(int(column[member], 0) + 2**63) % 2**64 - 2**63 for column in places]
        lines = [f"%own = getelementptr inbounds i64, ptr {TABLE}, i64 %numbers_at"]
        marked = "".join(f"\0{k}\0" if k in columns else piece for k, piece in enumerate(pieces))
        for line in marked.split("\n"):
            for k in map(int, line.split("\0")[1::2]):
                kind = "double" if pieces[k].startswith("0x") else "i64"
                lines.append(f"%a{k} = getelementptr inbounds i64, ptr %own, i64 {places[columns[k]]}")
                lines.append(f"%n{k} = load {kind}, ptr %a{k}")
            lines.append(re.sub(r"\0(\d+)\0", r"%n\1", line))
        return lines

    def table(self) -> str:
        listed = ", ".join(f"i64 {each}" for each in self.numbers)
        return f"{TABLE} = internal constant [{len(self.numbers)} x i64] [{listed}]"
