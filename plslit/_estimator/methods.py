"""Choose a method, and turn its answer into an interval."""

from typing import Any

import numpy as np

from plslit._estimator import jackknife, truth, variances
from plslit._estimator.calibration import Calibration
from plslit._estimator.folds import Folds
from plslit._estimator.inputs import Array
from plslit._estimator.options import Options
from plslit._estimator.report import warn
from plslit._estimator.results import Interval
from plslit.formulas.deviation import t_interval

METHODS = ("auto", *variances.METHODS, *jackknife.METHODS)


def default_method(folds: Folds, level: float, fallback: str) -> str:
    """Return what ``auto`` stands for."""
    if jackknife.has_enough_samples(folds, level):
        return jackknife.DEFAULT
    if level > 0.95:
        warn(
            f"the calibration is too small for ranks to reach level {level:g}"
            f", so 'auto' uses {fallback!r}. That assumes normal tails, and "
            "can be narrower than the jackknife at a lower level"
        )
    return fallback


def interval(
    cal: Calibration,
    X: Array,
    prediction: Array,
    centre: float,
    method: str,
    level: float,
    options: Options,
    labels: Any,
) -> Interval:
    """Return intervals for raw spectra.

    ``centre`` is the prediction for the mean calibration spectrum.
    """
    if method == "auto":
        method = default_method(cal.folds, level, "influence")
    std, df, sigma_y = None, None, options.reference_noise
    if method in jackknife.METHODS:
        jackknife.require_samples(cal.folds, level)
        refits = jackknife.calibration_refits(cal, method)
        lower, upper = jackknife.METHODS[method](refits, X, level).T + centre
    else:
        variance = variances.METHODS[method](cal, X, options)
        std, df = np.sqrt(variance.values), float(variance.df)
        lower, upper = t_interval(prediction, std, df, level)
    band = Interval(prediction, lower, upper, std, df, method, level, labels)
    if sigma_y is None:
        return band
    h = cal.over(X, cal.leverage)
    if method in jackknife.METHODS:
        return truth.from_ranks(band, refits.errors, cal.folds, h, sigma_y)
    return truth.from_variance(band, variance, cal.folds, h, sigma_y)
