"""Tell whether a preprocessing step may have learned from the responses."""

import inspect
import warnings
from contextlib import suppress
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from scipy import sparse
from sklearn.base import clone
from sklearn.utils import _safe_indexing, get_tags

_ROWS = 60  # of the trial data

# By fitted step: its settings when it was tried, and the verdict.
_verdicts: WeakKeyDictionary[Any, tuple[str, bool]] = WeakKeyDictionary()


def learns_from_y(step: Any, X: Any) -> bool:
    """Ask the step, or else try a copy on spectra like its input ``X``.

    Many steps that learn from y do not declare it, and many that take a
    ``y`` ignore it, so neither tags nor signatures settle the matter.
    """
    with suppress(AttributeError):
        if get_tags(step).target_tags.required:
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
    def result(y: Any) -> Any:
        found = clone(step, safe=False).fit(X, y).transform(X)
        return found.toarray() if sparse.issparse(found) else np.asarray(found)

    with suppress(Exception):
        result(object())  # A step that can do this never looked at y.
        return False
    first, second = np.random.default_rng(0).uniform(1, 2, (2, _ROWS))
    return not np.array_equal(result(first), result(second))
