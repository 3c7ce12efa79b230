"""The form of a message. In its templates, `{text}` is the marked part of the file."""

from typing import NamedTuple


class Message(NamedTuple):
    """A "did you mean", where there is one, takes the place of the hint."""

    text: str
    hint: str = ""
    severity: str = "error"


def warning(text: str, hint: str = "") -> Message:
    return Message(text, hint, "warning")
