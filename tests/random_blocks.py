"""Random networks of all the blocks, with times that often coincide."""

import random
from typing import NamedTuple

import yaml

POOLS = ("staff", "rooms")


class Network(NamedTuple):
    """`most` has the limit of each measure that has one. It `drains` unless some work may never be done."""

    text: str
    most: dict
    drains: bool


class _Maker:
    def __init__(self, seed):
        self.rng = random.Random(seed)
        self.blocks, self.used, self.drains = {}, set(), True

    def sometimes(self, chance, **settings):
        return settings if self.rng.random() < chance else {}

    def one_of(self, *choices):
        return self.rng.choice(choices)

    def time(self):
        by_class, by_time = {"red": 1, "blue": "uniform(0, 2)"}, {0: 1, 2: "discrete_uniform(0, 2)", "every": 5}
        return self.one_of(1, 2, 0.5, "discrete_uniform(0, 3)", "exponential(mean=1)", by_class, by_time)

    def claim(self):
        claim = self.one_of(
            "staff",
            "rooms",
            {"staff": 2},
            ["staff", "rooms"],
            {"any_of": ["rooms", "staff"]},
            {"red": {"staff": 2}, "blue": {"any_of": ["staff", "rooms"]}},
        )
        self.used |= {pool for pool in POOLS if pool in str(claim)}
        return claim

    def line(self):
        block = self.sometimes(0.5, room=self.rng.randrange(3), when_full=self.one_of("lose", "block"))
        if block.get("when_full") != "block":
            block |= self.sometimes(0.25, balk_if="random() < 0.2")
        ageing = {"priority": "min(3, now - arrived)", "rerank": True}
        block |= self.one_of({}, {"priority": {"red": 2, "blue": 1}}, {"priority": 1.5}, ageing, {"order": "random"})
        return block | self.sometimes(0.4, patience=self.time()) | self.sometimes(0.2, answer_within=1)

    def stoppages(self):
        block = self.sometimes(0.3, uptime="discrete_uniform(3, 9)", repair=1)
        if block:
            block |= {"uptime_counts": self.one_of("clock", "on_duty", "busy")}
            block |= {"after_repair": self.one_of("resume", "restart", "finish")}
            block |= self.sometimes(0.3, repair_pool="fitter")
            self.used |= {"fitter"} if "repair_pool" in block else set()
        return block | self.sometimes(0.2, breaks={"2-3": self.one_of(1, "all"), "every": 7})

    def station(self):
        block = {"type": "station", "service": self.time(), **self.line(), **self.sometimes(0.5, pool=None)}
        block |= {"pool": self.claim()} if "pool" in block else {}
        if "pool" not in block or self.rng.random() < 0.6:
            block |= {"servers": self.one_of(1, 2, {0: 2, 3: 0, 5: 1, "every": 9}), **self.stoppages()}
        if "priority" in block or "pool" in block:
            block |= self.sometimes(0.5, preempt=self.one_of("resume", "restart"))
        block |= self.sometimes(0.3, shift_end=self.one_of("resume", "restart"))
        block |= self.sometimes(0.2, setup=self.one_of(0.5, {"red": {"blue": 1}, "blue": {"red": 0}}))
        if self.rng.random() < 0.3:
            block |= {
                "batch": 2,
                **self.sometimes(0.5, min_batch=2, batch_timeout=2),
                **self.sometimes(0.4, batch_by="class"),
            }
            block |= {"room": 2} if "room" in block else {}
        self.drains &= block.get("shift_end") != "restart"
        return block

    def step(self, name, to):
        kind = self.one_of(*["station"] * 5, "seize", "seize", "release", "gate", "conveyor", "fork", "stock", "diary")
        if kind == "station":
            block = self.station()
        elif kind == "seize":
            block = {"type": kind, "pool": self.claim(), **self.line()}
        elif kind == "release" and any(each["type"] == "seize" for each in self.blocks.values()):
            block = {"type": kind, **self.sometimes(0.5, after=self.time())}
        elif kind == "conveyor":
            block = {"type": kind, "length": 2, "speed": 2, "accumulating": self.one_of(True, False), **self.line()}
        elif kind == "stock":
            short = self.one_of("backorder", "wait_for_all", "lose", "lose_all")
            block = {
                "type": kind,
                "quantity": "discrete_uniform(1, 2)",
                "reorder_at": 1,
                "up_to": 4,
                "when_short": short,
            }
            block |= {"lead_time": 1, **self.sometimes(0.5, **{"from": "depot"})}
            self.blocks |= (
                {"depot": {"type": kind, "reorder_at": 0, "order": 5, "lead_time": 2}} if "from" in block else {}
            )
        elif kind == "diary":
            block = {"type": kind, "slots": {0: 2, 1: 3, "every": 2}, "notice": self.one_of(0, 1), **self.line()}
        elif kind == "fork":
            self.blocks[f"{name}_apart"] = {"type": "delay", "time": self.time(), "to": f"{name}_meet"}
            self.blocks[f"{name}_meet"] = {"type": "join", "parts_of": name, "to": to}
            block, to = {"type": "split", "copies": 2}, [f"{name}_apart", f"{name}_meet"]
        else:
            block = {"type": "gate", "open_when": {"1-3": True, "every": 4}, **self.line()}
        self.blocks[name] = block | {"to": to}

    def pool(self):
        shifts = {"early": {"0-5": 2, "every": 8}, "late": {"4-8": 1, "every": 8}}
        size = self.one_of({"size": 2}, {"size": {0: 3, 4: 1, 6: 2, "every": 8}}, {"shifts": shifts})
        return {
            "type": "pool",
            **size,
            **self.stoppages(),
            "reserve": self.rng.random() < 0.4,
            "also": ["utilisation_of", "utilisation_at"],
        }

    def fill(self):
        names = [f"s{k}" for k in range(self.rng.randint(1, 5))]
        door = {"type": "arrivals", "gap": self.one_of(1, 2), "group": self.one_of(1, 3), "until": 30, "to": "s0"}
        self.blocks["door"] = door | {"classes": {"red": 0.4, "blue": 0.6}}
        for name, following in zip(names, [*names[1:], "exit"], strict=True):
            self.step(name, {following: 0.85, "pause": 0.15})
        self.blocks["pause"] = {"type": "delay", "time": 1, "to": self.one_of(*names)}
        if self.rng.random() < 0.2:
            distances = {"pause": {self.blocks["pause"]["to"]: 2}}
            self.blocks["van"] = {"type": "fleet", "size": 2, "speed": 2, "distances": distances}
            self.blocks["pause"]["via"] = "van"
        self.blocks |= {name: self.pool() for name in POOLS if name in self.used}
        self.blocks |= {"fitter": {"type": "pool", "size": 1}} if "fitter" in self.used else {}


