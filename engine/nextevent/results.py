"""What a run gives to a Python program."""

import html
import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, cast

from nextevent.decoding import decode
from nextevent.document.plain import Json, plain
from nextevent.document.study import FORMAT, Document
from nextevent.files import read_whole, write_atomically
from nextevent.language.problems import refusal
from nextevent.language.source import Source
from nextevent.report import sheets
from nextevent.report.text import decision, findings, sentences
from nextevent.report.text.readable import readable


class Results:
    """The estimates of a study, with all that is needed to report and repeat it."""

    def __init__(
        self, document: Document, file: str | None = None, live: Callable[[], Json | None] | None = None
    ) -> None:
        """`live` makes the part of the report that runs the model. Without it, that is made from the model's text."""
        self._document = document
        self._file = file
        self._live = live

    @classmethod
    def load(cls, path: str | Path) -> "Results":
        """Results that were saved as JSON. Raises `ModelError` if the file is something else."""
        nowhere = Source(str(path), "").span()
        try:
            document = json.loads(decode(read_whole(Path(path))))
        except OSError as error:
            raise refusal("unreadable-file", nowhere, reason=error.strerror) from None
        except (ValueError, RecursionError) as error:
            raise refusal("bad-results", nowhere, reason=error) from None
        if not isinstance(document, dict) or "scenarios" not in document:
            raise refusal("bad-results", nowhere, reason="there are no scenarios in it")
        if document.get("format") != FORMAT:
            raise refusal("bad-results", nowhere, reason=f"their format is {document.get('format')}, not {FORMAT}")
        return cls(cast(Document, document), str(path))

    @contextmanager
    def _reading(self) -> Iterator[Document]:
        """A saved file may have been edited or cut short."""
        from jinja2 import UndefinedError

        try:
            yield plain(self._document)
        except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError, UndefinedError) as error:
            if self._file is None:
                raise
            reason = f"a part is missing or of the wrong kind ({error})"
            raise refusal("bad-results", Source(self._file, "").span(), reason=reason) from None

    def to_dict(self) -> dict[str, Any]:
        """The same as the JSON of `nextevent run --json`. Each call gives a new copy."""
        return dict(plain(self._document))

    def to_json(self) -> str:
        return json.dumps(self.to_dict(), allow_nan=False) + "\n"

    def to_html(self, templates: str | Path | None = None, *, live: bool = True) -> str:
        """The report, as one page that needs no other file. Files in the folder `templates` replace built-in ones.

        With `live`, it can run the model, and so carries the model's data.
        """
        from nextevent.experiment.live import live_part_of_saved
        from nextevent.report.page import report_page

        with self._reading() as document:
            part = plain(self._live() if self._live else live_part_of_saved(document)) if live else None
            return report_page(document, None if templates is None else Path(templates), part)

    def to_csv(self) -> str:
        """A row for each measure of each scenario."""
        with self._reading() as document:
            return sheets.csv_text(sheets.estimates(document))

    def to_xlsx(self) -> bytes:
        """A workbook with a sheet for each table of the results."""
        with self._reading() as document:
            return sheets.workbook(sheets.all_tables(document))

    def write_report(self, path: str | Path, templates: str | Path | None = None, *, live: bool = True) -> None:
        write_atomically(Path(path), self.to_html(templates, live=live))

    def _repr_html_(self) -> str:
        """For a notebook. The frame keeps the report's style and the notebook's apart."""
        page, frame = html.escape(self.to_html()), "width: 100%; height: 40rem; border: 0; background: white"
        return (
            f'<iframe title="Report" sandbox="allow-scripts allow-downloads" style="{frame}" srcdoc="{page}"></iframe>'
        )

    def __repr__(self) -> str:
        with self._reading() as document:
            lines = (f"{each.subject}: {each.answer}{each.rest}" for each in findings.headlines(readable(document)))
            warnings = (f"Warning: {each['message']}." for each in document["warnings"])
            decided = [decision.headline(optimum, document)] if (optimum := document.get("optimum")) else []
            opening = f"{document['model']['title']}: {sentences.run_summary(document)}"
            return "\n".join([opening, *decided, *lines, *warnings])
