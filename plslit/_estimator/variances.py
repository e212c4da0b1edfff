"""The methods that give a variance: which formulas each one combines."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from plslit._estimator.calibration import Calibration
from plslit._estimator.cautions import about_unexplained_noise
from plslit._estimator.centring import EPS
from plslit._estimator.gradients import Gradients, Source
from plslit._estimator.inputs import Array
from plslit._estimator.noise import Noise, own_variance, rescaled
from plslit._estimator.options import Options
from plslit._estimator.report import warn
from plslit.formulas import deviation, simpls
from plslit.formulas.basis import compress_spectra, expand_covariance
from plslit.formulas.influence import pseudo_df
from plslit.formulas.moments import linearization_failed, missing_variance


class Variance(NamedTuple):
    """Variance of each prediction error, and its degrees of freedom."""

    values: Array
    df: float
    observed: float
    """The mean squared error that the method sees in the calibration."""
    fit: Array | None = None
    """The part due to the fit; None if the method is a multiple of MSECV."""


def _gradients(cal: Calibration) -> Gradients:
    return cal.remember("gradients", lambda: Gradients(cal))


def _spare_df(cal: Calibration) -> int:
    if cal.n <= cal.A + 1:
        raise ValueError(
            f"{cal.A} components and the intercept fit all {cal.n} samples "
            "exactly, which leaves this method no degrees of freedom. Use "
            "fewer components"
        )
    return cal.n - cal.A - 1


def _by_groups(cal: Calibration, df: float) -> float:
    """Count the specimens behind a cross-validated error, not the scans."""
    return max(1.0, df * cal.folds.independent)


def _nearly_interpolates(cal: Calibration, consequence: str) -> None:
    if (df := _gradients(cal).df) < 0.99:
        warn(
            f"the fit nearly interpolates, with {df:.2g} degrees of freedom "
            f"left, so {consequence}. Use fewer components"
        )


def _noise_variance(cal: Calibration) -> float:
    _spare_df(cal)
    return simpls.noise_variance(cal.residuals, _gradients(cal).df)


def _denham_df(cal: Calibration) -> float:
    _nearly_interpolates(cal, "the interval is very wide")
    return max(_gradients(cal).df, 1.0)


def _scaled(cal: Calibration, sigma: Noise) -> Noise:
    return rescaled(sigma, cal.data.divisor) if cal.data.scale else sigma


# Noise of any kind reaches a prediction as if through one coefficient of 1.
_ONE = np.ones(1)


def _felt(cal: Calibration, sigma: Noise) -> Array:
    """Return the noise that each spectrum gives its own prediction."""
    variance = own_variance(cal.fit.coefficients, _scaled(cal, sigma))
    return np.asarray(np.sqrt(variance)[..., None])


def _sigma_y(cal: Calibration, options: Options) -> float:
    if options.sigma_y is not None:
        return options.sigma_y
    felt = _felt(cal, options.sigma_x)
    return simpls.reference_noise(_noise_variance(cal), _ONE, felt)


def _source(cal: Calibration, method: str, options: Options) -> Source:
    """Return what the method takes to be random."""
    gradients = _gradients(cal)
    if method == "denham":
        unit, sigma = gradients.responses(), np.sqrt(_noise_variance(cal))
        return Source(lambda small: sigma * unit.effects(small), unit.width)
    if method == "eiv":
        return gradients.errors_in_variables(
            _sigma_y(cal, options), _scaled(cal, options.sigma_x)
        )
    if method == "influence":
        return gradients.samples()
    if method == "linearization":
        if linearization_failed(gradients.gap):
            warn(
                "the linearisation has failed on these data: one standard "
                f"deviation away, its tangent is off by {gradients.gap:.0%}, "
                "so the variance is unreliable. Use 'bootstrap' or 'auto'"
            )
        return gradients.moments()
    return cal.remember(
        "bootstrap",
        lambda: gradients.bootstrap(
            options.n_draws, np.random.default_rng(options.seed)
        ),
        settings=(options.n_draws, options.seed),
    )


def _spread(cal: Calibration, source: Source, X: Array) -> Array:
    """Return xi' Var(beta) xi for each raw spectrum."""

    def work(Xi: Array) -> Array:
        small = compress_spectra(cal.basis, Xi) if source.in_basis else Xi
        return source.variance(small)

    return cal.over(X, work, source.width)


def _rmsecv(cal: Calibration, X: Array, options: Options) -> Variance:
    return Variance(np.full(len(X), cal.msecv), cal.folds.n_groups, cal.msecv)


