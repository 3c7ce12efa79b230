"""Each source of randomness in a model, with the shape of its distribution."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from nextevent.analysis.arrays import Numbers
from nextevent.analysis.laws import Law
from nextevent.compiler.checking.dependencies import mentions
from nextevent.compiler.program import Program
from nextevent.document.model import DrawRecord, ShapeRecord
from nextevent.document.plain import figures
from nextevent.experiment.planning.theory import law_of
from nextevent.language import terms
from nextevent.language.model import Edge, Statement, flattened
from nextevent.language.nodes import Mapping, Node, Sequence
from nextevent.language.source import Span
from nextevent.language.terms import Term

MOST_LISTED = 60
BARS = 80
_DRAWS = (terms.Random, terms.Replay, terms.SumOf)
_STRUCTURE = ("blocks", "events", "entities", "do", "schedule", "with", "then", "else", "value")


def distributions(program: Program, document: Node) -> list[DrawRecord]:
    """`document` is the model as written, which gives a name to a draw that stands in a block or an event."""
    model = program.model
    named = [each for each in model.inputs.values() if not each.span.source.maker and mentions(each.draw, *_DRAWS)]
    found = [(each.name, each.description, each.unit, each.draw) for each in named]
    for term in islice({term.span.written: term for term in _inline(program)}.values(), MOST_LISTED):
        path = [key for key in _path_to(document, term.span.written) if key not in _STRUCTURE]
        found.append((", ".join(path), "", "", term))
    distinct = {draw.span.written: (name, description, unit, draw) for name, description, unit, draw in found}
    return [
        {
            "name": name,
            "description": description,
            "unit": unit,
            "draw": draw.span.text,
            "shape": shape_of(draw, program),
        }
        for name, description, unit, draw in islice(distinct.values(), MOST_LISTED)
    ]


def _inline(program: Program) -> Iterator[Term]:
    for event in program.model.events.values():
        parts: list[Statement | Edge] = [*flattened(event.do), *event.schedules]
        waiting = [term for part in parts for term in part.terms()][::-1]
        while waiting:
            term = waiting.pop()
            if isinstance(term, terms.Input | terms.PoissonGap) or not mentions(term, *_DRAWS):
                continue
            if isinstance(term, _DRAWS) or (isinstance(term, terms.Operation) and _is_one_amount(term)):
                if _is_users(term):
                    yield term
            else:
                waiting += list(term.children())[::-1]


def _is_one_amount(term: terms.Operation) -> bool:
    """Such as `2 + exponential(mean=3)`."""
    if not _is_users(term) or term.operator not in ("+", "-", "*", "/", "min", "max", "round", "ceil", "floor"):
        return False
    return not mentions(term, terms.Now, terms.State, terms.Local, terms.Reference, terms.Input, terms.Member)


def _is_users(term: Term) -> bool:
    """A block's own draws are described by its settings."""
    plain = isinstance(term, terms.Draw) and term.distribution == "random"
    return not plain and (not term.span.source.maker or "(" in term.span.written.text)


def _path_to(node: Node, place: Span) -> list[str]:
    children = [(key.text, value) for key, value in node.pairs()]
    for key, value in children + [("", item) for item in node.as_list() if isinstance(node, Sequence)]:
        if value.span.start <= place.start < value.span.end:
            inner = _path_to(value, place) if isinstance(value, Mapping | Sequence) else []
            return [key, *inner] if key else inner
    return []


def shape_of(draw: Term, program: Program) -> ShapeRecord | None:
    """None if it depends on the state, or has no formula."""
    as_drawn = terms.Empirical(draw.span, "", draw.values) if isinstance(draw, terms.Replay) else draw
    if (law := law_of(as_drawn, program)) is None:
        return None
    least, low, median, high, most = law.quantile([1e-3, 0.05, 0.5, 0.95, 0.995]).tolist()
    if not (least < most and max(-least, most) < 1e100):
        return None
    law = replace(law, whole=law.whole and most - least < BARS)
    edges = _edges(law, least, most)
    shares = np.diff(law.below(edges)).round(6)
    return {
        "low": low,
        "median": median,
        "high": high,
        "whole": law.whole,
        "edges": edges[[0, -1]].tolist(),
        "shares": figures(shares),
    }


def _edges(law: Law, least: float, most: float) -> Numbers:
    if law.whole:
        return np.arange(least - 0.5, most + 1)
    # A distribution that ends nearby is drawn just to its end.
    (lowest, highest), margin = law.quantile([1e-12, 1 - 1e-12]), (most - least) / 10
    start, end = max(lowest, least - margin), min(highest, most + margin)
    return np.linspace(start - 1e-9 * margin, end, BARS + 1)
