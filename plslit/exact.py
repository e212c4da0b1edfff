"""PLS in 500-digit arithmetic: the yardstick for rounding error.

The method is conjugate gradients on the normal equations, which has the
same iterates as PLS and shares no code with the formulas that it is
used to judge. It takes seconds, and does no centring.
"""

from decimal import Context, Decimal, localcontext
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

__all__ = ["coefficients", "derivative"]

_DIGITS = 500
_Array = NDArray[Any]


def _exact(values: ArrayLike) -> _Array:
    convert = np.vectorize(Decimal, otypes=[object])
    return np.asarray(convert(np.asarray(values, dtype=float)))


def _path(X: _Array, y: _Array, mass: _Array, n_components: int) -> _Array:
    gradient = (mass * y) @ X
    direction, beta, path = gradient, 0 * gradient, []
    for _ in range(n_components):
        image = (mass * (X @ direction)) @ X
        size = gradient @ gradient
        step = size / (direction @ image)
        beta, gradient = beta + direction * step, gradient - image * step
        direction = gradient + direction * ((gradient @ gradient) / size)
        path.append(beta)
    return np.column_stack(path)


def coefficients(X: ArrayLike, y: ArrayLike, n_components: int) -> _Array:
    """Return the coefficients for 1 to A components, shape (p, A).

    >>> coefficients([[1.0, 0.0], [0.0, 2.0]], [1.0, 1.0], 2)[:, -1]
    array([1. , 0.5])
    """
    with localcontext(Context(prec=_DIGITS)):
        mass = _exact(np.ones(np.shape(y)))
        return _path(_exact(X), _exact(y), mass, n_components).astype(float)


def derivative(
    X: ArrayLike,
    y: ArrayLike,
    n_components: int,
    *,
    dX: ArrayLike = 0.0,
    dy: ArrayLike = 0.0,
    dmass: ArrayLike = 0.0,
) -> _Array:
    """Return a directional derivative of :func:`coefficients`, (p, A).

    The data move along ``dX`` and ``dy``. Every sample has a mass of 1
    in the sums of products, and the masses move along ``dmass``. The
    difference quotient has a step of 1e-60, so it is exact in all the
    digits that are returned.

    >>> derivative([[2.0]], [1.0], 1, dy=[1.0])
    array([[0.5]])
    """
    with localcontext(Context(prec=_DIGITS)):
        step = Decimal("1e-60")
        start = [_exact(v) for v in (X, y, np.ones(np.shape(y)))]
        X1, y1, mass1 = (
            value + _exact(change) * step
            for value, change in zip(start, (dX, dy, dmass), strict=True)
        )
        before = _path(start[0], start[1], start[2], n_components)
        after = _path(X1, y1, mass1, n_components)
        return np.asarray((after - before) / step, dtype=float)
