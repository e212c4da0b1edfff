"""Find the row that names the columns."""

import numpy as np

from plslit._reading import axis, words
from plslit._reading.cells import folded
from plslit._reading.grid import EMPTY, NUMBER, TEXT, Array, Grid, tally
from plslit._reading.table import Table

_DEPTH = 10  # rows that a header may lie above the numbers


def full_rows(grid: Grid) -> Array:
    """Return the rows that hold most of the numbers of a typical row."""
    counts = tally(grid.kinds == NUMBER, 1)
    if not counts.any():
        source = grid.source
        advice = f". Pass {source.option('sep')}" if grid.sep else ""
        raise source.error(f"it holds no table of numbers{advice}")
    ranked = np.sort(counts)
    typical = ranked[np.searchsorted(np.cumsum(ranked), counts.sum() / 2)]
    return np.flatnonzero(counts > typical / 2)


def mend_short_header(grid: Grid) -> None:
    """Move a header that has no field above the labels, as R writes it."""
    if not grid.sep or len(grid.records) < 2:
        return
    lengths = grid.lengths
    full = full_rows(grid)
    usual = int(np.median(lengths[full[-max(1, len(full) - 1) :]]))
    rows = np.flatnonzero(lengths == usual)
    if not len(rows) or (above := rows[0] - 1) < 0:
        return
    if lengths[above] != usual - 1 or not grid.kinds[rows, usual - 1].any():
        return
    cells = grid.column(0)
    values = grid.numbers[rows, 0]
    if np.any(values % 1 > 0) and (
        len(rows) < 3 or not axis.is_ordered(values)
    ):
        return  # Measurements are no labels.
    second = grid.numbers[rows, 1]
    if words.names_samples(cells[above]) and np.any(second % 1 > 0):
        return
    if cells[above] and len({cells[i] for i in rows}) == len(rows):
        grid.shift(above)


def rows_naming(grid: Grid, name: str | None, stop: int) -> list[int]:
    """Return the first rows that hold ``name`` above a number."""
    found = []
    for i in range(min(stop, len(grid.kinds)) if name else 0):
        columns = np.flatnonzero(grid.kinds[i] == TEXT).tolist()
        cells = grid.row(i) if len(columns) > 3 else None
        for j in columns:
            cell = cells[j] if cells else grid.cell(i, j)
            below = grid.kinds[i + 1 :, j]
            if folded(cell) == folded(name or "") and NUMBER in below:
                found.append(i)
                break
    return found


def spectra_table(grid: Grid, response: str | None) -> Table:
    if grid.source.header is not None:
        return _given(grid)
    header = _guess(grid, response)
    table = _table(grid, header)
    if header is not None:
        # Names may stand in a row of their own, above the wavelengths.
        above = header - 1
        if above >= 0 and not grid.cell(above, 0).endswith(":"):
            blank = grid.kinds[header] == EMPTY
            filled = grid.kinds[above] != EMPTY
            if filled.mean() > 0.5 or (filled[1:] & blank[1:]).any():
                table.add_header(above)
    return table


