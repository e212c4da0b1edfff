"""Cross-validate a calibration, by the fastest route for its folds."""

from collections.abc import Callable
from functools import partial

from plslit._estimator.centring import Centred
from plslit._estimator.folds import Folds
from plslit._estimator.inputs import Array
from plslit._estimator.report import progress
from plslit.formulas import resampling
from plslit.formulas.basis import Arrow, Basis
from plslit.formulas.deviation import Validation


def fold_basis(
    data: Centred, folds: Folds, count: int, svd: Callable[[], Basis]
) -> Arrow | Basis | None:
    """Return the basis for these folds, calling ``svd`` only if it must."""
    n_folds = int(folds.of_sample.max()) + 1
    problem = data.X, data.y, n_folds, count, data.scale
    noise = data.noise / (len(data.X) * data.size) ** 0.5
    if noise > data.rtol and n_folds < len(data.X):
        # ``svd`` drops what a coarse type blurs. Larger folds keep it, so
        # that they agree with refits whether or not a basis pays.
        return resampling.fold_basis(*problem, data.rtol)
    # Leave any direction that may be rounding for the SVD to judge.
    return resampling.fold_basis(*problem, max(data.rtol, noise), svd)


def validation(
    data: Centred, folds: Folds, count: int, basis: Arrow | Basis | None
) -> Validation:
    """Cross-validate 1 to ``count`` components."""
    track = partial(progress, task="Cross-validating")
    return resampling.validate_folds(
        data.X, data.y, count, folds.of_sample, data.scale, basis, track
    )


def fold_models(
    data: Centred, folds: Folds, counts: Array, basis: Arrow | Basis | None
) -> Array:
    """Return a model for each fold, for centred and scaled spectra."""
    track = partial(progress, task="Refitting")
    return resampling.fold_models(
        data.X, data.y, counts, folds.of_sample, data.scale, basis, track
    )
