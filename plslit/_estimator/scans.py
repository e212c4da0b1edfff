"""Notice repeated scans of one specimen that were not declared as groups."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial.distance import cdist

from plslit._estimator.centring import EPS, Centred
from plslit._estimator.folds import Folds
from plslit._estimator.inputs import Array

_FLATTERY = 1.2  # Errors that are this much larger turn 95% into 90%.

_CHANNELS, _STRANGERS = 48, 60  # how many of each are enough to look at


class Scans(NamedTuple):
    """Undeclared repeats, and how much larger the error is without them."""

    specimens: Array
    ratio: float

    def __str__(self) -> str:
        return (
            f"the {len(self.specimens)} rows look like repeated scans of "
            f"{self.specimens.max() + 1} specimens, with equal y and "
            "neighbouring spectra. When those are left out together, RMSECV "
            f"is {self.ratio:.2g} times as large, so the intervals are too "
            "narrow. Pass each row's specimen to fit as groups, or use "
            "plslit.IntervalRegressor with its default cv"
        )


def often_tied(y: Array) -> bool:
    """Tell whether enough responses are equal for repeats to matter."""
    counts = np.unique(y, return_counts=True)[1]
    return bool(counts[counts > 1].sum() > len(y) / 3)


def suspects(X: Array, y: Array) -> Array | None:
    """Return a specimen's number for each row, if many rows look repeated.

    Two rows are linked if their responses are equal, and their spectra are
    closer than nine in ten of those with another response. Where many rows
    share a response, as after rounding, they must be closer still.
    """
    if not often_tied(y):
        return None
    n, X = len(y), X[:, :: -(-X.shape[1] // _CHANNELS)]
    # This order brings the scans of a specimen within a few places.
    order = np.lexsort((X.sum(axis=1), y))
    one = np.concatenate([order[:-step] for step in (1, 2, 3)])
    other = np.concatenate([order[step:] for step in (1, 2, 3)])
    one, other = (rows[y[one] == y[other]] for rows in (one, other))

    strangers = order[:: -(-n // _STRANGERS)]
    far = np.where(y[:, None] == y[strangers], np.inf, cdist(X, X[strangers]))
    # The more rows share a response, the more are neighbours by chance.
    _, kind, counts = np.unique(y, return_inverse=True, return_counts=True)
    place = len(strangers) // (5 * (counts[kind] - 1).clip(2))
    near = np.sort(far, axis=1)[np.arange(n), place]
    near[counts[kind] > 6] = far.min(axis=1)[counts[kind] > 6] / 2
    apart = np.linalg.norm(X[one] - X[other], axis=1)
    linked = apart < np.minimum(near[one], near[other])

    links = np.ones(linked.sum()), (one[linked], other[linked])
    specimen = connected_components(coo_array(links, shape=(n, n)))[1]
    # A very large cluster is a class, or a level of a design.
    sizes = np.bincount(specimen)[specimen]
    repeated = (sizes > 1) & (sizes <= n / 5)
    if repeated.sum() <= n / 3:
        return None
    names = np.where(repeated, specimen, n + np.arange(n))
    return np.unique(names, return_inverse=True)[1]


def flattering(
    data: Centred,
    folds: Folds,
    claimed: Array,
    cross_validate: Callable[[Folds], Array],
) -> Scans | None:
    """Return the suspects, if keeping them together raises the errors."""
    specimens = None if folds.independent < 1 else suspects(data.X, data.y)
    if specimens is None:
        return None
    # Each specimen goes, whole, to the fold of its first scan.
    first = np.unique(specimens, return_index=True)[1]
    moved = np.unique(folds.of_sample[first[specimens]], return_inverse=True)
    together = Folds(moved[1], len(first))
    if together.fewest_kept() < 2:
        return None
    honest = np.linalg.norm(cross_validate(together))
    rounding = EPS**0.5 * np.linalg.norm(data.y)
    ratio = float(honest / (np.linalg.norm(claimed) + rounding))
    return Scans(specimens, ratio) if ratio > _FLATTERY else None
