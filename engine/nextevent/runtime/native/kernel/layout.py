"""What the kernel knows of a routine table. The translator puts the real figures in place of `LAYOUT`."""

from dataclasses import dataclass

from nextevent.randomness.generator import Generator
from nextevent.randomness.generators import DEFAULT_GENERATOR


@dataclass(frozen=True)
class Layout:
    """How many there are of each thing, and how many words after the start of the world they are kept."""

    generator: Generator = DEFAULT_GENERATOR
    argument_width: int = 0
    priorities: bool = False
    paired: bool = False
    tested: bool = False  # Whether the loop has any condition to test.
    late: bool = False  # Whether any condition waits for timed events.
    streams: int = 0
    streams_at: int = 0
    stream_words: int = 0
    awake_words: int = 0
    awake_at: int = 0
    # A bit for each of the awake words that is not 0, where there are several.
    summary_words: int = 0
    summary_at: int = 0
    rings: int = 0
    rings_at: int = 0
    ranked: int = 0
    ranked_at: int = 0
    identities_at: int = 0
    indexes: int = 0
    indexes_at: int = 0
    outputs_at: int = 0
    recent_at: int = 0
    words: int = 0


LAYOUT = Layout()
