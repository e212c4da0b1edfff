"""Find the rows that sum up other rows."""

import numpy as np

from plslit._reading import words
from plslit._reading.grid import TEXT, Array
from plslit._reading.table import Table


def drop_totals(table: Table, columns: Array) -> None:
    """Leave out sums and statistics of the numbers in ``columns``."""
    if table.source.rows:
        return
    worded = (table.kinds() == TEXT).any(axis=0)
    worded[columns] &= len(columns) == 1  # "Total" may stand under y itself
    texts = [table.texts(j) for j in np.flatnonzero(worded).tolist()[:3]]
    numbers = table.numbers(columns[:: 1 + len(columns) // 50])
    total = np.zeros(len(table.rows), bool)
    for cells in texts:
        total |= _named(cells, numbers)

    # With no name, only many exact numbers are proof.
    *others, last = np.flatnonzero(~total).tolist() or [0]
    if len(others) > 2 and not any(cells[last] for cells in texts):
        sums, mean = _sums_up(numbers[last], numbers[others], 1e-3)
        if len(columns) >= 8:
            total[last] = sums or mean
        else:
            total[last] = (
                sums and len(others) > 4 and numbers[others].min() > 0
            )
    option = table.source.option("rows")
    table.leave_out(total, f"a summary; to keep it, pass {option}")


def _named(cells: list[str], numbers: Array) -> Array:
    """Find totals by name, but not a class that is called "average"."""
    names = np.array([words.names_total(cell) for cell in cells], bool)
    total, end = np.zeros(len(cells), bool), len(cells)
    while end > 1 and (
        names[end - 1] or words.names_statistic(cells[end - 1])
    ):
        end -= 1
    inner, start = np.flatnonzero(names[:end]).tolist(), 0
    alone = len(inner) == 1 and len(set(cells)) > len(cells) / 2
    for k in inner:
        total[k] = alone or any(_sums_up(numbers[k], numbers[start:k], 0.05))
        start = k + 1
    classes = {cells[k] for k in inner if not total[k]}
    total[end:] = [cell not in classes for cell in cells[end:]]
    return total


def _sums_up(row: Array, rows: Array, share: float) -> tuple[bool, bool]:
    """Tell whether a row is the sum, or the mean, to a share of the range."""
    if len(rows) < 2 or not (spread := np.ptp(rows, axis=0)).any():
        return False, False
    sums, mean = (
        bool(np.all(np.abs(row - guess) <= share * spread))
        for guess in (rows.sum(axis=0), rows.mean(axis=0))
    )
    return sums, mean
