"""Calibration data: bundled sets, and two that are fetched on request.

``README.md`` beside this file gives the origin and terms of each.
"""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from plslit.datasets._sources import SOURCES

__all__ = ["Dataset", "load", "names"]


@dataclass(frozen=True, eq=False)
class Dataset:
    """Spectra and one response, in the order of their source."""

    name: str
    response: str
    """Name of the response in ``y``."""
    unit: str
    """Unit of the response."""
    X: NDArray[Any] = field(repr=False)
    """Spectra, one to a row, shape (n, p)."""
    y: NDArray[Any] = field(repr=False)
    """Reference values, shape (n,)."""
    wavelengths: NDArray[Any] | None = field(repr=False)
    """Wavelength of each channel in nm; None if the source gives none."""
    calibration: NDArray[np.bool_] = field(repr=False)
    """True for the rows that the book calibrates on, shape (n,)."""
    citation: str = field(repr=False)
    """Whom to credit."""
    terms: str = field(repr=False)
    """The conditions of use."""
    groups: NDArray[Any] | None = field(default=None, repr=False)
    """The specimen of each row, if there are repeated scans."""
    batches: NDArray[Any] | None = field(default=None, repr=False)
    """The kind of material in each row, if the source records it."""


def names() -> list[str]:
    """Return the names that :func:`load` accepts.

    >>> names()[:4]
    ['tecator', 'corn', 'tablets', 'delivery_time']
    """
    return list(SOURCES)


def load(
    name: str, response: str | None = None, *, drop_repeats: bool = False
) -> Dataset:
    """Load a data set with one of its responses.

    Parameters
    ----------
    name : str
        One of :func:`names`. ``fearn_wheat`` and ``biscuit_dough`` are
        not bundled. They are looked for in the folder ``PLSLIT_DATA``,
        then in the user's cache, and then downloaded.
    response : str, optional
        Which response to return. The default is the set's first.
    drop_repeats : bool
        Keep only the first of identical spectra. Do so before splitting
        at random, or a test sample may be a copy of a calibration one.

    Examples
    --------
    >>> meat = load("tecator", response="fat")
    >>> meat.X.shape, int(meat.calibration.sum())
    ((215, 100), 172)
    >>> load("tecator", drop_repeats=True).X.shape
    (193, 100)
    """
    if name not in SOURCES:
        raise ValueError(
            f"unknown data set {name!r}; choose from {', '.join(SOURCES)}"
        )
    source = SOURCES[name]
    if response is None:
        response = source.responses[0]
    if response not in source.responses:
        raise ValueError(
            f"{name} has no response {response!r}; choose from "
            f"{', '.join(source.responses)}"
        )
    arrays = source.read()
    rows = np.arange(len(arrays["X"]))
    if drop_repeats:
        rows = np.sort(np.unique(arrays["X"], axis=0, return_index=True)[1])
    return Dataset(
        name=name,
        response=response,
        unit=source.unit,
        X=arrays["X"][rows],
        y=arrays[response][rows],
        wavelengths=arrays.get("wavelengths"),
        calibration=rows < source.n_calibration,
        citation=source.citation,
        terms=source.terms,
        groups=arrays["groups"][rows] if "groups" in arrays else None,
        batches=arrays["batches"][rows] if "batches" in arrays else None,
    )
