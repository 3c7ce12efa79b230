"""The generators that `run.generator` can name."""

from nextevent.randomness.generator import Generator
from nextevent.randomness.lcgrand import Lcgrand
from nextevent.randomness.mrg32k3a import Mrg32k3a
from nextevent.randomness.sfc64 import Sfc64

DEFAULT_GENERATOR = Sfc64()
GENERATORS: dict[str, Generator] = {each.name: each for each in (DEFAULT_GENERATOR, Lcgrand(), Mrg32k3a())}
