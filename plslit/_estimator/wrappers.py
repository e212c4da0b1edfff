"""Prediction intervals through scikit-learn's wrappers."""

from dataclasses import replace
from typing import Any

from sklearn.pipeline import Pipeline

from plslit._estimator.labels import column_labels, row_index
from plslit._estimator.pls import PLS
from plslit._estimator.report import warn
from plslit._estimator.results import Interval


def predict_interval(
    model: Any,
    X: Any,
    method: str = "auto",
    level: float = 0.95,
    **options: Any,
) -> Interval:
    """Preprocess ``X`` as ``model`` does, and return prediction intervals.

    The preprocessing counts as fixed: the cross-validation inside
    :class:`PLS` does not refit it. That is exact for steps that treat
    each spectrum alone, and optimistic for steps that learn from y.

    Parameters
    ----------
    model : fitted PLS, or a Pipeline or a search that ends in one
    X : array or DataFrame
        Raw spectra, as ``model.predict`` takes them.
    method : str
    level : float
    **options
        As for :meth:`PLS.predict_interval`. Any ``sigma_x`` describes
        the spectra *after* preprocessing.

    Examples
    --------
    >>> from sklearn.pipeline import make_pipeline
    >>> from sklearn.preprocessing import Normalizer
    >>> from plslit import datasets
    >>> meat = datasets.load("tecator")
    >>> model = make_pipeline(Normalizer(), PLS())
    >>> model = model.fit(meat.X[:172], meat.y[:172])
    >>> len(predict_interval(model, meat.X[172:]))
    43
    """
    labels, channels = row_index(X), column_labels(X) or []
    while not isinstance(model, PLS):
        if isinstance(model, Pipeline):
            for _, step in model.steps[:-1]:
                if step not in (None, "passthrough"):
                    X = step.transform(X)
            model = model[-1]
        elif hasattr(model, "best_estimator_"):
            model = model.best_estimator_
        else:
            raise TypeError(
                "expected a fitted PLS, or a fitted Pipeline or search that "
                f"ends in one; got {type(model).__name__}"
            )
    texts = all(isinstance(label, str) for label in channels)
    unchecked = not texts and channels != list(range(len(channels)))
    if unchecked and not set(channels) & set(column_labels(X) or []):
        warn(
            "the pipeline dropped the column labels of X, and scikit-learn "
            "checks only text ones, so the channels are matched by position. "
            "To have them checked, fit and predict on X.rename(columns=str)"
        )
    band = model.predict_interval(X, method, level, **options)
    if band.labels is None and labels is not None and len(labels) == len(band):
        return replace(band, labels=labels)
    return band
