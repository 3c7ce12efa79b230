"""A study run for a page that watches its progress, and stops it by hanging up."""

import json
import queue
import threading
from collections.abc import Callable, Iterator
from contextlib import suppress

from nextevent.document.plain import Json
from nextevent.experiment.running.workers import POLL_SECONDS, Progress


class _Abandoned(Exception):
    pass


def streamed(work: Callable[[Progress], Json]) -> Iterator[str]:
    """Lines of JSON: the share that is `done`, again and again, and then what the work gives."""
    answers: queue.SimpleQueue[Json | BaseException] = queue.SimpleQueue()
    abandoned, share = threading.Event(), [0.0]

    def progress(done: float, wanted: int) -> None:
        if abandoned.is_set():
            raise _Abandoned
        share[0] = done / wanted

    def carry_out() -> None:
        try:
            answers.put(work(progress))
        except Exception as error:
            answers.put(error)

    threading.Thread(target=carry_out, daemon=True).start()
    try:
        while True:
            with suppress(queue.Empty):
                answer = answers.get(timeout=POLL_SECONDS)
                break
            yield json.dumps({"done": share[0]}) + "\n"
    finally:
        abandoned.set()
    if isinstance(answer, BaseException):
        raise answer
    yield json.dumps(answer) + "\n"
