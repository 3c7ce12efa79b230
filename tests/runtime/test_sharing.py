"""Blocks that are alike share their machine code, and keep their own numbers."""

from helpers import blocks, machine_code, outcome, study
from nextevent.runtime.native.program import Assembled


def line(count):
    stations = (
        f"s{k}: {{type: station, servers: 2, service: 'uniform(0.1, {1.5 + k / 64})', to: s{k + 1}}}"
        for k in range(count)
    )
    return blocks(
        "door: {type: arrivals, rate: 1, to: s0}",
        *stations,
        f"s{count}: {{type: exit}}",
        run="until: 80, replications: 2",
    )


def test_three_times_the_stations_bring_hardly_more_routines():
    few, many = (Assembled(study(line(count)).base.table).text.count("\ndefine ") for count in (10, 30))
    assert many < 1.05 * few


def test_each_keeps_its_own_settings():
    expected = outcome(line(10), engine="python")
    for optimised in (False, True):
        with machine_code(optimised=optimised):
            assert outcome(line(10), engine="native") == expected
