"""The 95% holds through the workflows that people use, or they are warned."""

import re
import warnings

import numpy as np
import pytest
from chemotools.derivative import SavitzkyGolay
from chemotools.projection import OrthogonalPLS, OrthogonalSignalCorrection
from chemotools.scatter import (
    MultiplicativeScatterCorrection,
    StandardNormalVariate,
)
from sklearn.base import BaseEstimator, TransformerMixin, clone
from sklearn.decomposition import PCA
from sklearn.exceptions import NotFittedError
from sklearn.feature_selection import (
    RFE,
    SelectFromModel,
    SelectKBest,
    f_regression,
)
from sklearn.frozen import FrozenEstimator
from sklearn.impute import SimpleImputer
from sklearn.linear_model import Lasso
from sklearn.model_selection import GridSearchCV, GroupKFold, KFold
from sklearn.pipeline import make_pipeline, make_union
from sklearn.preprocessing import FunctionTransformer, StandardScaler
from sklearn.utils.validation import validate_data

import plslit
from plslit import PLS, IntervalRegressor, PLSWarning, datasets

ignore_the_cap = pytest.mark.filterwarnings("ignore:the choice landed")


def splits(name, scans=1, count=8):
    """Yield X, y, groups, and new X and y: 40 samples, or 30 specimens."""
    rng = np.random.default_rng(0)
    for _ in range(count):
        if name == "noise":
            X, y, n = rng.normal(size=(160, 2000)), rng.normal(size=160), 60
        else:
            data = datasets.load(name)
            X, y, n = data.X, data.y, 40 if scans == 1 else 30
        old, new = np.split(rng.permutation(len(y))[: n + 100], [n])
        old = np.repeat(old, scans)
        noise = rng.normal(size=X[old].shape) * X.std(axis=0) / 1000
        yield X[old] + noise * (scans > 1), y[old], old, X[new], y[new]


def covered(band, y):
    return np.mean((band.lower <= y) & (y <= band.upper))


search = GridSearchCV(PLS(), {"n_components": [5, 10, 15]}, cv=GroupKFold(5))
# The model, the scans of each specimen, and the short route's warning.
WORKFLOWS = {
    "osc": (
        make_pipeline(OrthogonalSignalCorrection(n_components=4), PLS()),
        1,
        "'orthogonalsignalcorrection' .* learned from y.*IntervalRegressor",
    ),
    "opls": (
        make_pipeline(OrthogonalPLS(n_components=8), PLS()),
        1,
        "'orthogonalpls' .* learned from y.*IntervalRegressor",
    ),
    "scans": (PLS(), 3, "repeated scans of (28|29|30) specimens.* groups"),
    "search": (search, 3, "GridSearchCV split by groups.*IntervalRegressor"),
    "selection": (
        make_pipeline(SelectKBest(f_regression, k=20), PLS()),
        1,
        "'selectkbest' .* learned from y",
    ),
}
CASES = [(w, d) for w in list(WORKFLOWS)[:4] for d in ("corn", "tablets")]
each_case = pytest.mark.parametrize(
    ("workflow", "name"), [*CASES, ("selection", "noise")]
)


@each_case
def test_the_refitted_workflow_covers_without_a_warning(workflow, name):
    model, scans, _ = WORKFLOWS[workflow]
    shares = []
    with warnings.catch_warnings(action="error"):
        warnings.filterwarnings("ignore", "Wold method did not converge")
        for X, y, groups, X_new, y_new in splits(name, scans):
            groups = groups if workflow == "search" else None
            fitted = IntervalRegressor(model).fit(X, y, groups)
            shares.append(covered(fitted.predict_interval(X_new), y_new))
    assert np.mean(shares) >= 0.91


@each_case
def test_the_short_route_is_too_narrow_and_says_so(workflow, name):
    model, scans, message = WORKFLOWS[workflow]
    shares = []
    for X, y, groups, X_new, y_new in splits(name, scans, count=4):
        given = {"groups": groups} if workflow == "search" else {}
        with pytest.warns(PLSWarning) as caught:
            fitted = clone(model).fit(X, y, **given)
            band = plslit.predict_interval(fitted, X_new)
        assert any(re.search(message, str(w.message)) for w in caught)
        shares.append(covered(band, y_new))
    assert np.mean(shares) < 0.91


