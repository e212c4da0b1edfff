"""Rows whose cells have moved, and spectra with gaps."""

import numpy as np

from plslit._reading.cells import MISSING, folded
from plslit._reading.channels import Block
from plslit._reading.grid import ABSENT, EMPTY, NUMBER, Array, tally
from plslit._reading.source import counted, quoted, some
from plslit._reading.table import Table


def check_lengths(table: Table, response: int | None) -> None:
    """Refuse a row with a field too many or too few: its cells have moved.

    Empty fields at the end of a row may come and go.
    """
    grid, source = table.grid, table.source
    counts = tally(table.kinds() == NUMBER, 1)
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
