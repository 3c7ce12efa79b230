"""What the studies of inputs found, in words, for the terminal and the page alike."""

import json
import re
from collections.abc import Iterator

from nextevent.document.plain import Json
from nextevent.report.text.figures import figure, p_value, percent
from nextevent.wording import listed

FEW_VALUES = 30
TEST_NAMES = {
    "chi_squared": "χ²",
    "kolmogorov_smirnov": "Kolmogorov–Smirnov",
    "anderson_darling": "Anderson–Darling",
    "shapiro_wilk": "Shapiro–Wilk",
    "serial_2d": "serial, in 2 dimensions",
    "serial_3d": "serial, in 3 dimensions",
    "runs": "runs",
    "autocorrelation": "autocorrelation",
    "trend": "trend",
    "period": "period",
}
FIT_HEADINGS = ["distribution", "BIC behind best", "p, χ²", "p, K–S", "p, A–D", "p, S–W", "verdict"]
_SUMMARY = ("minimum", "maximum", "mean", "median", "variance", "coefficient_of_variation", "skewness")


def summary_rows(document: Json) -> list[list[str]]:
    return [[key.replace("_", " "), figure(document[key], 5)] for key in _SUMMARY]


def test_rows(tests: Json) -> list[list[str]]:
    return [[TEST_NAMES[name], figure(test["statistic"], 5), p_value(test["p_value"])] for name, test in tests.items()]


def fit_rows(document: Json) -> list[list[str]]:
    def row(index: int, fit: Json) -> list[str]:
        names = ("chi_squared", "kolmogorov_smirnov", "anderson_darling", "shapiro_wilk")
        tests = [p_value(fit["tests"][name]["p_value"]) if name in fit["tests"] else "" for name in names]
        verdict = "chosen" if index == document["recommended"]["fit"] else "rejected" if fit["rejected"] else ""
        return [fit["expression"], f"{fit['bic_behind_best']:,.1f}", *tests, verdict]

    return [row(index, fit) for index, fit in enumerate(document["fits"])]


def dependence(document: Json) -> str | None:
    """Why the values should not be fitted as they are."""
    found = document["independence"]
    if not found["failed"]:
        return None
    if found["sorted"]:
        return "The values are sorted, which hides their order. If they are times of arrival, fit them `--as gaps`."
    drift, first = found["tests"]["trend"]["statistic"], found["autocorrelations"][0]
    opening = "Do not fit these values as they are:"
    if "trend" in found["failed"] and abs(drift) > abs(first):
        return f"{opening} they {'rise' if drift > 0 else 'fall'} along the file. Fit each steady period on its own."
    return (
        f"{opening} each depends on those before it, and a model that draws them independently will misjudge its "
        f"queues. Look for a cycle or a trend, or give the input `autocorrelation: {first:.2f}`."
    )


def conclusion(document: Json) -> Iterator[str]:
    chosen, n = document["recommended"], document["n"]
    if chosen["fit"] is None:
        gap = document["fits"][0]["tests"].get("kolmogorov_smirnov")
        off = f" Even the best is off by {percent(gap['statistic'], 2)} of the values." if gap else ""
        yield f"No standard distribution fits.{off} Use the data themselves."
        return
    fit = document["fits"][chosen["fit"]]
    yield f"The {fit['distribution'].replace('_', ' ')} distribution is the best that the tests do not reject."
    if rivals := [
        f["distribution"]
        for f in document["fits"]
        if f is not fit and f["bic_behind_best"] < fit["bic_behind_best"] + 2
    ]:
        yield f"The data cannot tell it from the {listed((name.replace('_', ' ') for name in rivals), 'or')}."
    if n < FEW_VALUES:
        yield f"With only {n} values the tests would reject few distributions, and the parameters are rough."
    if chosen["share_cut_off"] > 0.001:
        yield f"It is cut at 0, as no value is negative. That removes {percent(chosen['share_cut_off'], 2)} of it."
    if document["rounded_to"] == 1 and not fit["discrete"]:
        yield "The values were taken to be rounded. If they are counts, say so (`--kind discrete`) and fit again."
    if fit["discrete"]:
        yield "It gives whole numbers. If the values are rounded amounts, say so (`--kind continuous`) and fit again."


def lines_to_paste(document: Json) -> str:
    name, expression = document["name"], document["recommended"]["expression"]
    if expression:
        return f"inputs:\n  {name}: {expression}"
    source = "".join(f"    {key}: {_yaml(value)}\n" for key, value in document["source"].items())
    draw = f"empirical({name}_data)"
    counts = document["rounded_to"] == 1 and document["fits"][0]["discrete"]
    return f"data:\n  {name}_data:\n{source}inputs:\n  {name}: {f'round({draw})' if counts else draw}"


def _yaml(text: str | Json) -> str:
    if not isinstance(text, str):
        return json.dumps(text, ensure_ascii=False)
    return text if re.fullmatch(r"\w[\w./-]*", text) and text != "null" else json.dumps(text, ensure_ascii=False)


def sample_verdict(document: Json) -> str:
    if not document["tests"]:
        return "There is no formula here for the distribution of this expression, so nothing to test it against."
    if min(test["p_value"] for test in document["tests"].values()) < 0.001:
        return "The values do NOT follow the theoretical distribution."
    return "The values agree with the theoretical distribution."


def period_sentence(document: Json) -> str:
    period = document["period"]
    length = (
        f"{period['length']:,}" if period["length"] else f"about 2^{period['bits']}" if period["bits"] else "unknown"
    )
    return f"Period: {length} ({period['reason']})."


def generator_verdict(document: Json) -> str:
    if document["failed"]:
        return f"FAILS: {'; '.join(TEST_NAMES[name] for name in document['failed'])}. Do not use it for a study."
    return "Passes these tests, which catch only gross faults."
