"""Room for deep recursion.

An expression can be thousands of terms deep. Python's own calls take no stack, but those that pass through C do, as
when a generator recurses, and so do LLVM and pickle. Windows gives a thread 2 MB, and commits at once whatever more is
asked for. So only the steps that recurse get a large stack, and only while they last.
"""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from functools import wraps
from typing import ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

# Recursing through C as far as the compiler's `RECURSION_LIMIT` takes up to 21 MiB on Windows.
STACK_BYTES = 32 * 2**20
# On Windows, Ctrl-C does not end a wait.
POLL_SECONDS = 0.1

_SIZING = threading.Lock()


class _DeepThread(threading.Thread):
    def start(self) -> None:
        with _SIZING:
            usual = threading.stack_size(STACK_BYTES)
            try:
                super().start()
            finally:
                threading.stack_size(usual)


def on_deep_stack(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """The same function, run on a thread of its own while the caller waits."""

    @wraps(function)
    def call(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Result:
        if isinstance(threading.current_thread(), _DeepThread):
            return function(*arguments, **keywords)
        outcome: Future[Result] = Future()

        def work() -> None:
            try:
                outcome.set_result(function(*arguments, **keywords))
            except BaseException as error:
                outcome.set_exception(error)

        _DeepThread(target=work, daemon=True).start()
        while not outcome.done():
            wait([outcome], POLL_SECONDS)
        return outcome.result()

    return call
