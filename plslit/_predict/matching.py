"""Line up the channels of new spectra with those of the calibration."""

import re

import numpy as np

from plslit._reading import Spectra
from plslit._reading.grid import Array
from plslit._reading.source import counted, quoted, some

_BY_ORDER = "If they are the same channels in order, pass --match order"


def match_channels(
    known: Spectra, new: Spectra, match: str | None
) -> tuple[Array, str | None]:
    """Return the new spectra on the known channels, and any remark."""
    if known.channels.tolist() == new.channels.tolist() and (
        known.wavelengths is not None or not match
    ):
        unnamed = known.wavelengths is None
        return new.X, "channels matched by order" if unnamed else None
    ours, theirs = known.wavelengths, new.wavelengths
    if match == "order" or ours is None or theirs is None:
        if match == "wavelength":
            raise ValueError("--match wavelength needs them in both files")
        return _by_order(known, new, match)

    gaps = np.diff(np.sort(ours)), np.diff(np.sort(theirs))
    step = min(gap.min(initial=np.inf) for gap in gaps)
    if not step:
        raise ValueError(f"a wavelength is repeated. {_BY_ORDER}")
    order = np.argsort(theirs)
    midpoints = (theirs[order][1:] + theirs[order][:-1]) / 2
    nearest = order[np.searchsorted(midpoints, ours)]
    # A tenth of a step allows for rounded headers, and for no real shift.
    lacking = np.abs(theirs[nearest] - ours) > (
        step / 10 if step < np.inf else 0
    )
    if lacking.any():
        advice = "To calibrate on fewer, pass --channels"
        raise ValueError(
            "it lacks the calibration's channels "
            f"{some(known.channels[lacking])}; its own run from {_span(new)}. "
            + (_BY_ORDER if len(ours) == len(theirs) else advice)
        )
    extra = [
        c for c in np.delete(new.channels, nearest) if c != known.response
    ]
    # Channel 5 of 100 need not be channel 5 of 700, nor raw_900 be snv_900.
    numbered = theirs.min() <= 1 and np.all(gaps[1] == 1)
    stems = [
        re.findall(r"^[^\W\d_]{2,}", s.channels[0].lower())
        for s in (known, new)
    ]
    if not match and (
        (extra and numbered) or (all(stems) and stems[0] != stems[1])
    ):
        raise ValueError(
            f"its channels run from {_span(new)}, and the calibration's from "
            f"{_span(known)}. If equal numbers mean equal channels, pass "
            "--match wavelength"
        )
    remark = f"left out {some(extra)}: the calibration has no such channels"
    return new.X[:, nearest], remark if extra else None


def _span(data: Spectra) -> str:
    return f"{quoted(data.channels[0])} to {quoted(data.channels[-1])}"


def _by_order(
    known: Spectra, new: Spectra, match: str | None
) -> tuple[Array, str]:
    ours, theirs = known.channels.tolist(), new.channels.tolist()
    if len(ours) != len(theirs):
        raise ValueError(
            f"it has {counted(len(theirs), 'channel')}, but the calibration "
            f"has {len(ours):,}, so they cannot be matched by order. Choose "
            "them with --channels or --new-channels"
        )
    placed = any(
        re.fullmatch(r"(column|row) \d+", c[0]) for c in (ours, theirs)
    )
    if match or placed:
        return new.X, "channels matched by order"
    if sorted(ours) != sorted(set(theirs)):
        raise ValueError(
            f"its channels run from {_span(new)}, and the calibration's from "
            f"{_span(known)}. {_BY_ORDER}"
        )
    return new.X[
        :, [theirs.index(c) for c in ours]
    ], "channels matched by name"
