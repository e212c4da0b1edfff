"""A fitted calibration, and the costly things that methods ask of it."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, Self, TypeVar

import numpy as np

from plslit._estimator import cautions, crossval, scans
from plslit._estimator.blocks import by_blocks
from plslit._estimator.centring import EPS, Centred
from plslit._estimator.folds import Folds
from plslit._estimator.inputs import Array
from plslit._estimator.report import warn
from plslit.formulas.basis import (
    Arrow,
    Basis,
    basis_fit,
    expand_fit,
    svd_basis,
)
from plslit.formulas.deviation import (
    Validation,
    choose_components,
    leverages,
    model_x_residuals,
    x_residual_ratio,
)
from plslit.formulas.didactic import PLSFit, fit_pls
from plslit.formulas.jackknife import fold_components
from plslit.formulas.laboratory import one_sigma_components

_Value = TypeVar("_Value")


class Calibration:
    """Centred data, their folds, and the model fitted to them.

    The SVD and the cross-validation are computed on first use, and kept.
    """

    fit: PLSFit

    def __init__(
        self,
        data: Centred,
        folds: Folds,
        most: int,
        chosen: bool,
        one_sigma: bool = False,
    ) -> None:
        self.data, self.folds = data, folds
        self.n: int = len(data.X)
        self.p: int = data.X.shape[1]
        self.most = most
        """The most components to cross-validate, if the folds allow."""
        self.chosen = chosen
        """Whether cross-validation chose the number of components."""
        self.one_sigma = one_sigma
        """Whether it did so by the one-sigma rule."""
        self._cache: dict[Any, Any] = {}

    @classmethod
    def fitted(
        cls,
        data: Centred,
        folds: Folds,
        n_components: int | None,
        max_components: int,
        one_sigma: bool = False,
    ) -> Self:
        """Fit the given number of components, or else choose it."""
        wanted, chosen = n_components or max_components, n_components is None
        most = min(wanted, data.X.shape[1])
        self = cls(data, folds, most, chosen, one_sigma)
        if chosen:
            self._fit(1)  # Name a hopeless case before the long job.
            press = np.sum(self.validation.errors**2, axis=0)
            wanted = int(choose_components(press))
            if one_sigma:
                wanted = int(one_sigma_components(press, folds.n_groups))
        self.fit = self._fit(wanted)
        if "basis" in vars(self) and len(self.basis.channels) == self.A:
            cautions.about_lost_columns(data.X, data.rtol)
        if chosen and not self.warn_of_leaks():
            possible = min(self.p, folds.fewest_kept() - 1)
            cautions.about_the_cap(press, max_components, possible)
        if not chosen:
            self.most = self.A
            if wanted > self.A:
                warn(
                    f"stopped at {self.A} of the {wanted} components asked "
                    "for: the fit has reached least squares, so no further "
                    "component exists. Constant or collinear columns do this"
                )
        return self

    def _fit(self, count: int) -> PLSFit:
        fit = fit_pls(self.data.X, self.data.y, count, self.data.fit_rtol)
        if not fit.path.size:
            raise ValueError(
                "y is uncorrelated with every column of X (X'y is zero), so "
                "PLS has no first component"
            )
        weakest = 1 / np.linalg.norm(fit.rotations[:, -1])
        if fit.path.shape[1] < count or weakest < self.data.noise:
            # Only the SVD can tell a fit that has converged from one that
            # has run out of directions, or is fitting rounding error.
            return expand_fit(self.basis, basis_fit(self.basis, count))
        return fit

    @property
    def A(self) -> int:
        """The number of components."""
        return int(self.fit.path.shape[1])

    @cached_property
    def basis(self) -> Basis:
        """The calibration as a diagonal problem."""
        data = self.data
        # One coarse column must not cost the others their real directions.
        noise = min(data.noise / (self.n * data.size) ** 0.5, 1e-3)
        return svd_basis(data.X, data.y, max(data.rtol, noise))

    @cached_property
    def loadings(self) -> Array:
        """The loadings of the orthonormal scores, shape (p, A)."""
        return np.asarray(self.data.X.T @ (self.data.X @ self.fit.rotations))

    @cached_property
    def residuals(self) -> Array:
        """Calibration residuals, shape (n,)."""
        return np.asarray(self.data.y - self.data.X @ self.fit.coefficients)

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
        if self.most >= kept:
            warn(
                f"cross-validation is capped at {kept - 1} components, not "
                f"{self.most}: a fold trains on only {kept} samples"
            )
        return min(self.most, kept - 1)

    @cached_property
    def fold_basis(self) -> Arrow | Basis | None:
        """The basis in which the folds are fitted, if one pays."""
        return crossval.fold_basis(
            self.data, self.folds, self.fold_limit, lambda: self.basis
        )

    @cached_property
    def validation(self) -> Validation:
        """Cross-validation for every count up to ``fold_limit``."""
        data, folds, count = self.data, self.folds, self.fold_limit
        return crossval.validation(data, folds, count, self.fold_basis)

    def flattering_scans(self) -> scans.Scans | None:
        """Return undeclared scans, if they flatter the cross-validation."""

        def errors(folds: Folds) -> Array:
            count = min(self.A, folds.fewest_kept() - 1)
            basis = crossval.fold_basis(
                self.data, folds, count, lambda: self.basis
            )
            found = crossval.validation(self.data, folds, count, basis)
            return found.errors[:, -1]

        def claimed() -> Array:
            return self.validation.errors[:, min(self.A, self.fold_limit) - 1]

        return scans.flattering(self.data, self.folds, claimed, errors)

    def warn_of_leaks(self) -> bool:
        """Warn, once, if a fold trains on repeats of what it leaves out."""

        def look() -> bool:
            X, y = self.data.X, self.data.y
            if cautions.about_copies(X, y, self.folds.of_sample):
                return True
            if found := self.flattering_scans():
                warn(str(found))
            return found is not None

        return self.remember(
            "leaks", lambda: scans.often_tied(self.data.y) and look()
        )

    @cached_property
    def validated(self) -> Validation:
        """The column of ``validation`` for this model; shapes (n,)."""
        self.warn_of_leaks()
        column = min(self.A, self.fold_limit) - 1
        errors, h, Q = (part[:, column] for part in self.validation)
        return Validation(errors, h, Q * (self.p > self.A))

    @property
    def msecv(self) -> float:
        """The mean squared error of this model in cross-validation."""
        return float(np.mean(self.validated.errors**2))

    def fold_counts(self) -> Array:
        """Return the count that each fold would choose, by the others."""
        errors, of_sample = self.validation.errors, self.folds.of_sample
        if not self.one_sigma:
            return fold_components(errors, of_sample)
        return fold_components(
            errors,
            of_sample,
            lambda press: one_sigma_components(press, self.folds.n_groups),
        )

    def fold_models(self, counts: Array) -> Array:
        """Return a model for each fold, for centred and scaled spectra."""
        return crossval.fold_models(
            self.data, self.folds, counts, self.fold_basis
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
            lambda rows: work(
                (X[rows] - self.data.x_mean) / self.data.divisor
            ),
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
        return model_x_residuals(self.fit.rotations, self.loadings, Xi)

    def residual_ratio(self, Q: Array) -> Array:
        """Return Q over its mean in cross-validation."""
        size = self.data.q_floor() / EPS
        return x_residual_ratio(Q, self.validated.x_residuals, size)

    def check_x_residuals(self) -> None:
        """Warn if ``residual_ratio`` is at the mercy of one sample."""
        Q = self.validated.x_residuals
        cautions.about_a_wild_spectrum(Q, self.data.q_floor())
