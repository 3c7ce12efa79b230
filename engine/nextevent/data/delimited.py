"""CSV, TSV and plain text to a grid."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator

from nextevent.data.grid import HEAD_ROWS, Grid, Row
from nextevent.decoding import decode
from nextevent.language.model import Reading
from nextevent.language.problems import refusal
from nextevent.language.source import Source, Span

ONE_COLUMN = "\x1f"  # A separator that no file uses.
SEPARATORS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " ", "none": ONE_COLUMN}

_QUOTED = re.compile(r'"[^"]*"')
# A heading may well start with a sign, as in `<5 min`.
_OTHER_FORMAT = re.compile(r"\s*(<[!?]|<(html|head|meta|body|div|table|svg)\b|%PDF|\{\\rtf)", re.IGNORECASE)
_DECLARED = re.compile(r'"?sep=(.)"?\n', re.IGNORECASE)
# What could be one number with a comma in it, with or without a unit.
_COMMA_NUMBER = re.compile(r"[^\w,]{0,3}(\d[\d.'’\s]*(,\d{3})*|\d+:[\d:]+),\d+(\.\d+|[eE][-+]?\d+)?\s?[^\d,]{0,8}")
_PLAIN_NUMBER = re.compile(r"[-+]?[\d.,]*\d([eE][-+]?\d+)?")
_SPACED_THOUSANDS = re.compile(r"[-+]?\d{1,3}( \d{3})+([.,]\d+)?")


def read_text(name: str, data: bytes, reading: Reading, has_columns: bool) -> Grid:
    nowhere = Source(name, "").span()
    try:
        text = data.decode(reading.encoding).lstrip("\ufeff") if reading.encoding else decode(data)
    except (UnicodeError, LookupError):
        raise refusal(
            "unknown-encoding" if reading.encoding else "not-a-table", nowhere, encoding=reading.encoding
        ) from None
    text = re.sub("\r\r?\n|\r", "\n", text.rstrip("\x1a\0")) if "\r" in text else text.rstrip("\x1a\0")
    if "\0" in text or _OTHER_FORMAT.match(text):
        raise refusal("not-a-table", nowhere)
    if declared := _DECLARED.match(text):
        text = "\n" + text[declared.end() :]
    separator = SEPARATORS.get(reading.separator) or (
        declared[1] if declared else _separator(name, text, reading, has_columns)
    )
    if '" ' in text and separator != " ":
        text = re.sub(rf'" +(?={re.escape(separator)}|$)', '"', text, flags=re.MULTILINE)

    def rows() -> Iterator[Row]:
        lines = io.StringIO(text)
        spaced = (" ".join(line.split()) for line in lines)
        reader = csv.reader(
            spaced if separator == " " else lines, delimiter=separator, skipinitialspace=True, strict=True
        )
        finished = 0
        try:
            for row in reader:
                finished = reader.line_num
                yield row
        except csv.Error:
            raise refusal("open-quote-in-data", _line(name, text, finished)) from None

    return Grid(name, rows, separator=separator)


def _line(name: str, text: str, index: int) -> Span:
    line = text.split("\n", index + 1)[index]
    return Source(name, line, first_line=index + 1).span(0, len(line))


def _separator(name: str, text: str, reading: Reading, has_columns: bool) -> str:
    first = text[:1_000_000].split("\n")[:HEAD_ROWS]
    lines = [_QUOTED.sub(_stand_in, line).strip(" ") for line in first if line.strip()]
    body = [line for line in lines if any(map(str.isdigit, line))] or lines
    for separator in "\t;|":
        if sum(separator in line for line in body) > len(body) / 2:
            return separator
    if _is_spaced(body):
        return " "
    if has_columns:
        return max(",;\t", key=text.count)
    with_comma = [line for line in body if "," in line]
    numbers = [line for line in with_comma if _COMMA_NUMBER.fullmatch(line)]
    if len(numbers) <= 0.8 * len(with_comma):
        return "," if len(with_comma) > len(body) / 2 else ONE_COLUMN
    # Each row is one number, or two. The row above them shows which, if it is a heading.
    start = next(index for index, line in enumerate(lines) if line == numbers[0] or _PLAIN_NUMBER.fullmatch(line))
    lone = sum(bool(_PLAIN_NUMBER.fullmatch(line)) and "," not in line for line in body)
    commas = Counter(line.count(",") for line in with_comma).most_common(1)[0][0]
    if start and "," not in lines[start - 1]:
        return ONE_COLUMN
    if lone > 0.02 * len(body) or (reading.decimal == "comma" and commas == 1):
        return ONE_COLUMN
    if start or reading.decimal == "point" or commas > 1 or any(re.search(r",\d*\.", line) for line in numbers):
        return ","
    if any(re.search(r",0\d", line) for line in numbers):
        return ONE_COLUMN
    raise refusal(
        "comma-or-columns",
        _line(name, text, next(i for i, line in enumerate(first) if numbers[0] in line or '"' in line)),
    )


def _stand_in(quoted: re.Match[str]) -> str:
    """For a quoted cell, whose own commas do not count."""
    return "0" if any(map(str.isdigit, quoted[0])) and not quoted[0][1].isalpha() else "x"


def _is_spaced(lines: list[str]) -> bool:
    """Columns with spaces between, which a date and its time, or `1 250`, are not."""

    def has_columns(line: str) -> bool:
        words = line.split()
        numbers = sum(bool(_PLAIN_NUMBER.fullmatch(word)) for word in words)
        tidy = not any(word.endswith(",") for word in words) and not _SPACED_THOUSANDS.fullmatch(" ".join(words))
        return tidy and numbers >= 2 and not re.search(r"\d +[A-Za-z]+ +\d+ *[A-Za-z]*$|\d:\d", line)

    return sum(map(has_columns, lines)) > len(lines) / 2
