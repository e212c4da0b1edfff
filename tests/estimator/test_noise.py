"""Noise from repeated scans, and eiv with it."""

import pickle
import tracemalloc

import numpy as np
import pandas as pd
import pytest

from plslit import PLS, ReplicateNoise, replicate_noise
from plslit.formulas.simpls import (
    coefficient_jacobian_x,
    coefficient_jacobian_y,
)


def draw_scans(p, count=12):
    rng = np.random.default_rng(5)
    scans = rng.normal(size=(count, p)) @ rng.normal(size=(p, p)) / 50
    return scans, np.arange(count) % 4


def test_it_pools_the_covariances_of_the_specimens():
    scans, groups = draw_scans(6)
    pooled = np.mean([np.cov(scans[groups == k].T) for k in range(4)], axis=0)
    lone = np.vstack([scans + groups[:, None], np.full(6, 99.0)])
    noise = replicate_noise(lone, [*map(str, groups), "lone"])
    assert noise.factor.T @ noise.factor == pytest.approx(pooled)
    assert noise.std**2 == pytest.approx(np.diag(pooled)) and noise.df == 8
    assert noise.averaged(4).std == pytest.approx(noise.std / 2)
    assert b"_estimator" not in pickle.dumps(noise)


@pytest.mark.parametrize("scale", [False, True])
@pytest.mark.parametrize(("n", "p", "count"), [(30, 6, 12), (12, 20, 5)])
def test_eiv_agrees_with_the_dense_jacobian(make_data, n, p, count, scale):
    X, y, new = make_data(n, p)
    noise = replicate_noise(*draw_scans(p, count))
    sigma, model = noise.factor.T @ noise.factor, PLS(3, scale).fit(X, y)
    unit = X.std(axis=0, ddof=1) if scale else np.ones(p)
    problem = (X - X.mean(axis=0)) / unit, y - y.mean(), 3
    J = coefficient_jacobian_y(*problem) / unit[:, None]
    J_x = coefficient_jacobian_x(*problem) / unit[:, None] / unit.repeat(n)
    covariance = 0.01 * J @ J.T + J_x @ np.kron(sigma, np.eye(n)) @ J_x.T
    options = {"sigma_x": noise, "sigma_y": 0.1}
    assert model.coef_covariance("eiv", **options) == pytest.approx(covariance)

    Xi, own = new - X.mean(axis=0), model.coef_ @ sigma @ model.coef_
    fit = np.diag(Xi @ covariance @ Xi.T) + (0.01 + own) / n
    for sigma_x_new, extra in [
        (None, own),
        (noise.averaged(3), own / 3),
        (0.02, 0.02**2 * model.coef_ @ model.coef_),
    ]:
        band = model.predict_interval(
            new, "eiv", sigma_x_new=sigma_x_new, **options
        )
        assert band.std**2 == pytest.approx(fit + 0.01 + extra)


def test_a_diagonal_factor_is_white_noise(data):
    X, y, new = data
    model, sigma = PLS(3).fit(X, y), np.linspace(0.01, 0.1, 6)
    white, factor = (
        model.predict_interval(new, "eiv", sigma_x=noise)
        for noise in (sigma, ReplicateNoise(np.diag(sigma), 100))
    )
    assert factor.std == pytest.approx(white.std)


def test_channels_are_matched_by_label(data):
    X, y, new = data
    names, (scans, groups) = list("abcdef"), draw_scans(6)
    model = PLS(3).fit(pd.DataFrame(X, columns=names), y)
    frame = pd.DataFrame(scans, columns=names)

    def std(scans):
        noise = replicate_noise(scans, groups)
        return model.predict_interval(new, "eiv", sigma_x=noise).std

    assert std(frame[names[::-1]]) == pytest.approx(std(scans))
    with pytest.raises(ValueError, match="lacks 'a'"):
        std(frame.rename(columns={"a": "z"}))
    with pytest.raises(ValueError, match="noise of 5 channels"):
        std(scans[:, 1:])


def test_no_matrix_of_channels_by_channels_is_formed():
    rng, p = np.random.default_rng(0), 8000
    X, scans = rng.normal(size=(2, 20, p))
    X[:, :2] *= 1000
    model = PLS(2).fit(X, X[:, 0] + rng.normal(0, 100, 20))
    tracemalloc.start()
    noise = replicate_noise(scans, np.arange(20) // 2)
    model.predict_interval(scans, "eiv", sigma_x=noise)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 8 * p**2 / 10


def test_bad_input_is_refused(data):
    scans, groups = draw_scans(6)
    for arguments, cause in [
        ((scans, np.arange(12)), "no specimen was scanned twice"),
        ((scans[groups], groups), "exact copies"),
        ((scans, groups[1:]), "one label for each"),
        ((scans, None), "one label for each"),
        ((scans, [None, *groups[1:]]), r"groups\[0\] is missing"),
        ((scans * np.nan, groups), "NaN"),
        ((pd.DataFrame(scans), pd.Series(groups)[::-1]), "rows differently"),
    ]:
        with pytest.raises(ValueError, match=cause):
            replicate_noise(*arguments)
    noise, model = replicate_noise(scans, groups), PLS(3).fit(*data[:2])
    with pytest.raises(ValueError, match="scans must be a whole number"):
        noise.averaged(0)
    with pytest.raises(ValueError, match="would ignore it"):
        model.predict_interval(data[2], "denham", sigma_x=noise)
    with pytest.raises(ValueError, match="sigma_y"):
        model.predict_interval(data[2], "eiv", sigma_x=0.1, sigma_y=noise)
