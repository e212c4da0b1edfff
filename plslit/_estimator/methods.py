"""Choose a method, and turn its answer into an interval."""

from typing import Any

import numpy as np

from plslit._estimator import jackknife, variances
from plslit._estimator.calibration import Calibration
from plslit._estimator.inputs import Array
from plslit._estimator.options import Options
from plslit._estimator.report import warn
from plslit._estimator.results import Interval
from plslit.formulas.deviation import t_interval

METHODS = ("auto", *variances.METHODS, *jackknife.METHODS)


def _default_method(cal: Calibration, level: float) -> str:
    if jackknife.has_enough_samples(cal, level):
        return "scaled_jackknife+"
    if level > 0.95:
        warn(
            f"the calibration is too small for ranks to reach level {level:g}"
            ", so 'auto' uses 'influence'. That assumes normal tails, and can "
            "be narrower than the jackknife at a lower level"
        )
    return "influence"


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
        method = _default_method(cal, level)
    std, df = None, None
    if method in jackknife.METHODS:
        lower, upper = jackknife.METHODS[method](cal, X, level).T + centre
    else:
        variance = variances.METHODS[method](cal, X, options)
        std, df = np.sqrt(variance.values), float(variance.df)
        lower, upper = t_interval(prediction, std, df, level)
    return Interval(prediction, lower, upper, std, df, method, level, labels)
