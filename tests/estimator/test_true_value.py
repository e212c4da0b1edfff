"""Intervals for the true value."""

import numpy as np
import pytest
from scipy import stats
from sklearn.compose import TransformedTargetRegressor
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

from plslit import PLS, IntervalRegressor, PLSWarning, predict_interval
from plslit._estimator.methods import METHODS

REFUSED = ("jackknife+", "scaled_jackknife+")
each_method = pytest.mark.parametrize(
    "method", [method for method in METHODS if method not in REFUSED]
)


@pytest.fixture(scope="module")
def fitted(make_data):
    X, y, new = make_data(n=80)
    return PLS(5).fit(X, y), new


def both(model, X, method, sigma_y):
    """Return the interval for a measurement, and that for the truth."""
    options = {"sigma_x": 0.2, "sigma_y": sigma_y} if method == "eiv" else {}
    true = options | {"target": "true_value", "sigma_y": sigma_y}
    return (
        predict_interval(model, X, method, **options),
        predict_interval(model, X, method, **true),
    )


@each_method
def test_it_lies_inside_the_interval_for_a_measurement(fitted, method):
    measured, true = both(*fitted, method, 0.3)
    assert np.all((measured.lower < true.lower) & (true.lower < true.upper))
    assert np.all(true.upper < measured.upper)
    assert np.array_equal(true.prediction, measured.prediction)
    assert (measured.target, true.target) == ("measurement", "true_value")
    assert "true value" in repr(true) and "true value" not in repr(measured)


@each_method
def test_a_perfect_reference_changes_nothing(fitted, method):
    measured, true = both(*fitted, method, 0.0)
    assert true.lower == pytest.approx(measured.lower)
    assert true.upper == pytest.approx(measured.upper)


@pytest.mark.parametrize(
    "method", ["rmsecv", "leverage", "denham", "eiv", "influence", "bootstrap"]
)
def test_the_reference_variance_is_subtracted(fitted, method):
    measured, true = both(*fitted, method, 0.3)
    assert true.std**2 == pytest.approx(measured.std**2 - 0.09)
    half = stats.t.ppf(0.975, true.df) * true.std
    assert true.upper - true.prediction == pytest.approx(half)
    # With eiv, sigma_y is a stated term, and nothing estimated is taken away.
    assert (true.df < measured.df) == (method != "eiv")


@each_method
def test_too_large_a_sigma_warns_and_leaves_a_width(fitted, method):
    with pytest.warns(PLSWarning, match="sigma_y=5 exceeds the observed"):
        measured, true = both(*fitted, method, 5.0)
    share = (true.upper - true.lower) / (measured.upper - measured.lower)
    assert np.all((share > 0.1) & (share <= 1))


def test_the_floor_is_the_variance_of_the_fit(fitted):
    model, new = fitted
    with pytest.warns(PLSWarning, match="exceeds"):
        measured, true = both(model, new, "denham", 5.0)
    Xi = new - model._calibration.data.x_mean
    spread = np.diag(Xi @ model.coef_covariance("denham") @ Xi.T)
    noise = (measured.std**2 - spread) / (1 + 1 / 80)
    assert np.all(true.std**2 >= (spread + noise / 80) * (1 - 1e-9))


def test_eiv_warns_if_the_stated_noise_is_too_little(fitted):
    model, new = fitted
    with pytest.warns(PLSWarning, match="explain only"):
        model.predict_interval(
            new, "eiv", target="true_value", sigma_x=1e-3, sigma_y=0.05
        )


@pytest.mark.parametrize(
    ("model", "scans"),
    [
        (PLS(3), 1),
        (PLS(3, cv=5), 3),
        (IntervalRegressor(make_pipeline(StandardScaler(), PLS(3)), cv=5), 1),
    ],
    ids=["PLS", "groups", "IntervalRegressor"],
)
def test_auto_covers_the_truth(model, scans):
    rng, hits, shares = np.random.default_rng(0), [], []
    groups = np.repeat(np.arange(120), scans)
    for _ in range(30):
        amounts = rng.normal(size=(220, 3))
        truth, rows = amounts.sum(axis=1), np.r_[groups, 120:220]
        X = amounts[rows] + 0.2 * rng.normal(size=(len(rows), 3))
        y = truth[:120] + 0.4 * rng.normal(size=120)
        model.fit(X[:-100], y[groups], groups)
        measured, true = both(model, X[-100:], "auto", 0.4)
        hits.append((true.lower < truth[120:]) & (truth[120:] < true.upper))
        shares.append(np.ptp([true.lower, true.upper], axis=0).mean())
        shares[-1] /= np.mean(measured.upper - measured.lower)
    assert 0.92 < np.mean(hits) < 0.98 and np.mean(shares) < 0.8


def test_a_workflow_agrees_with_its_pls(fitted, make_data):
    model, new = fitted
    whole = IntervalRegressor(PLS(5), cv=80).fit(*make_data(n=80)[:2])
    ours, theirs = (both(m, new, "rmsecv", 0.3)[1] for m in (model, whole))
    assert theirs.lower == pytest.approx(ours.lower)
    # Their scales differ a little, but both shrink by the same factor.
    ours, theirs = (
        (true.upper - true.lower) / (measured.upper - measured.lower)
        for measured, true in (
            both(m, new, "auto", 0.3) for m in (model, whole)
        )
    )
    assert theirs == pytest.approx(ours)


@pytest.mark.parametrize("wrap", [lambda model: model, IntervalRegressor])
def test_bad_requests_are_refused(wrap, data):
    X, y, new = data
    model = wrap(PLS(3)).fit(X, y)
    for options, cause in [
        ({"target": "truth"}, "'measurement' or 'true_value'; got 'truth'"),
        ({"target": "true_value"}, "needs sigma_y"),
        ({"target": "true_value", "sigma_y": -1}, "cannot be negative"),
        ({"target": "true_value", "sigma_y": [1, 2]}, "one number"),
        ({"target": "true_value", "sigma_y": np.nan}, "NaN"),
        ({"sigma_y": 0.3}, "would ignore it.*true_value"),
        *(
            (
                {"method": m, "target": "true_value", "sigma_y": 1},
                "no variance",
            )
            for m in REFUSED
        ),
    ]:
        with pytest.raises(ValueError, match=cause):
            model.predict_interval(new, **options)

    logs = TransformedTargetRegressor(PLS(3), func=np.log, inverse_func=np.exp)
    logs = wrap(logs).fit(X, y + 50)
    with pytest.raises(ValueError, match="transform of y"):
        predict_interval(logs, new, target="true_value", sigma_y=0.001)
