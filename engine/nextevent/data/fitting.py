"""The steps of fitting a distribution to a sample, from independence to the line to paste."""

import math
from typing import Any

import numpy as np

from nextevent.analysis import describe, goodness, independence
from nextevent.analysis.arrays import Numbers
from nextevent.data import candidates
from nextevent.data.likelihood import Fitted, Observations, fit
from nextevent.wording import number_text

Json = dict[str, Any]

FEWEST_VALUES = 5
# Each of three tests at this level gives about one false alarm in a hundred samples.
DEPENDENCE_LEVEL = 0.0033
REJECTION_LEVEL = 0.01
# A fit whose BIC is further than this behind the best is no rival to it.
RIVAL_BIC = 10
FITS_PLOTTED = 3
POINTS_PLOTTED = 200
MOST_LISTED_VALUES = 12


def study_sample(values: Numbers, kind: str = "auto") -> Json:
    """`kind` is `continuous` or `discrete`; with `auto`, whole numbers are tried as both."""
    whole, step = bool((values % 1 == 0).all()), describe.resolution(values)
    step = 1.0 if kind == "discrete" else step
    data = Observations(values, step)
    offered = (
        [*candidates.continuous(data)]
        if kind != "discrete" and (data.least, data.greatest, whole) != (0, 1, True)
        else []
    )
    offered += [*candidates.discrete(data)] if whole and step == 1 and (kind != "continuous" or not offered) else []
    fits = _best_of_each([fit(candidate, data) for candidate in offered])
    entries = [_entry(each, data, fits[0]) for each in fits]
    bars = describe.histogram(values, step)
    for each, entry in zip(fits[:FITS_PLOTTED], entries, strict=False):
        entry["plots"] = _plots(each, data, bars["edges"])
    return {
        **describe.summary(values),
        "rounded_to": step,
        "independence": _independence(values),
        "histogram": bars,
        "smooth_density": describe.smooth_density(values, bars["edges"][0], bars["edges"][-1], step),
        "fits": entries,
        "recommended": _recommended(fits, entries, data),
    }


def _best_of_each(fits: list[Fitted]) -> list[Fitted]:
    """A family's shifted or mixed form is listed only where it does better than the plain one."""
    best: dict[str, Fitted] = {}
    for each in sorted(fits, key=lambda each: each.bic):
        best.setdefault(each.candidate.name, each)
    return list(best.values())


def _entry(fitted: Fitted, data: Observations, best: Fitted) -> Json:
    law = fitted.law
    smirnov, darling = goodness.distance_tests(data.ordered, law, data.step, fitted.nudged())
    tests: Json = {
        "chi_squared": goodness.chi_squared(data.ordered, law, data.step, fitted.estimated),
        "kolmogorov_smirnov": smirnov,
        "anderson_darling": darling,
    }
    if fitted.candidate.name == "normal":
        tests["shapiro_wilk"] = goodness.shapiro_wilk(data.ordered, data.step)
    p_values = [test.p_value for test in tests.values() if test and math.isfinite(test.p_value)]
    return {
        "distribution": fitted.candidate.name,
        "expression": fitted.candidate.written(fitted.values),
        "parameters": fitted.values,
        "discrete": law.whole,
        "bic_behind_best": fitted.bic - best.bic,
        "tests": {name: test._asdict() for name, test in tests.items() if test and math.isfinite(test.p_value)},
        # Bonferroni's share of the level for each test.
        "rejected": any(p < REJECTION_LEVEL / len(p_values) for p in p_values),
    }


def _plots(fitted: Fitted, data: Observations, edges: Numbers) -> Json:
    law, n = fitted.law, data.n
    x = edges if law.whole else np.linspace(edges[0], edges[-1], describe.CURVE_POINTS)
    ranks = np.unique(np.linspace(0, n - 1, POINTS_PLOTTED).round().astype(int))
    observed = data.ordered[ranks]
    return {
        "density": {"x": (x[1:] + x[:-1]) / 2, "density": np.diff(law.below(x)) / np.diff(x)},
        "quantiles": {"fitted": law.quantile((ranks + 0.5) / n), "observed": observed},
        "shares": {
            "fitted": law.below(observed + data.step / 2),
            "observed": (np.searchsorted(data.ordered, observed, "right") - 0.5 * (not data.step)) / n,
        },
    }


def _independence(values: Numbers) -> Json:
    """On ranks, so that a long tail raises no alarm."""
    correlations = independence.autocorrelations(independence.ranks(values), max(1, min(10, len(values) // 5)))
    tests = {
        "autocorrelation": independence.ljung_box(correlations, len(values)),
        "runs": independence.runs_about_median(values),
        "trend": independence.trend(values),
    }
    changes, shown = np.diff(values), np.unique(np.linspace(0, len(values) - 2, 5 * POINTS_PLOTTED).astype(int))
    return {
        "tests": {name: test._asdict() for name, test in tests.items() if math.isfinite(test.p_value)},
        "failed": [name for name, test in tests.items() if test.p_value < DEPENDENCE_LEVEL],
        "sorted": bool((changes >= 0).all() or (changes <= 0).all()),
        "autocorrelations": correlations,
        "pairs": {"position": shown + 1, "value": values[shown], "next": values[shown + 1]},
    }


def _recommended(fits: list[Fitted], entries: list[Json], data: Observations) -> Json:
    """With no `fit`, nothing fits; and then with no `expression`, the data themselves are to be used."""
    for index, (fitted, entry) in enumerate(zip(fits, entries, strict=True)):
        if entry["bic_behind_best"] <= RIVAL_BIC and not entry["rejected"]:
            negative = float(fitted.law.below(-1e-300)) if data.least >= 0 else 0.0
            cut = data.least >= 0 and fitted.candidate.name == "normal"
            expression = f"truncated({entry['expression']}, min=0)" if cut else entry["expression"]
            return {"fit": index, "expression": expression, "share_cut_off": negative}
    distinct, counts = np.unique(data.ordered, return_counts=True)
    if len(distinct) > MOST_LISTED_VALUES or data.n < 3 * len(distinct):
        return {"fit": None, "expression": None}
    values, chances = ", ".join(map(number_text, distinct.tolist())), ", ".join(f"{count}/{data.n}" for count in counts)
    return {"fit": None, "expression": f"discrete([{values}], [{chances}])"}
