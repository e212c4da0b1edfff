"""How the estimator speaks to its user: warnings and progress bars."""

import inspect
import sys
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

_Item = TypeVar("_Item")

_QUIET_SECONDS = 2.0


class PLSWarning(UserWarning):
    """A result was returned, but not quite the one that was asked for.

    Filter on this class to silence the estimator, or to make it strict.
    """


def warn(message: str, category: type[Warning] = PLSWarning) -> None:
    """Warn, and point at the first caller outside the package."""
    frame, level = inspect.currentframe(), 1
    ours = "plslit.", "functools"  # The latter runs the cached properties.
    while frame and frame.f_globals.get("__name__", "").startswith(ours):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


@contextmanager
def explained(note: str, kind: type[Exception] = Exception) -> Iterator[None]:
    """Add a note to an error that arises in a user's own estimator."""
    try:
        yield
    except kind as error:
        error.add_note(note)
        raise


def progress(blocks: Sequence[_Item], task: str) -> Iterable[_Item]:
    """Show a bar if the work is slow, on a terminal or in a notebook."""
    notebook = "ipykernel" in sys.modules
    # A notebook shows stderr as an error, so the bar goes to stdout there.
    stream = sys.stdout if notebook else sys.stderr
    if len(blocks) < 2 or not (notebook or (stream and stream.isatty())):
        return blocks
    from tqdm import tqdm

    bar: Iterable[_Item] = tqdm(
        blocks, task, file=stream, delay=_QUIET_SECONDS, leave=False
    )
    return bar
