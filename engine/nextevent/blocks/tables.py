"""A setting that differs by class, by the pool that serves, by the time of day, or by the class that came before."""

from dataclasses import dataclass
from functools import partial, reduce

from nextevent.blocks.calendars import Gaps, is_timetable
from nextevent.blocks.instances import OTHERS, Instance
from nextevent.blocks.library import IT
from nextevent.blocks.network import Network
from nextevent.blocks.phrases import Phrase, Writer, binary, choice, enclosed
from nextevent.data.matrices import read_matrix
from nextevent.language.expressions.syntax import Syntax
from nextevent.language.nodes import Entry, Mapping, Node, Sequence, typed_at
from nextevent.language.problems import refusal
from nextevent.wording import closest, quoted

TABLE_KINDS = ("per_entity", "condition", "changeover")
# These are worked out once a block's own pool has been chosen.
_AFTER_THE_CLAIM = ("service", "setup", "speed", "loading", "unloading", "cost_per_item")


@dataclass(eq=False)
class Table(Mapping):
    """`tests` say when each entry holds. The last holds if no other does."""

    tests: dict[str, Phrase]


@dataclass(frozen=True)
class SettingWriter(Writer):
    """For what a user wrote. With an entity in hand, `due` means `it.due`."""

    network: Network
    in_hand: bool

    def name(self, node: Syntax) -> Phrase:
        return Phrase(f"{IT}.{node.name}" if self.in_hand and node.name in self.network.attributes else node.name)

    def value(self, node: Node) -> Phrase:
        if isinstance(node, Sequence):
            return enclosed("[", map(self.value, node.items), "]").written_at(node.span)
        if not (isinstance(node, Mapping) and node.entries and self.in_hand):
            return self.write(self.network.syntax(node))
        # A block within another is given its settings before any table is settled.
        tests = node.tests if isinstance(node, Table) else _class_tests(node)
        *cases, (_, last) = _others_last(node)
        found = self.value(last)
        for key, value in reversed(cases):
            found = choice(tests[key.text].written_at(key.span), self.value(value), found)
        return found.written_at(node.span)


def settle_tables(network: Network) -> None:
    """Checks each table among the settings, and puts a `Table` in its place."""
    for block in list(network.instances.values()):
        for setting, value in block.values.items():
            kind, reader = block.definition.kind_of(setting), _Reader(network, block, setting)
            if not isinstance(value, Mapping):
                continue
            if kind in TABLE_KINDS:
                block.values[setting] = reader.changeovers(value) if kind == "changeover" else reader.settled(value)
            elif kind == "exits":
                ways = (Entry(key, reader.settled(each)) for key, each in value.pairs())
                block.values[setting] = Mapping(value.span, {entry.key.text: entry for entry in ways})
            elif kind in ("exits_by_class", "amounts") or (setting == "pool" and network.claims.is_by_class(value)):
                reader.check_classes(value, others=kind != "amounts")


def _equals(left: str, right: str) -> Phrase:
    return binary("==", Phrase(left), Phrase(right))


def _class_tests(node: Node) -> dict[str, Phrase]:
    return {key.text: _equals(f"{IT}.class", key.text) for key, _ in node.pairs()}


def _others_last(node: Node) -> list[Entry]:
    return sorted(node.pairs(), key=lambda entry: entry.key.text == OTHERS)


