"""Reasons to doubt that a run of columns is one whole spectrum."""

from collections import Counter
from collections.abc import Iterator
from itertools import chain

import numpy as np

from plslit._reading import axis
from plslit._reading.cells import MISSING, folded
from plslit._reading.grid import Array
from plslit._reading.source import quoted
from plslit._reading.table import Table

_NO_NAME = MISSING | {"inf", "infinity"}


def check_run(table: Table, found: list[axis.Family], loose: Array) -> None:
    """Refuse a run that has a repeat, a stray member or a lost one.

    The run is the first family; ``loose`` columns of numbers are in none.
    """
    run = found[0]
    doubts = (
        _repeats(table, run),
        _lost(table, found, loose),
        _strays(table, run),
    )
    for doubt in chain(*doubts):
        raise table.source.error(
            f"{doubt}. Correct the header, or say which columns are the "
            f"channels, as in {table.as_channels(run.columns)}"
        )


def _repeats(table: Table, run: axis.Family) -> Iterator[str]:
    _, columns, values = run
    counts = Counter(values.tolist())
    names = [table.names[j] for j in columns]
    # pandas saves a second 900 as 900.1.
    coarse = np.quantile(np.abs(np.diff(values)), 0.75) > 0.5
    originals = set(names) if coarse else set()
    for name, value in zip(names, values.tolist(), strict=True):
        renamed = name.endswith(".1") and name[:-2] in originals
        if counts[value] > 1 or renamed:
            twins = columns[np.abs(values - value) <= 0.11 * renamed]
            places = " and ".join(map(table.grid.column_named, twins[:2]))
            yield f"the channel {quoted(name)} is repeated, in {places}"


def _lost(
    table: Table, found: list[axis.Family], loose: Array
) -> Iterator[str]:
    """Find channels whose header is missing or mistyped."""
    _, columns, values = found[0]
    for j in loose[(loose > columns[0]) & (loose < columns[-1])]:
        name = quoted(table.name(j))
        yield f"{name} lies among the channels, but is not named like them"
    singles = {f.columns[0]: f.values[0] for f in found if len(f.columns) == 1}
    for end, inner, outward in ((0, 1, -1), (-1, -2, 1)):
        j = columns[end] + outward
        if j not in loose or j == 0:
            continue
        measured = outward > 0 or np.any(table.values(j) % 1 > 0)
        if folded(table.names[j]) in _NO_NAME and measured:
            yield f"{table.grid.column_named(j)} has numbers but no header"
        step = values[end] - values[inner]
        follows = (
            abs(singles.get(j, np.nan) - values[end] - step) < abs(step) / 2
        )
        if follows and len(values) > 4 and singles[j] > 3:
            name = quoted(table.name(j))
            yield f"{name} continues the channels, but is not named like them"


def _strays(table: Table, run: axis.Family) -> Iterator[str]:
    """Find numbered columns of another kind, such as years, at either end."""
    _, columns, values = run
    steps = np.diff(values)
    if len(values) < 5 or not (usual := np.median(steps)):
        return
    breaks = np.flatnonzero((steps / usual < 0) | (steps / usual > 25)) + 1
    pieces = np.split(np.arange(len(values)), breaks)
    longest = max(pieces, key=len)
    if len(longest) < len(values) / 2:
        return  # a choice of wavelengths, or another order
    counts = axis.is_counter(values[longest])
    for piece in (pieces[0], pieces[-1]):
        if piece is longest:
            continue
        alike = len(piece) > 3 and axis.is_counter(values[piece]) == counts
        # Two detectors may overlap; two kinds of spectrum differ in step.
        if alike and not axis.is_ordered(values):
            alike = 0.1 < np.median(np.diff(values[piece])) / usual < 10
        if not alike:
            yield f"{table.span(columns[piece])} does not continue the run"


def check_ends(table: Table, columns: Array) -> None:
    """Refuse outer columns that only their place makes part of a spectrum."""
    rows = table.rows[:: max(1, len(table.rows) // 50)]
    block = table.grid.numbers[np.ix_(rows, columns)]
    block = block[np.isfinite(block).all(axis=1)]
    if len(columns) < 20 or not len(block):
        return
    jumps = np.median(np.abs(np.diff(block, axis=1)), axis=0)
    middle = slice(len(columns) // 4, -(len(columns) // 4))
    height = np.median(np.ptp(block[:, middle], axis=1))
    limit = max(height, 20 * np.quantile(jumps[middle], 0.9))
    varied = block.any(axis=0)  # Instruments pad their ends with zeros.
    far = np.flatnonzero((jumps > limit) & varied[1:] & varied[:-1])
    left, right = far[far < 5], far[far >= len(jumps) - 5]
    if len(left) or len(right):
        first, last = left.max(initial=-1) + 1, right.min(initial=len(jumps))
        odd = table.name(columns[0] if len(left) else columns[-1])
        raise table.source.error(
            f"the numbers in {quoted(odd)} are quite unlike the spectra "
            f"beside them. Pass {table.as_channels(columns[first : last + 1])}"
            f" to leave out such columns, or {table.as_channels(columns)} to "
            "keep them"
        )
