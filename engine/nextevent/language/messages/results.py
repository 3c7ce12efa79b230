"""Doubts about the results of a run."""

from nextevent.language.messages.message import warning

_SEE_MORE = "The intervals allow for more, but only roughly. Run more, or longer, until ten runs or more have seen it."

MESSAGES = {
    "missing-values": warning(
        "`{measure}` has no value in {missing} of {total}, which are left out of its estimate",
        "A mean of no observations, a division by zero and `never` give no value. The rest may not be typical.",
    ),
    "warmup-never-ended": warning(
        "{count} of {total} ended before the warm-up of {warmup} did, and so measured nothing"
    ),
    "queue-growing": warning(
        "{level} is still growing at the end: it averages {early} in the second quarter, and {late} in the last",
        "Work probably arrives faster than it is done. Then waits grow with the run, and never settle.",
    ),
    "start-still-biases": warning(
        "the start still shows after the warm-up: {level} averages {early} just after it, and {late} later",
        "The intervals do not allow for this bias. Lengthen the run and its warm-up, or try `warmup: auto`.",
    ),
    "too-skewed": warning(
        "the values of `{measure}` are too skewed for {count}, so its interval misses more often than it claims",
        "Their skewness is about {skewness}. Use {needed} or more.",
    ),
    "few-seen": warning(
        "`{measure}` rests on something that was seen only a few times, or never, in {runs}", _SEE_MORE
    ),
    "few-seen: difference": warning(
        "a difference in `{measure}` rests on something that was seen only a few times, or never, in {runs}", _SEE_MORE
    ),
    "few-seen: best": warning(
        "no best is named, as `{measure}` rests on something that was seen only a few times, or never, in {runs}",
        _SEE_MORE,
    ),
    "still-waiting": warning(
        "{share} of those who came ({count} a run) were still waiting at the end, and `{measure}` leaves them out",
        "They may be the longest waits. {remedy}",
    ),
    "still-inside": warning(
        "{share} of those who came ({count} a run) had not finished at the end, and `{measure}` leaves them out",
        "They are the ones who take longest, so the figure is too low. {remedy}",
    ),
    "stranded": warning(
        "work was left at `{level}` ({count} a run) when nothing more could happen after closing: {because}",
        "It is missing from the waits and times.",
    ),
    "starved": warning(
        "those at `{level}` wait far longer than those at `{smaller}`, whose smaller requests keep passing them",
        "To keep units for whoever is first in line, give `{pool}` `reserve: true`. If it is meant, `reserve: false`.",
    ),
    "overloaded": warning(
        "`{level}` has a load of {load}: its work would keep {needed} busy, and it has {servers}",
        "Its queue grows for ever, so its waits depend on the length of the run and have no long-run value.",
    ),
    "part-of-a-cycle": warning(
        "the measured time is {cycles} cycles of the calendars, so some hours count more often than others",
        "Make the time from `warmup` to `until` a multiple of {cycle}.",
    ),
    "correlated-batches": warning(
        "neighbouring {pieces} of `{measure}` are alike (correlation {correlation}), so its interval is too narrow",
        "{advice}",
    ),
    "few-cycles": warning(
        "the run holds only {count}, and an interval needs a hundred or more",
        "Make it longer, or choose a `regenerate_when` that turns true more often.",
    ),
    "never-settles": warning(
        "`{measure}` does not settle: it still drifts in the later part of the pilot runs",
        "The run may be too short, or the system may have no steady state. The estimates are not of one.",
    ),
    "run-too-short": warning(
        "`{measure}` takes nearly half the run to settle, so the warm-up found may be too short", "Raise `until`."
    ),
    "run-too-short: load": warning(
        "at a load of {load}, `{level}` is still filling from its empty start, which lowers its waits by some {bias}",
        "The intervals do not allow for this. Try a warm-up of {warmup} in a run of {length}.",
    ),
    "run-too-short: swings": warning(
        "at a load of {load}, the queue at `{level}` rises and falls too few times in a run for so few runs",
        "Its waits are skewed, so their intervals miss more often than they claim. Use {needed} replications or more.",
    ),
    "run-too-short: cycle": warning(
        "the calendars repeat after {cycle}, and the run has no room to warm up for one cycle and measure another",
        "Raise `until`, or give the warm-up as a time.",
    ),
    "precision-not-reached": warning(
        "after {count}, the most allowed, `{measure}` is still short of the precision asked for",
        "Raise `max_replications`, or ask for less. A relative precision cannot be reached for a mean of 0.",
    ),
    "streams-overlap": warning(
        "the stream `{one}` ran into numbers that `{other}` also used, so some draws are not independent",
        "`{generator}` is too short for this study. Leave out `generator` to get the default.",
    ),
    "period-used-up": warning(
        "the stream `{one}` used up the generator's period, and repeated its numbers",
        "`{generator}` is too short for this study. Leave out `generator` to get the default.",
    ),
}
