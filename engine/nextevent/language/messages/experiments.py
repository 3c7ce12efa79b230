"""Problems with the method of a run, and with its scenarios."""

from nextevent.language.messages.message import Message, warning

MESSAGES = {
    "setting-needs": Message("`{subject}` needs `{needed}` under `run`"),
    "setting-excludes": Message("`{subject}` cannot be used with `{excluded}`"),
    "setting-unused": warning("`{key}` has no effect with the method `{method}`"),
    "bad-length": Message("`{key}` must be a time above 0, and is {value}"),
    "gaps-too-long": Message("the gaps between {batches} batches would take the whole run"),
    "bad-cycle": Message("the cycle must be a whole number of periods, up to {most}, and {cycle} is {count} of them"),
    "one-precision": Message(
        "a precision has either `relative` or `absolute`", "For 5% of the mean, `relative: 0.05`."
    ),
    "unknown-measure": Message("the model has no measure `{text}`", "Its measures: {known}."),
    "cannot-estimate": Message("the method `{method}` cannot estimate `{measure}`, as {reason}", "{advice}"),
    "cannot-pool": Message(
        "`{text}` cannot be pooled, as `{part}` has a value only for one run at a time", "Leave out `pooled: true`."
    ),
    "nothing-to-settle": Message(
        "`warmup: auto` needs a measure that is an average or a count over time", "Give the warm-up as a time."
    ),
    "no-formula": Message(
        "there is no formula here for the distribution of `{text}`", "Name one, such as `exponential(rate=3)`."
    ),
    "too-few-observed": Message("`observed` needs at least two values to give an interval", "For one, use `expect`."),
    "too-many-scenarios": Message("this makes more than {limit} scenarios"),
    "too-many-pairs": Message("`all_pairs` takes up to {limit} scenarios, and there are {count}"),
    "empty-range": Message("this range holds no values", "`from` must not be above `to`."),
    "scenario-twice": Message("two scenarios are named `{name}`"),
    "varied-twice": Message("`{text}` is both swept and set by a scenario"),
    "design-alone": Message("a `design` makes its own scenarios, so it cannot be used with `scenarios` or `sweep`"),
    "bad-factor": Message("a factor's low value must be below its high one"),
    "bad-runs": Message("for this many factors, `runs` must be {allowed}"),
    "not-a-factor": Message("`{text}` is not one of the design's factors"),
    "no-parameter-headings": Message(
        "no row of this file has the model's parameters as its headings", "Its parameters: {known}."
    ),
    "goal-needs-scenarios": warning("there is only one scenario, so no best one to name"),
    "goal-twice": Message("`{text}` is to be both minimised and maximised"),
}
