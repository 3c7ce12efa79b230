"""Choosing a runtime."""

from collections.abc import Callable
from importlib.util import find_spec

from nextevent.compiler.routines.table import RoutineTable
from nextevent.runtime.contract import Job, Machine

ENGINES = ("auto", "native", "python")

Engine = Callable[[Job], Machine]


def native_is_available() -> bool:
    return find_spec("llvmlite") is not None


def prepare(engine: str, table: RoutineTable) -> Engine:
    """Each runtime is imported only when it is chosen, since llvmlite may be absent."""
    if engine == "native":
        from nextevent.runtime.native.machine import NativeEngine

        return NativeEngine(table)
    from nextevent.runtime.python.machine import PythonMachine

    return PythonMachine
