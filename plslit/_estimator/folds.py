"""Turn ``cv`` and ``groups`` into the fold that each sample belongs to."""

import warnings
from contextlib import suppress
from dataclasses import dataclass
from numbers import Integral
from typing import Any

import numpy as np
from sklearn.model_selection import (
    GroupKFold,
    LeaveOneOut,
    TimeSeriesSplit,
    check_cv,
)

from plslit._estimator.inputs import Array, whole_number
from plslit._estimator.labels import is_missing, require_same_rows
from plslit._estimator.report import warn


@dataclass(frozen=True)
class Folds:
    """A partition of the calibration samples."""

    of_sample: Array
    """The fold, counted from 0, that leaves out each sample."""
    n_groups: int
    """The number of independent specimens."""
    specimens: Array | None = None
    """The specimen of each sample; a pickle of 0.1.0 does not say."""

    @property
    def single(self) -> bool:
        """Tell whether this is leave-one-out."""
        return bool(self.of_sample.max() + 1 == len(self.of_sample))

    def rows(self) -> list[Array]:
        """Return the rows that each fold leaves out."""
        ends = np.cumsum(np.bincount(self.of_sample))
        return np.split(np.argsort(self.of_sample, kind="stable"), ends[:-1])

    @property
    def independent(self) -> float:
        """The share of the samples that count as independent."""
        return self.n_groups / len(self.of_sample)

    def fewest_kept(self) -> int:
        """Return the size of the smallest training set."""
        return len(self.of_sample) - int(np.bincount(self.of_sample).max())


def make_folds(cv: Any, groups: Any, X: Array, y: Array, index: Any) -> Folds:
    """Split once, now, so that every later result uses the same folds."""
    n = len(y)
    codes = np.arange(n) if groups is None else group_codes(groups, y, index)
    count = int(codes.max()) + 1
    of_sample = codes if cv is None else _split(cv, X, y, groups, codes)
    folds = Folds(of_sample, count, codes)
    # The fast leave-one-out gives its models in the order of the rows.
    return Folds(np.arange(n), count) if folds.single else folds


def shuffled(specimens: Array, count: int = 10) -> Folds:
    """Deal specimens, numbered from 0, into folds with a fixed seed."""
    total = int(specimens.max()) + 1
    of_specimen = np.random.default_rng(0).permutation(total) % count
    folds = Folds(of_specimen[specimens], total, specimens)
    return Folds(np.arange(total), total) if folds.single else folds


def _split(cv: Any, X: Array, y: Array, groups: Any, codes: Array) -> Array:
    if isinstance(cv, TimeSeriesSplit):
        raise ValueError(
            "cv must leave out every sample exactly once and train on all "
            "the others, but TimeSeriesSplit never tests the first samples, "
            "and trains on the past alone. For a time series, keep "
            "neighbours in time together: cv=5 makes blocks of consecutive "
            "rows, or pass each sample's day or batch to fit as groups. To "
            "test for drift, fit the earlier samples and give the later ones "
            "to plslit.validate"
        )
    if isinstance(cv, Integral):
        cv, n = whole_number(cv, "cv", 2), len(y)
        if groups is None and cv <= n:  # The folds of KFold, found faster.
            return np.repeat(np.arange(cv), n // cv + (np.arange(cv) < n % cv))
        cv = cv if groups is None else GroupKFold(cv)
    if type(cv) is LeaveOneOut:  # Listing its training sets would take n^2.
        of_sample = np.arange(len(y))
    else:
        given = None if groups is None else codes
        of_sample = _partition(_splitter(cv), X, y, given)
    if len(np.unique(codes * len(y) + of_sample)) > codes.max() + 1:
        raise ValueError(
            f"cv={cv!r} puts samples of one group into different folds. Use "
            "GroupKFold, or leave cv as None to leave out one group at a time"
        )
    return of_sample


def _splitter(cv: Any) -> Any:
    with suppress(TypeError, ValueError):
        if not (isinstance(cv, int) or hasattr(cv, "split")):
            cv = [(train, test) for train, test in cv]
        if not isinstance(cv, type):
            return check_cv(cv)
    raise ValueError(
        "cv must be a number of folds, a splitter such as KFold(5), or pairs "
        f"of training and test rows; got {type(cv).__name__}. To give each "
        "sample's fold, pass those labels to fit as groups"
    )


def specimen_codes(groups: Any, n: int, index: Any) -> Array:
    """Number the specimens from 0, and return the number of each row."""
    labels = np.asarray(groups, dtype=object)
    if labels.shape != (n,):
        raise ValueError(
            f"groups must hold one label for each of the {n} samples; got "
            f"shape {labels.shape}"
        )
    require_same_rows(index, groups, "groups")
    if isinstance(groups, np.ndarray) and groups.dtype.kind in "iuU":
        return np.unique(groups, return_inverse=True)[1]
    seen: dict[Any, int] = {}
    for row, label in enumerate(labels):
        if is_missing(label):
            raise ValueError(f"groups[{row}] is missing; label every sample")
        seen.setdefault(label, len(seen))
    with suppress(TypeError):  # If they sort, number them as a splitter would.
        seen = {label: code for code, label in enumerate(sorted(seen))}
    return np.array([seen[label] for label in labels])


def group_codes(groups: Any, y: Array, index: Any) -> Array:
    """Return ``specimen_codes`` for the groups that ``fit`` was given."""
    codes = specimen_codes(groups, len(y), index)
    if codes.max() < 1:
        raise ValueError(
            "cross-validation needs at least 2 groups; got 1. Note that "
            "groups label specimens: there are no sample weights"
        )
    labels = np.asarray(groups, dtype=object)
    floats = all(isinstance(label, float | np.floating) for label in labels)
    weights = floats and (codes.max() < 3 or np.any(labels % 1))
    # The reference value itself is a common label for a specimen's scans.
    if weights and not np.array_equal(labels, y):
        warn(
            "groups holds real numbers that look like sample weights. "
            "There are no weights: equal values are taken as scans of one "
            "specimen. If that is what you mean, pass integers or text"
        )
    return codes


def _partition(cv: Any, X: Array, y: Array, groups: Array | None) -> Array:
    of_sample, times = np.zeros(len(y), int), np.zeros(len(y), int)
    advice = "Use a splitter such as KFold or GroupKFold"
    with warnings.catch_warnings():
        # If ignoring the groups does any harm, the caller refuses the folds.
        warnings.filterwarnings("ignore", "The groups parameter is ignored")
        for fold, (train, test) in enumerate(cv.split(X, y, groups)):
            uses = np.zeros(len(y), int)
            np.add.at(uses, train, 1)
            np.add.at(uses, test, 1)
            if np.any(uses != 1) or not 0 < len(test) < len(y):
                raise ValueError(
                    f"fold {fold} of cv must leave out some samples and "
                    f"train on all the others. {advice}"
                )
            of_sample[test] = fold
            times[test] += 1
    if np.any(times != 1):
        row = int(np.argmax(times != 1))
        raise ValueError(
            "cv must leave out every sample exactly once, but row "
            f"{row} is left out {times[row]} times. {advice}"
        )
    return of_sample
