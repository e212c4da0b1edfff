"""Tell the rows that are samples from units, totals and footers."""

import numpy as np

from plslit._reading import axis, words
from plslit._reading.cells import MISSING, folded
from plslit._reading.channels import Block
from plslit._reading.grid import ABSENT, EMPTY, NUMBER, TEXT, Array
from plslit._reading.source import counted, quoted, some
from plslit._reading.table import Table


def drop_comments(table: Table) -> None:
    """Leave out lines of text, and repeats of the header."""
    grid = table.grid
    if table.header is not None:
        own = grid.kinds[table.header]
        same = (table.kinds() == own).all(axis=1)
        for j in np.flatnonzero(own == NUMBER)[-1:]:  # a quick first test
            same &= table.values(j) == grid.numbers[table.header, j]
        for k in np.flatnonzero(same):
            i, words_at = table.rows[k], np.flatnonzero(own == TEXT)[:3]
            same[k] = np.array_equal(
                grid.numbers[i], grid.numbers[table.header], equal_nan=True
            ) and all(
                grid.cell(i, j) == grid.cell(table.header, j) for j in words_at
            )
        table.leave_out(same, "the header again")
    if grid.sep and not grid.turned:
        lengths = grid.lengths[table.rows]
        lone = (lengths == 1) & (grid.kinds[table.rows, 0] == TEXT)
        if lengths.max(initial=0) > 1:
            table.leave_out(lone, "a line of text")
    if not len(table.rows):
        raise table.source.error("it has a header, but no samples")


def drop_headings(table: Table, block: Block, response: int | None) -> Block:
    """Leave out further rows of the header; one may give the wavelengths."""
    grid, columns = table.grid, block.columns
    if table.header is None or table.source.rows:
        return block
    others = np.setdiff1d(np.flatnonzero(table.used()), columns)
    while len(table.rows) > 1:
        i, below = table.rows[0], table.rows[1:][-30:]
        row = grid.numbers[i, columns]
        if response is not None and grid.kinds[i, response] == NUMBER:
            break
        if np.isfinite(row).all():
            body = grid.numbers[np.ix_(below, columns)]
            body = body[np.isfinite(body).all(axis=1)]
            cells = [grid.cell(i, j) for j in others[:3]]
            named = any(map(words.names_axis, cells)) and axis.is_ordered(row)
            unlabelled = len(cells) > 0 and not any(cells)
            plain = len(row) >= 8 or unlabelled or axis.stands_apart(row, body)
            if not (plain and axis.looks_like_axis(row, body)) and not (
                named
                and not any(
                    words.names_axis(grid.cell(below[-1], j))
                    for j in others[:3]
                )
            ):
                break
        elif np.isfinite(row).any() or ABSENT in grid.kinds[i, columns]:
            break
        cells = grid.row(i)
        found = axis.families([cells[j] for j in columns], grid.decimal)
        numbered = block.wavelengths is None or axis.is_counter(
            block.wavelengths
        )
        if numbered and found and len(set(found[0].values)) == len(columns):
            block = Block(columns, found[0].values)
            for j in columns:
                table.names[j] = cells[j]
        table.add_header(i)
        table.leave_out(table.rows == i, "part of the header")
    return block


def drop_footers(table: Table, columns: Array) -> None:
    """Leave out rows with no spectrum, and what follows the last one."""
    kinds = table.kinds(columns)
    counts = (kinds == NUMBER).sum(axis=1)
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
    blank = (counts == 0) & ((kinds == TEXT).sum(axis=1) <= 1)
    table.leave_out(outside | blank, "no spectrum")


