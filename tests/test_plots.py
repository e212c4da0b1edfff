import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from plslit import PLS, plots, validate

LABELS = [r"$\bad$", "007", "_x", "c", "d"]


@pytest.fixture
def ax():
    yield plt.subplots()[1]
    plt.close("all")


@pytest.fixture
def fitted(data):
    X, y, new = data
    new[0] += 30
    return PLS(3).fit(X, y), pd.DataFrame(new, LABELS)


@pytest.mark.parametrize("plot", [plots.cooks_distance, plots.sid, plots.ssid])
def test_stems_name_the_largest_as_plain_text(plot, ax):
    assert plot([-9, 1, 2, 3, 0], ax, labels=LABELS, top=2) is ax
    assert [text.get_text() for text in ax.texts] == [LABELS[0], "c"]
    ax.figure.canvas.draw()


@pytest.mark.parametrize(
    ("values", "name", "place"),
    [
        ([[1, 9, 2]], "1", 1),
        (pd.Series([1, 9, 2], [10, 20, 30]), "20", 1),
        (pd.Series([1, 9, 2], [1, 2, 3]), "2", 2),
    ],
)
def test_stems_name_samples_as_the_tables_do(values, name, place, ax):
    (text,) = plots.ssid(values, ax, top=1).texts
    assert (text.get_text(), text.xy[0]) == (name, place)


def test_rmsecv_rings_the_chosen_count(ax):
    plots.rmsecv([3, 1, 2], ax, chosen=2)
    assert_allclose(ax.lines[-1].get_xydata(), [[2, 1]])


def test_diagnostics_name_the_outsiders(fitted, ax):
    found = fitted[0].diagnostics(fitted[1])
    plots.diagnostics(found, ax).figure.canvas.draw()
    assert ax.texts[0].get_text() == LABELS[0]
    assert_allclose(ax.texts[0].xy[1], found.q[0] / found.q_limit)


def test_intervals_stand_above_their_labels(fitted, ax):
    band = fitted[0].predict_interval(fitted[1])
    truth = band.prediction + [0, 1e3, 0, 0, 0]
    plots.intervals(band, ax, reference=truth).figure.canvas.draw()
    ticks = [tick.get_text() for tick in ax.get_xticklabels()]
    for i, (low, high) in enumerate(ax.collections[0].get_segments()):
        assert ticks[int(low[0])] == LABELS[i]
        assert (low[1], high[1]) == (band.lower[i], band.upper[i])
    assert_allclose(
        ax.lines[-1].get_xydata(), [[ticks.index("007"), truth[1]]]
    )


def test_bad_input(fitted, ax):
    band = fitted[0].predict_interval(fitted[1])
    shuffled = pd.Series(band.prediction, LABELS)[::-1]
    for call, cause in [
        (lambda: plots.sid([1, np.nan], ax), "value 1 is not a finite"),
        (lambda: plots.sid(np.eye(2), ax), r"shape \(2, 2\)"),
        (lambda: plots.sid([1, 2], ax, labels="abc"), "3 labels for 2"),
        (lambda: plots.rmsecv([1, 2], ax, chosen=0), "must be 1 to 2"),
        (lambda: plots.intervals(band, ax, reference=[1]), "1 reference"),
        (lambda: plots.intervals(band, ax, reference=shuffled), "differently"),
    ]:
        with pytest.raises(ValueError, match=cause):
            call()


def test_the_factors_are_drawn_as_given(meat):
    model, nm = PLS(4).fit(*meat[:2]), np.linspace(850, 1050, 100)
    ax = plots.scores(model.x_scores_, components=(1, 3))
    assert np.array_equal(ax.lines[-1].get_xydata(), model.x_scores_[:, ::2])
    ax = plots.loadings(model.x_loadings_, wavelengths=nm, components=[4])
    drawn = np.c_[nm, model.x_loadings_[:, 3]]
    assert np.array_equal(ax.lines[-1].get_xydata(), drawn)
    ax = plots.vip(model.vip_, wavelengths=nm)
    assert np.array_equal(ax.lines[-1].get_xydata(), np.c_[nm, model.vip_])
    with pytest.raises(ValueError, match="components must be 1 to 1"):
        plots.scores(model.x_scores_[:, :1])
    with pytest.raises(ValueError, match="99 wavelengths for 100 channels"):
        plots.vip(model.vip_, wavelengths=nm[1:])


def test_validation_shows_errors_bias_and_misses(meat):
    X, y, _ = meat
    model, reference = PLS(10).fit(X[:120], y[:120]), y[120:].copy()
    reference[3] += 100
    report = validate(model, X[120:], reference)
    ax, band = plots.validation(report), report.interval
    lines = {line.get_label(): line for line in ax.lines}
    error = reference - band.prediction
    assert lines["bias"].get_ydata()[0] == pytest.approx(error.mean())
    assert error[3] in lines["missed"].get_ydata()
    assert len(lines["covered"].get_xdata()) == round(52 * report.coverage)
    bar = ax.collections[0].get_segments()[0][:, 1] + band.prediction[0]
    assert bar == pytest.approx([band.lower[0], band.upper[0]])


@pytest.mark.parametrize("level", [0.8, 0.95])
def test_coefficients_mark_what_the_test_finds(meat, level):
    test, axis = PLS(10).fit(*meat[:2]).coef_test(), np.arange(100.0)[::-1]
    ax = plots.coefficients(test, wavelengths=axis, level=level)
    *_, curve, marked = ax.lines
    assert curve.get_ydata() == pytest.approx(test.coef[::-1])
    assert set(marked.get_xdata()) == set(axis[test.p < 1 - level])
    with pytest.raises(ValueError, match="99 wavelengths for 100 channels"):
        plots.coefficients(test, wavelengths=axis[1:])
    with pytest.raises(ValueError, match="level"):
        plots.coefficients(test, level=95)
