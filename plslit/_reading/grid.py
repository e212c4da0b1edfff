"""A rectangle of cells, with the value and the kind of each."""

import csv
import io
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from plslit._reading.cells import MISSING, has_decimal_comma, number, tidy
from plslit._reading.dialect import find_decimal, spread
from plslit._reading.source import Source, require

Array = NDArray[Any]
Record = tuple[int, list[str]]  # the number of a row, and its cells

MAX_CELLS = 200_000_000
EMPTY, ABSENT, NUMBER, TEXT = range(4)

_JOIN = "\x1f"
_BATCH = 500_000  # cells


@dataclass
class Grid:
    """The rows of a file that are not empty, or its columns if ``turned``.

    Each row's text is kept as one string, which is ten times smaller
    than a string for each cell.
    """

    source: Source
    records: list[str]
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
        return self._across(i)

    def column(self, j: int) -> list[str]:
        return self._across(j) if self.turned else self._down(j)

    def cell(self, i: int, j: int) -> str:
        if self.turned:
            i, j = j, self.row_numbers[i] - 1
        return tidy(_field(self.records[i], j))

    def _across(self, i: int) -> list[str]:
        cells = list(map(tidy, self.records[i].split(_JOIN)))
        if self.turned:
            cells += [""] * self.row_numbers.max()
            return [cells[k - 1] for k in self.row_numbers]
        return cells + [""] * (len(self.column_numbers) - len(cells))

    def _down(self, j: int) -> list[str]:
        return [tidy(_field(record, j)) for record in self.records]

    def length(self, i: int) -> int:
        """Return the number of fields that a row of the file has."""
        return self.records[i].count(_JOIN) + 1

    def shift(self, i: int) -> None:
        """Move a row of the file, which must be short, one cell right."""
        self.records[i] = _JOIN + self.records[i]
        self.numbers[i] = np.roll(self.numbers[i], 1)
        self.kinds[i] = np.roll(self.kinds[i], 1)

    def turn(self, axis: int = 0) -> "Grid":
        """Make rows of the columns. An ``axis`` that is last comes first."""
        used = np.flatnonzero(self.kinds.any(axis=0))
        if axis == used[-1]:
            used = np.roll(used, 1)
        numbers, kinds = self.numbers.T[used], self.kinds.T[used]
        return Grid(
            self.source,
            self.records,
            numbers,
            kinds,
            used + 1,
            self.row_numbers,
            self.sep,
            self.decimal,
            turned=True,
        )

    def rows_named(self, rows: Sequence[int] | Array) -> str:
        """Say where rows are in the file, as in "rows 2-4, 9"."""
        word = "column" if self.turned else "row"
        numbers = np.sort(self.row_numbers[np.asarray(rows, int)])
        runs = np.split(numbers, np.flatnonzero(np.diff(numbers) > 1) + 1)
        spans = [f"{r[0]}-{r[-1]}" if len(r) > 1 else f"{r[0]}" for r in runs]
        more = f" and {sum(map(len, runs[30:]))} more" if runs[30:] else ""
        return (
            f"{word}{'s' * (len(numbers) > 1)} {', '.join(spans[:30])}{more}"
        )

    def column_named(self, j: int) -> str:
        return f"{'row' if self.turned else 'column'} {self.column_numbers[j]}"


def _field(record: str, j: int) -> str:
    if j < 50:
        cells = record.split(_JOIN, j + 1)
        return cells[j] if j < len(cells) else ""
    after = record.count(_JOIN) - j
    return record.rsplit(_JOIN, after + 1)[1] if after >= 0 else ""


