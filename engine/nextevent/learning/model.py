"""A model of blocks from the visits of a log."""

from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from nextevent.analysis.arrays import Numbers
from nextevent.analysis.arrivals import pattern_of
from nextevent.language.problems import refusal
from nextevent.language.source import Span
from nextevent.learning.crews import crews_of
from nextevent.learning.days import Rhythm, rhythm_of
from nextevent.learning.demand import write_arrivals
from nextevent.learning.draft import Draft, braced, quoted_text, rows
from nextevent.learning.ends import Ends, ends_of
from nextevent.learning.process import END, Flow, Fork, Node, Process, with_returns_apart
from nextevent.learning.stations import Stations
from nextevent.learning.visits import Visits
from nextevent.units import DAY, MINUTE

# Beyond this, the steps are learnt from the latest rows alone. The arrivals are from all.
MOST_ROWS = 250_000
EXIT = "exit"


@dataclass(frozen=True)
class Learnt:
    """`steps` gives the log's step for each block that is one."""

    draft: Draft
    rhythm: Rhythm
    steps: dict[str, int]
    hides_a_queue: bool = False


def model_of(visits: Visits, draft: Draft, span: Span) -> Learnt:
    ends = ends_of(visits)
    came = ~ends.began_before
    order = np.argsort(visits.arrivals[came], kind="stable")
    moments, kinds = visits.arrivals[came][order], visits.kind[visits.firsts][came][order]
    if (pattern := pattern_of(np.sort(moments + _unrounding(visits, len(moments))))) is None:
        raise refusal("no-times-of-day", span)
    rhythm = rhythm_of(pattern, visits.arrivals, visits.departures)
    draft.time_unit = "hours" if np.median(visits.departures - visits.arrivals) > 3 * DAY else "minutes"
    classes = [draft.name_for(name, "class") for name in visits.kinds]
    draft.classes = set(classes)
    visits, ends = _latest(visits, ends)
    visits, originals = with_returns_apart(visits)
    writer = _Writer(draft, rhythm, visits, ends, originals, classes)
    first = writer.write(writer.process.flow, EXIT)
    blocks, draft.blocks = draft.blocks, {}
    if hides_a_queue := writer.stations.hides_a_queue:
        pattern = replace(pattern, regularity=1.0)
        draft.assume(
            "Cases wait before their first step, but the log does not show how long. They are taken to arrive at "
            "random. So the model's times include a wait that the log's leave out, and that could not be checked."
        )
    write_arrivals(
        draft, rhythm, pattern, moments, kinds, classes, lambda kind: first if kind is None else writer.first_of(kind)
    )
    draft.blocks |= blocks | {
        team.name: team.size
        for team in writer.stations.teams
        if team.name and any(team.name in value for own in blocks.values() for _, value, _ in own)
    }
    rhythm.write_run(draft, len(moments))
    if np.isnan(visits.joined[visits.firsts]).mean() > 0.5 and not hides_a_queue:
        draft.assume(
            "The log does not show the wait before a case's first step. A case is taken to arrive as that begins."
        )
    if not rhythm.is_daily:
        draft.assume("A run starts empty, and is as long as the log.")
    return Learnt(draft, rhythm, {name: originals[step] for step, name in enumerate(writer.names)}, hides_a_queue)


def _unrounding(visits: Visits, count: int) -> Numbers:
    """Times that are rounded to the minute would seem to come in clusters."""
    return np.random.default_rng(1).random(count) * min(visits.resolution(), 5 * MINUTE)


def _latest(visits: Visits, ends: Ends) -> tuple[Visits, Ends]:
    if len(visits) <= MOST_ROWS:
        return visits, ends
    chosen = visits.arrivals >= np.quantile(visits.arrivals, 1 - MOST_ROWS / len(visits))
    return visits.of_cases(chosen), Ends(*(each[chosen] for each in ends))


class _Writer:
    def __init__(
        self, draft: Draft, rhythm: Rhythm, visits: Visits, ends: Ends, originals: list[int], classes: list[str]
    ) -> None:
        self.draft, self.visits, self.classes = draft, visits, classes
        self.names = [draft.name_for(name) for name in visits.steps]
        self.process = Process(visits, ends.routed)
        self.stations = Stations(
            draft, rhythm, visits, self.process.ready, crews_of(visits, originals), self.names, classes
        )
        self.stations.pools()
        self.entrances: dict[Node, str] = {}

    def first_of(self, kind: int) -> str:
        flow = self.process.flow
        return _chances(flow.ways[None][kind] if flow.differs_by_class(None) else flow.pooled(None), self.entrances)

    def write(self, flow: Flow, last: str) -> str:
        """Its blocks, which lead on to `last`. Gives where to enter."""
        nodes = list(flow.nodes())
        delays = {node: self.stations.delay(node) for node in nodes if isinstance(node, int)}
        entrances: dict[Node, str] = {END: last}
        for node in nodes:
            if isinstance(node, Fork):
                entrances[node] = self.draft.fresh("in_parallel")
            else:
                entrances[node] = self.draft.fresh(f"before_{self.names[node]}") if delays[node] else self.names[node]
        for node in nodes:
            to, comment = self.onward(flow, node, entrances)
            onward = [("to", to, comment)] if to != EXIT else []
            if isinstance(node, Fork):
                self.write_fork(node, entrances[node], onward)
                continue
            name, original = self.names[node], self.visits.steps[node]
            if delays[node]:
                self.draft.blocks[entrances[node]] = [*delays[node], ("to", name, "")]
            is_plain = "".join(filter(str.isalnum, original.casefold())) == name.replace("_", "")
            about = [] if is_plain else [("description", quoted_text(original), "")]
            self.draft.blocks[name] = [*self.stations.settings(node), *onward, *about]
        self.entrances = entrances
        return self.onward(flow, None, entrances)[0]

    def write_fork(self, fork: Fork, name: str, onward: list[tuple[str, str, str]]) -> None:
        self.draft.blocks[name], join = [], self.draft.fresh("all_done")
        entrances = []
        for branch in fork.branches:
            entrances.append(first := self.write(branch, join))
            if "{" in first:  # A split leads to blocks by name.
                entrances[-1] = self.draft.fresh("branch")
                rule = (
                    ("by_class", first[len("{by_class: ") : -1], "")
                    if first.startswith("{by_class")
                    else ("chance", first, "")
                )
                self.draft.blocks[entrances[-1]] = [("type", "route", ""), rule]
        self.draft.blocks[name] += [("type", "split", ""), ("to", f"[{', '.join(entrances)}]", "")]
        self.draft.blocks[join] = [("type", "join", ""), ("parts_of", name, ""), *onward]

    def onward(self, flow: Flow, node: Node, entrances: dict[Node, str]) -> tuple[str, str]:
        """Where to go from it, with a comment if there is a choice."""
        pooled = flow.pooled(node)
        if not flow.differs_by_class(node):
            return _chances(pooled, entrances), rows(pooled.total()) if len(pooled) > 1 else ""
        own = [(self.classes[kind], _chances(ways, entrances)) for kind, ways in sorted(flow.ways[node].items())]
        rest = [("others", own[0][1])] if len(own) < len(self.classes) else []
        return f"{{by_class: {braced(own + rest)}}}", rows(pooled.total())


def _chances(ways: Counter[Node], entrances: dict[Node, str]) -> str:
    (usual, _), *rest = ways.most_common() or [(END, 1)]
    shares = [(entrances[each], f"{count / ways.total():.3g}") for each, count in rest]
    return braced([*shares, (entrances[usual], "otherwise")]) if rest else entrances[usual]