def _most(block):
    size = block.get("servers", block.get("size"))
    return max(value for key, value in size.items() if key != "every") if isinstance(size, dict) else size or 3


def random_network(seed):
    maker = _Maker(seed)
    maker.fill()
    blocks, most = maker.blocks, {}
    holding = [name for name, each in blocks.items() if each["type"] not in ("arrivals", "pool", "release", "split")]
    measures = {
        "counted": " + ".join(f"{name}_present" for name in holding if name != "depot"),
        "wholes": "total_whole",
    }
    measures["held"] = " + ".join([f"{pool}_busy" for pool in POOLS if pool in blocks] or ["0"])
    serving = [name for name, each in blocks.items() if each["type"] == "station" and "pool" in each]
    if serving:
        in_use = f"({' + '.join(f'{name}_busy' for name in serving)}) - ({measures['held']})"
        measures["served_by_nobody"], most["served_by_nobody"] = f"time_average(max(0, {in_use}))", 0
    for name, block in blocks.items():
        if "servers" in block or block["type"] in ("pool", "fleet"):
            measures[f"{name}_most"], most[f"{name}_most"] = f"time_maximum({name}_busy)", _most(block)
            measures[f"{name}_below"], most[f"{name}_below"] = f"-time_minimum({name}_busy)", 0
            most[f"{name}_utilisation"] = 1 + 1e-12
        if "room" in block:
            measures[f"{name}_longest"], most[f"{name}_longest"] = f"time_maximum(size({name}_line))", block["room"]
    # A deadlock that runs through both a held pool and a blocked server is not named.
    is_mixed = any(each["type"] == "seize" for each in blocks.values()) and "'block'" in str(blocks)
    model = {"blocks": blocks, "measures": measures, "run": {"until": 25, "replications": 4}}
    return Network(yaml.safe_dump(model, sort_keys=False), most, maker.drains and not is_mixed)
