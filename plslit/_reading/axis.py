"""Read the numbers in headers, and tell an axis from a spectrum."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from plslit._reading.cells import folded, number
from plslit._reading.grid import Array

_PER_CM = re.compile(r"cm\^?\(?[-−._]?1\)?|1/cm")
_INSTRUMENT = re.compile(r"(?<=[a-wyz]\d)\.(?=\d{3})")  # the dot of m5.1100
_NUMBER = re.compile(
    r"(?:^[-+]?[.,]?)?\d+(?:[.,]\d{3}(?=[.,]\d))?(?:[.,]\d+)?(?:e[-+]?\d+)?"
)


class Family(NamedTuple):
    """Headers that differ only in one number, such as wl1 and wl2."""

    pattern: str  # "wl#", or "#" for bare numbers
    columns: Array
    values: Array


def families(names: Sequence[str], decimal: str) -> list[Family]:
    """Group the headers that hold a number, largest family first."""
    readings = [_readings(name, decimal) for name in names]
    members: dict[str, set[float]] = defaultdict(set)
    for options in readings:
        for pattern, value in options:
            members[pattern].add(value)
    chosen = defaultdict(list)
    for j, options in enumerate(readings):
        if options:
            # Of several numbers in a name, the one that varies counts.
            pattern, value = max(options, key=lambda o: len(members[o[0]]))
            chosen[pattern].append((j, value))
    found = [
        Family(pattern, *map(np.array, zip(*pairs, strict=True)))
        for pattern, pairs in chosen.items()
    ]
    return sorted(found, key=lambda family: -len(family.columns))


@lru_cache(maxsize=2**15)  # A header is asked about several times.
def _readings(name: str, decimal: str) -> list[tuple[str, float]]:
    """Return each number in a name, last first, with the text around it."""
    if name.isascii() and name.isdigit() and len(name) < 16:
        return [("#", float(name))]
    name = _PER_CM.sub("/cm", folded(name[:200]))
    if not np.isnan(value := _value(name, decimal)):
        return [("#", value)]
    readings = []
    name = name.replace("#", "no")
    for text in dict.fromkeys([_INSTRUMENT.sub("_", name), name]):
        for match in reversed(list(_NUMBER.finditer(text))):
            pattern = f"{text[: match.start()]}#{text[match.end() :]}"
            if not np.isnan(value := _value(match[0], decimal)):
                readings.append((pattern.replace(" ", ""), value))
    if re.fullmatch(r"x\.\d+\.\d+", name):  # R writes -3.5 as X.3.5.
        readings.append(("x#", -float(name[2:])))
    return readings


def _value(text: str, decimal: str) -> float:
    # Headers are often text that kept its own mark: 1,100 but 900.125.
    if re.fullmatch(r"\d{3}[.,]\d{3}", text):
        return float(text.replace(",", "."))
    return number(text, decimal, sure=True)


def is_ordered(values: Array, share: float = 1.0) -> bool:
    """Tell whether that share of the steps go the same way."""
    steps = np.diff(values)
    most = max(np.sum(steps > 0), np.sum(steps < 0))
    return bool(len(steps) and most >= share * len(steps))


def is_regular(values: Array) -> bool:
    """Tell whether the steps are even, but for rounding, drift and gaps."""
    steps = np.diff(values)
    if not len(steps) or not (usual := np.median(steps)):
        return False
    even = np.mean(np.abs(steps / usual - 1) < 0.05)
    near = np.mean(np.abs(np.log2(np.maximum(steps / usual, 1e-9))) <= 1)
    return bool(even >= 0.8 or (len(steps) >= 20 and near >= 0.97))


def is_counter(values: Array) -> bool:
    """Tell whether values count from 0 or 1."""
    counts = len(values) and values[0] in (0, 1)
    return bool(counts and np.all(np.diff(values) == 1))


def stands_apart(row: Array, body: Array) -> bool:
    """Tell whether a row is of quite another size than the rows below."""
    known = np.abs(body[np.isfinite(body)])
    if not known.size:
        return False
    size = np.median(np.abs(row))
    return bool(size > 20 * np.quantile(known, 0.9))


def looks_like_axis(row: Array, body: Array) -> bool:
    """Judge a row of numbers against some of the spectra below it."""
    if not is_ordered(row, 0.9) and not (
        len(row) < 20 and is_ordered(row, 0.6)
    ):
        return False
    if stands_apart(row, body):
        return True
    if not len(body) or any(is_regular(other) for other in body[-3:]):
        whole = np.all(row % 1 == 0) and np.any(body % 1 > 0)
        return bool(whole and is_regular(row))
    return len(row) >= 4 and is_regular(row)
