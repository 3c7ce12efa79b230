"""Running Graphviz quietly, and alike on every machine."""

import os
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from nextevent.resources import REPORTS

_LAYING_OUT = threading.Lock()
_FONT_SETTING = "FONTCONFIG_FILE"
_STANDARD_ERROR = 2


def svg_of(drawing: Any) -> str:
    with _LAYING_OUT, _without_fonts(), _silenced(), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        svg: str = drawing.draw(format="svg", prog="dot").decode()
    return svg


@contextmanager
def _without_fonts() -> Iterator[None]:
    usual, os.environ[_FONT_SETTING] = os.environ.get(_FONT_SETTING), str(REPORTS / "no-fonts.conf")
    try:
        yield
    finally:
        del os.environ[_FONT_SETTING]
        os.environ.update({} if usual is None else {_FONT_SETTING: usual})


@contextmanager
def _silenced() -> Iterator[None]:
    """Graphviz and its font library remark on letters and on the system's files, straight to standard error."""
    usual = os.dup(_STANDARD_ERROR)
    try:
        with Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), _STANDARD_ERROR)
        yield
    finally:
        os.dup2(usual, _STANDARD_ERROR)
        os.close(usual)
