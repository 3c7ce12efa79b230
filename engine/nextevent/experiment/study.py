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
from nextevent.language.text import locate, named_file, read_source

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

    @property
    def files(self) -> list[Path]:
        """All that the study reads."""
        return [Path(self.model.source.name), *(named_file(each.file, each.span) for each in self.model.data.values())]


def load_study(model: str | Path, settings: Sequence[str] = ()) -> Study:
    return study_of(read_source(locate(model)), settings)


def study_of(source: Source, settings: Sequence[str] = (), *, logged: bool = False) -> Study:
    sys.setrecursionlimit(max(sys.getrecursionlimit(), RECURSION_LIMIT))
    problems = Problems()
    try:
        program = compile_model(read_model(source, settings, problems), problems, logged=logged)
    except RecursionError:
        raise refusal("inputs-too-deep", source.span()) from None
    return Study(tuple(settings), (Scenario("base", program),), tuple(problems))
