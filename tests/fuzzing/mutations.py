"""Ways to spoil a model or a data file."""

import io
import re
import zipfile

from nextevent.language.expressions.functions import FUNCTIONS

NUMBERS = [
    "0",
    "-0",
    "1",
    "-1",
    "2",
    "0.5",
    "3",
    "1e-320",
    "1e-9",
    "1e9",
    "1e18",
    "1e308",
    "-1e308",
    "9007199254740993",
    "never",
    "true",
    "08:30",
    "25:61",
    "90s",
    "5%",
    "1/0",
]
PIECES = [*NUMBERS, *"[]{}(),:#&*!|>'\"%@`-+/^=<.\\\t\n\r\0", "\u2028", "\ufeff", "“", "\xa0", "٣", "²", ": ", "- "]
PIECES += ["null", "[]", "{}", "<<: *a", "&a ", "*a", "---\n", "? ", "!!set ", "now", " if ", " else ", " and ", "not "]
CELLS = [*PIECES, "1,250", "03/04/2026", "2026-02-30 10:00", "0:04:30", "#DIV/0!", "nan", "inf", "1e999", ";", "sep=;"]
_WORD = re.compile(r"\b[A-Za-z_]\w*\b(?!:)")
_NUMBER = re.compile(r"(?<![\w.])\d[\d.:]*")
_VALUE = re.compile(r"(?<=: )[^\n,{}#]+")
_ENTRY = re.compile(r"\w+: [^\n,{}#]+")


def _replaced(rng, text, pattern, new):
    found = list(pattern.finditer(text))
    place = rng.choice(found) if found else None
    return text[: place.start()] + new + text[place.end() :] if place else text


def expression(rng, names, depth=3):
    def inner():
        return expression(rng, names, depth - 1)

    def listed(make):
        return ", ".join(make() for _ in range(rng.choice([0, 1, 1, 2, 2, 3])))

    if depth == 0 or rng.random() < 0.25:
        return rng.choice(rng.choice([NUMBERS, names]))
    keywords = [""] * 20 + ["mean=", "sd=", "rate=", "shape=", "scale=", "min=", "max=", "p=", "n=", "k="]
    forms = [
        lambda: f"({inner()} {rng.choice(['+', '-', '*', '/', '^', '%', '<', '==', 'and', 'or'])} {inner()})",
        lambda: f"{rng.choice(list(FUNCTIONS))}({listed(lambda: rng.choice(keywords) + inner())})",
        lambda: f"({inner()} if {inner()} else {inner()})",
        lambda: f"[{listed(inner)}]",
        lambda: f"{rng.choice(names)}[{inner()}]",
        lambda: f"{rng.choice(names)}.{rng.choice(names)}",
    ]
    return rng.choices(forms, [4, 4, 1, 1, 1, 1])[0]()


def with_other_values(rng, text, other):
    """Mostly still well formed, so that it gets past the reader."""
    text = re.sub(r"#.*|^(title|description): .*", "", text, flags=re.MULTILINE)
    names = _WORD.findall(text) or ["x"]
    changes = [
        (_NUMBER, rng.choice(NUMBERS)),
        (_WORD, rng.choice(names)),
        (_VALUE, rng.choice([*NUMBERS, "[]", "{}", "", *rng.sample(names, 1)])),
        (_VALUE, f'"{expression(rng, names)}"'),
        (_ENTRY, rng.choice(_ENTRY.findall(other) or [""])),
    ]
    return _replaced(rng, text, *rng.choices(changes, [7, 3, 2, 2, 1])[0])


def with_other_text(rng, text, other, pieces=PIECES):
    lines, at = text.split("\n"), rng.randrange(len(text) + 1)
    line, piece = rng.randrange(len(lines)), rng.choice(pieces)
    return rng.choice(
        [
            text[:at] + piece + text[at:],
            text[:at] + piece * rng.choice([2, 150, 5000]) + text[at:],
            text[:at] + text[at + rng.randrange(1, 20) :],
            _replaced(rng, text, _NUMBER, piece),
            "\n".join(lines[:line] + lines[line + 1 :]),
            "\n".join([*lines[:line], rng.choice((text + other).split("\n")), *lines[line:]]),
        ]
    )


def with_other_bytes(rng, data):
    spoiled = bytearray(data)
    for _ in range(rng.choice([1, 1, 2, 8])):
        spoiled[rng.randrange(len(data))] = rng.choice([0, 0x7F, 0xFF, rng.randrange(256)])
    return bytes(spoiled[: rng.randrange(len(data))] if rng.random() < 0.1 else spoiled)


def with_other_xml(rng, workbook):
    """The archive stays sound, so that the damage reaches what reads the sheets."""
    old, packed = zipfile.ZipFile(io.BytesIO(workbook)), io.BytesIO()
    with zipfile.ZipFile(packed, "w") as new:
        for name in old.namelist():
            data = old.read(name)
            if re.search(r"sheet1|content|Strings|workbook", name) and rng.random() < 0.6:
                text = data.decode()
                huge = rng.choice(["0", "-1", "1048576", "4294967295", "99999999999999999999"])
                changed = _replaced(rng, text, re.compile(r"\d+"), huge)
                data = (changed if rng.random() < 0.7 else with_other_text(rng, text, text)).encode()
            new.writestr(name, data)
    return packed.getvalue()
