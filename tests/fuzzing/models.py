"""Spoiled and random models."""

import time
from contextlib import suppress
from pathlib import Path

import corpus
from fuzzing import mutations
from helpers import bundled, machine_code, outcome
from nextevent import Results
from nextevent.experiment.conduct import conduct
from nextevent.experiment.planning.study import load_study
from nextevent.experiment.running.execution import Execution
from nextevent.randomness.catalogue import DISTRIBUTIONS
from nextevent.resources import bundled_models
from random_blocks import random_network
from random_models import random_model

GALLERY = [bundled(name) for name in bundled_models()]
MISTAKEN = [model for file in corpus.FILES for _, model, _ in corpus.cases(file) if len(model) < 5000]
# A sound model may ask for a very long run. It must then be possible to stop it.
RUN_SECONDS = 0.5
MONTE_CARLO = (
    'parameters: {{p: 2, l: [1, 2]}}\nstate: {{x: 0}}\nevents: {{start: {{do: ["x = {}"]}}}}\nmeasures: {{m: x}}\n'
)


class _LongEnough(Exception):
    pass


def run(rng, data):
    Path("model.yaml").write_bytes(data)
    study, started = (
        load_study("model.yaml", [f"run.replications={rng.choice([1, 2, 12])}"] * (rng.random() < 0.9)),
        time.monotonic(),
    )

    def progress(done, wanted):
        if time.monotonic() - started > RUN_SECONDS:
            raise _LongEnough

    with suppress(_LongEnough):
        reported = rng.random() < 0.08
        results = Results(conduct(study, Execution("native", 1, progress), illustrated=reported).document)
        return results.to_json(), repr(results), reported and (results.to_html(), results.to_xlsx())


def _spoiled(rng, text, change):
    for _ in range(rng.choice([1, 1, 2, 4])):
        text = change(rng, text, rng.choice(GALLERY + MISTAKEN))
    return text


def yaml(rng):
    data = _spoiled(rng, rng.choice(rng.choice([GALLERY, MISTAKEN])), mutations.with_other_text).encode(
        rng.choice(["utf-8"] * 8 + ["utf-16", "cp1252"]), errors="replace"
    )
    run(rng, mutations.with_other_bytes(rng, data) if data and rng.random() < 0.1 else data)


def values(rng):
    run(rng, _spoiled(rng, rng.choice(rng.choice([GALLERY, GALLERY, MISTAKEN])), mutations.with_other_values).encode())


def expressions(rng):
    text = mutations.expression(rng, ["p", "l", "x", "now", "random()"])
    if rng.random() < 0.4:
        name, distribution = rng.choice(list(DISTRIBUTIONS.items()))
        given = (f"{each}={rng.choice(mutations.NUMBERS[:14])}" for each in rng.choice(distribution.forms).arguments)
        text = f"{name}({', '.join(given)})"
    run(rng, MONTE_CARLO.format(mutations.with_other_text(rng, text, "") if rng.random() < 0.2 else text).encode())


def generated(rng):
    text = random_model(rng.getrandbits(32)) if rng.random() < 0.7 else random_network(rng.getrandbits(32))[0]
    Path("model.yaml").write_text(text)
    with machine_code(optimised=rng.random() < 0.4):
        assert outcome(text, engine="native") == outcome(text, engine="python"), "The runtimes differ."
