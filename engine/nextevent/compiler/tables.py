"""The tables of one model. Each is compiled when a row of parameters first needs it, and serves all that it can."""

import math
import threading
from collections import defaultdict
from collections.abc import Mapping

from nextevent.compiler.lowering.declarations import free_parameters
from nextevent.compiler.lowering.timeline import Purpose
from nextevent.compiler.program import Program, compile_model
from nextevent.language.model import Model
from nextevent.language.problems import Problem, Problems

# A row is tried on only so many, the latest first.
MOST_KEPT = 32


class Tables:
    def __init__(self, model: Model) -> None:
        self.model, self.free = model, free_parameters(model)
        self.compiled: dict[Purpose, list[tuple[Program, tuple[Problem, ...]]]] = defaultdict(list)
        self.lock = threading.Lock()

    def program(self, given: Mapping[str, float], purpose: Purpose, problems: Problems) -> Program:
        """`given` has values for some of the `free` parameters. Raises `ModelError` as `compile_model` does."""
        row = tuple(given.get(name, math.nan) for name in self.free)
        with self.lock:
            known = self.compiled[purpose]
            for program, warnings in known:
                if found := program.rebound(row):
                    problems.extend(warnings)
                    return found
            before = set(map(id, problems))
            program = compile_model(self.model, problems, purpose, row)
            known.insert(0, (program, tuple(each for each in problems if id(each) not in before)))
            del known[MOST_KEPT:]
            return program
