"""Reading `run`."""

import re
from typing import Any

from nextevent.language.expressions import Resolver
from nextevent.language.functions import FUNCTIONS
from nextevent.language.model import Limits, RunSettings
from nextevent.language.names import IN_STOP, Namespace, Place
from nextevent.language.nodes import Node
from nextevent.language.problems import Problems
from nextevent.randomness.generator import DEFAULT_SEED, Generator, UnusableGenerator
from nextevent.randomness.generators import DEFAULT_GENERATOR, make_generator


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


def read_settings(run: Node, names: Namespace) -> RunSettings:
    fixed = Resolver(names, Place("the length of a run"), FUNCTIONS)
    limits = {key.text: int(value.data()) for key, value in run["limits"].pairs() if not value.broken}
    seed = int(setting(run["seed"], DEFAULT_SEED))
    return RunSettings(
        span=run.span,
        until=fixed.optional(run["until"]),
        stop_when=fixed.within("`stop_when`", IN_STOP).optional(run["stop_when"]),
        warmup=fixed.optional(run["warmup"]),
        replications=int(setting(run["replications"], 30)),
        seed=seed,
        confidence=setting(run["confidence"], 0.95),
        generator=_generator(run["generator"], seed, names.problems),
        limits=Limits(**limits),
    )
