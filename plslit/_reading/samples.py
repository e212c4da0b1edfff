"""Tell the rows that are samples from headings, comments and footers."""

import numpy as np

from plslit._reading import axis, words
from plslit._reading.channels import Block
from plslit._reading.grid import ABSENT, NUMBER, TEXT, Array, tally
from plslit._reading.table import Table


def drop_comments(table: Table) -> None:
    """Leave out lines of text, and repeats of the header."""
    grid = table.grid
    if table.header is not None:
        table.leave_out(_repeats_header(table), "the header again")
    if grid.sep and not grid.turned:
        lengths = grid.lengths[table.rows]
        lone = (lengths == 1) & (grid.kinds[table.rows, 0] == TEXT)
        if lengths.max(initial=0) > 1:
            table.leave_out(lone, "a line of text")
    if not len(table.rows):
        raise table.source.error("it has a header, but no samples")


def _repeats_header(table: Table) -> Array:
    """Find the header lower down. Refuse it if its wavelengths changed."""
    grid, header = table.grid, table.header
    assert header is not None
    numbers = np.flatnonzero(grid.kinds[header] == NUMBER)
    texts = np.flatnonzero(grid.kinds[header] == TEXT).tolist()
    worded = np.full(len(table.rows), bool(texts))
    for j in texts[:3]:
        if worded.any():
            worded &= np.array(table.texts(j), object) == grid.cell(header, j)
    if len(numbers) < 2:
        return worded
    same = np.ones(len(table.rows), bool)
    for columns in (numbers[-1:], numbers):  # One cell rules out most rows.
        found = grid.numbers[np.ix_(table.rows[same], columns)]
        same[same] = (found == grid.numbers[header, columns]).all(axis=1)
    if (changed := worded & ~same).any():
        raise table.source.error(
            f"{grid.rows_named(table.rows[changed][:1])} is a second header, "
            "with other channels. Choose one table with "
            + " and ".join(map(table.source.option, ("header", "rows")))
        )
    return same


def drop_headings(table: Table, block: Block, response: int | None) -> Block:
    """Leave out further rows of the header; one may give the wavelengths."""
    grid, columns = table.grid, block.columns
    if table.header is None or table.source.rows:
        return block
    while len(table.rows) > 1 and _starts_with_heading(table, columns):
        i = table.rows[0]
        measured = response is not None and grid.kinds[i, response] == NUMBER
        steps = np.diff(grid.numbers[i, columns])
        if measured and (len(steps) < 8 or np.any(steps != 1)):
            break  # A sample, unless the row numbers every column.
        cells = grid.row(i)
        found = axis.families([cells[j] for j in columns], grid.decimal)
        known = block.wavelengths
        numbered = known is None or axis.is_counter(known)
        if numbered and found and len(set(found[0].values)) == len(columns):
            block = Block(columns, found[0].values)
            for j in columns:
                table.names[j] = cells[j]
        table.add_header(i)
        table.leave_out(table.rows == i, "part of the header")
    return block


def _starts_with_heading(table: Table, columns: Array) -> bool:
    """Tell whether the first row holds units or an axis, not a spectrum."""
    grid, first, below = table.grid, table.rows[0], table.rows[1:][-30:]
    row = grid.numbers[first, columns]
    if not np.isfinite(row).all():
        return not np.isin(grid.kinds[first, columns], (NUMBER, ABSENT)).any()
    others = np.setdiff1d(np.flatnonzero(table.used()), columns)[:3]
    cells, last = (
        [grid.cell(i, j) for j in others] for i in (first, below[-1])
    )
    named = [any(map(words.names_axis, texts)) for texts in (cells, last)]
    if named == [True, False] and axis.is_ordered(row):
        return True
    body = grid.numbers[np.ix_(below, columns)]
    body = body[np.isfinite(body).all(axis=1)]
    unlabelled = len(cells) > 0 and not any(cells)
    enough = len(row) >= 8 or unlabelled or axis.stands_apart(row, body)
    return enough and axis.looks_like_axis(row, body)


def drop_footers(table: Table, columns: Array) -> None:
    """Leave out rows with no spectrum, and what follows the last one."""
    kinds = table.kinds(columns)
    counts = tally(kinds == NUMBER, 1)
    slight = (counts <= 2) & (2 * counts < len(columns))
    if table.grid.turned:  # There, a stray number means a shifted row.
        slight = counts == 0
    whole = np.flatnonzero(~slight)
    if not len(whole):
        raise table.source.error("no row holds a spectrum")
    places = np.arange(len(counts))
    outside = (places > whole[-1]) | (
        (places < whole[0]) & (table.header is None)
    )
    blank = (counts == 0) & (tally(kinds == TEXT, 1) <= 1)
    table.leave_out(outside | blank, "no spectrum")
