"""The wording of every problem, by its stable code."""

from nextevent.language.messages import (
    blocks,
    choosing,
    data,
    events,
    experiments,
    expressions,
    files,
    learning,
    results,
    running,
    values,
)

MESSAGES = (
    files.MESSAGES
    | data.MESSAGES
    | expressions.MESSAGES
    | events.MESSAGES
    | blocks.MESSAGES
    | values.MESSAGES
    | experiments.MESSAGES
    | choosing.MESSAGES
    | learning.MESSAGES
    | results.MESSAGES
    | running.MESSAGES
)
