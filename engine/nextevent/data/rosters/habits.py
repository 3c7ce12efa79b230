"""What those who keep sheets mean by a bare number, a length beside a start, or an end at one minute to."""

from collections import Counter
from itertools import pairwise

from nextevent.data import bare_times, times, vocabulary
from nextevent.data.bare_times import CLOCK, NUMBER, PLAIN
from nextevent.data.rosters import hours
from nextevent.data.rosters.keys import Row, Text
from nextevent.language.problems import ModelError, Problem, Problems, refusal
from nextevent.units import DAY, HOUR, MINUTE, clock_text, seconds_in

QUARTER = 15 * MINUTE
EARLIEST_OPENING = 5 * HOUR
LONGEST_BREAK = 2  # Hours.


def meaning_of_numbers(rows: list[Row], heading: str, time_unit: str, problems: Problems) -> str:
    """Times of day, or plain times since the start. If nothing shows which, the likelier is taken with a warning."""
    ends = [end for row in rows for end in row.ends]
    bare = [end for end in ends if NUMBER.fullmatch(end.text)]
    texts, unit = [end.text for end in bare], seconds_in(time_unit)
    seconds = bare_times.as_times(texts)
    if seconds is None or not unit or vocabulary.unit_named_in(heading):
        return PLAIN
    if len(bare) < len(ends) or not bare:
        return CLOCK if all(NUMBER.fullmatch(end.text) or hours.is_time(end.text) for end in ends) else PLAIN
    is_said = vocabulary.mentions(heading, vocabulary.HOUR | vocabulary.TIME - {"time", "times"})
    if is_said or bare_times.are_padded(texts) or any(row.days for row in rows):
        return CLOCK
    are_ranges = len(bare) == 2 * len(rows)
    goes_back = are_ranges and any(a > b for a, b in zip(seconds[::2], seconds[1::2], strict=True))
    is_a_day = min(seconds) >= EARLIEST_OPENING or len(set(seconds)) >= 24
    is_a_day |= bare_times.have_minutes(texts) and max(seconds) >= 15 * HOUR
    is_likely = goes_back or (is_a_day and max(seconds) >= DAY / 2 and not any(each % QUARTER for each in seconds))
    is_dotted = all(len(text.replace(",", ".").partition(".")[2]) == 2 for text in texts)
    if is_likely and (is_dotted or are_ranges):
        return CLOCK
    if is_likely or (max(seconds) >= DAY / 2 and (is_a_day or unit == HOUR)):
        details = {"text": bare[-1].text, "time": clock_text(seconds[-1] % DAY)}
        problems.extend([Problem("times-guessed", bare[-1].span, details, case="" if is_likely else PLAIN)])
    return CLOCK if is_likely else PLAIN


def _seconds(cell: Text) -> float:
    found = bare_times.as_times([cell.text]) if NUMBER.fullmatch(cell.text) else [times.time_of_day(cell.text)]
    if not found or found[0] is None:
        raise refusal("bad-calendar-time", cell.span)
    return found[0]


def _spelt(seconds: float) -> str:
    """In a way that is surely on a clock of 24 hours."""
    return clock_text(seconds % DAY).replace(":", "h", 1)


def later(start: Text, length: Text) -> Text:
    """A bare length is in hours."""
    lasts = float(length.text.replace(",", ".")) * HOUR if NUMBER.fullmatch(length.text) else _seconds(length)
    if not 0 < lasts <= DAY:
        raise refusal("bad-calendar-time", length.span)
    return Text(_spelt(_seconds(start) + lasts), length.span)


def to_the_minute(ends: list[Text]) -> list[Text]:
    """`08:00-08:59` runs to nine."""
    end = times.time_of_day(ends[1].text, dotted=False) if len(ends) == 2 else None
    if end is None or end % QUARTER < QUARTER - MINUTE:
        return ends
    return [ends[0], Text(clock_text((end // MINUTE + 1) * MINUTE % DAY), ends[1].span)]


def names_an_end(heading: str) -> bool:
    named = set(vocabulary.words_in(heading))
    return not named.isdisjoint(vocabulary.END - {"a"}) and named.isdisjoint(vocabulary.START - {"de"})


def up_to(rows: list[list[Text]]) -> list[list[Text]]:
    """Where each row gives only its end, they must all be as long, or the first start cannot be known."""
    ends = [row[0] for row in rows if row]
    seconds = list(map(_seconds, ends))
    steps = Counter((b - a) % DAY for a, b in pairwise(seconds))
    step, count = steps.most_common(1)[0] if steps else (0, 0)
    if not step or count + seconds.count(seconds[0]) < len(seconds):
        raise refusal("only-ends", ends[0].span)
    return [[Text(_spelt(_seconds(end) + shift), end.span) for end in row for shift in (-step, 0)] for row in rows]


def are_lengths(heading: str, rows: list[tuple[str, list[Text]]]) -> bool:
    """Whether each number is the hours from its row's start to its end. Under such a heading, a break may be off."""
    timed = [(number, ends) for number, ends in rows if NUMBER.fullmatch(number) and len(ends) == 2]
    try:
        lengths = [(_seconds(end) - _seconds(start)) % DAY / HOUR for _, (start, end) in timed]
    except ModelError:
        return False
    unpaid = [length - float(number.replace(",", ".")) for length, (number, _) in zip(lengths, timed, strict=True)]
    if vocabulary.unit_named_in(heading) == "hours" or vocabulary.mentions(heading, vocabulary.LENGTH):
        return bool(timed) and all(-0.01 < each % 12 <= LONGEST_BREAK for each in unpaid)
    return not heading and len(set(lengths)) > 2 and not any(unpaid)
