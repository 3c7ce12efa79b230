"""Problems with the grammar, names and types of expressions."""

from nextevent.language.messages.message import Message, warning

_GRAMMAR = {
    "decimal-comma": Message("`{text}` has a decimal comma", "Write {decimal}."),
    "thousands-comma": Message("`{text}` has a comma in it", "Write {whole}, or {decimal} if it is a decimal comma."),
    "comma-in-list": warning(
        "`{text}` is read as two numbers", "For one number write {decimal}; for two, put a space after the comma."
    ),
    "percent-sign": Message("`{text}`: a share is written as a plain number", "Write {share}."),
    "clock-time": Message(
        "`{text}` could be hours and minutes, or minutes and seconds",
        "Write 0{first}:{second} for a time of day, or {first} min {second} s.",
    ),
    "unit-in-number": Message(
        "`{text}`: a number can only be followed by a unit of time",
        "The units are s, min, h, days and weeks. To multiply, put `*` between.",
    ),
    "number-too-large": Message("{text} is too large a number", "For a time that never comes, write `never`."),
    "foreign-operator": Message("`{text}` is not used here", "Write `{instead}`."),
    "single-equals": Message(
        "a single `=` sets a variable, which only a statement in `do` can", "To compare, write `==`."
    ),
    "text-in-expression": Message(
        "an expression holds numbers and names, and no quoted text", "For named options, declare a set under `sets`."
    ),
    "unexpected-character": Message("`{text}` ({name}) has no meaning in an expression"),
    "unexpected-word": Message("`{text}` is not expected here"),
    "unfinished": Message("the expression stops before it is complete"),
    "missing-operator": Message("an operator is missing between `{left}` and `{right}`", "To multiply, write `*`."),
    "joined-lines": Message("this line is read as part of the one above", "Start each statement with `- `."),
    "missing-else": Message("this `if` is not complete", "In an expression, write `a if test else b`."),
    "inline-if": Message("a statement cannot start with `if` like this", "Write `- if: test`, and `then:` under it."),
    "chained-comparison": Message("`{text}` makes two comparisons at once", "Write `{instead}`."),
    "chained-power": warning("`{text}` is worked out left to right", "Add brackets to show which power comes first."),
    "unnamed-after-named": Message("`{text}` needs a name, since the argument before it has one"),
    "too-long": Message("the expression has more than {limit} operators in a row", "Use a list and `sum`."),
}

_NAMES = {
    "bad-name": Message("`{text}` cannot be a name", "Use letters, digits and `_`, and start with a letter."),
    "reserved-name": Message("`{text}` is a word of the language, so it cannot be a name"),
    "declared-twice": Message("`{text}` is already {kind}, on line {line}", "Give one of the two another name."),
    "let-twice": Message("`{text}` already has a value in this event", "To change it, leave out `let`."),
    "unknown-name": Message(
        "`{name}` is not declared", "Declare it under `parameters`, `inputs` or `state`, or with `let` in this event."
    ),
    "unknown-name: in a block": Message(
        "`{name}` is not declared", "Declare it under `parameters`, or as an attribute under `entities`."
    ),
    "block-as-value": Message(
        "`{text}` is a block, not a number", "Its figures have names that start with `{text}_`, such as {examples}."
    ),
    "undeclared": Message("{wanted} is needed here, and none is named `{name}`"),
    "wrong-kind": Message("`{name}` is {kind}, but {wanted} is needed here"),
    "circular-definition": Message("`{text}` is defined in terms of itself: {path}"),
    "unused": warning("`{text}` is {kind} that nothing uses"),
    "queue-as-value": Message("`{text}` is a queue, not a number", "Its length is `size({text})`."),
    "tally-as-value": Message(
        "`{text}` is a tally, not a number", "Add to it with `record({text}, value)`, and measure `mean({text})`."
    ),
    "event-as-value": Message("`{text}` is an event, not a number", "A measure can use `count({text})`."),
    "entity-as-value": Message("`{text}` is a kind of entity, not one of them", "`new({text})` makes one."),
    "set-as-value": Message(
        "`{text}` is a set, and there is no current member of it here",
        "Name a member, or give the measure or conditional event `per: {text}`.",
    ),
    "function-as-value": Message("`{text}` is a function", "Give its arguments in brackets: `{text}(...)`."),
    "statement-as-value": Message("`{text}` is a statement and gives no value", "Put it on its own line under `do`."),
    "not-a-function": Message(
        "`{text}` is {kind}, not a function", "Write it without round brackets. An item of a list is `{text}[1]`."
    ),
    "unknown-function": Message("there is no function `{text}`"),
    "unclear-function": Message("tools disagree on what `{text}` means", "Write {choices}."),
    "not-its-member": Message("`{text}` is a member of `{own}`, and this measure is not `per` that set"),
    "needs-dated-start": Message(
        "`{text}` is a date, and the run does not start on one", "Under `run`, write `start: 2026-01-05 08:00`."
    ),
    "bad-date": Message("there is no such date as `{text}`", "Write the year, the month and the day: `2026-12-25`."),
    "member-of-other-set": warning("`{text}` is a member of `{own}`, but `{name}` has one copy for each `{set}`"),
}

