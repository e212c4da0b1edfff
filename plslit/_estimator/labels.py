"""Read the labels of pandas and xarray objects, and check that they agree."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from plslit._estimator.report import warn

Labels = list[Any] | None


def is_missing(value: Any) -> bool:
    """Tell whether a value is None, NaN or pandas' NA."""
    # NaN differs from itself, and NA is neither true nor false.
    return value is None or (value == value) not in {True}


def plain(labels: Iterable[Any]) -> list[Any]:
    """Return Python values that compare safely; a missing one is None."""
    values = labels.tolist() if hasattr(labels, "tolist") else labels
    return [None if is_missing(label) else label for label in values]


def _coordinates(data: Any, axis: int) -> Any:
    """Return the index along one axis of an xarray, or None."""
    dims = getattr(data, "dims", None)
    if isinstance(dims, tuple) and axis < len(dims):
        return getattr(data, "indexes", {}).get(dims[axis])
    return None


def row_index(data: Any) -> Any:
    """Return the labels of the rows as a pandas index, or None."""
    return data.index if hasattr(data, "iloc") else _coordinates(data, 0)


def column_labels(data: Any) -> Labels:
    """Return the labels of the columns, or None."""
    labels = _coordinates(data, 1)
    if labels is None:
        labels = getattr(data, "columns", None)
    return None if labels is None else plain(labels)


def name_features(model: Any, count: int, channels: Labels) -> None:
    """Set the attributes in which scikit-learn looks for the channels."""
    model.n_features_in_ = count
    vars(model).pop("feature_names_in_", None)
    if channels and all(isinstance(name, str) for name in channels):
        model.feature_names_in_ = np.array(channels, dtype=object)


def some(labels: list[Any]) -> str:
    """Show the first few of a list."""
    more = f" and {len(labels) - 3} more" if len(labels) > 3 else ""
    return ", ".join(map(repr, labels[:3])) + more


def require_same_rows(index: Any, data: Any, name: str) -> None:
    """Refuse ``data`` if it has the row labels of X in another order.

    Reordering would be a guess: an index that was reset looks just like
    one that was shuffled. Other labels altogether say nothing about the
    order, and scikit-learn makes them, so they only get a warning.
    """
    other = row_index(data)
    if index is None or other is None or index.equals(other):
        return
    ours, theirs = plain(index), plain(other)
    for row, (mine, given) in enumerate(zip(ours, theirs, strict=True)):
        if mine != given:
            problem = (
                f"X and {name} label their rows differently: row {row} is "
                f"{mine!r} in X but {given!r} in {name}"
            )
            by_position = f"{name}.to_numpy()"
            if set(ours) == set(theirs):
                raise ValueError(
                    f"{problem}. Pass {name}.loc[X.index] to match them by "
                    f"label, or {by_position} to match them by position"
                )
            warn(
                f"{problem}. The two sets of labels differ, so the rows are "
                f"matched by position. If that is right, pass {by_position}"
            )
            return


def channel_order(
    fitted: Labels, given: Labels, name: str
) -> list[int] | None:
    """Return where each fitted channel is, or None if nothing has moved."""
    if fitted is None or given is None or fitted == given:
        return None
    position, known = {label: i for i, label in enumerate(given)}, set(fitted)
    problems = []
    if missing := [label for label in fitted if label not in position]:
        problems.append(f"it lacks {some(missing)}")
    if extra := [label for label in given if label not in known]:
        problems.append(f"fit did not see {some(extra)}")
    if not problems and not len(fitted) == len(given) == len(known):
        problems.append("a label is repeated, so they cannot be matched")
    if problems:
        raise ValueError(
            f"the channels of {name} are not those of the fit: "
            f"{'; '.join(problems)}. Pass the same labels, in any order"
        )
    return [position[label] for label in fitted]
