"""Turn an interval for a measurement into one for the true value."""

from dataclasses import replace

import numpy as np

from plslit._estimator.folds import Folds
from plslit._estimator.inputs import Array
from plslit._estimator.report import warn
from plslit._estimator.results import Interval
from plslit._estimator.variances import Variance
from plslit.formulas import laboratory
from plslit.formulas.deviation import t_interval


def _check(sigma_y: float, observed: float) -> None:
    if sigma_y**2 > observed:
        warn(
            f"sigma_y={sigma_y:g} exceeds the observed error of "
            f"{observed**0.5:.3g}, which should include it. The interval "
            "rests on the uncertainty of the fit alone, and may be too "
            "narrow. Check sigma_y and its units"
        )


def _by_specimens(h: Array, folds: Folds) -> Array:
    """Scans of one specimen share an error, which no averaging reduces."""
    return h / folds.independent


def refuse_a_transform() -> None:
    """Say why a transformed response has no interval for the true value."""
    raise ValueError(
        "target='true_value' is not available through a transform of y: "
        "noise of one size sigma_y on one scale is not of one size on the "
        "other. Transform y yourself, and give sigma_y on that scale"
    )


def from_ranks(
    band: Interval, errors: Array, folds: Folds, h: Array, sigma_y: float
) -> Interval:
    """Shrink a jackknife band, given the cross-validated errors behind it.

    ``h`` holds the leverages of the new spectra.
    """
    observed = float(np.mean(errors**2))
    _check(sigma_y, observed)
    factor = laboratory.true_value_shrinkage(
        observed, _by_specimens(h, folds), sigma_y, folds.n_groups, band.level
    )
    lower, upper = (
        end + (1 - factor) * (band.prediction - end)
        for end in (band.lower, band.upper)
    )
    return replace(band, lower=lower, upper=upper, target="true_value")


def from_variance(
    band: Interval, variance: Variance, folds: Folds, h: Array, sigma_y: float
) -> Interval:
    """Take the reference method's noise out of a variance."""
    (values, df, observed, fit), h = variance, _by_specimens(h, folds)
    _check(sigma_y, observed)
    if fit is None and observed > 0:
        # A multiple of MSECV has no term to subtract from, so lose a share.
        whole = np.full(len(h), observed)
        share = laboratory.true_value_variance(whole, h, sigma_y) / observed
        std = np.sqrt(values * share)
    else:
        floor = 0.0 if fit is None else fit
        std = np.sqrt(
            laboratory.true_value_variance(values, h, sigma_y, floor)
        )
    if band.method != "eiv":  # There, sigma_y was a term, not an estimate.
        df = laboratory.true_value_df(observed, sigma_y, df)
    lower, upper = t_interval(band.prediction, std, df, band.level)
    # What covers a measurement covers the true value at least as often.
    return replace(
        band,
        lower=np.maximum(lower, band.lower),
        upper=np.minimum(upper, band.upper),
        std=std,
        df=float(df),
        target="true_value",
    )
