"""The results in words."""

import shlex

from nextevent.experiment.document import Json
from nextevent.report.figures import exists, figure
from nextevent.wording import counted


def duration(document: Json, time: float) -> str:
    return f"{figure(time)} {document['model']['time_unit'] or 'time units'}"


def run_summary(document: Json, scenario: Json) -> str:
    stop_when = document["model"]["stop_when"]
    words = counted(scenario["replications"], "replication")
    if exists(scenario["until"]):
        words += f" of {duration(document, scenario['until'])}{f', or until {stop_when}' if stop_when else ''}"
    else:
        words += f" until {stop_when or 'nothing is left to happen'}"
    if scenario["warmup"]:
        words += f", the first {duration(document, scenario['warmup'])} left out as warm-up"
    return f"{words}; {counted(scenario['events'], 'event')}; seed {document['seed']}."


def repeat_command(document: Json) -> str:
    settings = [word for setting in document["model"]["settings"] for word in ("--set", setting)]
    return shlex.join(["nextevent", "run", document["model"]["file"], *settings])
