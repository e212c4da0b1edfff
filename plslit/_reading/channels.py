"""Tell the channels from the other columns."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from plslit._reading import axis
from plslit._reading.cells import folded
from plslit._reading.doubts import check_ends, check_run
from plslit._reading.grid import Array
from plslit._reading.source import counted, some
from plslit._reading.table import Table


class Block(NamedTuple):
    columns: Array
    wavelengths: Array | None


def find_channels(table: Table, taken: Collection[int]) -> Block:
    """Find the spectra among the columns that are not ``taken``."""
    if table.source.channels is not None:
        return _given(table, taken)
    if table.header is None:
        block = Block(_unnamed(table, taken), None)
    else:
        block = _named(table, taken)
    if block.wavelengths is None or _merely_numbered(block.wavelengths):
        check_ends(table, block.columns)
    return block


def _merely_numbered(values: Array) -> bool:
    return bool(values[0] <= 3 and axis.is_counter(values - values[0]))


def _given(table: Table, taken: Collection[int]) -> Block:
    source, wanted = table.source, table.source.channels
    assert wanted is not None
    everything = list(range(len(table.names)))
    if isinstance(wanted, str):
        start = folded(wanted)
        columns = [
            j for j in everything if folded(table.names[j]).startswith(start)
        ]
    else:
        names = [
            f"{end:.12g}" if isinstance(end, float) else str(end)
            for end in wanted
        ]
        a, b = sorted(_end(table, name, everything) for name in names)
        columns = everything[a : b + 1]
    used = table.used()
    columns = [
        j for j in columns if j not in taken and (used[j] or table.names[j])
    ]
    if not columns:
        raise source.error(
            f"{source.option('channels', wanted)} selects none of "
            f"{some(filter(None, table.names), 8)}"
        )
    found = axis.families(
        [table.names[j] for j in columns], table.grid.decimal
    )
    whole = found and len(found[0].columns) == len(columns)
    return Block(np.array(columns), found[0].values if whole else None)


def _end(table: Table, name: str, choices: list[int]) -> int:
    """Find a channel by its name, or else by its wavelength."""
    decimal = table.grid.decimal
    if not table.matches(name) and (asked := axis.families([name], ".")):
        found = [
            int(j)
            for family in axis.families(table.names, decimal)
            for j in family.columns[family.values == asked[0].values[0]]
        ]
        if asked[0].pattern == "#" and len(found) == 1:
            return found[0]
    return table.find(name, table.source.option("channels"), choices)


def _named(table: Table, taken: Collection[int]) -> Block:
    source = table.source
    numeric = table.numeric()
    names = ["" if j in taken else n for j, n in enumerate(table.names)]
    found = [
        family
        for family in axis.families(names, table.grid.decimal)
        if numeric[family.columns].any()
    ]
    others = np.array([j for j in np.flatnonzero(numeric) if j not in taken])
    if not found or len(found[0].columns) < 2:
        example = (
            table.as_channels(others)
            if len(others)
            else source.option("channels")
        )
        raise source.error(
            "no run of numbered channels was found among "
            f"{some(filter(None, table.names), 8)}. If these are the "
            f"predictors, name the first and the last, as in {example}; if "
            f"they are no header, pass {source.option('header')}"
        )
    _, columns, values = found[0]
    rivals = [f for f in found[1:] if len(f.columns) > 0.9 * len(columns)]
    if rivals:
        blocks = [f.columns for f in (found[0], *rivals)][:6]
        raise source.error(
            "it has blocks of channels of about equal size: "
            f"{'; '.join(table.span(block) for block in blocks)}. Pick one, "
            f"as in {_pick(table, found[0])}"
        )
    numbered = [j for f in found if len(f.columns) > 1 for j in f.columns]
    loose = np.setdiff1d(others, numbered)
    if len(columns) < 10 and len(loose) > 2 * len(columns):
        raise source.error(
            f"only {table.span(columns)} look like channels, among "
            f"{len(others)} columns of numbers. Name the first and the last, "
            f"as in {table.as_channels(others)}"
        )
    check_run(table, found, loose)
    for family in found[1:]:
        if len(family.columns) > 1 or len(columns) < 4:
            source.note(
                f"took the longest block of channels, {table.span(columns)}"
                f", and not {table.span(family.columns)}; to change that, "
                f"pass {source.option('channels')}"
            )
    if not axis.is_ordered(values):
        source.note("the channels are not in order of wavelength")
    return Block(columns, values)


def _pick(table: Table, family: axis.Family) -> str:
    if np.all(np.diff(family.columns) == 1):
        return table.as_channels(family.columns)
    return table.source.option("channels", family.pattern.split("#")[0])


def _unnamed(table: Table, taken: Collection[int]) -> Array:
    """Take the columns of numbers, but for whole numbers that lead them."""
    numeric = np.flatnonzero(table.numeric()).tolist()
    columns = [j for j in numeric if j not in taken]

    def whole(j: int) -> bool:
        return not np.any(table.values(j) % 1 > 0)

    if len(columns) > 2:
        values = table.values(columns[0])
        counts = len(values) > 3 and axis.is_counter(values)
        varies = len(set(values.tolist())) > len(values) / 6 and values.any()
        if counts or (
            varies
            and whole(columns[0])
            and not whole(columns[len(columns) // 2])
        ):
            columns = columns[1:]
    if len(columns) < 2:
        source = table.source
        raise source.error(
            f"it has {counted(len(columns), 'column')} of numbers, too few "
            f"for spectra. Pass {source.option('samples')}, "
            f"{source.option('sep')} or {source.option('channels')}"
        )
    return np.array(columns)
