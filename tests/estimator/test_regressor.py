"""IntervalRegressor against plain refits, and its handling of input."""

import io
import pickle
import re
import sys

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from mapie.regression import CrossConformalRegressor
from numpy.testing import assert_allclose, assert_array_equal
from sklearn import config_context
from sklearn.base import clone
from sklearn.compose import TransformedTargetRegressor, make_column_transformer
from sklearn.cross_decomposition import PLSRegression
from sklearn.feature_selection import RFECV, SelectKBest, f_regression
from sklearn.frozen import FrozenEstimator
from sklearn.impute import SimpleImputer
from sklearn.model_selection import GridSearchCV, GroupKFold, KFold
from sklearn.pipeline import Pipeline, make_pipeline
from sklearn.preprocessing import (
    OneHotEncoder,
    PowerTransformer,
    StandardScaler,
)
from sklearn.utils.estimator_checks import parametrize_with_checks

from plslit import PLS, IntervalRegressor, PLSWarning
from plslit._estimator import report
from plslit.formulas.jackknife import error_scale

STEPS = make_pipeline(SelectKBest(f_regression, k=4), PLS(2))


@pytest.mark.filterwarnings("ignore::plslit.PLSWarning")
@parametrize_with_checks(
    [
        IntervalRegressor(PLS()),
        IntervalRegressor(make_pipeline(StandardScaler(), PLS()), cv=3),
    ]
)
def test_scikit_learn(estimator, check):
    check(estimator)


def test_jackknife_plus_is_that_of_mapie(make_data):
    X, y, new = make_data(n=45)
    cv = KFold(5, shuffle=True, random_state=0)
    band = (
        IntervalRegressor(STEPS, cv)
        .fit(X, y)
        .predict_interval(new, "jackknife+", 0.9)
    )
    peer = CrossConformalRegressor(STEPS, 0.9, method="plus", cv=cv)
    theirs = peer.fit_conformalize(X, y).predict_interval(new)[1][..., 0]
    assert_allclose(np.c_[band.lower, band.upper], theirs)
    assert_allclose(band.prediction, clone(STEPS).fit(X, y).predict(new))


def test_each_fold_scales_by_its_own_pls(data):
    X, y, new = data
    both = np.vstack([X, new])
    errors, predictions = np.empty(30), np.empty((5, 30))
    h, ratio = np.empty((2, 35, 30))
    for train, test in KFold(5).split(X):
        fold = clone(STEPS).fit(X[train], y[train])
        errors[test] = y[test] - fold.predict(X[test])
        predictions[:, test] = fold.predict(new)[:, None]
        seen = fold[-1].diagnostics(fold[0].transform(both))
        h[:, test] = seen.leverage[:, None]
        ratio[:, test] = seen.q[:, None] / seen.q[train].mean()
    scales = error_scale(h, ratio / ratio.diagonal().mean())
    radii = np.abs(errors) / scales.diagonal() * scales[30:]
    rank = (0.95 * 31 - 1) / 29  # as a quantile
    expected = [
        np.quantile(predictions - radii, 1 - rank, axis=1),
        np.quantile(predictions + radii, rank, axis=1),
    ]
    model = IntervalRegressor(STEPS, 5).fit(X, y)
    band = model.predict_interval(new, "scaled_jackknife+")
    assert_allclose([band.lower, band.upper], expected)
    assert_allclose(
        model.predict_interval(new, "rmsecv").std, np.mean(errors**2) ** 0.5
    )


class Spy(PLS):
    """It records the specimens of each fit, which its first channel holds."""

    fits = []

    def fit(self, X, y, groups=None):
        self.fits.append((X[:, 0], groups))
        return super().fit(X, y, groups)


GRID = {"n_components": [1, 2]}


@pytest.mark.parametrize("routing", [False, True])
@pytest.mark.parametrize(
    "workflow",
    [
        Spy(),
        GridSearchCV(Spy(), GRID),
        GridSearchCV(Spy(), GRID, cv=GroupKFold(3)),
        make_pipeline("passthrough", GridSearchCV(Spy(), GRID, cv=3)),
        GridSearchCV(Pipeline([("a", PLS())]), {"a": [Spy(1), Spy(2)]}, cv=2),
        TransformedTargetRegressor(GridSearchCV(Spy(), GRID, cv=2)),
        RFECV(Spy(1), min_features_to_select=5, cv=2),
    ],
)
def test_groups_reach_every_search_and_pls(data, workflow, routing):
    X, y, new = data
    groups, before = np.arange(30) % 10, repr(workflow)
    X, y = np.c_[groups, X[:, 1:]], y + 100 * groups
    Spy.fits.clear()
    with config_context(enable_metadata_routing=routing):
        model = IntervalRegressor(workflow, 3).fit(X, y, groups)
        assert len(model.predict_interval(new, level=0.8)) == 5
    assert len(Spy.fits) >= 4 and repr(workflow) == before
    for specimens, given in Spy.fits:
        assert_array_equal(given, specimens)
        assert set(np.unique(given, return_counts=True)[1]) == {3}


def test_rows_are_checked_before_a_step_drops_the_labels(data):
    X, y, _ = data
    X, y = pd.DataFrame(X), pd.Series(y)
    with pytest.raises(ValueError, match="label their rows differently"):
        IntervalRegressor(STEPS).fit(X, y[::-1])
    with pytest.raises(ValueError, match="X and groups"):
        IntervalRegressor(STEPS).fit(X, y, pd.Series(range(30))[::-1])


