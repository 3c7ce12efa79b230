"""Problems with blocks and calendars."""

from nextevent.language.messages.message import Message, warning

MESSAGES = {
    "unknown-block": Message("there is no kind of block `{text}`", "The kinds are {known}, or a file ending in .yaml."),
    "not-a-block": Message("this is not a block file: it has no sections such as `settings:` and `events:`"),
    "block-in-itself": Message("the block `{text}` holds itself, or blocks are nested more than {limit} deep"),
    "block-refuses": Message("in `{block}`, {because}"),
    "unknown-destination": Message("there is no block or event named `{text}`", "Entities can go to {known}."),
    "no-entrance": Message("`{text}` is a block of type `{type}`, which no entity can enter"),
    "wrong-block": Message("`{text}` should name a block of type `{type}`"),
    "event-takes-more": Message(
        "a block hands over one entity, and `{text}` takes several values", "Give it `takes: {{it: {entity}}}`."
    ),
    "unknown-class": Message("there is no class `{text}`", "The `classes` of the arrivals are {known}."),
    "class-left-out": Message("this says nothing of the class {missing}", "Add it, or add `others:` for the rest."),
    "class-never-joins": Message(
        "the class {missing} can come here, and would wait for ever",
        "Say how many of it are needed, or send it elsewhere.",
    ),
    "pool-not-in-hand": Message(
        "no entity has `{text}` when `{setting}` is worked out",
        "A time can differ by the pools that this block takes, or that are held when one comes to it.",
    ),
    "pool-left-out": Message("this says nothing of those served by {missing}", "Add that, or `others:` for the rest."),
    "bad-ways": Message("there must be from 1 to {limit} ways to choose these pools", "List pools after `any_of`."),
    "bad-via": Message("`{text}` should name another block: a `fleet`, a `conveyor`, a `station` or a `delay`"),
    "bad-distances": Message(
        "each place needs its distances to others", "For example, `dock: {{store: 40, yard: 75}}`."
    ),
    "bad-matrix": Message(
        "this is not a table with names down its side and along its top, and one number for each pair"
    ),
    "unknown-place": Message("no fleet has a place `{text}` in its `distances`", "The places are {known}."),
    "not-a-place": Message(
        "`{text}` cannot take entities to `{block}`, which is not in its `distances`",
        "Add it there, or give that block a `place`: one of {known}. For a route, put `via` on the route itself.",
    ),
    "bad-dates": Message("`{text}` must not end before it begins, nor lie over {limit} days after the start"),
    "not-settled": Message(
        "`{text}` must be settled by the block's settings alone", "Use `given(setting)` or `setting == word`."
    ),
    "not-a-list-setting": Message("`{text}` is not a setting that holds several names"),
    "term-in-itself": Message("`{text}` is defined in terms of itself"),
    "nothing-arrives": warning("no entity can reach `{text}`", "Name it after `to:` in another block."),
    "priority-fixed": warning(
        "this priority reads `now`, but is worked out only once, on joining the line",
        "For one that changes as they wait, add `rerank: true`. If this is meant, `rerank: false`.",
    ),
    "unequal-lines": warning(
        "`shortest` counts those present, but {stations} do not always have as many servers as each other",
        "It would send entities to a small or closed station. `least_loaded` allows for the servers on duty.",
    ),
    "preempts-nothing": warning(
        "`preempt` lets the services of `{block}` be interrupted, and nothing has a higher priority",
        "To let it interrupt {others}, put `preempt` there.",
    ),
    "rate-redrawn": warning(
        "`{text}` is drawn again for every arrival, which makes no day busier than another",
        "For a level that holds for a day, write `scale: {{draw: ..., every: 1 day}}`.",
    ),
    "mixed-batch": warning(
        "a batch can hold several classes, and takes the `service` of its first member",
        "To keep the classes apart, add `batch_by: class`. If this is meant, `batch_by: any`.",
    ),
    "broken-while-held": warning(
        "a unit that is held by a `seize` goes on working while it is broken",
        "To stop the work, name the pool as a station's `pool`. If this is meant, add `after_repair: finish`.",
    ),
    "steps-left-out": warning(
        "`{text}` does not lead back to `{route}`, so the steps after it are never taken", "Give it `to: {route}`."
    ),
    "class-inside-pool": Message(
        "a number of units cannot differ by class",
        "Put the class outside: `pool: {{urgent: {{nurses: 2}}, others: nurses}}`.",
    ),
    "setting-of-pool": Message(
        "`{text}` is a setting of a pool",
        "Add a block with `type: pool` and these `{text}`, and name it here as `pool`.",
    ),
    "closing-alone": Message("`closing` needs `blocks`, and takes the place of `stop_when`"),
    "stop-by-clock": warning(
        "`stop_when` is tested only when an event happens, so the run may go on long after the time that it names",
        "To shut the doors at a time and finish the work, write `closing: 17:00` instead.",
    ),
    "calendar-never-ends": Message(
        "the run can never end, as this calendar repeats for ever",
        "Under `run`, give `until`; or `closing`, to stop the arrivals at a time and finish the work.",
    ),
    "made-by-block": Message("the block `{block}` has a part named `{text}`", "Choose another name."),
    "bad-calendar-time": Message(
        "`{text}` is not a time of this calendar", "Write times like `08:30`, `08:00-12:00`, `Mon-Fri` or `90 min`."
    ),
    "calendar-overlap": Message(
        "`{text}` overlaps `{other}`",
        "Give each time once. A range past midnight runs into the next day. For shifts that overlap, use `shifts`.",
    ),
    "beyond-cycle": Message(
        "`{text}` lies beyond the time after which the calendar repeats", "Set that with `every:`."
    ),
    "day-left-out": Message("the calendar does not say what holds on {day}", "Add `{short}: 0`, or its own times."),
    "empty-calendar": Message(
        "no times with values were found here", "A calendar has a time on each line or row, and its value beside it."
    ),
    "which-calendar": Message("several columns could be meant: {known}", "Name one with `column:`."),
    "ambiguous-day": Message(
        "`{text}` could be more than one day", "Write its name more fully, such as `Tue` or `Sat`."
    ),
    "ambiguous-half": Message("`{text}` could be before or after noon", "Write am or pm, or count the hours to 24."),
    "ambiguous-hour": Message(
        "in `{text}` the fraction could be minutes, or part of an hour", "Write the times like `08:30`."
    ),
    "extra-times": Message(
        "a row can have one column of days, and a time or a range, and `{text}` is one more",
        "Give each stretch of time a row of its own.",
    ),
    "only-ends": Message("this column gives only ends, at uneven steps", "Add a column with the start of each row."),
    "row-without-time": Message("this row has a value, and a time is missing", "Fill it in, or remove the row."),
    "row-left-out": warning("this row {reason}, and is left out"),
    "column-left-out": warning("the column `{column}` {reason}"),
    "past-midnight": warning(
        "`{text}` is read as early on {days} itself, and not in the night after",
        "For the night after, put it under the next day, or write a range such as `22:00-02:00`.",
    ),
    "runs-all-night": warning(
        "`{name}` has no row for the night, so its last value, {value}, holds until {morning}",
        "If it closes, add a row with 0 at the closing time, such as {due}. If this is meant, add a row for 00:00.",
    ),
    "other-weekday": warning(
        "the times of `{text}` begin on a {day}, and the model puts them on Monday, where `{calendar}` differs",
        "To keep them on their dates, give `run` a `start` with a date.",
    ),
    "empty-calendar-cell": Message("this time has no value", "For none, write 0."),
}