def make_grid(source: Source, rows: Iterable[Record], sep: str) -> Grid:
    pandas = require("pandas")
    records, row_numbers, width = [], [], 0
    for row_number, cells in rows:
        if any(map(tidy, cells)):
            record = _JOIN.join(cells)
            if record.count(_JOIN) >= len(cells):
                record = _JOIN.join(c.replace(_JOIN, " ") for c in cells)
            records.append(record)
            row_numbers.append(row_number)
            width = max(width, len(cells))
        if len(records) * width > MAX_CELLS:
            raise source.error(
                f"by row {row_number:,} it has more than the limit of "
                f"{MAX_CELLS:,} cells; split it"
            )
    if not records:
        raise source.error("it is empty")

    decimal, sure = source.decimal or ".", bool(source.decimal)
    rows_cells = (record.split(_JOIN) for record in spread(records))
    sample = [c for row in rows_cells for c in row[:20] + spread(row[20:])]
    if sep:
        decimal, sure = find_decimal(source, sample, sep)
    elif not sure and any(map(has_decimal_comma, sample)):
        decimal = ".,"
    if decimal == ",":
        source.understood.append("decimal commas")
    grid = Grid(
        source,
        records,
        np.full((len(records), width), np.nan),
        np.full((len(records), width), EMPTY, np.uint8),
        np.array(row_numbers),
        np.arange(1, width + 1),
        sep,
        decimal,
    )
    step = max(1, _BATCH // width)
    for start in range(0, len(records), step):
        stop = min(start + step, len(records))
        _parse(grid, range(start, stop), sure, pandas)
    return grid


def _parse(grid: Grid, batch: range, sure: bool, pandas: Any) -> None:
    """Fill in the values and kinds of some rows.

    The longest stretch of numbers goes to pandas as one long column,
    which it parses several times faster than a wide table. Whatever that
    leaves is read cell by cell.
    """
    width = grid.numbers.shape[1]
    if len(batch) * width > 2000:
        rows = [grid.records[i].split(_JOIN) for i in batch]
        a, b = _stretch(rows[len(rows) // 2])
        whole = [k for k, row in enumerate(rows) if len(row) >= b > a]
        text = "\n".join("\n".join(rows[k][a:b]) for k in whole)
        values = _bulk(text, grid.decimal, pandas)
        if len(values) == len(whole) * (b - a) > 0:
            at = np.add(whole, batch.start)
            grid.numbers[at, a:b] = values.reshape(-1, b - a)
        elif len(batch) > 1:
            middle = len(batch) // 2
            _parse(grid, batch[:middle], sure, pandas)
            _parse(grid, batch[middle:], sure, pandas)
            return
    else:
        rows = [grid.records[i].split(_JOIN) for i in batch]
    for i, row in zip(batch, rows, strict=True):
        numbers, kinds = grid.numbers[i], grid.kinds[i]
        kinds[: len(row)] = NUMBER
        for j in np.flatnonzero(~np.isfinite(numbers[: len(row)])).tolist():
            cell = tidy(row[j])
            numbers[j] = value = number(cell, grid.decimal, sure)
            if value != value:
                absent = ABSENT if cell.lower() in MISSING else TEXT
                kinds[j] = absent if cell else EMPTY


def _stretch(cells: list[str]) -> tuple[int, int]:
    """Return the ends of the longest run of cells with no word in it."""
    words = [-1]
    for j, cell in enumerate(cells):
        try:
            float(cell.replace(",", "."))
        except ValueError:
            if cell.strip().lower() not in MISSING:
                words.append(j)
    words.append(len(cells))
    k = int(np.argmax(np.diff(words)))
    return words[k] + 1, words[k + 1]


def _bulk(text: str, decimal: str, pandas: Any) -> Array:
    """Parse a number from each line; return nothing if one is no number."""
    if decimal == ",":
        text = text.replace(".", "?").replace(",", ".")
    # pandas would stop a cell at a NUL, and would take TRUE for 1.
    if any(letter in text for letter in "\0rRsS"):
        return np.empty(0)
    try:
        column = pandas.read_csv(
            io.BytesIO(f"0\n{text}\n".encode()),
            sep=_JOIN,
            dtype=float,
            quoting=csv.QUOTE_NONE,
            skip_blank_lines=False,
        )
    except ValueError:
        return np.empty(0)
    return np.asarray(column.to_numpy()).ravel()
