"""All folds at once agree with plain refits, whatever the folds and data."""

import tracemalloc

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from plslit import datasets
from plslit.checks import close
from plslit.formulas import resampling
from plslit.formulas.basis import Arrow, Basis, arrow_basis, svd_basis
from plslit.formulas.deviation import centre_and_scale, cross_validate
from plslit.formulas.resampling import (
    fold_basis,
    fold_models,
    refit_model,
    validate_folds,
)

FOLDS = {
    "single": lambda n, rng: np.arange(n),
    "threes": lambda n, rng: np.arange(n) // 3,
    "few": lambda n, rng: np.arange(n) % rng.integers(2, 6),
    "unequal": lambda n, rng: rng.integers(0, n // 2, n),
    "one huge": lambda n, rng: np.arange(-n * 2 // 3, n // 3).clip(0)[-n:],
}
FAULTS = [
    "none",
    "wild spectrum",
    "wild response",
    "repeats",
    "low rank",
    "constant channel",
    "channel of one fold",
    "offsets",
    "batch",
]


def spoil(fault, X, y, first, rng):
    """Give the data a fault, in place; ``first`` marks one fold's rows."""
    n, p = X.shape
    if fault == "wild spectrum":
        # Much further out, and the refits' own Q moves by more than 1e-9
        # when the rows are put in another order.
        X[0] += 1e3 * (X[0] - X.mean(axis=0))
    elif fault == "wild response":
        y[0] *= 1e4
    elif fault == "repeats":
        X[: n // 3] = X[-(n // 3) :]
    elif fault == "low rank":
        X[:] = X[:, :3] @ rng.normal(size=(3, p))
    elif fault == "constant channel":
        X[:, 0] = 3.3
    elif fault == "channel of one fold":
        X[:, 0] = 1 + first * rng.normal(size=n)
    elif fault == "offsets":
        X += 1e3
        y += 1e3
    elif fault == "batch":
        X[first] += 30 * rng.normal(size=p)


def refits(X, y, A, labels, scale):
    folds = [np.flatnonzero(labels == label) for label in np.unique(labels)]
    return cross_validate(X, y, A, scale, folds)


def refitted_models(X, y, counts, labels, scale):
    kept = labels != np.unique(labels)[:, None]
    pairs = zip(kept, counts, strict=True)
    return np.array([refit_model(X[k], y[k], A, scale) for k, A in pairs])


def assert_as_refits(X, y, A, labels, scale, basis=None):
    """Compare every count and every fold, so that no large one hides any."""
    ours = validate_folds(X, y, A, labels, scale, basis)
    theirs = refits(X, y, A, labels, scale)
    for name, fast, slow in zip(ours._fields, ours, theirs, strict=True):
        # An error can be zero by chance, and Q at full rank is rounding.
        size = np.abs(slow) + np.median(np.abs(slow), axis=0)
        if name == "x_residuals":
            size += 1e-6 * size[:, :1]
        assert np.max(np.abs(fast - slow) / size) < 1e-9, name
    counts = 1 + np.arange(len(np.unique(labels))) % A
    models = fold_models(X, y, counts, labels, scale, basis)
    expected = refitted_models(X, y, counts, labels, scale)
    for fast, slow in zip(models, expected, strict=True):
        close(fast[:-1], slow[:-1], tol=1e-9)
        close(X @ fast[:-1] + fast[-1], X @ slow[:-1] + slow[-1], tol=1e-9)


@pytest.mark.parametrize("fault", FAULTS)
@given(
    st.integers(8, 30),
    st.integers(4, 40),
    st.integers(1, 9),
    st.sampled_from(list(FOLDS)),
    st.booleans(),
    st.booleans(),
    st.integers(0, 2**32),
)
def test_awkward_data(fault, n, p, A, shape, scale, in_basis, seed):
    rng = np.random.default_rng(seed)
    X = rng.normal(size=(n, p)) * np.geomspace(1, 0.03, p)
    X = X @ np.linalg.qr(rng.normal(size=(p, p))).Q
    y = X @ rng.normal(size=p) + 0.3 * rng.normal(size=n)
    labels = rng.permutation(FOLDS[shape](n, rng))
    assume(n - np.bincount(labels).max() >= 3)
    spoil(fault, X, y, labels == labels[0], rng)
    mean, divisor = centre_and_scale(X, scale)
    basis = svd_basis((X - mean) / divisor, y - y.mean()) if in_basis else None
    assert_as_refits(X, y, A, labels, scale, basis)


@pytest.mark.parametrize("fault", FAULTS)
@pytest.mark.parametrize("shape", ["single", "unequal", "one huge"])
def test_awkward_spectra(fault, shape):
    """The corn is large enough for the arrow, and for several blocks."""
    corn, rng = datasets.load("corn"), np.random.default_rng(0)
    X, y, labels = (
        corn.X[:45].copy(),
        corn.y[:45].copy(),
        FOLDS[shape](45, rng),
    )
    spoil(fault, X, y, labels == labels[0], rng)
    assert_as_refits(X, y, 8, labels, False)


@pytest.mark.parametrize("scale", [False, True])
@pytest.mark.parametrize("shape", FOLDS)
@pytest.mark.parametrize("name", ["tecator", "corn"])
def test_real_spectra_need_no_refit(monkeypatch, name, shape, scale):
    data = datasets.load(name, drop_repeats=True)
    X, y = data.X[:48], data.y[:48]
    labels = FOLDS[shape](48, np.random.default_rng(1))
    for slow in ("validate", "refit_model"):
        monkeypatch.setattr(resampling, slow, None)
    assert_as_refits(X, y, 10, labels, scale)


def test_the_arrow_keeps_its_digits_on_collinear_spectra():
    meat = datasets.load("tecator", drop_repeats=True)
    X, y = meat.X[:60], meat.y[:60]
    arrow = arrow_basis(X - X.mean(axis=0))
    assert arrow is not None
    assert_as_refits(X, y, 20, np.arange(60) // 2, False, arrow)


@pytest.mark.parametrize(
    ("shape", "n_folds", "scale", "route"),
    [
        ((90, 600), 90, False, Arrow),
        ((90, 600), 30, False, Arrow),
        ((90, 600), 10, False, type(None)),
        ((90, 600), 30, True, type(None)),
        ((40, 100), 40, False, Basis),
        ((600, 90), 200, True, Basis),
    ],
)
def test_routes(shape, n_folds, scale, route):
    X = np.random.default_rng(0).normal(size=shape)
    X -= X.mean(axis=0)
    assert type(fold_basis(X, X[:, 0], n_folds, 10, scale)) is route


def test_labels_may_be_text_and_the_data_whole_numbers():
    X = np.random.default_rng(0).integers(0, 9, (12, 4))
    y, labels, before = X @ [1, 2, 3, 4] % 5, np.array([*"cab"] * 4), X.copy()
    assert_as_refits(X, y, 2, labels, True)
    assert np.array_equal(X, before)


def test_a_fold_with_nothing_to_fit_predicts_its_mean():
    X, y = np.eye(6)[:, :1], np.arange(6.0)
    errors = validate_folds(X, y, 1, np.arange(6)).errors
    close(errors[0], [-3.0])


@pytest.mark.parametrize(
    ("counts", "labels", "cause"),
    [
        (1, [0, 1], "each of 4 rows"),
        (1, [0, 0, 0, 0], "2 folds"),
        (0, [0, 1, 0, 1], "1 component or more"),
        ([1, 1, 1], [0, 1, 0, 1], "each of 2 folds"),
    ],
)
def test_bad_folds(counts, labels, cause):
    with pytest.raises(ValueError, match=cause):
        fold_models(np.eye(4), np.arange(4.0), counts, labels)


def test_a_huge_group_does_not_pad_the_small_ones():
    X = np.random.default_rng(0).normal(size=(4000, 50))
    labels = np.arange(-2000, 2000).clip(0)
    tracemalloc.start()
    try:
        validate_folds(X, X[:, 0] + X[:, 1] ** 2, 3, labels)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 20 * X.nbytes
