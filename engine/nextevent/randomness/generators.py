"""The generators that `run.generator` can name."""

from collections.abc import Callable
from functools import partial

from nextevent.randomness.congruential import Combined, Congruential
from nextevent.randomness.generator import Generator, Stream, UnusableGenerator
from nextevent.randomness.lcgrand import Lcgrand
from nextevent.randomness.mersenne import MersenneTwister
from nextevent.randomness.middle_square import MiddleSquare
from nextevent.randomness.mrg32k3a import Mrg32k3a
from nextevent.randomness.recursive import Recursive, lagged_fibonacci, shift_register
from nextevent.randomness.sfc64 import Sfc64
from nextevent.wording import quoted

DEFAULT_GENERATOR = Sfc64()

# How to make each, and its constants: a default, or `int` or `list` where one must be given.
GENERATORS: dict[str, tuple[Callable[..., Generator], dict[str, object]]] = {
    "sfc64": (Sfc64, {}),
    "mrg32k3a": (Mrg32k3a, {}),
    "mt19937": (MersenneTwister, {}),
    "lcgrand": (Lcgrand, {}),
    "minimal_standard": (partial(Congruential, "minimal_standard", 16807, 0, 2**31 - 1), {}),
    "randu": (partial(Congruential, "randu", 65539, 0, 2**31), {}),
    "lcg": (partial(Congruential, "lcg"), {"a": int, "c": 0, "m": int}),
    "combined": (Combined, {"a": [40014, 40692], "m": [2147483563, 2147483399]}),
    "mrg": (partial(Recursive, "mrg"), {"a": list, "m": int, "start": []}),
    "lagged_fibonacci": (lagged_fibonacci, {"lags": [24, 55], "m": 2**32, "start": []}),
    "shift_register": (shift_register, {"lags": [38, 89], "bits": 32, "start": []}),
    "middle_square": (MiddleSquare, {"digits": 4}),
}


def make_generator(name: str, given: dict[str, list[int]], seed: int) -> Generator:
    """Raises `UnusableGenerator`."""
    make, defaults = GENERATORS[name]
    needed = [key for key, default in defaults.items() if default in (int, list)]
    if given.keys() - defaults.keys() or set(needed) - given.keys():
        needs = f", and needs {quoted(needed)}" if needed else ""
        raise UnusableGenerator(f"`{name}` takes {quoted(defaults) if defaults else 'no constants'}{needs}")
    constants = dict(defaults)
    for key, numbers in given.items():
        is_list = defaults[key] is list or isinstance(defaults[key], list)
        if len(numbers) != 1 and not is_list:
            raise UnusableGenerator(f"{key} must be one number")
        constants[key] = numbers if is_list else numbers[0]
    generator = make(**constants)
    generator.states(Stream(seed, "1"), range(1))  # Tries the seed.
    return generator
