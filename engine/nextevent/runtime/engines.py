"""Choosing a runtime."""

import threading
from collections.abc import Callable
from functools import cache, wraps
from importlib import import_module
from weakref import WeakKeyDictionary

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


def once_for_each_table(preparing: Callable[[str, RoutineTable], Engine]) -> Callable[[str, RoutineTable], Engine]:
    lock, made = threading.Lock(), WeakKeyDictionary[RoutineTable, dict[str, Engine]]()

    @wraps(preparing)
    def prepared(engine: str, table: RoutineTable) -> Engine:
        with lock:
            engines = made.setdefault(table, {})
            if engine not in engines:
                engines[engine] = preparing(engine, table)
            return engines[engine]

    return prepared


@once_for_each_table
def prepare(engine: str, table: RoutineTable) -> Engine:
    """Each runtime is imported only when it is chosen, since llvmlite may be absent."""
    if engine == "native":
        from nextevent.runtime.native.machine import NativeEngine

        return NativeEngine(table)
    from nextevent.runtime.python.machine import PythonMachine

    return PythonMachine