def drop_totals(table: Table, columns: Array) -> None:
    """Leave out rows that sum up the others."""
    if table.source.rows:
        return
    grid = table.grid
    texts = (table.kinds() == TEXT).any(axis=0)
    texts[columns] &= len(columns) == 1
    cells = [table.texts(j) for j in np.flatnonzero(texts)[:3]]
    total = np.zeros(len(table.rows), bool)
    for column in cells:
        found = np.array([words.names_total(cell) for cell in column])
        # A class called "average" is met in many rows.
        many = found.sum() > max(2, len(found) / 5)
        total |= found & (not many)
        for k in reversed(range(1, len(column))):
            if many or not (found[k] or words.names_statistic(column[k])):
                break
            total[k] = True
    rows = table.rows[~total]
    if len(rows) > 3 and not any(column[-1] for column in cells):
        numbers = grid.numbers[
            np.ix_(rows, columns[:: 1 + len(columns) // 50])
        ]
        sums, last = numbers[:-1].sum(axis=0), numbers[-1]
        for guess in (sums, sums / (len(rows) - 1)):
            spread = np.ptp(numbers[:-1], axis=0)
            enough = len(columns) >= 8 or (
                guess is sums and len(rows) > 5 and numbers.min() > 0
            )
            if (
                enough
                and spread.any()
                and np.all(np.abs(last - guess) <= 1e-3 * spread)
            ):
                total[table.rows == rows[-1]] = True
    table.leave_out(
        total,
        f"a summary; to keep it, pass {table.source.option('rows')}",
    )


def check_lengths(table: Table, response: int | None) -> None:
    """Refuse a row with a field too many or too few: its cells have moved.

    Empty fields at the end of a row may come and go.
    """
    grid, source = table.grid, table.source
    counts = (table.kinds() == NUMBER).sum(axis=1)
    rows = table.rows[counts > counts.max(initial=0) / 4]
    if not grid.sep or grid.turned or not len(rows):
        return
    lengths = grid.lengths[rows]
    filled = grid.kinds[rows] != EMPTY
    ends = filled.shape[1] - np.argmax(filled[:, ::-1], axis=1)
    usual = int(np.sort(lengths)[(len(lengths) - 1) // 2])
    if table.header is None:
        expected, wrong = usual, ends > usual
    else:
        expected = int(grid.lengths[table.header])
        named = max((j + 1 for j, n in enumerate(table.names) if n), default=0)
        odd = (lengths != expected) & (lengths != usual)
        wrong = (ends > named) & ((ends > expected) | odd)
    short = lengths < min(expected, ends.max())
    if grid.sep == " ":  # Blanks cannot mark an empty cell.
        wrong |= lengths < expected
    elif short.mean() <= 0.2 and table.numeric()[ends.max() - 1]:
        # A row that has no response is left out in any case.
        wrong |= short if response is None else short & filled[:, response]
    if wrong.any():
        k = int(np.argmax(wrong))
        raise source.error(
            f"{grid.rows_named([rows[k]])} has "
            f"{counted(lengths[k], 'field')}, but "
            f"{'most have' if table.header is None else 'the header has'} "
            f"{expected:,}, so its cells may have moved. Correct the row, or "
            f"pass {source.option('sep')}, {source.option('header')} or "
            f"{source.option('rows')}"
        )


def drop_empty_channels(table: Table, block: Block) -> Block:
    kinds = table.kinds(block.columns)
    empty = np.asarray((kinds <= ABSENT).all(axis=0))
    return _without(table, block, empty, "they are empty")


def close_gaps(table: Table, block: Block) -> Block:
    """Refuse cells of the spectra that are no numbers, or drop them."""
    grid, source = table.grid, table.source
    gaps = table.kinds(block.columns) != NUMBER
    if source.gaps == "drop_samples":
        table.leave_out(gaps.any(axis=1), "a gap in the spectrum")
    elif source.gaps == "drop_channels":
        return _without(
            table, block, np.asarray(gaps.any(axis=0)), "they have gaps"
        )
    elif gaps.any():
        k, m = np.unravel_index(np.argmax(gaps), gaps.shape)
        i, j = table.rows[k], block.columns[m]
        cell, count = grid.cell(i, j), int(gaps.sum())
        what = (
            f"holds {quoted(cell)}, which is no number" if cell else "is empty"
        )
        advice = ""
        if folded(cell) not in MISSING and ("," in cell or "." in cell):
            advice = f"{source.option('decimal')}, "
        raise source.error(
            f"{grid.rows_named([i])}, channel {quoted(table.name(j))}, {what}"
            + (f" ({count:,} such cells in all)" if count > 1 else "")
            + f". Correct it, or pass {advice}"
            f"{source.option('gaps', 'drop_samples')} or "
            f"{source.option('gaps', 'drop_channels')}"
        )
    return block


def _without(table: Table, block: Block, which: Array, reason: str) -> Block:
    if which.all():
        raise table.source.error(f"no channel is left: {reason}")
    if not which.any():
        return block
    names = some(table.name(j) for j in block.columns[which])
    table.source.note(f"left out the channels {names}: {reason}")
    values = block.wavelengths
    return Block(
        block.columns[~which], None if values is None else values[~which]
    )
