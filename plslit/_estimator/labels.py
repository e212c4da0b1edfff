"""Read the labels of data frames, and make sure that they agree."""

from collections.abc import Iterable
from typing import Any

Labels = list[Any] | None


def is_missing(value: Any) -> bool:
    """Tell whether a value is None, NaN or pandas' NA."""
    # NaN differs from itself, and NA is neither true nor false.
    return value is None or (value == value) not in {True}


def plain(labels: Iterable[Any]) -> list[Any]:
    """Return Python values that compare safely; a missing one is None."""
    values = labels.tolist() if hasattr(labels, "tolist") else labels
    return [None if is_missing(label) else label for label in values]


def row_index(data: Any) -> Any:
    """Return the index of a pandas object, or None."""
    return data.index if hasattr(data, "iloc") else None


def column_labels(data: Any) -> Labels:
    """Return the column labels of a data frame, or None."""
    return plain(data.columns) if hasattr(data, "columns") else None


def some(labels: list[Any]) -> str:
    """Show the first few of a list."""
    more = f" and {len(labels) - 3} more" if len(labels) > 3 else ""
    return ", ".join(map(repr, labels[:3])) + more


def require_same_rows(index: Any, data: Any, name: str) -> None:
    """Refuse ``data`` if it labels its rows otherwise than X does.

    Reordering would be a guess: an index that was reset looks just like
    one that was shuffled.
    """
    other = row_index(data)
    if index is None or other is None or index.equals(other):
        return
    pairs = zip(plain(index), plain(other), strict=True)
    for row, (ours, theirs) in enumerate(pairs):
        if ours != theirs:
            raise ValueError(
                f"X and {name} label their rows differently: row {row} is "
                f"{ours!r} in X but {theirs!r} in {name}. Pass "
                f"{name}.loc[X.index] to match them by label, or "
                f"{name}.to_numpy() to match them by position"
            )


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
