"""Problems with data files."""

from nextevent.language.messages.message import Message, warning

_SAY = "Say which under `data`, as `{key}: {one}` or `{key}: {other}`; or on the command line, with `--{key}`."

MESSAGES = {
    "bad-workbook": Message("the workbook cannot be read: {reason}", "Open it in a spreadsheet and save it again."),
    "not-a-table": Message("this is not a table of text or a workbook", "Save it as CSV or xlsx."),
    "unknown-encoding": Message("the file cannot be read in the encoding `{encoding}`"),
    "open-quote-in-data": Message("a quote in this row is not closed where it should be"),
    "table-too-large": Message(
        "the table is larger than {limit}", "Save the column that you need in a file of its own."
    ),
    "no-such-sheet": Message("there is no sheet `{sheet}`", "The sheets are {known}."),
    "which-sheet": Message("several sheets hold data: {known}", "Name one with `sheet:` under `data`, or `--sheet`."),
    "no-such-column": Message("there is no column `{column}`", "The columns are {known}."),
    "which-column": Message(
        "several columns could be meant: {known}",
        "Give a heading or a number with `column:` under `data`, or `--column`; `all` takes every cell.",
    ),
    "no-values": Message("{where} holds no numbers"),
    "ragged-row": Message(
        "this row has {found} cells, and the headings are for {expected}",
        "A decimal comma or a name with a comma in it needs quotes round it. Or save the file with semicolons.",
    ),
    "comma-or-columns": Message(
        "`{text}` could be one number with a decimal comma, or two columns",
        "Say which under `data`, as `decimal: comma` or `separator: comma`; or with `--decimal` or `--separator`.",
    ),
    "ambiguous-number": Message(
        "`{text}` could be {small} or {large}, and the rest of the file does not show its decimal sign",
        _SAY.format(key="decimal", one="point", other="comma"),
    ),
    "ambiguous-date": Message(
        "in `{text}` the day or the month could come first, and the other dates do not settle it",
        _SAY.format(key="dates", one="day_first", other="month_first"),
    ),
    "ambiguous-serial": Message(
        "`{text}` could be a spreadsheet's number for a date, or a plain number",
        _SAY.format(key="dates", one="serial", other="none"),
    ),
    "ambiguous-duration": Message(
        "`{text}` could be hours and minutes, or minutes and seconds",
        _SAY.format(key="durations", one="h:mm", other="m:ss"),
    ),
    "timestamps-as-values": Message(
        "`{text}` is a date, not an amount",
        "For the times between them, write `as: gaps` under `data`, or give `--as gaps`.",
    ),
    "needs-time-unit": Message(
        "`{text}` is a time, and there is no unit to convert it to",
        "Set the model's `time_unit` to seconds, minutes, hours, days or weeks.",
    ),
    "mostly-unreadable": Message(
        "{count} of the {total} cells in {where} are not {kind} like the rest, such as `{text}`"
    ),
    "cells-left-out": warning("left out of {where}: {count} {reason} ({places})"),
    "sorted-times": warning("the times in {where} are not in order, and were sorted"),
    "other-time-unit": warning(
        "`{column}` is in {unit}, and its numbers are taken as they are, not converted to {model_unit}",
        "Under `data`, write `convert: true`, or give `--convert`. If you scale them yourself, `convert: false`.",
    ),
    "no-unit-to-convert": Message(
        "the heading `{column}` names no unit of time to convert from", "Give it under `data`, as in `unit: seconds`."
    ),
    "cannot-combine": Message(
        "the columns of `{column}` cannot be put together",
        "Add a time to a date, or two of a kind. In `end - start`, write both sides alike.",
    ),
    "not-a-value": Message("`{text}` stands where a number is needed", "Put in the value, or 0 for none."),
    "no-rows-chosen": Message("no row is left by `where`", "Look at how the values are spelt in the file."),
    "all-rows-chosen": warning("`where` leaves out no row", "Look at how the values are spelt in the file."),
    "bad-comparison": Message("`{text}` does not compare with a number, a time or a date"),
    "half-of-day": warning("`{text}` is read as {time}", "To leave no doubt, write am or pm."),
    "times-guessed": warning(
        "`{text}` is read as the time of day {time}", _SAY.format(key="times", one="clock", other="plain")
    ),
    "times-guessed: plain": warning(
        "`{text}` is read as a time since the start, which does not come round again, and not as {time}",
        "Say which, as `times: clock` or `times: plain`.",
    ),
    "gaps-not-steady": warning(
        "the gaps of `{text}` {why}, so drawing from them at random gives a wrong number of arrivals in an hour",
        "`nextevent fit` with `--as gaps` gives the calendar of rates to use instead.",
    ),
    "too-few-values": Message("a fit needs at least {least} values, and {where} has {count}"),
    "no-spread": Message(
        "every value in {where} is {value}, so there is nothing to fit", "Use that number as the input."
    ),
    "extreme-values": Message("the values in {where} are too large or too small to work with", "Use another unit."),
    "not-whole-numbers": Message("{where} has fractions, so no discrete distribution can fit"),
}
