"""Problems with a model file as a whole, its YAML and its shape."""

from nextevent.language.messages.message import Message

_FILE = {
    "no-such-model": Message(
        "there is no such file, and no bundled model of that name", "`nextevent examples` lists the bundled models."
    ),
    "no-such-file": Message("there is no file `{file}`", "A path in a model starts from the model's own folder."),
    "outside-folder": Message("`{file}` is outside the folder that may be read", "Copy it in beside the model."),
    "unreadable-file": Message("the file cannot be read: {reason}"),
    "file-too-large": Message("the file is larger than {limit}"),
    "not-text": Message("this is not a plain text file", "Save it as plain text, in UTF-8."),
    "control-character": Message(
        "the file holds the invisible control character {character}", "Delete it, or type this line again."
    ),
    "model-too-large": Message("written out in full, the model would take more than {limit}"),
    "too-deep": Message("this is nested more than {limit} deep"),
    "inputs-too-deep": Message("written out in full, the inputs are nested too deep to work out"),
    "alias-blow-up": Message("the aliases up to `{text}` expand to far more than a model can hold"),
    "no-native-engine": Message(
        "the native engine needs llvmlite, which is missing or does not load",
        "Leave out `--engine`, or choose `python`.",
    ),
    "cannot-draw": Message(
        "the graph cannot be drawn: {reason}",
        "The report lists every edge in a table.",
    ),
    "bad-results": Message(
        "these are not results that this nextevent can read: {reason}", "`nextevent run --json FILE` writes them."
    ),
    "bad-file-name": Message(
        "the studio does not use a file of this name", "It must end in {endings}, and not be hidden."
    ),
    "changed-on-disk": Message("the file has been changed since it was opened here, and is left as it is"),
    "file-exists": Message("there is a file of this name already, which is left as it is"),
    "cannot-insert": Message("no place was found under `{section}` for `{entry}`", "Type it in yourself."),
    "name-in-use": Message("`{text}` is the name of something else"),
    "cannot-connect": Message("no arrow can be drawn from `{source}` to `{target}`", "Use the form, or the text."),
    "port-taken": Message("the port {port} cannot be used: {reason}", "Leave out `--port`, and a free one is found."),
    "no-templates": Message(
        "this is not a folder that holds a template of the report", "It might hold `custom.css` or `report.html`."
    ),
    "bad-template": Message("the template cannot be filled in: {reason}"),
    "cannot-write": Message("the file cannot be written: {reason}"),
    "bad-setting": Message("a setting is written NAME=VALUE", "For example, `tellers=3` or `run.until=600`."),
    "unknown-parameter": Message("the model has no parameter `{text}`", "Its parameters: {known}."),
}

_YAML = {
    "tab-indent": Message("this line is indented with a tab", "Indent with spaces: two for each level."),
    "indentation": Message(
        "this line does not line up with the lines above it",
        "Keys that belong together start in the same column. Under `- event:`, they line up with `event`.",
    ),
    "missing-colon": Message("a colon is missing after `{text}`", "A line is `key: value`, or `- item` in a list."),
    "missing-space": Message("a space is missing after `{text}`"),
    "colon-in-text": Message(
        "a second colon on this line is read as the start of another value",
        "Put text that holds a colon in quotes, and give each `key: value` a line of its own.",
    ),
    "unclosed-quote": Message("this quote is never closed"),
    "text-after-quote": Message("the value goes on after its closing quote", "Put the quotes round the whole value."),
    "bad-escape": Message("a backslash has a special meaning inside double quotes", "Use single quotes."),
    "unclosed-bracket": Message("this `{text}` is never closed"),
    "needs-quotes": Message(
        "`{text}` holds a comma or a square bracket, which YAML takes as its own inside `{{...}}` or `[...]`",
        'Put it in quotes, "{text}", or give it a line of its own.',
    ),
    "curly-quotes": Message(
        "these are curly quotes, as a word processor makes them", 'Use straight quotes, "like these", or none.'
    ),
    "duplicate-key": Message("`{name}` is given twice; the first is on line {line}", "Keep one, or merge the two."),
    "complex-key": Message("a list or a mapping stands where a name should", "Look for doubled braces."),
    "several-documents": Message("`---` starts a second model here", "A file holds one model. Remove this line."),
    "yaml-tag": Message("`!` starts a YAML tag, and models use none", "For the opposite of a condition, write `not`."),
    "unknown-alias": Message(
        "`{text}` refers to an anchor that is not complete above it", "If it is text, put it in quotes."
    ),
    "yaml-syntax": Message("this is not valid YAML: {reason}", "If it is text or an expression, put it in quotes."),
}

_SHAPE = {
    "not-a-model": Message(
        "this is not a model: it has no sections such as `events:`", "`nextevent new NAME` writes one to start from."
    ),
    "format-version": Message(
        "this nextevent reads format {supported}, and the model asks for `{text}`", "A newer nextevent may read it."
    ),
    "unknown-key": Message("`{name}` is not a key of {owner}", "The keys are {known}."),
    "colon-in-statement": Message(
        "a statement sets a variable with `=`, not with a colon", "Write `{text} = {value}`."
    ),
    "missing-key": Message("{subject} needs {missing}", "{description}"),
    "wrong-shape": Message("{subject} should be {expected}, but here is {found}", "{example}"),
    "not-an-option": Message("{subject} cannot be `{text}`", "It can be {options}."),
    "out-of-bounds": Message("{subject} must be {bound}, and is {text}", "{description}"),
}

MESSAGES = _FILE | _YAML | _SHAPE
