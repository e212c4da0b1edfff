"""plslit.validate: its figures, its verdict, and what it refuses."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from sklearn.compose import TransformedTargetRegressor
from sklearn.metrics import root_mean_squared_error
from sklearn.model_selection import GridSearchCV
from sklearn.multioutput import MultiOutputRegressor
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer

import plslit
from plslit import PLS, IntervalRegressor, datasets, validate


@pytest.fixture(scope="module")
def split(make_data):
    X, y, _ = make_data(n=100)
    return X[:60], y[:60] + 50, X[60:], y[60:] + 50


@pytest.fixture(scope="module")
def model(split):
    return PLS(5).fit(*split[:2])


def test_the_figures_are_the_textbook_ones(model, split):
    X, y = split[2], split[3] + 0.4
    report = validate(model, X, y, "rmsecv", 0.9)
    band = model.predict_interval(X, "rmsecv", 0.9)
    errors = y - band.prediction
    inside = int(np.sum((band.lower <= y) & (y <= band.upper)))
    expected = {
        "n": 40,
        "bias": errors.mean(),
        "sep": stats.tstd(errors),
        "rmsep": root_mean_squared_error(y, band.prediction),
        "slope": stats.linregress(band.prediction, y).slope,
        "rpd": stats.tstd(y) / stats.tstd(errors),
        "coverage": inside / 40,
        "bias_p": stats.ttest_1samp(errors, 0).pvalue,
        "coverage_p": stats.binomtest(inside, 40, 0.9, "less").pvalue,
    }
    assert inside < 40
    found = {name: getattr(report, name) for name in expected}
    assert found == pytest.approx(expected, rel=1e-9)


def test_the_verdict_names_each_fault(model, split):
    X, y = split[2], model.predict(split[2])
    wobble = np.resize([1.0, -1.0], 40)

    def verdict(errors):
        report = validate(model, X, y + errors)
        text = " ".join(repr(report).split())
        assert report.passed == ("Passed" in text) != ("Failed" in text)
        return text

    assert "With 40 specimens, a fall in coverage to 84%" in verdict(
        wobble / 9
    )
    assert "too low, by 0.2." in verdict(0.2 + wobble / 9)
    assert "too high, by 30, and the intervals miss" in verdict(wobble - 30)
    assert "Failed: the intervals miss too often." in verdict(30 * wobble)


def test_another_instrument_is_caught():
    first, second = datasets.load("corn"), datasets.load("corn_2")
    model = PLS(20).fit(first.X[:60], first.y[:60])
    assert validate(model, first.X[60:], first.y[60:]).passed
    report = validate(model, second.X[60:], second.y[60:], "rmsecv")
    assert max(report.bias_p, report.coverage_p) < 1e-6


def test_a_pass_on_strange_spectra_says_so(model, split):
    X = 20 * split[2]
    report = validate(model, X, model.predict(X))
    assert report.passed
    assert "40 of the 40 spectra" in " ".join(repr(report).split())
    assert "unlike" not in repr(validate(model, *split[2:]))


def test_repeated_scans_add_no_evidence(model, split):
    X, y = split[2], split[3] + 0.5
    once = validate(model, X, y)
    rows = np.repeat(np.arange(40), np.arange(40) % 3 + 1)
    grouped = validate(model, X[rows], y[rows], groups=rows.astype(str))
    assert grouped.bias_p == pytest.approx(once.bias_p)
    assert grouped.coverage_p == pytest.approx(once.coverage_p)
    assert "79 scans of 40 specimens" in repr(grouped)
    assert validate(model, X[rows], y[rows]).bias_p < once.bias_p / 10


@pytest.mark.parametrize(
    "wrapped",
    [
        make_pipeline(FunctionTransformer(np.negative), PLS(4)),
        GridSearchCV(PLS(), {"n_components": [2, 4]}),
        TransformedTargetRegressor(PLS(4), func=np.log, inverse_func=np.exp),
        IntervalRegressor(PLS(4)),
    ],
    ids=lambda wrapped: type(wrapped).__name__,
)
def test_it_works_through_a_wrapper(wrapped, split):
    wrapped, (X, y) = wrapped.fit(*split[:2]), split[2:]
    report = validate(wrapped, X, y, level=0.5)
    band = plslit.predict_interval(wrapped, X, level=0.5)
    assert report.bias == pytest.approx(np.mean(y - wrapped.predict(X)))
    assert report.coverage == np.mean((band.lower <= y) & (y <= band.upper))


def test_several_responses_get_a_report_each(model, split):
    X, y, new, reference = split
    both = MultiOutputRegressor(PLS(5)).fit(X, np.c_[y, -2 * y])
    one, two = validate(both, new, np.c_[reference, -2 * reference])
    assert one.bias == pytest.approx(validate(model, new, reference).bias)
    assert two.bias == pytest.approx(-2 * one.bias)
    with pytest.raises(ValueError, match="a column for each response"):
        validate(both, new, reference)


def test_exact_predictions_pass(model, split):
    report = validate(model, split[2], model.predict(split[2]))
    assert (report.bias_p, report.coverage_p, report.rpd) == (1, 1, np.inf)


def test_the_report_keeps_its_own_reference_values(model, split):
    y = split[3].copy()
    report = validate(model, split[2], y)
    y[:] = 0
    assert np.array_equal(report.reference, split[3])


def test_bad_input_is_refused(model, split):
    X, y = split[2:]
    backwards = pd.Series(y)[::-1]
    for arguments, options, cause in [
        ((X, y[1:]), {}, "40 samples, but y has 39"),
        ((X, np.r_[np.nan, y[1:]]), {}, r"y\[0\] is NaN"),
        ((pd.DataFrame(X), backwards), {}, "label their rows differently"),
        ((pd.DataFrame(X), y), {"groups": backwards}, "rows differently"),
        ((X[:1], y[:1]), {}, "at least 2 specimens"),
        ((X, y), {"groups": [7] * 40}, "at least 2 specimens"),
        ((X, y), {"groups": [1, 2]}, "one label for each"),
        ((X[[0, 0, 0]], y[:3]), {}, "predictions are the same"),
        ((X, y), {"level": 95}, "pass 0.95"),
        ((X, y), {"n_draws": 50}, "would ignore it"),
    ]:
        with pytest.raises(ValueError, match=cause):
            validate(model, *arguments, **options)
