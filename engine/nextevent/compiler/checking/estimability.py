"""Which measures mean the same for a part of a run as for the whole, and so can be estimated from one long run."""

from collections.abc import Iterator

from nextevent.language import terms
from nextevent.language.model import REGENERATIVE, REPLICATIONS, Measure, Model
from nextevent.language.problems import Problems
from nextevent.language.terms import Term

_OF_THE_END = terms.State | terms.Now | terms.Reference
EXTREMES = ("minimum", "maximum", "time_minimum", "time_maximum")
_NOT_SUMS = (*EXTREMES, "quantile", "sd", "total_of_squares")
_SAME_AS_OPERANDS = ("+", "-", "negate", "abs", "min", "max")
_COMPARISONS = ("==", "!=", "<", "<=", ">", ">=")


def ingredients(model: Model, term: Term) -> Iterator[Term]:
    """The statistics and the parts of the final state that a measure is made from."""
    if isinstance(term, terms.MeasureValue):
        yield from ingredients(model, model.measures[term.name].value)
    elif isinstance(term, terms.TallyStatistic | terms.TimeStatistic | terms.EventCount | terms.Elapsed | _OF_THE_END):
        yield term
    else:
        for child in term.children():
            yield from ingredients(model, child)


def reads_the_end(model: Model, measure: Measure) -> bool:
    return any(isinstance(each, _OF_THE_END) for each in ingredients(model, measure.value))


def functions_in(model: Model, measure: Measure) -> set[str]:
    found = ingredients(model, measure.value)
    return {each.function for each in found if isinstance(each, terms.TallyStatistic | terms.TimeStatistic)}


def is_of_sums(model: Model, measure: Measure) -> bool:
    """Whether it is worked out from sums alone, which can be added over separate stretches of time."""
    return not reads_the_end(model, measure) and functions_in(model, measure).isdisjoint(_NOT_SUMS)


def _growth(model: Model, term: Term) -> float | None:
    """The power of the run's length that the term goes with; None if there is no such power."""
    if isinstance(term, terms.MeasureValue):
        return _growth(model, model.measures[term.name].value)
    if isinstance(term, terms.TallyStatistic):
        return float(term.function in ("count", "total"))
    if isinstance(term, terms.EventCount | terms.Elapsed | terms.TimeStatistic):
        return float(not isinstance(term, terms.TimeStatistic))
    parts = [child for child in term.children() if not (isinstance(child, terms.Number) and child.value == 0)]
    powers = [power for part in parts if (power := _growth(model, part)) is not None]
    operator = term.operator if isinstance(term, terms.Operation) else ""
    if len(powers) < len(parts):
        return None
    if operator in ("*", "/") and len(powers) == 2:
        return powers[0] + powers[1] if operator == "*" else powers[0] - powers[1]
    if isinstance(term, terms.Item | terms.ListSummary):
        return powers[0]
    if isinstance(term, terms.Choice):
        return powers[-1] if powers[0] == 0 and len(set(powers[1:])) <= 1 else None
    if operator in _SAME_AS_OPERANDS + _COMPARISONS and len(set(powers)) == 1:
        return 0.0 if operator in _COMPARISONS else powers[0]
    return None if any(powers) else 0.0


def check_method(model: Model, problems: Problems) -> None:
    method = model.run.method
    for measure in model.measures.values() if method != REPLICATIONS else ():
        refused = sorted(functions_in(model, measure).intersection(_NOT_SUMS if method == REGENERATIVE else EXTREMES))
        advice = "Leave it out, or use the method `replications`."
        if reads_the_end(model, measure):
            reason = "it reads the clock or the state at the end of a run"
        elif refused:
            reason = f"a `{refused[0]}` over short stretches is not that of the whole"
        elif _growth(model, measure.value) != 0:
            reason, advice = "it depends on the length of the run", "Divide a count or a total by `elapsed`."
        else:
            continue
        problems.add("cannot-estimate", measure.span, method=method, measure=measure.name, reason=reason, advice=advice)
