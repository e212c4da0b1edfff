"""Prediction uncertainty for partial least squares regression."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from plslit import _released

if TYPE_CHECKING:
    from plslit import checks, datasets
    from plslit._estimator.coefficients import CoefficientTest
    from plslit._estimator.detection import DetectionLimit
    from plslit._estimator.noise import ReplicateNoise, replicate_noise
    from plslit._estimator.pls import PLS
    from plslit._estimator.regressor import IntervalRegressor
    from plslit._estimator.report import PLSWarning
    from plslit._estimator.results import Diagnostics, Interval
    from plslit._estimator.validation import ValidationReport, validate
    from plslit._estimator.wrappers import diagnostics, predict_interval
    from plslit._reading import Spectra, read

__version__ = "0.2.0"

__all__ = [
    "PLS",
    "CoefficientTest",
    "DetectionLimit",
    "Diagnostics",
    "Interval",
    "IntervalRegressor",
    "PLSWarning",
    "ReplicateNoise",
    "ValidationReport",
    "Spectra",
    "checks",
    "datasets",
    "diagnostics",
    "predict_interval",
    "read",
    "replicate_noise",
    "validate",
]

# Loaded on first use, so that plslit.formulas does not need scikit-learn.
_HOMES = {
    "Spectra": "_reading",
    "read": "_reading",
    "PLS": "_estimator.pls",
    "CoefficientTest": "_estimator.coefficients",
    "DetectionLimit": "_estimator.detection",
    "Diagnostics": "_estimator.results",
    "Interval": "_estimator.results",
    "IntervalRegressor": "_estimator.regressor",
    "PLSWarning": "_estimator.report",
    "ReplicateNoise": "_estimator.noise",
    "ValidationReport": "_estimator.validation",
    "diagnostics": "_estimator.wrappers",
    "predict_interval": "_estimator.wrappers",
    "replicate_noise": "_estimator.noise",
    "validate": "_estimator.validation",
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
