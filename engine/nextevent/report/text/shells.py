"""A command, written so that it can be pasted into a terminal."""

import re
import shlex
from collections.abc import Sequence

POSIX, POWERSHELL, CMD = "On macOS or Linux", "In PowerShell", "In the Command Prompt of Windows"

_NEEDS_NO_QUOTES = re.compile(r"[\w./=:+-]+")
# What some shell acts on even between double quotes. PowerShell takes curly quotes for straight ones.
_SPECIAL_IN_QUOTES = re.compile(r'["“”„$`!\n]|\\\\|\\$')


def command_lines(program: str, words: Sequence[str]) -> dict[str, str]:
    """By the shell that each is for. Mostly one line suits all, and its key is empty."""
    quoted = " ".join(map(_double_quoted, words))
    if not any(map(_SPECIAL_IN_QUOTES.search, words)):
        return {"": f"{program} {quoted}"}
    # After `--%`, every version of PowerShell hands over the rest of the line as it stands.
    on_windows = {} if "\n" in quoted else {POWERSHELL: f"{program} --% {quoted}", CMD: f"{program} {quoted}"}
    return on_windows | {POSIX: shlex.join([program, *words])}


def _double_quoted(word: str) -> str:
    """As a Windows program reads it. A quote is doubled, since after `\\"` the shell would think itself outside."""
    if _NEEDS_NO_QUOTES.fullmatch(word):
        return word
    return '"' + re.sub(r'(\\+)(?="|\Z)', r"\1\1", word).replace('"', '""') + '"'


def file_word(name: str) -> str:
    """A name that starts with a dash would be read as an option."""
    return f"./{name}" if name.startswith("-") else name
