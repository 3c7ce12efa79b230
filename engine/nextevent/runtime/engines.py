"""Choosing a runtime."""

from collections.abc import Callable
from functools import cache
from importlib import import_module

from nextevent.compiler.routines.table import RoutineTable
from nextevent.runtime.contract import Job, Machine

ENGINES = ("auto", "native", "python")

Engine = Callable[[Job], Machine]


@cache
def native_is_available() -> bool:
    """llvmlite may be absent, or be there and lack a library of the system."""
    try:
        import_module("llvmlite.binding")
    except Exception:
        return False
    return True


def prepare(engine: str, table: RoutineTable) -> Engine:
    """Each runtime is imported only when it is chosen, since llvmlite may be absent."""
    if engine == "native":
        from nextevent.runtime.native.machine import NativeEngine

        return NativeEngine(table)
    from nextevent.runtime.python.machine import PythonMachine

    return PythonMachine
