"""The wording of every problem, by its stable code."""

from nextevent.language.messages import events, expressions, files, results, values

MESSAGES = {
    code: text for part in (files, expressions, events, values, results) for code, text in part.MESSAGES.items()
}
