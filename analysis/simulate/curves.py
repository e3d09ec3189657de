"""Smooth curves through key poses."""

from collections.abc import Iterable

import numpy as np
from scipy.interpolate import PPoly

Key = tuple[float, float, float]  # time in seconds, value, and its change per second


def curve_through(keys: Iterable[Key]) -> PPoly:
    """A quintic spline with the keys' values and rates, and no jump in acceleration.

    Two keys close together with different rates are an impact, which stays between them.
    """
    times, values, rates = np.array(list(keys)).T
    spans = np.diff(times)
    slopes = np.diff(values) / spans
    first, last = rates[:-1], rates[1:]

    # Each key takes its acceleration from the cubics on either side, mostly from the longer.
    leaving = (6 * slopes - 4 * first - 2 * last) / spans
    arriving = (4 * last + 2 * first - 6 * slopes) / spans
    before, after = spans[:-1] ** 3, spans[1:] ** 3
    blended = (arriving[:-1] * before + leaving[1:] * after) / (before + after)
    at_rest = (arriving[:-1] == 0) | (leaving[1:] == 0)
    bends = np.r_[leaving[0], np.where(at_rest, 0.0, blended), arriving[-1]]

    start, end = bends[:-1] * spans / 2, bends[1:] * spans / 2
    coefficients = [
        (6 * slopes - 3 * first - 3 * last - start + end) / spans**4,
        (-15 * slopes + 8 * first + 7 * last + 3 * start - 2 * end) / spans**3,
        (10 * slopes - 6 * first - 4 * last - 3 * start + end) / spans**2,
        bends[:-1] / 2,
        first,
        values[:-1],
    ]
    return PPoly(np.array(coefficients), times)
