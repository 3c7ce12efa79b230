"""What a worker of a cluster runs."""

import pickle
import sys
import threading
import zlib
from typing import NamedTuple

from nextevent.compiler.routines.table import RECURSION_LIMIT, RoutineTable
from nextevent.runtime.arithmetic import arithmetic_digest
from nextevent.runtime.contract import Interrupted, Job, Machine, Outcome
from nextevent.runtime.engines import Engine, prepare
from nextevent.version import VERSION

MOST_TABLES = 32

_lock = threading.Lock()
_tables: dict[str, tuple[RoutineTable, Engine]] = {}
_running: dict[Machine, str] = {}
_ended: set[str] = set()


class Order(NamedTuple):
    """`study` and `table` are names that the sender made up."""

    version: str
    study: str
    table: str
    engine: str


def run_job(
    order: Order, parcel: bytes | None, seed: int, part: range, offset: int, row: tuple[float, ...]
) -> tuple[Outcome, str] | None:
    """Gives None if the table is neither here nor in the parcel, or if the study has ended."""
    if order.version != VERSION:
        raise RuntimeError(f"a worker has nextevent {VERSION}, and needs {order.version}")
    sys.setrecursionlimit(max(sys.getrecursionlimit(), RECURSION_LIMIT))
    with _lock:
        if order.table not in _tables and parcel:
            table = pickle.loads(zlib.decompress(parcel))
            _tables[order.table] = table, prepare(order.engine, table)
        if order.table not in _tables or order.study in _ended:
            return None
        table, engine = _tables[order.table]
        if len(_tables) > MOST_TABLES:
            del _tables[next(iter(_tables))]
        _running[machine := engine(Job(table, seed, part, offset, row))] = order.study
    try:
        return machine.run(), arithmetic_digest()
    except Interrupted:
        return None
    finally:
        del _running[machine]


def interrupt(study: str) -> None:
    _ended.add(study)
    for machine, owner in _running.copy().items():
        if owner == study:
            machine.interrupt()
