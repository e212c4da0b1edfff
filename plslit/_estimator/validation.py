"""Judge a fitted model by new samples that have reference values."""

import textwrap
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from plslit._estimator import inputs, scans
from plslit._estimator.folds import specimen_codes
from plslit._estimator.inputs import Array
from plslit._estimator.labels import require_same_rows, row_index
from plslit._estimator.report import warn
from plslit._estimator.results import Interval
from plslit._estimator.wrappers import predict_interval
from plslit.formulas.jackknife import effective_size
from plslit.formulas.laboratory import noticeable_coverage, validation_figures

_SIGNIFICANT = 0.05


def _p(value: float) -> str:
    return "p < 0.001" if value < 0.001 else f"p = {value:.2g}"


@dataclass(frozen=True, eq=False, repr=False)
class ValidationReport:
    """How a model fared on new samples. Printing it gives a verdict.

    An error is the reference value less the prediction. The figures are
    taken over all the rows, and the two tests count specimens.

    Attributes
    ----------
    n : int
        The number of rows.
    n_groups : int
        The number of specimens.
    bias : float
        The mean of the errors.
    sep : float
        Their standard deviation.
    rmsep : float
        Their root mean square.
    slope : float
        Of the reference values regressed on the predictions.
    rpd : float
        The standard deviation of the reference values, over ``sep``.
    coverage : float
        The share of the reference values inside their intervals.
    bias_p : float
        From the two-sided t test that the expected error is zero.
    coverage_p : float
        From the one-sided binomial test: the chance of covering so few,
        if the intervals were right.
    reference : array of shape (n,)
    interval : Interval
    """

    n: int
    n_groups: int
    bias: float
    sep: float
    rmsep: float
    slope: float
    rpd: float
    coverage: float
    bias_p: float
    coverage_p: float
    reference: Array
    interval: Interval

    @property
    def passed(self) -> bool:
        """Whether neither test objects at 5%."""
        return min(self.bias_p, self.coverage_p) >= _SIGNIFICANT

    def _verdict(self) -> str:
        faults = []
        if self.bias_p < _SIGNIFICANT:
            side = "low" if self.bias > 0 else "high"
            size = abs(self.bias)
            faults.append(f"the predictions are too {side}, by {size:.3g}")
        if self.coverage_p < _SIGNIFICANT:
            faults.append("the intervals miss too often")
        if faults:
            return f"Failed: {', and '.join(faults)}."
        reach = noticeable_coverage(self.n_groups, self.interval.level)
        return (
            "Passed: no sign of bias, or of too many misses. With "
            f"{self.n_groups} specimens, a fall in coverage to {reach:.0%} "
            "would be noticed four times in five."
        )

    def _unusual(self) -> str:
        # Such spectra widen the intervals, which can hide a fault from a test.
        unusual = self.interval.unusual
        if unusual is None or unusual.sum() <= max(2, self.n / 4):
            return ""
        return (
            f" Note that {unusual.sum()} of the {self.n} spectra are unlike "
            "the calibration."
        )

    def __repr__(self) -> str:
        band, counted = self.interval, f"{self.n} samples"
        if self.n_groups < self.n:
            counted = f"{self.n} scans of {self.n_groups} specimens"
        return "\n".join(
            [
                f"Validation on {counted}",
                f"bias {self.bias:.3g} ({_p(self.bias_p)}), SEP "
                f"{self.sep:.3g}, RMSEP {self.rmsep:.3g}, slope "
                f"{self.slope:.3f}, RPD {self.rpd:.1f}",
                f"{100 * band.level:g}% intervals by {band.method} cover "
                f"{self.coverage:.1%} ({_p(self.coverage_p)})",
                textwrap.fill(self._verdict() + self._unusual(), 75),
            ]
        )


def validate(
    model: Any,
    X: Any,
    y: ArrayLike,
    method: str = "auto",
    level: float = 0.95,
    *,
    groups: ArrayLike | None = None,
    **options: Any,
) -> ValidationReport | list[ValidationReport]:
    """Test whether a fitted model holds for new samples.

    The tests are textbook ones, and follow no published standard.

    Parameters
    ----------
    model : anything that :func:`predict_interval` takes
        A ``MultiOutputRegressor`` gives a list, with a report for each
        column of ``y``.
    X : array or DataFrame of shape (m, p)
        Raw spectra of samples that had no part in the calibration.
    y : array or Series of shape (m,)
        Their reference values. A Series with the labels of ``X`` in
        another order is refused.
    method : str
    level : float
    **options
        As for :func:`predict_interval`. Pass ``target="true_value"``
        only if ``y`` is free of the reference method's noise.
    groups : array or Series of shape (m,), optional
        Equal labels mark scans of one specimen. Without them, repeated
        scans make both tests far too ready to object.

    Examples
    --------
    >>> from plslit import PLS, datasets
    >>> meat = datasets.load("tecator", response="fat")
    >>> model = PLS().fit(meat.X[:172], meat.y[:172])
    >>> report = validate(model, meat.X[172:], meat.y[172:])
    >>> report.n, round(report.rmsep, 1), report.passed
    (43, 2.1, True)
    """
    bands = predict_interval(model, X, method, level, **options)
    if isinstance(bands, Interval):
        return _report(bands, y, groups, row_index(X))
    table, shape = inputs.numbers(y, "y"), (len(bands[0]), len(bands))
    if table.shape != shape:
        raise ValueError(
            f"y must have a column for each response, shape {shape}; got "
            f"{table.shape}"
        )
    require_same_rows(row_index(X), y, "y")
    return [
        _report(band, column, groups, row_index(X))
        for band, column in zip(bands, table.T, strict=True)
    ]


def _report(
    band: Interval, y: Any, groups: Any, index: Any
) -> ValidationReport:
    n = len(band)
    reference = inputs.response(y, n, index).copy()
    codes = (
        np.arange(n) if groups is None else specimen_codes(groups, n, index)
    )
    if (specimens := int(codes.max()) + 1) < 2:
        raise ValueError("a validation needs at least 2 specimens; got 1")
    if np.ptp(band.prediction) == 0:
        raise ValueError(
            f"all {n} predictions are the same, so there is no slope. Are "
            "the rows of X copies of one spectrum?"
        )
    found = scans.suspects(None, reference) if groups is None else None
    # Independent samples at the levels of a design have unlike errors.
    errors = reference - band.prediction
    if found is not None and effective_size(errors, found) < 0.6 * n:
        warn(
            f"the {n} rows look like repeated scans of {found.max() + 1} "
            "specimens, with equal y and similar errors. That makes both "
            "tests too ready to object: pass groups"
        )
    covered = (band.lower <= reference) & (reference <= band.upper)
    figures = validation_figures(
        reference, band.prediction, covered, band.level, codes
    )
    return ValidationReport(n, specimens, *figures, reference, band)
