"""Noise that is correlated between channels, from repeated scans."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from plslit._estimator import inputs
from plslit._estimator.folds import specimen_codes
from plslit._estimator.inputs import Array
from plslit._estimator.labels import (
    Labels,
    channel_order,
    column_labels,
    row_index,
)
from plslit.formulas.laboratory import (
    correlated_noise_variance,
    replicate_factor,
)
from plslit.formulas.simpls import spectral_noise_variance


@dataclass(frozen=True, eq=False, repr=False)
class ReplicateNoise:
    """The noise of one scan. It is accepted wherever ``sigma_x`` is.

    Attributes
    ----------
    factor : array with a column for each channel
        The covariance is ``factor.T @ factor``, and is never formed.
    df : int
        The number of scans, less the number of specimens.
    channels : list or None
        The column labels of the scans, if they were a DataFrame.
    """

    __module__ = "plslit"  # So that pickles name no private module.

    factor: Array
    df: int
    channels: Labels = None

    @property
    def std(self) -> Array:
        """The standard deviation in each channel, shape (p,)."""
        return np.asarray(np.linalg.norm(self.factor, axis=0))

    def averaged(self, scans: int) -> Self:
        """Return the noise of the mean of that many scans."""
        count = inputs.whole_number(scans, "scans", 1)
        return replace(self, factor=self.factor / np.sqrt(count))

    def __repr__(self) -> str:
        return (
            f"Noise of {self.factor.shape[1]} channels from repeated scans "
            f"({self.df} df): root mean square "
            f"{np.sqrt(np.mean(self.std**2)):.2g}"
        )


Noise = Array | ReplicateNoise
"""Standard deviations of independent noise, or correlated noise."""


def replicate_noise(X: ArrayLike, groups: ArrayLike) -> ReplicateNoise:
    """Estimate the noise in spectra, with its correlations, from repeats.

    A model that was fitted to these very scans has learned to ignore
    their noise, and looks steadier than it is. If you can, use scans of
    specimens that are not in the calibration.

    Parameters
    ----------
    X : array or DataFrame of shape (n, p)
        Scans, after the same preprocessing as the calibration.
    groups : array or Series of shape (n,)
        Equal labels mark scans of one specimen. A specimen that was
        scanned once tells nothing, and does no harm.

    Examples
    --------
    >>> from plslit import datasets
    >>> data = datasets.load("mayonnaise")
    >>> replicate_noise(data.X, data.groups)
    Noise of 351 channels from repeated scans (108 df): root mean square ...
    """
    values = inputs.spectra(X, least=2)
    codes = specimen_codes(groups, len(values), row_index(X))
    factor = replicate_factor(values, codes)
    first = np.unique(codes, return_index=True)[1]
    if np.array_equal(values, values[first[codes]]):
        raise ValueError(
            "the scans of each specimen are exact copies, so they show no "
            "noise. Pass spectra that were measured separately"
        )
    return ReplicateNoise(factor, len(values) - len(first), column_labels(X))


def for_channels(
    noise: ReplicateNoise, name: str, p: int, channels: Labels
) -> ReplicateNoise:
    """Return the noise with its p channels in the order of the fit."""
    order = channel_order(channels, noise.channels, name)
    factor = inputs.numbers(noise.factor, name)
    if factor.shape[1:] != (p,):
        raise ValueError(
            f"{name} is the noise of {factor.shape[-1]} channels, and the "
            f"model has {p}. Estimate it from scans that have had the same "
            "preprocessing as the calibration"
        )
    factor = factor if order is None else factor[:, order]
    return ReplicateNoise(factor, noise.df, channels)


def rescaled(noise: Noise, divisor: Array) -> Noise:
    """Return the noise of spectra whose channels have been divided."""
    if isinstance(noise, ReplicateNoise):
        return replace(noise, factor=noise.factor / divisor)
    return noise / divisor


def own_variance(beta: Array, noise: Noise) -> Array:
    """Return the variance that a spectrum's noise gives its prediction."""
    if isinstance(noise, ReplicateNoise):
        return np.asarray(correlated_noise_variance(beta, noise.factor))
    return spectral_noise_variance(beta, noise)
