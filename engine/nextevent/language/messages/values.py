"""Problems with numbers: found before the run where the parameters decide them, and otherwise when they happen."""

from nextevent.language.messages.message import Message

_RAISE = "If the model really needs more, raise `{}` under `run: limits:`."

MESSAGES = {
    "parameter-out-of-range": Message("`{name}` is {value}, but its `{key}` is {bound}"),
    "bad-set-size": Message("`{name}` would have {size} members", "It needs a whole number from 1 to {most}."),
    "initial-length": Message("`{name}` has {length} initial values, but `{set}` has {members} members"),
    "bad-generator": Message("this generator cannot be used: {reason}"),
    "bad-until": Message("`until` must be above 0, and is {until}"),
    "bad-warmup": Message("the warm-up cannot be negative, and is {warmup}"),
    "bad-start": Message("`start` must be a time from 0 on, and is {start}"),
    "before-start": Message(
        "`{key}` is a time on the clock, and `{text}` does not come after the start", "Write `{start} + {text}`."
    ),
    "warmup-too-long": Message(
        "the warm-up of {warmup} leaves nothing of a run that ends at {until}", "`until` includes the warm-up."
    ),
    "bad-argument": Message("in `{text}`, `{argument}` must be {rule}, and is {value}"),
    "arguments-out-of-order": Message("`{argument}` is {value}, but must be {relation} `{other}`, which is {bound}"),
    "draw-too-large": Message("`{text}` drew a number too large to hold", "Check the size of its arguments."),
    "lengths-differ": Message("there are {values} values but {probabilities} probabilities"),
    "negative-probability": Message("a probability cannot be negative, and one is {value}"),
    "probabilities-total": Message("the probabilities add up to {total}, not 1", "Fractions are exact: write `1/3`."),
    "empty-list": Message("the list in `{text}` is empty"),
    "list-not-fixed": Message("this list must be known before the run", "Declare it under `parameters`."),
    "not-invertible": Message(
        "{purpose} needs one draw by inversion, which may be shifted, scaled or rounded, and `{text}` is not that",
        "Apply it to each distribution inside, and use no `method=`.",
    ),
    "not-rising": Message("here `{text}` must rise with its draw", "Use a positive factor, and list values in order."),
    "nothing-left": Message("the bounds in `{text}` leave next to nothing of the distribution", "Check their unit."),
    "bad-groups": Message(
        "grouped data need rising edges, one more edge than counts, and counts that are not negative or all 0",
        "For example, `empirical(edges=[0, 5, 10], counts=[12, 3])`.",
    ),
    "negative-density": Message("a density cannot be negative, and this is {value} at x = {x}"),
    "density-above-peak": Message(
        "the density is {value} at x = {x}, above the peak of {peak} that its draws assume",
        "Give `peak=`, at least as high as the density ever is.",
    ),
    "all-rejected": Message(
        "{tries} tries in a row were rejected", "Bring `min`, `max` and `peak` closer to the density."
    ),
    "bad-correlation": Message("a correlation lies between -1 and 1, and this is {value}"),
    "correlation-twice": Message("the correlation of `{one}` with `{other}` is already settled"),
    "impossible-correlations": Message("no inputs can have all the correlations given among {names}", "Weaken one."),
    "correlated-both-ways": Message(
        "`{text}` cannot have both an autocorrelation and a correlation with another input"
    ),
    "correlated-stream": Message("`{text}` is correlated, so it needs a stream of its own, and `{other}` shares it"),
    "requirement": Message("{complaint}"),
    "bad-rates": Message(
        "a table of rates needs times that rise from 0 within its cycle, each with a rate that is not negative"
    ),
    "bad-quantile": Message("a quantile lies between 0 and 1, and this is {value}", "The 90th percentile is 0.9."),
    "bad-index": Message(
        "the index {index} is out of range for `{name}`", "It must be a whole number from 1 to {length}."
    ),
    "not-whole": Message("{what} must be a whole number that can be counted, and is {value}"),
    "division-by-zero": Message("division by zero in `{text}`", "Guard it: `a / b if b != 0 else 0`."),
    "not-a-number": Message("`{text}` is {left} {operator} {right}, which is not a number (NaN) or is too large"),
    "undefined-function": Message("`{text}` is {function}({argument}), which is not a number (NaN) or is too large"),
    "undefined-sum": Message("`{text}` adds `never` to its opposite, which is not a number (NaN)"),
    "negative-delay": Message("the delay before `{event}` is negative: {delay}", "An event cannot happen in the past."),
    "negative-delay: in a block": Message("the time `{text}` cannot be negative, and came to {delay}"),
    "record-never: in a block": Message("this cannot be `never`"),
    "record-never": Message("an infinite value (`never`) cannot be recorded in `{tally}`"),
    "empty-queue": Message("the queue `{queue}` is empty", "Check `size({queue}) > 0` first."),
    "empty-queue-member": Message("the queue `{queue}[{member}]` is empty", "Check that its `size` is above 0 first."),
    "none-in-queue": Message("nothing in `{queue}` meets the condition", "Check `contains({queue}, where=...)` first."),
    "not-in-queue": Message(
        "`{entity}` (id {id}) is not in `{queue}`",
        "Check `contains({queue}, {entity})` first, or cancel this event when the entity leaves the queue.",
    ),
    "no-value-yet": Message("`{text}` has no value, as its `let` was in a branch that did not run"),
    "replay-exhausted": Message(
        "the replay has used up its {length} values", "Say what follows, as in `then=never`, or shorten the run."
    ),
    "queues-too-long": Message(
        "the queues have grown to {limit} items",
        "Arrivals probably outpace service. " + _RAISE.format("queued_items"),
    ),
    "too-many-pending": Message(
        "the list of pending events has grown to {limit}",
        "Events are scheduled faster than they happen. " + _RAISE.format("pending_events"),
    ),
    "endless-instant": Message(
        "{limit} events happened without the clock moving, in the cycle {path}",
        "One of them needs a delay, or a condition that turns false. " + _RAISE.format("events_per_instant"),
    ),
    "endless-instant: in a block": Message(
        "{limit} events happened without the clock moving, going round {path}",
        "Some step of that must take time. " + _RAISE.format("events_per_instant"),
    ),
    "too-many-events: closing": Message(
        "the work was still not finished after closing, when the run had had {limit} events",
        "Something waits for ever while other events go on. Mark those `background: true`, or add `until`.",
    ),
    "too-many-events: in a block": Message(
        "the replication has not ended after {limit} events",
        "Under `run`, give `until` or `closing`. " + _RAISE.format("events"),
    ),
    "too-many-events": Message(
        "the replication has not ended after {limit} events",
        "Check that `stop_when` can come true, or give `until`. " + _RAISE.format("events"),
    ),
    "log-too-long": Message("the log would have more than {limit} rows", "Log fewer or shorter replications."),
    "out-of-memory": Message("the computer has run out of memory", "Lower `queued_items` under `run: limits:`."),
}
