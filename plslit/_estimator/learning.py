"""Tell whether a preprocessing step may have learned from the responses."""

import inspect
import warnings
from contextlib import suppress
from typing import Any
from weakref import WeakKeyDictionary

import joblib
import numpy as np
from sklearn.base import clone
from sklearn.frozen import FrozenEstimator
from sklearn.utils import _safe_indexing, get_tags

from plslit._estimator.grouping import parts

_ROWS = 60  # of the trial data

# By fitted step: its settings when it was tried, and the verdict.
_verdicts: WeakKeyDictionary[Any, tuple[str, bool]] = WeakKeyDictionary()


def learns_from_y(step: Any, X: Any) -> bool:
    """Ask the step, or else try a copy on spectra like its input ``X``.

    Many steps that learn from y do not declare it, and many that take a
    ``y`` ignore it, so neither tags nor signatures settle the matter.
    """
    step = step.estimator if isinstance(step, FrozenEstimator) else step
    for part in parts(step, frozen=True):
        with suppress(AttributeError):
            if get_tags(part).target_tags.required:
                return True
    try:
        if _verdicts.get(step, [None])[0] != (settings := repr(step)):
            with warnings.catch_warnings(action="ignore"):
                _verdicts[step] = settings, _try(step, _trial_spectra(X))
        return _verdicts[step][1]
    except Exception:  # The trial may break any rule of a user's own step.
        y = inspect.signature(step.fit).parameters.get("y")
        return y is not None and y.default is y.empty


def _trial_spectra(X: Any) -> Any:
    X = X if hasattr(X, "shape") else np.asarray(X)
    rows = _safe_indexing(X, np.arange(_ROWS) % X.shape[0])
    with suppress(TypeError, ValueError):  # Columns of text stay as they are.
        rows = rows * np.random.default_rng(0).uniform(0.9, 1.1, rows.shape)
    return rows.reset_index(drop=True) if hasattr(rows, "iloc") else rows


def _try(step: Any, X: Any) -> bool:
    def fitted(y: Any) -> Any:
        return clone(step, safe=False).fit(X, y)

    with suppress(Exception):
        fitted(object()).transform(X)  # So the step never looked at y.
        return False
    responses = np.random.default_rng(0).uniform(1, 2, (2, _ROWS))
    with suppress(TypeError, ValueError):
        # Give a selection something to find: another channel each time.
        channels = np.asarray(X, dtype=float)[:, [0, -1]].T
        responses += 100 * channels.argsort().argsort()
    first, second = (joblib.hash(vars(fitted(y))) for y in responses)
    return bool(first != second)
