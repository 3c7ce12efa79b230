"""Reading and writing whole files. A reader sees the old file or the new one, never a part."""

import errno
import os
import secrets
import shutil
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from nextevent.locks import patiently, sharing_opener, wait_until_free

# With a colon, Windows would write to a hidden part of another file.
_NOT_IN_A_NAME = '<>:"|?*' if sys.platform == "win32" else ""


def read_whole(path: Path, most_bytes: int = -1) -> bytes:
    """Also a file that Excel has open."""

    def read() -> bytes:
        with open(path, "rb", opener=sharing_opener) as file:
            return file.read(most_bytes)

    return patiently(path, read)


def is_device(path: Path) -> bool:
    """Or a pipe. Neither must be replaced by a file."""
    return path.exists() and not path.is_file() and not path.is_dir()


def is_same_file(one: Path, other: Path) -> bool:
    """The disk is asked, since it may take `Data.csv` for `data.csv`. Some network disks number all their files 0."""
    with suppress(OSError):
        if one.stat().st_ino and one.samefile(other):
            return True
    return os.path.realpath(one) == os.path.realpath(other)


def check_replaceable(path: Path) -> None:
    """Raises `OSError` if the name, or the file that has it now, stands in the way of writing."""
    if odd := next((letter for letter in path.name if letter in _NOT_IN_A_NAME), None):
        raise OSError(errno.EINVAL, f"on Windows, a file's name cannot hold `{odd}`", str(path))
    if path.is_dir():
        raise IsADirectoryError(errno.EISDIR, "it is a folder", str(path))
    if path.is_file():
        wait_until_free(path)
    if path.exists() and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, "it is read-only", str(path))


def write_atomically(path: Path, content: str | bytes, last_check: Callable[[], None] = lambda: None) -> None:
    """`last_check` may raise, just before the old file is replaced."""
    data = content.encode("utf-8", errors="replace") if isinstance(content, str) else content
    check_replaceable(path)
    if is_device(path):
        path.write_bytes(data)
        return
    target = path.resolve()
    draft = target.with_name(f".nextevent-{secrets.token_hex(6)}.tmp")

    def replace() -> None:
        last_check()
        draft.replace(target)

    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        patiently(target, replace)
    finally:
        remove(draft)


def remove(path: Path) -> None:
    """A file or a folder of our own, if it is there. One that cannot be removed does no harm."""
    with suppress(OSError):
        patiently(path, lambda: shutil.rmtree(path) if path.is_dir() else path.unlink())
