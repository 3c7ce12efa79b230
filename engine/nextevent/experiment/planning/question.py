"""What `optimise` asks."""

from dataclasses import dataclass

from nextevent.compiler.checking.estimability import is_of_sums
from nextevent.compiler.counting.formulas import Known
from nextevent.experiment.planning.axes import Axis, read_axes
from nextevent.experiment.planning.scenario import Scenario
from nextevent.experiment.planning.shifts import Horizon, Shift, horizon_of, read_shifts
from nextevent.experiment.planning.watch import Condition, Watch
from nextevent.language.expressions.syntax import plain_number
from nextevent.language.model import REPLICATIONS
from nextevent.language.nodes import Node, Scalar, typed_at
from nextevent.language.problems import Problems, refusal
from nextevent.language.source import Span
from nextevent.wording import closest, quoted

_KEYS = {
    "minimise": ("choose", "subject_to"),
    "maximise": ("choose", "subject_to"),
    "match": ("choose", "subject_to"),
    "staff": ("each_period", "shifts"),
}
_OF_SCENARIOS = ("scenarios", "sweep", "design", "minimise", "maximise")


@dataclass(frozen=True)
class Question:
    """`watched` is the model as written, with a measure for each thing that is asked about."""

    kind: str
    text: str
    span: Span
    seconds: float | None
    watched: Scenario
    conditions: tuple[Condition, ...]


@dataclass(frozen=True)
class Choice(Question):
    """`goal` names a measure of the watched model; or else `matched` has the labels of those that are to match."""

    axes: tuple[Axis, ...]
    goal: str
    matched: tuple[str, ...]


@dataclass(frozen=True)
class Staffing(Question):
    """`text` is the name of the block, and `busy` that of the measure of how many it keeps busy."""

    setting: str
    watch: Watch
    busy: str
    horizon: Horizon
    shifts: tuple[Shift, ...]


def question_of(base: Scenario, problems: Problems) -> Question | None:
    asked = base.expansion.written["optimise"]
    if not asked:
        return None
    keys = {key.text: key for key, _ in asked.pairs()}
    kind = _kind(base.expansion.written, keys, base)
    seconds = plain_number(asked["time"], "seconds") if asked["time"] else None
    watch = Watch(problems)
    conditions = tuple(watch.condition(each) for key in ("subject_to", "each_period") for each in asked[key].as_list())
    reader = _staffing if kind == "staff" else _choice
    question = reader(kind, asked, seconds, base, watch, conditions)
    formulas = question.watched.program.formulas.found
    for each in conditions:
        if not each.sign and not all(isinstance(formulas[side], Known) for side in (each.left, each.right)):
            problems.add("equal-by-chance", each.span)
    return question


def _kind(document: Node, keys: dict[str, Scalar], base: Scenario) -> str:
    own = {key.text: key for key, _ in document.pairs()}
    if len(kinds := [key for key in _KEYS if key in keys]) != 1:
        raise refusal("which-question", own["optimise"].span)
    (kind,), run = kinds, base.maker.run
    for key in keys.keys() - {kind, "time", *_KEYS[kind]}:
        raise refusal("question-excludes", keys[key].span, other=f"`{kind}`", advice=f"It takes {quoted(_KEYS[kind])}.")
    for key in (key for key in _OF_SCENARIOS if document[key]):
        advice = f"Remove one of the two. On the command line, `--set {key}=` leaves this out for one run."
        raise refusal("question-excludes", own[key].span, other="`optimise`", advice=advice)
    if run.method != REPLICATIONS:
        raise refusal("question-excludes", run.place("method"), other="`optimise`", advice="Give a `warmup` instead.")
    if not document["optimise"][_KEYS[kind][0]].as_list():
        raise refusal("question-needs", keys[kind].span, needed=f"`{_KEYS[kind][0]}`")
    return kind


def _choice(
    kind: str, asked: Node, seconds: float | None, base: Scenario, watch: Watch, conditions: tuple[Condition, ...]
) -> Question:
    axes = tuple(read_axes(asked["choose"], base.maker.tables, base.program, watch.problems))
    matched = [label for each in asked["match"].as_list() for label in _observed(each, base)]
    for label in matched:
        watch.add(typed_at(label, asked["match"].span))
    goal = "" if kind == "match" else watch.add(asked[kind])
    watch.problems.raise_errors()
    watched = watch.scenario(base.expansion, base.maker)
    text = asked[kind].as_text() or ", ".join(matched)
    return Choice(kind, text, asked[kind].span, seconds, watched, conditions, axes, goal, tuple(dict.fromkeys(matched)))


def _observed(name: Node, base: Scenario) -> list[str]:
    columns = [each for each in base.program.columns if name.as_text() in (each.label, each.measure.name)]
    if not columns:
        known = [each.label for each in base.program.columns if each.observed]
        raise refusal("unknown-measure", name.span, known=quoted(known), suggestion=closest(name.as_text(), known))
    if not all(each.observed for each in columns):
        raise refusal("nothing-observed", name.span)
    return [each.label for each in columns]


def _staffing(
    kind: str, asked: Node, seconds: float | None, base: Scenario, watch: Watch, conditions: tuple[Condition, ...]
) -> Question:
    name, blocks = asked["staff"], base.expansion.written["blocks"]
    known = [key.text for key, each in blocks.pairs() if each["type"].as_text() in ("station", "pool")]
    if name.as_text() not in known:
        raise refusal("wrong-block", name.span, type="station` or `pool", suggestion=closest(name.as_text(), known))
    if not base.maker.run.period:
        raise refusal("question-needs", name.span, needed="a `period` under `run`, such as `period: 30 min`")
    if base.maker.run.automatic_warmup:
        advice = "Give a warm-up of whole cycles."
        raise refusal("question-excludes", base.maker.run.place("warmup"), other="`staff`", advice=advice)
    busy = watch.add(typed_at(f"time_average({name.as_text()}_busy)", name.span))
    watched, horizon = watch.scenario(base.expansion, base.maker), horizon_of(base.program)
    model = watched.program.model
    for each in conditions:
        if not all(is_of_sums(model, model.measures[side]) for side in (each.left, each.right)):
            watch.problems.add("not-by-period", each.span)
    setting = "size" if blocks[name.as_text()]["type"].as_text() == "pool" else "servers"
    shifts = tuple(read_shifts(asked["shifts"], horizon, model.time_unit))
    return Staffing(
        kind, name.as_text(), name.span, seconds, watched, conditions, setting, watch, busy, horizon, shifts
    )
