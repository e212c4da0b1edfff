import numpy as np
import pytest
from numpy.testing import assert_allclose
from sklearn import model_selection as ms

from plslit import PLS, datasets
from plslit.formulas.deviation import cross_validate


@pytest.mark.parametrize("scale", [False, True])
@pytest.mark.parametrize(
    ("cv", "splitter", "grouped"),
    [
        (5, ms.KFold(5), False),
        (ms.LeaveOneOut(), ms.LeaveOneOut(), False),
        (*[ms.KFold(4, shuffle=True, random_state=0)] * 2, False),
        (None, ms.LeaveOneGroupOut(), True),
        (3, ms.GroupKFold(3), True),
    ],
)
def test_errors_match_scikit_learn(data, cv, splitter, grouped, scale):
    X, y, _ = data
    groups = [f"lot {i % 10}" for i in range(30)] if grouped else None
    model = PLS(3, scale, cv=cv).fit(X, y, groups)
    predicted = ms.cross_val_predict(
        PLS(3, scale), X, y, groups=groups, cv=splitter
    )
    assert_allclose(model.rmsecv()[-1] ** 2, np.mean((y - predicted) ** 2))


@pytest.mark.parametrize("count", [None, 3])
def test_declared_copies_add_no_information(data, count):
    X, y, new = data
    specimen = np.tile(np.arange(30), 3)
    once = PLS(count).fit(X, y)
    thrice = PLS(count).fit(X[specimen], y[specimen], groups=specimen)
    assert_allclose(thrice.rmsecv(), once.rmsecv())
    assert_allclose(
        thrice.predict_interval(new, "jackknife+", 24 / 31).upper,
        once.predict_interval(new, "jackknife+", 24 / 31).upper,
    )
    assert thrice.predict_interval(new).method == "adaptive_jackknife+"


def test_ranks_count_groups_not_scans(data):
    X, y, new = data
    model = PLS().fit(X, y, groups=np.arange(30) // 3)
    with pytest.raises(ValueError, match="19 groups, and there are 10"):
        model.predict_interval(new, "jackknife+")
    band = model.predict_interval(new)
    assert band.method == "influence" and band.df < 10
    assert model.predict_interval(new, "rmsecv").df == 10


@pytest.mark.filterwarnings("ignore:the linearisation has failed")
@pytest.mark.parametrize("cv", [None, ms.LeaveOneGroupOut()])
def test_a_group_for_each_sample_is_leave_one_out(data, ends, cv):
    X, y, new = data
    named = PLS(cv=cv).fit(X, y, groups=np.arange(30)[::-1])
    assert_allclose(ends(named, new), ends(PLS().fit(X, y), new))


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
@pytest.mark.parametrize(("name", "offset"), [("corn", 0), ("tecator", 100)])
def test_groups_of_spectra_match_refits(name, offset, dtype):
    data, groups = datasets.load(name), np.arange(78) // 3
    X, y = (data.X[:78] + offset).astype(dtype), data.y[:78]
    folds = np.split(np.arange(78), 26)
    errors = cross_validate(X.astype(float), y, 8, False, folds).errors
    found = PLS(8).fit(X, y, groups).rmsecv()
    assert_allclose(found**2, np.mean(errors**2, axis=0), rtol=1e-9)


def test_groups_may_mix_numbers_and_text(data):
    X, y, _ = data
    mixed = PLS(2, cv=3).fit(X, y, [1, "a", 2.5] * 10)
    assert_allclose(mixed.rmsecv(), PLS(2).fit(X, y, [0, 1, 2] * 10).rmsecv())


@pytest.mark.parametrize(
    ("cv", "groups", "cause"),
    [
        (ms.ShuffleSplit(2, random_state=0), None, "exactly once"),
        (ms.RepeatedKFold(random_state=0), None, "left out 10 times"),
        (ms.TimeSeriesSplit(), None, "time series.* blocks of consecutive"),
        ([([0, 1], [2])], None, "train on all the others"),
        (ms.KFold(4), np.arange(30) % 10, "one group into different folds"),
        (ms.LeaveOneOut(), np.arange(30) % 10, "different folds"),
        (1, None, "cv must be a whole number, 2 or more"),
        (ms.KFold, None, "a splitter such as KFold"),
        (np.arange(30) % 5, None, "pass those labels to fit as groups"),
        (None, [1] * 30, "at least 2 groups"),
        (None, [1, 2], "each of the 30 samples"),
        (None, [1, np.nan] * 15, r"groups\[1\] is missing"),
        (None, ["a", None] * 15, r"groups\[1\] is missing"),
    ],
)
def test_bad_folds(data, cv, groups, cause):
    with pytest.raises(ValueError, match=cause):
        PLS(cv=cv).fit(*data[:2], groups)
