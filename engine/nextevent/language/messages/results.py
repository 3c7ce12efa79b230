"""Doubts about the results of a run."""

from nextevent.language.messages.message import warning

MESSAGES = {
    "missing-values": warning(
        "`{measure}` has no value in {missing} of {total}, which are left out of its estimate",
        "A mean of no observations, a division by zero and `never` give no value. The rest may not be typical.",
    ),
    "warmup-never-ended": warning(
        "{count} of {total} ended before the warm-up of {warmup} did, and so measured nothing"
    ),
    "streams-overlap": warning(
        "the stream `{one}` of replication {one_replication} ran into the numbers of `{other}` of replication "
        "{other_replication}, so they are not independent",
        "`{generator}` is too short for this study. Leave out `generator` to get the default.",
    ),
    "period-used-up": warning(
        "the stream `{one}` used up the generator's period, and repeated its numbers",
        "`{generator}` is too short for this study. Leave out `generator` to get the default.",
    ),
}
