"""Discrete-event simulation for analysts: from a YAML event graph to an HTML report, at native speed."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from nextevent.version import VERSION

if TYPE_CHECKING:
    from nextevent.api import run
    from nextevent.language.problems import ModelError, NexteventError, RunError
    from nextevent.results import Results

__all__ = ["ModelError", "NexteventError", "Results", "RunError", "__version__", "run"]
__version__ = VERSION

_HOMES = {"run": "api", "Results": "results"}


def __getattr__(name: str) -> Any:
    """Imports wait until a name is used, so that a command starts without NumPy."""
    if name not in __all__:
        raise AttributeError(f"module 'nextevent' has no attribute {name!r}")
    return getattr(import_module(f"nextevent.{_HOMES.get(name, 'language.problems')}"), name)
