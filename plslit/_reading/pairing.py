"""Give each spectrum its row of the reference table."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from plslit._reading.grid import Array
from plslit._reading.labels import (
    POSSIBLE,
    ROW_NUMBERS,
    Labels,
    has_repeats,
    key,
)
from plslit._reading.source import counted, quoted, some
from plslit._reading.table import Table
from plslit._reading.words import names_row_numbers


class Side(NamedTuple):
    table: Table
    labels: list[Labels]  # best first
    columns: list[int]  # all that could hold labels


class Pairs(NamedTuple):
    reference: Side
    rows: Array  # for each spectrum, its sample there, or -1
    by: Labels | None  # the spectra's labels, unless paired by order


def pair_rows(
    spectra: Side, reference: Side, y: Array, pair: str | None
) -> Pairs:
    tables = spectra.table, reference.table
    best = None if pair == "order" else _best_columns(spectra, reference, pair)
    if best is None:
        return Pairs(reference, _by_order(spectra, reference, pair), None)
    return Pairs(reference, _by_label(*tables, *best, y, pair), best[0])


def _keys(ours: Sequence[str], theirs: Sequence[str]) -> list[list[str]]:
    """Loosen the spelling of labels, unless that merges two in one file."""
    clashes = set()
    for texts in (ours, theirs):
        counts = Counter(map(key, set(texts)))
        clashes |= {k for k, count in counts.items() if count > 1}
    return [
        [f"\0{t}" if (k := key(t)) in clashes else k for t in texts]
        for texts in (ours, theirs)
    ]


def _shared(a: Labels, b: Labels) -> int:
    return len(set(map(key, a.texts)) & set(map(key, b.texts)) - {""})


def _evidence(two: tuple[Labels, Labels]) -> float:
    """Count the shared labels. Two counts of rows match whatever the order."""
    return _shared(*two) / (4 if all(c.counts_rows() for c in two) else 1)


def _best_columns(
    spectra: Side, reference: Side, pair: str | None
) -> tuple[Labels, Labels] | None:
    ours, theirs = (
        [c for c in side.labels[:5] if c.rank < ROW_NUMBERS]
        for side in (spectra, reference)
    )
    numbered = [
        [c for c in side.labels if c.rank == ROW_NUMBERS]
        for side in (spectra, reference)
    ]
    best = max(
        ((a, b) for a in ours for b in theirs),
        key=_evidence,
        default=None,
    )
    if best and _shared(*best):
        return best

    # Any other column shows itself by matching.
    spare = [
        (a, b)
        for a in ours + _unranked(spectra)
        for b in theirs + _unranked(reference)
        if _match_well(a, b)
    ]
    if best or spare:
        return max(spare, key=_evidence, default=best)
    # Row numbers are labels only to labels that are numbers too.
    for a, b in [(a, b) for a in ours for b in numbered[1]] + [
        (a, b) for a in numbered[0] for b in theirs
    ]:
        alike = len(a.texts) == len(b.texts) and a.texts[0] != b.texts[0]
        if alike and a.counts_rows() and b.counts_rows():
            continue  # One counts from 0, and the other from 1.
        if _shared(a, b):
            _check_numbering(spectra.table, reference.table, a, b, pair)
            return a, b
    if pair == "label":
        if spectra.labels and reference.labels:
            return spectra.labels[0], reference.labels[0]
        source = (reference if spectra.labels else spectra).table.source
        raise source.error(
            f"no column of labels was found. Pass {source.option('label')}"
        )
    return None


def _unranked(side: Side) -> list[Labels]:
    """Return columns that nothing marks as labels, such as dates."""
    table = side.table
    ranked = [c.column for c in side.labels if c.rank < ROW_NUMBERS]
    columns = [
        j
        for j in side.columns
        if j not in ranked
        and not (names_row_numbers(table.names[j]) and table.numeric()[j])
        and not (
            np.any(table.values(j) % 1 > 0) and has_repeats(table.texts(j))
        )
    ]
    if table.source.label is not None:
        return []
    return [Labels(POSSIBLE, j, table.texts(j)) for j in columns[:10]]


def _match_well(a: Labels, b: Labels) -> bool:
    ours, theirs, shared = len(set(a.texts)), len(set(b.texts)), _shared(a, b)
    if ours < 0.8 * len(a.texts):  # Repeated scans must match perfectly.
        return shared == ours == len(b.texts)
    return theirs >= 0.8 * len(b.texts) and shared > min(ours, theirs) / 3


def _check_numbering(
    ours: Table, theirs: Table, a: Labels, b: Labels, pair: str | None
) -> None:
    """Refuse row numbers against other numbers, unless one holds the other."""
    rows, labels = (a, b) if a.rank == ROW_NUMBERS else (b, a)
    within = set(map(key, labels.texts)) <= set(map(key, rows.texts))
    unsure = key(rows.texts[0]) == "0" and "0" not in map(key, labels.texts)
    if pair is None and (unsure or not within):
        source = ours.source
        raise source.error(
            f"its samples are numbered {some(a.texts, 3)}, and those of "
            f"{theirs.source.name} {some(b.texts, 3)}. One may only count "
            f"rows. Pass {source.spell('pair', 'label')} or "
            f"{source.spell('pair', 'order')}"
        )


def _by_order(spectra: Side, reference: Side, pair: str | None) -> Array:
    ours, theirs = spectra.table, reference.table
    source, other = ours.source, theirs.source
    if len(ours.rows) != len(theirs.rows):
        raise source.error(
            f"it has {counted(len(ours.rows), 'sample')}, but {other.name} "
            f"has {len(theirs.rows):,}, so they cannot be paired by order. To "
            f"pair them by label, pass {source.option('label')} and "
            f"{other.option('label')}; to choose some, pass "
            f"{source.option('rows')} or {other.option('rows')}"
        )
    reason = "as asked" if pair else "as they share no labels"
    for table, found, _ in () if pair else (spectra, reference):
        if found and found[0].numbers_rows() and not found[0].counts_rows():
            raise table.source.error(
                f"its samples are numbered {some(found[0].texts, 3)}, which "
                "may be rows of the other table, as that has no labels. Give "
                f"it labels, or pass {source.spell('pair', 'order')}"
            )
    source.note(
        f"paired with {other.short_name} by order, {reason}. Check that both "
        "list the samples in the same order: if not, every result is wrong"
    )
    return np.arange(len(ours.rows))


def _by_label(
    ours: Table,
    theirs: Table,
    a: Labels,
    b: Labels,
    y: Array,
    pair: str | None,
) -> Array:
    source, other = ours.source, theirs.source
    wanted, offered = _keys(a.texts, b.texts)
    places = defaultdict(list)
    for k, label in enumerate(offered):
        if label:
            places[label].append(k)
    scans = Counter(wanted)
    lacking = dict.fromkeys(
        t for t, k in zip(a.texts, wanted, strict=True) if k not in places
    )
    unused = np.array([label not in scans or not label for label in offered])
    spare = dict.fromkeys(filter(None, np.array(b.texts, object)[unused]))
    matched = len(scans.keys() & places.keys())
    names = quoted(ours.name(a.column)), quoted(theirs.name(b.column))

    # Counts from 0 and from 1 overlap, and would pair each with the next.
    shifted = len(lacking) == len(spare) == 1 and "0" in map(
        key, [*lacking, *spare]
    )
    many = min(len(lacking), len(spare)) > matched / 10
    if not matched or (pair is None and (many or shifted)):
        accept = f"{source.spell('pair', 'label')} to keep those that match, "
        raise source.error(
            f"its labels in {names[0]} match only {matched:,} in {names[1]} "
            f"of {other.name}. It alone has {some(lacking)}; the other alone "
            f"has {some(spare)}. Correct them, or pass "
            f"{accept if matched else ''}{source.spell('pair', 'order')} if "
            f"the rows correspond, or {source.option('label')} and "
            f"{other.option('label')} for other columns"
        )

    rows, seen = [], Counter[str]()
    for text, label in zip(a.texts, wanted, strict=True):
        found = places.get(label, [-1])
        known = [k for k in found if not np.isnan(y[k])] or found
        if (
            len(set(y[known].tolist())) > 1
            and len(known) > 1
            and not np.isnan(y[known[0]])
        ):
            if wanted != offered:
                raise other.error(
                    f"{quoted(text)} has different values in "
                    f"{theirs.grid.rows_named(theirs.rows[known])}. Keep one "
                    f"or their mean, or pass {other.option('label')} for a "
                    "column that tells them apart"
                )
            known = [found[seen[label]]]
        seen[label] += 1
        rows.append(known[0])
    if unused.any():
        where = theirs.grid.rows_named(theirs.rows[unused])
        labels = some(spare) or "that is blank"
        other.note(f"left out {where}: no spectrum has the label {labels}")
    source.understood.append(f"{names[0]} paired with {names[1]}")
    return np.array(rows)
