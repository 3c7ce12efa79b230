"""The log of a run as a table: a row for each recorded value, or for each entity."""

import math
from collections.abc import Iterator

from nextevent.compiler.counting.log import LOG_MEMBER
from nextevent.compiler.counting.measures import member_labels
from nextevent.experiment.running.series import Series

Row = list[str | float | None]


def _observations(name: str, series: Series) -> Iterator[tuple[str, int, float, str, int | None, float]]:
    model, output = series.program.model, series.program.log_output
    assert output is not None
    rows, tallies = series.output(output), list(model.tallies.values())
    labels = [
        member_labels(model, tally, int(rows[:, LOG_MEMBER].max(initial=1)) if tally.per else 1) for tally in tallies
    ]
    for start in range(0, len(rows), 10_000):
        for replication, time, tally, member, entity, value in rows[start : start + 10_000].tolist():
            label = labels[int(tally)][int(member) - 1]
            yield name, int(replication) + 1, time, label, None if math.isnan(entity) else int(entity), value


def by_observation(all_series: dict[str, Series]) -> Iterator[Row]:
    yield ["scenario", "replication", "time", "tally", "entity", "value"]
    for name, series in all_series.items():
        yield from map(list, _observations(name, series))


def by_entity(all_series: dict[str, Series]) -> Iterator[Row]:
    """A value recorded again for one entity, as on a second visit, gets a further column."""
    entities: dict[tuple[str, int, int], dict[str, float]] = {}
    for name, series in all_series.items():
        for _, replication, time, label, entity, value in _observations(name, series):
            if entity is not None:
                values = entities.setdefault((name, replication, entity), {"first recorded at": time})
                visit = 1 + sum(key.partition(" #")[0] == label for key in values)
                values[f"{label} #{visit}" if visit > 1 else label] = value
    columns = list(dict.fromkeys(label for values in entities.values() for label in values))
    yield ["scenario", "replication", "entity", *columns]
    for key, values in entities.items():
        yield [*key, *map(values.get, columns)]
