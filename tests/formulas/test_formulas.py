"""The imported formulas agree with each other, and refuse what they must."""

import subprocess
import sys

import numpy as np
import pytest
from calls.example import (
    IF,
    A,
    G,
    J,
    S,
    X,
    Xi,
    beta,
    e,
    errors,
    n,
    s,
    seeds,
    y,
)

from plslit.checks import close
from plslit.formulas import (
    basis,
    deviation,
    didactic,
    influence,
    jackknife,
    moments,
    simpls,
)


def test_formulas_load_no_heavy_library():
    code = (
        "import sys; from plslit.formulas import "
        "adjoint, influence, jackknife, resampling; print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True)
    roots = {name.split(".")[0] for name in loaded.split()}
    assert "scipy" in roots
    assert not roots & {"sklearn", "matplotlib", "pandas", "sympy", "pooch"}


def test_every_algorithm_gives_the_same_coefficients():
    for other in (
        simpls.simpls_steps(S.dot, s, A)[-1].beta,
        influence.helland_functional(S, s, A)[-1].beta,
        influence.simpls_functional(S, s, A),
        moments.orthogonal_scores(X, y, A).coefficients,
        moments.coefficients_from_moments(S, s, A),
    ):
        close(other, beta, tol=1e-8)
    every_direction = didactic.pcr_weights(X, 5)
    close(
        didactic.subspace_coefficients(X, y, every_direction),
        np.linalg.lstsq(X, y)[0],
    )


def test_every_route_gives_the_same_derivative():
    close(simpls.helland_jacobian_y(X, y, A), J, tol=1e-8)
    close(influence.helland_influence(X, y, A), IF, tol=1e-8)
    close(
        moments.coefficient_jacobian_moments(S, s, A)[:, :5] @ X.T, J, tol=1e-7
    )
    *_, last = simpls.differentiate_simpls(*seeds[:4], 2)
    close(simpls.differentiate_krylov(*seeds[:4], 2), last.beta, tol=1e-8)


WIDE = np.ones((100, 800))


@pytest.mark.parametrize(
    ("function", "arguments", "cause"),
    [
        (simpls.coefficient_jacobian_x, (WIDE, y, 1), "64,000,000.*Chapter 6"),
        (moments.moment_covariance, (np.eye(62), n), "61. Chapter 6"),
        (moments.moment_chain, (np.eye(61), np.ones(61), 1), "60 channels"),
        (simpls.coefficient_jacobian_y, (X, y, 6), "only 5 PLS components"),
        (influence.helland_influence, (X, 0 * y, 1), "only 0 PLS"),
        (simpls.differentiate_krylov, (*seeds[:4], 5), "condition number"),
        (simpls.noise_variance, (e, 0.0), "interpolates"),
        (deviation.least_squares_msep, (e, n - 1, 0.1), "no degrees"),
        (deviation.t_interval, (e, e, 3, 95), "0 < level < 1"),
        (moments.wishart_factors, (4, 4, (), None), "at most n - 1"),
        (basis.basis_fit, (basis.svd_basis(X, 0 * y), 1), "no PLS component"),
        (jackknife.jackknife_plus, (Xi @ X.T, errors, 0.99), "least 99 samp"),
        (jackknife.samples_needed, (95,), "between 0 and 1"),
        (moments.linearization_covariance, (G, n, 6), "at most 5"),
    ],
)
def test_refusals(function, arguments, cause):
    with pytest.raises(ValueError, match=cause):
        function(*arguments)
