"""The estimators: they validate, cache and dispatch to the formulas."""
