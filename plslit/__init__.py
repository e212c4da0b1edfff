"""Prediction uncertainty for partial least squares regression."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from plslit import _released

if TYPE_CHECKING:
    from plslit import checks, datasets
    from plslit._estimator.pls import PLS
    from plslit._estimator.regressor import IntervalRegressor
    from plslit._estimator.report import PLSWarning
    from plslit._estimator.results import Diagnostics, Interval
    from plslit._estimator.wrappers import diagnostics, predict_interval

__version__ = "0.1.0"

__all__ = [
    "PLS",
    "Diagnostics",
    "Interval",
    "IntervalRegressor",
    "PLSWarning",
    "checks",
    "datasets",
    "diagnostics",
    "predict_interval",
]

# Loaded on first use, so that plslit.formulas does not need scikit-learn.
_HOMES = {
    "PLS": "_estimator.pls",
    "Diagnostics": "_estimator.results",
    "Interval": "_estimator.results",
    "IntervalRegressor": "_estimator.regressor",
    "PLSWarning": "_estimator.report",
    "diagnostics": "_estimator.wrappers",
    "predict_interval": "_estimator.wrappers",
}

_released.register()

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name in _HOMES:
            return getattr(import_module(f"plslit.{_HOMES[name]}"), name)
        if name in ("checks", "datasets", "formulas", "plots"):
            return import_module(f"plslit.{name}")
        raise AttributeError(f"module 'plslit' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
