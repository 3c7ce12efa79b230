"""The wording of every problem, by its stable code."""

from nextevent.language.messages import blocks, data, events, experiments, expressions, files, results, running, values

MESSAGES = (
    files.MESSAGES
    | data.MESSAGES
    | expressions.MESSAGES
    | events.MESSAGES
    | blocks.MESSAGES
    | values.MESSAGES
    | experiments.MESSAGES
    | results.MESSAGES
    | running.MESSAGES
)