_TYPES = {
    "wrong-type": Message("`{text}` is {found}, but {expected} is needed here"),
    "entity-as-number": Message(
        "`{text}` is {found}, but a number is needed here",
        "Use an attribute, as in `{text}.{attribute}`. To hand an entity to an event, name its kind in `takes`.",
    ),
    "entity-into-numbers": Message(
        "`{queue}` holds numbers, and this is {found}", "Say what the queue holds with `of:` under `queues`."
    ),
    "queue-of-numbers": Message("`{function}` looks for an entity, and `{text}` holds numbers"),
    "rank-of-numbers": Message(
        "`{queue}` holds numbers, which have no attribute `{text}`", "Give it `of:`, or write `{{{order}: value}}`."
    ),
    "needs-member": Message("`{name}` has one copy for each `{set}`", "Say which: `{name}[...]`."),
    "not-indexed": Message("`{name}` is not a list and has no `per`, so it takes no `[...]`"),
    "not-an-entity": Message(
        "`{text}` is {found}, so it has no attributes", "If it came from a queue, give the queue `of:`."
    ),
    "unknown-attribute": Message("{entity} has no attribute `{name}`", "Its attributes: {known}."),
    "not-a-tally": Message(
        "`{function}` is for a tally, and `{text}` is a level that lasts over time", "Write `{instead}`."
    ),
    "state-not-allowed": Message("{place} is fixed before the run, so it cannot use `{text}`"),
    "clock-not-allowed": Message(
        "{place} cannot use `{text}`, which depends on the clock",
        "Schedule an event for the time that matters, and let it set a state variable.",
    ),
    "draw-not-allowed": Message(
        "{place} cannot use `{text}`, which draws a new value each time",
        "Declare draws under `inputs`, and use them in an event.",
    ),
    "change-not-allowed": Message(
        "{place} cannot use `{text}`, which changes the model", "Do that in an event. `first` looks without taking."
    ),
    "statistic-not-allowed": Message(
        "{place} cannot use `{text}`, which belongs to the results", "Keep a running figure in a state variable."
    ),
    "state-not-allowed: in a block": Message("this setting is fixed before the run, so it cannot use `{text}`"),
    "clock-not-allowed: in a block": Message(
        "this setting cannot use `{text}`, which depends on the clock",
        "For a number that changes with the time, write a calendar, such as `{{08:00: 2, 17:00: 0}}`.",
    ),
    "draw-not-allowed: in a block": Message(
        "this setting cannot use `{text}`, which draws a new value each time",
        "To draw it once for each run, make it the value of a variable under `state`, and name that here.",
    ),
    "change-not-allowed: in a block": Message("this setting cannot use `{text}`, which changes the model"),
    "statistic-not-allowed: in a block": Message(
        "a block cannot use `{text}`, which belongs to the results",
        "Keep a running figure in a variable under `state`.",
    ),
    "argument-count": Message("`{function}` is given the wrong number of arguments: {count}", "Write it as `{usage}`."),
    "no-named-arguments": Message("`{function}` takes no named arguments", "Write it as `{usage}`."),
    "name-the-arguments": Message("tools disagree on what the arguments of `{function}` mean", "Write {choices}."),
    "unknown-argument": Message("`{function}` has no argument `{text}`", "Write it as `{usage}`."),
    "wrong-arguments": Message("`{function}` takes {choices}", "For example, `{usage}`."),
    "argument-twice": Message("`{text}` is given twice"),
}

MESSAGES = _GRAMMAR | _NAMES | _TYPES
