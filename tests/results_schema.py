"""The JSON Schema of results, made from their records. `python tests/results_schema.py` writes it to `spec/`."""

import json
import re
from pathlib import Path

import jsonschema

from nextevent.document.study import Document

PATH = Path(__file__).parents[1] / "spec" / "results.schema.json"


def schema_text():
    import msgspec

    schema = {"$schema": "https://json-schema.org/draft/2020-12/schema", **msgspec.json.schema(Document)}
    text = json.dumps(schema, indent=1, ensure_ascii=False) + "\n"
    return re.sub(r"\n {5,}|\n {4}(?=[]}])|\n {4}(?=\"\w+\",?\n)|\n {3}(?=])", " ", text)  # A line for each key.


def assert_fits_schema(document):
    """The schema allows further keys, as a later release may add some. This release must write none."""
    schema = json.loads(PATH.read_text(encoding="utf-8"))
    for record in schema["$defs"].values():
        record["additionalProperties"] = False
    jsonschema.validate(document, schema)


if __name__ == "__main__":
    PATH.write_text(schema_text(), encoding="utf-8")
