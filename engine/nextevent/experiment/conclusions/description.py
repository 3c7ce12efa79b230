"""The model as the results describe it, so that a report needs nothing else."""

from collections import Counter
from collections.abc import Iterator
from pathlib import PurePath

from nextevent.compiler.checking.graph import Link
from nextevent.compiler.counting.behaviour import MOST_SERIES
from nextevent.compiler.program import Program
from nextevent.compiler.routines.lists import KnownList
from nextevent.document.model import EdgeRecord, EventRecord, GraphRecord, LevelRecord, ModelRecord, NamedRecord
from nextevent.document.plain import Json
from nextevent.experiment.conclusions.flow import flow_record
from nextevent.experiment.planning.study import Study
from nextevent.experiment.planning.timetables import calendar_records
from nextevent.language import model, terms
from nextevent.wording import number_text

LONGEST_LIST_KEPT = 200


def describe(study: Study) -> ModelRecord:
    program, source = study.scenarios[0].program, study.model
    return {
        "file": PurePath(source.source.name).name,
        "text": source.source.text,
        "settings": list(study.settings),
        "title": source.title,
        "description": source.description,
        "time_unit": source.time_unit,
        "clock": source.uses_clock,
        "first_day": source.first_day.isoformat() if source.first_day else None,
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
        "calendars": calendar_records(study.expansion.network, program),
        "blocks": study.expansion.blocks,
        "flow": flow_record(study),
        "stop_when": None if source.run.closing else _text(source.run.stop_when),
        "closing": source.run.closing.text if source.run.closing else None,
        "graph": describe_graph(program),
        "declared": [
            {**_labelled(each), "kind": kind, "per": each.per, "starts_at": _initial(each), "order": _order(each)}
            for kind, section in (("queue", source.queues), ("state", source.state))
            for each in section.values()
            if not each.span.source.maker
        ],
        "distributions": [],
    }


def describe_graph(program: Program) -> GraphRecord:
    return {
        "events": [_event(event) for event in program.model.events.values()],
        "edges": [_edge(link) for link in program.graph.links()],
        "levels": list(_levels(program)),
    }


def _levels(program: Program) -> Iterator[LevelRecord]:
    """Each with the event beside which it is drawn: the one that takes from a queue, or else one that changes it."""
    events, copies = program.model.events, Counter(level.name for level in program.levels)
    takers = {
        term.queue.name: event.name
        for event in reversed(events.values())
        for term in event.terms()
        if isinstance(term, terms.Front) and term.removes
    }
    for level in program.levels[:MOST_SERIES]:
        writers = (name for name, _ in program.graph.writers[level.name] if name != model.START)
        beside = takers.get(level.name) or next(writers, None)
        yield {
            "name": level.name,
            "label": level.label,
            "is_queue": bool(level.line),
            "copies": copies[level.name],
            "event": beside,
        }


def _initial(declared: model.Declaration) -> str | None:
    if not isinstance(declared, model.StateDeclaration):
        return None
    initial = declared.initial
    return number_text(initial.value) if isinstance(initial, terms.Number) else initial.span.text


def _order(declared: model.Declaration) -> str | None:
    if not isinstance(declared, model.Queue):
        return None
    ranked = declared.order in ("lowest", "highest")
    return (
        f"{declared.order} {(declared.of.attributes or ['value'])[declared.rank_position]}"
        if ranked
        else declared.order
    )


def parameter_values(program: Program) -> Json:
    """A long list is left out, as the model's text or its data file holds it."""

    def listed(values: KnownList) -> list[object]:
        return [*values.numbers, *map(listed, values.rows)]

    return {
        name: listed(value) if isinstance(value, KnownList) else value
        for name, value in program.parameters.items()
        if not isinstance(value, KnownList) or len(value.flattened()) <= LONGEST_LIST_KEPT
    }


def _labelled(declaration: model.Declaration) -> NamedRecord:
    return {"name": declaration.name, "description": declaration.description, "unit": declaration.unit}


def _text(term: terms.Term | None) -> str | None:
    return term.span.text if term else None


def _event(event: model.Event) -> EventRecord:
    return {
        "name": event.name,
        "description": event.description,
        "line": event.span.line,
        "group": event.group,
        "takes": list(event.takes),
        "per": event.per,
        "when": _text(event.when),
        "from_block": bool(event.span.source.maker),
        "do": list(_lines(tuple(each for each in event.do if event.group or not each.span.source.maker))),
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


def _edge(link: Link) -> EdgeRecord:
    edge = link.edge
    described: EdgeRecord = {"source": link.source, "target": link.target, "kind": link.kind}
    if edge:
        described |= {"if": _text(edge.condition), "after": _text(edge.delay), "priority": _text(edge.priority)}
        described |= {"with": {name: term.span.text for name, term in edge.values.items()}, "all": edge.cancels_all}
        described["from_block"] = bool(edge.span.source.maker)
    return described
