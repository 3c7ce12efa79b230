import pytest

from helpers import assert_mean, both_engines, measures, once
from nextevent.runtime.native.kernel.ranked import MOST_IN_RING

DRAINED = """
entities:
  job: {{digit: 0, rank: 0}}
state: {{log: 0}}
queues:
  line: {{of: job, order: {order}}}
events:
  start:
    do:
      - add(line, new(job, digit=1, rank=5))
      - let second = new(job, digit=2, rank=3)
      - add(line, second)
      - add(line, new(job, digit=3, rank=5))
      - add(line, new(job, digit=4, rank=3))
      - {extra}
  drain:
    when: size(line) > 0
    do:
      - log = log * 10 + first(line).digit
      - log += 1e9 * (log % 10 != take(line).digit)
measures: {{seen: log}}
"""


@both_engines
@pytest.mark.parametrize(
    ("order", "expected"), [("fifo", 1234), ("lifo", 4321), ("{lowest: rank}", 2413), ("{highest: rank}", 1324)]
)
def test_each_order_with_ties_first_in_first_out(engine, order, expected):
    assert once(DRAINED.format(order=order, extra="second.digit = 9"), engine=engine) == {"seen": expected}
    without = int(str(expected).replace("2", ""))
    assert once(DRAINED.format(order=order, extra="remove(line, second)"), engine=engine) == {"seen": without}


def test_a_random_queue_gives_every_permutation_alike():
    seen = measures(DRAINED.format(order="random", extra="log = 0"), "run.replications=6000")["seen"]["values"]
    assert len(set(seen)) == 24
    for permutation in (1234, 4321, 2413):
        assert_mean([value == permutation for value in seen], 1 / 24)


@both_engines
@pytest.mark.parametrize("order", ["fifo", "{lowest: value}"])
def test_a_queue_keeps_its_order_as_it_grows_and_wraps(engine, order):
    model = f"""
        state: {{added: 0, taken: 0, wrong: 0}}
        queues:
          line: {{order: {order}}}
        events:
          start:
            do:
              - repeat: 9000
                do:
                  - repeat: 3
                    do: [added += 1, "add(line, added)"]
                  - taken += 1
                  - wrong += take(line) != taken
        measures: {{errors: wrong, left: size(line)}}
    """
    assert once(model, engine=engine) == {"errors": 0, "left": 18000}


@pytest.mark.parametrize("order", ["fifo", "lifo", "random", "{highest: rank}"])
def test_a_searched_queue_that_swells_and_empties_is_the_same_in_both_runtimes(order):
    model = f"""
        entities:
          job: {{rank: 0}}
        state: {{digest: 0, longest: 0, emptied: 0}}
        queues:
          line: {{of: job, order: {order}}}
        events:
          start:
            schedule: [arrive]
          arrive:
            do:
              - let it = new(job, rank=floor(4 * random()))
              - if: random() < (0.9 if now % 400 < 100 else 0.1)
                then: ["add(line, it)", it.rank = floor(4 * random()), "add(line, it)"]
              - if: size(line) > 0 and random() < 0.5
                then: [digest = (digest * 31 + take(line).id) % 1000003, emptied += size(line) == 0]
              - longest = max(longest, size(line))
            schedule: [{{event: arrive, after: 1}}, {{event: leave, after: 60 * random(), with: {{it: it}}}}]
          leave:
            takes: {{it: job}}
            do:
              - if: contains(line, it)
                then: ["remove(line, it)", emptied += size(line) == 0]
        measures: {{seen: digest, most: longest, times_empty: emptied}}
        run: {{until: 1300, replications: 3}}
    """
    native, python = (measures(model, engine=engine, workers=1) for engine in ("native", "python"))
    assert native["seen"]["values"] == python["seen"]["values"]
    assert min(native["most"]["values"]) > MOST_IN_RING
    assert min(native["times_empty"]["values"]) > 2


@both_engines
def test_nothing_carries_over_between_replications(engine):
    model = """
        entities: {job: {}}
        state: {found: 0}
        queues: {plain: , ranked: {of: job, order: {lowest: id}}}
        events:
          start:
            do:
              - let j = new(job)
              - found = j.id + size(plain) + size(ranked) + contains(ranked, j)
              - add(plain, 1)
              - add(ranked, j)
            schedule: [{event: late, after: 2}, {event: late, after: 0.5}]
          late: {do: [found += 10]}
        measures: {value: found}
        run: {until: 1, replications: 200}
    """
    assert set(measures(model, engine=engine, workers=1)["value"]["values"]) == {11}
