"""Give each sample its label and its group, and say where they came from."""

import numpy as np

from plslit._reading.grid import Array
from plslit._reading.labels import NAMED, ROW_NUMBERS, Labels, find_groups
from plslit._reading.pairing import Pairs, Side
from plslit._reading.source import quoted, some
from plslit._reading.table import Table

_ELSEWHERE = -1  # the column of labels that come from the references


def name_samples(
    spectra: Side,
    pairs: Pairs | None,
    groups: str | bool | None,
    y: Array | None,
) -> tuple[Array, Array | None]:
    """Return the labels and the groups, one for each row."""
    table, found = spectra.table, _ranked(spectra, pairs)
    if isinstance(groups, str):
        specimens: Labels | None = _named_groups(spectra, pairs, groups)
    else:
        specimens = None if groups is False else find_groups(table, found, y)
    labels = found[0] if found else None
    _describe(spectra, labels, specimens)
    grouping = None if specimens is None else _texts(table, specimens)
    return _texts(table, labels), grouping


def _ranked(spectra: Side, pairs: Pairs | None) -> list[Labels]:
    """Put first the labels that paired the tables, or else borrow some."""
    found = spectra.labels
    if pairs is None:
        return found
    if pairs.by is not None:
        first = [pairs.by]
    elif all(labels.rank == ROW_NUMBERS for labels in found):
        first = [c._replace(column=_ELSEWHERE) for c in pairs.reference.labels]
    else:
        first = []
    return [
        labels for labels in first[:1] if labels.rank < ROW_NUMBERS
    ] + found


def _named_groups(spectra: Side, pairs: Pairs | None, name: str) -> Labels:
    table = spectra.table
    if pairs is not None and not table.matches(name):
        for j in pairs.reference.table.matches(name):
            texts = [*pairs.reference.table.texts(j), ""]  # Row -1 has none.
            return Labels(NAMED, _ELSEWHERE, [texts[k] for k in pairs.rows])
    j = table.find(name, table.source.spell("groups", ...), spectra.columns)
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
    side: Side, labels: Labels | None, groups: Labels | None
) -> None:
    table, used = side.table, set()
    said = table.source.understood
    if labels is None:
        said.append("no labels")
    for role, found in (("labels", labels), ("groups", groups)):
        if found is None:
            continue
        where = "the references"
        if found.column != _ELSEWHERE:
            where = quoted(table.name(found.column))
        said.append(f"{role} from {where}")
        blank = table.rows[[not text for text in found.texts]]
        if len(blank) and found.column not in used:
            table.source.note(
                f"{where} is blank in {table.grid.rows_named(blank)}; each "
                "counts as a specimen of its own"
            )
        used.add(found.column)
    if unused := [table.name(j) for j in side.columns if j not in used]:
        said.append(f"not used: {some(unused, 8)}")
