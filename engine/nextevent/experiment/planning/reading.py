"""A model that has been read, kept with its tables for the next study that differs only in numbers."""

import re
import threading
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from nextevent.blocks.expansion import Expansion, expand
from nextevent.compiler.tables import Tables
from nextevent.language.model import REPLICATIONS, RunSettings
from nextevent.language.nodes import Mapping, Node, Scalar
from nextevent.language.problems import Problem, Problems
from nextevent.language.reader import build_model, read_document
from nextevent.language.source import Source
from nextevent.language.yaml.overrides import apply_settings
from nextevent.language.yaml.text import named_file

MOST_KEPT = 8
NUMBER = re.compile(r"-?(?:0|[1-9][0-9]{0,14})(?:\.[0-9]{1,30})?(?:e[-+]?[0-9]{1,2})?")
_MOMENT = re.compile(r":|[0-9]{4}-[0-9]{2}-")
_COUNTS = {"run.seed": re.compile("[0-9]{1,15}"), "run.replications": re.compile("[1-9][0-9]{0,6}")}


@dataclass(frozen=True)
class Reading:
    """`given` has parameters, and `counts` the seed and replications, that were set after it was read."""

    expansion: Expansion
    tables: Tables
    given: dict[str, float] = field(default_factory=dict)
    counts: dict[str, int] = field(default_factory=dict)

    @property
    def run(self) -> RunSettings:
        run = self.tables.model.run
        return replace(
            run,
            seed=self.counts.get("run.seed", run.seed),
            replications=self.counts.get("run.replications", run.replications),
        )

    @property
    def files(self) -> list[Path]:
        return [*(named_file(each.file, each.span) for each in self.tables.model.data.values()), *self.expansion.files]

    def can_bind(self, name: str) -> bool:
        """A time of day or a date also says how other times are read."""
        written = self.expansion.written["parameters"][name]
        text = (written["value"] if isinstance(written, Mapping) else written).as_text()
        return name in self.tables.free and not _MOMENT.search(text)

    def can_count(self) -> bool:
        run = self.tables.model.run
        return run.method == REPLICATIONS and not (run.antithetic or run.precision or "generator" in run.places)


_kept: dict[object, tuple[Reading, tuple[Problem, ...], object]] = {}
_lock = threading.Lock()


def number_in(value: Node) -> float | None:
    return float(value.text) if isinstance(value, Scalar) and NUMBER.fullmatch(value.text) else None


def read_afresh(source: Source, settings: Sequence[str], problems: Problems) -> Reading:
    return read_from(source, *read_document(source, settings, problems), problems)


def read_from(source: Source, document: Node, well_formed: bool, problems: Problems) -> Reading:
    expansion = expand(document, well_formed, problems)
    return Reading(expansion, Tables(build_model(source, expansion.document, well_formed, problems)))


def read_again(source: Source, settings: Sequence[str], problems: Problems) -> Reading | None:
    """None if a setting that is a number cannot be left until after the reading."""
    pairs = [(name.strip(), text.strip()) for name, _, text in (each.partition("=") for each in settings)]
    others = {
        name
        for name, text in pairs
        if not (_COUNTS.get(name, NUMBER).fullmatch(text) and (name in _COUNTS or name.isidentifier()))
    }
    others |= set(_COUNTS) if "run" in others else set()
    early = tuple(setting for setting, (name, _) in zip(settings, pairs, strict=True) if name in others)
    reading = _remembered(source, early, problems)
    given = {name: float(text) for name, text in pairs if name not in others and name not in _COUNTS}
    counts = {name: int(text) for name, text in pairs if name not in others and name in _COUNTS}
    if not all(map(reading.can_bind, given)) or (counts and not reading.can_count()):
        return None
    late, expansion = [each for each in settings if each not in early], reading.expansion
    document, written = (apply_settings(each, late, problems) for each in (expansion.document, expansion.written))
    return Reading(replace(expansion, document=document, written=written), reading.tables, given, counts)


def _remembered(source: Source, settings: tuple[str, ...], problems: Problems) -> Reading:
    key = (source.name, source.text, source.first_line, source.folder.resolve(), source.boundary, settings)
    with _lock:
        found = _kept.pop(key, None)
    if found is None or found[2] != _versions(found[0]):
        own = Problems()
        reading = read_afresh(source, settings, own)
        own.raise_errors()
        found = reading, tuple(own), _versions(reading)
    with _lock:
        _kept[key] = found
        for old in list(_kept)[:-MOST_KEPT]:
            del _kept[old]
    problems.extend(found[1])
    return found[0]


def _versions(reading: Reading) -> list[tuple[int, ...]]:
    statuses = (path.stat() for path in reading.files)
    return [(each.st_mtime_ns, each.st_ctime_ns, each.st_size) for each in statuses]
