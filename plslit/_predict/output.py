"""Write intervals as CSV that a spreadsheet opens as it should."""

import csv
import io
import os
import re
import shutil
import sys
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from plslit._reading.grid import Array

# A spreadsheet would run these as formulas. A signed number is harmless.
_FORMULA = re.compile(r"(?![-+]\d+([.,]\d+)?$)[-+=@\t\r]")


def as_csv(labels: Array, ends: Array, unusual: Array, decimal: str) -> str:
    """Tabulate ``ends``, whose columns are prediction, lower and upper."""
    text = io.StringIO()
    writer = csv.writer(
        text, delimiter=";" if decimal == "," else ",", lineterminator="\n"
    )
    writer.writerow(["label", "prediction", "lower", "upper", "unusual"])
    form = _format(ends)
    for label, values, flag in zip(labels, ends, unusual, strict=True):
        name = f"'{label}" if _FORMULA.match(label) else label
        numbers = [format(v, form).replace(".", decimal) for v in values]
        writer.writerow([name, *numbers, "TRUE" if flag else "FALSE"])
    return text.getvalue()


def _format(ends: Array) -> str:
    """Give the narrowest interval's width four significant digits."""
    widths = ends[:, 2] - ends[:, 1]
    widths = widths[np.isfinite(widths) & (widths > 0)]
    places = 3 - int(np.floor(np.log10(widths.min()))) if len(widths) else 99
    return f"z.{max(0, places)}f" if places <= 12 else "z.12g"


def check_target(output: str, inputs: Iterable[str | None]) -> None:
    """Refuse a bad destination before any work is done."""
    path = Path(output).expanduser()
    problem = None
    if path.is_dir():
        problem = "is a folder"
    elif not path.parent.is_dir():
        problem = "is in a folder that does not exist"
    elif path.suffix.lower() in (".xlsx", ".xlsm", ".xls"):
        problem = "names a workbook, but the results are CSV"
    elif path.is_file():
        others = [Path(name).expanduser() for name in inputs if name]
        if any(other.exists() and path.samefile(other) for other in others):
            problem = "would overwrite an input"
    if problem:
        raise ValueError(f"--output {output!r} {problem}")


def write(text: str, output: str | None) -> None:
    """Replace the file in one step, so that a failure leaves it as it was."""
    # Without the byte-order mark, Excel takes UTF-8 for a legacy code page.
    content = text.encode("utf-8" if text.isascii() else "utf-8-sig")
    if output is None:
        if sys.stdout.isatty() or not hasattr(sys.stdout, "buffer"):
            sys.stdout.write(text)
        else:
            sys.stdout.buffer.write(content)
        sys.stdout.flush()
        return
    path = Path(output).expanduser()
    if path.exists() and not path.is_file():  # a pipe or a device
        path.write_bytes(content)
        return
    path = path.resolve()
    draft = path.with_name(f".plslit-{os.getpid()}.tmp")
    try:
        if path.exists():
            path.open("ab").close()  # Respect a read-only or locked file.
        draft.write_bytes(content)
        if path.exists():
            shutil.copymode(path, draft)
        os.replace(draft, path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, output) from None
    finally:
        draft.unlink(missing_ok=True)
