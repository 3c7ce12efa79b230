"""What a report carries for its script: the tables to download, and the replay."""

import base64
import json
import zlib
from itertools import islice

from nextevent.document.plain import Json
from nextevent.document.study import Document
from nextevent.report import sheets
from nextevent.report.text.sentences import clock_unit

# The value of each replication would make most of a large report.
MOST_VALUES = 20_000
MOST_ROWS = 20_000
_TITLES = {"Values": "Each replication", "Periods": "By period"}


def packed_tables(results: Document) -> dict[str, str]:
    """By title: CSV with every digit, deflated and in base 64."""
    values = sum(len(measure["values"]) for each in results["scenarios"] for measure in each["measures"].values())
    found = {}
    for name, table in sheets.all_tables(results).items():
        if name != "About" and (name != "Values" or values <= MOST_VALUES):
            rows = list(islice(table, MOST_ROWS + 1))
            if len(rows) <= MOST_ROWS:
                found[_TITLES.get(name, name)] = base64.b64encode(
                    zlib.compress(sheets.csv_text(rows).encode())
                ).decode()
    return found


def replay_data(results: Document) -> Json:
    graph = results["model"]["graph"]
    assert results["replay"]
    return {
        **results["replay"],
        "names": [event["name"] for event in graph["events"]],
        "levels": [level["label"] for level in graph["levels"]],
        "nodes": flow["nodes"] if (flow := results["model"].get("flow")) else [],
        "links": flow["links"] if flow else [],
        "clockUnit": clock_unit(results),
        "timeUnit": results["model"]["time_unit"],
    }


def packed(data: Json) -> str:
    return base64.b64encode(zlib.compress(json.dumps(data, separators=(",", ":")).encode(), 9)).decode()
