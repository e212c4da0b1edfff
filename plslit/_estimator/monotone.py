"""Map the ends of intervals back through a transform of the response."""

import warnings
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from plslit._estimator.inputs import Array
from plslit._estimator.report import warn
from plslit._estimator.results import Interval

Inverse = Callable[[Array], Array]


def _reach(rising: Inverse, start: float, stop: float) -> float:
    """Return how far from ``start`` to ``stop`` the function keeps rising."""
    for _ in range(6 * (start != stop)):
        grid = np.linspace(start, stop, 257)
        image = rising(grid)
        good = (np.diff(image) > 0) & np.isfinite(image[1:])
        if good.all():
            return stop
        first = int(good.argmin())
        start, stop = grid[max(first - 1, 0)], grid[first + 1]
    return start


def within_range(inverse: Inverse, known: Array, values: Array) -> Array:
    """Clip ``values`` to where ``inverse`` is monotone, around ``known``.

    Beyond that it folds back, as a square does below zero, or is undefined.
    """
    low, high = known.min(), known.max()
    with warnings.catch_warnings(action="ignore"):
        image = inverse(np.linspace(low, high, 257))
        span = image[-1] - image[0]
        if not (span and np.all(np.diff(image) / span > -1e-9)):
            raise ValueError(
                "the transform of y is not monotone over the calibration, so "
                "the ends of an interval cannot be mapped back through it"
            )
        low = _reach(
            lambda z: inverse(z) / -span, low, values.min(initial=low)
        )
        high = _reach(
            lambda z: inverse(z) / span, high, values.max(initial=high)
        )
    return np.asarray(values.clip(low, high))


def map_back(band: Interval, inverse: Inverse, known: Array) -> Interval:
    """Return the band in the original units; ``known`` are calibration y."""
    ends = np.concatenate([band.lower, band.upper])
    clipped = within_range(inverse, known, ends)
    if cut := int((clipped != ends).reshape(2, -1).any(axis=0).sum()):
        warn(
            f"{cut} of the {len(band)} intervals reach past the range of the "
            "transform of y, and stop at its edge. They cannot cover a value "
            "beyond it"
        )
    lower, upper = np.sort(inverse(clipped).reshape(2, -1), axis=0)
    # A standard deviation describes the transformed scale alone.
    return replace(
        band,
        prediction=inverse(band.prediction),
        lower=lower,
        upper=upper,
        std=None,
        df=None,
    )
