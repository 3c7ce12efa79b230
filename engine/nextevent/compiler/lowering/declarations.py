"""Working out parameters and set sizes, and giving state variables their cells and first values."""

import math
from collections.abc import Iterator
from contextlib import nullcontext
from functools import partial, reduce

import numpy as np

from nextevent.analysis.arrays import Numbers
from nextevent.compiler.checking.dependencies import mentions
from nextevent.compiler.expressions.evaluator import Evaluator
from nextevent.compiler.routines.lists import BoundList, KnownList, ListValue, StoredList, item_cell
from nextevent.compiler.routines.values import Bound, Constant, Fixed, Local, Value, as_value, known, operation, select
from nextevent.data.columns import DataColumn, Request, columns_of
from nextevent.data.observations import observe
from nextevent.language import model, terms
from nextevent.language.model import Model
from nextevent.language.problems import ModelError, Problems
from nextevent.language.terms import LIST, TABLE, Invalid, Member
from nextevent.language.yaml.text import named_file

LARGEST_SET = 100_000


def read_data(evaluator: Evaluator, problems: Problems) -> dict[str, DataColumn]:
    requests, source = {}, evaluator.model
    in_order = read_in_order(source) if source.data else set()
    for name, declared in source.data.items():
        reading, span = declared.reading, declared.span
        try:
            if declared.file:
                in_step = reading.in_step == "true" if reading.in_step else name in in_order
                requests[name] = Request(
                    observe(named_file(declared.file, span), reading, span), reading, span, in_step
                )
        except ModelError as error:
            problems.extend(error.problems)
    if len(requests) < len(source.data):
        raise ModelError(problems)
    columns = columns_of(requests)
    for name, column in columns.items():
        problems.extend(column.warnings)
        if not requests[name].in_step and column.gaps and (pattern := column.gaps.pattern):
            why = "take in times when nobody comes" if pattern.closes else "are shorter at some times than at others"
            problems.add("gaps-not-steady", source.data[name].span, why=why)
        seed = source.data[name].resampled_by
        evaluator.named[name] = KnownList((resampled(column.values, name, seed) if seed else column.values).tolist())
    return columns


def resampled(values: Numbers, name: str, seed: int) -> Numbers:
    return np.random.default_rng([seed, *name.encode()]).choice(values, len(values))


def read_in_order(source: Model) -> set[str]:
    """The lists whose order counts: all but those that are only drawn from, or summed up."""
    declared = (*source.parameters.values(), *source.inputs.values(), *source.state.values(), *source.measures.values())
    roots = [each for entry in declared for each in vars(entry).values() if isinstance(each, terms.Term)]
    used = [term for root in roots for term in root.walk()] + [
        t for event in source.events.values() for t in event.terms()
    ]
    unordered = terms.Empirical | terms.ListSummary
    parts = [part for term in used if not isinstance(term, unordered) for part in term.children()]
    parts += [each.value for each in source.parameters.values()]
    return {part.name for part in parts if isinstance(part, terms.Parameter)}


def free_parameters(source: Model) -> list[str]:
    """Those that a row gives: the user's own, that are numbers."""
    own = (each for each in source.parameters.values() if not each.span.source.maker)
    return [each.name for each in own if each.value.type not in (LIST, TABLE)]


def define_parameters(evaluator: Evaluator, problems: Problems) -> None:
    source, positions = evaluator.model, {name: k for k, name in enumerate(free_parameters(evaluator.model))}
    for name in source.definition_order:
        if parameter := source.parameters.get(name):
            value = _as_written(evaluator, parameter.value)
            if name in positions and isinstance(value, Constant | Bound):
                given = evaluator.builder.binding.parameter(positions[name])
                value = select(given.equals(given), given, value)
            evaluator.named[name] = Fixed(value.value) if isinstance(value, Constant) else value
        elif name in source.sets:
            evaluator.set_sizes[name] = _set_size(evaluator, source.sets[name], problems)
    for parameter in source.parameters.values():
        _check_range(evaluator, parameter, problems)


def _as_written(evaluator: Evaluator, term: terms.Term) -> Value | ListValue:
    """What cannot be bound, such as an item that another parameter picks, is worked out from their present values."""
    with nullcontext() if evaluator.settled(term) else evaluator.pinning():
        code, value = evaluator.builder.aside(partial(evaluator.evaluate, term))
    value = evaluator.unknown(term) if code else value
    assert not isinstance(value, tuple)
    return value


def _set_size(evaluator: Evaluator, declaration: model.SetDeclaration, problems: Problems) -> int:
    size = evaluator.setting(declaration.size, math.nan)
    if 1 <= size <= LARGEST_SET and size.is_integer():
        return int(size)
    if not math.isnan(size):
        problems.add("bad-set-size", declaration.size.span, name=declaration.name, size=size, most=f"{LARGEST_SET:,}")
    problems.extend(problem for _, problem in evaluator.builder.certain_failures)
    raise ModelError(problems)


def _check_range(evaluator: Evaluator, parameter: model.ParameterDeclaration, problems: Problems) -> None:
    for key, term, sign in (("min", parameter.low, -1), ("max", parameter.high, 1)):
        bound = evaluator.settled(term) if term else None
        numbers = list(_numbers_in(evaluator.named[parameter.name])) if term else []
        extreme = reduce(partial(operation, key), numbers) if numbers else None
        if extreme and isinstance(bound, Value) and known(extreme * sign > bound * sign):
            value, limit = map(evaluator.builder.pinned, (extreme, bound))
            problems.add(
                "parameter-out-of-range", parameter.value.span, name=parameter.name, value=value, key=key, bound=limit
            )


def _numbers_in(value: Value | ListValue) -> Iterator[Value]:
    if isinstance(value, KnownList):
        yield from map(Constant, value.flattened())
    elif isinstance(value, BoundList):
        yield from (number for item in value.items for number in _numbers_in(item))
    elif isinstance(value, Constant | Bound):
        yield value


def initialise_state(evaluator: Evaluator) -> None:
    """Emits the code that gives each variable its first value."""
    for name in evaluator.model.definition_order:
        if variable := evaluator.model.state.get(name):
            evaluator.named[name] = _initialise(evaluator, variable)


def _initialise(evaluator: Evaluator, variable: model.StateDeclaration) -> Value | StoredList:
    builder, initial, copies = evaluator.builder, variable.initial, evaluator.members(variable)
    if variable.type != LIST:
        builder.set(cell := builder.cells(), evaluator.number(initial))
        return cell
    # A list is worked out once, unless it depends on the member.
    listed = evaluator.listing(initial) if initial.type == LIST and not mentions(initial, Member) else None
    if listed and not variable.per:
        if known(listed.length) is None:
            builder.require(as_value(mentions(initial, Invalid)), "list-not-fixed", initial.span)
            return StoredList(builder.cells(), Local())
        copies = int(known(listed.length) or 0)
    first = builder.cells(copies)
    with builder.counting(copies) as member, evaluator.as_member(member, copies):
        if initial.type == LIST:
            listed = listed or evaluator.listing(initial)
            details = {"name": variable.name, "length": listed.length, "set": variable.per, "members": copies}
            builder.require(listed.length.equals(copies), "initial-length", initial.span, **details)
            value = evaluator.lists.number(evaluator.lists.stored(listed), member)
        else:
            value = evaluator.number(initial)
        builder.set(item_cell(first, member), value)
    return StoredList(first, Constant(float(copies)))
