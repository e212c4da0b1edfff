"""What one cell says: a number, a missing value, a name."""

import math
import re
import unicodedata

MISSING = {"", "na", "n/a", "n.a.", "nan", "-nan", "<na>", "null", "none"}
MISSING |= {"-", "--", "–", "—", ".", "?", "missing"}
MISSING |= {"#n/a", "#nv", "#div/0!", "#value!", "#num!", "#ref!"}

#: One mark and three digits: a thousand and more, or one and a bit.
TWO_READINGS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")

_PLAIN = re.compile(r"[-+]?(\d+\.?|\d*[.,]\d+)([eE][-+]?\d+)?", re.ASCII)
_GROUPED = re.compile(
    r"[-+]?[1-9]\d{0,2}([., '’])\d{3}(\1\d{3})*((?!\1)[.,]\d+)?", re.ASCII
)


def tidy(cell: str) -> str:
    """Remove padding, and the wrapping that makes a spreadsheet keep text."""
    if not cell.isascii():
        cell = re.sub("[\u200b\u200e\u200f\ufeff]", "", cell)
        cell = unicodedata.normalize("NFC", cell)
    cell = cell.replace("\0", "").strip()
    if cell.endswith('"') and cell.startswith('="'):
        return cell[2:-1]
    return cell


def folded(cell: str) -> str:
    """Spell a name so that case and spacing do not matter."""
    return " ".join(unicodedata.normalize("NFKC", cell).casefold().split())


def number(cell: str, decimal: str, sure: bool = False) -> float:
    """Return the value of a tidy cell, or NaN.

    Either decimal mark is understood, unless the one that the file does
    not use could also separate thousands. It does so if we are ``sure``.
    """
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).replace("−", "-")
    if TWO_READINGS.fullmatch(cell) and cell[-4] not in decimal:
        return float(re.sub("[.,]", "", cell)) if sure else math.nan
    if not _PLAIN.fullmatch(cell):
        if not (grouped := _GROUPED.fullmatch(cell)):
            return math.nan
        cell = cell.replace(grouped[1], "")
    value = float(cell.replace(",", "."))
    return value if math.isfinite(value) else math.nan


def is_number(cell: str) -> bool:
    """Tell whether a cell is a number under either convention."""
    return not math.isnan(number(cell.strip(), ".", sure=True))


def has_decimal_comma(cell: str) -> bool:
    """Tell whether a cell is a number whose comma can only be decimal."""
    plain = "," in cell and _PLAIN.fullmatch(cell)
    return bool(plain and not TWO_READINGS.fullmatch(cell))
