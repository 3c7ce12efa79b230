"""Where and when time is lost, and by whom. Nothing is said that the intervals do not support."""

from collections.abc import Iterator

from nextevent.document.study import Document, ScenarioRecord
from nextevent.report.drawings.flow_map import brief
from nextevent.report.text.figures import Estimated, ends_of, exists, percent
from nextevent.report.text.readable import by_identifier, spaced
from nextevent.report.text.sentences import amount, clock_unit, is_clear, moment
from nextevent.report.text.tables import in_period
from nextevent.units import DAY
from nextevent.wording import listed

MOST_OF_IT, HEAVY_LOAD, OFTEN_BLOCKED, NOTABLE_LOSS = 0.5, 80, 10, 1  # The last three in per cent.
NOTABLY_MORE, SLIGHT_QUEUE = 1.3, 0.05
_LOSSES = {"share_reneged": "give up waiting", "share_lost": "find no room", "share_balked": "will not join the line"}


def _said(measure: Estimated, unit: str | None = None) -> str:
    return f"{brief(measure['mean'])} {measure['unit'] if unit is None else unit}".replace(" %", "%").strip()


def _is_above(one: Estimated, other: Estimated, by: float = 1.0) -> bool:
    low, high = ends_of(one)[0], ends_of(other)[1] if other["mean"] else 0.0
    is_sound = not one.get("few_seen") and exists(low) and exists(high) and exists(other["mean"])
    return bool(is_sound and low > high and one["mean"] >= by * other["mean"])  # type: ignore[operator]


