"""One setting of a model's parameters, ready to run."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from nextevent.blocks.expansion import Expansion
from nextevent.compiler.lowering.timeline import Purpose
from nextevent.compiler.program import Program
from nextevent.compiler.tables import Tables
from nextevent.experiment.planning.forecast import Forecast, forecast_of
from nextevent.language.model import RunSettings
from nextevent.language.problems import Problems


@dataclass(frozen=True)
class Maker:
    """Makes programs from the tables, for the `given` parameters. `run` may have another seed or count than theirs."""

    tables: Tables
    given: Mapping[str, float]
    run: RunSettings

    def with_values(self, values: Mapping[str, float]) -> "Maker":
        return replace(self, given={**self.given, **values})

    def program(self, purpose: Purpose, problems: Problems) -> Program:
        program = self.tables.program(self.given, purpose, problems)
        own = program.model.run
        is_same = (own.seed, own.replications) == (self.run.seed, self.run.replications)
        return program if is_same else replace(program, model=replace(program.model, run=self.run))


@dataclass(frozen=True)
class Scenario:
    """`changed` names the parameters that it sets. `offset` is that of its jobs.

    Most scenarios of a large study are brief: they get the checks that are quick, and not those of theory.
    """

    name: str
    maker: Maker
    program: Program
    expansion: Expansion
    changed: tuple[str, ...] = ()
    offset: int = 0
    purpose: Purpose = field(default_factory=Purpose)

    @classmethod
    def of(cls, name: str, maker: Maker, purpose: Purpose, expansion: Expansion, problems: Problems) -> "Scenario":
        return cls(name, maker, maker.program(purpose, problems), expansion, purpose=purpose)

    @property
    def is_brief(self) -> bool:
        return self.purpose.brief

    @cached_property
    def forecast(self) -> Forecast:
        """Even a brief one is told of an overload."""
        is_wanted = self.maker.run.is_long or not self.is_brief
        return forecast_of(self.expansion.network if is_wanted else None, self.program)

    def compiled_for(self, purpose: Purpose) -> Program:
        return self.maker.program(replace(purpose, brief=self.is_brief), Problems())
