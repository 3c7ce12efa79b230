"""Reading `run`."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

from nextevent.language.expressions.functions import FUNCTIONS
from nextevent.language.expressions.names import IN_STOP, Namespace, Place, Uses
from nextevent.language.expressions.resolver import Resolver
from nextevent.language.expressions.syntax import plain_number
from nextevent.language.model import (
    BATCH_MEANS,
    REGENERATIVE,
    REPLICATIONS,
    SPACED_BATCHES,
    Limits,
    RunSettings,
    Target,
)
from nextevent.language.nodes import Node, Scalar
from nextevent.language.problems import Problems
from nextevent.language.sections.moments import after_start
from nextevent.randomness.generator import DEFAULT_SEED, Generator, UnusableGenerator
from nextevent.randomness.generators import DEFAULT_GENERATOR, make_generator

_USED_BY = {
    "replications": (REPLICATIONS,),
    "batches": (BATCH_MEANS, SPACED_BATCHES),
    "gap": (SPACED_BATCHES,),
    "regenerate_when": (REGENERATIVE,),
}


def setting(node: Node, default: Any) -> Any:
    """A plain value that the schema has checked."""
    return default if node.broken or not node else node.data()


def _whole_number(node: Node) -> int:
    """Exact at any size, and also written like `2^31 - 1`."""
    if isinstance(node.data(), int):
        return int(node.data())
    if power := re.fullmatch(r"([0-9]{1,20}) *(?:\^|\*\*) *([0-9]{1,2})(?: *([-+]) *([0-9]{1,20}))?", node.as_text()):
        return int(int(power[1]) ** int(power[2])) + int(f"{power[3] or ''}{power[4] or 0}")
    raise UnusableGenerator(f"`{node.span.text}` is not a whole number, nor a power such as 2^31 - 1")


def _generator(node: Node, seed: int, problems: Problems) -> Generator:
    if not node or node.broken or any(value.broken for _, value in node.pairs()):
        return DEFAULT_GENERATOR
    try:
        given = {
            key.text: list(map(_whole_number, value.as_list())) for key, value in node.pairs() if key.text != "type"
        }
        return make_generator(node.as_text() or node["type"].as_text(), given, seed)
    except UnusableGenerator as error:
        problems.add("bad-generator", node.span, reason=error)
        return DEFAULT_GENERATOR


def _targets(node: Node, time_unit: str, problems: Problems) -> Iterator[Target]:
    for entry in () if node.broken else node.as_list():
        sizes = [key for key in ("relative", "absolute") if key in entry]
        if entry.broken or any(value.broken for _, value in entry.pairs()):
            continue
        if len(sizes) != 1:
            problems.add("one-precision", entry.span)
            continue
        for measure in entry["measure"].as_list():
            yield Target(
                measure.as_text(), measure.span, plain_number(entry[sizes[0]], time_unit), sizes == ["relative"]
            )


def read_settings(document: Node, names: Namespace) -> RunSettings:
    run = document["run"]
    fixed = Resolver(names, Place("a setting of the run"), FUNCTIONS)
    limits = {key.text: int(value.data()) for key, value in run["limits"].pairs() if not value.broken}
    seed, method = int(setting(run["seed"], DEFAULT_SEED)), setting(run["method"], REPLICATIONS)
    automatic = run["warmup"].as_text() == "auto" and "auto" not in names.symbols
    antithetic, replications = setting(run["antithetic"], False), int(setting(run["replications"], 30))
    next_day = after_start(run["warmup"], document)
    settings = RunSettings(
        span=run.span,
        places={key.text: value.span if isinstance(value, Scalar) else key.span for key, value in run.pairs()},
        start=fixed.optional(run["start"]),
        until=fixed.optional(after_start(run["until"], document)),
        stop_when=fixed.within("`stop_when`", IN_STOP).optional(run["stop_when"]),
        warmup=None if automatic else fixed.optional(run["warmup"]),
        warmup_next_day=None if next_day is run["warmup"] else fixed.optional(next_day),
        automatic_warmup=automatic,
        replications=replications + replications % 2 * antithetic if method == REPLICATIONS else 1,
        seed=seed,
        confidence=setting(run["confidence"], 0.95),
        generator=_generator(run["generator"], seed, names.problems),
        limits=Limits(**limits),
        method=method,
        batches=int(setting(run["batches"], 20)),
        gap=fixed.optional(run["gap"]),
        regenerate_when=fixed.within("`regenerate_when`", Uses.STATE).optional(run["regenerate_when"]),
        precision=tuple(_targets(run["precision"], names.time_unit, names.problems)),
        max_replications=int(setting(run["max_replications"], 100_000)),
        antithetic=antithetic,
        live=setting(run["live"], True),
        input_error=setting(run["input_error"], False),
        common_random_numbers=setting(run["common_random_numbers"], True) and method != REGENERATIVE,
        period=fixed.optional(run["period"]),
        cycle=fixed.optional(run["cycle"]),
        periods_until=fixed.optional(run["periods_until"]),
        repeats_every=tuple(map(fixed.read, run["repeats_every"].as_list())),
        averages=setting(run["averages"], ""),
        time_step=fixed.optional(run["time_step"]),
    )
    if not run["method"].broken:
        _check_combination(settings, names.problems)
    return settings


def _check_combination(run: RunSettings, problems: Problems) -> None:
    given = {key for key in run.places if key != "antithetic" or run.antithetic}

    def demand(subject: str, key: str, needs: Iterable[str] = (), excludes: Iterable[str] = ()) -> None:
        for needed in set(needs) - given:
            if not (run.closing and needed == "until" and "stop_when" in excludes):  # The next message says it all.
                problems.add("setting-needs", run.place(key), subject=subject, needed=needed)
        for excluded in given.intersection(excludes):
            written = "closing" if excluded == "stop_when" and run.closing else excluded
            problems.add("setting-excludes", run.place(excluded), subject=subject, excluded=written)

    if run.method != REPLICATIONS:
        needs = {SPACED_BATCHES: ["gap"], REGENERATIVE: ["regenerate_when"]}.get(run.method, [])
        demand(f"method: {run.method}", "method", ["until", *needs], ["stop_when", "precision", "antithetic", "period"])
    if run.automatic_warmup:
        demand("warmup: auto", "warmup", ["until"], ["stop_when"])
    if run.period:
        ends = run.periods_until is not None
        demand("period", "period", [] if run.cycle or ends else ["until"], [] if ends else ["stop_when"])
    if run.cycle:
        demand("cycle", "cycle", ["period"])
    for key, methods in _USED_BY.items():
        if key in given and run.method not in methods:
            problems.add("setting-unused", run.place(key), key=key, method=run.method)
