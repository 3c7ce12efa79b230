"""Writing output files so that a reader sees the old file or the new one, never a part."""

import os
import secrets
import shutil
from collections.abc import Callable
from pathlib import Path


def write_atomically(path: Path, content: str | bytes, last_check: Callable[[], None] = lambda: None) -> None:
    """`last_check` may raise, just before the old file is replaced."""
    data = content.encode("utf-8", errors="replace") if isinstance(content, str) else content
    if path.exists() and not path.is_file():
        path.write_bytes(data)  # A device or a pipe must not be replaced by a file.
        return
    target = path.resolve()
    draft = target.with_name(f".nextevent-{secrets.token_hex(6)}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        last_check()
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
