"""Random networks of blocks, with times that often coincide."""

import random

import yaml


def _time(rng):
    return rng.choice([1, 2, 0.5, "discrete_uniform(0, 3)", "exponential(mean=1)", {"red": 1, "blue": "uniform(0, 2)"}])


def _station(rng, pooled):
    def sometimes(chance):
        return rng.random() < chance

    block = {"type": "station", "service": _time(rng), "servers": rng.choice([1, 2, {0: 2, 3: 0, 5: 1, "every": 9}])}
    if sometimes(0.6):
        block |= {"room": rng.randrange(3), "when_full": rng.choice(["lose", "block"])}
    if sometimes(0.3) and block.get("when_full") != "block":
        block["balk_if"] = "random() < 0.2"
    if pooled:
        block["pool"] = {"staff": rng.choice([1, 2])}
    if sometimes(0.5):
        block["priority"] = {"red": 2, "blue": 1}
        block |= {} if pooled else {"preempt": rng.choice(["no", "resume", "restart"])}
    block |= {"patience": _time(rng)} if sometimes(0.4) else {}
    block |= {"shift_end": rng.choice(["resume", "restart"])} if sometimes(0.4) else {}
    block |= {"uptime": "discrete_uniform(3, 9)", "repair": 1} if sometimes(0.3) else {}
    if sometimes(0.25):
        block |= {"batch": 2} | ({"room": 2} if "room" in block else {})
    return block


def random_network(seed):
    """The model's text, and its stations."""
    rng = random.Random(seed)
    names = [f"s{k}" for k in range(rng.randint(1, 4))]
    pooled = [name for name in names if rng.random() < 0.3]
    stations = {name: _station(rng, name in pooled) for name in names}
    for k, name in enumerate(names):
        stations[name]["to"] = {rng.choice(names[k + 1 :] or ["exit"]): 0.8, "pause": 0.2}
    door = {"type": "arrivals", "gap": rng.choice([1, 2]), "group": rng.choice([1, 3]), "until": 40, "to": "s0"}
    blocks = {"door": door | {"classes": {"red": 0.4, "blue": 0.6}}, **stations}
    blocks["pause"] = {"type": "delay", "time": 1, "to": rng.choice(names)}
    blocks |= {"staff": {"type": "pool", "size": {0: 3, 4: 1, 6: 2, "every": 8}}} if pooled else {}
    measures = {"counted": " + ".join(f"{name}_present" for name in [*names, "pause"])}
    measures["held"] = " + ".join(f"{name}_busy" for name in [*names, *["staff"] * bool(pooled)])
    for name, block in stations.items():
        measures[f"{name}_most"] = f"time_maximum({name}_busy)"
        measures[f"{name}_longest"] = f"time_maximum(size({name}_line))"
        block["measures"] = ["utilisation"]
    return yaml.safe_dump(
        {"blocks": blocks, "measures": measures, "run": {"until": 30, "replications": 6}}, sort_keys=False
    ), stations
