"""What is fuzzed. Each target makes its input from a seeded source, leaves it in the current folder, and tries it."""

import random

from fuzzing.edits import edits
from fuzzing.files import data, dates, logs, rosters
from fuzzing.models import expressions, generated, values, yaml

# With how often each is chosen, so that all get a like share of the time.
TARGETS = {yaml: 30, values: 20, expressions: 40, data: 30, rosters: 60, dates: 20, logs: 6, edits: 10, generated: 1}


def case(seed, names=()):
    """`names` are the only targets that are wanted."""
    rng, wanted = random.Random(seed), [each for each in TARGETS if not names or each.__name__ in names]
    return rng.choices(wanted, [TARGETS[each] for each in wanted])[0], rng
