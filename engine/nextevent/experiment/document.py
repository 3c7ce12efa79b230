"""The results document: plain data, but that long lists of numbers stay NumPy arrays until they are written."""

import math
from typing import Any

import numpy as np

from nextevent.language.problems import Problem

FORMAT = 1

Json = dict[str, Any]


def plain(value: Any) -> Any:
    """A copy with only what JSON has. A number that is missing or infinite becomes None."""
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, np.ndarray):
        return value.tolist() if np.isfinite(value).all() else plain(value.tolist())
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, np.generic):
        return plain(value.item())
    return None if isinstance(value, float) and not math.isfinite(value) else value


def problem_entry(problem: Problem) -> Json:
    return {
        "code": problem.code,
        "message": problem.message,
        "hint": " ".join(filter(None, (problem.hint, *problem.notes))),
        "line": problem.line,
    }
