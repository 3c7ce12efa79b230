"""How good the answers of `optimise` are: against exact optima, against simoptlib, and against Erlang C's staffing."""

import math
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import product
from pathlib import Path

import numpy as np
from scipy import stats

import nextevent

MODELS = Path(__file__).parent / "models"
LOAD, TARGET = 20, 0.8
AGENTS = """
time_unit: minutes
parameters: {staff: 40}
blocks:
  calls: {type: arrivals, rate: 5, to: agents}
  agents: {type: station, servers: staff, service: exponential(mean=4), answer_within: 20 s}
run: {warmup: 100, until: 700}
optimise: {minimise: staff, choose: {staff: {from: 5, to: 60, whole: true}}, subject_to: [agents_service_level >= 0.8]}
"""
STOCK = """
time_unit: days
parameters: {r: 5, Q: 5}
blocks:
  demand: {type: arrivals, rate: 5, to: shelf}
  shelf: {type: stock, reorder_at: r, order: Q, lead_time: 2, holding_cost: 1, backlog_cost: 9, cost_per_order: 40}
run: {warmup: 30, until: 430}
optimise:
  minimise: total_cost_rate
  choose: {r: {from: 0, to: 60, whole: true}, Q: {from: 1, to: 80, whole: true}}
"""
SERVICE_RATES = (1.2, 0.9, 1.3, 1.0)
LINE = """
parameters: {a: 0, b: 0, c: 0}
blocks:
  raw: {type: arrivals, at_start: 30, to: first}
  first: {type: station, service: exponential(rate=1.2), to: second}
  second: {type: station, service: exponential(rate=0.9), room: a, when_full: block, to: third}
  third: {type: station, service: exponential(rate=1.3), room: b, when_full: block, to: fourth}
  fourth: {type: station, service: exponential(rate=1.0), room: c, when_full: block, to: first}
run: {warmup: 100, until: 1100}
optimise:
  maximise: fourth_throughput
  choose: {a: &room {from: 0, to: 12, whole: true}, b: *room, c: *room}
  subject_to: [a + b + c <= 12]
"""
RATES = [
    round(100 + 1150 * math.exp(-(((k - 22) / 4) ** 2)) + 800 * math.exp(-(((k - 32) / 5) ** 2))) for k in range(48)
]
CALLS = ", ".join(f"{k // 2:02}:{k % 2 * 30:02}: {rate}" for k, rate in enumerate(RATES))
CENTRE = f"""
time_unit: minutes
blocks:
  calls: {{type: arrivals, per_hour: {{{CALLS}}}, to: agents}}
  agents: {{type: station, servers: 100, service: exponential(mean=5), answer_within: 20 s}}
run: {{closing: 24:00, period: 30 min}}
optimise: {{staff: agents, each_period: [agents_service_level >= 0.8]}}
"""


def answered_in_time(servers, load, services_allowed):
    if servers <= load:
        return 0.0
    blocked = stats.poisson.pmf(servers, load) / stats.poisson.cdf(servers, load)
    return 1 - blocked / (1 - load / servers * (1 - blocked)) * math.exp(-(servers - load) * services_allowed)


def stock_cost(r, Q):
    """The position is uniform from r + 1 to r + Q (Federgruen and Zheng, 1992)."""
    demand = np.arange(100)
    net = np.arange(r + 1, r + Q + 1)[:, None] - demand
    return 40 * 5 / Q + (np.maximum(net, -9 * net) @ stats.poisson.pmf(demand, 10)).mean()


def throughput(a, b, c):
    """From the Markov chain of how many are at each later station, with one that is blocked before it."""
    rooms = (int(a), int(b), int(c))
    states = {each: k for k, each in enumerate(product(*(range(room + 3) for room in rooms)))}
    rates = np.zeros((len(states), len(states)))
    for state, k in states.items():
        is_blocked = False
        for station in (3, 2, 1, 0):
            is_blocked = station < 3 and state[station] >= rooms[station] + 2 - is_blocked
            if not is_blocked and (station == 0 or state[station - 1]):
                after = tuple(n + (place == station) - (place == station - 1) for place, n in enumerate(state))
                rates[k, states[after]] += SERVICE_RATES[station]
    balance = np.vstack([(rates - np.diag(rates.sum(axis=1))).T[1:], np.ones(len(states))])
    chances = np.linalg.solve(balance, np.eye(len(states))[-1])
    return SERVICE_RATES[3] * sum(chances[k] for state, k in states.items() if state[2])