def _leverage(cal: Calibration, X: Array, options: Options) -> Variance:
    df, h = _spare_df(cal), cal.over(X, cal.leverage)
    claimed = float(cal.residuals @ cal.residuals / df)
    # This method needs no cross-validation, so use it only if it is done.
    if cal.chosen and cal.msecv > 25 * claimed + EPS * np.mean(cal.data.y**2):
        warn(
            "'leverage' is far too narrow here: the residuals are under a "
            "fifth of the cross-validated errors. Use 'auto'"
        )
    values = deviation.least_squares_msep(cal.residuals, cal.A, h)
    return Variance(values, df, claimed, claimed * h)


def _unscrambler(cal: Calibration, X: Array, options: Options) -> Variance:
    df = _by_groups(cal, _spare_df(cal))
    cal.check_x_residuals()
    correction = deviation.deviation_correction(cal.n, cal.A)
    std = correction * deviation.unscrambler_deviation(
        cal.validated.errors,
        cal.residual_ratio(cal.over(X, cal.x_residual)),
        cal.over(X, cal.leverage),
    )
    return Variance(std**2, df, cal.msecv)


def _denham(cal: Calibration, X: Array, options: Options) -> Variance:
    # Errors in variables, with no error in X.
    spread = _spread(cal, _source(cal, "denham", options), X)
    sigma = float(np.sqrt(_noise_variance(cal)))
    beta = cal.fit.coefficients
    values = simpls.eiv_variance(spread, beta, cal.n, sigma, 0.0, 0.0)
    return Variance(values, _denham_df(cal), sigma**2, values - sigma**2)


def _eiv(cal: Calibration, X: Array, options: Options) -> Variance:
    spread = _spread(cal, _source(cal, "eiv", options), X)
    sigma_y, felt = _sigma_y(cal, options), _felt(cal, options.sigma_x)
    values = simpls.eiv_variance(
        spread, _ONE, cal.n, sigma_y, felt, _felt(cal, options.sigma_x_new)
    )
    df, observed = _denham_df(cal), sigma_y**2
    if options.reference_noise is not None:
        observed, stated = _noise_variance(cal), np.mean(felt**2) + sigma_y**2
        about_unexplained_noise(cal.residuals, cal.A, stated, "the interval")
    return Variance(values, df, observed, spread)


def _with_remainder(
    cal: Calibration, X: Array, method: str, options: Options, df: float
) -> Variance:
    source = _source(cal, method, options)
    mean = cal.remember(
        f"mean variance of {method}",
        lambda: _gradients(cal).mean_variance(source),
        settings=(options.n_draws, options.seed),
    )
    remainder = missing_variance(cal.validated.errors, np.array(mean))
    spread = _spread(cal, source, X)
    return Variance(spread + remainder, df, cal.msecv, spread)


def _influence(cal: Calibration, X: Array, options: Options) -> Variance:
    df = _by_groups(cal, pseudo_df(cal.residuals, cal.validated.errors))
    return _with_remainder(cal, X, "influence", options, df)


def _linearization(cal: Calibration, X: Array, options: Options) -> Variance:
    df = cal.folds.n_groups
    return _with_remainder(cal, X, "linearization", options, df)


def _bootstrap(cal: Calibration, X: Array, options: Options) -> Variance:
    return _with_remainder(cal, X, "bootstrap", options, cal.folds.n_groups)


METHODS: dict[str, Callable[[Calibration, Array, Options], Variance]] = {
    "rmsecv": _rmsecv,
    "leverage": _leverage,
    "unscrambler": _unscrambler,
    "denham": _denham,
    "eiv": _eiv,
    "influence": _influence,
    "linearization": _linearization,
    "bootstrap": _bootstrap,
}

WITH_COVARIANCE = ("denham", "eiv", "influence", "linearization", "bootstrap")


def coefficient_covariance(
    cal: Calibration, method: str, options: Options
) -> Array:
    """Return the covariance of the coefficients, in the original units."""
    source = _source(cal, method, options)
    if method in ("influence", "linearization"):
        _nearly_interpolates(cal, "this covariance is far too small")
    if source.in_basis:
        small = source.covariance(len(cal.basis.singular))
        covariance = expand_covariance(cal.basis, small)
    else:
        covariance = source.covariance(cal.p)
    covariance /= cal.data.divisor
    covariance /= cal.data.divisor[:, None]
    return covariance


def sample_influence(cal: Calibration, X: Array) -> Array:
    """Return the influence of each sample on each raw spectrum, (m, n)."""
    gradients = _gradients(cal)
    return cal.over(
        X,
        lambda Xi: gradients.influence(compress_spectra(cal.basis, Xi)),
        gradients.samples().width,
    )
