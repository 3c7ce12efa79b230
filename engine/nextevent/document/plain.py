"""Records as JSON has them. Until they are written, a missing number may be NaN and a long list a NumPy array."""

import math
from collections.abc import Sequence
from typing import Any, TypeVar, cast

import numpy as np

from nextevent.analysis.arrays import Numbers

T = TypeVar("T")

Figure = float | None
Figures = Sequence[Figure]
# For what has no record: the studies of inputs, and the studio's answers.
Json = dict[str, Any]


def figures(numbers: Numbers) -> Figures:
    """Speed: a million values become Python's own numbers only if someone asks for them."""
    return cast(Figures, numbers)


def plain(value: T) -> T:
    """A copy with only what JSON has. A number that is missing or infinite becomes None."""
    return cast(T, _plain(value))


def _plain(value: object) -> object:
    if type(value) in (str, bool, int) or value is None:
        return value
    if type(value) is float:
        return value if math.isfinite(value) else None
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, np.ndarray):
        return value.tolist() if np.isfinite(value).all() else _plain(value.tolist())
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, np.generic):
        return _plain(value.item())
    return value