def _guess(grid: Grid, response: str | None) -> int | None:
    full = full_rows(grid)
    first = int(full[0])
    body = full[1:][:: max(1, len(full) // 30)] if len(full) > 1 else full
    numeric = (grid.kinds[body] == NUMBER).mean(axis=0) >= 0.5

    def run(i: int) -> int:
        """Count the columns of numbers that this row numbers."""
        if 2 * np.sum(numeric & (grid.kinds[i] != EMPTY)) < numeric.sum():
            return 0
        cells = np.array(grid.row(i), object)[numeric]
        found = axis.families(list(cells), grid.decimal)
        return len(set(found[0].values)) if found else 0

    for i in rows_naming(grid, response, first + 4):
        if run(i) >= 2 or i == first:
            return i
    above = range(max(0, first - _DEPTH), first)
    best = max(above, key=run, default=None)
    if best is not None and 2 * run(best) > max(2, min(numeric.sum(), 20)):
        return best
    if _is_numeric_header(grid, first, full[1:], numeric):
        return first
    if best is not None and run(best) >= 2:
        return best
    named = [i for i in above if np.mean(grid.kinds[i, numeric] == TEXT) > 0.5]
    return named[-1] if named else None


def _is_numeric_header(
    grid: Grid, first: int, others: Array, numeric: Array
) -> bool:
    kinds = grid.kinds[first]
    columns = numeric & (kinds == NUMBER)
    row = grid.numbers[first, columns]
    if len(row) < 2:
        return bool(len(others) and np.any(numeric & (kinds == TEXT)))
    body = grid.numbers[others[:: max(1, len(others) // 30)]][:, columns]
    cells = [grid.cell(first, j) for j in np.flatnonzero(kinds == TEXT)[:5]]
    worded = (
        np.any(numeric & (kinds == TEXT))
        or any(words.names_samples(c) or words.names_axis(c) for c in cells)
        or (len(others) and not kinds[0] and grid.kinds[others, 0].all())
    )
    ordered = axis.is_ordered(row, 0.9 if len(row) >= 20 else 0.5)
    if axis.looks_like_axis(row, body) or (worded and ordered):
        return True
    alone = len(row) >= 8 and axis.is_ordered(row)
    alone = alone and len(body) > 1 and not any(map(axis.is_ordered, body))
    if worded or alone or axis.stands_apart(row, body):
        source, number = grid.source, int(grid.row_numbers[first])
        raise source.error(
            f"{grid.rows_named([first])} could be a header or a sample. Pass "
            f"{source.option('header', number)} or "
            f"{source.option('header', False)}"
        )
    return False


def reference_table(grid: Grid, response: str | None) -> Table:
    if grid.source.header is not None:
        return _given(grid)
    numbers = grid.kinds == NUMBER
    below = np.cumsum(numbers[::-1], axis=0)[::-1] - numbers
    mostly_below = below > 0.5 * numbers.sum(axis=0)
    mostly_below &= numbers.sum(axis=0) - below <= 3
    named = ((grid.kinds == TEXT) & mostly_below).sum(axis=1)
    filled = (grid.kinds != EMPTY).sum(axis=1)
    rows = rows_naming(grid, response, 100) or np.flatnonzero(named).tolist()
    # Of equals, a title comes before the header, and units come after it.
    last = response is not None and bool(rows_naming(grid, response, 100))
    header = max(
        rows,
        key=lambda i: (named[i], filled[i], i if last else -i),
        default=None,
    )
    return _table(grid, header)


def _given(grid: Grid) -> Table:
    source = grid.source
    if source.header is False:
        return _table(grid, None)
    found = np.flatnonzero(grid.row_numbers == source.header)
    if not len(found):
        raise source.error(
            f"{source.option('header', source.header)} is empty, or past "
            "the end; the count starts at 1 and includes empty lines"
        )
    return _table(grid, int(found[0]))


def _table(grid: Grid, header: int | None) -> Table:
    count, width = grid.kinds.shape
    names = [""] * width if header is None else grid.row(header)
    names = [" ".join(name.split()) for name in names]
    table = Table(grid, header, names, np.arange(count))
    if header is None:
        grid.source.understood.append("no header")
    else:
        grid.source.understood.append(f"header in {grid.rows_named([header])}")
        table.leave_out(table.rows < header, "above the header")
        table.rows = table.rows[1:]
    if (chosen := grid.source.rows) is not None:
        numbers = grid.row_numbers[table.rows]
        table.leave_out(
            (numbers < chosen[0]) | (numbers > chosen[1]),
            f"not in {grid.source.option('rows', tuple(chosen))}",
        )
    if not len(table.rows):
        raise grid.source.error("it has a header, but no samples")
    return table
