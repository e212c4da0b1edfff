"""Cross-validate a calibration, by the fastest route for its folds."""

from collections.abc import Callable
from functools import partial

import numpy as np

from plslit._estimator.centring import Centred
from plslit._estimator.folds import Folds
from plslit._estimator.inputs import Array
from plslit._estimator.report import progress
from plslit.formulas.basis import Basis
from plslit.formulas.deviation import Validation, cross_validate
from plslit.formulas.resampling import (
    leave_one_out,
    leave_one_out_models,
    refit_model,
)


def validation(
    data: Centred, folds: Folds, count: int, basis: Callable[[], Basis]
) -> Validation:
    """Cross-validate 1 to ``count`` components; ``basis`` costs an SVD."""
    problem = data.X, data.y, count, data.scale
    track = partial(progress, task="Cross-validating")
    if folds.single:
        return leave_one_out(*problem, basis(), track)
    return cross_validate(*problem, track(folds.rows()))


def fold_models(
    data: Centred, folds: Folds, counts: Array, basis: Callable[[], Basis]
) -> Array:
    """Return a model for each fold, for centred and scaled spectra."""
    X, y, track = data.X, data.y, partial(progress, task="Refitting")
    if folds.single:
        return leave_one_out_models(X, y, counts, data.scale, basis(), track)
    return np.array(
        [
            refit_model(
                np.delete(X, rows, 0), np.delete(y, rows), A, data.scale
            )
            for rows, A in zip(track(folds.rows()), counts, strict=True)
        ]
    )
