"""Time our jobs beside their peers, in one run, and compare the answers."""

import contextlib
import io
from collections.abc import Callable, Iterator
from functools import partial
from time import perf_counter
from typing import Any

import numpy as np
from ikpls.fast_cross_validation.numpy import PLS as FastCrossValidation
from ikpls.numpy import PLS as IKPLS
from mapie.regression import CrossConformalRegressor
from numpy.typing import NDArray
from sklearn.cross_decomposition import PLSRegression
from sklearn.model_selection import LeaveOneOut

from plslit import PLS, datasets
from plslit.checks import relative_error
from plslit.formulas import simpls
from plslit.formulas.didactic import fit_pls

Array = NDArray[Any]
Job = Callable[[Array, Array, Array], Array]
Split = Callable[[int], Array]
Race = tuple[str, str, Job, list[Job], tuple[tuple[str, int], ...]]

A, SIGMA_X = 10, 1e-4
UNSCALED = {"scale_X": False, "scale_Y": False}


def one_each(n: int) -> Array:
    return np.arange(n)


def threes(n: int) -> Array:
    return np.arange(n) // 3


def one_to_five(n: int) -> Array:
    return np.repeat(np.arange(n), 1 + np.arange(n) % 5)[:n]


def tenths(n: int) -> Array:
    return np.arange(n) * 10 // n


def our_cv(folds: Split, scale: bool, X: Array, y: Array, new: Array) -> Array:
    if folds is tenths:
        return PLS(A, scale, cv=10).fit(X, y).rmsecv()
    groups = None if folds is one_each else folds(len(y))
    return PLS(A, scale).fit(X, y, groups).rmsecv()


def ikpls_cv(
    folds: Split, scale: bool, algorithm: int, X: Array, y: Array, new: Array
) -> Array:
    peer = FastCrossValidation(algorithm, scale_X=scale, scale_Y=False)
    with contextlib.redirect_stdout(io.StringIO()):
        by_fold = peer.cross_validate(
            X, y, A, folds(len(y)), np.subtract, n_jobs=1, verbose=0
        )
    errors = np.concatenate(list(by_fold.values()), axis=1)
    return np.sqrt(np.mean(errors**2, axis=1)).ravel()


def our_fit(X: Array, y: Array, new: Array) -> Array:
    return PLS(A).fit(X, y).coef_


def sklearn_fit(X: Array, y: Array, new: Array) -> Array:
    return PLSRegression(A, scale=False).fit(X, y).coef_[0]


def ikpls_fit(algorithm: int, X: Array, y: Array, new: Array) -> Array:
    return IKPLS(algorithm, **UNSCALED).fit(X, y, A).B[-1, :, 0]


def our_eiv(X: Array, y: Array, new: Array) -> Array:
    return PLS(A).fit(X, y).predict_interval(new, "eiv", sigma_x=SIGMA_X).std


def recursion_eiv(X: Array, y: Array, new: Array) -> Array:
    X, y, Xi = X - X.mean(axis=0), y - y.mean(), new - X.mean(axis=0)
    beta = fit_pls(X, y, A).coefficients
    J = simpls.coefficient_jacobian_y(X, y, A)
    J_x = simpls.coefficient_jacobian_x(X, y, A)
    sigma2 = simpls.noise_variance(y - X @ beta, simpls.denham_df(X, J))
    sigma_y = simpls.reference_noise(sigma2, beta, SIGMA_X)
    covariance = simpls.eiv_covariance(J, J_x, sigma_y, SIGMA_X)
    spread = np.vecdot(Xi @ covariance, Xi)
    noise = sigma_y, SIGMA_X, SIGMA_X
    return np.sqrt(simpls.eiv_variance(spread, beta, len(y), *noise))


def our_jackknife(X: Array, y: Array, new: Array) -> Array:
    band = PLS(A).fit(X, y).predict_interval(new, "jackknife+")
    return np.column_stack([band.lower, band.upper])


def mapie_jackknife(X: Array, y: Array, new: Array) -> Array:
    peer = CrossConformalRegressor(
        PLSRegression(A, scale=False), 0.95, method="plus", cv=LeaveOneOut()
    )
    return peer.fit_conformalize(X, y).predict_interval(new)[1][..., 0]


def both(job: Callable[..., Array]) -> list[Job]:
    """ikpls has two algorithms; we race against the faster."""
    return [partial(job, algorithm) for algorithm in (1, 2)]


def cross_validation(name: str, folds: Split, scale: bool = False) -> Race:
    peers = both(partial(ikpls_cv, folds, scale))
    return name, "ikpls", partial(our_cv, folds, scale), peers, BOTH_SETS


# A data set, and how many of its first rows to calibrate on.
BOTH_SETS = ("corn", 80), ("tablets", 400)
JOBS: list[Race] = [
    cross_validation("Leave-one-out", one_each),
    cross_validation("Groups of three", threes),
    cross_validation("Groups of one to five", one_to_five),
    cross_validation("Groups of three, scaled", threes, scale=True),
    cross_validation("Ten folds", tenths),
    ("`jackknife+`", "MAPIE", our_jackknife, [mapie_jackknife], BOTH_SETS),
    ("Fit", "scikit-learn", our_fit, [sklearn_fit], BOTH_SETS),
    ("Fit", "ikpls", our_fit, both(ikpls_fit), BOTH_SETS),
    ("`eiv`", "chapter 3", our_eiv, [recursion_eiv], (("corn", 60),)),
]


def best_time(job: Job, *data: Array) -> tuple[float, Array]:
    """Return the best time and the answer, of three runs or more.

    A job runs for at least a second, and is not started again after five.
    """
    times: list[float] = []
    while sum(times) < (5 if len(times) < 3 else 1):
        start = perf_counter()
        answer = job(*data)
        times.append(perf_counter() - start)
    return min(times), answer


def table() -> Iterator[str]:
    yield "| Job | Data | Peer | Peer (ms) | Ours (ms) | Ratio | Difference |"
    yield "|---|---|---|--:|--:|--:|--:|"
    for job, peer, ours, peers, sets in JOBS:
        for name, n in sets:
            data = datasets.load(name)
            arrays = data.X[:n], data.y[:n], data.X[-20:]
            our_time, answer = best_time(ours, *arrays)
            their_time, expected = min(
                (best_time(other, *arrays) for other in peers),
                key=lambda result: result[0],
            )
            error = relative_error(answer, expected)
            if not error < 1e-9:
                raise SystemExit(f"{job} differs from {peer} by {error:.1e}")
            yield (
                f"| {job} | {name}, {n} | {peer} | {1e3 * their_time:,.2f} | "
                f"{1e3 * our_time:.2f} | {their_time / our_time:,.1f}× | "
                f"{error:.0e} |"
            )


if __name__ == "__main__":
    for line in table():
        print(line, flush=True)
