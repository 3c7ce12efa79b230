"""Which step follows which, and which are done side by side."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import combinations, groupby, pairwise

import networkx as nx
import numpy as np
from scipy.stats import chi2_contingency

from nextevent.analysis.arrays import Numbers
from nextevent.learning.visits import Mask, Visits

CASES_FOR_OVERLAP = 5000
LEAST_OVERLAP, FEWEST_OVERLAPS = 0.03, 3
# A way is a slip in the log if it is among the rarest, or is rare and taken by few.
RAREST_WAY, RARE_WAY, FEWEST_ON_A_WAY = 0.002, 0.005, 5
LEVEL, LEAST_DIFFERENCE = 0.001, 0.1
DEEPEST = 3
END = None


@dataclass(eq=False)
class Flow:
    """From `None`, where it begins, to `None`, where it ends. `ways` are counts by node, by class and by next node."""

    ways: dict[Node, dict[int, Counter[Node]]] = field(
        default_factory=lambda: defaultdict(lambda: defaultdict(Counter))
    )

    def pooled(self, node: Node) -> Counter[Node]:
        return sum(self.ways[node].values(), Counter())

    def prune(self) -> None:
        """Of rare ways, unless that would leave no way out."""
        for kind in {kind for own in self.ways.values() for kind in own}:
            kept = {node: _common(own[kind]) for node, own in self.ways.items() if kind in own}
            can_leave: set[Node] = {END}
            while more := {node for node, ways in kept.items() if not can_leave.isdisjoint(ways)} - can_leave:
                can_leave |= more
            for node in (node for node in kept if not can_leave.isdisjoint(kept[node])):
                self.ways[node][kind] = kept[node]

    def differs_by_class(self, node: Node) -> bool:
        return differ(list(self.ways[node].values()))

    def nodes(self) -> Iterator[int | Fork]:
        """Those that can be reached, the usual ones first."""
        seen: list[Node] = [None]
        for node in seen:
            own = list(self.ways[node].values()) if self.differs_by_class(node) else [self.pooled(node)]
            seen += dict.fromkeys(each for ways in own for each, _ in ways.most_common() if each not in seen)
        return (node for node in seen if node is not None)


@dataclass(eq=False)
class Fork:
    branches: list[Flow]


Node = int | Fork | None


def _common(ways: Counter[Node]) -> Counter[Node]:
    least = max(RAREST_WAY * ways.total(), min(FEWEST_ON_A_WAY, RARE_WAY * ways.total()))
    return Counter({node: count for node, count in ways.items() if count >= least})


def differ(groups: list[Counter[Node]]) -> bool:
    """Surely, and by enough to matter."""
    nodes = list(dict.fromkeys(node for each in groups for node in each))
    table = np.array([[each[node] for node in nodes] for each in groups if each.total() >= 10])
    if len(table) < 2 or (table := table[:, table.any(axis=0)]).shape[1] < 2:
        return False
    shares = table / table.sum(axis=1, keepdims=True)
    return bool(np.ptp(shares, axis=0).max() > LEAST_DIFFERENCE and chi2_contingency(table)[1] < LEVEL)


def with_returns_apart(visits: Visits) -> tuple[Visits, list[int]]:
    """A step after which a second visit goes elsewhere, or is sooner, becomes two. Gives the original of each step."""
    same_case = np.append(visits.case[1:] == visits.case[:-1], False)
    following, order = np.where(same_case, np.roll(visits.step, -1), -1), np.lexsort((visits.step, visits.case))
    is_return = np.zeros(len(visits), dtype=bool)
    is_return[order[1:]] = (visits.case[order[1:]] == visits.case[order[:-1]]) & (
        visits.step[order[1:]] == visits.step[order[:-1]]
    )
    gaps = np.where(np.roll(same_case, 1), visits.start - np.roll(visits.end, 1), np.nan)
    step, names, originals = visits.step.copy(), list(visits.steps), list(range(len(visits.steps)))
    for own, name in enumerate(visits.steps):
        rows = (visits.step == own) & ~visits.lost & ~visits.is_open
        both = [rows & (is_return == again) for again in (False, True)]
        if differ([Counter(following[each].tolist()) for each in both]) or _waits_differ(
            *(gaps[each] for each in both)
        ):
            step[(visits.step == own) & is_return] = len(names)
            names.append(f"second {name}")
            originals.append(own)
    return replace(visits, step=step, steps=names), originals


def _waits_differ(first: Numbers, later: Numbers) -> bool:
    """Nearly all first visits come after a longer gap than most later ones do, as when only they follow a delay."""
    first, later = first[np.isfinite(first)], later[np.isfinite(later)]
    return min(len(first), len(later)) >= 20 and bool(np.quantile(first, 0.1) > 1.5 * np.median(later) + 60)


Trace = tuple[int, list[int], float]  # A case, some of its rows, and when it was ready for the first.


class Process:
    """`ready` has the time at which each row's case was done with what came before it."""

    def __init__(self, visits: Visits, whole: Mask) -> None:
        self.visits, self.whole = visits, whole.tolist()
        self.step, self.is_cut = visits.step.tolist(), (visits.lost | visits.is_open).tolist()
        self.start, self.end = visits.start.tolist(), visits.end.tolist()
        self.kinds = visits.kind[visits.firsts].tolist()
        self.ready: Numbers = np.full(len(visits), np.nan)
        bounds = pairwise([*visits.firsts.tolist(), len(visits)])
        joined = np.fmin.reduceat(visits.joined, visits.firsts)
        # Where only some rows tell when they joined, the earliest may be of a later step.
        joined = np.where(joined <= visits.arrivals, joined, np.nan).tolist()
        self.flow = self.flow_of([(case, list(range(a, b)), joined[case]) for case, (a, b) in enumerate(bounds)], 0)

    def flow_of(self, traces: list[Trace], depth: int) -> Flow:
        groups = self.side_by_side(traces) if depth < DEEPEST else []
        forks = [Fork([]) for _ in groups]
        fork_of = {
            step: fork for fork, branches in zip(forks, groups, strict=True) for each in branches for step in each
        }
        within: dict[Fork, list[Trace]] = {fork: [] for fork in forks}
        flow, step, end = Flow(), self.step, self.end
        for case, rows, ready in traces:
            before: Node = None
            for node, run in groupby(rows, lambda row: fork_of.get(step[row]) or -1 - row):
                own = list(run)
                if isinstance(node, Fork):
                    within[node].append((case, own, ready))
                else:
                    node, self.ready[own[0]] = step[own[0]], ready
                if self.whole[case] and not (isinstance(before, int) and self.visits.lost[own[0] - 1]):
                    flow.ways[before][self.kinds[case]][node] += 1
                before, ready = node, max(end[row] for row in own)
            if self.whole[case] and not (rows and self.is_cut[rows[-1]]):
                flow.ways[before][self.kinds[case]][END] += 1
        flow.prune()
        for fork, branches in zip(forks, groups, strict=True):
            for steps in branches:
                parts = [
                    (case, [row for row in rows if step[row] in steps], ready) for case, rows, ready in within[fork]
                ]
                fork.branches.append(self.flow_of(parts, depth + 1))
        return flow

    def side_by_side(self, traces: list[Trace]) -> list[list[set[int]]]:
        """Groups of steps that overlap in time, each as its branches."""
        together, overlapping, reversed_ = (
            Counter[tuple[int, int]](),
            Counter[tuple[int, int]](),
            Counter[tuple[int, int]](),
        )
        for _, rows, _ in traces[:: 1 + len(traces) // CASES_FOR_OVERLAP]:
            steps = Counter(self.step[row] for row in rows[:60])
            pairs = [(a, b) for a, b in combinations(rows[:60], 2) if self.step[a] != self.step[b]]
            together.update({_pair(self.step[a], self.step[b]) for a, b in pairs})
            overlapping.update({_pair(self.step[a], self.step[b]) for a, b in pairs if self.start[b] < self.end[a] - 1})
            reversed_.update(
                (self.step[a], self.step[b]) for a, b in pairs if steps[self.step[a]] == steps[self.step[b]] == 1
            )
        graph: nx.Graph[int] = nx.Graph()
        graph.add_edges_from(
            pair for pair, count in overlapping.items() if count >= max(FEWEST_OVERLAPS, LEAST_OVERLAP * together[pair])
        )
        # Steps that come in either order are side by side too, if either is ever seen so.
        either_way = [
            (a, b)
            for a, b in together
            if min(reversed_[a, b], reversed_[b, a]) >= max(FEWEST_OVERLAPS, LEAST_OVERLAP * together[a, b])
        ]
        graph.add_edges_from([(a, b) for a, b in either_way if a in graph or b in graph])
        return [_branches(graph.subgraph(part)) for part in nx.connected_components(graph)]


def _pair(a: int, b: int) -> tuple[int, int]:
    return min(a, b), max(a, b)


def _branches(overlaps: nx.Graph[int]) -> list[set[int]]:
    """Steps that never overlap are one after another. Where that joins them all, as few branches as will do."""
    found = [set(each) for each in nx.connected_components(nx.complement(overlaps))]
    if len(found) == 1:
        colours = nx.greedy_color(overlaps)
        found = [{step for step, own in colours.items() if own == colour} for colour in set(colours.values())]
    return sorted(found, key=min)
