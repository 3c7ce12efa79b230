"""Settings of blocks that run, and probably do not do what was meant."""

from collections.abc import Iterator
from itertools import pairwise

import networkx as nx

from nextevent.blocks.instances import Instance
from nextevent.blocks.scope import Scope
from nextevent.blocks.tables import Table
from nextevent.experiment.planning.amounts import Amounts
from nextevent.language.expressions.syntax import Syntax
from nextevent.language.nodes import scalars
from nextevent.language.problems import Problem
from nextevent.wording import quoted


def cautions(amounts: Amounts) -> Iterator[Problem]:
    for block in amounts.network.instances.values():
        if block.type:
            for check in _CHECKS:
                yield from check(block, amounts)


def _holds(question: str, setting: str, block: Instance, amounts: Amounts) -> bool:
    return bool(Scope(amounts.network, block).fact(question, Syntax("name", block.key.span, name=setting)))


def _fixed_priority(block: Instance, amounts: Amounts) -> Iterator[Problem]:
    if "priority" in block.values and "rerank" not in block.values:
        parts = (part for each in scalars(block.values["priority"]) for part in amounts.network.syntax(each).walk())
        if clock := next((part for part in parts if (part.kind, part.name) == ("name", "now")), None):
            yield Problem("priority-fixed", clock.span)


def _unequal_lines(route: Instance, amounts: Amounts) -> Iterator[Problem]:
    instances = amounts.network.instances
    compared = (instances.get(item.each.as_text()) for item in route.items("shortest"))
    stations = [each for each in compared if each and each.type == "station"]

    def staffing(station: Instance) -> str:
        setting = "servers" if "servers" in station.values or "pool" not in station.values else "pool"
        written, pool = station.written[setting], instances.get(station.written["pool"].as_text())
        if setting == "pool" and pool and "size" in pool.values:
            station, setting, written = pool, "size", pool.written["size"]
        amount = amounts.of(station, setting, default=1)
        return str(float(amount.mean) if amount.is_steady and amount.mean >= 0 else written.data())

    if len(set(map(staffing, stations))) > 1:
        yield Problem(
            "unequal-lines", route.values["shortest"].span, {"stations": quoted(each.name for each in stations)}
        )


def _misplaced_preemption(block: Instance, amounts: Amounts) -> Iterator[Problem]:
    """It is on the one station that nothing outranks, and not on those that it was meant to interrupt."""
    network = amounts.network
    names = {name for pool in network.claims.pool_names(block) for name in network.claims.claimants(pool)}
    rivals = [network.instances[name] for name in network.claims.in_order(names - {block.name})]
    if not (rivals and _holds("given", "preempt", block, amounts)):
        return
    own, *others = (amounts.of(each, "priority", default=0) for each in (block, *rivals))
    is_highest = own.variability == 0 and all(each.mean < own.mean for each in others)
    if is_highest and not any(_holds("given", "preempt", each, amounts) for each in rivals):
        details = {"block": block.name, "others": quoted((each.name for each in rivals), "or")}
        yield Problem("preempts-nothing", block.values["preempt"].span, details)


def _redrawn_rate(block: Instance, amounts: Amounts) -> Iterator[Problem]:
    for setting in ("scale", "rate", "per_hour", "per_day") if block.type == "arrivals" else ():
        if _holds("is_random", setting, block, amounts):
            yield Problem("rate-redrawn", block.values[setting].span)


def _mixed_batch(block: Instance, amounts: Amounts) -> Iterator[Problem]:
    service, classes = block.values.get("service"), amounts.network.flow.classes_at(block.name)
    by_class = isinstance(service, Table) and any(name in service for name in classes) and len(classes) > 1
    if by_class and "batch" in block.values and "batch_by" not in block.values:
        yield Problem("mixed-batch", block.values["batch"].span)


def _broken_while_held(pool: Instance, amounts: Amounts) -> Iterator[Problem]:
    is_told = "after_repair" in pool.values and pool.values["after_repair"].as_text() == "finish"
    if pool.name in amounts.network.claims.seized and "uptime" in pool.values and not is_told:
        yield Problem("broken-while-held", pool.values["uptime"].span)


def _lost_steps(route: Instance, amounts: Amounts) -> Iterator[Problem]:
    """Events and blocks of the user's own may lead anywhere."""
    flow, steps = amounts.network.flow, route.items("steps")
    if not steps or flow.entities_return or flow.has_own_blocks:
        return
    leading_back = nx.ancestors(flow.graph, route.name)
    for step, following in pairwise(steps):
        if following.key is step.key and step.each.as_text() not in leading_back:
            yield Problem("steps-left-out", step.each.span, {"route": route.name})


_CHECKS = (
    _fixed_priority,
    _unequal_lines,
    _misplaced_preemption,
    _redrawn_rate,
    _mixed_batch,
    _broken_while_held,
    _lost_steps,
)
