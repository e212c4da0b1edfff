"""What ``read`` returns."""

import textwrap
from dataclasses import dataclass
from typing import Any

from plslit._reading.grid import Array
from plslit._reading.source import counted, quoted, require, some


@dataclass(frozen=True, eq=False, repr=False)
class Spectra:
    """A table of spectra, as :func:`read` understood it. Print it to see how.

    Attributes
    ----------
    X : array of shape (n, p)
        One spectrum to a row. Samples and channels keep the file's order.
    y : array of shape (n,), or None
    wavelengths : array of shape (p,), or None
        The number in each channel's header, in the file's own unit. For
        ``V1``, ``V2`` that is 1, 2. None if the channels have no numbers.
    labels : array of n strings
        As the file spells them. If it has none, they count from "1".
    groups : array of n strings, or None
        The specimen of each spectrum, if any was scanned more than once.
    channels : array of p strings
        The header of each channel.
    response : str or None
        The header of ``y``.
    notes : tuple of str
        What was left out or assumed, with the places in the file.
    """

    __module__ = "plslit"  # So that pickles name no private module.

    X: Array
    y: Array | None
    wavelengths: Array | None
    labels: Array
    groups: Array | None
    channels: Array
    response: str | None
    notes: tuple[str, ...]
    _understood: tuple[str, ...] = ()

    def to_frame(self) -> Any:
        """Return ``X`` as a pandas DataFrame, with labels and wavelengths."""
        columns = (
            self.channels if self.wavelengths is None else self.wavelengths
        )
        return require("pandas").DataFrame(
            self.X, self.labels, columns, copy=True
        )

    def __len__(self) -> int:
        return len(self.X)

    def __repr__(self) -> str:
        n, p = self.X.shape
        first, last = map(quoted, self.channels[[0, -1]])
        lines = [
            f"{counted(n, 'sample')}: {some(self.labels, 3)}",
            f"{counted(p, 'channel')}: {first} to {last}"
            + (", with no wavelengths" if self.wavelengths is None else ""),
        ]
        if self.y is not None:
            lines.append(
                f"Response {quoted(self.response or '')}: "
                f"{self.y.min():g} to {self.y.max():g}"
            )
        if self.groups is not None:
            names = dict.fromkeys(self.groups)
            lines.append(f"{counted(len(names), 'group')}: {some(names, 3)}")
        lines += [f"Read {text}" for text in self._understood]
        lines += [f"Note: {text}" for text in self.notes]
        return "\n".join(
            textwrap.fill(
                line,
                79,
                subsequent_indent="    ",
                break_long_words=False,
                break_on_hyphens=False,
            )
            for line in lines
        )
