"""What the settings of blocks come to on average, where that can be known before the run."""

import math
import re
from typing import NamedTuple

import numpy as np

from nextevent.blocks.instances import OTHERS, Instance
from nextevent.blocks.network import Network
from nextevent.compiler.program import Program
from nextevent.compiler.routines.lists import KnownList
from nextevent.experiment.planning.theory import law_of
from nextevent.language import terms
from nextevent.language.nodes import Mapping, Node, scalars


class Amount(NamedTuple):
    """The mean is NaN if it depends on the run. `is_steady` unless it follows a calendar."""

    mean: float
    mean_square: float = math.nan
    is_exponential: bool = False
    is_steady: bool = True

    @property
    def variability(self) -> float:
        """The squared coefficient of variation."""
        return max(0.0, self.mean_square / self.mean / self.mean - 1) if 0 < self.mean < math.inf else 0.0


UNKNOWN = Amount(math.nan)


class Amounts:
    """Calendars are averaged over the time that is measured, from `begins` to `ends`."""

    def __init__(self, network: Network, program: Program) -> None:
        self.network, self.program = network, program
        self.found: dict[str, Amount] = {}
        closing = program.model.run.periods_until
        self.begins = program.warmup if program.warmup < program.until else program.start
        known_end = program.ahead(closing) if closing else None
        self.ends = min(program.until, known_end if isinstance(known_end, float) else math.inf)
        if not self.begins < self.ends < math.inf or (program.model.run.automatic_warmup and program.repeats_every):
            self.ends = self.begins + (program.repeats_every or 1e12)
        changes = [each.values.get("do") for each in network.instances.values()] + [network.document["events"]]
        statements = " ; ".join(part.text for node in changes if node for part in scalars(node))
        self.changed = set(re.findall(r"(\w+) *[-+*/]?=(?!=)", statements))

    def of(self, block: Instance, setting: str, kind: str = "", default: float = math.nan) -> Amount:
        node = block.values.get(setting)
        return Amount(default, default**2) if node is None else self.by_class(node, kind)

    def by_class(self, node: Node, kind: str) -> Amount:
        """A table of anything but classes is unknown."""
        if isinstance(node, Mapping) and all(key.text in (*self.network.classes, OTHERS) for key, _ in node.pairs()):
            node = node[kind if kind in node else OTHERS]
        return self.at(node)

    def at(self, node: Node) -> Amount:
        text = node.as_text()
        if text not in self.found:
            self.found[text] = UNKNOWN  # Should an attribute be defined by itself.
            self.found[text] = self.worked_out(node) if text else UNKNOWN
        return self.found[text]

    def worked_out(self, node: Node) -> Amount:
        name, network = node.as_text(), self.network
        if network.is_calendar(name):
            return self.calendar(name)
        own = name.removeprefix("it.")
        if (attribute := network.document["entities"][network.entity][own]) and own not in self.changed:
            return self.at(attribute["value"] if isinstance(attribute, Mapping) else attribute)
        if (term := self.program.model.read(node)) is None:
            return UNKNOWN
        while isinstance(term, terms.Input):
            declared = self.program.model.inputs[term.name]
            if declared.autocorrelation or declared.correlations:
                return self.of_term(term)._replace(is_exponential=False, is_steady=False)
            term = term.body
        return self.of_term(term)

    def of_term(self, term: terms.Term) -> Amount:
        if isinstance(value := self.program.ahead(term), float):
            return Amount(value, value * value)
        if isinstance(term, terms.Draw) and term.distribution == "exponential":
            given = self.program.ahead(term.arguments[0])
            given = given if isinstance(given, float) and given else math.nan
            mean = given if term.names[0] == "mean" else 1 / given
            return Amount(mean, 2 * mean * mean, is_exponential=True)
        law = law_of(term, self.program)
        return Amount(*law.moments()) if law else UNKNOWN

    def numbers(self, node: Node) -> list[float] | None:
        term = self.program.model.read(node)
        value = self.program.ahead(term) if term else None
        return list(value.numbers) if isinstance(value, KnownList) else None

    def calendar(self, name: str, ends: float = math.inf) -> Amount:
        """With `ends`, it is taken as 0 from then on."""
        block = self.network.instances[name]
        starts, levels = self.numbers(block.values["times"]), self.numbers(block.values["values"])
        every = self.of(block, "every", default=math.inf).mean
        if not starts or not levels or not np.isfinite(levels).all():
            return UNKNOWN

        lead_in = starts[int(self.of(block, "again", default=1).mean) - 1]

        def within_table(time: float) -> float:
            return float(np.diff(np.minimum([*starts, math.inf], time)) @ levels)

        def total_until(time: float) -> float:
            cycles = max(0.0, (time - lead_in) // every)
            if not cycles:
                return within_table(time)
            return cycles * (within_table(lead_in + every) - within_table(lead_in)) + within_table(
                time - cycles * every
            )

        total = total_until(max(self.begins, min(self.ends, ends))) - total_until(self.begins)
        return Amount(total / (self.ends - self.begins), is_steady=False)
