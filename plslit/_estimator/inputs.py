"""Turn what the user passed into float64 arrays, or say why we cannot."""

from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from sklearn.exceptions import DataConversionWarning

from plslit._estimator.labels import (
    Labels,
    channel_order,
    column_labels,
    plain,
    require_same_rows,
    row_index,
)
from plslit._estimator.report import warn

Array = NDArray[Any]

# Variances hold sixth powers of the data, which must stay within float64.
LARGEST = 1e40


def _place(data: Any, name: str, position: tuple[int, ...]) -> str:
    """Name one element, by position and by any labels."""
    if not position:
        return name
    labelled = [
        f"{kind} {plain(labels)[i]!r}"
        for kind, labels, i in zip(
            ("row", "column"),
            (row_index(data), column_labels(data)),
            position,
            strict=False,
        )
        if labels is not None
    ]
    where = f"{name}[{', '.join(map(str, position))}]"
    return f"{where} ({', '.join(labelled)})" if labelled else where


def _from_objects(data: Any, name: str) -> Array:
    """Convert element by element, to find the one that is no number."""
    objects = np.asarray(data, dtype=object)
    values = np.empty(objects.shape)
    for position, item in np.ndenumerate(objects):
        if isinstance(item, str | bytes):
            raise ValueError(
                f"{_place(data, name, position)} is the text {item!r}; only "
                "numbers are allowed. If it came from a file, check the "
                "separator, the decimal mark and the columns of labels"
            )
        missing = item is None or type(item).__name__ == "NAType"
        try:
            values[position] = np.nan if missing else float(item)
        except TypeError as error:
            where = _place(data, name, position)
            raise TypeError(f"{where} is not a number: {error}") from None
    return values


def rectangular(data: Any, name: str) -> Array:
    """Return an array of whatever type the data have."""
    try:
        return np.asarray(data)
    except ValueError:
        raise ValueError(f"the rows of {name} differ in length") from None


def numbers(data: Any, name: str) -> Array:
    """Return finite float64 values; the result may share memory."""
    if sparse.issparse(data):
        raise TypeError(
            f"{name} is sparse, and centring needs dense data: pass "
            f"{name}.toarray()"
        )
    values = rectangular(data, name)
    if values.dtype.kind == "c":
        raise ValueError(f"Complex data not supported: {name} must be real")
    if values.dtype.kind in "OUST":
        values = _from_objects(data, name)
    if values.dtype.kind not in "biuf":
        raise ValueError(f"{name} holds {values.dtype}, not plain numbers")
    values = values.astype(float, copy=False)
    if np.ma.is_masked(data):
        values = np.where(data.mask, np.nan, values)
    # A comparison with NaN is false, so this finds every kind of fault.
    if values.size and not -LARGEST <= values.min() <= values.max() <= LARGEST:
        bad = ~(np.abs(values) <= LARGEST)
        position = tuple(map(int, np.unravel_index(bad.argmax(), bad.shape)))
        value = values[position]
        raise ValueError(
            f"{_place(data, name, position)} is "
            f"{'NaN' if np.isnan(value) else value}; only finite numbers up "
            f"to {LARGEST:g} in size are allowed ({bad.sum()} of {bad.size} "
            "values are not)"
        )
    return values


def precision(data: Any) -> float:
    """Return the relative rounding that the data's own type has done."""
    kinds = set(getattr(data, "dtypes", [getattr(data, "dtype", None)]))
    sizes = {
        getattr(k, "itemsize", 8)
        for k in kinds
        if getattr(k, "kind", "") == "f"
    }
    return float(np.finfo(f"f{min(sizes | {8})}").eps)


def spectra(X: Any, least: int) -> Array:
    """Return spectra of shape (n, p), with at least ``least`` rows."""
    values = numbers(X, "X")
    if values.ndim != 2:
        raise ValueError(
            "X must have a row for each sample and a column for each "
            f"channel; got shape {values.shape}. Reshape your data: one "
            "spectrum is x.reshape(1, -1), or frame.loc[[label]]"
        )
    for count, needed, what in zip(
        values.shape, (least, 1), ("sample", "feature"), strict=True
    ):
        if count < needed:
            raise ValueError(
                f"X has {count} {what}(s) (shape={values.shape}) while a "
                f"minimum of {needed} is required."
            )
    return values


