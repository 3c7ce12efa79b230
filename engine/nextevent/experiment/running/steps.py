"""The log of a run with a row for each step of each case, as process-mining tools read it."""

import math
from collections.abc import Iterator, Mapping
from datetime import date, datetime, timedelta
from typing import NamedTuple

from nextevent.blocks.network import Network
from nextevent.compiler.counting.log import BEGINS, ENDS, LOSSES, MOVE_ENTITY
from nextevent.experiment.running.series import Series
from nextevent.units import DAY, MINUTE, WEEK, seconds_in

ANY_MONDAY = date(2024, 1, 1)
HEADINGS = ["case", "activity", "joined", "start", "end", "pool", "class", "outcome", "scenario", "replication"]
_OUTCOMES = {"renege": "reneged", "lose": "lost", "balk": "balked"}


class Step(NamedTuple):
    """Times are on the run's clock. One who was not served has no `start`, and one who is still there no `end`."""

    replication: int
    case: int
    block: str
    joined: float
    start: float
    end: float
    pools: str
    kind: str
    outcome: str


def steps_of(series: Series, network: Network | None) -> Iterator[Step]:
    """At stations, fleets and delays. The parts of one that was split are one case."""
    program = series.program
    if not (network and program.moves):
        return
    output, attributes = program.moves
    place = {name: MOVE_ENTITY + k for k, name in enumerate(attributes)}
    families = [k for name, k in place.items() if name.endswith("_family")]
    classes = program.model.sets["classes"].members if "class" in place and "classes" in program.model.sets else ()
    kinds = {name: each.type for name, each in network.instances.items() if network.flow.carries(name)}
    events = [(each.block, each.name.removeprefix(f"{each.block}_")) for each in program.model.events.values()]
    pools = {
        name: network.claims.pool_names(network.instances[name]) for name, kind in kinds.items() if kind == "station"
    }
    begun: dict[tuple[int, float, str], Step] = {}
    waiting: dict[tuple[int, float, str], Step] = {}
    parents: dict[tuple[int, float], float] = {}
    for row in series.output(output).tolist():
        replication, now, (block, move), entity = int(row[0]), row[1], events[int(row[2])], row[MOVE_ENTITY]
        if (kind := kinds.get(block)) not in ("station", "fleet", "delay"):
            continue
        key, first = (replication, entity, block), min((row[k] for k in families if row[k]), default=entity)
        case = parents[replication, entity] = parents.get((replication, first), first)
        is_delay = kind == "delay"
        name = classes[int(row[place["class"]]) - 1] if classes else ""
        if move == "join":
            waiting[key] = Step(replication, int(case), block, now, math.nan, math.nan, "", name, "")
        elif move in LOSSES or (move in (("enter",) if is_delay else BEGINS) and key not in begun):
            own = pools.get(block, [])
            used = [name for name in own if f"{name}_using" in place and row[place[f"{name}_using"]]] or own
            joined = now if is_delay or move in ("lose", "balk") else row[place["_joined"]]
            waiting.pop(key, None)
            step = Step(replication, int(case), block, joined, now, math.nan, " + ".join(used), name, "served")
            if move in LOSSES:
                yield step._replace(start=math.nan, end=now, pools="", outcome=_OUTCOMES[move])
            else:
                begun[key] = step
        elif move in (("leave",) if is_delay else ENDS) and key in begun:
            yield begun.pop(key)._replace(end=now)
    yield from (each._replace(outcome="") for each in begun.values())
    yield from (each for key, each in waiting.items() if key not in begun)


def spacing_of(series: Series, steps: list[Step]) -> float:
    """In seconds: replications are laid one after another, a whole number of days or of weeks apart."""
    program, unit = series.program, seconds_in(series.program.model.time_unit) or MINUTE
    length = (max((each.end for each in steps if each.end > 0), default=0.0) - program.start) * unit
    cycle = WEEK if program.repeats_every * unit > DAY or program.model.first_day else DAY
    return max(1, math.ceil(length / cycle - 1e-9)) * cycle


def by_step(all_series: Mapping[str, Series], network: Network | None) -> Iterator[list[str | float | None]]:
    """With no `time_unit`, a unit of time is written as a minute. Scenarios follow one another."""
    yield list(HEADINGS)
    used = 0.0
    for number, (scenario, series) in enumerate(all_series.items()):
        model = series.program.model
        steps = sorted(steps_of(series, network), key=lambda each: (each.replication, each.joined))
        unit, spacing = seconds_in(model.time_unit) or MINUTE, spacing_of(series, steps)
        origin = datetime.combine(model.first_day or ANY_MONDAY, datetime.min.time())
        for each in steps:
            seconds = (used + each.replication * spacing + time * unit for time in (each.joined, each.start, each.end))
            moments = [_stamp(origin, moment) for moment in seconds]
            scenario = f"{number + 1}-" if len(all_series) > 1 else ""
            case = f"{scenario}{each.replication + 1}-{each.case}"
            yield [
                f"c{case}",
                each.block,
                *moments,
                each.pools,
                each.kind,
                each.outcome,
                scenario,
                each.replication + 1,
            ]
        used += math.ceil(series.done * spacing / WEEK) * WEEK


def _stamp(origin: datetime, seconds: float) -> str | None:
    """None also for a time beyond the calendar's last year."""
    return (origin + timedelta(seconds=seconds)).isoformat(timespec="milliseconds") if seconds < 2e11 else None
