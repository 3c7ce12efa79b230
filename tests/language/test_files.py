import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from jsonschema import Draft202012Validator

import nextevent
from helpers import bundled, study
from nextevent.language.nodes import scalars
from nextevent.language.problems import Problems
from nextevent.language.source import Source
from nextevent.language.yaml.reader import read_faultless_yaml, read_yaml
from nextevent.language.yaml.text import read_source
from nextevent.resources import SCHEMA, block_parts, bundled_blocks, bundled_models

TEXT = bundled("small_bank").replace("tellers", "cajeros_año")
SAVED = {
    "utf-8 with a mark": TEXT.encode("utf-8-sig"),
    "utf-16": TEXT.encode("utf-16"),
    "utf-16 big-endian with no mark": TEXT.encode("utf-16-be"),
    "cp1252 and CRLF": TEXT.replace("\n", "\r\n").encode("cp1252"),
    "old Mac line ends": TEXT.replace("\n", "\r").encode(),
    "no-break spaces": TEXT.replace(" ", "\u00a0").encode(),
    "decomposed accents": TEXT.replace("año", "an\u0303o", 1).encode(),
    "tabs after colons": TEXT.replace(": ", ":\t").encode(),
    "dashes of a word processor": TEXT.replace("- ", "– ").encode(),
    "a stray byte of cp1252": TEXT.encode().replace("ñ".encode(), b"\xf1", 1) + "# ¿qué?".encode(),
    "pasted with its code fence": f"```yaml\n{TEXT}```\n".encode(),
    "numbers in quotes": TEXT.replace("nextevent: 1", 'nextevent: "1"').encode(),
    "curly quotes": TEXT.replace("A small bank", "“A small bank”").encode(),
}


def outcome(data):
    Path("model.yaml").write_bytes(data)
    found = nextevent.run("model.yaml", replications=1, engine="python").to_dict()
    return found["scenarios"], found["model"]["title"]


def refusal(data):
    with pytest.raises(nextevent.ModelError) as caught:
        outcome(data)
    return caught.value.problems[0].code


@pytest.mark.parametrize("form", SAVED)
def test_a_file_as_people_save_it_reads_as_the_clean_one(form):
    assert outcome(SAVED[form]) == outcome(TEXT.encode())


ALIASES = "a0: &a0 [1, 1]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}, *a{n}]\n" for n in range(40))
DOUBLING = "inputs:\n  a0: random()\n" + "".join(f"  a{n + 1}: a{n} + a{n}\n" for n in range(60)) + "events: {start: }"


@pytest.mark.parametrize(
    ("data", "code"),
    [
        (b"# padding\n" * 500_001, "file-too-large"),
        (b"title: " + b"[" * 101 + b"]" * 101, "too-deep"),
        (b"events: {start: }\nparameters:\n  a: " + b"(" * 101 + b"1" + b")" * 101, "too-deep"),
        (b"events: {start: }\nparameters:\n  a: 1" + b" + 1" * 1001, "too-long"),
        (ALIASES.encode(), "alias-blow-up"),
        (DOUBLING.encode(), "model-too-large"),
        (b"PK\x03\x04 a word processor's file", "not-text"),
        (b"title: a\x00b", "control-character"),
        (b"", "not-a-model"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_is_no_reasonable_model_is_refused(data, code):
    assert refusal(data) == code


def test_modest_aliases_and_merges_work():
    model = "state:\n  a: &zero {initial: 4}\n  b: {<<: *zero, unit: kg}\nevents: {start: }\nmeasures: {sum_: a + b}"
    assert outcome(model.encode())[0][0]["measures"]["sum_"]["mean"] == 8


@pytest.mark.parametrize("name", bundled_models())
def test_a_bundled_model_fits_the_schema_and_gets_no_warning(name):
    document = read_yaml(Source(name, bundled(name)), Problems()).data()
    Draft202012Validator(json.loads(SCHEMA.read_text(encoding="utf-8"))).validate(document)
    assert study(bundled(name)).warnings == ()


def test_the_schema_is_valid_and_explains_every_key():
    def undescribed(part):
        for name, key in part.get("properties", {}).items():
            if "description" not in key:
                yield name
        for inner in part.values():
            if isinstance(inner, dict):
                yield from undescribed(inner)

    schema = json.loads(SCHEMA.read_text(encoding="utf-8"))
    Draft202012Validator.check_schema(schema)
    assert list(undescribed(schema)) == []


PIECES = [*"[]{}():,-#&*!|>'\"\n\t 0.=", "never", "now", "if", "null", "per: x", "take(line)", "1e308", "-1", ""]


@settings(max_examples=250)
@given(st.sampled_from(list(bundled_models())), st.floats(0, 1), st.integers(0, 30), st.sampled_from(PIECES))
def test_a_damaged_model_is_accepted_or_refused_with_a_place(name, where, length, piece):
    text = bundled(name)
    start = int(where * len(text))
    try:
        problems = study(text[:start] + piece + text[start + length :]).warnings
    except nextevent.ModelError as error:
        problems = error.problems
        assert problems[0].severity == "error"
    assert all(f":{problem.line}:{problem.column}: " in str(problem) for problem in problems)


def test_our_own_files_read_alike_by_either_parser():
    for path in [*bundled_blocks().values(), *block_parts().values()]:
        source = read_source(path)
        careful, quick = read_yaml(source, Problems()), read_faultless_yaml(source)
        assert quick.data() == careful.data()
        assert [(each.span, each.quoted) for each in scalars(quick)] == [
            (each.span, each.quoted) for each in scalars(careful)
        ]
