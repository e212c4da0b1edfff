"""A rectangle of cells, with the value and the kind of each."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from plslit._reading.cells import tidy
from plslit._reading.source import Source

Array = NDArray[Any]

EMPTY, ABSENT, NUMBER, TEXT = range(4)

# A row's text is kept as one string, with a cell on each line. That is ten
# times smaller than a string for each cell, and pandas can parse it as it is.
JOIN = "\n"
_BREAK = "\x1f"  # stands for a line break inside a cell


def as_record(cells: Iterable[str]) -> str:
    return JOIN.join([cell.replace(JOIN, _BREAK) for cell in cells])


def as_cell(field: str) -> str:
    return tidy(field.replace(_BREAK, JOIN))


def tally(mask: Array, axis: int) -> Array:
    """Count along an axis. Narrow integers add up much faster."""
    return np.asarray(mask.sum(axis=axis, dtype=np.int32))


def offset(record: str, length: int, j: int) -> int:
    """Return where field j starts, searching from the nearer end."""
    if 2 * j <= length:
        at = 0
        for _ in range(j):
            at = record.index(JOIN, at) + 1
        return at
    at = len(record)
    for _ in range(length - j):
        at = record.rfind(JOIN, 0, at)
    return at + 1


@dataclass
class Grid:
    """The rows of a file that are not empty, or its columns if ``turned``."""

    source: Source
    records: list[str]  # the file's rows, turned or not
    lengths: Array  # their numbers of fields
    numbers: Array  # NaN where a cell is no number
    kinds: Array
    row_numbers: Array  # as a text editor or a spreadsheet counts them
    column_numbers: Array
    sep: str  # empty for a workbook
    decimal: str  # ".", "," or, in a workbook with numbers as text, both
    turned: bool = False

    def row(self, i: int) -> list[str]:
        if self.turned:
            return self._down(self.row_numbers[i] - 1)
        return self._across(i, len(self.column_numbers))

    def column(self, j: int) -> list[str]:
        if not self.turned:
            return self._down(j)
        cells = self._across(j, self.row_numbers.max())
        return [cells[k - 1] for k in self.row_numbers]

    def cell(self, i: int, j: int) -> str:
        if self.turned:
            return self._field(j, int(self.row_numbers[i]) - 1)
        return self._field(i, j)

    def _across(self, i: int, width: int) -> list[str]:
        cells = list(map(as_cell, self.records[i].split(JOIN)))
        return cells + [""] * (width - len(cells))

    def _down(self, j: int) -> list[str]:
        return [self._field(i, int(j)) for i in range(len(self.records))]

    def _field(self, i: int, j: int) -> str:
        record, length = self.records[i], int(self.lengths[i])
        if j >= length:
            return ""
        start = offset(record, length, j)
        stop = record.find(JOIN, start)
        return as_cell(record[start : None if stop < 0 else stop])

    def shift(self, i: int) -> None:
        """Move a row of the file, which must be short, one cell right."""
        self.records[i] = JOIN + self.records[i]
        self.lengths[i] += 1
        self.numbers[i] = np.roll(self.numbers[i], 1)
        self.kinds[i] = np.roll(self.kinds[i], 1)

    def turn(self, axis: int = 0) -> "Grid":
        """Make rows of the columns. An ``axis`` that is last comes first."""
        used = np.flatnonzero(self.kinds.any(axis=0))
        if axis == used[-1]:
            used = np.roll(used, 1)
        whole = np.array_equal(used, np.arange(self.kinds.shape[1]))
        kept = slice(None) if whole else used  # A slice copies nothing.
        return replace(
            self,
            numbers=self.numbers.T[kept],
            kinds=np.ascontiguousarray(self.kinds.T[kept]),
            row_numbers=used + 1,
            column_numbers=self.row_numbers,
            turned=True,
        )

    def rows_named(self, rows: Sequence[int] | Array) -> str:
        """Say where rows are in the file, as in "rows 2-4, 9"."""
        word = "column" if self.turned else "row"
        numbers = np.sort(self.row_numbers[np.asarray(rows, int)])
        runs = np.split(numbers, np.flatnonzero(np.diff(numbers) > 1) + 1)
        spans = [f"{r[0]}-{r[-1]}" if len(r) > 1 else f"{r[0]}" for r in runs]
        more = f" and {sum(map(len, runs[30:]))} more" if runs[30:] else ""
        plural = "s" if len(numbers) > 1 else ""
        return f"{word}{plural} {', '.join(spans[:30])}{more}"

    def column_named(self, j: int) -> str:
        return f"{'row' if self.turned else 'column'} {self.column_numbers[j]}"
