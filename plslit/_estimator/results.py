"""What the estimator returns: intervals and diagnostics."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

_Array = NDArray[Any]

_SHOWN = 5  # rows at each end of a long table

STRANGE = 0.05
"""A sample is marked as unusual if its p-value is below this."""


def as_frame(columns: dict[str, _Array], labels: Any) -> Any:
    """Return a pandas DataFrame of copies."""
    try:
        import pandas
    except ModuleNotFoundError as error:
        raise ModuleNotFoundError("to_frame needs pandas") from error
    return pandas.DataFrame(columns, index=labels, copy=True)


def _shown(count: int) -> list[int]:
    rows = list(range(count))
    return rows[:_SHOWN] + rows[-_SHOWN:] if count > 2 * _SHOWN else rows


def _table(
    columns: dict[str, _Array],
    forms: dict[str, str],
    labels: Any,
    marked: _Array | None = None,
) -> list[str]:
    """Return the lines of a table; a long one loses its middle."""
    count = len(next(iter(columns.values())))
    rows = _shown(count)
    names = list(map(str, rows if labels is None else labels[rows].tolist()))
    table = [["", *(n if n.isprintable() else repr(n) for n in names)]]
    for name, values in columns.items():
        cells = values[rows].tolist()
        table.append([name, *(format(cell, forms[name]) for cell in cells)])
    first, *others = (max(map(len, column)) for column in table)
    lines = [
        "  ".join([label.ljust(first), *map(str.rjust, cells, others)])
        for label, *cells in zip(*table, strict=True)
    ]
    for line, row in enumerate(rows, 1):
        if marked is not None and marked[row]:
            lines[line] += "  *"
    if len(rows) < count:
        lines.insert(_SHOWN + 1, "...")
    return lines


def as_text(
    title: str, columns: dict[str, _Array], labels: Any, digits: int = 4
) -> str:
    """Return a table with so many significant digits."""
    forms = {
        name: "" if values.dtype == bool else f"#.{digits}g"
        for name, values in columns.items()
    }
    return "\n".join([title, *_table(columns, forms, labels)])


def _justified(lower: _Array, upper: _Array) -> str:
    """Return the format that shows the least half-width to two digits."""
    halves = (upper - lower) / 2
    known = np.isfinite(halves) & (halves > 0)
    if not known.any():
        return "z#.6g"
    largest = np.abs([lower[known], upper[known]]).max()
    first = math.floor(math.log10(largest))
    last = max(math.floor(math.log10(halves[known].min())) - 1, first - 15)
    if last > 2 or first < -4:
        return f"z.{first - last}e"
    return f"z.{max(-last, 0)}f"


def _samples(count: int) -> str:
    return f"{count} sample{'' if count == 1 else 's'}"


@dataclass(frozen=True, eq=False, repr=False)
class Interval:
    """Prediction intervals for new samples, in units of y.

    Attributes
    ----------
    prediction : array of shape (m,)
    lower : array of shape (m,)
    upper : array of shape (m,)
    std : array of shape (m,), or None
        Standard deviation of each prediction error. The jackknife
        methods have none.
    df : float or None
        Degrees of freedom of ``std``.
    method : str
        The method that was used; never ``"auto"``.
    level : float
    labels : pandas.Index or None
        The index of the new spectra, if they were a DataFrame.
    unusual : boolean array of shape (m,), or None
        True where the ``p_value`` of :class:`Diagnostics` is below 0.05,
        so that the interval may not hold. None if the samples were not
        judged: that takes a cross-validation of 20 specimens or more, and
        none is run for this alone.
    target : str
        What the intervals should cover: a new reference ``"measurement"``,
        or the ``"true_value"``.
    """

    prediction: _Array
    lower: _Array
    upper: _Array
    std: _Array | None
    df: float | None
    method: str
    level: float
    labels: Any = None
    unusual: NDArray[np.bool_] | None = None
    target: str = "measurement"

    def _columns(self) -> dict[str, _Array]:
        names = ("prediction", "lower", "upper", "std")
        columns = {name: getattr(self, name) for name in names}
        return {name: v for name, v in columns.items() if v is not None}

    def to_frame(self) -> Any:
        """Return a pandas DataFrame, indexed by the samples' labels."""
        return as_frame(self._columns(), self.labels)

    def __len__(self) -> int:
        return len(self.prediction)

    def __repr__(self) -> str:
        df = "" if self.df is None else f" ({self.df:.4g} df)"
        kind = "prediction intervals"
        if self.target == "true_value":
            kind = "intervals for the true value"
        title = (
            f"{100 * self.level:g}% {kind} by {self.method}{df}, "
            f"{_samples(len(self))}"
        )
        columns, rows = self._columns(), _shown(len(self))
        lower, upper = self.lower[rows], self.upper[rows]
        forms = dict.fromkeys(columns, _justified(lower, upper))
        lines = [title, *_table(columns, forms, self.labels, self.unusual)]
        if self.unusual is not None and self.unusual.any():
            lines.append(
                f"* Unlike the calibration (p < {STRANGE}), so the interval "
                f"may not hold: {self.unusual.sum()} of {len(self)}."
            )
        if (lower < 0).any() and (upper > 0).any():
            lines.append(
                "If y cannot be negative, read a negative end as 0: there "
                "may be none at all."
            )
        return "\n".join(lines)


@dataclass(frozen=True, eq=False, repr=False)
class Diagnostics:
    """How far each new spectrum lies from the calibration.

    Attributes
    ----------
    leverage : array of shape (m,)
        Distance within the model, with the 1/n.
    t2 : array of shape (m,)
        The same distance as Hotelling's T-squared.
    q : array of shape (m,)
        Squared distance from the model; in autoscaled units if the
        model autoscales.
    leverage_limit : float
        An ordinary new sample stays below it with probability ``level``.
    t2_limit : float
        The same for ``t2``.
    q_limit : float
        The same for ``q``.
    outside : boolean array of shape (m,)
        True where either distance exceeds its limit. That joins two
        tests, so about twice ``1 - level`` of ordinary samples fail, and
        more where the limits' assumed distributions do not fit.
    level : float
    labels : pandas.Index or None
    p_value : array of shape (m,)
        One test of both distances: the sample's rank among the
        cross-validated ones. About 5% of ordinary samples fall below
        0.05; fewer if :class:`PLS` has a few large folds. It cannot be
        much less than 1 / (n + 1), however far off a sample is.
    """

    leverage: _Array
    t2: _Array
    q: _Array
    leverage_limit: float
    t2_limit: float
    q_limit: float
    outside: NDArray[np.bool_]
    level: float
    labels: Any = None
    p_value: _Array | None = None

    def _columns(self) -> dict[str, _Array]:
        names = ("leverage", "t2", "q", "outside", "p_value")
        columns = {name: getattr(self, name) for name in names}
        return {name: v for name, v in columns.items() if v is not None}

    def to_frame(self) -> Any:
        """Return a pandas DataFrame, indexed by the samples' labels."""
        return as_frame(self._columns(), self.labels)

    def __len__(self) -> int:
        return len(self.q)

    def __repr__(self) -> str:
        title = (
            f"{self.outside.sum()} of {_samples(len(self))} outside the "
            f"{100 * self.level:g}% limits (t2 {self.t2_limit:.4g}, "
            f"q {self.q_limit:.4g})"
        )
        return as_text(title, self._columns(), self.labels)
