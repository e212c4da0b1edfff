"""The estimators: they validate, cache and dispatch to the formulas."""

from plslit._estimator.pls import PLS  # Pickles of 0.1.0 look for it here.

__all__ = ["PLS"]
