"""The jackknife test of the coefficients."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from plslit._estimator.calibration import Calibration
from plslit._estimator.inputs import Array
from plslit._estimator.labels import Labels
from plslit._estimator.results import as_frame, as_text
from plslit.formulas.laboratory import jackknife_test


@dataclass(frozen=True, eq=False, repr=False)
class CoefficientTest:
    """Whether each coefficient stands clear of zero.

    Attributes
    ----------
    coef : array of shape (p,)
        The coefficients, in the original units.
    std : array of shape (p,)
        Their standard errors.
    t : array of shape (p,)
        The ratio of the two.
    p : array of shape (p,)
        Its two-sided p-value. There is no correction
        for the number of channels. A constant channel has 1.
    df : int
        The number of folds, less one.
    channels : list or None
        The column labels of the calibration, if it was a DataFrame.
    """

    coef: Array
    std: Array
    t: Array
    p: Array
    df: int
    channels: Labels = None

    def _columns(self) -> dict[str, Array]:
        names = ("coef", "std", "t", "p")
        return {name: getattr(self, name) for name in names}

    def to_frame(self) -> Any:
        """Return a pandas DataFrame, with a row for each channel."""
        return as_frame(self._columns(), self.channels)

    def __len__(self) -> int:
        return len(self.coef)

    def __repr__(self) -> str:
        title = (
            f"{np.sum(self.p < 0.05)} of {len(self)} coefficients have "
            f"p < 0.05, by the jackknife ({self.df} df)"
        )
        labels = self.channels and np.fromiter(self.channels, object)
        return as_text(title, self._columns(), labels, 3)


def coefficient_test(cal: Calibration, channels: Labels) -> CoefficientTest:
    """Test the coefficients on the calibration's own folds."""
    cal.warn_of_leaks()
    count = int(cal.folds.of_sample.max()) + 1
    models = cal.fold_models(np.full(count, min(cal.A, cal.fold_limit)))
    # In a constant channel, both the coefficient and its scatter are rounding.
    unit = cal.data.X.any(axis=0) / cal.data.divisor
    coef = cal.fit.coefficients * unit
    std, t, p = jackknife_test(coef, models[:, :-1] * unit)
    return CoefficientTest(coef, std, t, p, count - 1, channels)
