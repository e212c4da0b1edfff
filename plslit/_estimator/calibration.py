"""A fitted calibration, and the costly things that methods ask of it."""

from collections.abc import Callable
from functools import cached_property, partial
from typing import Any, TypeVar

import numpy as np

from plslit._estimator import cautions
from plslit._estimator.folds import Folds
from plslit._estimator.inputs import LARGEST, Array
from plslit._estimator.report import progress, warn
from plslit.formulas.basis import Basis, basis_fit, expand_fit, svd_basis
from plslit.formulas.deviation import (
    Validation,
    centre_and_scale,
    choose_components,
    cross_validate,
    leverages,
    x_residual_ratio,
    x_residuals,
)
from plslit.formulas.didactic import PLSFit, fit_pls
from plslit.formulas.resampling import (
    leave_one_out,
    leave_one_out_models,
    refit_model,
    row_blocks,
)

EPS = float(np.finfo(float).eps)

_Value = TypeVar("_Value")

_BLOCK = 2**21  # numbers in a working array: 16 MiB


def _centre(
    values: Array, mean: Array, name: str
) -> tuple[Array, float, float]:
    """Centre a copy; also return the length of a row, before and after.

    A column that varies only by rounding becomes exactly zero.
    """
    centred = np.subtract(values, mean, order="C")
    spread = np.sqrt(np.einsum("ij,ij->j", centred, centred) / len(values))
    constant = spread <= len(values) * EPS * np.abs(mean)
    if constant.all() and not 0 < np.abs(values).max() < 1 / LARGEST:
        raise ValueError(
            f"{name} is constant: it is the same for all {len(values)} "
            "samples, so there is nothing to calibrate"
        )
    if spread.max() < 1 / LARGEST:
        raise ValueError(
            f"{name} varies by less than {1 / LARGEST:g}: use smaller units"
        )
    if constant.any():
        centred[:, constant] = 0.0
        spread, mean = spread[~constant], mean[~constant]
    after = float(spread @ spread)
    return centred, (after + float(mean @ mean)) ** 0.5, after**0.5


