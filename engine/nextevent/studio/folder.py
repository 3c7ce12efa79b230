"""The one folder whose files the studio may read and write."""

import codecs
import hashlib
import os
import threading
from dataclasses import replace
from itertools import count, islice
from pathlib import Path, PurePosixPath

from nextevent.decoding import decode
from nextevent.files import read_whole, write_atomically
from nextevent.language.problems import refusal
from nextevent.language.source import Source, Span
from nextevent.language.yaml.text import LARGEST_FILE, clean_source, read_source

MODEL_SUFFIXES = (".yaml", ".yml")
DATA_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".xlsx", ".xlsm", ".xls", ".ods", ".xes", ".gz")
MOST_FOLDERS, MOST_LISTED = 200, 300
_UNLISTED = ("node_modules", "site-packages", "venv", "__pycache__")


def _stamp(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def _nowhere(name: str) -> Span:
    return Source(name, "").span()


class Folder:
    def __init__(self, root: Path) -> None:
        self.root = root.resolve()
        self._writing = threading.Lock()

    def path(self, name: str, suffixes: tuple[str, ...] = MODEL_SUFFIXES) -> Path:
        """Links are followed first, so none leads outside. Hidden files hold other programs' settings."""
        try:
            path = (self.root / name).resolve()
        except (OSError, ValueError, RuntimeError):
            raise refusal("bad-file-name", _nowhere(name), endings=", ".join(suffixes)) from None
        if not path.is_relative_to(self.root):
            raise refusal("outside-folder", _nowhere(name), file=name)
        if path.suffix.lower() not in suffixes or any(part[0] == "." for part in path.relative_to(self.root).parts):
            raise refusal("bad-file-name", _nowhere(name), endings=", ".join(suffixes))
        return path

    def models(self) -> list[str]:
        found: list[Path] = []
        for folder, inner, files in islice(os.walk(self.root), MOST_FOLDERS):
            inner[:] = sorted(name for name in inner if name[0] != "." and name not in _UNLISTED)
            shown = (name for name in sorted(files) if name.lower().endswith(MODEL_SUFFIXES) and name[0] != ".")
            found += [Path(folder, name) for name in shown]
        return [path.relative_to(self.root).as_posix() for path in found[:MOST_LISTED]]

    def source(self, name: str, text: str) -> Source:
        """Text in the editor, as if it were saved under that name."""
        if len(text) > LARGEST_FILE:
            raise refusal("file-too-large", _nowhere(name), limit="5 MB")
        return replace(clean_source(name, text), folder=self.path(name).parent, boundary=self.root)

    def read(self, name: str) -> tuple[str, str]:
        """The text as it was typed, and a stamp by which to tell later whether the file has changed."""
        path = self.path(name)
        read_source(path)  # Refuses what is not text.
        data = read_whole(path)
        return decode(data).replace("\r\n", "\n"), _stamp(data)

    def save(self, name: str, text: str, stamp: str | None) -> str:
        """`stamp` is that of the file as it was read, or None for a new one. Its line ends and mark are kept."""
        path = self.path(name)

        def unchanged() -> bytes:
            old = read_whole(path) if path.exists() else None
            if old is not None and _stamp(old) != stamp:
                raise refusal("changed-on-disk" if stamp else "file-exists", _nowhere(name))
            return old or b""

        def check() -> None:
            unchanged()

        with self._writing:
            old = unchanged()
            text = text.replace("\n", "\r\n") if b"\r\n" in old.replace(b"\0", b"") else text
            data = codecs.BOM_UTF8 * old.startswith(codecs.BOM_UTF8) + text.encode(errors="replace")
            write_atomically(path, data, check)
        return _stamp(data)

    def keep_data(self, model: str, name: str, data: bytes) -> str:
        """Puts a data file beside the model, and gives its name. No other file is replaced."""
        given, beside = PurePosixPath(name.replace("\\", "/")), PurePosixPath(model).parent
        stem, dot, endings = given.name.partition(".") if given.suffix == ".gz" else given.name.rpartition(".")
        with self._writing:
            for number in count(1):
                free = f"{stem}-{number}{dot}{endings}" if number > 1 else given.name
                path = self.path(str(beside / free), DATA_SUFFIXES)
                if not path.exists():
                    write_atomically(path, data)
                if path.is_file() and read_whole(path) == data:
                    break
        return free
