"""The wording of every problem, by its stable code."""

from nextevent.language.messages import data, events, expressions, files, results, values

MESSAGES = files.MESSAGES | data.MESSAGES | expressions.MESSAGES | events.MESSAGES | values.MESSAGES | results.MESSAGES
