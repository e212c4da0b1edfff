"""Notice repeated scans of one specimen that were not declared as groups."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial.distance import cdist
from scipy.special import bdtrc

from plslit._estimator.centring import EPS, Centred
from plslit._estimator.folds import Folds
from plslit._estimator.inputs import Array

_FLATTERY = 1.2  # Errors that are this much larger turn 95% into 90%.

_MOST_SCANS = 30

_CHANNELS, _STRANGERS = 48, 60  # how many of each are enough to look at


class Scans(NamedTuple):
    """Undeclared repeats, and how much larger the error is without them."""

    specimens: Array
    ratio: float

    def __str__(self) -> str:
        return (
            f"the {len(self.specimens)} rows look like repeated scans of "
            f"{self.specimens.max() + 1} specimens, with equal y and "
            "related spectra. When those are left out together, RMSECV "
            f"is {self.ratio:.2g} times as large, so the intervals are too "
            "narrow. Pass each row's specimen to fit as groups, or use "
            "plslit.IntervalRegressor with its default cv"
        )


def often_tied(y: Array) -> bool:
    """Tell whether enough responses are equal for repeats to matter."""
    counts = np.unique(y, return_counts=True)[1]
    return bool(counts[counts > 1].sum() > len(y) / 3)


def _scans_of_each(sizes: Array) -> int:
    """Return k if far more ``sizes`` are multiples of it than by chance."""
    if len(sizes) < 8 or np.mean(sizes > 1) < 0.7:
        return 0
    k = np.arange(_MOST_SCANS, 1, -1)
    hits = np.sum(sizes % k[:, None] == 0, axis=1)
    chance = bdtrc(hits - 1, len(sizes), 1 / k)
    return int(k[(hits >= 0.7 * len(sizes)) & (chance < 1e-4)].max(initial=0))


def _by_pattern(y: Array) -> Array | None:
    """Find specimens that were all scanned about equally often."""
    starts = np.flatnonzero(np.diff(y, prepend=np.nan))
    lengths = np.diff(starts, append=len(y))
    if k := _scans_of_each(lengths):
        # Neighbouring specimens may share a response, and so a run.
        length, start = np.repeat([lengths, starts], lengths, axis=1)
        rows = np.arange(len(y))
        first = np.where(length % k, start, rows - (rows - start) % k)
        return np.asarray(first)
    _, kind, counts = np.unique(y, return_inverse=True, return_counts=True)
    return np.asarray(kind) if _scans_of_each(counts) else None


def _by_spectra(X: Array, y: Array) -> Array:
    """Link rows of equal y that are closer than nine in ten of the others."""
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
    few, far = counts[kind] <= 6, np.sort(far, axis=1)
    near = np.where(few, far[np.arange(n), place], far[:, 0] / 2)
    apart = np.linalg.norm(X[one] - X[other], axis=1)
    linked = apart < np.minimum(near[one], near[other])

    if len(np.union1d(one[linked], other[linked])) <= n / 3:
        return np.arange(n)
    # Scans are evident, so the few rows of a response need not be close.
    linked |= few[one]
    links = np.ones(linked.sum()), (one[linked], other[linked])
    return np.asarray(connected_components(coo_array(links, (n, n)))[1])


def suspects(X: Array | None, y: Array) -> Array | None:
    """Return a specimen's number for each row, if many rows look repeated.

    The evidence is a regular pattern of equal responses, or else equal
    responses on neighbouring spectra, if there are spectra.
    """
    if not often_tied(y):
        return None
    if (specimen := _by_pattern(y)) is None:
        if X is None:
            return None
        specimen = _by_spectra(X, y)
    # A very large cluster is a class, or a level of a design.
    n, sizes = len(y), np.bincount(specimen)[specimen]
    repeated = (sizes > 1) & (sizes <= n / 5)
    if repeated.sum() <= n / 3:
        return None
    names = np.where(repeated, specimen, n + np.arange(n))
    return np.unique(names, return_inverse=True)[1]


def flattering(
    data: Centred,
    folds: Folds,
    claimed: Callable[[], Array],
    cross_validate: Callable[[Folds], Array],
) -> Scans | None:
    """Return the suspects, if keeping them together raises the errors."""
    specimens = None if folds.independent < 1 else suspects(data.X, data.y)
    if specimens is None:
        return None
    # Each specimen goes, whole, to the fold of its first scan.
    first = np.unique(specimens, return_index=True)[1]
    own = folds.of_sample[first[specimens]]
    moved = np.unique(own, return_inverse=True)[1]
    if Folds(moved, len(first)).fewest_kept() < 2:
        return None

    def error(of_sample: Array) -> float:
        errors = cross_validate(Folds(of_sample, len(first)))
        return float(np.linalg.norm(errors))

    honest, rounding = error(moved), EPS**0.5 * np.linalg.norm(data.y)
    ratio = float(honest / (np.linalg.norm(claimed()) + rounding))
    if ratio < _FLATTERY:
        return None
    # Larger folds raise the errors by themselves, so try some at random.
    control = error(np.random.default_rng(0).permutation(moved))
    return Scans(specimens, ratio) if honest > _FLATTERY * control else None
