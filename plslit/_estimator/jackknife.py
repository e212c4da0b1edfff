"""The methods that take order statistics of cross-validated errors."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from plslit._estimator.calibration import Calibration
from plslit._estimator.folds import Folds
from plslit._estimator.inputs import Array
from plslit.formulas import jackknife


class View(NamedTuple):
    """What the folds' models say of m new samples."""

    predictions: Array
    """Column i is from the model that left out sample i, shape (m, n)."""
    scales: Array
    """``error_scale``, shape (m,), or (m, n) if each model has its own."""


@dataclass(frozen=True)
class Refits:
    """For each calibration sample, the model that did not see it."""

    folds: Folds
    y: Array
    errors: Array
    scales: Array
    over: Callable[[Any, Callable[[View], Array]], Array]
    """Applies a function to the views of blocks of new spectra."""


def calibration_refits(cal: Calibration, method: str) -> Refits:
    """Refit PLS alone; responses are measured from their mean."""
    scaled, of_sample = method != "jackknife+", cal.folds.of_sample
    own_counts = scaled and cal.chosen

    def refit() -> tuple[Array, Array]:
        counts = np.full(of_sample.max() + 1, min(cal.A, cal.fold_limit))
        if own_counts:
            errors = cal.validation.errors
            counts = jackknife.fold_components(errors, of_sample)
        models = cal.fold_models(counts)
        own = models[of_sample]
        fitted = np.vecdot(cal.data.X, own[:, :-1])
        return models, cal.data.y - fitted - own[:, -1]

    def scale(h: Array, Q: Array) -> Array:
        return jackknife.error_scale(h, cal.residual_ratio(Q))

    def view(Xi: Array) -> View:
        by_fold = Xi @ models[:, :-1].T + models[:, -1]
        if not scaled:
            return View(by_fold[:, of_sample], np.ones(len(Xi)))
        scales = scale(cal.leverage(Xi), cal.x_residual(Xi))
        return View(by_fold[:, of_sample], scales)

    def over(X: Array, work: Callable[[View], Array]) -> Array:
        return cal.over(X, lambda Xi: work(view(Xi)), cal.n)

    cal.warn_of_leaks()
    scales = np.ones(cal.n)
    if scaled:
        cal.check_x_residuals()
        scales = scale(cal.validated.leverages, cal.validated.x_residuals)
    models, errors = cal.remember(f"fold models, own: {own_counts}", refit)
    return Refits(cal.folds, cal.data.y, errors, scales, over)


def _plain(refits: Refits, X: Any, level: float) -> Array:
    def work(view: View) -> Array:
        return np.column_stack(
            jackknife.jackknife_plus(
                view.predictions, refits.errors, level, refits.folds.n_groups
            )
        )

    return refits.over(X, work)


def _scaled(refits: Refits, X: Any, level: float) -> Array:
    def ends(predictions: Array, errors: Array, scales: Array) -> Array:
        return np.column_stack(
            jackknife.scaled_jackknife_plus(
                predictions, errors, scales, level, refits.folds.n_groups
            )
        )

    def work(view: View) -> Array:
        errors = refits.errors / refits.scales
        if view.scales.ndim == 1:
            return ends(view.predictions, errors, view.scales)
        rows = zip(*view, strict=True)
        return np.vstack(
            [ends(p[None], errors * s, np.ones(1)) for p, s in rows]
        )

    return refits.over(X, work)


METHODS: dict[str, Callable[[Refits, Any, float], Array]] = {
    "jackknife+": _plain,
    "scaled_jackknife+": _scaled,
}
"""Each returns the two ends of every interval, shape (m, 2)."""

DEFAULT = "scaled_jackknife+"


def has_enough_samples(folds: Folds, level: float) -> bool:
    """Tell whether order statistics can reach the level."""
    return folds.n_groups >= jackknife.samples_needed(level)


def require_samples(folds: Folds, level: float) -> None:
    """Refuse a level that they cannot reach, before any long job."""
    jackknife.jackknife_rank(len(folds.of_sample), level, folds.n_groups)
