"""From a model's text to a `Model`."""

from collections.abc import Iterable
from copy import copy
from functools import partial
from pathlib import PurePath
from typing import Any

from nextevent.language.expressions.functions import FUNCTIONS
from nextevent.language.expressions.names import IN_INPUT, Kind, Namespace, Place, Symbol
from nextevent.language.expressions.resolver import Resolver
from nextevent.language.model import REPLICATIONS, START, DataDeclaration, Declaration, Model, Reading
from nextevent.language.nodes import Mapping, Node, Scalar, entries_of
from nextevent.language.problems import ModelError, Problems, refusal
from nextevent.language.sections.definitions import DefinitionReader, declare_members, default_measures, labels
from nextevent.language.sections.entities import entity_type, read_queue, resolve_attributes
from nextevent.language.sections.events import EventReader, value_type
from nextevent.language.sections.moments import first_day
from nextevent.language.sections.settings import read_settings
from nextevent.language.source import Source
from nextevent.language.terms import LIST, UNKNOWN, Term
from nextevent.language.yaml.overrides import apply_settings
from nextevent.language.yaml.reader import read_yaml
from nextevent.language.yaml.schema import check_schema
from nextevent.wording import closest

SECTIONS = {
    "parameters": Kind.PARAMETER,
    "sets": Kind.SET,
    "data": Kind.DATA,
    "inputs": Kind.INPUT,
    "entities": Kind.ENTITY,
    "state": Kind.STATE,
    "queues": Kind.QUEUE,
    "tallies": Kind.TALLY,
    "events": Kind.EVENT,
    "measures": Kind.MEASURE,
}


def read_document(source: Source, settings: Iterable[str], problems: Problems) -> tuple[Node, bool]:
    """The document with the settings applied, and whether it fits the schema."""
    document = read_yaml(source, problems)
    if not isinstance(document, Mapping):
        raise refusal("not-a-model", document.span)
    document = apply_settings(document, settings, problems)
    well_formed = check_schema(document, problems)
    # With a whole section unreadable, every use of its names would be reported too.
    if document.broken or any(document[section].broken for section in (*SECTIONS, "nextevent", "blocks", "calendars")):
        raise ModelError(problems)
    return document, well_formed


def build_model(source: Source, document: Node, well_formed: bool, problems: Problems) -> Model:
    """Reads past mistakes where it can, so the model may hold `Invalid` terms: look at `problems` before running it."""
    names = _declare(document, problems)
    definitions = DefinitionReader(names)
    for name, symbol in names.of_kind(Kind.ENTITY).items():
        resolve_attributes(name, symbol, names)
    reader = EventReader(names)
    events = {name: reader.event(name, symbol) for name, symbol in reader.symbols.items()}
    if START not in events:
        near = closest(START, events)
        problems.add(
            "no-start", events[near].span if near else _key(document, "events").span, suggestion=near and START
        )
    run = read_settings(document, names)
    time_unit = names.time_unit
    model = Model(
        source=source,
        document=document,
        title=document["title"].as_text().strip() or PurePath(source.name).stem,
        description=document["description"].as_text().strip(),
        time_unit=time_unit,
        assumptions=tuple(item.as_text().strip() for item in document["assumptions"].as_list()),
        parameters=definitions.parameters(),
        sets=definitions.sets(),
        data={name: _data(name, symbol, document) for name, symbol in names.of_kind(Kind.DATA).items()},
        inputs=definitions.inputs(),
        state=definitions.state(),
        queues={name: read_queue(name, symbol, names) for name, symbol in names.of_kind(Kind.QUEUE).items()},
        tallies={name: Declaration(name, s.key.span, **labels(s)) for name, s in names.of_kind(Kind.TALLY).items()},
        events=events,
        measures=definitions.measures() or default_measures(names, as_rates=run.method != REPLICATIONS),
        run=run,
        first_day=names.first_day,
        uses_clock=names.uses_clock,
        definition_order=definitions.order,
        whole=well_formed and START in events and not reader.dropped_any,
        read=partial(_read_aside, names),
    )
    if not problems.has_errors:
        _warn_of_unused(names, has_measures=bool(names.of_kind(Kind.MEASURE)))
    return model


def _read_aside(names: Namespace, node: Node) -> Term | None:
    aside = copy(names)
    aside.problems = Problems()
    term = Resolver(aside, Place("an input", IN_INPUT, stream=""), FUNCTIONS).read(node, UNKNOWN)
    return None if aside.problems.has_errors else term


def reading_of(node: Node, document: Node) -> Reading:
    given = {"take" if key.text == "as" else key.text: value.as_text() for key, value in node.pairs() if value}
    given |= {key: str(node[key].data()).lower() for key in ("convert", "in_step") if key in given}
    settings: dict[str, Any] = {key: text for key, text in given.items() if hasattr(Reading, key)}
    where = tuple((key.text, tuple(each.as_text() for each in value.as_list())) for key, value in node["where"].pairs())
    settings |= {"where": where, "time_unit": document["time_unit"].as_text().strip(), "first_day": first_day(document)}
    return Reading(**settings)


def _data(name: str, symbol: Symbol, document: Node) -> DataDeclaration:
    """With no file, if the entry has been reported."""
    node, reading = symbol.node, reading_of(symbol.node, document)
    file = "" if node.broken or any(value.broken for _, value in node.pairs()) else node["file"].as_text()
    return DataDeclaration(name, symbol.key.span, file, reading, **labels(symbol))


def _key(document: Node, name: str) -> Node:
    return next((entry.key for entry in document.pairs() if entry.key.text == name), document)


def _declare(document: Node, problems: Problems) -> Namespace:
    names = Namespace(problems, document["time_unit"].as_text().strip(), first_day(document))
    for section, node in document.pairs():
        for key, value in entries_of(node) if section.text in SECTIONS else ():
            symbol = names.declare(SECTIONS[section.text], key, value)
            if symbol and symbol.kind == Kind.SET:
                declare_members(symbol, names)
    for name, symbol in names.of_kind(Kind.ENTITY).items():
        symbol.type = entity_type(name, symbol, names)
    for symbol in names.of_kind(Kind.DATA).values():
        symbol.type = LIST
    for symbol in names.of_kind(Kind.QUEUE).values():
        symbol.type = UNKNOWN if symbol.node.broken else value_type(symbol.node["of"], names)
    for symbol in names.of_kind(Kind.STATE, Kind.QUEUE, Kind.TALLY, Kind.EVENT, Kind.MEASURE).values():
        per = symbol.node if symbol.kind == Kind.TALLY and isinstance(symbol.node, Scalar) else symbol.node["per"]
        if per and not per.broken and names.find(per.as_text(), per.span, Kind.SET):
            symbol.per = per.as_text()
        elif per:
            raise ModelError(problems)  # Every `name[member]` would be reported too.
    return names


def _warn_of_unused(names: Namespace, *, has_measures: bool) -> None:
    for member in names.of_kind(Kind.MEMBER).values():
        if member.mentioned and member.per:
            names.symbols[member.per].mentioned = True
    for symbol in names.of_kind(
        Kind.PARAMETER, Kind.SET, Kind.DATA, Kind.INPUT, Kind.ENTITY, Kind.STATE, Kind.QUEUE
    ).values():
        if not symbol.mentioned and not symbol.key.span.source.maker and (has_measures or symbol.kind != Kind.STATE):
            names.problems.add("unused", symbol.key.span, kind=symbol.kind)