def exact_problems():
    """Each with its true goal, whether its conditions truly hold, and its optimum."""

    def is_enough(staff):
        return answered_in_time(staff, LOAD, 1 / 12) >= TARGET

    yield "Erlang C staffing", AGENTS, lambda staff: staff, is_enough, next(filter(is_enough, range(60)))
    best = min(stock_cost(r, Q) for r in range(30) for Q in range(1, 60))
    yield "(r, Q) stock", STOCK, stock_cost, lambda **_: True, best
    best = max(throughput(a, b, 12 - a - b) for a in range(13) for b in range(13 - a))
    yield "buffer allocation", LINE, throughput, lambda a, b, c: a + b + c <= 12, best


def optimum(model, settings, seed):
    return nextevent.run(model, set=settings, seed=seed, workers=1).to_dict()["optimum"]


def against_exact(seeds, model):
    print("| problem | within 1% of the optimum | claimed a false condition | worst gap |\n|---|---|---|---|")
    with ProcessPoolExecutor() as pool:
        for name, text, goal, holds, best in exact_problems():
            model.write_text(text)
            found = list(pool.map(partial(optimum, model, {"optimise.time": "3 s"}), range(1, seeds + 1)))
            gaps = np.array([abs(goal(**each["values"]) / best - 1) for each in found])
            false = sum(each["feasible"] and not holds(**each["values"]) for each in found)
            print(f"| {name} | {(gaps <= 0.01).sum()} of {seeds} | {false} | {gaps.max():.2%} |", flush=True)


def against_simopt(seeds=3):
    from peers import with_simopt

    whole = {"from": 0, "to": 200, "whole": True}
    levels = {"minimise": "daily_cost", "choose": {"quick_up_to": whole, "slow_up_to": whole}}
    policy = {"minimise": "daily_cost", "choose": {"s": {"from": 0, "to": 2000}, "S": {"from": 0, "to": 3000}}}
    alone = {"scenarios": "", "minimise": "", "s": 600, "S": 1200}
    cases = [
        (
            "DUALSOURCING-1",
            MODELS / "dual_sourcing.yaml",
            {},
            levels,
            lambda x: {"quick_up_to": x[1], "slow_up_to": x[0]},
        ),
        (
            "SSCONT-1",
            "ss_simopt",
            alone,
            policy | {"subject_to": ["S > s"]},
            lambda x: {"s": x[0], "S": x[0] + max(x[1], 1e-6)},
        ),
    ]
    print("\n| problem | solver | cost on fresh runs, mean of seeds | against ours |\n|---|---|---|---|")
    for name, model, settings, asked, values_of in cases:

        def cost(values, model=model, settings=settings):
            found = nextevent.run(model, set=settings | values, seed=999, replications=4000).to_dict()
            return found["scenarios"][0]["measures"]["daily_cost"]["mean"]

        started = time.perf_counter()
        ours = [
            optimum(model, settings | {"optimise": asked | {"time": "2 s"}}, seed)["values"] for seed in range(seeds)
        ]
        seconds, own = (time.perf_counter() - started) / seeds, np.mean([cost(each) for each in ours])
        print(f"| {name} | nextevent, {seconds:.1f} s on one core | {own:,.1f} | |", flush=True)
        for solver in with_simopt.SOLVERS if name == "SSCONT-1" else with_simopt.SOLVERS[:1]:
            theirs = np.mean([cost(values_of(with_simopt.solve(name, solver, seconds, seed))) for seed in range(seeds)])
            print(f"| | {solver} | {theirs:,.1f} | {theirs / own - 1:+.1%} |", flush=True)


def against_erlang(model):
    model.write_text(CENTRE)
    started = time.perf_counter()
    ours = [each["needs"] for each in nextevent.run(model).to_dict()["optimum"]["staffing"]["periods"]]
    seconds = time.perf_counter() - started
    erlangs = [next(n for n in range(999) if answered_in_time(n, rate / 12, 1 / 15) >= TARGET) for rate in RATES]
    print("\n| staffed by | agent-hours | peak | worst half hour | half hours below 80% |\n|---|---|---|---|---|")
    for name, needs in ((f"nextevent, in {seconds:.0f} s", ours), ("Erlang C", erlangs)):
        settings = {"optimise": "", "blocks.agents.servers": {30 * k: n for k, n in enumerate(needs)}}
        (found,) = nextevent.run(model, set=settings, seed=999, replications=3000).to_dict()["scenarios"]
        levels = np.array(found["periods"]["measures"]["agents_service_level"]["mean"])
        print(f"| {name} | {sum(needs) / 2:,.1f} | {max(needs)} | {levels.min():.1%} | {(levels < TARGET).sum()} |")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        against_exact(int(sys.argv[1]) if len(sys.argv) > 1 else 100, Path(folder, "model.yaml"))
        against_simopt()
        against_erlang(Path(folder, "model.yaml"))
