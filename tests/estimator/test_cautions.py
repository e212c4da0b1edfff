"""Data on which a correct calculation would mislead."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer, StandardScaler

from plslit import PLS, PLSWarning, datasets, predict_interval


def test_one_wild_spectrum():
    data = datasets.load("tablets")
    cal, test = np.split(np.random.default_rng(0).permutation(400), [200])
    X = data.X[cal]
    X[7, 300] *= 10
    model = PLS(5).fit(X, data.y[cal])
    found = model.diagnostics(data.X[test])
    assert np.mean(found.q > found.q_limit) < 0.15
    for method in ("unscrambler", "auto"):
        with pytest.warns(PLSWarning, match="row 7 of the calibration"):
            model.predict_interval(data.X[test], method)


def test_undeclared_copies(data):
    specimen = np.tile(np.arange(30), 2)
    with pytest.warns(PLSWarning, match="60 of the 60 .* pass groups"):
        PLS().fit(data[0][specimen], data[1][specimen])


def test_a_fit_that_nearly_interpolates():
    rng = np.random.default_rng(0)
    X = rng.normal(size=(40, 2000))
    y = X[:, :50].sum(axis=1)
    with pytest.warns(PLSWarning, match="'leverage' is far too narrow"):
        PLS().fit(X, y).predict_interval(X, "leverage")
    with pytest.warns(PLSWarning, match="covariance is far too small"):
        PLS(5).fit(X, y).coef_covariance("influence")


def test_a_level_beyond_the_ranks(data):
    X, y, new = data
    with pytest.warns(PLSWarning, match="0.99, so 'auto' uses 'influence'"):
        band = PLS().fit(X, y).predict_interval(new, level=0.99)
    assert band.method == "influence"


@pytest.mark.filterwarnings("ignore::plslit.PLSWarning")
@pytest.mark.parametrize("level", [1e-9, 0.01, 1 - 1e-16])
def test_extreme_levels_give_ordered_finite_ends(data, ends, level):
    model = PLS().fit(*data[:2])
    try:
        lower, _, upper = ends(model, data[0], level)
    except ValueError as error:
        assert level > 0.5 and "needs at least" in str(error)
    else:
        assert np.all(lower <= upper) and np.isfinite(upper).all()


def test_single_precision_does_not_make_a_component():
    rng = np.random.default_rng(0)
    shares = rng.dirichlet(np.ones(5), 340)  # they add up to one
    y = shares[:40] @ np.arange(5) + 0.1 * rng.normal(size=40)
    single, double = shares.astype("float32"), PLS(4).fit(shares[:40], y)
    for X in (single[:40], pd.DataFrame(single[:40])):
        with pytest.warns(PLSWarning, match="stopped at 4"):
            assert_allclose(PLS(5).fit(X, y).coef_, double.coef_, atol=1e-5)
    assert double.diagnostics(single[40:]).outside.mean() < 0.15


def test_single_precision_keeps_every_real_component(meat):
    X, y = meat[0].astype("float32"), meat[1]
    same = PLS(30).fit(X.astype(float), y)
    assert_allclose(PLS(30).fit(X, y).coef_, same.coef_, rtol=1e-12)


def test_a_column_that_dwarfs_the_rest(data):
    X, y, _ = data
    with pytest.warns(PLSWarning, match="column 1, 2, 3 and 2 more .*scale="):
        PLS().fit(X * [1e16, 1, 1, 1, 1, 1], y)


def test_a_pipeline_that_drops_numeric_labels(data):
    X, y = pd.DataFrame(data[0], columns=np.arange(850.0, 856)), data[1]
    with pytest.warns(PLSWarning, match="matched by position"):
        predict_interval(make_pipeline(StandardScaler(), PLS()).fit(X, y), X)
    keeps = make_pipeline(FunctionTransformer(np.negative), PLS()).fit(X, y)
    assert_allclose(
        predict_interval(keeps, X.iloc[:, ::-1]).upper,
        predict_interval(keeps, X).upper,
    )


@pytest.mark.filterwarnings("ignore:the linearisation has failed")
def test_a_corrected_intercept_moves_the_whole_interval(data, ends):
    model = PLS().fit(*data[:2])
    before = ends(model, data[2])
    model.intercept_ += 10
    assert_allclose(ends(model, data[2]), before + 10)
