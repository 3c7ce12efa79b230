"""The map of a model of blocks, and how many take each way."""

from collections import Counter
from collections.abc import Collection

from nextevent.blocks.outline import home_of, outline_of
from nextevent.compiler.program import Program
from nextevent.document.model import FlowRecord
from nextevent.document.study import VolumeRecord
from nextevent.experiment.planning.study import Study
from nextevent.experiment.running.series import Series


def flow_record(study: Study) -> FlowRecord | None:
    network, program = study.expansion.network, study.scenarios[0].program
    if not (network and study.expansion.written["blocks"]):
        return None
    found = outline_of(study.expansion.written)
    for node in found["nodes"]:
        instance = network.instances.get(node["name"])
        size = instance and (instance.values.get("servers") or instance.values.get("size"))
        if instance and instance.type in ("station", "pool", "fleet"):
            if size and network.is_calendar(size.as_text()):
                node["on_duty"] = size.as_text()
            elif size and isinstance(count := (term := program.model.read(size)) and program.ahead(term), float):
                node["on_duty"] = count
            elif not (size or "pool" in instance.values):
                node["on_duty"] = 1.0
    return found


def ways_of(program: Program, names: Collection[str]) -> list[tuple[str, str]]:
    """For each count of crossings, the nodes at its ends."""
    return [(home_of(source, names), home_of(target, names)) for source, target in program.crossings.ways]


def volumes(series: Series, flow: FlowRecord) -> list[VolumeRecord]:
    counts, totals = series.output(series.program.crossings.output).sum(axis=0).tolist(), Counter[tuple[str, str]]()
    for way, count in zip(ways_of(series.program, {each["name"] for each in flow["nodes"]}), counts, strict=False):
        totals[way] += count
    drawn = ((each["source"], each["target"]) for each in flow["links"])
    return [
        {"source": a, "target": b, "count": totals[a, b] / series.done} for a, b in drawn if a != b and (a, b) in totals
    ]
