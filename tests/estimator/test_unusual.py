"""The p-value of unusualness, and the marks that follow from it."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

from plslit import PLS, IntervalRegressor, plots

WORKFLOW = IntervalRegressor(make_pipeline(StandardScaler(), PLS(3)), cv=5)
each_model = pytest.mark.parametrize(
    "model", [PLS(3), WORKFLOW], ids=["pls", "workflow"]
)


def draw(rng, specimens, scans=1):
    bands = np.cos(np.outer([1, 2, 3], np.arange(12)))
    groups = np.repeat(np.arange(specimens), scans)
    amounts = rng.standard_t(5, (specimens, 3))
    X = amounts @ bands + 0.05 * rng.normal(size=(specimens, 12))
    y = amounts.sum(axis=1) + 0.1 * rng.normal(size=specimens)
    noise = 0.02 * rng.normal(size=(len(groups), 12))
    return X[groups] + noise, y[groups], groups


@each_model
@pytest.mark.parametrize("scans", [1, 3])
def test_one_ordinary_sample_in_twenty_is_flagged(model, scans):
    rng, shares = np.random.default_rng(0), []
    for _ in range(60):
        model.fit(*draw(rng, 39, scans))
        p = model.diagnostics(draw(rng, 300)[0]).p_value
        shares.append([np.mean(p < 0.05), np.mean(p < 0.5)])
    low, half = np.mean(shares, axis=0)
    assert 0.03 < low < 0.07 and 0.43 < half < 0.57


@each_model
def test_either_distance_marks_a_sample(model):
    X, y, _ = draw(np.random.default_rng(1), 60)
    centre = X.mean(axis=0)
    new = [centre, centre + 30 * np.cos(np.arange(12)), centre + np.eye(12)[4]]
    found, band = model.fit(X, y).diagnostics(new), model.predict_interval(new)
    assert_allclose(found.p_value[1:], 1 / 61)
    assert_array_equal(band.unusual, [False, True, True])
    assert str(band).splitlines()[3].endswith("*")

    ring = plots.diagnostics(found).lines[-1]
    assert_allclose(ring.get_xdata(), found.t2[1:] / found.t2_limit)
    star = plots.intervals(band).lines[-1]
    assert_array_equal(
        star.get_xdata(), band.prediction.argsort().argsort()[1:]
    )
    plots.plt.close("all")


@pytest.mark.parametrize("kind", [np.float64, np.float32])
def test_rounding_in_q_is_not_strange_but_a_new_direction_is(kind):
    rng = np.random.default_rng(2)
    amounts = rng.normal(size=(260, 3))
    X, y = amounts @ rng.normal(size=(3, 9)), amounts @ [1, 2, 3]
    y += rng.normal(size=260)
    model = PLS(3).fit(X[:60], y[:60])
    alone = PLS(3).fit(amounts[:60], y[:60]).diagnostics(amounts[60:])
    found = model.diagnostics(X[60:].astype(kind))
    assert_allclose(found.p_value, alone.p_value, atol=1e-4)
    assert model.predict_interval(X[60:] + 1e-3 * np.eye(9)[0]).unusual.all()


def test_no_marks_where_they_cannot_be_had_for_nothing():
    X, y, _ = draw(np.random.default_rng(3), 20)
    model = PLS(3).fit(X, y)
    assert model.predict_interval(X, "denham").unusual is None
    assert "validation" not in vars(model._calibration)
    assert model.predict_interval(9 * X, "rmsecv").unusual.any()
    assert PLS().fit(X, y).predict_interval(9 * X, "denham").unusual.any()
    assert PLS().fit(X[1:], y[1:]).predict_interval(X).unusual is None
