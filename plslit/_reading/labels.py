"""Find the columns that say which specimen a row is."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from plslit._reading import axis, words
from plslit._reading.cells import MISSING, folded
from plslit._reading.grid import Array
from plslit._reading.table import Table

# How sure we are that a column holds labels, surest first.
NAMED, LIKELY, POSSIBLE, ROW_NUMBERS = range(4)

_NUMBER = re.compile(r"[-+]?\d{1,40}([.,]\d{0,40})?(e[-+]?\d{1,2})?", re.ASCII)
_MOST_SCANS = 6  # of a specimen, on average, if nothing else says "labels"
_EDGE = 100  # other columns that are searched, at each end


class Labels(NamedTuple):
    rank: int
    column: int
    texts: list[str]

    def numbers_rows(self) -> bool:
        """Tell whether these are the numbers from 0 or 1, in any order."""
        keys, count = set(map(key, self.texts)), len(self.texts)
        start = int("0" not in keys)
        return keys == set(map(str, range(start, start + count)))

    def counts_rows(self) -> bool:
        """Tell whether they are in order too, and so say nothing."""
        return self.numbers_rows() and axis.is_counter(
            np.array([key(text) for text in self.texts], float)
        )


def key(label: str) -> str:
    """Spell a label so that case, padding and notation do not matter."""
    text = folded(label).removeprefix("'")
    if _NUMBER.fullmatch(text):
        digits = format(Decimal(text.replace(",", ".")), "f")
        return digits.rstrip("0").rstrip(".") if "." in digits else digits
    return text


def side_columns(table: Table, taken: Collection[int]) -> list[int]:
    """Return the columns in use that are neither channels nor response."""
    columns = [int(j) for j in np.flatnonzero(table.used()) if j not in taken]
    return columns[:_EDGE] + columns[_EDGE:][-_EDGE:]


def candidates(
    table: Table, columns: Sequence[int], y: Array | None
) -> list[Labels]:
    """Return the columns that could be labels, best first."""
    source = table.source
    if source.label is False:
        return []
    if isinstance(source.label, str):
        j = table.find(source.label, source.option("label"), list(columns))
        return [Labels(NAMED, j, table.texts(j))]
    found, leads = [], True
    for j in columns:
        texts = table.texts(j)
        rank = _rank(table.names[j], texts, table.values(j), y, leads)
        if rank is not None:
            found.append(Labels(rank, j, texts))
        leads = leads and rank == ROW_NUMBERS
    found.sort(key=lambda labels: labels.rank)
    if len(found) > 1 and found[0].counts_rows():
        count, names = found[:2]
        if names.rank == count.rank and not has_repeats(names.texts):
            found[:2] = names, count
    return found


def _rank(
    name: str, texts: list[str], values: Array, y: Array | None, leads: bool
) -> int | None:
    given = [text for text in texts if text and folded(text) not in MISSING]
    distinct, count = len(set(given)), len(given)
    numeric = np.isfinite(values).sum() == count
    named = words.names_samples(name) or (leads and words.names_axis(name))
    # A few values among many rows are classes, whatever the header says.
    if not count or distinct < min(5, count / 3):
        return None
    if named:
        return NAMED
    if 2 * count < len(texts) or all(map(words.is_category, given)):
        return None
    unique = distinct == count
    agree = y is not None and shares_response(texts, y)
    if np.sum(values % 1 > 0) > (0 if numeric else count / 2):
        return None  # measurements, even if some are "<0.1"
    if numeric:
        if words.names_row_numbers(name) and leads:
            restarts = np.diff(values) != 1
            if np.all(np.isin(values[1:][restarts], (0, 1))) and values[0] in (
                0,
                1,
            ):
                return ROW_NUMBERS if unique or not agree else POSSIBLE
            return POSSIBLE
        if words.hints_at_samples(name) and (unique or agree):
            return LIKELY if leads else POSSIBLE
        if leads and len(values) > 3 and axis.is_counter(values):
            return ROW_NUMBERS
        return (
            POSSIBLE
            if leads
            and agree
            and not unique
            and count <= _MOST_SCANS * distinct
            else None
        )
    if distinct >= 0.9 * count or agree:
        return LIKELY
    return POSSIBLE if leads and count <= _MOST_SCANS * distinct else None


def shares_response(texts: Sequence[str], y: Array) -> bool:
    """Tell whether rows of equal label always have equal response."""
    seen = defaultdict(set)
    for text, value in zip(texts, y.tolist(), strict=True):
        if text and value == value:
            seen[text].add(value)
    return bool(seen) and all(len(values) == 1 for values in seen.values())


def has_repeats(texts: Sequence[str]) -> bool:
    given = [text for text in texts if text]
    return len(set(given)) < len(given)


def find_groups(
    table: Table, found: list[Labels], y: Array | None
) -> Labels | None:
    """Return the labels if they repeat, or else those of the specimens."""
    if found and found[0].rank < ROW_NUMBERS and has_repeats(found[0].texts):
        return found[0]
    for labels in found[1:]:
        if y is None:
            specimens = labels.rank == NAMED
        else:
            hinted = words.hints_at_samples(table.names[labels.column])
            specimens = hinted and shares_response(labels.texts, y)
        if specimens and has_repeats(labels.texts):
            return labels
    return None
