"""The JSON Schema of results, made from their records. `python tests/results_schema.py` writes it to `spec/`."""

import json
import re
from functools import cache
from pathlib import Path

import jsonschema

from nextevent.document.study import Document

PATH = Path(__file__).parents[1] / "spec" / "results.schema.json"


def schema_text():
    import msgspec

    schema = {"$schema": "https://json-schema.org/draft/2020-12/schema", **msgspec.json.schema(Document)}
    text = json.dumps(schema, indent=1, ensure_ascii=False) + "\n"
    return re.sub(r"\n {5,}|\n {4}(?=[]}])|\n {4}(?=\"\w+\",?\n)|\n {3}(?=])", " ", text)  # A line for each key.


@cache
def _validator():
    """The schema allows further keys, as a later release may add some. This release must write none."""
    schema = json.loads(PATH.read_text(encoding="utf-8"))
    for record in schema["$defs"].values():
        record["additionalProperties"] = False
    jsonschema.Draft202012Validator.check_schema(schema)
    return jsonschema.Draft202012Validator(schema)


def _shortened(part):
    """Checking thousands of floats in a row takes long, and shows no more than a few do."""
    if isinstance(part, dict):
        return {key: _shortened(each) for key, each in part.items()}
    if isinstance(part, list):
        return part[:10] if all(type(each) is float for each in part) else list(map(_shortened, part))
    return part


def assert_fits_schema(document):
    _validator().validate(_shortened(document))


if __name__ == "__main__":
    PATH.write_text(schema_text(), encoding="utf-8")
