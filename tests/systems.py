"""What a test does differently on Windows: Ctrl-C, a sudden end, and a file that another program holds."""

import ctypes
import os
import signal
import subprocess
import sys
import threading
from contextlib import contextmanager
from pathlib import Path

import pytest

ON_WINDOWS = sys.platform == "win32"
only_on_windows = pytest.mark.skipif(not ON_WINDOWS, reason="Only Windows has this.")
# The exit status after `die`.
KILLED = 9 if ON_WINDOWS else -9
READ, WRITE, DELETE = 0x80000000, 0x40000000, 0x10000
SHARE_NOTHING, SHARE_READING = 0, 1


def run_script(script, *arguments, **options):
    """It can import this file. On Windows it has a console of its own, since Ctrl-C goes to all that share one."""
    script = f"import sys; sys.path.append({str(Path(__file__).parent)!r})\n{script}"
    flags = subprocess.CREATE_NO_WINDOW if ON_WINDOWS else 0
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8", "timeout": 300} | options
    # The standard input that pytest leaves is of no use to a child on Windows.
    return subprocess.run(
        [sys.executable, "-c", script, *map(str, arguments)], input="", creationflags=flags, **options
    )


def press_ctrl_c():
    """At this process, which may have inherited an order to ignore it."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
    if ON_WINDOWS:
        ctypes.windll.kernel32.SetConsoleCtrlHandler(None, False)
        ctypes.windll.kernel32.GenerateConsoleCtrlEvent(signal.CTRL_C_EVENT, 0)
    else:
        threading.Thread(target=os.kill, args=(os.getpid(), signal.SIGINT)).start()


def die():
    """As by `kill -9`, or the Task Manager."""
    os.kill(os.getpid(), 9)


@contextmanager
def held(path, access=READ | WRITE, sharing=SHARE_READING):
    """A real lock of Windows, by default as Excel takes it."""
    import _winapi

    handle = _winapi.CreateFile(str(path), access, sharing, 0, _winapi.OPEN_EXISTING, 0, 0)
    try:
        yield
    finally:
        _winapi.CloseHandle(handle)
