"""What kind of number a measure or a part of one is, which says what values it cannot have."""

from nextevent.compiler.checking.times import COMPARISONS
from nextevent.language import terms
from nextevent.language.model import Event, Measure, Model, Record
from nextevent.language.terms import Term


def recordings(model: Model, tally: str) -> list[tuple[Event, Record]]:
    return model.recordings.get(tally, [])


def holds_durations(model: Model, tally: str) -> bool:
    """Whether all that is recorded is `now` less something, or 0."""
    values = [statement.value for _, statement in recordings(model, tally)]
    values = [value for value in values if not (isinstance(value, terms.Number) and value.value == 0)]
    since = [isinstance(v, terms.Operation) and v.operator == "-" and type(v.operands[0]) is terms.Now for v in values]
    return bool(since) and all(since)


def is_test(term: Term) -> bool:
    return isinstance(term, terms.Operation) and term.operator in (*COMPARISONS, "and", "or", "not")


def counts_occurrences(model: Model, term: Term) -> bool:
    """A variable is taken for a counter; the caller sees whether its values are whole."""
    match term:
        case terms.TallyStatistic(function="total"):
            return all(is_test(each.value) for _, each in recordings(model, term.tally.name))
        case terms.TallyStatistic():
            return term.function in ("count", "count_above")
        case terms.Item():
            return isinstance(term.of, terms.State)
    return isinstance(term, terms.EventCount | terms.State)


def is_amount(model: Model, term: Term) -> bool:
    """Whether values that were never below 0 can be trusted never to be."""
    match term:
        case terms.TallyStatistic():
            return term.function not in ("total", "mean", "minimum", "maximum", "quantile") or holds_durations(
                model, term.tally.name
            )
        case terms.Operation(operator="*" | "+" | "/"):
            return all(is_amount(model, operand) for operand in term.operands)
        case terms.Operation(operator="max"):
            return any(isinstance(operand, terms.Number) and operand.value >= 0 for operand in term.operands)
    return is_test(term) or isinstance(term, terms.TimeStatistic | terms.Now | terms.Elapsed | terms.Number)


def may_be_share(model: Model, measure: Measure) -> bool:
    """It is one if its values also lie from 0 to 1."""
    return measure.description.casefold().startswith(("share ", "the share ")) or _is_like_share(model, measure.value)


def _is_like_share(model: Model, term: Term) -> bool:
    match term:
        case terms.MeasureValue():
            return may_be_share(model, model.measures[term.name])
        case terms.TallyStatistic(function="mean"):
            return all(is_test(each.value) for _, each in recordings(model, term.tally.name))
        case terms.TallyStatistic():
            return term.function == "share_above"
        case terms.TimeStatistic() | terms.Item():
            return _is_like_share(model, term.of)
        case terms.Operation(operator="-", operands=(terms.Number(value=1), rest)):
            return _is_like_share(model, rest)
        case terms.Operation(operator="/", operands=(terms.TimeStatistic(), _)):
            return True
        case terms.Operation(operator="/", operands=(above, below)):
            return _is_count(model, above) and _is_count(model, below)
    return is_test(term)


def _is_count(model: Model, term: Term) -> bool:
    if isinstance(term, terms.MeasureValue):
        return _is_count(model, model.measures[term.name].value)
    if isinstance(term, terms.Operation) and term.operator in ("+", "-"):
        return all(_is_count(model, operand) for operand in term.operands)
    return counts_occurrences(model, term)
