"""A workflow refitted in every fold, and what little is kept of each fit."""

import warnings
from collections.abc import Callable
from copy import deepcopy
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from sklearn import config_context
from sklearn.base import clone
from sklearn.exceptions import ConvergenceWarning
from sklearn.frozen import FrozenEstimator
from sklearn.utils import _safe_indexing
from sklearn.utils.parallel import Parallel, delayed

from plslit._estimator import inputs
from plslit._estimator.blocks import by_blocks
from plslit._estimator.folds import Folds
from plslit._estimator.grouping import fit_with_groups
from plslit._estimator.inputs import Array
from plslit._estimator.jackknife import Refits, View
from plslit._estimator.monotone import within_range
from plslit._estimator.pls import PLS
from plslit._estimator.report import PLSWarning, explained, progress
from plslit._estimator.route import Route, follow
from plslit.formulas import deviation
from plslit.formulas.didactic import PLSFit


def last_pls(model: Any) -> tuple[Route, PLS]:
    """Return the route through a fitted workflow, and the PLS at its end."""
    route, models = follow(model)
    if any(isinstance(part, FrozenEstimator) for part in models):
        raise TypeError(
            "a frozen model cannot be refitted in each fold: pass the "
            "workflow itself, or use plslit.predict_interval"
        )
    if not isinstance(models[-1], PLS):
        kind = type(models[-1])
        raise TypeError(
            "the workflow must end in plslit.PLS, whose leverage and "
            f"X-residual give the scale; it ends in {kind.__name__}"
        )
    return route, models[-1]


@dataclass(frozen=True)
class Refit:
    """One fitted workflow, without its copy of the calibration."""

    route: Route
    fit: PLSFit
    loadings: Array
    x_mean: Array
    divisor: Array
    y_range: Array
    y_mean: float
    mean_q: float
    """The mean X-residual of its own training spectra."""
    floor: float
    """What rounding may add to an X-residual."""

    @classmethod
    def of(cls, model: Any) -> Self:
        """Keep what predictions and their scales need."""
        route, pls = last_pls(model)
        cal = pls._calibration
        data, fit, loadings = cal.data, cal.fit, cal.loadings
        return cls(
            route,
            fit,
            loadings,
            data.x_mean,
            data.divisor,
            data.y_mean + np.array([data.y.min(), data.y.max()]),
            data.y_mean,
            deviation.mean_x_residual(loadings, data.size, len(data.y)),
            max(data.q_floor(), data.rtol * data.size),
        )

    def _centred(self, X: Any) -> Array:
        spectra = inputs.new_spectra(X, None, len(self.x_mean))
        return np.asarray((spectra - self.x_mean) / self.divisor)

    def measure(self, X: Any, common: Route) -> Array:
        """Return the prediction, leverage and relative Q, shape (m, 3).

        The prediction is on the scale of the responses after ``common``.
        """
        Xi = self._centred(self.route.spectra(X))
        prediction = Xi @ self.fit.coefficients + self.y_mean
        if self.route.targets or common.targets:
            prediction = self._rescaled(prediction, common)
        h = deviation.leverages(self.fit, Xi)[:, -1]
        Q = deviation.model_x_residuals(self.fit.rotations, self.loadings, Xi)
        # Each fold preprocesses in its own way, so Q has no common unit.
        relative = (Q + self.floor) / (self.mean_q + self.floor)
        return np.column_stack([prediction, h, relative])

    def _rescaled(self, prediction: Array, common: Route) -> Array:
        inverse, known = self.route.inverse, self.y_range
        raw = inverse(within_range(inverse, known, prediction))
        return common.forward(
            within_range(common.forward, inverse(known), raw)
        )

    def pack(self) -> dict[str, Any]:
        """Return plain data, for a pickle."""
        plain = {"route": dict(vars(self.route)), "fit": self.fit._asdict()}
        return vars(self) | plain

    @classmethod
    def unpack(cls, state: dict[str, Any]) -> Self:
        """Undo ``pack``."""
        state = dict(state)
        route, fit = Route(**state.pop("route")), PLSFit(**state.pop("fit"))
        return cls(route, fit, **state)


def _one_fold(
    unfitted: Any,
    X: Any,
    y: Array,
    groups: Array | None,
    left_out: Array,
    common: Route,
) -> tuple[Refit, Array]:
    kept = np.delete(np.arange(len(y)), left_out)
    groups = None if groups is None else groups[kept]
    with explained(
        f"This arose in a fold, which trains on {len(kept)} of the "
        f"{len(y)} samples; the fit to all of them had succeeded."
    ):
        # A fold that fits badly shows in its errors, and needs no warning.
        with warnings.catch_warnings(action="ignore", category=PLSWarning):
            warnings.simplefilter("ignore", ConvergenceWarning)
            X_kept = _safe_indexing(X, kept)
            model = deepcopy(unfitted)  # Several times as quick as a clone.
            refit = Refit.of(fit_with_groups(model, X_kept, y[kept], groups))
        return refit, refit.measure(_safe_indexing(X, left_out), common)


def refit_folds(
    estimator: Any,
    X: Any,
    y: Array,
    groups: Array | None,
    folds: Folds,
    common: Route,
    n_jobs: int | None,
) -> tuple[list[Refit], Array]:
    """Return each fold's fit, and its ``measure`` of those it left out."""
    rows, models, held = folds.rows(), [], np.empty((len(y), 3))
    unfitted = clone(estimator)
    with (
        # Threads share the filters, and could leave one another's behind.
        warnings.catch_warnings(),
        # The fit to all the samples has checked the parameters.
        config_context(skip_parameter_validation=True),
    ):
        results = Parallel(n_jobs, return_as="generator")(
            delayed(_one_fold)(unfitted, X, y, groups, left_out, common)
            for left_out in rows
        )
        for left_out, (model, measures) in zip(
            progress(rows, "Refitting"), results, strict=True
        ):
            models.append(model)
            held[left_out] = measures
    return models, held


def workflow_refits(
    models: list[Refit], held: Array, y: Array, folds: Folds, common: Route
) -> Refits:
    """Put the results of ``refit_folds`` in the form of the jackknives.

    The result remembers the spectra that it is shown, and is for one call.
    """

    def ratio(measures: Array) -> Array:
        return deviation.x_residual_ratio(measures[..., 2], held[:, 2], 1.0)

    # The ends and the p-values need the same measures: preprocess once.
    measured: dict[tuple[int, int], Array] = {}

    def measure(X: Any, rows: Array) -> Array:
        if (key := (id(X), rows[0])) not in measured:
            part = X if len(rows) == X.shape[0] else _safe_indexing(X, rows)
            each = [model.measure(part, common) for model in models]
            measured[key] = np.stack(each, axis=1)
        return measured[key]

    def over(X: Any, work: Callable[[View], Array]) -> Array:
        def block(rows: Array) -> Array:
            seen = measure(X, rows)
            parts = seen[..., 0], seen[..., 1], ratio(seen)
            return work(View(*(v[:, folds.of_sample] for v in parts)))

        width = 3 * len(y) + int(np.prod(X.shape[1:]))
        return by_blocks(block, X.shape[0], width, "Predicting")

    y = common.forward(y)
    return Refits(folds, y, y - held[:, 0], held[:, 1], ratio(held), over)
