"""Find the separator and the decimal mark of a table."""

import csv
import re
from collections.abc import Sequence

from plslit._reading.cells import TWO_READINGS, is_number
from plslit._reading.source import Source, quoted

_WORD = re.compile(r'"((?:[^"]|"")*)"(?!\S)|(\S+)')
# A comma may be a decimal mark, and a space may be part of a label.
_WEIGHTS = {"\t": 1, ";": 1, "|": 1, ",": 0.6, " ": 0.3}
_WIDTH = 800  # characters of a line that are enough to judge it


def split(line: str, sep: str) -> list[str]:
    """Split one record. The separator " " stands for any run of blanks."""
    if '"' not in line:
        return line.split(None if sep == " " else sep)
    if sep == " ":
        return [b or a.replace('""', '"') for a, b in _WORD.findall(line)]
    return next(csv.reader([line], delimiter=sep, skipinitialspace=True))


def spread(lines: Sequence[str], count: int = 24) -> list[str]:
    """Return some lines, from all parts of a file."""
    return list(
        lines[:: len(lines) // count | 1]
    )  # odd, to fall in with no pattern


def find_separator(source: Source, lines: Sequence[str]) -> str:
    """Choose the separator that sets the most numbers free."""
    used = [line for line in lines if line and not line.isspace()]
    if _one_column_of_decimals(source, used):
        return ";"
    sample = [line[:_WIDTH] for line in spread(used)]
    scores = {}
    for sep, weight in _WEIGHTS.items():
        rows = [split(line, sep) for line in sample if sep in line]
        freed = [
            c for row in rows if len(row) > 1 for c in row if is_number(c)
        ]
        scores[sep] = weight * len(freed)
        if sep == " " and sum("," in c for c in freed) > len(sample):
            scores[","] = 0  # These commas are decimal marks.
    best = max(scores, key=scores.__getitem__)
    whole = sum(is_number(line.strip('"')) for line in sample)
    return best if scores[best] > 0.9 * whole else ";"  # one column


def _one_column_of_decimals(source: Source, lines: list[str]) -> bool:
    """Tell "2,4" as one number from "2,4" as two."""
    body, words = [], []
    for line in lines:
        if re.fullmatch(r"\s*-?\d+(,\d+)?\s*", line):
            body.append(line.strip())
        elif re.match(r"\s*-?\d", line) or re.search(r",\S", line):
            return False
        else:
            words.append(line)
    pairs = [line for line in body if "," in line]
    if not pairs:
        return False
    firsts = [line.split(",")[0] for line in body]
    counting = firsts == [str(i + 1) for i in range(len(body))]
    if source.decimal is None and (counting or not words):
        raise source.error(
            f"{quoted(pairs[0])} could be one number or two. Pass "
            f"{source.option('decimal', ',')} or {source.option('sep', ',')}"
        )
    return source.decimal != "."


def find_decimal(
    source: Source, cells: Sequence[str], sep: str
) -> tuple[str, bool]:
    """Return the decimal mark, and whether the other one marks thousands."""
    if source.decimal:
        return source.decimal, True
    numbers = [cell for cell in map(str.strip, cells) if is_number(cell)]
    unclear = [cell for cell in numbers if TWO_READINGS.fullmatch(cell)]
    votes, grouped = {".": 0, ",": 0}, False
    for cell in numbers:
        marks = re.findall("[.,]", cell)
        if marks and not TWO_READINGS.fullmatch(cell):
            other = "." if marks[-1] == "," else ","
            votes[other if marks.count(marks[-1]) > 1 else marks[-1]] += 1
            grouped |= len(marks) > 1
    if any(votes.values()):
        mark = max(votes, key=votes.__getitem__)
        return mark, grouped
    if not unclear:
        return ".", False
    mark = "," if "," in unclear[0] else "."
    # Counts that straddle a thousand look like this: 987 and 1,012.
    hundreds = [cell for cell in numbers if re.fullmatch(r"-?\d{3}", cell)]
    straddle = len(hundreds) > len(numbers) / 10 and len(numbers) > 20
    usual = mark == "." or sep == ";"
    if usual and not (straddle and sep == ";"):
        return mark, False
    raise source.error(
        f"the mark in {quoted(unclear[0])} could be decimal, or could "
        f"separate thousands. Pass {source.option('decimal', ',')} or "
        f"{source.option('decimal', '.')}"
    )
