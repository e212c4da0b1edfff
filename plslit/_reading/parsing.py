"""Make a grid of records: find the value and the kind of every cell."""

import csv
import io
import re
from collections.abc import Iterable, Iterator

import numpy as np

from plslit._reading.cells import MISSING, has_decimal_comma, number
from plslit._reading.dialect import find_decimal, spread
from plslit._reading.grid import (
    ABSENT,
    EMPTY,
    JOIN,
    NUMBER,
    TEXT,
    Array,
    Grid,
    as_cell,
    offset,
)
from plslit._reading.source import Source, require

MAX_CELLS = 200_000_000

_BATCH = 5_000_000  # cells
_FEW = 2_000  # cells, which are not worth a call of pandas
_CONTENT = re.compile(r"[^\s\0\u200b\ufeff]")

_Block = tuple[list[int], slice, Array]  # rows, columns and their values


def make_grid(
    source: Source, rows: Iterable[tuple[int, str]], sep: str
) -> Grid:
    """Gather records, each given with the number of its row."""
    require("pandas")
    records, lengths, row_numbers, width = [], [], [], 0
    for row_number, record in rows:
        if _CONTENT.search(record):
            records.append(record)
            lengths.append(_count_fields(record))
            row_numbers.append(row_number)
            width = max(width, lengths[-1])
        if len(records) * width > MAX_CELLS:
            raise source.error(
                f"by row {row_number:,} it has more than the limit of "
                f"{MAX_CELLS:,} cells; split it"
            )
    if not records:
        raise source.error("it is empty")

    decimal, sure = source.decimal or ".", bool(source.decimal)
    some_rows = (record.split(JOIN) for record in spread(records))
    sample = [c for row in some_rows for c in row[:20] + spread(row[20:])]
    if sep:
        decimal, sure = find_decimal(source, sample, sep)
    elif not sure and any(map(has_decimal_comma, sample)):
        decimal = ".,"
    if decimal == ",":
        source.understood.append("decimal commas")

    columns = np.arange(1, width + 1)
    present = columns <= np.array(lengths)[:, None]
    grid = Grid(
        source,
        records,
        np.array(lengths),
        np.empty(present.shape),
        present * np.uint8(NUMBER),
        np.array(row_numbers),
        columns,
        sep,
        decimal,
    )
    step = max(1, _BATCH // width)
    for start in range(0, len(records), step):
        batch = range(start, min(start + step, len(records)))
        _fill(grid, batch, list(_parse_in_bulk(grid, batch)))
        _parse_the_rest(grid, batch, sure)
    return grid


def _count_fields(record: str) -> int:
    if len(record) < 4_000:
        return record.count(JOIN) + 1
    codes = np.frombuffer(record.encode(errors="ignore"), np.uint8)
    return int(np.count_nonzero(codes == ord(JOIN))) + 1  # twice as fast


def _fill(grid: Grid, batch: range, blocks: list[_Block]) -> None:
    """Write rows last: they take no memory while pandas needs its own."""
    grid.numbers[batch.start : batch.stop] = np.nan
    for rows, columns, values in blocks:
        grid.numbers[rows, columns] = values


def _parse_in_bulk(grid: Grid, batch: range) -> Iterator[_Block]:
    """Hand the longest stretch of numbers in some rows to pandas.

    It parses one long column faster than a wide table. If it meets a
    word, we halve the batch.
    """
    if len(batch) * grid.numbers.shape[1] < _FEW:
        return
    middle = len(batch) // 2
    a, b = _stretch(grid, batch[middle])
    # pandas would stop a cell at a NUL, and would take TRUE for 1.
    doubtful = "\0rRsS" + ("." if grid.decimal == "," else "")
    rows = []

    def parts() -> Iterator[str]:
        yield "values"
        for i in batch:
            record, length = grid.records[i], int(grid.lengths[i])
            if length >= b > a:
                start, stop = (offset(record, length, j) for j in (a, b))
                part = record[start : stop - 1]
                plain = not any(character in part for character in doubtful)
                if plain and not _is_word(part[part.rfind(JOIN) + 1 :]):
                    rows.append(i)
                    yield part

    values = _column(_Lines(parts()), grid.decimal[0])
    if values is not None and len(values) == len(rows) * (b - a):
        yield rows, slice(a, b), values.reshape(len(rows), b - a)
    elif middle:
        yield from _parse_in_bulk(grid, batch[:middle])
        yield from _parse_in_bulk(grid, batch[middle:])


def _is_word(cell: str) -> bool:
    try:
        float(cell.replace(",", "."))
    except ValueError:
        return cell.strip().lower() not in MISSING
    return False


def _stretch(grid: Grid, i: int) -> tuple[int, int]:
    """Return the ends of a row's longest run of cells with no word in it."""
    cells = grid.records[i].split(JOIN)
    words = [-1, *(j for j, c in enumerate(cells) if _is_word(c)), len(cells)]
    k = int(np.argmax(np.diff(words)))
    return words[k] + 1, words[k + 1]


class _Lines(io.TextIOBase):
    """A file that makes its lines as they are read, to spare memory."""

    def __init__(self, parts: Iterator[str]) -> None:
        self._parts, self._rest = parts, ""

    def read(self, size: int | None = -1, /) -> str:
        if not self._rest and (part := next(self._parts, None)) is not None:
            self._rest = part + JOIN
        text = self._rest[: size if size and size > 0 else None]
        self._rest = self._rest[len(text) :]
        return text


def _column(lines: _Lines, decimal: str) -> Array | None:
    """Parse each line but the first; return None if one is a word."""
    try:
        column = require("pandas").read_csv(
            lines,
            sep="\x1e",
            decimal=decimal,
            dtype=float,
            quoting=csv.QUOTE_NONE,
            skip_blank_lines=False,
        )
    except ValueError:
        return None
    return np.asarray(column.to_numpy()).ravel()


def _parse_the_rest(grid: Grid, batch: range, sure: bool) -> None:
    part = slice(batch.start, batch.stop)
    left = ~np.isfinite(grid.numbers[part]) & (grid.kinds[part] != EMPTY)
    for k in np.flatnonzero(left.any(axis=1)).tolist():
        i, columns = batch[k], np.flatnonzero(left[k]).tolist()
        fields = grid.records[i].split(JOIN) if len(columns) > 20 else None
        for j in columns:
            cell = as_cell(fields[j]) if fields else grid.cell(i, j)
            grid.numbers[i, j] = value = number(cell, grid.decimal, sure)
            if value != value:
                kind = ABSENT if cell.lower() in MISSING else TEXT
                grid.kinds[i, j] = kind if cell else EMPTY
