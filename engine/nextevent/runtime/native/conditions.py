"""Which conditions an event can work out as it ends, so that the loop need not call their tests.

Such a condition's bit is then exact, and not just a sign that it may be true. A test that cannot fail and changes
nothing gives the same whenever it is tried, until something that it reads is changed.
"""

from nextevent.compiler.routines import instructions as ins
from nextevent.compiler.routines.table import TRUTH, Condition, RoutineTable
from nextevent.compiler.routines.values import Cell, Local, known

# Each is a copy of the test, worked out even if the change that would have woken it was not made.
MOST_FOR_AN_EVENT, LONGEST_TEST = 6, 20


def _is_harmless(step: ins.Instruction) -> bool:
    if isinstance(step, ins.Set):
        target = step.target
        return isinstance(target, Local) or (isinstance(target, Cell) and target.base == TRUTH)
    return isinstance(step, ins.If | ins.Length)


def _is_simple(condition: Condition) -> bool:
    steps = list(ins.flattened(condition.test.body))
    return not condition.is_per and len(steps) <= LONGEST_TEST and all(map(_is_harmless, steps))


def woken_by(routine: ins.Routine) -> set[int]:
    """The places that are known beforehand. Only a condition with `per` is woken at others."""
    places = (known(step.condition) for step in ins.flattened(routine.body) if isinstance(step, ins.Wake))
    return {int(place) for place in places if place is not None}


def exact_conditions(table: RoutineTable) -> dict[int, Condition]:
    """By their places."""
    simple = {number for number, condition in enumerate(table.conditions) if _is_simple(condition)}
    exact = {place: table.conditions[k] for place, (k, _) in enumerate(table.condition_order()) if k in simple}
    crowds = (places for event in table.events if len(places := woken_by(event.routine)) > MOST_FOR_AN_EVENT)
    left_to_the_loop = set().union(*crowds)
    return {place: condition for place, condition in exact.items() if place not in left_to_the_loop}
