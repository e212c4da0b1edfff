"""Intervals through transforms of y, several responses and pandas."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose
from sklearn import model_selection as ms
from sklearn.compose import TransformedTargetRegressor
from sklearn.cross_decomposition import PLSRegression
from sklearn.decomposition import PCA
from sklearn.exceptions import NotFittedError
from sklearn.multioutput import MultiOutputRegressor
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import (
    PowerTransformer,
    QuantileTransformer,
    StandardScaler,
)

import plslit
from plslit import PLS, IntervalRegressor, PLSWarning


def transformed(model, forward, inverse):
    return TransformedTargetRegressor(
        model, func=forward, inverse_func=inverse, check_inverse=False
    )


@pytest.fixture
def positive(data):
    X, y, new = data
    return X, np.exp(y / 20), new


@pytest.mark.parametrize(
    ("forward", "inverse"),
    [(np.log, np.exp), (np.sqrt, np.square), (np.negative, np.negative)],
)
@pytest.mark.parametrize("route", ["short", "inside", "outside"])
def test_the_ends_are_mapped_back(positive, forward, inverse, route):
    X, y, new = positive
    plain = PLS(3) if route == "short" else IntervalRegressor(PLS(3))
    model = transformed(plain, forward, inverse)
    if route == "inside":
        model = IntervalRegressor(transformed(PLS(3), forward, inverse))
    band = plslit.predict_interval(model.fit(X, y), new)
    inner = plain.fit(X, forward(y)).predict_interval(new)
    ends = np.sort(inverse([inner.lower, inner.upper]), axis=0)
    assert_allclose([band.lower, band.upper], ends)
    assert_allclose(band.prediction, model.predict(new))
    assert_allclose(plslit.diagnostics(model, new).q, plain.diagnostics(new).q)
    assert plslit.predict_interval(model, new, "rmsecv").std is None


@pytest.mark.parametrize("wrap", [lambda model: model, IntervalRegressor])
def test_an_end_stops_where_the_inverse_folds_back(meat, wrap):
    X, y, new = meat
    y = y - y.min()
    inner = PLS(1).fit(X, np.sqrt(y)).predict_interval(new, "rmsecv", 0.999)
    model = wrap(transformed(PLS(1), np.sqrt, np.square)).fit(X, y)
    with pytest.warns(PLSWarning, match="past the range of the transform"):
        band = plslit.predict_interval(model, new, "rmsecv", 0.999)
    below = inner.lower < -0.2
    assert below.any() and np.all(band.lower[below] < 1e-12)


@pytest.mark.parametrize(
    "model",
    [
        transformed(PLS(1), np.reciprocal, np.reciprocal),
        TransformedTargetRegressor(
            PLS(1), transformer=PowerTransformer("box-cox")
        ),
        TransformedTargetRegressor(
            PLS(1), transformer=QuantileTransformer(n_quantiles=50)
        ),
    ],
)
def test_a_pole_or_an_edge_gives_ordered_finite_ends(meat, model):
    X, y, new = meat
    with pytest.warns(PLSWarning, match="past the range"):
        band = plslit.predict_interval(
            model.fit(X, y), new, "rmsecv", 1 - 1e-9
        )
    assert np.all((band.lower >= 0) & (band.lower < np.median(y)))
    assert np.all((band.upper > np.median(y)) & np.isfinite(band.upper))


def test_a_transform_that_is_not_monotone_is_refused(data):
    X, y, new = data
    model = transformed(PLS(3), np.positive, np.cos).fit(X, y)
    with pytest.raises(ValueError, match="not monotone"):
        plslit.predict_interval(model, new)


def test_several_responses_get_an_interval_each(positive):
    X, y, new = positive
    Y, frame = np.c_[y, np.exp(X[:, 0] / 9)], pd.DataFrame(new, list("abcde"))
    several = make_pipeline(StandardScaler(), MultiOutputRegressor(PLS(3)))
    model = transformed(several, np.log, np.exp).fit(X, Y)
    bands, seen = (
        plslit.predict_interval(model, frame),
        plslit.diagnostics(model, frame),
    )
    for column, band, distances in zip(Y.T, bands, seen, strict=True):
        alone = make_pipeline(StandardScaler(), PLS(3)).fit(X, np.log(column))
        expected = plslit.predict_interval(alone, new)
        assert_allclose(band.upper, np.exp(expected.upper))
        assert_allclose(distances.t2, plslit.diagnostics(alone, new).t2)
        assert list(band.labels) == list(distances.labels) == list("abcde")
    mixed = TransformedTargetRegressor(several, transformer=PCA()).fit(X, Y)
    with pytest.raises(ValueError, match="mixes the responses"):
        plslit.predict_interval(mixed, new)


def test_an_unfitted_wrapper_says_so(data):
    for model in (
        make_pipeline(StandardScaler(), PLS()),
        ms.GridSearchCV(PLS(), {}),
        TransformedTargetRegressor(PLS()),
        MultiOutputRegressor(PLS()),
    ):
        with pytest.raises(NotFittedError):
            plslit.predict_interval(model, data[2])


def test_a_pipeline_that_drops_coordinates_says_so(data):
    X, y, _ = data
    X = xr.DataArray(X, {"nm": list("abcdef")}, ["sample", "nm"])
    model = make_pipeline(StandardScaler(), PLS(3)).fit(X, y)
    with pytest.warns(PLSWarning, match="matched by position"):
        plslit.predict_interval(model, X)


def test_scikit_learn_may_relabel_the_rows(data):
    X, y, _ = data
    expected = ms.permutation_test_score(PLS(2), X, y, n_permutations=3)[1]
    with pytest.warns(PLSWarning, match="matched by position"):
        scores = ms.permutation_test_score(
            PLS(2), pd.DataFrame(X), pd.Series(y), n_permutations=3
        )[1]
    assert_allclose(scores, expected)

    model = make_pipeline(StandardScaler(), PLS(2))
    expected = ms.cross_val_score(model, X, y)
    model.set_output(transform="pandas")
    with pytest.warns(PLSWarning, match="matched by position"):
        assert_allclose(ms.cross_val_score(model, X, pd.Series(y)), expected)


@pytest.mark.parametrize("scale", [False, True])
def test_the_factors_are_scikit_learns(meat, scale):
    X, y, new = meat
    ours = PLS(5, scale).fit(X, y)
    theirs = PLSRegression(5, scale=scale).fit(X, y)
    signs = np.sign(theirs.y_loadings_)
    for name in ("scores", "weights", "loadings", "rotations"):
        assert_allclose(
            getattr(ours, f"x_{name}_"),
            getattr(theirs, f"x_{name}_") * signs,
            atol=1e-9,
        )
    assert_allclose(ours.y_loadings_, theirs.y_loadings_ * signs)
    assert_allclose(ours.transform(new), theirs.transform(new) * signs)
    explained = np.sum((theirs.x_scores_ * theirs.y_loadings_) ** 2, axis=0)
    vip = np.sqrt(100 * theirs.x_weights_**2 @ explained / explained.sum())
    assert_allclose(ours.vip_, vip)
    ours.x_rotations_[:] = 0
    frame = ours.set_output(transform="pandas").transform(X)
    assert_allclose(frame, ours.x_scores_, atol=1e-9)
    assert list(frame)[:2] == ["pls0", "pls1"]
    assert not hasattr(PLS(), "x_scores_")
