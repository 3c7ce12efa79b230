"""Reading a model file into clean text."""

import re
import unicodedata
from dataclasses import replace
from pathlib import Path

from nextevent.decoding import decode
from nextevent.files import read_whole
from nextevent.language.problems import refusal
from nextevent.language.source import Source, Span
from nextevent.resources import bundled_models
from nextevent.wording import closest

LARGEST_FILE = 5_000_000

_LINE_BREAKS = re.compile("\r\r?\n|[\r\x0b\x0c\x85\u2028\u2029]")
_ODD_SPACES = re.compile("[\u00a0\u1680\u2000-\u200a\u202f\u205f\u3000]")
_INVISIBLE = re.compile("[\u00ad\u200b\u200e\u200f\u2060\ufeff]")
_BULLET = re.compile(r"^( *)[–—•](?=[ \t])", re.MULTILINE)
_FENCE = re.compile(r"^```\w* *$", re.MULTILINE)
_CONTROL = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def locate(model: str | Path) -> Path:
    """The file at that path, else the bundled model of that name."""
    path = Path(model)
    try:
        if path.is_file():
            return path
        if path.name and (completed := path.with_name(path.name + ".yaml")).is_file():
            return completed
        if str(model) in bundled_models():
            return bundled_models()[str(model)]
        if path.exists():
            return path
        beside = [str(near) for near in path.parent.glob("*.y*ml*")]
    except (OSError, ValueError):
        beside = []
    suggestion = closest(str(model), [*beside, *bundled_models()])
    raise refusal("no-such-model", Source(str(model), "").span(), suggestion=suggestion)


def read_source(path: Path, boundary: Path | None = None) -> Source:
    nowhere = Source(str(path), "").span()
    try:
        data = read_whole(path, LARGEST_FILE + 1)
    except OSError as error:
        raise refusal("unreadable-file", nowhere, reason=error.strerror) from None
    if len(data) > LARGEST_FILE:
        raise refusal("file-too-large", nowhere, limit="5 MB")
    if data.startswith((b"PK\x03\x04", b"{\\rtf", b"%PDF", b"\xd0\xcf\x11\xe0")):
        raise refusal("not-text", nowhere)
    try:
        return replace(clean_source(str(path), decode(data)), folder=path.parent, boundary=boundary)
    except UnicodeError:
        raise refusal("not-text", nowhere) from None


def clean_source(name: str, text: str) -> Source:
    """Undo what word processors and web pages do to text. Tabs that indent stay: their width is anyone's guess."""
    text = _LINE_BREAKS.sub("\n", unicodedata.normalize("NFC", text).rstrip("\x1a"))
    text = _FENCE.sub("", text)
    text = _BULLET.sub(r"\1-", _ODD_SPACES.sub(" ", _INVISIBLE.sub("", text)))
    source = Source(name, "\n".join(map(_without_inner_tabs, text.split("\n"))))
    if control := _CONTROL.search(source.text):
        raise refusal("control-character", source.span(control.start()), character=f"U+{ord(control[0]):04X}")
    return source


def _without_inner_tabs(line: str) -> str:
    content = line.lstrip()
    indent = len(line) - len(content) if content and not content.startswith("#") else 0
    return line[:indent] + line[indent:].replace("\t", " ")


def named_file(name: str, span: Span) -> Path:
    """The file that a model names at `span`. A path typed on Windows works anywhere."""
    source = span.source
    path = source.folder / name.replace("\\", "/")
    try:
        if source.boundary and not path.resolve().is_relative_to(source.boundary):
            raise refusal("outside-folder", span, file=name)
        if path.is_file():
            return path
        beside = [near.name for near in path.parent.iterdir()]
    except (OSError, ValueError, RuntimeError):
        beside = []
    raise refusal("no-such-file", span, file=name, suggestion=closest(path.name, beside))