class Story:
    """`document` is one that is `readable`."""

    def __init__(self, document: Document, scenario: ScenarioRecord) -> None:
        self.document, self.scenario, self.measures = document, scenario, by_identifier(scenario)
        flow = document["model"].get("flow")
        self.links = flow["links"] if flow else []
        self.blocks = [
            each["name"] for each in document["model"]["blocks"] if each["type"] not in ("join", "diary", "gate")
        ]
        self.queues = self.of_each("mean_waiting")

    def of_each(self, part: str) -> dict[str, Estimated]:
        """By block, the greatest first."""
        found = {name: self.measures.get(f"{name}_{part}") for name in self.blocks}
        known = [(name, each) for name, each in found.items() if each and exists(each["mean"])]
        return dict(sorted(known, key=lambda pair: -pair[1]["mean"]))

    def sentences(self) -> Iterator[str]:
        total = sum(each["mean"] for each in self.queues.values())
        if self.queues and total < SLIGHT_QUEUE:
            yield "Hardly anybody waits."
        elif self.queues:
            worst = next(iter(self.queues))
            yield " ".join([self.where(worst, total), *self.why(worst)])
            if said := [*self.when(worst), *self.whom(worst)]:
                there = "There" if len(self.queues) == 1 or self.stands_out(worst) else f"At {spaced(worst)}"
                yield f"{there}, {', and '.join(said)}."
        yield from self.losses()

    def stands_out(self, name: str) -> bool:
        own, rest = self.queues[name], [each for other, each in self.queues.items() if other != name]
        is_most = own["mean"] >= MOST_OF_IT * sum(each["mean"] for each in self.queues.values())
        return is_most and all(_is_above(own, each) for each in rest)

    def where(self, worst: str, total: float) -> str:
        """The mean number waiting is the rate at which time is lost (Little)."""
        wait = self.measures.get(f"{worst}_mean_wait")
        length = f", where the mean wait is {_said(wait)}" if wait and exists(wait["mean"]) else ""
        if len(self.queues) == 1:
            return f"All the waiting is at {spaced(worst)}{length}."
        if self.stands_out(worst):
            share = percent(self.queues[worst]["mean"] / total, 2)
            return f"Most of the waiting, {share} of it, is at {spaced(worst)}{length}."
        shares = (
            f"{spaced(name)} ({percent(each['mean'] / total, 2)})" for name, each in list(self.queues.items())[:3]
        )
        return f"No one step holds most of the waiting. It is shared by {listed(shares)}."

    def why(self, worst: str) -> Iterator[str]:
        loads = self.of_each("utilisation")
        pools = [each["source"] for each in self.links if each["kind"] == "uses" and each["target"] == worst]
        owner = next((name for name in loads if name in (worst, *pools)), None)
        blocked = self.measures.get(f"{worst}_share_blocked")
        if not (owner and self.stands_out(worst)):
            return
        who, load = "Its servers" if owner == worst else f"The {spaced(owner)}", loads[owner]
        if blocked and (blocked["mean"] or 0) >= OFTEN_BLOCKED:
            yield f"The cause may lie further on: it is held up by a full line for {_said(blocked)} of its time."
        elif (
            load["mean"] >= HEAVY_LOAD
            and len(loads) > 1
            and all(_is_above(load, each) for name, each in loads.items() if name != owner)
        ):
            yield f"{who} are busy {_said(load)} of their time, more than any others: this is the bottleneck."
        else:
            yield f"{who} are busy {_said(load)} of their time."

    def when(self, worst: str) -> Iterator[str]:
        periods, wait = self.scenario["periods"], self.measures.get(f"{worst}_mean_wait")
        by_period = (
            {
                label: periods["measures"].get(name)
                for label, name in zip(self.measures, self.scenario["measures"], strict=True)
            }
            if periods
            else {}
        )
        waits, queues = (by_period.get(f"{worst}_{part}") for part in ("mean_wait", "mean_waiting"))
        if not (periods and wait and waits and queues):
            return
        # Of the periods with a longer wait, the one in which most time is lost. A few stragglers may wait longer still.
        worse = [
            k
            for k, each in enumerate(waits["mean"])
            if exists(each) and _is_above(in_period(waits, k), wait, NOTABLY_MORE)
        ]
        if worse:
            place = max(worse, key=lambda k: queues["mean"][k] or 0)
            start, peak = periods["starts"][place], in_period(waits, place)
            with_day = periods["starts"][-1] * (clock_unit(self.document) or 0) >= DAY
            ends = (start, start + periods["length"])
            span = " to ".join(moment(self.document, time, with_day=with_day) for time in ends)
            yield f"the wait rises to {_said(peak, wait['unit'])} for those who come from {span}"

    def whom(self, worst: str) -> Iterator[str]:
        prefix = f"{worst}_mean_wait_of["
        found = [
            (label[len(prefix) : -1], each)
            for label, each in self.measures.items()
            if label.startswith(prefix) and exists(each["mean"])
        ]
        if len(found) > 1:
            found.sort(key=lambda pair: pair[1]["mean"] / pair[1]["factor"])
            (best, least), (kind, most) = found[0], found[-1]
            if _is_above(_unscaled(most), _unscaled(least), NOTABLY_MORE):
                yield f"{spaced(kind)} cases wait {_said(most)}, against {_said(least)} for {spaced(best)} ones"

    def losses(self) -> Iterator[str]:
        found = [(each, name, how) for part, how in _LOSSES.items() for name, each in self.of_each(part).items()]
        if notable := [each for each in found if each[0]["mean"] >= NOTABLE_LOSS and not each[0].get("few_seen")]:
            share, name, how = max(notable, key=lambda each: each[0]["mean"])
            yield f"Of those who come to {spaced(name)}, {_said(share)} {how}."


def _unscaled(measure: Estimated) -> Estimated:
    amounts = (key for key in ("mean", "low", "high", "half_width") if exists(measure.get(key)))
    return {**measure, **{key: measure[key] / measure["factor"] for key in amounts}}


def gain(document: Document) -> str:
    """What the best scenario gains over the first. Empty if there is no such thing to say."""
    selection, first = document["selection"], document["scenarios"][0]
    if not (selection and selection["best"]) or selection.get("few_seen") or len(selection["goals"]) > 1:
        return ""
    (goal,), best = selection["goals"], selection["best"][0]
    row = next(
        (
            each
            for each in document["comparisons"]
            if (each["measure"], each["a"], each["b"]) == (goal, first["name"], best)
        ),
        None,
    )
    if not (row and is_clear(row) and exists(row["difference"])):
        return ""
    before, after = (
        first["measures"][goal],
        next(each for each in document["scenarios"] if each["name"] == best)["measures"][goal],
    )
    size = amount({**row, "difference": abs(row["difference"])}, "difference", before["unit"].replace("%", "points"))
    way = "raises" if row["difference"] > 0 else "lowers"
    return f"It {way} that by {size}: from {_said(before)} in `{first['name']}` to {_said(after)}."
