"""The public call, and its keywords."""

import os
from collections.abc import Iterable, Sequence
from typing import Literal

from plslit._reading.assemble import assemble
from plslit._reading.result import Spectra
from plslit._reading.source import LAYOUT, Source

_Path = str | os.PathLike[str]
_Way = Literal["rows", "columns"]
_Off = Literal[False]


def read(
    spectra: _Path,
    reference: _Path | None = None,
    *,
    response: str | None = None,
    sheet: str | int | None = None,
    reference_sheet: str | int | None = None,
    channels: str | Sequence[str | float] | None = None,
    groups: str | _Off | None = None,
    pair: Literal["label", "order"] | None = None,
    missing: str | float | Iterable[str | float] = (),
    gaps: Literal["drop_samples", "drop_channels"] | None = None,
    encoding: str | None = None,
    sep: str | None = None,
    decimal: str | None = None,
    samples: _Way | None = None,
    header: int | _Off | None = None,
    rows: Sequence[int] | None = None,
    label: str | _Off | None = None,
    reference_encoding: str | None = None,
    reference_sep: str | None = None,
    reference_decimal: str | None = None,
    reference_samples: _Way | None = None,
    reference_header: int | _Off | None = None,
    reference_rows: Sequence[int] | None = None,
    reference_label: str | _Off | None = None,
) -> Spectra:
    """Read spectra and reference values from CSV, text or xlsx files.

    The layout is found from the files. Print the result to see what was
    understood and what was left out. Each keyword after
    ``reference_sheet`` overrides a guess, and is seldom needed.

    Rows are counted from 1, as an editor or a spreadsheet shows them. A
    column is given by its header, in any case, or as ``"column 3"``. If
    the samples lie in columns, rows and columns trade places.

    Parameters
    ----------
    spectra : path
    reference : path, optional
        The reference values, if they are not beside the spectra.
    response : str, optional
        The column that becomes ``y``. It can be left out if ``reference``
        has only one. Without both, ``y`` is None.
    sheet, reference_sheet : str or int, optional
        A sheet's name, or its position from 0. Without ``reference``,
        ``reference_sheet`` is a sheet of ``spectra``.
    channels : (first, last) or str, optional
        The two ends of the spectra, by header or by wavelength; or the
        prefix of their headers.
    groups : str or False, optional
        The column that marks scans of one specimen, or False for none.
    pair : "label" or "order", optional
        How spectra find their references.
    missing : str, number or several, optional
        Further ways in which a response is missing, such as ``"<0.1"``
        or -999. Those samples are left out.
    gaps : "drop_samples" or "drop_channels", optional
        What to do if a cell of the spectra is no number. The default is
        to refuse.
    encoding, reference_encoding : str, optional
    sep, reference_sep : str, optional
        One character. A space stands for any run of blanks.
    decimal, reference_decimal : "." or ",", optional
    samples, reference_samples : "rows" or "columns", optional
    header, reference_header : int or False, optional
        The row of the header, or False if there is none.
    rows, reference_rows : (first, last), optional
        The rows that hold samples.
    label, reference_label : str or False, optional
        The column of labels, or False if there is none.

    Raises
    ------
    ValueError
        If a file is ambiguous or faulty. The message names the file, the
        place and the keyword that settles it.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "meat.csv")
    ...     _ = path.write_text("id;Fat;900;902\\na;4,2;0,31;0,32\\n")
    ...     data = read(path, response="fat")
    >>> data.X, data.y, data.wavelengths
    (array([[0.31, 0.32]]), array([4.2]), array([900., 902.]))
    """
    given = dict(locals())
    source = Source(
        spectra, channels=channels, gaps=gaps, **{k: given[k] for k in LAYOUT}
    )
    layout = {k: given[f"reference_{k}"] for k in LAYOUT}
    if reference is None and reference_sheet is not None:
        reference = spectra
    other = None
    if reference is not None:
        other = Source(reference, "reference_", **layout)
    elif unused := [k for k, value in layout.items() if value is not None]:
        raise ValueError(f"reference_{unused[0]} needs a reference file")

    if pair not in (None, "label", "order"):
        raise ValueError(f"pair must be 'label' or 'order'; got {pair!r}")
    if not isinstance(response, str | None):
        raise TypeError(
            "response must be the name of one column, such as 'fat' or "
            f"'column 3'; got {response!r}"
        )
    if not (groups is False or isinstance(groups, str | None)):
        raise TypeError("groups must be the name of one column, or False")
    single = isinstance(missing, str) or not isinstance(missing, Iterable)
    codes = [missing] if single else list(missing)  # type: ignore[arg-type]
    return assemble(
        source, other, response, groups, pair, list(map(str, codes))
    )
