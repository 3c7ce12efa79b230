"""Sending jobs to Dask distributed. To the threads that share out a study, a job there is one more machine."""

import logging
import pickle
import threading
import uuid
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any

from nextevent.compiler.routines.table import RoutineTable
from nextevent.language.problems import ModelError, NexteventError, Problem, RunError, refusal
from nextevent.language.source import Source, Span
from nextevent.runtime import remote
from nextevent.runtime.arithmetic import arithmetic_digest
from nextevent.runtime.contract import Interrupted, Job, Outcome
from nextevent.runtime.engines import Engine, once_for_each_table
from nextevent.stacks import on_deep_stack
from nextevent.version import VERSION

ASKING_SECONDS, CONNECTING_SECONDS, FIRST_WORKER_SECONDS, CLOSING_SECONDS = 3, 10, 30, 0.5
# One runs while the other travels.
JOBS_FOR_A_THREAD = 2
# A larger table goes only to a worker that says it lacks it.
LARGEST_TABLE_ALWAYS_SENT = 100_000


class Cluster:
    def __init__(self, client: Any, address: str) -> None:
        self.client = client
        self.nowhere = Source(address, "").span()
        self.study = uuid.uuid4().hex
        self.doubts: list[Problem] = []
        self.prepare = once_for_each_table(self.packed)

    def slots(self) -> int:
        with self.reaching():
            return JOBS_FOR_A_THREAD * max(1, sum(map(int, self.client.nthreads().values())))

    @contextmanager
    def reaching(self) -> Iterator[None]:
        try:
            yield
        except (Interrupted, NexteventError):
            raise
        except Exception as error:  # Dask raises whatever the network or a worker did.
            raise RunError([Problem("cluster-failed", self.nowhere, {"reason": _reason(error)})]) from None

    def packed(self, engine: str, table: RoutineTable) -> Engine:
        """The table holds the model's data. Its faults go without their messages, which only this side needs."""
        bare = replace(table, faults=tuple(replace(each, problem=Problem("", self.nowhere)) for each in table.faults))
        with self.reaching():
            parcel = zlib.compress(on_deep_stack(pickle.dumps)(bare), 1)
        order = remote.Order(VERSION, self.study, uuid.uuid4().hex, engine)
        return lambda job: _RemoteMachine(self, order, parcel, job)


def _reason(error: Exception) -> str:
    return getattr(error, "reason", "") or str(error).strip().partition("\n")[0].rstrip(".") or type(error).__name__


class _RemoteMachine:
    def __init__(self, cluster: Cluster, order: remote.Order, parcel: bytes, job: Job) -> None:
        self.cluster, self.order, self.parcel, self.job = cluster, order, parcel, job
        self.news = threading.Event()
        self.interrupted = False

    def run(self) -> Outcome:
        with self.cluster.reaching():
            answer = self.send(self.parcel if len(self.parcel) <= LARGEST_TABLE_ALWAYS_SENT else None)
            answer = answer or self.send(self.parcel)
        assert answer
        outcome, arithmetic = answer
        if arithmetic != arithmetic_digest():
            self.cluster.doubts = [Problem("other-arithmetic", self.cluster.nowhere)]
        return outcome

    def send(self, parcel: bytes | None) -> tuple[Outcome, str] | None:
        """If a worker dies, the scheduler gives its jobs to another."""
        job, self.news = self.job, threading.Event()
        news, place = self.news, (job.seed, job.replications, job.offset, job.row)
        future = self.cluster.client.submit(remote.run_job, self.order, parcel, *place, pure=False)
        future.add_done_callback(lambda _: news.set())
        if not self.interrupted:
            news.wait()
        if self.interrupted:
            raise Interrupted
        answer: tuple[Outcome, str] | None = future.result()
        return answer

    def interrupt(self) -> None:
        self.interrupted = True
        self.news.set()

    def progress(self) -> tuple[int, float]:
        return 0, 0.0


@contextmanager
def connected(address: str | None) -> Iterator[Cluster | None]:
    if address is None:
        yield None
        return
    nowhere = Source(address, "").span()
    try:
        import distributed
    except Exception as error:  # A broken installation can raise anything.
        is_absent = isinstance(error, ModuleNotFoundError) and error.name == "distributed"
        state = "is not installed" if is_absent else f"does not load ({_reason(error)})"
        raise refusal("no-dask", nowhere, state=state) from None
    from importlib.metadata import version

    ours = version("distributed")
    if (theirs := _dask_of_scheduler(address)) not in (None, ours):
        raise _other_dask(nowhere, "the scheduler", theirs, ours)
    try:
        client = distributed.Client(address, timeout=CONNECTING_SECONDS, set_as_default=False)
    except Exception as error:
        raise refusal("no-cluster", nowhere, reason=_reason(error)) from None
    cluster, log = Cluster(client, address), logging.getLogger("distributed.client")
    level = log.level
    log.setLevel(logging.CRITICAL)  # It would print a traceback when the scheduler is lost, which we tell in words.
    try:
        _check_workers(cluster, ours)
        yield cluster
    finally:
        with suppress(Exception):  # Dask itself cannot stop a task that has begun.
            client.run(remote.interrupt, cluster.study, on_error="ignore", callback_timeout=CLOSING_SECONDS)
        with suppress(Exception):
            client.close(timeout=CLOSING_SECONDS)
        log.setLevel(level)


def _dask_of_scheduler(address: str) -> str | None:
    """Asked without a client, which cannot even connect to some other versions. None if there is no answer."""
    import asyncio
    from concurrent.futures import ThreadPoolExecutor

    from distributed import Security, rpc

    async def ask() -> str:
        async with rpc(address, connection_args=Security().get_connection_args("client")) as scheduler:
            return str((await scheduler.versions())["packages"]["distributed"])

    # A notebook's own thread has an event loop already. If this fails, the client will say why.
    with ThreadPoolExecutor(1) as thread, suppress(Exception):
        return thread.submit(asyncio.run, asyncio.wait_for(ask(), ASKING_SECONDS)).result()
    return None


def _other_dask(nowhere: Span, who: str, theirs: str, ours: str) -> ModelError:
    return ModelError([Problem("no-cluster", nowhere, {"who": who, "theirs": theirs, "ours": ours}, case="other Dask")])


def _check_workers(cluster: Cluster, our_dask: str) -> None:
    from importlib.metadata import version

    with cluster.reaching():
        try:
            cluster.client.wait_for_workers(1, timeout=FIRST_WORKER_SECONDS)
        except TimeoutError:
            raise refusal("no-cluster", cluster.nowhere, reason="it has no workers") from None
        versions = cluster.client.run(version, "nextevent", on_error="return")
        dasks = cluster.client.run(version, "distributed", on_error="return")
    for worker, theirs in dasks.items():
        if isinstance(theirs, str) and theirs != our_dask:
            raise _other_dask(cluster.nowhere, f"the worker {worker}", theirs, our_dask)
    for worker, theirs in versions.items():
        if theirs != VERSION and not isinstance(theirs, OSError):
            found = f"nextevent {theirs}" if isinstance(theirs, str) else "no nextevent"
            raise refusal("no-cluster", cluster.nowhere, reason=f"the worker {worker} has {found}, and needs {VERSION}")
