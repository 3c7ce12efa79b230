"""Keeping a long study's finished jobs on disk, so that another process can complete it.

A study has a folder named after all that its results depend on. Each file in it is written whole or not at all, and
holds the jobs that finished since the one before. A study asks for its series in the same order each time, so a series
is known by its number.
"""

import hashlib
import io
import json
import secrets
import time
import zipfile
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path

import numpy as np

from nextevent.experiment.planning.study import Study
from nextevent.experiment.running.series import Series
from nextevent.files import read_whole, remove, write_atomically
from nextevent.language.problems import Problem, refusal
from nextevent.language.source import Source
from nextevent.runtime.arithmetic import arithmetic_digest
from nextevent.runtime.contract import Outcome
from nextevent.version import VERSION
from nextevent.wording import listed

# A shorter study leaves nothing behind. A longer one saves this often, and later once in each hundredth of its age.
SECONDS_BETWEEN_SAVES = 2.0
SHARE_AT_RISK = 0.01
IDENTITY = "study.json"


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def _digest_of_file(path: Path) -> str:
    try:
        return _digest(read_whole(path))
    except OSError as error:
        raise refusal("unreadable-file", Source(str(path), "").span(), reason=error.strerror) from None


def _identity(study: Study) -> dict[str, str]:
    """By the words that name each part in a message."""
    return {
        "the model": _digest(study.model.source.text.encode(errors="replace")),
        "the settings": json.dumps([study.settings, study.logged]),
        "the version of nextevent": VERSION,
        "this computer's arithmetic": arithmetic_digest(),
    } | {f"`{path.name}` (input {number})": _digest_of_file(path) for number, path in enumerate(study.files[1:], 1)}


class Journal:
    def __init__(self, study: Study, home: Path, warn: Callable[[Problem], None]) -> None:
        self.identity, self.home, self.warn = _identity(study), home, warn
        self.folder = home / _digest(json.dumps(self.identity).encode())[:16]
        self.nowhere = Source(str(home), "").span()
        self.series: dict[Series, int] = {}
        self.numbers = count()
        self.found: dict[int, dict[range, Outcome]] = defaultdict(dict)
        for path in self.folder.glob("*.npz"):
            with suppress(OSError, ValueError, LookupError, EOFError, zipfile.BadZipFile):  # That work is done again.
                for number, part, outcome in list(_read(path)):
                    self.found[number][part] = outcome
        self.saved = {(number, part) for number, parts in self.found.items() for part in parts}
        self.began = self.last_save = time.monotonic()
        self.has_failed = False

    @property
    def is_long(self) -> bool:
        return bool(self.saved) or time.monotonic() - self.began > SECONDS_BETWEEN_SAVES

    def refuse_if_changed(self) -> None:
        """Raises `ModelError` if the work that is kept is all of other studies."""
        changes: list[list[str]] = []
        for path in () if self.folder.exists() else self.home.glob(f"*/{IDENTITY}"):
            with suppress(OSError, ValueError):
                theirs = dict(json.loads(read_whole(path)))
                changes.append([part for part, value in self.identity.items() if theirs.get(part) != value])
        if changes:
            fewest = min(changes, key=len)
            raise refusal("cannot-resume", self.nowhere, changed=listed(fewest))

    def adopt(self, series: Series) -> None:
        self.series[series] = next(self.numbers)
        series.keep(self.found.pop(self.series[series], {}))

    def forget(self, all_series: Sequence[Series]) -> None:
        """Their last chance to be saved."""
        self.save()
        for series in all_series:
            self.series.pop(series, None)

    def save_if_due(self) -> None:
        now = time.monotonic()
        if now - self.last_save > max(SECONDS_BETWEEN_SAVES, SHARE_AT_RISK * (now - self.began)):
            self.save()

    def save(self) -> None:
        """If the disk is full the study goes on, and the same jobs are tried again next time."""
        self.last_save = time.monotonic()
        jobs = {(k, part): outcome for each, k in self.series.items() for part, outcome in each.finished.copy().items()}
        if not (self.is_long and (fresh := {key: jobs[key] for key in jobs.keys() - self.saved})):
            return
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            if not (self.folder / IDENTITY).exists():
                write_atomically(self.folder / IDENTITY, json.dumps(self.identity, indent=1))
            write_atomically(self.folder / f"{secrets.token_hex(8)}.npz", _packed(fresh))
            self.saved.update(fresh)
        except OSError as error:
            if not self.has_failed:
                self.warn(Problem("work-not-kept", self.nowhere, {"reason": error.strerror}))
            self.has_failed = True

    def discard(self) -> None:
        self.series, self.saved = {}, set()
        remove(self.folder)
        with suppress(OSError):
            self.home.rmdir()


def _packed(jobs: dict[tuple[int, range], Outcome]) -> bytes:
    """For each job: its series, its first and last replication, its events, and its outputs with their shapes."""
    index = [[k, part.start, part.stop, o.events, [each.shape for each in o.outputs]] for (k, part), o in jobs.items()]
    numbers = np.concatenate([output.ravel() for outcome in jobs.values() for output in outcome.outputs])
    np.savez(packed := io.BytesIO(), index=np.frombuffer(json.dumps(index).encode(), np.uint8), numbers=numbers)
    return packed.getvalue()


def _read(path: Path) -> Iterator[tuple[int, range, Outcome]]:
    with np.load(io.BytesIO(read_whole(path))) as arrays:  # The archive's checksums show any damage.
        index, numbers = json.loads(arrays["index"].tobytes()), arrays["numbers"]
    for number, start, stop, events, shapes in index:
        *parts, numbers = np.split(numbers, np.cumsum([rows * width for rows, width in shapes]))
        yield number, range(start, stop), Outcome([p.reshape(s) for p, s in zip(parts, shapes, strict=True)], events)
