"""What the estimator returns: intervals and diagnostics."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

_Array = NDArray[Any]

_SHOWN = 5  # rows at each end of a long table


def _frame(columns: dict[str, _Array], labels: Any) -> Any:
    try:
        import pandas
    except ModuleNotFoundError as error:
        raise ModuleNotFoundError("to_frame needs pandas") from error
    return pandas.DataFrame(columns, index=labels, copy=True)


def _text(
    title: str, columns: dict[str, _Array], labels: Any, digits: int = 6
) -> str:
    count = len(next(iter(columns.values())))
    rows = list(range(count))
    if cut := count > 2 * _SHOWN:
        rows = rows[:_SHOWN] + rows[-_SHOWN:]
    names = list(map(str, rows if labels is None else labels[rows].tolist()))
    table = [["", *(n if n.isprintable() else repr(n) for n in names)]]
    table += [[name, *_cells(v[rows], digits)] for name, v in columns.items()]
    first, *others = (max(map(len, column)) for column in table)
    lines = [
        "  ".join([label.ljust(first), *map(str.rjust, cells, others)])
        for label, *cells in zip(*table, strict=True)
    ]
    if cut:
        lines.insert(_SHOWN + 1, "...")
    return "\n".join([title, *lines])


def _cells(values: _Array, digits: int) -> list[str]:
    if values.dtype == bool:
        return [str(value) for value in values]
    return [f"{value:#.{digits}g}" for value in values]


def _samples(count: int) -> str:
    return f"{count} sample{'' if count == 1 else 's'}"


@dataclass(frozen=True, eq=False, repr=False)
class Interval:
    """Prediction intervals for new reference measurements, in units of y.

    Attributes
    ----------
    prediction, lower, upper : arrays of shape (m,)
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
    """

    prediction: _Array
    lower: _Array
    upper: _Array
    std: _Array | None
    df: float | None
    method: str
    level: float
    labels: Any = None

    def _columns(self) -> dict[str, _Array]:
        names = ("prediction", "lower", "upper", "std")
        columns = {name: getattr(self, name) for name in names}
        return {name: v for name, v in columns.items() if v is not None}

    def to_frame(self) -> Any:
        """Return a pandas DataFrame, indexed by the samples' labels."""
        return _frame(self._columns(), self.labels)

    def __len__(self) -> int:
        return len(self.prediction)

    def __repr__(self) -> str:
        df = "" if self.df is None else f" ({self.df:.4g} df)"
        title = (
            f"{100 * self.level:g}% prediction intervals by {self.method}"
            f"{df}, {_samples(len(self))}"
        )
        size = np.median(np.abs(self.prediction))
        # Far from zero, more digits are needed to tell the ends apart.
        width, digits = np.median(self.upper - self.lower), 6
        while digits < 15 and 0 < width < size * 10.0 ** (3 - digits):
            digits += 1
        return _text(title, self._columns(), self.labels, digits)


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
    leverage_limit, t2_limit, q_limit : float
        An ordinary new sample stays below each with probability
        ``level``.
    outside : boolean array of shape (m,)
        True where either distance exceeds its limit. There are two
        tests, so up to twice ``1 - level`` of ordinary samples fail.
    level : float
    labels : pandas.Index or None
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

    def _columns(self) -> dict[str, _Array]:
        names = ("leverage", "t2", "q", "outside")
        return {name: getattr(self, name) for name in names}

    def to_frame(self) -> Any:
        """Return a pandas DataFrame, indexed by the samples' labels."""
        return _frame(self._columns(), self.labels)

    def __len__(self) -> int:
        return len(self.q)

    def __repr__(self) -> str:
        title = (
            f"{self.outside.sum()} of {_samples(len(self))} outside the "
            f"{100 * self.level:g}% limits (t2 {self.t2_limit:.4g}, "
            f"q {self.q_limit:.4g})"
        )
        return _text(title, self._columns(), self.labels)
