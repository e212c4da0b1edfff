"""Run chapter 6's reverse pass over many spectra, in bounded memory."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from plslit._estimator.blocks import by_blocks
from plslit._estimator.calibration import Calibration
from plslit._estimator.inputs import Array
from plslit._estimator.noise import Noise, ReplicateNoise
from plslit._estimator.report import progress
from plslit.formulas import adjoint, basis
from plslit.formulas.laboratory import correlated_effects
from plslit.formulas.moments import bootstrap_covariance
from plslit.formulas.resampling import basis_bootstrap, row_blocks

_PANEL = 2**25  # numbers kept at once for a covariance: 256 MiB


@dataclass(frozen=True)
class Source:
    """One source of randomness, and its effects on predictions."""

    effects: Callable[[Array], Array]
    """From spectra to rows whose inner products are covariances."""
    width: int
    """How many numbers ``effects`` holds for each spectrum."""
    in_basis: bool = True
    """Whether it takes spectra in the basis, or in the channels."""

    def variance(self, spectra: Array) -> Array:
        """Return the variance of each prediction."""
        rows = self.effects(spectra)
        return np.asarray(np.vecdot(rows, rows))

    def covariance(self, order: int) -> Array:
        """Return the covariance of the ``order`` coefficients."""

        def effects(panel: Array) -> Array:
            return by_blocks(
                lambda rows: self.effects(
                    1.0 * (panel[rows, None] == np.arange(order))
                ),
                len(panel),
                self.width,
                "Covariance",
            )

        panels = row_blocks(np.arange(order), self.width, _PANEL)
        result = np.empty((order, order))
        for i, panel in enumerate(panels):
            ours = effects(panel)
            result[np.ix_(panel, panel)] = ours @ ours.T
            for earlier in panels[:i]:  # Computed again, to bound the memory.
                block = ours @ effects(earlier).T
                result[np.ix_(panel, earlier)] = block
                result[np.ix_(earlier, panel)] = block.T
        return result


class Gradients:
    """The diagonal problem of a calibration, and what it differentiates."""

    def __init__(self, calibration: Calibration) -> None:
        self._basis, self._n = calibration.basis, calibration.n
        self._X = np.diag(self._basis.singular)
        self._fit = basis.basis_fit(self._basis, calibration.A)
        self._terms, self._order = calibration.A + 1, len(self._X)

    def _gradient(self, small: Array) -> adjoint.Gradient:
        return adjoint.prediction_gradient(
            self._X, self._basis.y, self._fit, small
        )

    def influence(self, small: Array) -> Array:
        """Return the influence of each sample on each prediction."""
        gradient = basis.expand_samples(self._basis, self._gradient(small))
        return adjoint.gradient_influence(gradient)

    def responses(self) -> Source:
        """Noise of variance 1 in the responses."""
        return Source(
            lambda small: adjoint.gradient_y(self._gradient(small)),
            self._terms * self._order,
        )

    def samples(self) -> Source:
        """Drawing the samples again."""
        return Source(
            lambda small: self.influence(small) / self._n,
            self._terms * self._n,
        )

    def moments(self) -> Source:
        """Wishart variation of the moments."""
        return Source(
            lambda small: adjoint.moment_effects(
                self._gradient(small), self._n
            ),
            2 * self._terms * self._order,
        )

    def errors_in_variables(self, sigma_y: float, sigma_x: Noise) -> Source:
        """Noise in both the responses and the spectra."""
        n, p = self._n, self._basis.channels.shape[1]
        # Whether the noise is one number, or varies by channel, or by element.
        ndim = 1 if isinstance(sigma_x, ReplicateNoise) else sigma_x.ndim

        def effects(spectra: Array) -> Array:
            if ndim == 0:
                gradient = self._gradient(spectra)
            else:
                small = basis.compress_spectra(self._basis, spectra)
                gradient = basis.expand_channels(
                    self._basis, self._gradient(small), spectra
                )
            in_y = sigma_y * adjoint.gradient_y(gradient)
            if ndim == 2:
                gradient = basis.expand_samples(self._basis, gradient)
            if isinstance(sigma_x, ReplicateNoise):
                in_x = correlated_effects(gradient, sigma_x.factor)
            else:
                in_x = adjoint.spectral_effects(gradient, sigma_x)
            return np.hstack([in_y, in_x])

        widths = [
            2 * self._terms * self._order,
            self._terms * (self._order + p),
            max(n * p, self._terms * (n + p)),
        ]
        return Source(effects, widths[ndim], ndim == 0)

    def bootstrap(self, n_draws: int, rng: np.random.Generator) -> Source:
        """Wishart draws of the moments."""
        draws = basis_bootstrap(
            self._basis,
            self._fit.path.shape[1],
            n_draws,
            rng,
            partial(progress, task="Bootstrap"),
        )
        # Factorise in units of the spectra, where the draws are well scaled.
        unit = np.where(self._basis.singular > 0, self._basis.singular, 1.0)
        values, vectors = np.linalg.eigh(
            bootstrap_covariance(draws * unit, self._n)
        )
        root = vectors * np.sqrt(values.clip(0)) / unit[:, None]
        return Source(root.__rmatmul__, self._order)

    def _over_calibration(
        self, work: Callable[[Array], Array], width: int
    ) -> Array:
        """Apply ``work`` to the rows of the diagonal problem."""
        return by_blocks(
            lambda rows: work(self._X[rows]),
            self._order - 1,
            width,
            "Differentiating",
        )

    def mean_variance(self, source: Source) -> float:
        """Return the mean variance over the calibration spectra.

        It depends on them through X'X alone, so r rows stand for all n.
        """
        variances = self._over_calibration(source.variance, source.width)
        return float(variances.sum() / self._n)

    @cached_property
    def df(self) -> float:
        """Denham's residual degrees of freedom."""
        source = self.responses()
        hat = self._over_calibration(source.effects, source.width)
        return basis.basis_df(hat, self._n)

    @cached_property
    def gap(self) -> float:
        """The statistic of chapter 5's test of the linearisation."""
        covariance = self.moments().covariance(self._order)
        return basis.basis_linearization_gap(
            self._basis, self._fit, covariance
        )
