"""The model as the results describe it, so that a report needs nothing else."""

from collections.abc import Iterator
from pathlib import PurePath

from nextevent.compiler.graph import Link
from nextevent.compiler.lists import KnownList
from nextevent.compiler.program import Program
from nextevent.experiment.document import Json
from nextevent.experiment.study import Study
from nextevent.language import model, terms

LONGEST_LIST_KEPT = 200


def describe(study: Study) -> Json:
    program, source = study.scenarios[0].program, study.model
    return {
        "file": PurePath(source.source.name).name,
        "text": source.source.text,
        "settings": list(study.settings),
        "title": source.title,
        "description": source.description,
        "time_unit": source.time_unit,
        "clock": source.uses_clock,
        "assumptions": list(source.assumptions),
        "parameters": [_labelled(each) for each in source.parameters.values() if not each.span.source.maker],
        "inputs": [
            {**_labelled(each), "draw": each.draw.span.text}
            for each in source.inputs.values()
            if not each.span.source.maker
        ],
        "data": [
            {
                **_labelled(each),
                "file": each.file,
                "column": column.name,
                "n": len(column.values),
                "sha256": column.digest,
            }
            for each, column in zip(source.data.values(), program.data.values(), strict=True)
        ],
        "blocks": study.expansion.blocks,
        "stop_when": _text(source.run.stop_when),
        "graph": describe_graph(program),
    }


def describe_graph(program: Program) -> Json:
    return {
        "events": [_event(event) for event in program.model.events.values()],
        "edges": [_edge(link) for link in program.graph.links()],
    }


def parameter_values(program: Program) -> Json:
    """A long list is left out, as the model's text or its data file holds it."""

    def listed(values: KnownList) -> list[object]:
        return [*values.numbers, *map(listed, values.rows)]

    return {
        name: listed(value) if isinstance(value, KnownList) else value
        for name, value in program.parameters.items()
        if not isinstance(value, KnownList) or len(value.flattened()) <= LONGEST_LIST_KEPT
    }


def _labelled(declaration: model.Declaration) -> Json:
    return {"name": declaration.name, "description": declaration.description, "unit": declaration.unit}


def _text(term: terms.Term | None) -> str | None:
    return term.span.text if term else None


def _event(event: model.Event) -> Json:
    return {
        "name": event.name,
        "description": event.description,
        "line": event.span.line,
        "group": event.group,
        "takes": list(event.takes),
        "per": event.per,
        "when": _text(event.when),
        "do": list(_lines(event.do)),
    }


def _lines(statements: tuple[model.Statement, ...], indent: str = "") -> Iterator[str]:
    for statement in statements:
        if isinstance(statement, model.Branch):
            yield f"{indent}if {statement.test.span.text}:"
            yield from _lines(statement.then, indent + "  ")
            if statement.otherwise:
                yield f"{indent}else:"
                yield from _lines(statement.otherwise, indent + "  ")
        elif isinstance(statement, model.Repeat):
            yield f"{indent}repeat {statement.times.span.text}:"
            yield from _lines(statement.body, indent + "  ")
        elif isinstance(statement, model.Require):
            yield f"{indent}require {statement.span.text}"
        elif isinstance(statement, model.Assign) and statement.span == statement.target.span:
            yield f"{indent}let {statement.span.text} = {statement.value.span.text}"
        else:
            yield indent + statement.span.text


def _edge(link: Link) -> Json:
    edge = link.edge
    described: Json = {"source": link.source, "target": link.target, "kind": link.kind}
    if edge:
        described |= {"if": _text(edge.condition), "after": _text(edge.delay), "priority": _text(edge.priority)}
        described |= {"with": {name: term.span.text for name, term in edge.values.items()}, "all": edge.cancels_all}
    return described
