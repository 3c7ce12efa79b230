"""Problems with learning a model from a log, and with the error of what was learnt."""

from nextevent.language.messages.message import Message, warning

MESSAGES = {
    "bad-xes": Message("this cannot be read as XES: {reason}"),
    "not-a-log": Message(
        "this log does not show when each came and how long it took. The columns understood are {found}",
        "Name them, as in `--arrival`, `--start`, `--end`, `--wait`, `--duration` or `--count`. It has {known}.",
    ),
    "no-starts": Message(
        "the log has no starts and names no workers, so waiting cannot be told from work",
        "Name a column with `--start`, `--wait`, `--duration` or `--server`.",
    ),
    "no-times-of-day": Message(
        "the log has too few arrivals, or they have no time of day", "Name that column with `--arrival`."
    ),
    "too-many-steps": Message(
        "this column has {count} different steps, and the limit is {limit}", "Name another with `--activity`."
    ),
    "bad-counts": Message("counts need at least four intervals, and may add up to {limit}"),
    "log-rows": warning("{count} {what}: {places}"),
    "cases-cut-off": warning(
        "{count} {how}", "Routes and times to the end are from the others, without the {aside} that came near an end."
    ),
    "no-input-error": warning("the intervals do not allow for the inputs' error: {reason}"),
    "check-failed": warning("the model could not be checked, as its run stopped: {reason}"),
}
