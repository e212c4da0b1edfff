"""What a fitted model keeps, shares and computes, and scikit-learn's rules."""

import io
import sys

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.base import clone
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import parametrize_with_checks

from plslit import PLS, predict_interval
from plslit._estimator import calibration, crossval, report

pytestmark = pytest.mark.filterwarnings("ignore:the linearisation has failed")


@pytest.mark.filterwarnings("ignore::plslit.PLSWarning")
@parametrize_with_checks([PLS(), PLS(scale=True)])
def test_scikit_learn(estimator, check):
    check(estimator)


def test_the_callers_arrays_are_neither_changed_nor_kept(data, ends):
    expected = ends(PLS(3).fit(*data[:2]), data[2])
    X, y, new = (np.copy(values) for values in data)
    for values in (X, y, new):
        values.flags.writeable = False
    model = PLS(3).fit(X, y)
    for values in (X, y):
        values.flags.writeable = True
        values[:] = 0
    assert_array_equal(ends(model, new), expected)


def test_a_refused_fit_changes_nothing_and_a_new_one_all(make_data, ends):
    (X, y, new), other = make_data(), make_data(seed=1)
    model = PLS().fit(X, y)
    before = ends(model, new)
    with pytest.raises(ValueError, match="constant"):
        model.fit(X[:, :3], 0 * y)
    assert_array_equal(ends(model.set_params(scale=True), new), before)
    assert_array_equal(
        ends(model.fit(*other[:2]), new),
        ends(clone(model).fit(*other[:2]), new),
    )


def test_a_sample_does_not_depend_on_its_company(data, ends):
    X, y, new = data
    model, crowd = PLS().fit(X, y), np.vstack([new[:1], 1e3 * new])
    assert_allclose(ends(model, crowd)[:, :1], ends(model, new[:1]))
    together, alone = model.diagnostics(crowd), model.diagnostics(new[:1])
    assert together.q_limit == alone.q_limit
    assert together.t2[0] == pytest.approx(alone.t2[0])


def test_costly_work_waits_and_is_done_once(data, monkeypatch):
    X, y, new = data
    calls = []

    def count(module, name):
        real = getattr(module, name)

        def counted(*arguments):
            calls.append(name)
            return real(*arguments)

        monkeypatch.setattr(module, name, counted)

    count(calibration, "svd_basis")
    count(crossval, "validation")
    count(crossval, "fold_models")
    model = PLS(3).fit(X, y)
    model.predict_interval(new, "leverage")
    assert calls == []
    model.predict_interval(new, "denham")
    assert calls == ["svd_basis"]
    for method in ("rmsecv", "influence", "auto", "jackknife+", "auto"):
        model.predict_interval(new, method)
    assert calls == ["svd_basis", "validation", "fold_models"]


def test_a_large_request_is_refused_before_any_work(monkeypatch):
    X = np.random.default_rng(0).normal(size=(5, 20_000))
    model = PLS(1).fit(X, X[:, 0])
    monkeypatch.delattr(calibration, "svd_basis")
    with pytest.raises(ValueError, match="2.98 GiB.* limit is 2.0 GiB"):
        model.coef_covariance()
    with pytest.raises(ValueError, match="influence of 5 samples"):
        model.set_params(memory_limit_gib=1e-8).influence(X)


@pytest.mark.parametrize("place", ["terminal", "notebook", "log"])
def test_progress_shows_only_to_a_person(meat, monkeypatch, place):
    screen = io.StringIO()
    screen.isatty = lambda: place == "terminal"
    monkeypatch.setattr(report, "_QUIET_SECONDS", 0)
    monkeypatch.delitem(sys.modules, "ipykernel", raising=False)
    if place == "notebook":
        monkeypatch.setitem(sys.modules, "ipykernel", None)
    stream = "stdout" if place == "notebook" else "stderr"
    monkeypatch.setattr(sys, stream, screen)
    PLS().fit(*meat[:2])
    assert ("Cross-validating" in screen.getvalue()) == (place != "log")


def test_intervals_through_a_search_over_a_pipeline(data):
    X, y, new = data
    steps = make_pipeline(StandardScaler(), "passthrough", PLS())
    search = GridSearchCV(steps, {"pls__n_components": [1, 4]}).fit(X, y)
    labelled = pd.DataFrame(new, list("abcde"))
    band = predict_interval(search, labelled, "denham", 0.9)
    direct = PLS(4, scale=True).fit(X, y).predict_interval(new, "denham", 0.9)
    assert_allclose(band.upper, direct.upper)
    assert list(band.to_frame().index) == list("abcde")
    with pytest.raises(TypeError, match="got StandardScaler"):
        predict_interval(make_pipeline(StandardScaler()), new)
