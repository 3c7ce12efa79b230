"""A model file, read, checked and compiled for each of its scenarios."""

import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from nextevent.blocks.expansion import Expansion
from nextevent.compiler.checking.estimability import reads_the_end
from nextevent.compiler.lowering.timeline import Purpose
from nextevent.compiler.program import Program
from nextevent.compiler.routines.table import RECURSION_LIMIT
from nextevent.compiler.tables import Tables
from nextevent.experiment.planning.amounts import Amounts
from nextevent.experiment.planning.cautions import cautions
from nextevent.experiment.planning.plans import BASE, Plan, Variant, plan_of
from nextevent.experiment.planning.question import Question, question_of
from nextevent.experiment.planning.reading import Reading, number_in, read_afresh, read_again
from nextevent.experiment.planning.scenario import Maker, Scenario
from nextevent.experiment.planning.targets import Aim, read_targets
from nextevent.experiment.planning.theory import law_of
from nextevent.experiment.planning.timetables import calendar_doubts
from nextevent.language.model import Model
from nextevent.language.nodes import Mapping, Node, mapping_of, replaced, scalars, typed_at
from nextevent.language.problems import ModelError, Problem, Problems, refusal
from nextevent.language.reader import build_model
from nextevent.language.source import Source, Span
from nextevent.language.yaml.overrides import with_parameter
from nextevent.language.yaml.text import locate, named_file, read_source
from nextevent.wording import closest, quoted, some_of

MOST_IN_ALL_PAIRS = 128
# In a study of more scenarios than the first figure, all are brief but so many at the start.
MOST_IN_DEPTH, IN_DEPTH_OF_MORE = 64, 8
# Without common random numbers, each scenario starts this many replications after the one before.
SCENARIO_SPACING = 2**27


@dataclass(frozen=True)
class Study:
    """`base` is the model with no scenario's changes. `goals` has 1 for a measure to minimise, and -1 to maximise."""

    settings: tuple[str, ...]
    expansion: Expansion
    base: Program
    scenarios: tuple[Scenario, ...]
    plan: Plan
    compare: str
    goals: dict[str, int]
    logged: bool
    warnings: tuple[Problem, ...]
    question: Question | None = None
    targets: tuple[Aim, ...] = ()

    @property
    def model(self) -> Model:
        return self.scenarios[0].program.model

    @property
    def files(self) -> list[Path]:
        """All that the study reads."""
        data = [named_file(each.file, each.span) for each in self.model.data.values()]
        return [Path(self.model.source.name), *data, *self.expansion.files, *filter(None, [self.plan.file])]

    def plain_document(self) -> Node:
        """Once written out, a measure no longer shows that it came from a block, so those that are pooled say so."""
        document = self.expansion.document
        measures = document["measures"]
        for key, node in () if self.model.run.averages else list(measures.pairs()):
            if key.text in self.base.formulas.pooled:
                written = node if isinstance(node, Mapping) else mapping_of(node.span, value=node)
                measures = replaced(
                    measures, key, replaced(written, typed_at("pooled", key.span), typed_at("true", key.span))
                )
        return replaced(document, typed_at("measures", document.span), measures) if measures else document

    def scenario(self, name: str | None) -> Scenario:
        found = {each.name: each for each in self.scenarios}
        if name is not None and name not in found:
            details = {"subject": "the scenario", "options": quoted(found, "or"), "suggestion": closest(name, found)}
            raise refusal("not-an-option", Source("--scenario", name).span(0, len(name)), **details)
        return self.scenarios[0] if name is None else found[name]


def load_study(model: str | Path, settings: Sequence[str] = (), *, logged: bool = False) -> Study:
    return study_of(read_source(locate(model)), settings, logged=logged)


def study_of(source: Source, settings: Sequence[str] = (), *, logged: bool = False) -> Study:
    """A mistake is looked for again with every setting in its place, so that its message points there."""
    sys.setrecursionlimit(max(sys.getrecursionlimit(), RECURSION_LIMIT))
    try:
        with suppress(ModelError, OSError):
            if not logged and (reading := read_again(source, settings, problems := Problems())):
                return planned(reading, settings, logged, problems)
        return planned(read_afresh(source, settings, problems := Problems()), settings, logged, problems)
    except RecursionError:
        raise refusal("inputs-too-deep", source.span()) from None


