"""Short ways for a test to run a model given as text."""

from contextlib import contextmanager, nullcontext
from functools import lru_cache
from textwrap import dedent
from unittest.mock import patch

import numpy as np
import pytest
from click.testing import CliRunner

from nextevent import NexteventError, RunError
from nextevent.cli import commands
from nextevent.document.plain import plain
from nextevent.experiment.conduct import conduct
from nextevent.experiment.planning import reading
from nextevent.experiment.planning.study import study_of
from nextevent.experiment.running.execution import Execution
from nextevent.language.yaml.text import clean_source
from nextevent.resources import bundled_models
from nextevent.runtime.native import jit

both_engines = pytest.mark.parametrize("engine", ["python", "native"])
# A correct estimate lies further than this many standard errors from the truth about once in 16,000 tries.
STANDARD_ERRORS = 4


def bundled(name, *, optimised=False):
    """Without its `optimise`, which comes last, unless that is wanted."""
    text = bundled_models()[name].read_text(encoding="utf-8")
    return text if optimised or "\noptimise:" not in text else text.partition("\noptimise:")[0] + "\n"


def study(text, *settings):
    return study_of(clean_source("model.yaml", dedent(text)), settings)


def results(text, *settings, engine="native", workers=None, probed=False, illustrated=False):
    """The probe for skewness and the replay take most of a small run's time, so a test asks for them."""
    with nullcontext() if probed else patch("nextevent.experiment.conduct.PROBE_EVENTS", 0):
        return plain(conduct(study(text, *settings), Execution(engine, workers), illustrated=illustrated).document)


def outcome(text, *settings, **execution):
    """The results or the error, in a form that is equal on both runtimes."""
    try:
        found = results(text, *settings, **execution)
    except RunError as error:
        return str(error)
    for scenario in found["scenarios"]:
        del scenario["engine"]
    return found


@contextmanager
def machine_code(*, optimised):
    """Within this, native runs keep to the one kind of code, however long they take."""
    fresh = {"PATIENCE": 0 if optimised else 1e6, "_remembered": lru_cache(jit.Tiers)}
    with patch.multiple(jit, **fresh), patch.object(reading, "_kept", {}):
        yield


def measures(text, *settings, **execution):
    return results(text, *settings, **execution)["scenarios"][0]["measures"]


def means(text, *settings, **execution):
    return {name: measure["mean"] for name, measure in measures(text, *settings, **execution).items()}


def once(text, *settings, engine="python"):
    return means(text, "run.replications=1", *settings, engine=engine)


def values(text, *settings, **execution):
    return {name: measure["values"] for name, measure in measures(text, *settings, **execution).items()}


def problem(text, *settings, engine="python"):
    """The first problem of a model that must fail."""
    with pytest.raises(NexteventError) as caught:
        results(text, *settings, engine=engine)
    return caught.value.problems[0]


def warning_codes(text, *settings):
    return [warning["code"] for warning in results(text, *settings, probed=True)["warnings"]]


def assert_mean(sample, truth):
    """`sample` is a list of independent values, or a measure that has them."""
    sample = np.array(sample["values"] if isinstance(sample, dict) else sample, dtype=float)
    error = sample.std(ddof=1) / np.sqrt(len(sample))
    assert abs(sample.mean() - truth) <= STANDARD_ERRORS * error + 1e-9, f"{sample.mean()} ± {error} is not {truth}"


def cli(*arguments):
    return CliRunner().invoke(commands, [str(argument) for argument in arguments], catch_exceptions=False)


def blocks(*lines, rest="", run="until: 200"):
    """A model in minutes, with a line for each block."""
    written = "".join(f"  {line}\n" for line in lines)
    return f"time_unit: minutes\nblocks:\n{written}run: {{{run}}}\n{rest}"


def comes(times, to, kind=None):
    """The line of an `arrivals` block, named after its class or where it leads."""
    return f"{kind or to}_come: {{type: arrivals, at: {times}, to: {to}{f', classes: {kind}' if kind else ''}}}"
