"""Cases that an end of the log cuts off."""

from typing import NamedTuple

import numpy as np

from nextevent.learning.visits import Mask, Visits

# A step that begins, or ends, fewer of the safe cases than this is no way to begin, or to end.
RARE = 0.02


class Ends(NamedTuple):
    """By case. Those that are `whole` came far enough from both ends for even a long case to be seen in full.

    Those that are `routed` show their way truly as far as they got.
    """

    began_before: Mask
    unfinished: Mask
    whole: Mask
    routed: Mask


def ends_of(visits: Visits) -> Ends:
    """Leaving out only those that were cut would favour the quick, so all that came near an end are set aside."""
    firsts, arrivals, departures = visits.firsts, visits.arrivals, visits.departures
    lasts, begins, ends = np.append(firsts[1:], len(visits)) - 1, arrivals.min(), departures.max()
    is_open = np.logical_or.reduceat(visits.is_open, firsts)
    reach = min(float(np.quantile(departures - arrivals, 0.995)), (ends - begins) / 4)
    early, late = arrivals < begins + reach, arrivals > ends - reach
    safe = ~(early | late | is_open)
    if len(visits.steps) == 1 or not safe.any():
        routed = ~(late & is_open[late].any())
        return Ends(np.full(len(firsts), False), is_open & late, routed & ~is_open, routed)

    def is_unusual(rows: "np.typing.NDArray[np.int_]") -> Mask:
        shares = np.bincount(visits.step[rows[safe]], minlength=len(visits.steps)) / safe.sum()
        return np.asarray(shares[visits.step[rows]] < RARE)

    began_before = early & is_unusual(firsts)
    unfinished = (late & (is_open | is_unusual(lasts))) & ~np.logical_or.reduceat(visits.lost, firsts)
    routed = ~(late | (early & began_before.any()))
    return Ends(began_before, unfinished, routed & ~is_open, routed)
