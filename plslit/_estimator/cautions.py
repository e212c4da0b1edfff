"""Warnings about data on which a correct calculation would mislead."""

import numpy as np

from plslit._estimator.inputs import Array
from plslit._estimator.labels import some
from plslit._estimator.report import warn

ABOUT_VALIDATION = "the choice landed on|.*(exact copy in|like repeated scans)"
"""Matches the doubts about PLS's own cross-validation."""


def about_copies(X: Array, y: Array, fold_of_sample: Array) -> bool:
    """Warn if cross-validation often trains on a copy of the left-out row."""
    fingerprint = np.einsum("ij,j->i", X, np.cos(np.arange(X.shape[1])))
    kind = np.unique(fingerprint + 1j * y, return_inverse=True)[1]
    n = len(y)
    kind_in_each_fold = np.unique(kind * n + fold_of_sample) // n
    leaked = int(np.sum(np.bincount(kind_in_each_fold)[kind] > 1))
    # A few repeats, as in the Tecator data, do little harm.
    if leaked > n / 3:
        warn(
            f"{leaked} of the {n} samples have an exact copy in another fold, "
            "so cross-validation will be too optimistic. If they are repeats "
            "of one specimen, drop them or pass groups to fit"
        )
    return leaked > n / 3


def about_the_cap(press: Array, most: int, possible: int) -> None:
    """Warn if the error was still falling at ``max_components``."""
    if len(press) == most < possible and press.argmin() == most - 1:
        before = max(most - 3, 1)
        fall = 1 - (press[-1] / (press[before - 1] or 1)) ** 0.5
        if fall > 0.05 and most > 1:
            warn(
                f"the choice landed on max_components={most}, and RMSECV is "
                f"still falling, by {fall:.0%} since {before} components. A "
                "larger model may predict better: raise max_components"
            )


def about_a_wild_spectrum(Q: Array, rounding: float) -> None:
    """Warn if one row makes up the mean Q, by which others are scaled."""
    if len(Q) >= 19 and Q.mean() > rounding and Q.max() > 0.95 * Q.sum():
        warn(
            f"row {Q.argmax()} of the calibration holds "
            f"{Q.max() / Q.sum():.0%} of the cross-validated X-residual, "
            "which distorts this method's widths. Check that spectrum"
        )


def about_lost_columns(X: Array, rtol: float) -> None:
    """Warn of columns that vary, but only at the rounding level of X."""
    sizes = np.linalg.norm(X, axis=0)
    lost = np.flatnonzero((sizes > 0) & (sizes < rtol * np.linalg.norm(sizes)))
    if lost.size:
        warn(
            f"the fit cannot see column {some(lost.tolist())} of X, which is "
            f"rounding error beside column {sizes.argmax()}. Use scale=True"
        )


def about_unexplained_noise(
    residuals: Array, n_components: int, stated: float, result: str
) -> None:
    """Warn if the residuals are far larger than the stated variance."""
    seen = residuals @ residuals / max(len(residuals) - n_components - 1, 1)
    if seen > 4 * stated:
        warn(
            f"sigma_x and sigma_y explain only {stated**0.5:.2g} of the "
            f"residual standard deviation of {seen**0.5:.2g}, and {result} "
            "ignores the rest. It is too optimistic"
        )
