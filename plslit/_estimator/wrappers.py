"""Intervals and diagnostics through scikit-learn's wrappers, with no refit."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from sklearn.multioutput import MultiOutputRegressor
from sklearn.utils.validation import check_is_fitted

from plslit._estimator.grouping import splits_by_groups
from plslit._estimator.inputs import Array
from plslit._estimator.labels import column_labels, row_index
from plslit._estimator.learning import learns_from_y
from plslit._estimator.monotone import map_back
from plslit._estimator.pls import PLS
from plslit._estimator.regressor import IntervalRegressor
from plslit._estimator.report import warn
from plslit._estimator.results import Interval
from plslit._estimator.route import Route, follow
from plslit._estimator.truth import refuse_a_transform

_REMEDY = "Use plslit.IntervalRegressor(model)"


def predict_interval(
    model: Any,
    X: Any,
    method: str = "auto",
    level: float = 0.95,
    **options: Any,
) -> Any:
    """Preprocess ``X`` as ``model`` does, and return prediction intervals.

    The preprocessing counts as fixed: the cross-validation inside
    :class:`PLS` does not refit it. That is exact for steps that treat
    each spectrum alone. A step that learns from y makes the intervals
    too narrow, and gets a warning: use :class:`IntervalRegressor`.

    Parameters
    ----------
    model : fitted estimator
        PLS or IntervalRegressor, alone or inside any nest of Pipeline,
        search, RFE, TransformedTargetRegressor and MultiOutputRegressor.
    X : array or DataFrame
        Raw spectra, as ``model.predict`` takes them.
    method : str
    level : float
    **options
        As for :meth:`PLS.predict_interval`. Any ``sigma_x`` or ``sigma_y``
        describes the data *after* preprocessing and transforming.

    Returns
    -------
    Interval, or a list with one for each of several responses
        If y was transformed, the two ends are mapped back, and there is
        no ``std``.

    Examples
    --------
    >>> from sklearn.pipeline import make_pipeline
    >>> from sklearn.preprocessing import Normalizer
    >>> from plslit import PLS, datasets
    >>> meat = datasets.load("tecator")
    >>> model = make_pipeline(Normalizer(), PLS())
    >>> model = model.fit(meat.X[:172], meat.y[:172])
    >>> len(predict_interval(model, meat.X[172:]))
    43
    """

    def ask(last: Any, spectra: Any) -> Any:
        return last.predict_interval(spectra, method, level, **options)

    return _through(model, X, ask, row_index(X))


def diagnostics(model: Any, X: Any, level: float = 0.95) -> Any:
    """Preprocess ``X`` as ``model`` does, and measure how unusual it is.

    ``model`` is as for :func:`predict_interval`. The result is a
    :class:`Diagnostics`, or a list with one for each of several responses.

    Examples
    --------
    >>> from sklearn.pipeline import make_pipeline
    >>> from sklearn.preprocessing import StandardScaler
    >>> from plslit import PLS, datasets
    >>> data = datasets.load("delivery_time")
    >>> model = make_pipeline(StandardScaler(), PLS(2)).fit(data.X, data.y)
    >>> diagnostics(model, [[8, 400], [8, 4000]]).outside
    array([False,  True])
    """

    def ask(last: Any, spectra: Any) -> Any:
        return last.diagnostics(spectra, level)

    return _through(model, X, ask, row_index(X))


def _through(
    model: Any,
    X: Any,
    ask: Callable[[Any, Any], Any],
    labels: Any,
    by_groups: Any = None,
) -> Any:
    """Ask the last model, or each of several, and map the answers back."""
    route, models = follow(model)
    last, several = models[-1], isinstance(models[-1], MultiOutputRegressor)
    if not (several or isinstance(last, PLS | IntervalRegressor)):
        raise TypeError(
            "expected a fitted PLS, or a fitted Pipeline or search that "
            f"ends in one; got {type(last).__name__}"
        )
    check_is_fitted(last)
    spectra = _preprocess(route, X)
    by_groups = next(filter(splits_by_groups, models[:-1]), by_groups)
    if several:
        results = [
            _through(each, spectra, ask, labels, by_groups)
            for each in last.estimators_
        ]
    else:
        _check_groups(by_groups, last)
        results = [ask(last, spectra)]
    if route.targets and isinstance(results[0], Interval):
        if results[0].target == "true_value":
            refuse_a_transform()
        known = _responses(last).reshape(-1, len(results))
        results = [
            map_back(band, _one_column(route, known, j), known[:, j])
            for j, band in enumerate(results)
        ]
    if labels is not None and len(labels) == len(results[0]):
        results = [replace(result, labels=labels) for result in results]
    return results if several else results[0]


def _preprocess(route: Route, X: Any) -> Any:
    channels = column_labels(X) or []
    texts = all(isinstance(label, str) for label in channels)
    checked = texts and hasattr(X, "columns")
    for name, step in route.steps:
        given, X = X, step.transform(X)
        if learns_from_y(step, given):
            warn(
                f"the step {name!r} ({type(step).__name__}) may have learned "
                "from y. It saw the samples that PLS later leaves out, so "
                "the cross-validated errors are too small, often by far. "
                f"{_REMEDY}, which refits it in every fold"
            )
    checked = checked or channels == list(range(len(channels)))
    if not (checked or set(channels) & set(column_labels(X) or [])):
        warn(
            "the pipeline dropped the column labels of X, and scikit-learn "
            "checks only the text ones of a DataFrame, so the channels are "
            f"matched by position. {_REMEDY} to have them checked, or fit "
            "and predict on X.rename(columns=str)"
        )
    return X


def _check_groups(search: Any, last: Any) -> None:
    folds = last._calibration.folds if isinstance(last, PLS) else last._folds
    if search is not None and folds.independent == 1:
        warn(
            f"{type(search).__name__} split by groups, but did not hand them "
            f"to its {type(last).__name__}, which therefore takes repeated "
            f"scans as independent and expects too small an error. {_REMEDY}"
            ".fit(X, y, groups), which hands them on"
        )


def _responses(model: Any) -> Array:
    """Return the calibration's responses, in the units of the model."""
    route, (*_, last) = follow(model)
    if isinstance(last, MultiOutputRegressor):
        y = np.column_stack([_responses(each) for each in last.estimators_])
    elif isinstance(last, PLS):
        y = last._calibration.data.y + last._calibration.data.y_mean
    else:
        y = last._y
    return route.inverse(y)


def _one_column(
    route: Route, known: Array, j: int
) -> Callable[[Array], Array]:
    """Return the inverse transform of response j alone."""

    def inverse(values: Array) -> Array:
        rows = np.tile(known[0], (len(values), 1))
        rows[:, j] = values
        return route.inverse(rows)[:, j]

    expected = route.inverse(known)[:, j]
    if np.abs(inverse(known[:, j]) - expected).max() > 1e-9 * np.ptp(expected):
        raise ValueError(
            "the transform of y mixes the responses, so the ends of an "
            "interval cannot be mapped back through it"
        )
    return inverse