@pytest.mark.parametrize("kind", ["numbers", "text", "xarray"])
@pytest.mark.parametrize("model", [PLS(), IntervalRegressor(STEPS)])
def test_channels_are_matched_by_label(data, kind, model):
    def table(values, channels):
        rows = [f"s{i}" for i in range(len(values))]
        if kind == "xarray":
            return xr.DataArray(values, [("sample", rows), ("nm", channels)])
        labels = channels.astype(str) if kind == "text" else channels
        return pd.DataFrame(values, rows, labels)

    (X, y, new), nm = data, np.arange(900, 906)
    expected = clone(model).fit(X, y)
    model = clone(model).fit(table(X, nm), y)
    backwards = table(new[:, ::-1], nm[::-1])
    band = model.predict_interval(backwards)
    assert_allclose(band.upper, expected.predict_interval(new).upper)
    assert_allclose(model.predict(backwards), band.prediction)
    assert_allclose(
        model.diagnostics(backwards).t2, expected.diagnostics(new).t2
    )
    assert list(band.labels) == ["s0", "s1", "s2", "s3", "s4"]
    with pytest.raises(ValueError, match="it lacks '?900"):
        model.predict(table(new, nm + 1))


def test_text_and_gaps_are_left_to_the_workflow(data):
    X, y, _ = data
    frame = pd.DataFrame(X).rename(columns=str).assign(kind=["a", "b"] * 15)
    frame.iloc[3, 2] = np.nan
    columns = make_column_transformer(
        (OneHotEncoder(), ["kind"]), remainder=SimpleImputer()
    )
    model = IntervalRegressor(make_pipeline(columns, PLS(3)))
    band = model.fit(frame, y.round(-1)).predict_interval(frame[:4])
    assert np.all(band.lower < band.prediction)


def test_jobs_pickles_and_company_change_nothing(data):
    X, y, new = data
    workflow = TransformedTargetRegressor(
        STEPS, transformer=PowerTransformer()
    )
    model = IntervalRegressor(workflow).fit(X, y)
    expected = model.predict_interval(new).upper
    stored = pickle.dumps(model)
    assert not re.search(rb"plslit\.", stored)
    assert_array_equal(
        pickle.loads(stored).predict_interval(new).upper, expected
    )
    assert_allclose(model.predict_interval(new[:1]).upper, expected[:1])
    model.set_params(n_jobs=2).fit(X.tolist(), y.tolist())
    assert_allclose(model.predict_interval(new.tolist()).upper, expected)


def test_the_limit_on_q_comes_from_the_refitted_folds(make_data):
    shares = []
    for seed in range(20):
        X, y, _ = make_data(n=260, p=40, seed=seed)
        model = IntervalRegressor(make_pipeline(PLS(8), PLS(3)))
        seen = model.fit(X[:60], y[:60]).diagnostics(X[60:])
        shares.append(np.mean(seen.q > seen.q_limit))
    assert 0.02 < np.mean(shares) < 0.08


def test_too_few_samples_for_ranks(make_data):
    X, y, new = make_data(n=12)
    model = IntervalRegressor(STEPS).fit(X, y)
    assert model.predict_interval(new).method == "rmsecv"
    with pytest.warns(PLSWarning, match="too small for ranks"):
        model.predict_interval(new, level=0.99)
    with pytest.raises(ValueError, match="at least 19 samples"):
        model.predict_interval(new, "jackknife+")


@pytest.mark.parametrize(
    ("method", "cause"),
    [("denham", "learned from y"), ("nonsense", "^method must be one of")],
)
def test_a_method_that_cannot_be_honest_is_refused(data, method, cause):
    X, y, new = data
    with pytest.raises(ValueError, match=cause):
        IntervalRegressor(STEPS).fit(X, y).predict_interval(new, method)


def test_bad_workflows_are_refused_and_change_nothing(data):
    X, y, new = data
    model = IntervalRegressor(STEPS).fit(X, y)
    before = model.predict_interval(new).upper
    for workflow, cause in [
        (PLS, "must be a model"),
        (PLSRegression(), "it ends in PLSRegression"),
        (FrozenEstimator(PLS().fit(X, y)), "frozen"),
        (GridSearchCV(PLS(), GRID, refit=False), "refit=True"),
        (GridSearchCV(PLS(), GRID, cv=list(KFold().split(X))), "lists rows"),
        (PLS(cv=30), "a fold, which trains on 27 of the 30"),
    ]:
        with pytest.raises((TypeError, ValueError), match=cause):
            model.set_params(estimator=workflow).fit(X, y)
        assert_array_equal(model.predict_interval(new).upper, before)


def test_progress_is_shown(data, monkeypatch):
    screen = io.StringIO()
    screen.isatty = lambda: True
    monkeypatch.setattr(report, "_QUIET_SECONDS", 0)
    monkeypatch.delitem(sys.modules, "ipykernel", raising=False)
    monkeypatch.setattr(sys, "stderr", screen)
    IntervalRegressor(STEPS).fit(*data[:2])
    assert "Refitting" in screen.getvalue()
