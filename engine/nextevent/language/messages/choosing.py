"""Problems with `optimise`, and doubts about what it found."""

from nextevent.language.messages.message import Message, warning

MESSAGES = {
    "which-question": Message(
        "`optimise` needs just one of `minimise`, `maximise`, `match` and `staff`",
        "For example, `minimise: cost`, with `choose: {{tills: {{from: 1, to: 12, whole: true}}}}`.",
    ),
    "question-needs": Message("`{text}` needs {needed}"),
    "question-excludes": Message("`{text}` cannot be used with {other}", "{advice}"),
    "not-a-condition": Message(
        "`{text}` must compare two things, as in `mean_wait <= 5`", "Give each condition its own place in the list."
    ),
    "bad-target": Message("`{text}` must set a measure against a fixed number, as in `desk_mean_wait <= 5 min`"),
    "equal-by-chance": Message("an estimate cannot be shown to equal anything, as `{text}` asks", "Use `<=` or `>=`."),
    "cannot-choose": Message(
        "`{text}` is a list, and only a number can be chosen", "Choose a number that picks from it."
    ),
    "bad-choice": Message("this holds no value to choose", "`from` must not be above `to`, and both must be finite."),
    "choice-out-of-range": Message("`{name}` is to be chosen up to {value}, beyond its own `{key}` of {bound}"),
    "nothing-observed": Message(
        "`{text}` has no `observed` values to match", "Give them: `observed: [4.1, 3.8, 5.0]`."
    ),
    "not-by-period": Message(
        "`{text}` has no value for each period", "Use a mean, a share or a count, such as a `service_level`."
    ),
    "bad-shift": Message("in the shift `{name}`, {because}"),
    "no-roster": Message("no roster of these shifts covers the need: {because}"),
    "nothing-runs": Message("no choice that was tried could be run: {because}"),
    "nothing-feasible": warning(
        "no choice that was tried meets `{text}`", "The nearest is given. Widen the ranges, or ease the condition."
    ),
    "too-close-to-tell": warning(
        "whether `{text}` holds{where} is too close to tell, after {runs}",
        "A longer `time` under `optimise` may settle it.",
    ),
    "period-not-met": warning("`{text}` does not hold{where}", "More staff at this block would not mend that."),
    "on-a-bound": warning(
        "`{text}` is best at {value}, the {end} that it may be", "If it can go further, widen its range."
    ),
    "out-of-time": warning(
        "the search was stopped by its `time` before it had done the work that was planned",
        "So another run may choose otherwise. Give it longer.",
    ),
    "cannot-tell-apart": warning(
        "the observations cannot tell {names} apart: a change in one can be made up by the rest",
        "Fix one from other knowledge, or match a measure that they move in different ways.",
    ),
    "not-pinned-down": warning(
        "the observations say next to nothing of `{text}`", "Match a measure that depends on it, or leave it out."
    ),
    "no-match": warning(
        "even the best values do not match `{text}` within its sampling error",
        "The model lacks something, or a range is too narrow. Do not trust the parameters' intervals.",
    ),
}
