"""The bundled blocks against formulas that are worked out here."""

import math

import numpy as np
import pytest
from scipy import stats

from helpers import assert_mean, bundled, measures

RUN = "run: {until: 6000, warmup: 300, replications: 40}\n"


def station(rate, settings, more=""):
    source = f"  door: {{type: arrivals, rate: {rate}, to: desk{more}}}"
    return measures(f"blocks:\n{source}\n  desk: {{type: station, {settings}}}\n{RUN}")


def birth_and_death(births, deaths, states):
    weights = np.cumprod([1, *(births(n) / deaths(n + 1) for n in range(states))])
    return weights / weights.sum(), np.arange(states + 1)


def test_erlang_b_holds_for_any_service_distribution():
    found = station(4, "servers: 5, room: 0, service: 'uniform(0.5, 1.5)'")
    terms = [4**n / math.factorial(n) for n in range(6)]
    assert_mean(found["desk_share_lost"], terms[-1] / sum(terms))


def test_erlang_c():
    found = station(2.4, "servers: 3, service: exponential(mean=1)")
    p, n = birth_and_death(lambda n: 2.4, lambda n: min(n, 3), 300)
    assert_mean(found["desk_mean_wait"], p[3:].sum() / (3 - 2.4))
    assert_mean(found["desk_mean_waiting"], p @ np.maximum(0, n - 3))
    assert_mean(found["desk_utilisation"], 0.8)


def test_erlang_a():
    found = station(3.3, "servers: 3, service: exponential(mean=1), patience: exponential(mean=2)")
    p, n = birth_and_death(lambda n: 3.3, lambda n: min(n, 3) + max(0, n - 3) / 2, 200)
    assert_mean(found["desk_share_reneged"], p @ np.maximum(0, n - 3) / 2 / 3.3)


def test_mm1k():
    found = station(1.2, "room: 4, service: exponential(mean=1)")
    p, n = birth_and_death(lambda n: 1.2, lambda n: 1, 5)
    assert_mean(found["desk_share_lost"], p[-1])
    assert_mean(found["exit_mean_time"], p @ n / (1.2 * (1 - p[-1])))


def test_balking_that_grows_with_the_line():
    found = station(2, "service: exponential(mean=1), balk_if: random() > 1 / (desk_present + 1)")
    assert_mean(found["desk_utilisation"], 1 - math.exp(-2))


@pytest.mark.parametrize("order", ["fifo", "lifo", "random"])
def test_pollaczek_khinchine_in_any_order(order):
    found = station(0.7, f"order: {order}, service: 'gamma(shape=0.5, scale=2)'")
    assert_mean(found["desk_mean_wait"], 0.7 * 3 / (2 * 0.3))


TWO_CLASSES = ", classes: {high: 0.4, low: 0.6}"
RANKED = "priority: {high: 2, low: 1}, service: {high: 1, low: 'uniform(0, 2)'}"
RESIDUAL_HIGH, RESIDUAL = 0.28 / 2, (0.28 + 0.42 * 4 / 3) / 2


def test_priority_without_preemption():
    found = station(0.7, RANKED, TWO_CLASSES)
    assert_mean(found["desk_mean_wait_of[high]"], RESIDUAL / 0.72)
    assert_mean(found["desk_mean_wait_of[low]"], RESIDUAL / 0.72 / 0.3)


def test_preemptive_resume():
    found = station(0.7, f"{RANKED}, preempt: resume", TWO_CLASSES)
    assert_mean(found["desk_mean_stay_of[high]"], 1 + RESIDUAL_HIGH / 0.72)
    assert_mean(found["desk_mean_stay_of[low]"], 1 / 0.72 + RESIDUAL / 0.72 / 0.3)


def test_preemptive_restart_wastes_work():
    found = station(0.5, "priority: {high: 2, low: 1}, service: 1, preempt: restart", TWO_CLASSES)
    assert_mean(found["desk_utilisation"], 0.2 + 0.3 * math.expm1(0.2) / 0.2)


