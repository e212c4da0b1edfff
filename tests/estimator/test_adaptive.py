"""The default interval, whose scale is learnt."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from sklearn.model_selection import GroupKFold

from plslit import PLS, IntervalRegressor
from plslit.formulas import deviation, jackknife


def mixtures(rng, n, power):
    amounts = np.c_[rng.uniform(1, 6, n), rng.normal(size=(n, 2))]
    X = amounts @ np.cos(np.outer([1, 2, 3], np.arange(12)))
    noise = 0.1 * amounts[:, 0] ** power * rng.normal(size=n)
    return X + 0.01 * rng.normal(size=X.shape), amounts[:, 0] + noise


def widths(model, X, method="auto"):
    band = model.predict_interval(X, method)
    return band.upper - band.lower


def test_it_equals_its_definition_by_refitting(meat):
    X, y, new = meat[0][:60], meat[1][:60], meat[2]
    groups = np.arange(60) // 2
    tests = [rows for _, rows in GroupKFold(5).split(X, y, groups)]
    _, h, Q = (
        part[:, -1] for part in deviation.cross_validate(X, y, 5, False, tests)
    )
    own, by_fold = np.empty(60), np.empty((len(new), 60))
    for rows in tests:
        fold = PLS(5).fit(np.delete(X, rows, 0), np.delete(y, rows))
        own[rows] = fold.predict(X[rows])
        by_fold[:, rows] = fold.predict(new)[:, None]
    model = PLS(5, cv=5).fit(X, y, groups)
    found = model.diagnostics(new)
    old = np.sqrt(1 + 5 * h + Q / Q.mean())
    expected = jackknife.adaptive_jackknife_plus(
        by_fold,
        np.sqrt(1 + 5 * found.leverage + found.q / Q.mean()),
        jackknife.learn_scale(y - own, own, old, groups),
    )
    band = model.predict_interval(new)
    assert band.method == "adaptive_jackknife+"
    assert_allclose([band.lower, band.upper], expected, rtol=1e-7)


@pytest.mark.parametrize("model", [PLS(3), IntervalRegressor(PLS(3))], ids=str)
@pytest.mark.parametrize(
    ("power", "low", "high"), [(1, 2, 4), (0, 0.8, 1.25), (-1, 0.25, 0.5)]
)
def test_the_width_follows_the_noise(model, power, low, high):
    rng = np.random.default_rng(0)
    ends = np.outer([1.5, 5.5], np.cos(np.arange(12)))
    each = [
        widths(model.fit(*mixtures(rng, 150, power)), ends) for _ in range(5)
    ]
    bottom, top = np.mean(each, axis=0)
    assert low < top / bottom < high


@pytest.mark.parametrize("n", [19, 40, 400])
def test_far_beyond_the_range_it_stays_near_the_scaled_one(n):
    model = PLS(3).fit(*mixtures(np.random.default_rng(1), n, 1))
    far = np.outer([-1e4, 30, 1e4], np.cos(np.arange(12)))
    ratios = widths(model, far) / widths(model, far, "scaled_jackknife+")
    assert np.all((ratios > 0.2) & (ratios < 5))


def test_units_and_direction_do_not_matter():
    X, y = mixtures(np.random.default_rng(2), 40, 1)
    band = PLS(3).fit(X, y).predict_interval(X)
    other = PLS(3).fit(1e3 * X, 7 - 1e-6 * y).predict_interval(1e3 * X)
    assert_allclose((7 - other.lower) * 1e6, band.upper, rtol=1e-6)


def test_one_mistyped_reference_does_not_set_the_trend():
    values = np.linspace(0, 1, 60)
    errors = np.r_[np.resize([1.0, -1.0], 59), 1000]
    learnt = jackknife.learn_scale(errors, values, np.ones(60))
    assert np.abs(learnt.slopes).max() < 0.15


def test_errors_of_zero_give_no_width():
    same = np.ones(30)
    learnt = jackknife.learn_scale(0 * same, same, same)
    ends = jackknife.adaptive_jackknife_plus(same[None], same[:1], learnt)
    assert_allclose(ends, 1)
