"""Problems with events, their edges and the graph that they make."""

from nextevent.language.messages.message import Message, warning

MESSAGES = {
    "no-start": Message(
        "the model has no event named `start`", "`start` happens at time 0 and schedules the first events."
    ),
    "start-is-special": Message("`start` happens once, at time 0, so it cannot {what}"),
    "conditional-takes": Message("`{name}` happens by itself, by `when`, so nothing can hand it values"),
    "per-needs-when": Message(
        "only a conditional event can have `per`",
        "Give `{name}` a `when`, or hand it the member: `takes: {{at: number}}`.",
    ),
    "late-needs-when": Message(
        "only a conditional event can be `late`",
        "To put off a scheduled one, give its edge `after: 0` and a `priority`.",
    ),
    "edge-to-conditional": Message(
        "`{text}` has `when`, so it happens by itself and is never pending", "Remove this edge, or the `when`."
    ),
    "missing-with": Message("`{text}` takes {missing}, which this edge does not give", "Add `with: {{{first}: ...}}`."),
    "extra-with": Message("`{event}` does not take `{text}`", "It takes {takes}: see its `takes`."),
    "priority-without-delay": warning(
        "a priority has no effect on an edge without `after`", "Add `after: 0` to order it among timed events."
    ),
    "cannot-change": Message("`{text}` is {kind}, which an event cannot set", "Declare what changes under `state`."),
    "not-assignable": Message("`{text}` cannot be set", "On the left of `=` goes a state variable or an attribute."),
    "change-in-queue": Message(
        "an entity cannot be changed while it is in a queue", "Take it, change it, and add it again."
    ),
    "id-is-fixed": Message("every entity gets its `id` from `new`, and it cannot be set"),
    "no-effect": Message("`{text}` works out a value and does nothing with it", "A statement is like `busy += 1`."),
    "event-as-statement": Message("`{name}` is an event, not a statement", "List it under `schedule`."),
    "zero-delay-cycle": Message(
        "these events schedule each other for ever with no time passing: {path}", "Give an edge an `after` or an `if`."
    ),
    "condition-stays-true": Message(
        "nothing that `{name}` does can make its condition false, so it would happen for ever",
        "Let it change what the condition reads: take from the queue, or mark the server busy.",
    ),
    "zero-delay-cycle: in a block": Message(
        "entities would go round for ever with no time passing: {path}", "Some step of that must take time."
    ),
    "never-ends: in a block": Message(
        "the run can never end, as something always happens next in {path}",
        "Under `run`, give `until`; or `closing`, to stop the arrivals at a time and finish the work.",
    ),
    "never-ends": Message(
        "the run can never end, as these events always follow each other: {path}",
        "Under `run`, give `until` (a time) or `stop_when` (a condition).",
    ),
    "stop-never-changes": Message(
        "the run can never end: no event changes `stop_when`, and these always follow each other: {path}",
        "Give `until` under `run`, or let an event change what `stop_when` reads.",
    ),
    "unreachable-event": warning(
        "`{text}` can never happen", "No event that happens schedules it, and it has no `when`."
    ),
    "never-recorded": warning("nothing is ever recorded in `{text}`", "An event needs `record({text}, value)`."),
    "delay-may-be-negative": warning(
        "the delay `{text}` can come out negative, which would stop the run",
        "Use a distribution with no negative values, such as `lognormal`, or write `truncated(..., min=0)`.",
    ),
}