def test_breakdowns():
    """Avi-Itzhak and Naor's M/M/1 queue with a server that fails at any time."""
    found = station(0.5, "service: exponential(mean=1), uptime: exponential(mean=8), repair: exponential(mean=2)")
    assert_mean(found["desk_availability"], 0.8)
    assert_mean(found["exit_mean_time"], (1 + 0.8 * 0.2 * 2) / (0.8 - 0.5))


def test_batch_service():
    found = station(2, "batch: 4, service: exponential(mean=1)")
    (root,) = (r.real for r in np.roots([1, 0, 0, 0, -3, 2]) if abs(r.imag) < 1e-9 and 0 < r.real < 0.999)
    idle = (1 - root) / (2 + 1 - root)
    assert_mean(found["desk_mean_waiting"], (1 - idle) * root / (1 - root))
    assert_mean(found["desk_throughput"], 2)


def test_arrivals_in_groups():
    found = station(0.25, "service: exponential(mean=1)", ", group: 3")
    assert_mean(found["exit_mean_time"], (3 + 1) / 2 / (1 - 0.75))


def test_a_jackson_network():
    found = measures(f"""
        blocks:
          door: {{type: arrivals, rate: 1, to: a}}
          a: {{type: station, service: exponential(rate=2.5), to: {{b: 0.6, c: 0.4}}}}
          b: {{type: station, service: exponential(rate=1.5), to: {{a: 0.5, exit: 0.5}}}}
          c: {{type: delay, time: 2}}
        {RUN}""")
    a = 1 / 0.7
    assert_mean(found["exit_mean_time"], a / (2.5 - a) + 0.6 * a / (1.5 - 0.6 * a) + 0.4 * a * 2)


def test_machine_repair():
    p, n = birth_and_death(lambda n: (10 - n) / 40, lambda n: min(n, 2) / 4, 10)
    assert_mean(measures(bundled("machine_repair"))["running_mean_present"], 10 - p @ n)


def test_two_stations_that_share_a_pool_are_one_queue():
    found = measures(f"""
        blocks:
          one: {{type: arrivals, rate: 0.4, to: a}}
          other: {{type: arrivals, rate: 1.1, to: b}}
          staff: {{type: pool, size: 2}}
          a: {{type: station, pool: staff, service: exponential(mean=1)}}
          b: {{type: station, pool: staff, service: exponential(mean=1)}}
        {RUN}""")
    for station_name in "ab":
        assert_mean(found[f"{station_name}_mean_wait"], 0.75**2 / (1 - 0.75**2))
    assert_mean(found["staff_utilisation"], 0.75)


@pytest.mark.parametrize("room", [0, 2])
def test_two_machines_with_blocking(room):
    found = measures(f"""
        blocks:
          parts: {{type: arrivals, at_start: 20, to: a}}
          a: {{type: station, service: exponential(mean=1), to: b}}
          b: {{type: station, service: exponential(mean=1), room: {room}, when_full: block, to: a}}
        {RUN}""")
    assert_mean(found["b_throughput"], (room + 2) / (room + 3))
    assert_mean(found["a_share_blocked"], 1 / (room + 3))


def stock(policy):
    store = f"  store: {{type: stock, lead_time: 2, {policy}}}"
    return measures(f"blocks:\n  door: {{type: arrivals, rate: 3, to: store}}\n{store}\n{RUN}")


@pytest.mark.parametrize("policy", ["order: 5", "up_to: 9"])
def test_stock_with_back_orders(policy):
    """With unit demands the two policies are one, and the stock position is uniform above the reorder level."""
    found, demand, positions = stock(f"reorder_at: 4, {policy}"), np.arange(60), np.arange(5, 10)[:, None]
    p = stats.poisson(6).pmf(demand)
    assert_mean(found["store_mean_on_hand"], (np.maximum(0, positions - demand) @ p).mean())
    assert_mean(found["store_mean_wait"], (np.maximum(0, demand - positions) @ p).mean() / 3)
    assert_mean(found["store_fill_rate"], ((positions > demand) @ p).mean())


def test_a_base_stock_with_lost_sales_is_erlang_b():
    terms = [6**n / math.factorial(n) for n in range(8)]
    assert_mean(stock("reorder_at: 6, up_to: 7, when_short: lose")["store_fill_rate"], 1 - terms[-1] / sum(terms))