class RowWise(TransformerMixin, BaseEstimator):
    """It requires y, and even validates it, but learns nothing."""

    def fit(self, X, y):
        validate_data(self, X, y)
        return self

    def transform(self, X):
        return X - X.mean(axis=1, keepdims=True)


class Sly(TransformerMixin, BaseEstimator):
    """It learns from y, and nothing in its tags or signature says so."""

    def fit(self, X, y=None):
        self.weights_ = 1 if y is None else np.abs(y @ (X - X.mean(axis=0)))
        return self

    def transform(self, X):
        return X * self.weights_


@ignore_the_cap
@pytest.mark.parametrize("rows", [1, 43])
@pytest.mark.parametrize(
    "step",
    [
        StandardNormalVariate(),
        SavitzkyGolay(),
        MultiplicativeScatterCorrection(),
        FunctionTransformer(np.log),
        StandardScaler(),
        PCA(80),
        PCA(10, svd_solver="randomized"),
        make_union(StandardScaler(), PCA(2)),
        RowWise(),
    ],
    ids=repr,
)
def test_no_alarm_for_a_step_that_ignores_y(meat, step, rows):
    X, y, new = meat
    model = make_pipeline(step, PLS()).fit(X, y)
    band = plslit.predict_interval(model, new[:rows])
    np.testing.assert_allclose(band.prediction, model.predict(new[:rows]))


@pytest.mark.parametrize(
    ("model", "name"),
    [
        (make_pipeline(Sly(), PLS(3)), "sly"),
        (make_pipeline(make_pipeline(PCA(), Sly()), PLS(3)), "sly"),
        (make_pipeline(make_union(PCA(2), Sly()), PLS(3)), "featureunion"),
        (make_pipeline(PLS(4), PLS(3)), "pls-1"),
        (
            make_pipeline(SelectFromModel(Lasso(0.1)), PLS(2)),
            "selectfrommodel",
        ),
        (RFE(PLS(2), n_features_to_select=4), "rfe"),
    ],
)
def test_a_step_that_learns_is_named(data, model, name):
    X, y, new = data
    model = clone(model).fit(X, y)
    for ask in (plslit.predict_interval, plslit.diagnostics):
        with pytest.warns(PLSWarning, match=f"step '{name}'"):
            assert len(ask(model, new[:1])) == 1


@ignore_the_cap
@pytest.mark.parametrize("name", ["tecator", "corn", "tablets", "gasoline"])
@pytest.mark.parametrize("digits", [2, 1, 0])
def test_no_alarm_for_a_rounded_response(name, digits):
    data, rng = datasets.load(name), np.random.default_rng(0)
    for n in (30, 40, 60, 80, 172):
        rows = rng.permutation(len(data.y))[:n]
        PLS().fit(data.X[rows], data.y[rows].round(digits))


@pytest.mark.parametrize("levels", [2, 5, 10])
def test_no_alarm_for_independent_samples_at_designed_levels(levels):
    rng = np.random.default_rng(0)
    for _ in range(10):
        y = np.arange(60) % levels
        amounts = np.c_[y, 0.2 * rng.normal(size=(60, 2))]
        X = amounts @ rng.normal(size=(3, 50)) + rng.normal(0, 0.05, (60, 50))
        assert IntervalRegressor(PLS(3)).fit(X, y).groups_ is None
        PLS().fit(X, y)


def test_scans_are_found_in_any_order_and_only_where_they_flatter():
    X, y, specimen, new, _ = next(splits("tablets", scans=3))
    order = np.random.default_rng(0).permutation(len(y))
    X, y, specimen = X[order], y[order], specimen[order]
    found = IntervalRegressor(PLS(10)).fit(X, y).groups_
    assert len(set(zip(specimen, found, strict=True))) == 30
    for method in ("auto", "jackknife+", "rmsecv"):
        with pytest.warns(PLSWarning, match="look like repeated scans"):
            PLS(15).fit(X, y).predict_interval(new, method)
    with pytest.warns(PLSWarning, match="look like repeated scans"):
        IntervalRegressor(PLS(10), KFold(5)).fit(X, y)
    PLS(1).fit(X, y).predict_interval(new)
    PLS(15).fit(X, y, specimen).predict_interval(new)
    together = list(GroupKFold(5).split(X, y, specimen))
    PLS(15, cv=together).fit(X, y).predict_interval(new)


