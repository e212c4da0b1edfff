"""How unlike the calibration new spectra are."""

from dataclasses import replace
from typing import Any

import numpy as np

from plslit._estimator.calibration import Calibration
from plslit._estimator.folds import Folds
from plslit._estimator.inputs import Array
from plslit._estimator.jackknife import Refits, View, specimens
from plslit._estimator.results import STRANGE, Diagnostics, Interval
from plslit.formulas.deviation import q_limit, t2_limit
from plslit.formulas.jackknife import rank_p_value, unusualness

# With the count given, these need no cross-validated distances.
_UNVALIDATED = ("leverage", "denham", "eiv", "jackknife+")


def p_values(cal: Calibration, X: Array, precision: float) -> Array:
    """Rank raw spectra, whose own type has rounded by ``precision``."""
    floor, (_, h, Q) = cal.data.q_floor(precision), cal.validated
    held = h, np.maximum(Q, floor)
    old, groups = unusualness(*held, *held), specimens(cal.folds)

    def work(Xi: Array) -> Array:
        Q = np.maximum(cal.x_residual(Xi), floor)
        new = unusualness(cal.leverage(Xi), Q, *held)
        return rank_p_value(new, old, groups)

    return cal.over(X, work, cal.n)


def workflow_p_values(refits: Refits, X: Any) -> Array:
    """Compare with each calibration sample by the model that left it out."""
    held = refits.leverages, refits.ratios
    old, groups = unusualness(*held, *held), specimens(refits.folds)

    def work(view: View) -> Array:
        new = unusualness(view.leverages, view.ratios, *held)
        return rank_p_value(new, old, groups)

    return refits.over(X, work)


def _can_mark(folds: Folds) -> bool:
    return 1 / (folds.n_groups + 1) < STRANGE and folds.fewest_kept() > 1


def mark(
    band: Interval, cal: Calibration, X: Array, precision: float
) -> Interval:
    """Mark the strange samples, if that costs no new cross-validation."""
    validated = cal.chosen or band.method not in _UNVALIDATED
    if not (validated and _can_mark(cal.folds)):
        return band
    return replace(band, unusual=p_values(cal, X, precision) < STRANGE)


def workflow_mark(band: Interval, refits: Refits, X: Any) -> Interval:
    """Mark the strange samples, by the refitted workflows."""
    if not _can_mark(refits.folds):
        return band
    return replace(band, unusual=workflow_p_values(refits, X) < STRANGE)


def diagnose(
    cal: Calibration,
    X: Array,
    held_q: Array,
    level: float,
    precision: float,
    labels: Any,
    p_value: Array,
) -> Diagnostics:
    """Measure raw spectra, whose own type has rounded by ``precision``.

    ``held_q`` are the X-residuals of the calibration, cross-validated.
    """
    n = cal.n
    h, q = cal.over(X, cal.leverage), cal.over(X, cal.x_residual)
    t2, most_t2 = (n - 1) * (h - 1 / n), t2_limit(n, cal.A, level)
    # Below the floor, Q is rounding error and must raise no alarm.
    floor = cal.data.q_floor(precision)
    most_q = max(q_limit(held_q, level), floor)
    return Diagnostics(
        leverage=h,
        t2=t2,
        q=q,
        leverage_limit=1 / n + most_t2 / (n - 1),
        t2_limit=most_t2,
        q_limit=most_q,
        outside=(t2 > most_t2) | (q > most_q),
        level=level,
        labels=labels,
        p_value=p_value,
    )
