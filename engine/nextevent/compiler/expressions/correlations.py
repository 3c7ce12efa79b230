"""Correlated inputs, by a Gaussian copula: correlated normals become the uniforms that the inputs invert."""

import math
from collections.abc import Iterator

import networkx as nx
import numpy as np

from nextevent.compiler.checking.ranges import Ahead
from nextevent.compiler.expressions.draws import Draws
from nextevent.compiler.routines.values import ZERO, Cell, Fixed, Value, call, select
from nextevent.language import terms
from nextevent.language.expressions.compositions import inverted_draw
from nextevent.language.model import Model
from nextevent.language.problems import Problems
from nextevent.randomness.special import standard_normal_quantile, standard_normal_share


def _of_normals(rank_correlation: float) -> float:
    """The correlation at which normals have this rank correlation (Pearson, 1907)."""
    return 2 * math.sin(math.pi * rank_correlation / 6)


class Correlations:
    def __init__(self, model: Model, draws: Draws) -> None:
        self.inputs = model.inputs
        self.draws = draws
        self.streams: dict[str, str] = {}  # Of each correlated input.
        self.serial: dict[str, tuple[float, Cell]] = {}
        self.weights: dict[str, dict[str, float]] = {}

    def settle(self, ahead: Ahead, problems: Problems) -> None:
        def strength(term: terms.Term) -> float:
            value = ahead(term)
            if isinstance(value, float) and abs(value) > 1:
                problems.add("bad-correlation", term.span, value=value)
            return _of_normals(value) if isinstance(value, float) and abs(value) <= 1 else 0.0

        pairs: nx.Graph[str] = nx.Graph()
        for name, declared in self.inputs.items():
            if declared.autocorrelation:
                self.serial[name] = (strength(declared.autocorrelation), self.draws.builder.counter(2))
            for other, term in declared.correlations.items():
                if other == name or pairs.has_edge(name, other):
                    problems.add("correlation-twice", term.span, one=name, other=other)
                else:
                    pairs.add_edge(name, other, weight=strength(term))
        for group in map(sorted, nx.connected_components(pairs)):
            self.weigh(group, pairs, problems)
        for name in [*self.serial, *pairs]:
            self.check(name, problems)

    def weigh(self, group: list[str], pairs: "nx.Graph[str]", problems: Problems) -> None:
        """By the symmetric square root, which exists even for a correlation of 1."""
        values, vectors = np.linalg.eigh(nx.to_numpy_array(pairs, group) + np.eye(len(group)))
        if values.min() < -1e-9:
            problems.add("impossible-correlations", self.inputs[group[0]].span, names=", ".join(group))
        root = vectors * np.sqrt(np.maximum(values, 0)) @ vectors.T
        self.weights |= {
            name: dict(zip(group, row, strict=True)) for name, row in zip(group, root.tolist(), strict=True)
        }

    def check(self, name: str, problems: Problems) -> None:
        declared = self.inputs[name]
        draw = inverted_draw(declared.draw)
        self.streams[name] = draw.stream if draw else name
        if draw is None and not any(isinstance(part, terms.Invalid) for part in declared.draw.walk()):
            problems.add("not-invertible", declared.draw.span, purpose="a correlation")
        if name in self.serial and name in self.weights:
            problems.add("correlated-both-ways", declared.span)
        for other in self.inputs.values():
            if draw and other is not declared and draw.stream in _own_streams(other.draw, name):
                problems.add("correlated-stream", declared.span, other=other.name)

    def uniform(self, name: str) -> Value:
        """Each input reads the streams of its whole group at its own pace, so the draws of one number go together."""
        builder = self.draws.builder
        if name in self.serial:
            strength, started = self.serial[name]
            fresh, last = builder.copy(self.normal(name, name)), started.at(1)
            carried = last * Fixed(strength) + fresh * Fixed(math.sqrt(max(0.0, 1 - strength**2)))
            builder.set(last, select(started, carried, fresh))
            builder.set(started, 1.0)
            z: Value = last
        else:
            z = sum((self.normal(other, name) * Fixed(weight) for other, weight in self.weights[name].items()), ZERO)
        return builder.copy(call(standard_normal_share, z))

    def normal(self, owner: str, reader: str) -> Value:
        return call(
            standard_normal_quantile, self.draws.uniform(self.streams[owner], "" if reader == owner else reader)
        )


def _own_streams(term: terms.Term, but_input: str) -> Iterator[str]:
    if isinstance(term, terms.Random):
        yield term.stream
    if not (isinstance(term, terms.Input) and term.name == but_input):
        for child in term.children():
            yield from _own_streams(child, but_input)
