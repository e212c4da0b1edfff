"""Intervals for a whole workflow, which is refitted in every fold."""

import warnings
from numbers import Integral
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import (
    BaseEstimator,
    MetaEstimatorMixin,
    clone,
)
from sklearn.exceptions import NotFittedError
from sklearn.frozen import FrozenEstimator
from sklearn.utils import indexable
from sklearn.utils.validation import check_is_fitted

from plslit._estimator import inputs, jackknife, scans, state, truth
from plslit._estimator.cautions import ABOUT_VALIDATION
from plslit._estimator.folds import Folds, group_codes, make_folds, shuffled
from plslit._estimator.grouping import fit_with_groups, parts
from plslit._estimator.inputs import Array
from plslit._estimator.labels import (
    channel_order,
    column_labels,
    name_features,
    row_index,
)
from plslit._estimator.learning import learns_from_y
from plslit._estimator.methods import METHODS, default_method
from plslit._estimator.monotone import map_back
from plslit._estimator.options import read_target
from plslit._estimator.refits import (
    Refit,
    last_pls,
    refit_folds,
    workflow_refits,
)
from plslit._estimator.report import PLSWarning, explained, warn
from plslit._estimator.results import Diagnostics, Interval
from plslit._estimator.route import Route
from plslit._estimator.scoring import ScoreMixin
from plslit._estimator.unusual import (
    diagnose,
    workflow_mark,
    workflow_p_values,
)
from plslit._estimator.variances import Variance
from plslit.formulas.deviation import t_interval
from plslit.formulas.jackknife import samples_needed

_METHODS = ("auto", "rmsecv", *jackknife.METHODS)


def _table(X: Any) -> Any:
    """Return X with a shape, and otherwise as the workflow would get it."""
    X = indexable(X)[0] if hasattr(X, "shape") else inputs.rectangular(X, "X")
    if len(X.shape) < 2 or not X.shape[0]:
        inputs.spectra(X, least=1)
    return X


def _warn_of_frozen_steps(route: Route, X: Any) -> None:
    if not any(isinstance(step, FrozenEstimator) for _, step in route.steps):
        return
    for name, step in route.steps:
        if isinstance(step, FrozenEstimator) and learns_from_y(step, X):
            warn(
                f"the step {name!r} may have learned from y, and is frozen, "
                "so the folds cannot refit it. If it saw these samples, the "
                "intervals are too narrow: pass it unfitted"
            )
        X = step.transform(X)


def _check_method(method: Any) -> None:
    known = isinstance(method, str) and method in METHODS
    if not (known and method in _METHODS):
        reason = (
            f"{method!r} takes the spectra that reach PLS as given, so it "
            "cannot see what an earlier step or a search learned from y, and "
            "would be too narrow. If none did, use plslit.predict_interval("
            f"model.estimator_, X, {method!r}). Here, "
        )
        raise ValueError(
            f"{reason * known}method must be one of "
            f"{', '.join(map(repr, _METHODS))}; got {method!r}"
        )


