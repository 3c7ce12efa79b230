import numpy as np
import pytest
from scipy import stats

from helpers import bundled, once, values, warning_codes
from nextevent.randomness import sfc64
from nextevent.randomness.generator import Stream
from nextevent.randomness.generators import make_generator


def state_of(generator, stream, replication=0, seed=1):
    (state,) = make_generator(generator, {}, seed).states(Stream(seed, stream), range(replication, replication + 1))
    make_generator(generator, {}, seed).begin(state, replication)
    return state


def test_the_default_generator_is_numpys_sfc64():
    state, theirs = state_of("sfc64", "gap"), np.random.SFC64()
    theirs.state = {**theirs.state, "state": {"state": np.array(state, dtype=np.uint64)}}
    assert [sfc64.next_word(state) for _ in range(1000)] == theirs.random_raw(1000).tolist()


def test_lcgrand_has_its_published_streams():
    assert state_of("lcgrand", "1") == [1973272912]
    assert state_of("lcgrand", "2") == [281629770]


def test_mrg32k3a_has_the_streams_of_rngstreams():
    first = state_of("mrg32k3a", "1")
    assert first == [12345] * 6
    assert make_generator("mrg32k3a", {}, 1).uniform(first) == pytest.approx(0.1270111220, abs=1e-10)
    assert state_of("mrg32k3a", "2") == [3692455944, 1366884236, 2968912127, 335948734, 4161675175, 475798818]
    assert state_of("mrg32k3a", "1", 1) == [870504860, 2641697727, 884013853, 339352413, 2374306706, 3651603887]


TWO_STREAMS = """
inputs: {a: random(), b: random()}
state: {x: 0, y: 0}
events:
  start: {do: [x = a, y = b]}
measures: {one: x, other: y}
run: {replications: 20000}
"""


@pytest.mark.parametrize("generator", ["sfc64", "mrg32k3a"])
def test_first_draws_are_uniform_and_unrelated_across_streams_seeds_and_replications(generator):
    drawn, reseeded = (values(TWO_STREAMS, f"run.generator={generator}", f"run.seed={seed}") for seed in (1, 2))
    one = drawn["one"]
    assert stats.kstest(one, "uniform").pvalue > 1e-4
    for other in (drawn["other"], reseeded["one"], np.roll(one, 1)):
        assert stats.pearsonr(one, other).pvalue > 1e-4


def test_adding_an_input_or_reordering_leaves_the_other_draws():
    changed = TWO_STREAMS.replace("{a: random(), b: random()}", "{c: random(), b: random(), a: random()}")
    changed = changed.replace("[x = a, y = b]", "[y = c + random(), y = b, x = a]")
    assert once(changed) == once(TWO_STREAMS)


def test_inputs_that_name_one_stream_take_turns_in_it():
    shared = TWO_STREAMS.replace("b: random()", "b: {draw: random(), stream: a}")
    assert once(shared) == once(TWO_STREAMS.replace("y = b", "y = a"))


def test_a_run_into_the_next_stream_is_reported():
    assert warning_codes(bundled("law_kelton_queue")) == []
    assert warning_codes(bundled("law_kelton_queue"), "run.stop_when=count(begin) > 100000") == ["streams-overlap"]
