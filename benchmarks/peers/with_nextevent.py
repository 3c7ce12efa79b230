"""Each call reads, checks and compiles the model, runs it on one core and analyses the results."""

import atexit
import random
import shutil
import tempfile
from functools import partial
from pathlib import Path

import yaml

import nextevent
from nextevent.resources import bundled_models
from peers.figures import GAMMA, LOGNORMAL, NETWORK_RATE, STATIONS

MODELS = Path(__file__).parents[1] / "models"
_SCRATCH = Path(tempfile.mkdtemp())
atexit.register(shutil.rmtree, _SCRATCH)


def written(name, text):
    path = _SCRATCH / f"{name}.yaml"
    path.write_text(text, encoding="utf-8")
    return path


def line_of_stations(count, *, ranked=False):
    classes, priority = ("classes: {high: 0.3, low: 0.7}, ", "priority: {high: 1, low: 0}, ") if ranked else ("", "")

    def station(k):
        names = [f"s{each}" if each < count else "out" for each in (k, k + 1, k + 2)]
        routes = {name: sum(p for n, p in zip(names, (0.1, 0.8, 0.1), strict=True) if n == name) for name in names}
        return f"  s{k}: {{type: station, service: exponential(mean=1), {priority}to: {routes}}}"

    door = f"  door: {{type: arrivals, rate: {NETWORK_RATE}, {classes}to: s0}}"
    rest = ["  out: {type: exit}", "measures: {answer: out_mean_time}", "run: {until: 1000}"]
    return written(f"stations_{count}_{ranked}", "\n".join(["blocks:", door, *map(station, range(count)), *rest]))


def line_of_events(count):
    steps = {f"e{k}": {"schedule": [{"event": f"e{k + 1}", "after": "exponential(mean=1)"}]} for k in range(count - 2)}
    steps["e0"]["schedule"].append({"event": "e0", "after": "exponential(mean=1)"})
    events = {"start": {"schedule": ["e0"]}, **steps, f"e{count - 2}": {}}
    model = {"events": events, "measures": {"done": f"count(e{count - 2})"}, "run": {"until": 1000}}
    return written(f"events_{count}", yaml.safe_dump(model, sort_keys=False))


def _queue_with(service):
    text = bundled_models()["queue"].read_text(encoding="utf-8")
    return written(service.partition("(")[0], text.replace("exponential(rate=mu)", service))


def _measured(model, measure, until, pending=None, *, replications=1):
    settings = {"run.until": until} | ({"pending": pending} if pending else {})
    results = nextevent.run(model, set=settings, replications=replications, seed=random.getrandbits(32), workers=1)
    return results.to_dict()["scenarios"][0]["measures"][measure]["values"]


queue = partial(_measured, "queue", "Wq")
_ONE_STATION = (
    "blocks: {door: {type: arrivals, rate: 0.9, to: desk}, desk: {type: station, service: exponential(rate=1)}}"
)
queue_of_blocks = partial(_measured, written("one_station", _ONE_STATION), "desk_mean_wait")
gamma = partial(_measured, _queue_with("gamma(shape={}, scale={})".format(*GAMMA)), "Wq")
lognormal = partial(_measured, _queue_with("lognormal(mu={}, sigma={})".format(*LOGNORMAL)), "Wq")
network = partial(_measured, MODELS / "network.yaml", "answer")
network_of_blocks = partial(_measured, line_of_stations(STATIONS), "answer")
call_centre = partial(_measured, MODELS / "call_centre.yaml", "answer")
hold = partial(_measured, MODELS / "hold.yaml", "answer")


def components(count, *, replications=1):
    found = nextevent.run("three_components", replications=count * replications, seed=random.getrandbits(32), workers=1)
    if replications == 1:  # Timed. NumPy makes no list of its million values either.
        return [found]
    values = found.to_dict()["scenarios"][0]["measures"]["time_to_failure"]["values"]
    return [sum(values[k::replications]) / count for k in range(replications)]