class _Reader:
    def __init__(self, network: Network, block: Instance, setting: str) -> None:
        self.network, self.block, self.setting = network, block, setting

    def settled(self, node: Node) -> Node:
        network, keys = self.network, [key.text for key, _ in node.pairs()]
        if not keys:
            return node
        if not any(key in network.classes for key in keys):
            if "file" in node or "draw" in node:
                return self.calendar(node, Gaps.ZERO)
            if any(network.is_pool(key) for key in keys):
                return node if self.block.definition.is_composite else self.by_pool(node)
            if is_timetable(node):
                return self.by_time(node)
        self.check_classes(node)
        return self.table(node, _class_tests(node))

    def table(self, node: Node, tests: dict[str, Phrase]) -> Table:
        entries = {key.text: Entry(key, self.settled(value)) for key, value in _others_last(node)}
        return Table(node.span, entries, tests)

    def calendar(self, table: Node, gaps: Gaps) -> Node:
        name, instances = f"{self.block.name}_{self.setting}_now", self.network.instances
        name = next(
            each for each in (name, *(f"{name}_{k}" for k in range(2, len(instances) + 3))) if each not in instances
        )
        self.network.add_calendar(key := typed_at(name, table.span), table, gaps)
        return key

    def by_time(self, node: Node) -> Table:
        """The calendar gives the number of the value that holds, so that a value may be a draw."""
        values: dict[str, Entry] = {}

        def numbered(table: Node) -> Mapping:
            entries = {}
            for key, value in table.pairs():
                if self.network.classes.keys().isdisjoint(k.text for k, _ in value.pairs()) and is_timetable(value):
                    value = numbered(value)
                elif key.text != "every" and value:
                    number = str(len(values) + 1)
                    values[number], value = Entry(typed_at(number, key.span), value), typed_at(number, value.span)
                entries[key.text] = Entry(key, value)
            return Mapping(table.span, entries)

        is_condition = self.block.definition.kind_of(self.setting) == "condition"
        calendar = self.calendar(numbered(node), Gaps.ZERO if is_condition else Gaps.HOLD).as_text()
        del self.network.calendars[calendar]  # Its numbers would mean nothing to a reader.
        if is_condition:
            values["0"] = Entry(typed_at("0", node.span), typed_at("false", node.span))
        return self.table(Mapping(node.span, values), {number: _equals(calendar, number) for number in values})

    def by_pool(self, node: Node) -> Table:
        claims, block = self.network.claims, self.block
        ways = claims.ways(block) if self.setting in _AFTER_THE_CLAIM else []
        own = {need.each.as_text() for way in ways for need in way.needs or ()}
        possible, tests = own | self.network.flow.held.get(block.name, set()), {}
        for key in (key for key, _ in node.pairs() if key.text != OTHERS):
            shifts = claims.shifts_of(key.text) if self.network.is_pool(key.text) else []
            if possible.isdisjoint(shifts):
                raise refusal(
                    "pool-not-in-hand",
                    key.span,
                    setting=self.setting,
                    suggestion=closest(key.text, possible - {key.text}),
                )
            # With only one way, its pools serve all.
            always = len(ways) == 1 and not own.isdisjoint(shifts)
            units = [Phrase(f"{IT}.{shift}_{how}") for shift in shifts for how in ("using", "held")]
            tests[key.text] = (
                Phrase("true") if always else binary(">", reduce(partial(binary, "+"), units), Phrase("0"))
            )
        named = {shift for key in tests for shift in claims.shifts_of(key)}
        for way in ways if OTHERS not in node and not own.isdisjoint(named) else ():
            if named.isdisjoint(pools := [need.each.as_text() for need in way.needs or ()]):
                self.network.problems.add("pool-left-out", node.span, missing=quoted(pools) or "no pool")
        return self.table(node, tests)

    def changeovers(self, node: Node) -> Node:
        """With two levels of classes, the first is the class that came before."""
        network = self.network
        node = read_matrix(node, network.document, network.sheets) if "file" in node else node
        if not any(key.text in (*network.classes, OTHERS) for _, row in node.pairs() for key, _ in row.pairs()):
            return self.settled(node)
        self.check_classes(node)
        rows = {}
        for key, row in _others_last(node):
            if isinstance(row, Mapping) and key.text not in (*row.entries, OTHERS):
                row = Mapping(row.span, {key.text: Entry(key, typed_at("0", key.span))} | row.entries)
            rows[key.text] = Entry(key, self.settled(row))
        return Table(node.span, rows, {name: _equals(f"{self.block.name}_before", name) for name in rows})

    def check_classes(self, node: Node, *, others: bool = True) -> None:
        """It need say nothing of a class that never comes."""
        classes, problems = list(self.network.classes), self.network.problems
        known = [*classes, OTHERS] if others else classes
        unknown = [key for key, _ in node.pairs() if key.text not in known]
        for key in unknown:
            problems.add("unknown-class", key.span, known=quoted(classes), suggestion=closest(key.text, known))
        missing = [name for name in self.network.flow.classes_at(self.block.name) if name not in node]
        if missing and not unknown and OTHERS not in node:
            problems.add("class-left-out" if others else "class-never-joins", node.span, missing=quoted(missing))
