"""The test of the coefficients, and the one-sigma choice of components."""

import pickle

import numpy as np
import pandas as pd
import pytest
from sklearn.cross_decomposition import PLSRegression
from sklearn.exceptions import NotFittedError
from sklearn.model_selection import (
    GroupKFold,
    KFold,
    LeaveOneGroupOut,
    LeaveOneOut,
)

from plslit import PLS, datasets

# From R 4.2.2 with pls 2.8-1, for fat in the first 172 rows of Tecator:
#   jack.test(plsr(y ~ X, ncomp = 10, validation = "CV", segments = s,
#                  jackknife = TRUE), ncomp = 10)
# with s = split(1:172, fold), at the channels 1, 25, 41, 60 and 100.
R_COEF = [-149.986973426, -84.3481462719, 99.0542844762, 8.59503390316]
R_COEF += [6.34769894376]
R_TESTS = {
    "rows": (
        np.arange(172),
        [43.120866848, 44.942082621, 33.600408069, 24.007327151, 36.04879201],
        [6.4004053163e-4, 0.06224636899, 0.00364548357, 0.72077206, 0.8604345],
    ),
    "fours": (
        np.arange(172) // 4,
        [54.285344797, 43.119636971, 69.254500632, 36.936157285, 55.50002477],
        [0.00846536379829, 0.05712051096, 0.160030571, 0.81712486, 0.9094872],
    ),
    "ten folds": (
        np.arange(172) % 10,
        [42.24259972, 50.675693238, 31.311391327, 24.974159432, 27.11029587],
        [0.00620995885889, 0.13037584039, 0.0114849741, 0.73863265, 0.8201131],
    ),
}

# selectNcomp(plsr(y ~ X, ncomp = 20, validation = "LOO"), "onesigma"), for
# the first 40, 60, 100 and 172 rows.
R_ONE_SIGMA = {
    "fat": [12, 14, 14, 12],
    "water": [11, 15, 13, 10],
    "protein": [9, 13, 12, 12],
}


@pytest.mark.parametrize("case", R_TESTS)
def test_it_agrees_with_r(meat, case):
    (fold, std, p), channels = R_TESTS[case], [0, 24, 40, 59, 99]
    test = PLS(10).fit(*meat[:2], fold).coef_test()
    assert test.coef[channels] == pytest.approx(R_COEF, rel=1e-7)
    assert test.std[channels] == pytest.approx(std, rel=1e-7)
    assert test.t[channels] == pytest.approx(np.divide(R_COEF, std), rel=1e-7)
    assert test.p[channels] == pytest.approx(p, rel=1e-6)
    assert test.df == fold.max()


@pytest.mark.parametrize("scale", [False, True])
@pytest.mark.parametrize(
    ("cv", "splitter", "grouped"),
    [
        (None, LeaveOneOut(), False),
        (4, KFold(4), False),
        (None, LeaveOneGroupOut(), True),
        (3, GroupKFold(3), True),
    ],
)
def test_it_agrees_with_plain_refits(data, cv, splitter, grouped, scale):
    X, y, _ = data
    groups = np.sqrt(np.arange(30)).astype(int) if grouped else None
    refits = np.array(
        [
            PLSRegression(3, scale=scale).fit(X[kept], y[kept]).coef_[0]
            for kept, _ in splitter.split(X, y, groups)
        ]
    )
    model, count = PLS(3, scale, cv=cv).fit(X, y, groups), len(refits)
    squares = np.sum((refits - refits.mean(axis=0)) ** 2, axis=0)
    test = model.coef_test()
    assert test.std**2 == pytest.approx((count - 1) / count * squares)
    assert test.coef == pytest.approx(model.coef_) and test.df == count - 1


def test_channels_keep_their_labels_and_a_constant_one_passes(data):
    X = pd.DataFrame(data[0], columns=list("abcdef")).assign(c=0.1)
    test = PLS(3).fit(X, data[1]).coef_test()
    frame = test.to_frame()
    assert frame.loc["c"].tolist() == [0, 0, 0, 1]
    assert frame["t"].tolist() == test.t.tolist()
    title, _, first, *_ = repr(test).splitlines()
    assert title.startswith(f"{np.sum(test.p < 0.05)} of 6 coefficients")
    assert first.startswith("a ")


def test_it_needs_a_fit():
    with pytest.raises(NotFittedError):
        PLS().coef_test()


@pytest.mark.parametrize("response", R_ONE_SIGMA)
def test_one_sigma_agrees_with_r(response):
    data = datasets.load("tecator", response)
    chosen = [
        PLS(choose="one_sigma").fit(data.X[:n], data.y[:n]).n_components_
        for n in (40, 60, 100, 172)
    ]
    assert chosen == R_ONE_SIGMA[response]


def test_one_sigma_counts_specimens(meat):
    X, y = meat[0][:40], datasets.load("tecator", "protein").y[:40]
    rows = np.repeat(np.arange(40), 9)
    model = PLS(choose="one_sigma").fit(X[rows], y[rows], rows)
    assert model.n_components_ == R_ONE_SIGMA["protein"][0]


def test_a_one_sigma_model_survives_pickling(meat):
    model = PLS(choose="one_sigma").fit(*meat[:2])
    copy = pickle.loads(pickle.dumps(model))
    ours, theirs = (m.predict_interval(meat[2]) for m in (model, copy))
    assert copy.choose == "one_sigma" and len(copy.rmsecv()) == 20
    assert theirs.lower == pytest.approx(ours.lower)


@pytest.mark.parametrize(
    ("model", "cause"),
    [
        (PLS(choose="onesigma"), "'minimum' or 'one_sigma'; got 'onesigma'"),
        (PLS(3, choose="one_sigma"), "n_components=3 would ignore"),
    ],
)
def test_a_bad_choice_is_refused(data, model, cause):
    with pytest.raises(ValueError, match=cause):
        model.fit(*data[:2])
