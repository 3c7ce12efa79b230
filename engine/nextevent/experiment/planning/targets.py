"""What the measures ought to be, for the report to judge them by."""

from collections.abc import Iterator
from typing import NamedTuple

from nextevent.compiler.program import Program
from nextevent.language.expressions.syntax import parse
from nextevent.language.nodes import Node, Scalar
from nextevent.language.problems import Problems
from nextevent.language.terms import Term
from nextevent.wording import closest, quoted


class Aim(NamedTuple):
    label: str
    at_least: bool
    bound: Term


def read_targets(targets: Node, program: Program, problems: Problems) -> Iterator[Aim]:
    known = [column.label for column in program.columns]
    for node in targets.as_list():
        if not isinstance(node, Scalar) or (found := parse(node, problems)) is None:
            continue
        if found.kind not in ("<", "<=", ">", ">="):
            problems.add("bad-target", node.span)
            continue
        measure, limit = found.parts
        label, bound = "".join(measure.span.text.split()), program.model.read(Scalar(limit.span, limit.span.text))
        if label not in known:
            problems.add("unknown-measure", measure.span, known=quoted(known), suggestion=closest(label, known))
        elif bound is None or not isinstance(program.ahead(bound), float):
            problems.add("bad-target", node.span)
        else:
            yield Aim(label, ">" in found.kind, bound)
