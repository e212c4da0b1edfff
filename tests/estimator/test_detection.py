"""The detection limit."""

import numpy as np
import pandas as pd
import pytest
from sklearn.exceptions import NotFittedError

from plslit import PLS, PLSWarning, datasets, replicate_noise

BANDS = np.exp(-(((np.arange(12) - np.c_[[6, 3, 9]]) / 2) ** 2))
NOISE = {"sigma_x": 0.003, "sigma_y": 0.004}


@pytest.fixture
def mixtures():
    amounts = np.random.default_rng(0).uniform(size=(20, 3))
    return amounts @ BANDS, amounts[:, 0]


def test_one_channel_gives_the_limit_of_a_calibration_line():
    y = np.linspace(0, 2, 9)
    limit = PLS(1).fit(0.1 + 4 * y[:, None], y)
    limit = limit.detection_limit(sigma_x=0.02, sigma_y=0)
    spread = 1 + 1 / 9 + y.mean() ** 2 / np.sum((y - y.mean()) ** 2)
    expected = 3.3 * 0.02 / 4 * spread**0.5
    assert (limit.minimum, limit.maximum) == pytest.approx((expected,) * 2)
    assert repr(limit).startswith("Detection limit 0.0194 to 0.0194")


@pytest.mark.parametrize("scans", [1, 3])
def test_both_error_rates_are_five_per_cent(mixtures, scans):
    (clean, y), rng, wrong = mixtures, np.random.default_rng(1), []
    groups = np.repeat(np.arange(20), scans)
    analyte = np.polyfit(y, clean, 1)
    blank = analyte[1]  # in the mean background
    for _ in range(300):
        X = clean[groups] + 1e-3 * rng.normal(size=(len(groups), 12))
        measured = y + 0.01 * rng.normal(size=20)
        model = PLS(3, cv=2).fit(X, measured[groups], groups)
        limit = model.detection_limit(sigma_x=1e-3, sigma_y=0.01).minimum
        new = blank + 1e-3 * rng.normal(size=(10, 12))
        spiked = model.predict(new + limit * analyte[0])
        wrong.append([model.predict(new) > limit / 2, spiked < limit / 2])
    # Three standard errors of 300 calibrations.
    assert np.mean(wrong, axis=(0, 2)) == pytest.approx([0.05] * 2, abs=0.035)


def test_units_and_labels_do_not_matter(mixtures):
    X, y = mixtures
    unit, sigma = np.geomspace(1, 1e3, 12), np.linspace(1e-3, 5e-3, 12)
    plain = PLS(3, scale=True).fit(X, y)
    plain = plain.detection_limit(sigma_x=sigma, sigma_y=0.004)
    model = PLS(3, scale=True).fit(pd.DataFrame(X * unit), 10 * y)
    limit = model.detection_limit(
        sigma_x=pd.Series(sigma * unit)[::-1], sigma_y=0.04, factor=6.6
    )
    assert limit.maximum == pytest.approx(20 * plain.maximum)
    assert limit.minimum < limit.maximum


def test_replicate_noise_counts_along_the_coefficients(mixtures):
    model = PLS(3).fit(*mixtures)
    scans = np.random.default_rng(2).normal(size=(30, 1)) * BANDS[0] / 100
    noise = replicate_noise(scans, np.zeros(30))
    limit = model.detection_limit(sigma_x=noise, sigma_y=0)
    scatter = model.predict(scans).std(ddof=1)
    assert limit.minimum == pytest.approx(
        3.3 * scatter * (1 + limit.leverages[0]) ** 0.5
    )
    with pytest.warns(PLSWarning, match="only 2 degrees of freedom"):
        few = replicate_noise(scans[:3], [0, 0, 0])
        model.detection_limit(sigma_x=few, sigma_y=0)


def test_a_misleading_limit_gets_a_warning(mixtures):
    X, y = mixtures
    for response, cause in [
        (y + 2, "far outside the calibration"),
        (y - y.mean(), "not positive"),
        (y + np.resize([0.1, -0.1], 20), "explain only"),
    ]:
        with pytest.warns(PLSWarning, match=cause):
            PLS(3).fit(X, response).detection_limit(**NOISE)


def test_noise_that_the_model_has_learned_gets_a_warning():
    data = datasets.load("mayonnaise")
    model = PLS(20).fit(data.X, data.y + 1, data.groups)
    noise = replicate_noise(data.X, data.groups)
    with pytest.warns(PLSWarning, match="scans of one specimen scatter"):
        model.detection_limit(sigma_x=noise, sigma_y=0.1)


def test_bad_input_is_refused(mixtures):
    model = PLS(3).fit(*mixtures)
    for change, cause in [
        ({"sigma_x": -1}, "cannot be negative"),
        ({"sigma_x": np.ones(5)}, r"shape \(12,\); got shape \(5,\)"),
        ({"sigma_x": np.ones((20, 12))}, r"shape \(12,\); got"),
        ({"sigma_x": None}, "sigma_x"),
        ({"sigma_y": np.inf}, "sigma_y is inf"),
        ({"sigma_x": 0, "sigma_y": 0}, "no noise at all"),
        ({"factor": 0}, "factor must be a positive number"),
        ({"factor": "3.3"}, "factor must be a positive number"),
    ]:
        with pytest.raises(ValueError, match=cause):
            model.detection_limit(**NOISE | change)
    with pytest.raises(NotFittedError):
        PLS().detection_limit(**NOISE)
