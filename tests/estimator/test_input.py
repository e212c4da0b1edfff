"""Awkward and wrong input: the right answer, or an error naming the cause."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.exceptions import DataConversionWarning, NotFittedError

from plslit import PLS, PLSWarning

pytestmark = pytest.mark.filterwarnings("ignore:the linearisation has failed")

SQUARE = [[1, 1], [1, -1], [-1, 1], [-1, -1]]


@pytest.mark.parametrize("scale", [False, True])
@pytest.mark.parametrize("method", ["denham", "leverage"])
def test_the_worked_example(six, method, scale):
    X, y, new = six
    model = PLS(2, scale).fit(X, y)
    band = model.predict_interval(new, method)
    found = [model.intercept_, *band.lower, *band.prediction, *band.upper]
    assert_allclose(found, [0.366521, 5.461376, 6.776805, 8.092234], atol=1e-6)


def test_scaled_coefficients_are_in_the_original_units(six):
    model = PLS(1, scale=True).fit(*six[:2])
    assert_allclose(model.coef_, [1.148139, 0.980702], atol=1e-6)


@pytest.mark.parametrize("scale", [False, True])
@pytest.mark.parametrize("offset", [0, 1e6 + 0.1])
@pytest.mark.parametrize(
    "column", [lambda X: 7 + 0 * X[:, 0], lambda X: X.sum(axis=1)]
)
def test_a_redundant_column_stops_the_fit(six, ends, column, offset, scale):
    X, new = (np.column_stack([M, column(M)]) + offset for M in six[::2])
    with pytest.warns(PLSWarning, match="stopped at 2 of the 3") as caught:
        model = PLS(3, scale).fit(X, six[1])
    assert caught[0].filename == __file__
    assert model.n_components_ == 2 and np.abs(model.coef_).max() < 2
    found = ends(model, new, level=0.8)
    assert_allclose(found[1], 6.776805, atol=1e-6)
    assert_allclose(found, ends(PLS(2, scale).fit(X, six[1]), new, 0.8), 1e-7)


def test_an_exact_fit_from_one_component(ends):
    with pytest.warns(PLSWarning, match="stopped at 1 of the 2"):
        model = PLS(2).fit(SQUARE, [1, 1, -1, -1])
    assert_allclose(model.coef_, [1, 0], atol=1e-15)
    assert np.isfinite(ends(model, [[0.5, 2]], level=0.75)).all()


@pytest.mark.parametrize("count", [None, 2])
@pytest.mark.parametrize(
    ("X", "y", "cause"),
    [
        (SQUARE, [1, -1, -1, 1], "uncorrelated with every column"),
        (SQUARE, np.array([1, -1, -1, 1]) / 10 + 1e5, "uncorrelated"),
        (SQUARE, [0.1] * 4, "y is constant"),
        (SQUARE, [0] * 4, "y is constant"),
        ([[0.1, 7]] * 4, [1, 2, 3, 4], "X is constant"),
        (1e-200 * np.array(SQUARE), [1, 2, 3, 4], "X varies by less"),
        (1e200 * np.array(SQUARE), [1, 2, 3, 4], r"X\[0, 0\] is 1e\+200"),
    ],
)
def test_hopeless_data_are_named(X, y, cause, count):
    with pytest.raises(ValueError, match=cause):
        PLS(count).fit(X, y)


def test_components_are_capped_by_the_folds(make_data):
    X, y, new = make_data(n=8, p=30)
    with pytest.warns(PLSWarning, match="capped at 6 components, not 20") as w:
        assert len(PLS().fit(X, y).rmsecv()) == 6
    assert w[0].filename == __file__
    model = PLS(7).fit(X, y)
    with pytest.warns(PLSWarning, match="capped at 6 components, not 7"):
        assert np.isfinite(model.predict_interval(new, level=0.8).upper).all()
    for method in ("leverage", "unscrambler", "denham"):
        with pytest.raises(ValueError, match="no degrees of freedom"):
            model.predict_interval(new, method)


def test_a_fit_that_nearly_interpolates_warns(make_data):
    X, y, new = make_data(n=12, p=60)
    with pytest.warns(PLSWarning, match="nearly interpolates"):
        band = PLS(7).fit(X, y).predict_interval(new, "denham")
    assert band.df == 1 and np.isfinite(band.upper).all()


@pytest.mark.parametrize(
    "form",
    [
        np.ndarray.tolist,
        np.float32,
        np.uint8,
        np.asfortranarray,
        lambda values: values.astype(object),
    ],
)
def test_any_type_gives_the_same_float64(six, ends, form):
    X, y, new = six
    expected = ends(PLS().fit(X * 1.0, y * 1.0), new * 1.0, level=0.8)
    found = ends(PLS().fit(form(X), form(y)), form(new), level=0.8)
    assert found.dtype == np.float64 and found.shape == (3, 1)
    assert_allclose(found, expected, rtol=1e-12)


def test_y_as_a_column(six, ends):
    X, y, new = six
    with pytest.warns(DataConversionWarning):
        model = PLS().fit(X, y[:, None])
    assert_array_equal(ends(model, new, 0.8), ends(PLS().fit(X, y), new, 0.8))


@pytest.fixture(params=[list("abcdef"), [850.0, 852.5, 855, 857, 860, 862]])
def frames(request, data):
    X, y, new = data
    rows = [f"s{i}" for i in range(len(y))]
    return (
        pd.DataFrame(X, rows, request.param),
        pd.Series(y, rows),
        pd.DataFrame(new, ["007", "=A1", "NA", "a\nb", "é"], request.param),
    )


def test_columns_are_matched_by_label(frames, ends):
    X, y, new = frames
    model, backwards = PLS(3).fit(X, y), new.iloc[:, ::-1]
    noise = pd.Series(np.linspace(0, 0.1, 6), X.columns)
    assert_allclose(
        ends(model, backwards, sigma_x=noise.iloc[::-1]),
        ends(model, new.to_numpy(), sigma_x=noise.to_numpy()),
    )


def test_every_entry_point_matches_columns(frames):
    X, y, new = frames
    model, backwards = PLS(3).fit(X, y), new.iloc[:, ::-1]
    assert_allclose(model.predict(backwards), model.predict(new))
    assert_allclose(model.influence(backwards), model.influence(new))
    assert_allclose(model.diagnostics(backwards).q, model.diagnostics(new).q)


def test_other_columns_are_refused(frames):
    X, y, new = frames
    model = PLS(3).fit(X, y)
    with pytest.raises(ValueError, match="lacks .*; fit did not see 'z'"):
        model.predict(new.rename(columns={new.columns[2]: "z"}))
    X.columns = [1, 1, 2, 3, 4, 5]
    with pytest.raises(ValueError, match="repeated"):
        PLS(3).fit(X, y).predict(X.iloc[:, ::-1])


@pytest.mark.parametrize("missing", [np.nan, pd.NA, None])
def test_a_missing_label_is_a_label(data, missing):
    X = pd.DataFrame(data[0], columns=pd.Index([missing, *"bcdef"], object))
    model = PLS(2).fit(X, data[1])
    assert_allclose(model.predict(X.iloc[:, ::-1]), model.predict(X))


def test_the_printed_ends_differ_far_from_zero(data):
    X, y, new = data
    band = PLS(6).fit(X, y / 100 + 1e5).predict_interval(new)
    assert len(set(str(band).splitlines()[-1].split())) == 4


def test_rows_in_another_order_are_refused(frames):
    X, y, _ = frames
    model, message = PLS(3).fit(X, y), "row 0 is 's0' in X but 's29' in"
    for call in (
        lambda: PLS().fit(X, y[::-1]),
        lambda: PLS().fit(X, y, groups=y[::-1]),
        lambda: model.score(X, y[::-1]),
        lambda: model.coef_covariance("eiv", sigma_x=X[::-1].abs()),
    ):
        with pytest.raises(ValueError, match=message):
            call()


def test_results_keep_their_labels(frames):
    X, y, new = frames
    model = PLS(3).fit(X, y)
    band = model.predict_interval(new, "denham")
    for result in (band, model.diagnostics(new)):
        assert result.to_frame().index.equals(new.index)
        assert len(str(result).splitlines()) == 7 and "007" in str(result)
    assert_array_equal(band.to_frame()["upper"], band.upper)
    assert str(model.predict_interval(X)).splitlines()[7] == "..."


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (np.nan, "NaN"),
        (-np.inf, "-inf"),
        (None, "NaN"),
        (pd.NA, "NaN"),
        ("1,5", "the text '1,5'"),
        ("1.5", "the text '1.5'"),
    ],
)
def test_a_bad_value_is_located(frames, value, cause):
    X, y, _ = frames
    model, bad_X, bad_y = PLS(3).fit(X, y), X.astype(object), y.astype(object)
    bad_X.iloc[4, 2] = bad_y.iloc[4] = value
    in_X = rf"X\[4, 2\] \(row 's4', column .*\) is {cause}"
    for call in (model.predict, model.predict_interval, model.diagnostics):
        with pytest.raises(ValueError, match=in_X):
            call(bad_X)
    with pytest.raises(ValueError, match=rf"X\[4, 2\] is {cause}"):
        PLS().fit(bad_X.to_numpy().tolist(), y)
    with pytest.raises(ValueError, match=rf"y\[4\] \(row 's4'\) is {cause}"):
        PLS().fit(X, bad_y)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda X, y: PLS().fit(X, y[1:]), "30 samples, but y has 29"),
        (lambda X, y: PLS().fit(X, X[:, :2]), "one response"),
        (lambda X, y: PLS().fit(X[0], y), "Reshape your data"),
        (lambda X, y: PLS().fit([[1, 2], [3]], [1, 2]), "differ in length"),
        (lambda X, y: PLS().fit(np.ma.masked_less(X, 0), y), "is NaN"),
        (lambda X, y: PLS().fit(X[:2], y[:2]), "at least 2 samples in every"),
        (lambda X, y: PLS(7).fit(X, y), "=7 is too many.* at most 6"),
        (lambda X, y: PLS(0).fit(X, y), "n_components must be a whole"),
        (lambda X, y: PLS(2.5).fit(X, y), "n_components must be a whole"),
        (lambda X, y: PLS(True).fit(X, y), "n_components must be a whole"),
        (lambda X, y: PLS(scale="no").fit(X, y), "True or False"),
        (lambda X, y: PLS(max_components=0).fit(X, y), "max_components"),
        (lambda X, y: PLS(memory_limit_gib=0).fit(X, y), "positive"),
        (lambda X, y: PLS().fit(X, y).predict(X[:, 1:]), "5 features"),
        (lambda X, y: PLS().fit(X, y).diagnostics(X, 95), "pass 0.95"),
        (lambda X, y: PLS().fit(X, y).coef_covariance("auto"), "'denham'"),
    ],
)
def test_bad_arguments(data, call, cause):
    with pytest.raises(ValueError, match=cause):
        call(*data[:2])


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"level": 95}, "between 0 and 1; got 95. For 95%, pass 0.95"),
        ({"level": np.nan}, "between 0 and 1"),
        ({"level": "0.9"}, "between 0 and 1"),
        ({"method": "Denham"}, "one of 'auto', .*'denham'.*; got 'Denham'"),
        ({"method": 0.9}, "method must be one of"),
        ({"sigma_x": 1}, "option of 'eiv', and 'auto' would ignore it"),
        ({"method": "eiv", "n_draws": 9}, "it takes sigma_x, sigma_y"),
        ({"method": "eiv"}, "needs sigma_x"),
        ({"method": "eiv", "sigma_x": -1}, "cannot be negative"),
        ({"method": "eiv", "sigma_x": np.nan}, "sigma_x is NaN"),
        ({"method": "eiv", "sigma_x": [1, 2]}, r"\(6,\).*\(30, 6\)"),
        ({"method": "eiv", "sigma_x": np.ones((30, 6))}, "pass sigma_x_new"),
        ({"method": "eiv", "sigma_x": 1, "sigma_y": [1]}, "one number"),
        ({"method": "bootstrap", "n_draws": 1}, "2 or more"),
        ({"method": "bootstrap", "n_draws": 10**10}, "limit is 2.0 GiB"),
        ({"method": "bootstrap", "random_state": "x"}, "random_state"),
    ],
)
def test_bad_options(data, options, cause):
    X, y, new = data
    with pytest.raises(ValueError, match=cause):
        PLS(2).fit(X, y).predict_interval(new, **options)


def test_an_unfitted_model_says_so(data):
    model = PLS()
    for call in (model.predict_interval, model.influence, model.diagnostics):
        with pytest.raises(NotFittedError):
            call(data[2])
    for call in (model.coef_covariance, model.rmsecv):
        with pytest.raises(NotFittedError):
            call()
