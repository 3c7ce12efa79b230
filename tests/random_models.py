"""Valid models made at random, which use every part of the language. Some stop on an error, as real ones do."""

import random

import yaml

DRAWS = [
    "random()",
    "exponential(mean=1 + abs({}))",
    "exponential(rate=rate)",
    "uniform(0, 2)",
    "erlang(k=3, mean=2)",
    "gamma(shape=0.4, scale=2)",
    "gamma(shape=1 + min(9, abs({})), scale=1)",
    "abs(normal(1, 2))",
    "lognormal(mean=1, sd=1)",
    "triangular(0, 1, 3)",
    "weibull(shape=1.5, scale=1)",
    "bernoulli(0.4)",
    "binomial(300, 0.4) / 100",
    "poisson(2)",
    "poisson(90) / 50",
    "geometric(0.5)",
    "negative_binomial(2, 0.6)",
    "discrete([0, 1, 2], [0.3, 0.3, 0.4])",
    "discrete(weights, table[2])",
    "empirical(weights)",
    "replay(weights, then=1)",
    "beta(0.5, 2)",
    "pert(0, 1, 4)",
    "chi_squared(1)",
    "loglogistic(shape=4, scale=1)",
    "discrete_uniform(0, 3)",
    "hyperexponential(probabilities=table[2], means=weights)",
    "empirical(edges=[0, 1, 2, 5], counts=weights)",
    "truncated(normal(1, 2), min=0, max=2 + abs({}))",
    "mixture([1, gap, uniform(2, 3)], table[2])",
    "sum_of(2, random())",
    "from_density(x * x, min=0, max=2, peak=4)",
    "abs(normal(0, 1, method=box_muller))",
    "poisson(1, method=product)",
    "replay(weights, cycle=true)",
    "twin",
    "gap",
]
ORDERS = ["fifo", "lifo", "random", {"lowest": "rank"}, {"highest": "rank"}]
TIMED = ["a", "b", "c"]