def planned(reading: Reading, settings: Sequence[str], logged: bool, problems: Problems) -> Study:
    expansion, document, purpose = reading.expansion, reading.expansion.document, Purpose(logged=logged)
    run = reading.run
    base = Scenario.of(BASE, Maker(reading.tables, reading.given, run), purpose, expansion, problems)
    base.program.check_graph(problems)
    plan = plan_of(document, run.seed, problems)
    spacing, scenarios = 0 if run.common_random_numbers else SCENARIO_SPACING, []
    in_depth = IN_DEPTH_OF_MORE if len(plan.variants) > MOST_IN_DEPTH else MOST_IN_DEPTH
    for number, variant in enumerate(plan.variants):
        found = _varied(base, reading, variant, replace(purpose, brief=number >= in_depth), problems)
        changed = tuple(key.text for key, _ in variant.values)
        scenarios.append(replace(found, name=variant.name, changed=changed, offset=number * spacing))
    compare = document["compare"].as_text() or "baseline"
    if compare == "all_pairs" and len(scenarios) > MOST_IN_ALL_PAIRS:
        problems.add("too-many-pairs", document["compare"].span, limit=MOST_IN_ALL_PAIRS, count=len(scenarios))
    goals = _goals(document, scenarios, problems)
    _check_analyses(scenarios[0].program, problems)
    targets = tuple(read_targets(document["targets"], base.program, problems))
    problems.raise_errors()
    question = question_of(base, problems)
    problems.raise_errors()
    if expansion.network:
        for amounts in (Amounts(expansion.network, each.program) for each in scenarios[:in_depth]):
            problems.extend([*cautions(amounts), *calendar_doubts(amounts)])
    if run.is_long and not question:
        problems.extend(forecast_doubts(scenarios))
    asked = {
        word
        for key in ("optimise", "targets")
        for each in scalars(document[key])
        for word in re.findall(r"\w+", each.text)
    }
    warnings = tuple(each for each in problems if not (each.code == "unused" and each.span.text in asked))
    return Study(
        tuple(settings),
        expansion,
        base.program,
        tuple(scenarios),
        plan,
        compare,
        goals,
        logged,
        warnings,
        question,
        targets,
    )


def _varied(base: Scenario, reading: Reading, variant: Variant, purpose: Purpose, problems: Problems) -> Scenario:
    """Plain numbers are a row for the model's tables. Any other value makes another model."""
    if not variant.values:
        return replace(base, purpose=purpose)
    numbers = {key.text: number for key, value in variant.values if (number := number_in(value)) is not None}
    own, found = Problems(), None
    if len(numbers) == len(variant.values) and all(map(reading.can_bind, numbers)):
        with suppress(ModelError):
            found = Scenario.of("", base.maker.with_values(numbers), purpose, base.expansion, Problems())
    try:
        if found is None:
            document = base.expansion.document
            for key, value in variant.values:
                document = with_parameter(document, key, value, problems)
            model = build_model(base.program.model.source, document, True, own)
            found = Scenario.of("", Maker(Tables(model), {}, model.run), purpose, base.expansion, own)
        if not purpose.brief:
            found.program.check_graph(own)
    except ModelError as error:
        own.extend(error.problems)
    problems.extend(replace(each, notes=(f"This is in the scenario `{variant.name}`.",)) for each in own)
    return found or replace(base, purpose=purpose)


def forecast_doubts(scenarios: Sequence[Scenario]) -> Iterator[Problem]:
    cases: dict[tuple[str, Span], list[tuple[str, Problem]]] = {}
    for scenario in scenarios:
        for problem in scenario.forecast.doubts:
            cases.setdefault((problem.code, problem.span), []).append((scenario.name, problem))
    for (name, problem), *others in cases.values():
        also = f" It also happens in {some_of([other for other, _ in others])}." if others else ""
        yield replace(problem, notes=(f"This is in the scenario `{name}`.{also}",) if len(scenarios) > 1 else ())


def labels_of(program: Program, name: str) -> list[str]:
    """The columns that a measure's name, or `name[member]`, stands for."""
    return [column.label for column in program.columns if name in (column.label, column.measure.name)]


def _check_measure(name: str, span: Span, known: list[str], problems: Problems) -> None:
    if name not in known:
        problems.add("unknown-measure", span, known=quoted(known), suggestion=closest(name, known))


def _goals(document: Node, scenarios: Sequence[Scenario], problems: Problems) -> dict[str, int]:
    goals: dict[str, int] = {}
    shared = [column.label for column in scenarios[0].program.columns]
    for scenario in scenarios[1:]:
        own = {column.label for column in scenario.program.columns}
        shared = [label for label in shared if label in own]
    for key, sign in (("minimise", 1), ("maximise", -1)):
        for item in document[key].as_list():
            _check_measure(item.as_text(), item.span, shared, problems)
            if goals.setdefault(item.as_text(), sign) != sign:
                problems.add("goal-twice", item.span)
            if [each.name for each in scenarios] == [BASE]:
                problems.add("goal-needs-scenarios", item.span)
    return goals


def _check_analyses(program: Program, problems: Problems) -> None:
    model = program.model
    for target in model.run.precision:
        known = list(dict.fromkeys([*model.measures, *(column.label for column in program.columns)]))
        _check_measure(target.measure, target.span, known, problems)
    if model.run.automatic_warmup and all(reads_the_end(model, measure) for measure in model.measures.values()):
        problems.add("nothing-to-settle", model.run.place("warmup"))
    for column in program.columns:
        if column.measure.observed and not (column.observed and len(column.observed.numbers) > 1):
            problems.add("too-few-observed", column.measure.observed.span)
        if column.measure.distribution and law_of(column.measure.distribution, program) is None:
            problems.add("no-formula", column.measure.distribution.span)