class IntervalRegressor(ScoreMixin, MetaEstimatorMixin, BaseEstimator):  # type: ignore[misc]
    """Prediction intervals for any workflow that ends in :class:`PLS`.

    The whole workflow is refitted in every fold, so no preprocessing,
    selection or search sees the samples on which it is judged. Each
    fold's own PLS says how unusual a spectrum is.

    Parameters
    ----------
    estimator : PLS, Pipeline, search or TransformedTargetRegressor
        They may be nested in any way. Copies are fitted, never this one.
    cv : int or scikit-learn splitter, optional
        The folds, as for :class:`PLS`. The default deals the specimens
        into ten folds, at random but with a fixed seed. More folds give
        slightly narrower intervals, and take longer.
    n_jobs : int, optional
        How many folds to fit at once.

    Attributes
    ----------
    estimator_ : estimator
        The workflow fitted to all the samples, which makes the predictions.
    groups_ : array of shape (n,), or None
        The number of each row's specimen, if groups were given or found.

    Examples
    --------
    >>> from sklearn.feature_selection import SelectKBest, f_regression
    >>> from sklearn.pipeline import make_pipeline
    >>> from plslit import PLS, datasets
    >>> meat = datasets.load("tecator", response="fat")
    >>> workflow = make_pipeline(SelectKBest(f_regression, k=50), PLS())
    >>> model = IntervalRegressor(workflow).fit(meat.X[:172], meat.y[:172])
    >>> len(model.predict_interval(meat.X[172:]))
    43
    """

    __module__ = "plslit"  # So that pickles name no private module.

    def __init__(
        self, estimator: Any, cv: Any = None, n_jobs: int | None = None
    ) -> None:
        self.estimator = estimator
        self.cv = cv
        self.n_jobs = n_jobs

    def fit(
        self, X: ArrayLike, y: ArrayLike, groups: ArrayLike | None = None
    ) -> Self:
        """Fit the workflow to all the samples, and then in each fold.

        Parameters
        ----------
        X : array or DataFrame of shape (n, p)
            Raw spectra. Later tables are matched to its columns by label,
            before any step can drop the labels.
        y : array or Series of shape (n,)
        groups : array or Series of shape (n,), optional
            Equal labels mark scans of one specimen. They stay together in
            the folds, and every search and PLS inside is given them. If
            there are none, rows that look like repeated scans are grouped;
            see ``groups_``. Declaring them is surer.
        """
        self._check_estimator()
        table, index = _table(X), row_index(X)
        if len(y_values := inputs.response(y, table.shape[0], index)) < 2:
            inputs.spectra(table, least=2)
        codes = (
            None if groups is None else group_codes(groups, y_values, index)
        )
        folds = self._split(table, y_values, codes)
        fitted = self._fit_all(table, y_values, codes)
        if groups is None:
            codes = self._find_scans(fitted, y_values, folds)
        if groups is None and codes is not None:
            with explained(
                "No groups were given, but the rows look like repeated scans "
                "of specimens, and were grouped."
            ):
                folds = self._split(table, y_values, codes)
                fitted = self._fit_all(table, y_values, codes)
        route = last_pls(fitted)[0]
        _warn_of_frozen_steps(route, table)
        models, held = refit_folds(
            self.estimator, table, y_values, codes, folds, route, self.n_jobs
        )
        # Nothing can fail from here on, so a refused fit changes nothing.
        self.estimator_, self.groups_ = fitted, codes
        self._models, self._held, self._folds = models, held, folds
        self._y, self._channels = y_values.copy(), column_labels(X)
        name_features(self, table.shape[1], self._channels)
        return self

    def _check_estimator(self) -> None:
        if not hasattr(self.estimator, "fit") or isinstance(
            self.estimator, type
        ):
            raise TypeError(
                "estimator must be a model that ends in PLS, such as "
                f"make_pipeline(step, PLS()); got {self.estimator!r}"
            )
        for part in parts(self.estimator):
            cv = getattr(part, "cv", None)
            if hasattr(cv, "__iter__") or hasattr(cv, "test_fold"):
                raise ValueError(
                    f"the cv of {type(part).__name__} lists rows, and each "
                    "fold has other rows. Give it a number or a splitter"
                )

    def _split(self, X: Any, y: Array, codes: Array | None) -> Folds:
        if self.cv is None:
            return shuffled(np.arange(len(y)) if codes is None else codes)
        return make_folds(self.cv, codes, X, y, None)

    def _fit_all(self, X: Any, y: Array, codes: Array | None) -> Any:
        with (
            explained(
                "Every step is refitted, so none can hold a model that was "
                "fitted beforehand.",
                NotFittedError,
            ),
            warnings.catch_warnings(),
        ):
            # PLS's own cross-validation only chooses a count: ours judges it.
            warnings.filterwarnings("ignore", ABOUT_VALIDATION, PLSWarning)
            return fit_with_groups(clone(self.estimator), X, y, codes)

    def _find_scans(self, fitted: Any, y: Array, folds: Folds) -> Array | None:
        """Group undeclared scans, judged by the spectra that PLS sees."""
        cal = last_pls(fitted)[1]._calibration
        if cal.n != len(y) or (found := scans.suspects(cal.data.X, y)) is None:
            return None
        ours = isinstance(self.cv, Integral | None)
        # A needless grouping does no harm, while ranks still reach 95%.
        if ours and found.max() + 1 >= max(samples_needed(0.95), self.cv or 0):
            return found
        divided = len({*zip(found, folds.of_sample, strict=True)})
        if divided > found.max() + 1 and (leak := cal.flattering_scans()):
            if ours:
                return found
            warn(str(leak))
        return None

    def _new(self, X: ArrayLike) -> Any:
        check_is_fitted(self)
        table = _table(X)
        order = channel_order(self._channels, column_labels(X), "X")
        inputs.require_width(table, self.n_features_in_, type(self).__name__)
        if order is None:
            return table
        return (table.iloc if hasattr(table, "iloc") else table)[:, order]

    def predict(self, X: ArrayLike) -> Array:
        """Return the prediction for each row of ``X``, shape (m,)."""
        table = self._new(X)
        return np.asarray(self.estimator_.predict(table))

    def predict_interval(
        self,
        X: ArrayLike,
        method: str = "auto",
        level: float = 0.95,
        *,
        target: str = "measurement",
        sigma_y: float | None = None,
    ) -> Interval:
        """Return an interval for a new reference measurement of each row.

        Parameters
        ----------
        X : array or DataFrame of shape (m, p)
        method : str
            ``auto``, ``rmsecv`` or one of the jackknives of
            :meth:`PLS.predict_interval`. The other methods cannot see
            what the workflow learned, and are refused. With too few
            samples for the level, ``auto`` is ``rmsecv``.
        level : float
            The probability of covering, between 0 and 1.
        target, sigma_y
            As for :meth:`PLS.predict_interval`. The true value is refused
            if the workflow transforms y.
        """
        table, level = self._new(X), inputs.probability(level)
        _check_method(method)
        sigma_y = read_target(target, sigma_y, method)
        if method == "auto":
            method = default_method(self._folds, level, "rmsecv")
        route, pls = last_pls(self.estimator_)
        if route.targets and sigma_y is not None:
            truth.refuse_a_transform()
        refits = workflow_refits(
            self._models, self._held, self._y, self._folds, route
        )
        spectra, msecv = route.spectra(table), np.mean(refits.errors**2)
        prediction, std, df = pls.predict(spectra), None, None
        if method == "rmsecv":
            std = np.full(len(prediction), np.sqrt(msecv))
            df = float(self._folds.n_groups)
            lower, upper = t_interval(prediction, std, df, level)
        else:
            data = pls._calibration.data
            # Like PLS, follow an intercept that the user has corrected.
            shift = pls.intercept_ + data.x_mean @ pls.coef_ - data.y_mean
            ends = jackknife.METHODS[method](refits, table, level)
            lower, upper = ends.T + shift
        band = Interval(
            prediction, lower, upper, std, df, method, level, row_index(X)
        )
        band = workflow_mark(band, refits, table)
        if route.targets:
            return map_back(band, route.inverse, refits.y)
        if sigma_y is None:
            return band
        cal, folds = pls._calibration, self._folds
        h = cal.over(pls._new(spectra), cal.leverage)
        if std is None:
            return truth.from_ranks(band, refits.errors, folds, h, sigma_y)
        variance = Variance(std**2, folds.n_groups, float(msecv))
        return truth.from_variance(band, variance, folds, h, sigma_y)

    def diagnostics(self, X: ArrayLike, level: float = 0.95) -> Diagnostics:
        """Measure how unlike the calibration each row of ``X`` is.

        The distances are those of the preprocessed spectra, in the PLS of
        ``estimator_``. The limit on Q comes from the refitted folds.
        """
        table, level = self._new(X), inputs.probability(level)
        (route, pls), whole = (
            last_pls(self.estimator_),
            Refit.of(self.estimator_),
        )
        held_q = self._held[:, 2] * (whole.mean_q + whole.floor)
        spectra = route.spectra(table)
        refits = workflow_refits(
            self._models, self._held, self._y, self._folds, route
        )
        return diagnose(
            pls._calibration,
            pls._new(spectra),
            held_q,
            level,
            inputs.precision(X),
            row_index(X),
            workflow_p_values(refits, table),
        )

    def __getstate__(self) -> state.State:
        stored = state.stamp(super().__getstate__())
        if "_models" in stored:
            stored["_models"] = [model.pack() for model in self._models]
            stored["_folds"] = dict(vars(self._folds))
        return stored

    def __setstate__(self, stored: state.State) -> None:
        stored = state.upgrade(stored)
        if "_models" in stored:
            stored["_models"] = list(map(Refit.unpack, stored["_models"]))
            stored["_folds"] = Folds(**stored["_folds"])
        super().__setstate__(stored)


# Without this, doctest passes over a class that names another module.
__test__ = {"IntervalRegressor": IntervalRegressor}
