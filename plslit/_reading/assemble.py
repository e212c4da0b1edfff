"""The steps from files to arrays, in order."""

from collections.abc import Sequence

import numpy as np

from plslit._reading import content, samples
from plslit._reading.channels import Block, find_channels
from plslit._reading.delimited import read_delimited
from plslit._reading.grid import Array, Grid
from plslit._reading.header import mend_short_header, spectra_table
from plslit._reading.labels import (
    NAMED,
    ROW_NUMBERS,
    Labels,
    candidates,
    find_groups,
    side_columns,
)
from plslit._reading.orientation import orient_spectra
from plslit._reading.pairing import Side, pair_rows
from plslit._reading.reference import read_references, read_response
from plslit._reading.result import Spectra
from plslit._reading.source import Source, quoted, some
from plslit._reading.table import Table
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
    found, rows = spectra.labels, None
    if reference is not None:
        rows, paired = pair_rows(spectra, reference, values, pair)
        y = np.where(rows < 0, np.nan, values[rows])
        if paired and paired.rank < ROW_NUMBERS:
            found = [paired, *found]
        elif not paired and all(c.rank == ROW_NUMBERS for c in found):
            found = [
                c._replace(column=-1)
                for c in reference.labels[:1]
                if c.rank < ROW_NUMBERS
            ] + found
    specimens = _groups(groups, spectra, reference, rows, found, y)
    labels = _texts(table, found[0] if found else None)
    _describe(table, spectra, found, specimens)
    grouping = None if specimens is None else _texts(table, specimens)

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
    block = samples.close_gaps(table, block)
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
    samples.check_lengths(table, column)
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
    samples.drop_totals(table, block.columns)
    return table, samples.drop_empty_channels(table, block), column


def _find_response(table: Table, response: str, channels: Array) -> int:
    source, choices = table.source, np.flatnonzero(table.numeric())
    if table.header is not None:
        choices = np.setdiff1d(choices, channels)
    if not len(choices) and not table.matches(response):
        raise source.error(
            f"nothing is named {quoted(response)}, and all its numbers are "
            "channels. If the reference values are in another file, pass "
            f"{source.spell('reference', ...)}; if in another sheet, "
            f"{source.spell('reference_sheet', ...)}"
        )
    option = source.spell("response", ...)
    return table.find(response, option, choices.tolist())


def _side(table: Table, taken: list[int | None], y: Array | None) -> Side:
    columns = side_columns(table, {j for j in taken if j is not None})
    return Side(table, candidates(table, columns, y), columns)


def _groups(
    groups: str | bool | None,
    spectra: Side,
    reference: Side | None,
    rows: Array | None,
    found: list[Labels],
    y: Array | None,
) -> Labels | None:
    table = spectra.table
    if not isinstance(groups, str):
        return None if groups is False else find_groups(table, found, y)
    columns = reference.table.matches(groups) if reference else []
    if (
        reference
        and rows is not None
        and columns
        and not table.matches(groups)
    ):
        texts = [*reference.table.texts(columns[0]), ""]
        return Labels(NAMED, -1, [texts[k] for k in rows])
    j = table.find(groups, table.source.spell("groups", ...), spectra.columns)
    return Labels(NAMED, j, table.texts(j))


def _texts(table: Table, labels: Labels | None) -> Array:
    """Return a text for each sample; a blank one is named by its place."""
    if labels is None:
        return np.array([str(k + 1) for k in range(len(table.rows))], object)
    pairs = zip(labels.texts, table.rows, strict=True)
    return np.array(
        [t or table.grid.rows_named([i]) for t, i in pairs], object
    )


def _describe(
    table: Table, side: Side, found: list[Labels], groups: Labels | None
) -> None:
    def where(labels: Labels) -> str:
        if labels.column < 0:
            return "the references"
        return quoted(table.name(labels.column))

    said = table.source.understood
    said.append(f"labels from {where(found[0])}" if found else "no labels")
    if groups:
        said.append(f"groups from {where(groups)}")
    used = {labels.column for labels in (*found[:1], groups) if labels}
    if unused := [table.name(j) for j in side.columns if j not in used]:
        said.append(f"not used: {some(unused, 8)}")
