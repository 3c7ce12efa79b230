"""A model file, read, checked and compiled."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from nextevent.compiler.program import Program, compile_model
from nextevent.language.model import Model
from nextevent.language.problems import Problem, Problems, refusal
from nextevent.language.reader import read_model
from nextevent.language.source import Source
from nextevent.language.text import locate, read_source

# An expression may be 1,000 operators deep, and each phase takes a few frames for each.
RECURSION_LIMIT = 20_000


@dataclass(frozen=True)
class Scenario:
    name: str
    program: Program


@dataclass(frozen=True)
class Study:
    settings: tuple[str, ...]
    scenarios: tuple[Scenario, ...]
    warnings: tuple[Problem, ...]

    @property
    def model(self) -> Model:
        return self.scenarios[0].program.model


def load_study(model: str | Path, settings: Sequence[str] = ()) -> Study:
    return study_of(read_source(locate(model)), settings)


def study_of(source: Source, settings: Sequence[str] = ()) -> Study:
    sys.setrecursionlimit(max(sys.getrecursionlimit(), RECURSION_LIMIT))
    problems = Problems()
    try:
        program = compile_model(read_model(source, settings, problems), problems)
    except RecursionError:
        raise refusal("inputs-too-deep", source.span()) from None
    return Study(tuple(settings), (Scenario("base", program),), tuple(problems))
