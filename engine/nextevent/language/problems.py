"""Problems as data. Their wording is in `messages/`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from nextevent.language.messages import MESSAGES
from nextevent.language.messages.message import Message
from nextevent.language.source import Span
from nextevent.wording import counted, number_text

MOST_SHOWN = 50
# The wording of a problem in what a block wrote, where the usual one would name things that the user never saw.
IN_A_BLOCK = "in a block"


@dataclass(frozen=True)
class Problem:
    """A mistake or a doubt, at a place in a model. `str()` gives it as the command line prints it."""

    code: str
    span: Span
    details: Mapping[str, object] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    case: str = ""  # Picks one of several wordings of the code.

    @property
    def _wording(self) -> Message:
        case = self.case or (IN_A_BLOCK if self.span.source.maker else "")
        return MESSAGES.get(f"{self.code}: {case}") or MESSAGES[self.code]

    @property
    def severity(self) -> str:
        return self._wording.severity

    @property
    def file(self) -> str:
        return self.span.written.source.name

    @property
    def line(self) -> int:
        return self.span.line

    @property
    def column(self) -> int:
        return self.span.written.column

    @property
    def message(self) -> str:
        return self._fill(self._wording.text)

    @property
    def hint(self) -> str:
        suggestion = self.details.get("suggestion")
        return f"Did you mean `{suggestion}`?" if suggestion else self._fill(self._wording.hint)

    def _fill(self, template: str) -> str:
        def shown(value: object) -> str:
            text = number_text(value) if isinstance(value, float) else str(value)
            return text if len(text) <= 400 else text[:400] + "…"

        details = {"text": self.span.quotation, **self.details}
        return template.format_map({name: shown(value) for name, value in details.items()})

    def __str__(self) -> str:
        lines = [f"{self.file}:{self.line}:{self.column}: {self.severity}[{self.code}]: {self.message}"]
        excerpt, carets = self.span.written.excerpt()
        if excerpt:
            lines += [f"  {self.line} | {excerpt}", f"  {' ' * len(str(self.line))} | {carets}"]
        maker = self.span.source.maker
        use = (
            maker
            and maker.written.source.name != self.file
            and f"This is in the block `{maker.text}`, on line {maker.line}."
        )
        return "\n".join(lines + [f"  {note}" for note in (self.hint, use, *self.notes) if note])


class NexteventError(Exception):
    """The base of the errors that a model or a data file can cause. `problems` holds what was found."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        shown = [str(problem) for problem in self.problems[:MOST_SHOWN]]
        if len(self.problems) > MOST_SHOWN:
            shown.append(f"… and {counted(len(self.problems) - MOST_SHOWN, 'more problem')}.")
        return "\n\n".join(shown)


class ModelError(NexteventError):
    """The model was refused before it ran."""


class RunError(NexteventError):
    """A replication stopped on an error. `results` are those of the other scenarios, if any finished."""

    def __init__(self, problems: Iterable[Problem], results: Any = None) -> None:
        super().__init__(problems)
        self.results = results


def refusal(code: str, span: Span, /, **details: object) -> ModelError:
    return ModelError([Problem(code, span, details)])


class Problems:
    """Collects problems, so that one pass reports all that are independent. Repeats at one place are dropped."""

    def __init__(self) -> None:
        self._found: dict[tuple[str, Span], Problem] = {}

    def add(self, code: str, span: Span, /, **details: object) -> None:
        self.extend([Problem(code, span, details)])

    def extend(self, problems: Iterable[Problem]) -> None:
        for problem in problems:
            self._found.setdefault((problem.code, problem.span.written), problem)
        if len(self._found) > 4 * MOST_SHOWN and self.has_errors:
            raise ModelError(self)

    @property
    def has_errors(self) -> bool:
        return any(problem.severity == "error" for problem in self._found.values())

    def raise_errors(self) -> None:
        if self.has_errors:
            raise ModelError(self)

    def __iter__(self) -> Iterator[Problem]:
        return iter(sorted(self._found.values(), key=lambda p: (p.severity != "error", p.file, p.span.written.start)))
