"""Seeded property tests of every method."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from plslit import PLS
from plslit.checks import close
from plslit.formulas.deviation import cross_validate
from plslit.formulas.resampling import leave_one_out

pytestmark = pytest.mark.filterwarnings("ignore::plslit.PLSWarning")

seeds = st.integers(0, 2**32)
shapes = st.tuples(st.integers(19, 32), st.integers(1, 40))
powers = st.integers(-30, 30).map(lambda k: 10.0**k)


def fit(X, y, scale=False):
    return PLS(scale=scale, max_components=4).fit(X, y)


@given(shapes, seeds, st.booleans(), powers, powers, st.floats(-100, 100))
def test_units(make_data, ends, shape, seed, scale, a, b, shift):
    X, y, new = make_data(*shape, seed)
    model = fit(a * (X + shift), -b * (y + shift), scale)
    found = ends(model, a * (new + shift), sigma_x=0.01 * a)
    close(-found[::-1] / b - shift, ends(fit(X, y, scale), new), tol=1e-8)


@given(shapes, seeds)
def test_units_of_each_channel_when_scaling(make_data, ends, shape, seed):
    X, y, new = make_data(*shape, seed)
    a = 10.0 ** np.random.default_rng(seed).integers(-9, 9, shape[1])
    found = ends(fit(a * X, y, True), a * new, sigma_x=0.01 * a)
    close(found, ends(fit(X, y, True), new), tol=1e-8)


@given(shapes, seeds, st.booleans())
def test_order_of_rows(make_data, ends, shape, seed, scale):
    X, y, new = make_data(*shape, seed)
    order = np.random.default_rng(seed).permutation(len(y))
    found = ends(fit(X[order], y[order], scale), new)
    close(found, ends(fit(X, y, scale), new), tol=1e-8)


@given(shapes, seeds)
def test_rotation(make_data, ends, shape, seed):
    X, y, new = make_data(*shape, seed)
    Q = np.linalg.qr(np.random.default_rng(seed).normal(size=[shape[1]] * 2)).Q
    close(ends(fit(X @ Q, y), new @ Q), ends(fit(X, y), new), tol=1e-8)


@given(st.integers(1, 30), st.integers(2, 900), seeds, st.booleans())
def test_least_squares_at_full_rank(make_data, p, df, seed, scale):
    X, y, new = make_data(p + 1 + df, p, seed)
    model = PLS(p, scale).fit(X, y)
    design, points = (np.column_stack([M, np.ones(len(M))]) for M in (X, new))
    solver = np.linalg.pinv(design)
    e = y - design @ (solver @ y)
    variance = e @ e / df * (1 + np.sum((points @ solver) ** 2, axis=1))
    upper = points @ solver @ y + stats.t.ppf(0.975, df) * np.sqrt(variance)
    for method in ("leverage", "denham"):
        close(model.predict_interval(new, method).upper, upper, tol=1e-9)
    close(model.predict_interval(new, "eiv", sigma_x=0).upper, upper, tol=1e-9)
    bread = solver[:p]
    close(model.coef_covariance("influence"), bread * e**2 @ bread.T, tol=1e-8)
    classical = e @ e / (len(y) - 1) * bread @ bread.T
    close(model.coef_covariance("linearization"), classical, tol=1e-8)


@pytest.mark.parametrize("scale", [False, True])
@pytest.mark.parametrize(
    "spoil",
    [
        lambda X: X,
        lambda X: np.vstack([X[:2], X[:-2]]),
        lambda X: np.column_stack([X, X[:, 0], 0 * X[:, 0] + 7]),
        lambda X: np.column_stack([X, np.arange(len(X)) == 1]),
        lambda X: np.vstack([1e4 * X[:1], X[1:]]),
        lambda X: X[:, :2] @ X[:2, :2] @ X[:2],
    ],
    ids=["plain", "repeats", "redundant", "indicator", "outlier", "rank-two"],
)
@given(st.integers(4, 30), st.integers(2, 30), seeds)
def test_fast_leave_one_out_equals_refitting(
    make_data, spoil, scale, n, p, seed
):
    X, y, _ = make_data(n, p, seed)
    problem = spoil(X), y, 20, scale
    fast, slow = leave_one_out(*problem), cross_validate(*problem)
    close(fast.errors, slow.errors, tol=1e-6)
