"""Each method against the slow, literal formulas, or other software."""

import numpy as np
import pytest
from mapie.regression import CrossConformalRegressor
from numpy.testing import assert_allclose
from scipy import stats
from sklearn.cross_decomposition import PLSRegression
from sklearn.model_selection import LeaveOneOut

from plslit import PLS, PLSWarning, datasets
from plslit._estimator import blocks, gradients
from plslit.checks import close
from plslit.formulas import deviation, influence, moments, simpls
from plslit.formulas.didactic import fit_pls

pytestmark = pytest.mark.filterwarnings("ignore:the linearisation has failed")


class Case:
    """A fitted model beside its centred data."""

    def __init__(self, X, y, new, scale, A=3):
        self.raw, self.new, self.n, self.A = (X, y), new, len(X), A
        self.model = PLS(A, scale).fit(X, y)
        self.sd = X.std(axis=0, ddof=1) if scale else np.ones(X.shape[1])
        self.X, self.Xi = ((M - X.mean(axis=0)) / self.sd for M in (X, new))
        self.y = y - y.mean()
        self.fit = fit_pls(self.X, self.y, A)
        self.e = self.y - self.X @ self.fit.coefficients
        self.cv = deviation.cross_validate(X, y, A, scale)
        self.msecv = np.mean(self.cv.errors[:, -1] ** 2)
        self.J = simpls.coefficient_jacobian_y(self.X, self.y, A)
        self.df = simpls.denham_df(self.X, self.J)

    def expect(self, method, variance, df, **options):
        band = self.model.predict_interval(self.new, method, 0.9, **options)
        half = stats.t.ppf(0.95, df) * np.sqrt(variance)
        assert_allclose(band.std**2, variance, rtol=1e-9)
        assert_allclose(band.upper - band.prediction, half, rtol=1e-9)
        assert_allclose(band.prediction - band.lower, half, rtol=1e-9)
        assert (band.method, band.df) == (method, pytest.approx(df))

    def expect_covariance(self, method, covariance, **options):
        ours = self.model.coef_covariance(method, **options)
        close(ours * np.outer(self.sd, self.sd), covariance, tol=1e-9)

    def with_remainder(self, covariance):
        old, new = (np.diag(M @ covariance @ M.T) for M in (self.X, self.Xi))
        return new + max(0, self.msecv - old.mean())


@pytest.fixture(
    params=[(30, 6, False), (30, 6, True), (20, 26, False), (20, 26, True)],
    ids=["tall", "tall-scaled", "wide", "wide-scaled"],
)
def case(request, make_data):
    n, p, scale = request.param
    return Case(*make_data(n, p), scale)


def test_rmsecv(case):
    case.expect("rmsecv", np.full(5, case.msecv), case.n)


def test_leverage_and_unscrambler(case):
    T, df = case.fit.scores, case.n - case.A - 1
    new = case.Xi @ case.fit.weights
    h = 1 / case.n + np.diag(new @ np.linalg.solve(T.T @ T, new.T))
    case.expect("leverage", case.e @ case.e / df * (1 + h), df)
    Q = deviation.x_residuals(case.X, case.fit, case.Xi)[:, -1]
    ratio = Q / case.cv.x_residuals[:, -1].mean()
    case.expect("unscrambler", df / case.n * case.msecv * (ratio + h), df)


def test_denham(case):
    sigma2 = case.e @ case.e / case.df
    variance = simpls.denham_variance(sigma2, case.J, case.Xi)
    case.expect("denham", variance, case.df)
    case.expect_covariance("denham", sigma2 * case.J @ case.J.T)


