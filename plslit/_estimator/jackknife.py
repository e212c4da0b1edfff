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
    leverages: Array
    """Shape (m,), or (m, n) if each model has its own."""
    ratios: Array
    """``x_residual_ratio``, with the shape of ``leverages``."""


@dataclass(frozen=True)
class Refits:
    """For each calibration sample, the model that did not see it."""

    folds: Folds
    y: Array
    errors: Array
    leverages: Array
    ratios: Array
    over: Callable[[Any, Callable[[View], Array]], Array]
    """Applies a function to the views of blocks of new spectra."""


def calibration_refits(cal: Calibration, method: str) -> Refits:
    """Refit PLS alone; responses are measured from their mean."""
    scaled, of_sample = method != "jackknife+", cal.folds.of_sample
    own_counts = scaled and cal.chosen

    def refit() -> tuple[Array, Array]:
        counts = np.full(of_sample.max() + 1, min(cal.A, cal.fold_limit))
        if own_counts:
            counts = cal.fold_counts()
        models = cal.fold_models(counts)
        own = models[of_sample]
        fitted = np.vecdot(cal.data.X, own[:, :-1])
        return models, cal.data.y - fitted - own[:, -1]

    def view(Xi: Array) -> View:
        by_fold = Xi @ models[:, :-1].T + models[:, -1]
        h = ratios = np.ones(len(Xi))
        if scaled:
            h = cal.leverage(Xi)
            ratios = cal.residual_ratio(cal.x_residual(Xi))
        return View(by_fold[:, of_sample], h, ratios)

    def over(X: Array, work: Callable[[View], Array]) -> Array:
        return cal.over(X, lambda Xi: work(view(Xi)), cal.n)

    cal.warn_of_leaks()
    h = ratios = np.ones(cal.n)
    if scaled:
        cal.check_x_residuals()
        _, h, Q = cal.validated
        ratios = cal.residual_ratio(Q)
    models, errors = cal.remember(f"fold models, own: {own_counts}", refit)
    return Refits(cal.folds, cal.data.y, errors, h, ratios, over)


def _plain(refits: Refits, X: Any, level: float) -> Array:
    def work(view: View) -> Array:
        return np.column_stack(
            jackknife.jackknife_plus(
                view.predictions, refits.errors, level, refits.folds.n_groups
            )
        )

    return refits.over(X, work)


def _scaled(refits: Refits, X: Any, level: float) -> Array:
    scales = jackknife.error_scale(refits.leverages, refits.ratios)

    def work(view: View) -> Array:
        return np.column_stack(
            jackknife.scaled_jackknife_plus(
                view.predictions,
                refits.errors / scales,
                jackknife.error_scale(view.leverages, view.ratios),
                level,
                refits.folds.n_groups,
            )
        )

    return refits.over(X, work)


def specimens(folds: Folds) -> Array | None:
    """Return each sample's specimen, if some have several scans."""
    if folds.n_groups == len(folds.of_sample):
        return None
    return folds.of_sample if folds.specimens is None else folds.specimens


def _adaptive(refits: Refits, X: Any, level: float) -> Array:
    learnt = jackknife.learn_scale(
        refits.errors,
        refits.y - refits.errors,
        jackknife.distance_scale(refits.leverages, refits.ratios),
        specimens(refits.folds),
    )
    # A pickle of 0.1.0 knows only the folds, which may be fewer.
    size = max(learnt.n_effective, refits.folds.n_groups)
    learnt = learnt._replace(n_effective=size)

    def work(view: View) -> Array:
        scales = jackknife.distance_scale(view.leverages, view.ratios)
        return np.column_stack(
            jackknife.adaptive_jackknife_plus(
                view.predictions, scales, learnt, level
            )
        )

    return refits.over(X, work)


METHODS: dict[str, Callable[[Refits, Any, float], Array]] = {
    "jackknife+": _plain,
    "scaled_jackknife+": _scaled,
    "adaptive_jackknife+": _adaptive,
}
"""Each returns the two ends of every interval, shape (m, 2)."""

DEFAULT = "adaptive_jackknife+"


def has_enough_samples(folds: Folds, level: float) -> bool:
    """Tell whether order statistics can reach the level."""
    return folds.n_groups >= jackknife.samples_needed(level)


def require_samples(folds: Folds, level: float) -> None:
    """Refuse a level that they cannot reach, before any long job."""
    jackknife.jackknife_rank(len(folds.of_sample), level, folds.n_groups)
