"""Reading `run`."""

from typing import Any

from nextevent.language.expressions import Resolver
from nextevent.language.functions import FUNCTIONS
from nextevent.language.model import Limits, RunSettings
from nextevent.language.names import IN_STOP, Namespace, Place
from nextevent.language.nodes import Node
from nextevent.randomness.generator import DEFAULT_SEED
from nextevent.randomness.generators import DEFAULT_GENERATOR, GENERATORS


def setting(node: Node, default: Any) -> Any:
    """A plain value that the schema has checked."""
    return default if node.broken or not node else node.data()


def read_settings(run: Node, names: Namespace) -> RunSettings:
    fixed = Resolver(names, Place("the length of a run"), FUNCTIONS)
    limits = {key.text: int(value.data()) for key, value in run["limits"].pairs() if not value.broken}
    return RunSettings(
        span=run.span,
        until=fixed.optional(run["until"]),
        stop_when=fixed.within("`stop_when`", IN_STOP).optional(run["stop_when"]),
        warmup=fixed.optional(run["warmup"]),
        replications=int(setting(run["replications"], 30)),
        seed=int(setting(run["seed"], DEFAULT_SEED)),
        confidence=setting(run["confidence"], 0.95),
        generator=GENERATORS[setting(run["generator"], DEFAULT_GENERATOR.name)],
        limits=Limits(**limits),
    )