class Maker:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.pick = self.random.choice
        self.locals = []

    def chance(self, p):
        return self.random.random() < p

    def member(self):
        return self.pick(["one", "three", f"1 + floor(abs({self.pick(['x', 'y'])})) % 3"])

    def level(self, depth=2):
        """An expression over the state alone."""
        return self.number(depth, leaves=["x", "y", "rate", "2", "0.5", "size(line)", "size(bag)", "sum(z)"])

    def number(self, depth=2, leaves=None):
        if depth == 0 or self.chance(0.25):
            found = [f"z[{self.member()}]", f"size(lines[{self.member()}])", f"table[1][{self.member()}]"]
            return self.pick((leaves or ["x", "y", "now", "3", self.draw(), *self.locals]) + found)
        a, b, c = (self.number(depth - 1, leaves) for _ in range(3))
        forms = [f"({a} {sign} {b})" for sign in ("+", "-", "*", "<", ">=", "==", "!=", "and", "or")]
        forms += [f"{name}({a})" for name in ("abs", "floor", "ceil", "round", "sin", "cos")]
        forms += [f"{name}(1 + abs({a}))" for name in ("sqrt", "ln", "log10")]
        forms += [f"min({a}, {b})", f"max({a}, {b}, {c})", f"({a} if {b} else {c})", f"(not {a})", f"(-{a})"]
        forms += [f"({a} / (1 + abs({b})))", f"({a} % 3)", f"exp(-abs({a}))", f"(abs({a}) ^ 0.7)", f"round({a}, 1)"]
        return f"({a} / {b})" if self.chance(0.005) and not leaves else self.pick(forms)

    def draw(self):
        return self.pick(DRAWS).format(self.pick(["x", "y"]))

    def queue(self):
        return self.pick(["line", f"lines[{self.member()}]"])

    def statement(self, depth):
        queue, number = self.queue(), self.number()
        simple = [
            f"{self.pick(['x', 'y', f'z[{self.member()}]'])} = {number} % 7",
            f"add({queue}, e)",
            f"add({queue}, new(job, rank={number}))",
            f"add(bag, {number})",
            f"e.rank += {number}",
            f"record(seen, {number})",
            f"record(each[{self.member()}], {number})",
            {"if": f"size({queue}) > 0", "then": [f"e = take({queue})", "record(seen, e.born + e.id)"]},
            {"if": "size(bag) > 0", "then": ["y = (first(bag) + take(bag)) % 5"]},
            {"if": f"contains({queue}, e)", "then": [f"remove({queue}, e)"]},
        ]
        if depth and self.chance(0.2):
            return {"if": number, "then": self.block(depth - 1), "else": self.block(depth - 1)}
        if depth and self.chance(0.1):
            return {"repeat": f"floor(abs({number})) % 4", "do": self.block(depth - 1)}
        return self.pick(simple)

    def block(self, depth=2):
        return [self.statement(depth) for _ in range(self.random.randint(1, 4))]

    def edge(self):
        edge = {"event": self.pick(TIMED), "with": {"e": "e", "k": f"floor(abs({self.number(1)})) % 3"}}
        if self.chance(0.75):
            edge["after"] = self.pick([self.draw(), self.draw(), "1", "0", f"floor({self.draw()})"])
            edge |= {"priority": self.number(1)} if self.chance(0.3) else {}
        return edge | {"if": f"random() < {self.pick([0.25, 0.4])}"}

    def cancellation(self):
        given = {name: value for name, value in (("e", "e"), ("k", self.pick("012"))) if self.chance(0.5)}
        return {"event": self.pick(TIMED), "all": self.chance(0.3), "if": self.number(1), "with": given}

    def event(self, *first):
        return {
            "do": [*first, *self.block()],
            "cancel": [self.cancellation() for _ in range(self.random.randint(0, 2))],
            "schedule": [self.edge() for _ in range(self.random.randint(1, 3))],
        }

    def events(self):
        fresh = "let e = new(job)"
        events = {"start": {"schedule": ["tick"]}, "tick": self.event(fresh)}
        events["tick"]["schedule"].append({"event": "tick", "after": self.pick(["gap", "1"])})
        events["drain"] = {"when": f"size(line) > {self.pick('139')}", **self.event("let e = take(line)")}
        events["serve"] = {"per": "place", "when": "size(lines[place]) > 2 + z[place]", **self.event(fresh)}
        events["serve"]["do"] = [fresh, "e = take(lines[place])"]
        events["drain"]["do"] = ["let e = take(line)", "x = e.rank % 7"]
        events["notice"] = {
            "when": f"size(bag) > {self.pick('024')} and y < 0.5",
            "do": ["y = take(bag) + 1", "x += 1"],
        }
        self.locals = ["k", "e.rank"]
        takes = {"e": "job", "k": "number"}
        return events | {name: {"takes": takes, "priority": self.pick([0, 0, 1]), **self.event()} for name in TIMED}

    def model(self):
        statistics = ("mean", "total", "count", "sd", "minimum", "maximum")
        return {
            "parameters": {"rate": 1.5, "weights": [1, 0.5, 2], "table": [[1, 2, 3], [0.2, 0.3, 0.5]]},
            "sets": {"place": ["one", "two", "three"]},
            "inputs": {
                "gap": "exponential(rate=rate)",
                "twin": {"draw": "uniform(0, 2)", "correlated_with": {"gap": 0.5}},
            },
            "entities": {"job": {"born": "now", "rank": "floor(3 * random())"}},
            "state": {"x": 0, "y": "random()", "z": {"initial": 0, "per": "place"}},
            "queues": {
                "line": {"of": "job", "order": self.pick(ORDERS)},
                "lines": {"of": "job", "per": "place", "order": self.pick(ORDERS)},
                "bag": {"order": self.pick([*ORDERS[:3], {"lowest": "value"}])},
            },
            "tallies": {"seen": None, "each": {"per": "place"}},
            "events": self.events(),
            "measures": {
                **{f"m_{name}": f"{name}(seen)" for name in statistics},
                **{f"t_{name}": f"time_{name}({self.level()})" for name in ("average", "minimum", "maximum")},
                "median": "quantile(seen, 0.5)",
                "above": {"per": "place", "value": "share_above(each[place], 1)"},
                "served": "count(serve) + x + y + sum(z)",
            },
            "run": {
                "until": 40,
                "warmup": self.pick([0, 5]),
                "replications": 3,
                "generator": self.pick(["sfc64", "sfc64", "lcgrand", "mrg32k3a"]),
                "limits": {"events": 1500, "events_per_instant": 200, "pending_events": 300, "queued_items": 2000},
                **({"stop_when": "count(a) > 30"} if self.chance(0.2) else {}),
            },
        }


def random_model(seed):
    return yaml.safe_dump(Maker(seed).model(), sort_keys=False, width=1000)


def chain(events):
    """A line of delays, with that many events."""
    last = events - 3
    stages = [f"  s{k}: {{do: [n{k % 10} += 1], schedule: [{{event: s{k + 1}, after: stage}}]}}" for k in range(last)]
    return "\n".join(
        [
            "state: {done: 0, " + ", ".join(f"n{k}: 0" for k in range(10)) + "}",
            "inputs: {stage: exponential(mean=1)}",
            "events:",
            "  start: {schedule: [{event: arrive}]}",
            "  arrive: {schedule: [{event: s0}, {event: arrive, after: exponential(mean=5)}]}",
            *stages,
            f"  s{last}: {{do: [done += 1]}}",
            "measures: {finished: done, steps: " + " + ".join(f"n{k}" for k in range(10)) + "}",
            "run: {until: 500}",
        ]
    )
