"""Read the response, and a table that holds it apart from the spectra."""

from collections.abc import Sequence

import numpy as np

from plslit._reading import faults, samples
from plslit._reading.cells import MISSING, folded, is_number, number
from plslit._reading.grid import ABSENT, NUMBER, Array, Grid
from plslit._reading.header import reference_table
from plslit._reading.labels import candidates, side_columns
from plslit._reading.orientation import orient_reference
from plslit._reading.source import quoted, some
from plslit._reading.table import Table
from plslit._reading.totals import drop_totals

_CODES = (-99, -999, -9999, -99999, -999.9, -999.99)


def read_references(grid: Grid, response: str | None) -> tuple[Table, int]:
    """Return the table, and its column of responses."""
    source = grid.source
    table = reference_table(orient_reference(grid, response), response)
    samples.drop_comments(table)
    option = source.spell("response", ...)
    choices = np.flatnonzero(table.numeric()).tolist()
    if response is not None:
        column = table.find(response, option, choices)
    else:
        labels = candidates(table, side_columns(table, ()), None)
        others = [j for j in choices if j not in [c.column for c in labels]]
        if len(others := others or choices) != 1:
            raise source.error(
                f"say which column is the response: pass {option} with one "
                f"of {some(map(table.name, others), 30)}"
            )
        column = others[0]

    kinds = table.kinds()
    cells = table.texts(column)
    measured = (kinds == NUMBER).any(axis=1) | (kinds[:, column] == ABSENT)
    measured |= np.array(
        [
            any(map(str.isdigit, c)) and c[0] in "<>≤≥~-.,0123456789"
            for c in cells
        ],
        bool,
    )
    if measured.any() and not source.rows:
        inside = np.maximum.accumulate(measured)
        inside &= np.maximum.accumulate(measured[::-1])[::-1]
        table.leave_out(~inside, "no values")
    drop_totals(table, np.array([column]))
    faults.check_lengths(table, column)
    return table, column


def read_response(table: Table, j: int, missing: Sequence[str]) -> Array:
    """Return the values of a column, with NaN where one is missing."""
    grid, source = table.grid, table.source
    y, cells = table.values(j), table.texts(j)
    absent = MISSING | set(map(folded, missing))
    y[np.isin(y, [number(code, ".") for code in missing])] = np.nan
    given = [k for k, cell in enumerate(cells) if folded(cell) not in absent]
    if given and all(cells[k].endswith("%") for k in given):
        y[given] = [number(cells[k][:-1].strip(), grid.decimal) for k in given]
    coded = np.isin(y, _CODES)
    coded &= np.all(np.isnan(y) | coded | (y > y[coded].max(initial=-1e9) / 2))
    for k in given:
        cell = cells[k]
        unread = np.isnan(y[k]) and grid.kinds[table.rows[k], j] != NUMBER
        if unread or coded[k]:
            problem = "is no number" if unread else "looks like a code"
            advice = ""
            if unread and is_number(cell):
                advice = f"{source.option('decimal')}, or "
            raise source.error(
                f"{quoted(table.name(j))} is {quoted(cell)} in "
                f"{grid.rows_named([table.rows[k]])}, which {problem}. "
                f"Correct it, or pass {advice}{source.spell('missing', cell)}"
                " to leave out such samples"
            )
    if np.isnan(y).all():
        raise source.error(
            f"{quoted(table.name(j))} holds no numbers. If a workbook's "
            "formulas were never calculated, open it and save it again"
        )
    return y
