"""Follow a fitted model through scikit-learn's wrappers, to what it wraps."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from sklearn.compose import TransformedTargetRegressor
from sklearn.feature_selection import RFE
from sklearn.frozen import FrozenEstimator
from sklearn.pipeline import Pipeline
from sklearn.utils.validation import check_is_fitted

from plslit._estimator.inputs import Array


@dataclass(frozen=True)
class Route:
    """What is done to spectra and responses on their way to the last model."""

    steps: list[tuple[str, Any]] = field(default_factory=list)
    """The names and transformers of the spectra, in order."""
    targets: list[Any] = field(default_factory=list)
    """The transformers of the responses, in order."""

    def spectra(self, X: Any) -> Any:
        """Preprocess raw spectra."""
        for _, step in self.steps:
            X = step.transform(X)
        return X

    def forward(self, y: Array) -> Array:
        """Put responses on the scale of the last model."""
        return _through([target.transform for target in self.targets], y)

    def inverse(self, y: Array) -> Array:
        """Undo ``forward``."""
        return _through([t.inverse_transform for t in self.targets[::-1]], y)


def _through(functions: list[Any], y: Array) -> Array:
    for function in functions:
        y = np.reshape(np.asarray(function(y.reshape(len(y), -1))), y.shape)
    return y


def _transformers(steps: Any) -> Iterator[tuple[str, Any]]:
    for name, step in steps:
        if isinstance(step, Pipeline):
            yield from _transformers(step.steps)
        elif hasattr(step, "transform"):  # Not "passthrough", nor a sampler.
            yield name, step


def follow(model: Any) -> tuple[Route, list[Any]]:
    """Return the route, and each model from the outermost to the last."""
    route, models = Route(), [model]
    while True:
        if isinstance(model, Pipeline):
            route.steps.extend(_transformers(model.steps[:-1]))
            model = model[-1]
        elif isinstance(model, TransformedTargetRegressor):
            check_is_fitted(model)
            route.targets.append(model.transformer_)
            model = model.regressor_
        elif isinstance(model, RFE):
            check_is_fitted(model)
            route.steps.append((type(model).__name__.lower(), model))
            model = model.estimator_
        elif isinstance(model, FrozenEstimator):
            model = model.estimator
        elif hasattr(model, "best_estimator_"):
            model = model.best_estimator_
        elif hasattr(model, "refit"):
            check_is_fitted(model)
            raise ValueError(
                f"this {type(model).__name__} kept no model: use refit=True"
            )
        else:
            return route, models
        models.append(model)
