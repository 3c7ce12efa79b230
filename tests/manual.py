"""The examples in the docs. Run this file to write in what the commands print now, and then read the diff.

A block marked `file=NAME` is saved under that name, and one marked `add=NAME` is appended to it. In a `console` block
each `$ nextevent` line is run. Output that ends in a line of `…` is cut short there.
"""

import contextlib
import re
import shlex
import tempfile
from pathlib import Path

from helpers import cli

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), *sorted(ROOT.glob("spec/*.md"))]
BLOCK = re.compile(r"^```(\w*)(?: (file|add)=(\S+))?\n(.*?)^```$", re.MULTILINE | re.DOTALL)
CUT = "…\n"


def replayed(session):
    commands = re.split(r"^\$ (.*)\n", session, flags=re.MULTILINE)[1:]
    for command, shown in zip(commands[::2], commands[1::2], strict=True):
        lines = (cli(*shlex.split(command)[1:]).output.strip("\n") + "\n").splitlines(keepends=True)
        if shown.endswith(CUT):
            lines = [*lines[: shown.count("\n") - 1], CUT]
        yield f"$ {command}\n{''.join(lines)}"


def with_examples_run(text):
    def run(block):
        language, action, name, body = block.groups()
        if action:
            with Path(name).open("w" if action == "file" else "a", encoding="utf-8") as file:
                file.write(body)
        elif language == "python":
            exec(body, {})
        return f"```console\n{''.join(replayed(body))}```" if language == "console" else block[0]

    return BLOCK.sub(run, text)


if __name__ == "__main__":
    for page in PAGES:
        with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
            page.write_text(with_examples_run(page.read_text(encoding="utf-8")), encoding="utf-8")