class Calibration:
    """Centred and scaled copies of the data, with the model fitted to them.

    The SVD and the cross-validation are computed on first use, and kept.
    """

    def __init__(
        self,
        X: Array,
        y: Array,
        n_components: int | None,
        max_components: int,
        scale: bool,
        folds: Folds,
        precision: float,
    ) -> None:
        self.n: int = len(X)
        self.p: int = X.shape[1]
        self.scale, self.folds = scale, folds
        self.chosen = n_components is None
        self._cache: dict[Any, Any] = {}

        self.x_mean, self.divisor = centre_and_scale(X, scale)
        if scale:
            X = X / self.divisor
        self.X, raw, length = _centre(X, self.x_mean / self.divisor, "X")
        self.y_mean = float(y.mean())
        column, y_raw, y_length = _centre(
            y[:, None], y.mean(keepdims=True), "y"
        )
        self.y, self.size = column[:, 0], length**2

        # Rounding is relative to the raw values, so an offset magnifies it.
        self._raw_length, self._precision = raw, precision
        self._rtol = EPS * (max(self.n, self.p) + 4 * raw / length)
        self._fit_rtol = self._rtol + 4 * EPS * y_raw / y_length
        # The largest singular value that the input's own type can create.
        self._noise = precision / 2 * raw * (1 + (self.n / self.p) ** 0.5)

        wanted = n_components or max_components
        self._most = min(wanted, self.p)
        if self.chosen:
            self._fit(1)  # Name a hopeless case before the long job.
            press = np.sum(self.validation.errors**2, axis=0)
            wanted = int(choose_components(press))
        self.fit = self._fit(wanted)
        self.A: int = self.fit.path.shape[1]
        if "basis" in vars(self) and len(self.basis.channels) == self.A:
            cautions.about_lost_columns(self.X, self._rtol)
        if not self.chosen:
            self._most = self.A
            if wanted > self.A:
                warn(
                    f"stopped at {self.A} of the {wanted} components asked "
                    "for: the fit has reached least squares, so no further "
                    "component exists. Constant or collinear columns do this"
                )

    def _fit(self, count: int) -> PLSFit:
        fit = fit_pls(self.X, self.y, count, self._fit_rtol)
        if not fit.path.size:
            raise ValueError(
                "y is uncorrelated with every column of X (X'y is zero), so "
                "PLS has no first component"
            )
        weakest = 1 / np.linalg.norm(fit.rotations[:, -1])
        if fit.path.shape[1] < count or weakest < self._noise:
            # Only the SVD can tell a fit that has converged from one that
            # has run out of directions, or is fitting rounding error.
            return expand_fit(self.basis, basis_fit(self.basis, count))
        return fit

    @cached_property
    def basis(self) -> Basis:
        """The calibration as a diagonal problem."""
        # One coarse column must not cost the others their real directions.
        noise = min(self._noise / (self.n * self.size) ** 0.5, 1e-3)
        return svd_basis(self.X, self.y, max(self._rtol, noise))

    @cached_property
    def residuals(self) -> Array:
        """Calibration residuals, shape (n,)."""
        return np.asarray(self.y - self.X @ self.fit.coefficients)

    def q_floor(self, precision: float = EPS) -> float:
        """Return the Q that rounding alone can give a spectrum."""
        rounding = max(precision, self._precision) * self._raw_length
        return max(EPS * self.size, rounding**2)

    @cached_property
    def fold_limit(self) -> int:
        """The largest number of components that is cross-validated."""
        kept = self.folds.fewest_kept()
        if kept < 2:
            raise ValueError(
                "cross-validation needs at least 2 samples in every training "
                f"set, but one has {kept}. Give n_components, and use a "
                "method that needs no cross-validation, or add samples"
            )
        if self._most >= kept:
            warn(
                f"cross-validation is capped at {kept - 1} components, not "
                f"{self._most}: a fold trains on only {kept} samples"
            )
        return min(self._most, kept - 1)

    @cached_property
    def validation(self) -> Validation:
        """Cross-validation for every count up to ``fold_limit``."""
        problem = self.X, self.y, self.fold_limit, self.scale
        track = partial(progress, task="Cross-validating")
        cautions.about_copies(self.X, self.y, self.folds.of_sample)
        if self.folds.single:
            return leave_one_out(*problem, self.basis, track)
        return cross_validate(*problem, track(self.folds.rows()))

    @cached_property
    def validated(self) -> Validation:
        """The column of ``validation`` for this model; shapes (n,)."""
        column = min(self.A, self.fold_limit) - 1
        errors, h, Q = (part[:, column] for part in self.validation)
        return Validation(errors, h, Q * (self.p > self.A))

    def fold_models(self, counts: Array) -> Array:
        """Return a model for each fold, for centred and scaled spectra."""
        X, y, track = self.X, self.y, partial(progress, task="Refitting")
        if self.folds.single:
            return leave_one_out_models(
                X, y, counts, self.scale, self.basis, track
            )
        return np.array(
            [
                refit_model(
                    np.delete(X, rows, 0), np.delete(y, rows), A, self.scale
                )
                for rows, A in zip(
                    track(self.folds.rows()), counts, strict=True
                )
            ]
        )

    def remember(
        self, name: str, compute: Callable[[], _Value], settings: Any = None
    ) -> _Value:
        """Return ``compute()``, and keep it until the settings change."""
        kept: tuple[Any, _Value] | None = self._cache.get(name)
        if kept is None or kept[0] != settings:
            kept = self._cache[name] = settings, compute()
        return kept[1]

    def over(
        self, X: Array, work: Callable[[Array], Array], width: int = 0
    ) -> Array:
        """Centre and scale raw spectra, and apply ``work`` by blocks."""
        return by_blocks(
            lambda rows: work((X[rows] - self.x_mean) / self.divisor),
            len(X),
            self.p + width,
            "Predicting",
        )

    def leverage(self, Xi: Array) -> Array:
        """Return the leverage of centred spectra, with the 1/n."""
        return leverages(self.fit, Xi)[:, -1]

    def x_residual(self, Xi: Array) -> Array:
        """Return Q, which is zero if the model spans every channel."""
        if self.p == self.A:
            return np.zeros(len(Xi))
        return x_residuals(self.X, self.fit, Xi)[:, -1]

    def residual_ratio(self, Q: Array) -> Array:
        """Return Q over its mean in cross-validation."""
        size = self.q_floor() / EPS
        return x_residual_ratio(Q, self.validated.x_residuals, size)

    def check_x_residuals(self) -> None:
        """Warn if ``residual_ratio`` is at the mercy of one sample."""
        Q = self.validated.x_residuals
        cautions.about_a_wild_spectrum(Q, self.q_floor())


def by_blocks(
    work: Callable[[Array], Array], count: int, width: int, task: str
) -> Array:
    """Stack ``work(rows)`` over blocks of ``count`` rows.

    ``width`` is how many numbers the work holds for each row.
    """
    result = np.empty(0)
    for rows in progress(row_blocks(np.arange(count), width, _BLOCK), task):
        part = work(rows)
        if rows[0] == 0:
            result = np.empty((count, *part.shape[1:]))
        result[rows] = part
    return result
