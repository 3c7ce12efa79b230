"""The wording of every problem, by its stable code."""

from nextevent.language.messages import events, expressions, files, results, values

MESSAGES = files.MESSAGES | expressions.MESSAGES | events.MESSAGES | values.MESSAGES | results.MESSAGES
