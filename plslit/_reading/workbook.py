"""Read one sheet of an .xlsx workbook into records."""

import datetime
import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice
from typing import IO, Any

from plslit._reading.cells import folded, is_number
from plslit._reading.grid import Grid, as_record
from plslit._reading.parsing import make_grid
from plslit._reading.source import Source, printable, require, some

MAX_UNPACKED = 2**29


def read_workbook(source: Source, stream: IO[bytes]) -> Grid:
    openpyxl = require("openpyxl")
    try:
        _check_archive(source, stream)
        # openpyxl warns of styles and extensions, which hold no values.
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(
                stream, read_only=True, data_only=True, keep_links=False
            )
            sheet = _choose(source, book.worksheets)
            source.name += f" [{printable(sheet.title)}]"
            source.understood.append("workbook")
            rows = ((k, as_record(row)) for k, row in _records(source, sheet))
            return make_grid(source, rows, sep="")
    except (MemoryError, ModuleNotFoundError):
        raise
    except Exception as error:  # A damaged archive can raise anything.
        if str(error).startswith(source.name):
            raise
        raise source.error(
            f"the workbook is damaged ({printable(str(error))}). Open it in "
            "a spreadsheet, and save it again"
        ) from error


def _check_archive(source: Source, stream: IO[bytes]) -> None:
    with zipfile.ZipFile(stream) as archive:
        parts = archive.infolist()
    if not any(re.fullmatch(r"xl/workbook.*\.xml", p.filename) for p in parts):
        raise source.error(
            "it is a zip archive, but no .xlsx workbook. Unpack it, or if it "
            "is another kind of spreadsheet, save it as .xlsx or CSV"
        )
    # zipfile never unpacks more than a part's stated size.
    if (size := sum(part.file_size for part in parts)) > MAX_UNPACKED:
        raise source.error(
            f"it unpacks to {size / 2**20:,.0f} MiB, past the limit of "
            f"{MAX_UNPACKED / 2**20:,.0f} MiB. Save the sheet as CSV"
        )


def _choose(source: Source, sheets: list[Any]) -> Any:
    wanted = source.sheet
    if wanted is None:
        shown = [s for s in sheets if s.sheet_state == "visible"]
        found = [s for s in shown if _has_numbers(source, s)] or shown[:1]
        problem = "it has several sheets"
    else:
        names = [s for s in sheets if isinstance(wanted, str)]
        found = (
            [s for s in names if s.title == wanted]
            or [s for s in names if folded(s.title) == folded(str(wanted))]
            or [s for i, s in enumerate(sheets) if str(i) == str(wanted)]
        )
        problem = f"it has no sheet {wanted!r}"
    if len(found) != 1:
        raise source.error(
            f"{problem}. Pass {source.option('sheet')} with one of "
            + some((sheet.title for sheet in sheets), 20)
        )
    return found[0]


def _has_numbers(source: Source, sheet: Any) -> bool:
    """Tell a table from a page of notes, which has a number or two."""
    cells = (cell for _, row in _records(source, sheet) for cell in row)
    return len(list(islice(filter(is_number, cells), 3))) == 3


def _records(source: Source, sheet: Any) -> Iterator[tuple[int, list[str]]]:
    sheet.reset_dimensions()  # Many programs state the wrong size.
    decimal = source.decimal or "."
    for number, row in enumerate(sheet.iter_rows(), 1):
        cells = [_text(cell, decimal) for cell in row]
        while cells and not cells[-1]:
            cells.pop()
        yield number, cells


def _text(cell: Any, decimal: str) -> str:
    value = cell.value
    if isinstance(value, float):
        return repr(value).removesuffix(".0").replace(".", decimal)
    if isinstance(value, datetime.datetime):
        return str(value).removesuffix(" 00:00:00")
    if type(value) is int and not cell.number_format.strip("0"):
        return str(value).zfill(len(cell.number_format))  # label 0040
    return "" if value is None else str(value)
