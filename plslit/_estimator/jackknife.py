"""The methods that take order statistics of cross-validated errors.

Each returns the two ends of every interval, less the mean of y.
"""

from collections.abc import Callable

import numpy as np

from plslit._estimator.calibration import Calibration
from plslit._estimator.inputs import Array
from plslit.formulas import jackknife


class _FoldModels:
    """For each sample, the model that did not see it, and its error."""

    def __init__(self, cal: Calibration, counts: Array) -> None:
        self._of_sample = cal.folds.of_sample
        self._models = cal.fold_models(counts)
        own = self._models[self._of_sample]
        self.errors = (
            cal.data.y - np.vecdot(cal.data.X, own[:, :-1]) - own[:, -1]
        )

    def predict(self, Xi: Array) -> Array:
        by_fold = Xi @ self._models[:, :-1].T + self._models[:, -1]
        return np.asarray(by_fold[:, self._of_sample])


def _fixed_models(cal: Calibration) -> _FoldModels:
    count = min(cal.A, cal.fold_limit)
    counts = np.full(cal.folds.of_sample.max() + 1, count)
    return cal.remember("fold models", lambda: _FoldModels(cal, counts))


def has_enough_samples(cal: Calibration, level: float) -> bool:
    """Tell whether order statistics can reach the level."""
    return cal.folds.n_groups >= jackknife.samples_needed(level)


def _plain(cal: Calibration, X: Array, level: float) -> Array:
    groups = cal.folds.n_groups
    jackknife.jackknife_rank(cal.n, level, groups)  # Refuse at once.
    folds = _fixed_models(cal)

    def work(Xi: Array) -> Array:
        ends = jackknife.jackknife_plus(
            folds.predict(Xi), folds.errors, level, groups
        )
        return np.column_stack(ends)

    return cal.over(X, work, cal.n)


def _scaled(cal: Calibration, X: Array, level: float) -> Array:
    groups = cal.folds.n_groups
    jackknife.jackknife_rank(cal.n, level, groups)

    def own_counts() -> _FoldModels:
        errors, of_sample = cal.validation.errors, cal.folds.of_sample
        return _FoldModels(cal, jackknife.fold_components(errors, of_sample))

    cal.check_x_residuals()
    _, h, Q = cal.validated
    scales = jackknife.error_scale(h, cal.residual_ratio(Q))
    if cal.chosen:
        folds = cal.remember("fold models, own counts", own_counts)
    else:
        folds = _fixed_models(cal)

    def work(Xi: Array) -> Array:
        ratio = cal.residual_ratio(cal.x_residual(Xi))
        ends = jackknife.scaled_jackknife_plus(
            folds.predict(Xi),
            folds.errors / scales,
            jackknife.error_scale(cal.leverage(Xi), ratio),
            level,
            groups,
        )
        return np.column_stack(ends)

    return cal.over(X, work, cal.n)


METHODS: dict[str, Callable[[Calibration, Array, float], Array]] = {
    "jackknife+": _plain,
    "scaled_jackknife+": _scaled,
}