@pytest.mark.parametrize("ndim", [0, 1, 2])
@pytest.mark.parametrize("sigma_y", [None, 0.3])
def test_eiv(case, ndim, sigma_y):
    shape = case.X.shape[2 - ndim :]
    sigma_x = np.random.default_rng(1).uniform(0.01, 0.05, shape)
    options = {"sigma_x": sigma_x, "sigma_y": sigma_y}
    beta = case.model.coef_
    own = np.mean(np.sum((sigma_x * beta) ** 2, axis=-1))
    noise = sigma_y or np.sqrt(max(0, case.e @ case.e / case.df - own))
    J_x = simpls.coefficient_jacobian_x(case.X, case.y, case.A)
    covariance = simpls.eiv_covariance(case.J, J_x, noise, sigma_x / case.sd)
    case.expect_covariance("eiv", covariance, **options)
    fitted = np.diag(case.Xi @ covariance @ case.Xi.T)
    fitted = fitted + noise**2 + (noise**2 + own) / case.n
    if ndim < 2:
        case.expect("eiv", fitted + own, case.df, **options)
    noisier = fitted + 0.2**2 * beta @ beta
    case.expect("eiv", noisier, case.df, sigma_x_new=0.2, **options)


def test_influence(case):
    IF = influence.coefficient_influence(case.X, case.y, case.A)
    close(case.model.influence(case.new), case.Xi @ IF.T)
    covariance = IF.T @ IF / case.n**2
    df = min(case.n - 1, np.sqrt(case.n * case.e @ case.e / case.msecv))
    case.expect("influence", case.with_remainder(covariance), df)
    case.expect_covariance("influence", covariance)


def test_linearization(case):
    D = np.column_stack([case.y, case.X])
    covariance = moments.linearization_covariance(D.T @ D, case.n, case.A)
    case.expect("linearization", case.with_remainder(covariance), case.n)
    case.expect_covariance("linearization", covariance)


def test_bootstrap(case):
    ours = case.model.coef_covariance("bootstrap", n_draws=4000)
    ours = ours * np.outer(case.sd, case.sd)
    draws = moments.bootstrap_coefficients(case.X, case.y, case.A, 4000, 1)
    theirs = moments.bootstrap_covariance(draws, case.n)
    # Two independent estimates, each with a standard error near 3%.
    assert_allclose(np.diag(ours), np.diag(theirs), rtol=0.2)
    case.expect("bootstrap", case.with_remainder(ours), case.n, n_draws=4000)


def test_bootstrap_follows_its_seed(data):
    X, y, new = data
    model = PLS(2).fit(X, y)
    seeds = [1, 2, 1, np.random.default_rng(3), np.random.RandomState(3)]
    stds = [
        tuple(model.predict_interval(new, "bootstrap", random_state=s).std)
        for s in seeds
    ]
    assert stds[0] == stds[2] and len(set(stds)) == 4


def test_jackknife_plus_equals_mapie(case):
    peer = CrossConformalRegressor(
        PLSRegression(case.A, scale=case.model.scale),
        confidence_level=0.9,
        method="plus",
        cv=LeaveOneOut(),
    )
    theirs = peer.fit_conformalize(*case.raw).predict_interval(case.new)[1]
    band = case.model.predict_interval(case.new, "jackknife+", 0.9)
    close(np.column_stack([band.lower, band.upper]), theirs[..., 0])
    assert band.std is None and band.df is None


@pytest.mark.parametrize("scale", [False, True])
def test_the_scaled_jackknife_equals_its_definition_by_refitting(meat, scale):
    X, y, new = meat[0][:40], meat[1][:40], meat[2]
    model = PLS(scale=scale, max_components=20).fit(X, y)
    errors, h, Q = deviation.cross_validate(X, y, 20, scale)
    A, press = model.n_components_, np.sum(errors**2, axis=0)
    assert press.argmin() + 1 == A
    mean_q, unusual = Q[:, A - 1].mean(), model.diagnostics(new)
    omega = np.sqrt(1 + h[:, A - 1] + Q[:, A - 1] / mean_q)
    omega_new = np.sqrt(1 + unusual.leverage + unusual.q / mean_q)
    tops, counts = [], np.argmin(press - errors**2, axis=1) + 1
    for i, count in enumerate(counts):
        fold = PLS(count, scale).fit(np.delete(X, i, 0), np.delete(y, i))
        radius = abs(errors[i, count - 1]) / omega[i] * omega_new
        tops.append(fold.predict(new) + radius)
    band = model.predict_interval(new, "scaled_jackknife+")
    assert len(set(counts)) > 1
    expected = np.quantile(tops, 0.95, axis=0, method="weibull")
    close(band.upper, expected, tol=1e-8)


