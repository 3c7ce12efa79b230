"""Standard output and error, made to behave alike on every system."""

import errno
import io
import os
import sys
from typing import TYPE_CHECKING, TextIO

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer


class _Redirected(io.FileIO):
    """It fails once, and drops what comes later, so that there is nothing more to fail on the way out."""

    has_failed = False

    def write(self, data: "ReadableBuffer", /) -> int:
        if self.has_failed:
            return memoryview(data).nbytes
        try:
            return super().write(data)
        except OSError as error:
            self.has_failed = True
            if error.errno == errno.EINVAL:  # What Windows says of a pipe that nobody reads.
                raise BrokenPipeError(errno.EPIPE, os.strerror(errno.EPIPE)) from None
            raise


def prepare_streams() -> None:
    sys.stdout, sys.stderr = _prepared(sys.stdout), _prepared(sys.stderr)


def _prepared(stream: TextIO) -> TextIO:
    if not isinstance(stream, io.TextIOWrapper):
        return stream
    if stream.isatty() or not isinstance(stream.buffer, io.BufferedWriter | io.FileIO):
        stream.reconfigure(errors="replace")  # An old terminal may lack a letter of the model.
        return stream
    # For a file or a pipe, Windows would choose a code page that lacks most letters.
    encoding = stream.encoding if os.environ.get("PYTHONIOENCODING") else "utf-8"
    raw = _Redirected(stream.fileno(), "w", closefd=False)
    return io.TextIOWrapper(io.BufferedWriter(raw), encoding, errors="replace", line_buffering=True)
