"""Split the lines of a text file into records."""

import csv
import re
from collections.abc import Iterator

from plslit._reading.dialect import find_separator, split
from plslit._reading.grid import JOIN, Grid, as_record
from plslit._reading.parsing import make_grid
from plslit._reading.source import Source

_NAMES = {"\t": "tabs", " ": "spaces", ",": "commas", ";": "semicolons"}
_COMMENT = re.compile(r"[#%]+\s")


def read_delimited(source: Source, lines: list[str]) -> Grid:
    """Make a grid of ``lines``, which are emptied to save memory."""
    first = lines[0] if lines else ""
    declared = re.fullmatch(r'(?i)"?sep=(.)"?[,;\s]*', first)
    if declared:
        lines[0] = ""
    try:
        sep = source.sep or (
            declared[1] if declared else find_separator(source, lines)
        )
        if sep == " " or any(sep in line for line in lines):
            source.understood.append(f"split at {_NAMES.get(sep, repr(sep))}")
        else:  # In a single column, this is how pandas writes a gap.
            lines[:] = ["NA" if line == '""' else line for line in lines]
        return make_grid(source, _records(source, lines, sep), sep)
    except csv.Error as error:
        raise source.error(f"a quoted cell is broken ({error})") from None


def _records(
    source: Source, lines: list[str], sep: str
) -> Iterator[tuple[int, str]]:
    _uncomment(lines)
    for i, line in enumerate(lines):
        if '"' in line and sep != " " and _is_open(line):
            line = _whole_record(source, lines, i, sep)
        lines[i] = ""
        yield i + 1, line if _COMMENT.match(line) else _record(line, sep)


def _is_open(line: str) -> bool:
    return line.count('"', 0, line.rfind('"') + 1) % 2 == 1


def _record(line: str, sep: str) -> str:
    """Split a line, with no string for each cell if that can be helped."""
    if sep == " ":
        return JOIN.join(split(line, sep))
    if '"' not in line:
        return line.replace(sep, JOIN)
    if line[0] == line[-1] == '"' and JOIN not in line:  # all in quotes?
        record = line[1:-1].replace(f'"{sep}"', JOIN)
        if '"' not in record:
            return record
    end = line.find(sep, line.rfind('"'))
    if end < 0:
        return as_record(split(line, sep))
    return as_record(split(line[:end], sep)) + line[end:].replace(sep, JOIN)


def _uncomment(lines: list[str]) -> None:
    """Free a header that was written as a comment, as NumPy writes it."""
    used = [i for i, line in enumerate(lines) if line]
    marked = [i for i in used if _COMMENT.match(lines[i])]
    labels = 2 * len(marked) >= len(used)  # "# 1", "# 2" and so on
    for i, leading in zip(marked, used, strict=False):
        if labels or i == leading:
            lines[i] = _COMMENT.sub("", lines[i], count=1)


def _whole_record(source: Source, lines: list[str], i: int, sep: str) -> str:
    """Join the lines of a record that has a line break inside quotes."""
    mark = re.escape(sep)
    if not re.search(f'(^|{mark}) *"([^"]|"")*$', lines[i]):
        return lines[i]  # a lone quote inside a cell, as in 5" disc
    following = (lines[k] + "\n" for k in range(i, len(lines)))
    reader = csv.reader(
        following, delimiter=sep, skipinitialspace=True, strict=True
    )
    try:
        cells = next(reader)
    except csv.Error:
        cells = []
    # Two stray quotes would swallow all the rows between them.
    most = max(2, len(cells) - 1)
    if not cells or any("\n" in c and c.count(sep) >= most for c in cells):
        raise source.error(
            f"a quote opens in row {i + 1} and is not closed; remove it"
        )
    record = "\n".join(lines[i : i + reader.line_num])
    lines[i : i + reader.line_num] = [""] * reader.line_num
    return record
