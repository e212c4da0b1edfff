"""Work through many rows in bounded memory."""

from collections.abc import Callable

import numpy as np

from plslit._estimator.inputs import Array
from plslit._estimator.report import progress
from plslit.formulas.resampling import row_blocks

_BLOCK = 2**21  # numbers in a working array: 16 MiB


def by_blocks(
    work: Callable[[Array], Array], count: int, width: int, task: str
) -> Array:
    """Stack ``work(rows)`` over blocks of ``count`` rows.

    ``width`` is how many numbers the work holds for each row.
    """
    result = np.empty(0)
    for rows in progress(row_blocks(np.arange(count), width, _BLOCK), task):
        part = work(rows)
        if rows[0] == 0:
            result = np.empty((count, *part.shape[1:]))
        result[rows] = part
    return result