def require_width(X: Any, p: int, model: str) -> None:
    """Refuse a table that has not p columns."""
    if X.shape[1] != p:
        raise ValueError(
            f"X has {X.shape[1]} features, but {model} is expecting {p} "
            "features as input: the channels that it was fitted to"
        )


def new_spectra(X: Any, channels: Labels, p: int) -> Array:
    """Return spectra whose p channels are in the order of the fit."""
    order = channel_order(channels, column_labels(X), "X")
    values = spectra(X, least=1)
    require_width(values, p, "PLS")
    return values if order is None else values[:, order]


def response(y: Any, n: int, index: Any) -> Array:
    """Return one response for each of the n rows of X."""
    if y is None:
        raise ValueError(
            "PLS requires y to be passed, but the target y is None"
        )
    values = numbers(y, "y")
    if values.ndim == 2 and values.shape[1] == 1:
        warn(
            "A column-vector y was passed when a 1d array was expected. It "
            "is read as one response; y.ravel() avoids this warning.",
            DataConversionWarning,
        )
        values = values[:, 0]
    if values.ndim != 1:
        raise ValueError(
            f"y has shape {values.shape}, but PLS takes one response, of "
            f"shape ({n},). For several responses, fit a model to each, "
            "as scikit-learn's MultiOutputRegressor does"
        )
    if len(values) != n:
        raise ValueError(f"X has {n} samples, but y has {len(values)}")
    require_same_rows(index, y, "y")
    return values


def noise(
    sigma: Any,
    name: str,
    shape: tuple[int, ...],
    channels: Labels = None,
    index: Any = None,
) -> Array:
    """Return standard deviations whose shape is a tail of ``shape``."""
    values = numbers(sigma, name)
    allowed = [shape[i:] for i in range(len(shape))]
    if values.ndim and values.shape not in allowed:
        shapes = "".join(f", or have shape {s}" for s in reversed(allowed))
        raise ValueError(
            f"{name} must be one number{shapes}; got shape {values.shape}"
        )
    if values.min() < 0:
        raise ValueError(
            f"{name} is a standard deviation, and cannot be negative; got "
            f"{values.min():g}"
        )
    given = column_labels(sigma)
    if values.ndim == 2:
        require_same_rows(index, sigma, name)
    elif (labels := row_index(sigma)) is not None:
        given = plain(labels)
    order = channel_order(channels, given, name)
    return values if order is None else values[..., order]


def whole_number(value: Any, name: str, least: int) -> int:
    """Return an integer that is at least ``least``."""
    whole = isinstance(value, Integral) and not isinstance(value, bool)
    if not (whole and value >= least):
        raise ValueError(
            f"{name} must be a whole number, {least} or more; got {value!r}"
        )
    return int(value)


def probability(level: Any) -> float:
    """Return a level strictly between 0 and 1."""
    value = float(level) if isinstance(level, Real) else np.nan
    if not 0 < value < 1:
        hint = f". For {value:g}%, pass {value / 100:g}"
        raise ValueError(
            f"level must be a number between 0 and 1; got {level!r}"
            + (hint if 1 < value < 100 else "")
        )
    return value


def require_memory(count: int, what: str, limit_gib: Any) -> None:
    """Refuse a request for ``count`` numbers that exceeds the limit."""
    if not (isinstance(limit_gib, Real) and float(limit_gib) > 0):
        raise ValueError(
            f"memory_limit_gib must be a positive number; got {limit_gib!r}"
        )
    if (needed := 8 * count / 2**30) > float(limit_gib):
        raise ValueError(
            f"{what} would need {needed:.3g} GiB of memory, and the limit is "
            f"{limit_gib} GiB. Ask for less, or raise the limit with "
            "set_params(memory_limit_gib=...)"
        )
