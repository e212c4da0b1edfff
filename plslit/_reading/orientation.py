"""Decide whether the samples lie in rows or in columns."""

import re
from collections.abc import Sequence

import numpy as np

from plslit._reading import axis, words
from plslit._reading.cells import folded
from plslit._reading.grid import EMPTY, NUMBER, TEXT, Array, Grid
from plslit._reading.header import full_rows, rows_naming
from plslit._reading.labels import key

_CHANNEL = re.compile(r"ch|band|abs|nir|refl|feat|var")
_SEEN = 300  # cells that are enough to know an axis by
_EDGE = 3  # rows or columns in which an axis or the labels may stand


def orient_reference(grid: Grid, response: str | None) -> Grid:
    if grid.source.samples:
        return _turned(grid, grid.source.samples == "columns")
    heads, leads = _response_stands(grid, response)
    one_row = len(grid.records) == 1 and response is None
    return _turned(grid, one_row or (bool(leads) and not heads))


def orient_spectra(
    grid: Grid,
    response: str | None,
    known: Sequence[Sequence[str]] = (),
    count: int | None = None,
) -> Grid:
    """Weigh the signs, and refuse if they disagree.

    A file of references gives ``known`` labels and a ``count`` of samples.
    """
    source = grid.source
    if source.samples:
        return _turned(grid, source.samples == "columns")
    heads, leads = _response_stands(grid, response)
    if heads and not leads:
        return _turned(grid, False)

    full = full_rows(grid)
    top = range(max(0, full[0] - _EDGE), full[0] + 1)
    wide = [i for i in top if np.mean(grid.kinds[i] != EMPTY) >= 0.5]
    tops = [grid.row(i) for i in wide or top]
    side = _axis_column(grid, full, tops)
    corner = [cells[side] for cells in tops]
    across = max(_strength(row[:_SEEN], grid.decimal) for row in tops)
    down = _strength([grid.cell(i, side) for i in full[:_SEEN]], grid.decimal)
    smoother = _smoother_down(grid.numbers, full[1:])

    proof = _references_say(grid, full, tops, known, count)
    if leads and down and smoother >= 0 and not _strength(leads, grid.decimal):
        return _turned(grid, True, side)
    # Labels 1, 2, 3 match channels 1, 2, 3 too, so turning needs more.
    likely = (smoother > 0 and across < 3) or down >= max(2, across)
    if proof < 0 or (proof > 0 and likely):
        return _turned(grid, proof > 0, side)

    stated = down > 0 and any(map(words.names_axis, corner))
    vote = down - across - (heads and across > 0)
    if stated:
        vote += 2 * (down >= across)
    elif any(map(words.names_samples, corner)):
        # "Sample" may just as well introduce a row of samples.
        vote -= 1 if re.search("(?i)sample|name|label", "".join(corner)) else 2
    elif any(corner) and smoother < 0:
        vote -= 1  # It has a name, such as "time", that is no axis's.
    # Noisy spectra of a slow process are smoother down than across.
    if smoother < 0 or across < 3 or down == 3:
        vote += smoother
    if vote >= 2 and (stated or (down >= 2 and smoother >= 0)):
        return _turned(grid, True, side)
    if smoother > 0:
        doubt = vote >= 1 or (down > 0 and across < 3)
    else:
        doubt = down >= 2 and vote + smoother >= 0
    if doubt:
        raise source.error(
            "the samples could lie either way, and "
            f"{grid.column_named(side)} does not say which. Pass "
            f"{source.option('samples', 'rows')} or "
            f"{source.option('samples', 'columns')}"
        )
    return _turned(grid, False)


def _turned(grid: Grid, columns: bool, side: int = 0) -> Grid:
    way = "columns" if columns else "rows"
    grid.source.understood.append(f"samples in {way}")
    return grid.turn(side) if columns else grid


def _response_stands(
    grid: Grid, response: str | None
) -> tuple[bool, list[str]]:
    """Tell whether the response's name heads a column; give a row it leads."""
    if not response:
        return False, []
    numbers = grid.kinds == NUMBER
    heads = rows_naming(grid, response, int(full_rows(grid)[0]) + 4)
    leads = [
        i
        for j in range(min(_EDGE, numbers.shape[1]))
        for i in np.flatnonzero(grid.kinds[:, j] == TEXT).tolist()
        if numbers[i, j + 1 :].any()
        and not numbers[i, :j].any()
        and folded(grid.cell(i, j)) == folded(response)
    ]
    placed = re.fullmatch(r"column \d+", folded(response))
    return bool(heads or placed), grid.row(leads[0]) if leads else []


def _axis_column(grid: Grid, full: Array, tops: list[list[str]]) -> int:
    """Return where an axis would stand: first, or else second or last."""
    used = np.flatnonzero(grid.kinds[full].any(axis=0)).tolist()
    for j in used[:2] + used[-1:]:
        for title in (cells[j] for cells in tops):
            if words.names_axis(title) and not axis.families([title], "."):
                return int(j)
    return int(used[0])


def _strength(cells: Sequence[str], decimal: str) -> int:
    """Rate a line of cells as an axis, from 0 (none) to 3 (plainly one)."""
    found = axis.families(cells, decimal)
    if not found or len(found[0].values) < max(2, sum(map(bool, cells)) / 4):
        return 0
    pattern, _, values = found[0]
    named = words.names_axis(pattern) or bool(_CHANNEL.match(pattern))
    if axis.is_counter(values):
        return 1 + named
    even = axis.is_regular(values) and abs(np.median(np.diff(values))) != 1
    if pattern != "#":
        physical = words.names_axis(pattern) or (even and values.max() > 100)
        return 3 if physical else 1 + named
    # A few measurements may be in order by chance.
    if not axis.is_ordered(values, 0.9) or (
        len(values) < 6 and values.min() < 100
    ):
        return 0
    return 2 + even


def _smoother_down(numbers: Array, rows: Array) -> int:
    """Return 1 if the numbers run smoothly down, -1 if across, else 0."""
    i, j = max(0, len(rows) // 2 - 100), max(1, numbers.shape[1] // 2 - 100)
    block = numbers[rows[i : i + 200], j : j + 200]
    if min(block.shape) < 6:
        return 0
    bends = [np.abs(np.diff(block, 2, axis=k)) for k in (0, 1)]
    if not all(np.isfinite(bend).any() for bend in bends):
        return 0
    down, across = map(np.nanmedian, bends)
    return int(across > 2 * down) - int(down > 2 * across)


def _references_say(
    grid: Grid,
    full: Array,
    tops: list[list[str]],
    known: Sequence[Sequence[str]],
    count: int | None,
) -> int:
    """Return 1 if labels or count fit the columns, -1 if the rows, else 0."""
    wanted = [set(map(key, labels)) - {""} for labels in known]
    edge = range(min(_EDGE, grid.kinds.shape[1]) if wanted else 0)
    found = [
        any(
            2 * len(labels & held) > max(len(labels), len(held))
            for held in (set(map(key, cells)) - {""} for cells in lines)
            for labels in wanted
        )
        for lines in ([grid.column(j) for j in edge], tops)
        if wanted
    ]
    if any(found):
        return found[1] - found[0]
    lengths = len(full), int(np.sum(grid.kinds[full[-1]] == NUMBER))
    if count is None or min(lengths) < 6:
        return 0
    rows, columns = (0 <= length - count <= 2 for length in lengths)
    return columns - rows