def test_the_cap_is_mentioned_only_while_the_error_falls(meat):
    corn = datasets.load("corn")
    with pytest.warns(PLSWarning, match="max_components=20.* still falling"):
        PLS().fit(corn.X, corn.y)
    assert PLS(max_components=60).fit(corn.X, corn.y).n_components_ > 20
    PLS(20).fit(corn.X, corn.y).rmsecv()
    X, y, _ = meat
    PLS(max_components=3).fit(X[:, ::40], y)  # No more exist.


def test_groups_that_look_like_weights(data):
    X, y, _ = data
    for model in (PLS(2), IntervalRegressor(PLS(2))):
        with pytest.warns(PLSWarning, match="sample weights") as caught:
            model.fit(X, y, np.linspace(0.5, 2, 30))
        assert len(caught) == 1
        with pytest.warns(PLSWarning, match="sample weights"):
            model.fit(X, y, 1.0 + np.arange(30) % 3)
        with pytest.raises(ValueError, match="no sample weights"):
            model.fit(X, y, np.ones(30))
        model.fit(X, y, np.arange(30.0) // 2)
        model.fit(X, y, y)


@pytest.mark.parametrize("fault", ["scatter", "gap", "uneven"])
def test_scans_are_found_behind_the_preprocessing(fault):
    X, y, specimen, *_ = next(splits("corn", scans=3))
    rng = np.random.default_rng(0)
    rows = rng.permutation(90)[: 70 if fault == "uneven" else 90]
    X, y, specimen = X[rows, ::5], y[rows], specimen[rows]
    X = X * rng.normal(1, 0.05, (len(X), 1))
    if fault == "gap":
        X[0, 0] = np.nan
    steps = make_pipeline(SimpleImputer(), StandardNormalVariate(), PLS(10))
    found = IntervalRegressor(steps).fit(X, y).groups_
    assert len({*zip(specimen, found, strict=True)}) == len({*specimen})


def test_real_scans_at_the_levels_of_a_design_are_found():
    data = datasets.load("mayonnaise")
    found = IntervalRegressor(PLS(15)).fit(data.X, data.y).groups_
    assert len({*zip(data.groups, found, strict=True)}) == len({*found}) == 54


@pytest.mark.parametrize(("levels", "each"), [(10, 3), (15, 2), (8, 5)])
def test_no_alarm_for_a_design_with_independent_repeats(levels, each):
    rng = np.random.default_rng(0)
    y = np.repeat(np.arange(levels), each)
    for _ in range(20):
        amounts = np.c_[y, rng.normal(size=(len(y), 2))]
        X = amounts @ rng.normal(size=(3, 50))
        PLS(max_components=8).fit(X + rng.normal(0, 0.3, X.shape), y)


def test_a_step_that_was_fitted_beforehand(data):
    X, y, new = data
    frozen = FrozenEstimator(Sly().fit(X, y))
    with pytest.warns(PLSWarning, match="'frozenestimator'.* is frozen"):
        IntervalRegressor(make_pipeline(frozen, PLS(3))).fit(X, y)
    harmless = FrozenEstimator(StandardScaler().fit(X))
    IntervalRegressor(make_pipeline(harmless, PLS(3))).fit(X, y)

    chosen = SelectFromModel(PLS(2).fit(X, y), prefit=True, threshold=0)
    for step in (frozen, chosen):
        model = make_pipeline(step, PLS(3)).fit(X, y)
        with pytest.warns(PLSWarning, match="learned from y"):
            plslit.predict_interval(model, new)
    with pytest.raises(NotFittedError, match="fitted beforehand"):
        IntervalRegressor(model).fit(X, y)


def test_validate_notices_undeclared_scans(meat):
    X, y, _ = meat
    model, rows = PLS(8).fit(X[:100], y[:100]), np.repeat(range(100, 130), 3)
    with pytest.warns(PLSWarning, match="repeated scans of .* pass groups"):
        plslit.validate(model, X[rows], y[rows])
    plslit.validate(model, X[rows], y[rows], groups=rows)
