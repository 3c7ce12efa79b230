"""How well the observations pin down the parameters that were chosen to match them.

The model is taken as straight near the best fit, with slopes from common random numbers. The error of the observations
is then carried through weighted least squares. Lists of equal length are taken to be of the same days.
"""

from collections.abc import Iterator

import numpy as np
from scipy import special

from nextevent.analysis.arrays import Numbers
from nextevent.analysis.intervals import mean_of, student
from nextevent.document.optimum import CalibrationRecord, MatchRecord, PinnedRecord
from nextevent.experiment.choosing.effort import OFFSET_STEP, SEARCH_OFFSET
from nextevent.experiment.choosing.trials import Score, Trials, observed_in
from nextevent.experiment.conclusions.samples import Sample
from nextevent.language.problems import Problem
from nextevent.wording import quoted

SHARE_FOR_SLOPES = 0.15
# A parameter is entangled if its error would be so many times smaller with the others known.
MOST_INFLATION = 7.0
MISFIT_LEVEL = 0.005


def calibrated(trials: Trials, best: Score) -> tuple[CalibrationRecord, list[Problem]]:
    question = trials.question
    samples = [best.samples[label] for label in question.matched]
    observed, errors = np.array([observed_in(each) for each in samples]).T
    gaps = (np.array([each.mean_of_runs for each in samples]) - observed) / errors
    slopes, spread = _slopes(trials, best, errors), _spread(samples, errors)
    freedom = min(len(each.column.observed.numbers) for each in samples if each.column.observed) - 1
    # Each parameter is in units of its range, and is known beforehand to lie somewhere in it.
    inverse = np.linalg.inv(slopes.T @ slopes + np.eye(slopes.shape[1]))
    covariance = inverse @ (slopes.T @ spread @ slopes + np.eye(slopes.shape[1])) @ inverse
    reach = student(freedom, samples[0].confidence) * np.sqrt(np.diag(covariance))
    inflation = np.sqrt(np.diag(inverse) * (np.diag(slopes.T @ slopes) + 1))
    entangled = [axis.name for axis, each in zip(question.axes, inflation, strict=True) if each > MOST_INFLATION]
    if len(samples) < len(question.axes):
        entangled = [axis.name for axis, each in zip(question.axes, inflation, strict=True) if each > 1.5]
    pinned: list[PinnedRecord] = []
    doubts = []
    for axis, place, arm in zip(question.axes, best.point, reach.tolist(), strict=True):
        least, value, most = axis.value(0), axis.value(place), axis.value(axis.size - 1)
        low, high = max(least, value - arm * (most - least)), min(most, value + arm * (most - least))
        if not axis.is_real:
            low, high = axis.value(axis.nearest(low)), axis.value(axis.nearest(high))
        others = [name for name in entangled if name != axis.name] if axis.name in entangled else []
        pinned.append({"name": axis.name, "value": value, "low": low, "high": high, "entangled": others})
        if arm > 0.5 and not others and least < most:
            doubts.append(Problem("not-pinned-down", axis.span))
    if len(entangled) > 1:
        doubts.append(Problem("cannot-tell-apart", question.span, {"names": quoted(entangled)}))
    p_value = _p_value(gaps, slopes, spread, freedom)
    # With no measure to spare, a gap is left only where a bound or the model's own form is in the way.
    if p_value < MISFIT_LEVEL or np.abs(gaps).max() > student(freedom, 1 - MISFIT_LEVEL / len(gaps)) * np.sqrt(
        spread.max()
    ):
        doubts.append(Problem("no-match", question.span, {"text": question.matched[int(np.abs(gaps).argmax())]}))
    return {"parameters": pinned, "measures": list(_matches(samples)), "p_value": p_value}, doubts


def _slopes(trials: Trials, best: Score, errors: Numbers) -> Numbers:
    """By measure and parameter. Each step is made to move the measures by about two standard errors."""
    question, effort = trials.question, trials.effort
    own = Trials(question, effort, SEARCH_OFFSET + OFFSET_STEP, like=trials)
    n = effort.replications_for(SHARE_FOR_SLOPES / (4 * len(question.axes)), 10, best.n)
    slopes = np.zeros((len(errors), len(question.axes)))
    for k, axis in enumerate(question.axes):
        share = 0.03
        for _ in range(2):
            step = max(1, round(share * axis.size))
            places = max(0, best.point[k] - step), best.point[k], min(axis.size - 1, best.point[k] + step)
            scores = own.score([(*best.point[:k], place, *best.point[k + 1 :]) for place in places], n)
            sound = [each for each in scores if not each.trouble]
            if sound and (width := axis.value(sound[-1].point[k]) - axis.value(sound[0].point[k])):
                change = [
                    sound[-1].samples[m].mean_of_runs - sound[0].samples[m].mean_of_runs for m in question.matched
                ]
                slopes[:, k] = change / errors / width * (axis.value(axis.size - 1) - axis.value(0))
            share = min(0.15, 2 / max(float(np.linalg.norm(slopes[:, k])), 1e-9))
    return slopes


def _spread(samples: list[Sample], errors: Numbers) -> Numbers:
    """The covariance of the gaps, in standard errors of the observations. The runs add a little to it."""
    lists = [each.column.observed.numbers for each in samples if each.column.observed]
    together = np.eye(len(samples))
    if len(set(map(len, lists))) == 1 and len(lists[0]) > len(lists) > 1:
        with np.errstate(all="ignore"):
            together = np.where(np.isfinite(found := np.corrcoef(np.array(lists))), found, together)
    return np.asarray(
        together + np.diag((np.array([mean_of(each.values).standard_error for each in samples]) / errors) ** 2)
    )


def _p_value(gaps: Numbers, slopes: Numbers, spread: Numbers, freedom: int) -> float:
    """Hotelling's test of the part of the gaps that no parameter can take up."""
    spare = len(gaps) - slopes.shape[1]
    if spare < 1 or freedom <= spare:
        return np.nan
    across = np.linalg.svd(slopes)[0][:, slopes.shape[1] :]
    statistic = (across.T @ gaps) @ np.linalg.pinv(across.T @ spread @ across) @ (across.T @ gaps)
    return float(special.fdtrc(spare, freedom - spare + 1, statistic * (freedom - spare + 1) / (freedom * spare)))


def _matches(samples: list[Sample]) -> Iterator[MatchRecord]:
    for each in samples:
        assert each.column.observed
        model, real = mean_of(each.values), mean_of(np.array(each.column.observed.numbers))
        yield {
            "measure": each.column.label,
            "model": {"mean": model.mean, "half_width": model.half_width(each.confidence)},
            "observed": {"mean": real.mean, "half_width": real.half_width(each.confidence)},
            "unit": each.column.unit,
        }
