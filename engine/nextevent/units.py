"""Units of time, as people write them."""

MINUTE, HOUR, DAY, WEEK = 60, 3600, 86_400, 604_800

_SPELLINGS = {
    0.001: "ms millisecond milliseconds",
    1: "s sec secs second seconds",
    MINUTE: "min mins minute minutes",
    HOUR: "h hr hrs hour hours",
    DAY: "d day days",
    WEEK: "wk week weeks",
}
# Months and years are left out, since they have no fixed length.
SECONDS = {word: seconds for seconds, words in _SPELLINGS.items() for word in words.split()}


def seconds_in(unit: str) -> float | None:
    return SECONDS.get(unit.strip().casefold())
