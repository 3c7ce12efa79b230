"""What a run gives to a Python program."""

import json
from pathlib import Path
from typing import Any

from nextevent.experiment.document import Json, plain
from nextevent.files import write_atomically


class Results:
    """The estimates of a study, with all that is needed to report and repeat it."""

    def __init__(self, document: Json) -> None:
        self._document = document

    def to_dict(self) -> dict[str, Any]:
        """The same as the JSON of `nextevent run --json`. Each call gives a new copy."""
        copy: Json = plain(self._document)
        return copy

    def to_json(self) -> str:
        return json.dumps(self.to_dict(), allow_nan=False) + "\n"

    def to_html(self) -> str:
        """The report, as one page that needs no other file."""
        from nextevent.report.page import report_page

        return report_page(self.to_dict())

    def write_report(self, path: str | Path) -> None:
        write_atomically(Path(path), self.to_html())
