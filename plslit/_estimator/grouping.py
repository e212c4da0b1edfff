"""Fit a workflow so that everything in it that splits knows the groups."""

from collections.abc import Iterator
from numbers import Integral
from typing import Any

import numpy as np
from sklearn import config_context
from sklearn.frozen import FrozenEstimator
from sklearn.model_selection import GroupKFold
from sklearn.utils.metadata_routing import get_routing_for_object
from sklearn.utils.validation import has_fit_parameter

from plslit._estimator.inputs import Array
from plslit._estimator.pls import PLS


def parts(thing: Any, frozen: bool = False) -> Iterator[Any]:
    """Yield every estimator that a fit may use, a search's candidates too.

    Those that a fit leaves as they are count only if ``frozen`` is true.
    """
    if isinstance(thing, dict):
        thing = list(thing.values())
    if isinstance(thing, list | tuple):
        for item in thing:
            yield from parts(item, frozen)
    elif isinstance(thing, FrozenEstimator) and not frozen:
        return
    elif hasattr(thing, "get_params") and not isinstance(thing, type):
        yield thing
        yield from parts(thing.get_params(deep=False), frozen)


def splits_by_groups(model: Any) -> bool:
    """Tell whether a search's splitter asks for groups."""
    routing = get_routing_for_object(getattr(model, "cv", None))
    return bool(routing.consumes("split", ["groups"]))


def fit_with_groups(model: Any, X: Any, y: Array, groups: Array | None) -> Any:
    """Fit our own copy of a workflow, with metadata routing on or off."""
    if groups is None:
        return model.fit(X, y)
    with config_context(enable_metadata_routing=True):
        for part in parts(model):
            if has_fit_parameter(part, "groups"):
                part.set_fit_request(groups=True)
            # A search's own default would divide the groups among its folds.
            cv = getattr(part, "cv", "no folds")
            if isinstance(cv, Integral | None) and not isinstance(part, PLS):
                count = min(int(cv or 5), len(np.unique(groups)))
                part.cv = GroupKFold(count)
        return model.fit(X, y, groups=groups)
