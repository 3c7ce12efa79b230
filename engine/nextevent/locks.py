"""Files that another program holds: Excel for as long as it shows one, a virus scanner or OneDrive for a moment."""

import errno
import os
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

Result = TypeVar("Result")

# In seconds, between one try and the next.
PAUSES = (0.02, 0.05, 0.1, 0.2, 0.4, 0.6, 0.6)


class FileInUse(PermissionError):
    """Its `strerror` is the reason that a message gives."""


if sys.platform == "win32":
    import ctypes
    import msvcrt
    from ctypes import wintypes

    # Windows says no more than "Access is denied".
    _SIGNS_OF_A_LOCK = (errno.EBUSY, errno.EACCES)
    _GENERIC_READ, _OPEN_EXISTING, _SHARING_VIOLATION = 0x80000000, 3, 32
    _SHARE_NOTHING, _SHARE_EVERYTHING = 0, 7

    _create_file = ctypes.WinDLL("kernel32", use_last_error=True).CreateFileW
    _create_file.restype = wintypes.HANDLE

    def _open_to_read(path: str | Path, sharing: int) -> int:
        handle = _create_file(str(path), wintypes.DWORD(_GENERIC_READ), sharing, None, _OPEN_EXISTING, 0, None)
        if handle == wintypes.HANDLE(-1).value:
            raise ctypes.WinError(ctypes.get_last_error())
        return msvcrt.open_osfhandle(handle, os.O_RDONLY | os.O_NOINHERIT)

    def sharing_opener(path: str, flags: int) -> int:
        """For reading. Python's own way fails if the holder may delete the file, as Excel may in OneDrive."""
        return _open_to_read(path, _SHARE_EVERYTHING)

    def is_held(path: Path) -> bool:
        """A file that anyone has open cannot be replaced."""
        try:
            os.close(_open_to_read(path, _SHARE_NOTHING))
        except OSError as error:
            return error.winerror == _SHARING_VIOLATION
        return False

else:
    # Only a network disk has locks that bind.
    _SIGNS_OF_A_LOCK = (errno.EBUSY,)

    def sharing_opener(path: str, flags: int) -> int:
        return os.open(path, flags)

    def is_held(path: Path) -> bool:
        return False


def _in_use(path: Path) -> FileInUse:
    reason = "it is open in another program, such as Excel. Close it there, and try again"
    return FileInUse(errno.EACCES, reason, str(path))


def patiently(path: Path, action: Callable[[], Result]) -> Result:
    """Does something to a file, and waits out a brief lock. Raises `FileInUse` for one that lasts."""
    pauses = list(PAUSES)
    while True:
        try:
            return action()
        except OSError as error:
            if isinstance(error, FileInUse) or error.errno not in _SIGNS_OF_A_LOCK:
                raise
            if not pauses:
                if error.errno == errno.EBUSY or is_held(path):
                    raise _in_use(path) from None
                raise
        time.sleep(pauses.pop(0))


def wait_until_free(path: Path) -> None:
    """Raises `FileInUse` if the file stays open in another program."""

    def look() -> None:
        if is_held(path):
            raise OSError(errno.EBUSY, os.strerror(errno.EBUSY))

    patiently(path, look)
