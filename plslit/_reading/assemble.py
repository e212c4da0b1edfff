"""The steps from files to arrays, in order."""

from collections.abc import Sequence

import numpy as np

from plslit._reading import content, faults, samples
from plslit._reading.channels import Block, find_channels
from plslit._reading.delimited import read_delimited
from plslit._reading.grid import Array, Grid
from plslit._reading.header import mend_short_header, spectra_table
from plslit._reading.labels import (
    ROW_NUMBERS,
    candidates,
    side_columns,
)
from plslit._reading.naming import name_samples
from plslit._reading.orientation import orient_spectra
from plslit._reading.pairing import Side, pair_rows
from plslit._reading.reference import read_references, read_response
from plslit._reading.result import Spectra
from plslit._reading.source import Source, quoted, some
from plslit._reading.table import Table
from plslit._reading.totals import drop_totals
from plslit._reading.words import names_samples
from plslit._reading.workbook import read_workbook


def assemble(
    source: Source,
    other: Source | None = None,
    response: str | None = None,
    groups: str | bool | None = None,
    pair: str | None = None,
    missing: Sequence[str] = (),
) -> Spectra:
    """Read spectra from ``source``, and their references from ``other``."""
    y, name, reference = None, None, None
    if other is None:
        grid = orient_spectra(_load(source, response), response)
        table, block, column = _spectra(grid, response, groups)
        if column is not None:
            y, name = read_response(table, column, missing), table.name(column)
    else:
        lab, column = read_references(_load(other, response), response)
        values, name = read_response(lab, column, missing), lab.name(column)
        reference = _side(lab, [column], values)
        known = [c.texts for c in reference.labels if c.rank < ROW_NUMBERS]
        grid = orient_spectra(_load(source, None), None, known, len(values))
        table, block, column = _spectra(grid, None, groups)

    spectra = _side(table, [*block.columns.tolist(), column], y)
    pairs = None
    if reference is not None:
        pairs = pair_rows(spectra, reference, values, pair)
        y = np.where(pairs.rows < 0, np.nan, values[pairs.rows])
    labels, grouping = name_samples(spectra, pairs, groups, y)

    before = table.rows
    if y is not None:
        lacking = np.isnan(y)
        table.leave_out(
            lacking, f"no reference value for {some(labels[lacking])}"
        )
        if lacking.all():
            raise source.error(
                f"no spectrum has a value of {quoted(name or '')}"
            )
    block = faults.close_gaps(table, block)
    if not len(table.rows):
        raise source.error("no sample is left: all have gaps")
    kept = np.isin(before, table.rows)
    sources = [source] if other is None else [source, other]
    return Spectra(
        X=table.numbers(block.columns),
        y=None if y is None else y[kept],
        wavelengths=block.wavelengths,
        labels=labels[kept],
        groups=None if grouping is None else grouping[kept],
        channels=np.array([table.name(j) for j in block.columns], object),
        response=name,
        notes=tuple(note for s in sources for note in s.notes),
        _understood=tuple(
            f"{s.short_name}: {', '.join(s.understood)}" for s in sources
        ),
    )


def _load(source: Source, response: str | None) -> Grid:
    with content.open_file(source) as stream:
        if content.is_workbook(stream):
            return read_workbook(source, stream)
        lines = content.read_lines(source, stream, response or "")
    if source.sheet is not None:
        option = source.option("sheet", source.sheet)
        raise source.error(f"text has no sheets; leave out {option}")
    grid = read_delimited(source, lines)
    mend_short_header(grid)
    return grid


def _spectra(
    grid: Grid, response: str | None, groups: str | bool | None
) -> tuple[Table, Block, int | None]:
    """Return the table, its channels and its column of responses."""
    table = spectra_table(grid, response)
    samples.drop_comments(table)
    names = response, grid.source.label, groups
    taken = [table.matches(n) if isinstance(n, str) else [] for n in names]
    column = taken[0][0] if taken[0] else None
    faults.check_lengths(table, column)
    try:
        block = find_channels(table, [j for found in taken for j in found])
    except ValueError:
        if response is not None:  # A mistaken name may be the cause.
            _find_response(table, response, np.empty(0))
        raise
    block = samples.drop_headings(table, block, column)
    if response is not None:
        column = _find_response(table, response, block.columns)
    samples.drop_footers(table, block.columns)
    drop_totals(table, block.columns)
    return table, faults.drop_empty_channels(table, block), column


def _find_response(table: Table, response: str, channels: Array) -> int:
    source, choices = table.source, np.flatnonzero(table.numeric())
    if table.header is not None:
        choices = np.setdiff1d(choices, channels)
    labels = all(names_samples(table.names[j]) for j in choices)
    if labels and not table.matches(response):
        raise source.error(
            f"nothing is named {quoted(response)}, and it holds only labels "
            "and channels. If the reference values are in another file, pass "
            f"{source.spell('reference', ...)}; if in another sheet, "
            f"{source.spell('reference_sheet', ...)}"
        )
    option = source.spell("response", ...)
    return table.find(response, option, choices.tolist())


def _side(table: Table, taken: list[int | None], y: Array | None) -> Side:
    columns = side_columns(table, {j for j in taken if j is not None})
    return Side(table, candidates(table, columns, y), columns)
