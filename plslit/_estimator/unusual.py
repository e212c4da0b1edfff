"""How unlike the calibration new spectra are."""

from typing import Any

from plslit._estimator.calibration import Calibration
from plslit._estimator.inputs import Array
from plslit._estimator.results import Diagnostics
from plslit.formulas.deviation import q_limit, t2_limit


def diagnose(
    cal: Calibration,
    X: Array,
    held_q: Array,
    level: float,
    precision: float,
    labels: Any,
) -> Diagnostics:
    """Measure raw spectra, whose own type has rounded by ``precision``.

    ``held_q`` are the X-residuals of the calibration, cross-validated.
    """
    n = cal.n
    h, q = cal.over(X, cal.leverage), cal.over(X, cal.x_residual)
    t2, most_t2 = (n - 1) * (h - 1 / n), t2_limit(n, cal.A, level)
    # Below the floor, Q is rounding error and must raise no alarm.
    floor = cal.data.q_floor(precision)
    most_q = max(q_limit(held_q, level), floor)
    return Diagnostics(
        leverage=h,
        t2=t2,
        q=q,
        leverage_limit=1 / n + most_t2 / (n - 1),
        t2_limit=most_t2,
        q_limit=most_q,
        outside=(t2 > most_t2) | (q > most_q),
        level=level,
        labels=labels,
    )
