"""A model cut down to the measures that a search looks at."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

from nextevent.blocks.expansion import Expansion
from nextevent.compiler.lowering.timeline import Purpose
from nextevent.compiler.tables import Tables
from nextevent.experiment.planning.scenario import Maker, Scenario
from nextevent.language import nodes
from nextevent.language.expressions.syntax import parse
from nextevent.language.nodes import Entry, Node, Scalar, replaced, scalars, typed_at
from nextevent.language.problems import ModelError, Problems, refusal
from nextevent.language.reader import build_model
from nextevent.language.source import Span

SEARCHING = Purpose(brief=True, lean=True)
_SIGNS = {"<": -1, "<=": -1, ">": 1, ">=": 1, "==": 0}


@dataclass(frozen=True)
class Condition:
    """`left` and `right` name measures of the watched model. With a `sign` of 1 the left must be the greater."""

    text: str
    span: Span
    left: str
    right: str
    sign: int
    is_strict: bool


class Watch:
    """Collects expressions, each of which becomes a measure."""

    def __init__(self, problems: Problems) -> None:
        self.problems = problems
        self.expressions: dict[str, Node] = {}

    def add(self, expression: Node) -> str:
        name = f"optimise_figure_{len(self.expressions) + 1}"
        self.expressions[name] = expression
        return name

    def condition(self, node: Node) -> Condition:
        found = parse(node, self.problems) if isinstance(node, Scalar) else None
        if found is None:
            raise ModelError(self.problems)
        if found.kind not in _SIGNS:
            raise refusal("not-a-condition", node.span)
        left, right = (self.add(Scalar(side.span, " ".join(side.span.text.split()))) for side in found.parts)
        return Condition(node.as_text(), node.span, left, right, _SIGNS[found.kind], found.kind in ("<", ">"))

    def scenario(self, expansion: Expansion, like: Maker) -> Scenario:
        """With the parameters, seed and source of that maker."""
        measures = expansion.document["measures"]
        with suppress(ModelError):
            return self.with_measures(_mentioned(measures, self.expressions), expansion, like)
        try:  # With them all, a misspelt one gets its suggestion.
            return self.with_measures({entry.key.text: entry for entry in measures.pairs()}, expansion, like)
        except ModelError as error:
            raise ModelError(each for each in error.problems if each.severity == "error") from None

    def with_measures(self, measures: dict[str, Entry], expansion: Expansion, like: Maker) -> Scenario:
        document, span, problems = expansion.document, expansion.document.span, Problems()
        for name, node in self.expressions.items():
            measures[name] = Entry(Scalar(node.span, name), _as_measure(node, document))
        document = replaced(document, typed_at("measures", span), nodes.Mapping(span, measures))
        model = build_model(like.tables.model.source, document, True, problems)
        maker = Maker(Tables(model), like.given, replace(model.run, seed=like.run.seed))
        return Scenario.of("", maker, SEARCHING, expansion, problems)


def _as_measure(node: Node, document: Node) -> Node:
    """One that just names a measure is averaged as that is."""
    pooled = document["measures"][node.as_text().partition("[")[0]]["pooled"]
    return nodes.mapping_of(node.span, value=node, pooled=pooled) if pooled else node


def _mentioned(measures: Node, expressions: Mapping[str, Node]) -> dict[str, Entry]:
    names, waiting = set[str](), list(expressions.values())
    while waiting:
        words = {word for each in scalars(waiting.pop()) for word in re.findall(r"\w+", each.text)}
        fresh = {word for word in words - names if word in measures}
        names |= fresh
        waiting += [measures[name] for name in fresh]
    return {entry.key.text: entry for entry in measures.pairs() if entry.key.text in names}