def test_too_few_samples_for_ranks(make_data):
    X, y, new = make_data(n=18)
    model = PLS().fit(X, y)
    for method in ("jackknife+", "scaled_jackknife+"):
        with pytest.raises(ValueError, match="at least 19 samples.* are 18"):
            model.predict_interval(new, method)
    assert model.predict_interval(new).method == "influence"
    assert model.predict_interval(new, level=0.9).std is None


def test_values_from_r(meat):
    X, y, new = meat
    rmsecv = PLS().fit(X, y).rmsecv()[[0, 1, 4, 9]]
    assert_allclose(
        rmsecv, [11.204041741, 7.370540791, 3.251877319, 2.89876085]
    )
    assert_allclose(PLS(10).fit(X, y).predict(new[:1]), 44.61217693)


@pytest.mark.parametrize("name", ["tecator", "corn"])
def test_real_spectra_keep_their_digits_at_30_components(name):
    data = datasets.load(name)
    X, y, new = data.X[:60], data.y[:60], data.X[60:70]
    centred = X - X.mean(axis=0), y - y.mean()
    IF = influence.coefficient_influence(*centred, 30)
    expected = (new - X.mean(axis=0)) @ IF.T
    close(PLS(30).fit(X, y).influence(new), expected, tol=1e-8)


def test_blocks_do_not_change_results(data, ends, monkeypatch):
    X, y, new = data
    whole = ends(PLS(3).fit(X, y), new)
    monkeypatch.setattr(blocks, "_BLOCK", 1)
    assert_allclose(ends(PLS(3).fit(X, y), new), whole)


def test_panels_do_not_change_a_covariance(data, monkeypatch):
    model = PLS(3).fit(*data[:2])
    whole = model.coef_covariance("linearization")
    monkeypatch.setattr(gradients, "_PANEL", 120)
    close(model.coef_covariance("linearization"), whole)


@pytest.mark.filterwarnings("error")
def test_linearization_warns_only_when_it_has_failed():
    # The calibration set of Zhang & Fearn's Figure 6 sits on a spike.
    b = [4145.5, 4192.6, -78.6, 4686.5, -483.1, -21.8, 4674.7, -61.5, 171.3]
    S, s = moments.split_moments(np.array(b))
    noise = np.random.default_rng(0).normal(size=(200, 4))
    basis = np.linalg.qr(noise - noise.mean(axis=0)).Q
    X = basis[:, :3] @ np.linalg.cholesky(S).T
    y = X @ np.linalg.solve(S, s) + 7 * basis[:, 3]
    with pytest.warns(PLSWarning, match="linearisation has failed"):
        PLS(2).fit(X, y).predict_interval(X[:1], "linearization")
    for count in (1, 3):
        PLS(count).fit(X, y).predict_interval(X[:1], "linearization")


def test_limits_hold_for_new_samples():
    rng, rates = np.random.default_rng(0), []
    for _ in range(150):
        X = rng.normal(size=(125, 3)) * [3, 2, 1]
        y = X.sum(axis=1) + rng.normal(size=125)
        found = PLS(3).fit(X[:25], y[:25]).diagnostics(X[25:])
        assert np.all(found.outside == (found.leverage > found.leverage_limit))
        rates.append(found.outside.mean())
    assert abs(np.mean(rates) - 0.05) < 4 * stats.sem(rates)


def test_a_foreign_band_raises_the_q_alarm(meat):
    X, y, new = meat
    spiked = new + 0.05 * (np.arange(100) == 60)
    model = PLS().fit(X, y)
    assert model.diagnostics(new).outside.mean() < 0.25
    assert np.all(model.diagnostics(spiked).q > model.diagnostics(new).q_limit)
