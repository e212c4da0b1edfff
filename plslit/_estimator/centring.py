"""Centred copies of the data, and how much of them is rounding error."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from plslit._estimator.inputs import LARGEST, Array
from plslit.formulas.deviation import centre_and_scale

EPS = float(np.finfo(float).eps)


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


@dataclass(frozen=True)
class Centred:
    """A calibration set as the formulas take it."""

    X: Array
    y: Array
    x_mean: Array
    divisor: Array
    y_mean: float
    scale: bool
    size: float
    """The mean squared length of a row of X."""
    raw_length: float
    """The length of a typical row before centring."""
    precision: float
    """The relative rounding of the type that X came in."""
    rtol: float
    """The relative size of the rounding error in X."""
    fit_rtol: float
    """The same in X'y."""

    @classmethod
    def of(cls, X: Array, y: Array, scale: bool, precision: float) -> Self:
        """Centre, and perhaps scale, copies of the raw data."""
        x_mean, divisor = centre_and_scale(X, scale)
        if scale:
            X = X / divisor
        X, raw, length = _centre(X, x_mean / divisor, "X")
        column, y_raw, y_length = _centre(
            y[:, None], y.mean(keepdims=True), "y"
        )
        # Rounding is relative to the raw values, so an offset magnifies it.
        rtol = EPS * (max(X.shape) + 4 * raw / length)
        return cls(
            X=X,
            y=column[:, 0],
            x_mean=x_mean,
            divisor=divisor,
            y_mean=float(y.mean()),
            scale=scale,
            size=length**2,
            raw_length=raw,
            precision=precision,
            rtol=rtol,
            fit_rtol=rtol + 4 * EPS * y_raw / y_length,
        )

    @property
    def noise(self) -> float:
        """The largest singular value that the input's own type can create."""
        n, p = self.X.shape
        rounding = self.precision / 2 * self.raw_length
        return float(rounding * (1 + (n / p) ** 0.5))

    def q_floor(self, precision: float = EPS) -> float:
        """Return the Q that rounding alone can give a spectrum."""
        rounding = max(precision, self.precision) * self.raw_length
        return max(EPS * self.size, rounding**2)
