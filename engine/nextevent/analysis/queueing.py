"""Long-run results of queueing theory for one station with Poisson arrivals."""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

MOST_STATES = 1_000_000


class LongRun(NamedTuple):
    """The wait is that of those who are served."""

    mean_wait: float
    mean_waiting: float
    utilisation: float
    throughput: float
    share_lost: float = 0.0
    share_reneged: float = 0.0


def birth_and_death(rate: float, service: float, servers: int, room: float, patience: float) -> LongRun | None:
    """M/M/c/K with exponential patience, of which Erlang's B, C and A are cases. Times are means."""
    full, giving_up = servers / service, 1 / patience
    if giving_up:
        longest = 100 + (max(0.0, rate - full) + 12 * math.sqrt(rate * giving_up)) / giving_up
    else:
        longest = 10 - 40 / math.log(rate / full) if rate < full else math.inf
    if servers + min(room, longest) > MOST_STATES:
        return None
    present = np.arange(servers + int(min(room, longest)) + 1)
    busy, waiting = np.minimum(present, servers), np.maximum(0, present - servers)
    logs = np.append(0.0, np.cumsum(np.log(rate / (busy[1:] / service + waiting[1:] * giving_up))))
    shares = np.exp(logs - logs.max())
    shares /= shares.sum()
    # One who joins the line in place k moves up, or gives up, at the rate of all servers and k impatient ones.
    leaving = full + giving_up * (waiting[servers:-1] + 1)
    waited = shares[servers:-1] @ (full / leaving * np.cumsum(1 / leaving))
    throughput, mean_waiting = float(shares @ busy) / service, float(shares @ waiting)
    lost = float(shares[-1]) if room <= longest else 0.0
    return LongRun(
        float(waited) * rate / throughput,
        mean_waiting,
        throughput / full,
        throughput,
        lost,
        mean_waiting * giving_up / rate,
    )


def pollaczek_khinchine(rate: float, service: float, mean_square: float) -> LongRun:
    wait = rate * mean_square / (2 * (1 - rate * service))
    return LongRun(wait, rate * wait, rate * service, rate)


def settling_time(load: float, gap: float, variability: float) -> float:
    """The time over which a queue forgets its length. The arguments are those of `start_bias`."""
    return variability * gap * load / (1 - load) ** 2


def run_skewness(settling: float, length: float) -> float:
    """Roughly, that of a queue's mean over runs of that length. The factor is M/M/1's, at loads from 0.7 to 0.9."""
    return min(3.0, 11 * math.sqrt(settling / length))


def start_bias(load: float, gap: float, variability: float, warmup: float, length: float) -> float:
    """By about what share the mean queue, from an empty start, falls short of its long-run value.

    `gap` is between departures when all servers are busy, and `variability` the squared coefficients of variation of
    arrivals and service together. This is reflected Brownian motion, after Abate and Whitt (1987).
    """
    scale = settling_time(load, gap, variability)
    if scale < 1e-9 * length:
        return 0.0
    times = np.linspace(warmup, min(length, warmup + 40 * scale), 400) / scale
    roots = np.sqrt(times)
    shortfall = 2 * (1 + times) * ndtr(-roots) - 2 * roots * np.exp(-times / 2) / math.sqrt(math.tau)
    return float(np.trapezoid(shortfall, times)) * scale / (length - warmup)
