"""Describe a figure by its words and numbers, which no font can change."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure


def plotted(figure: Figure) -> dict[str, str]:
    """Return the text and the data of every panel."""
    words: list[str] = []
    arrays: list[Any] = []
    for ax in figure.axes:
        words += [ax.get_title(side) for side in ("left", "center")]
        words += [ax.get_xlabel(), ax.get_ylabel()]
        words += [text.get_text() for text in ax.texts]
        words += ax.get_legend_handles_labels()[1]
        arrays += [line.get_xydata() for line in ax.lines]
        arrays += [image.get_array() for image in ax.images]
        for patch in ax.patches:
            corners = patch.get_path().vertices
            arrays.append(patch.get_patch_transform().transform(corners))
        for collection in ax.collections:
            arrays.append(collection.get_offsets())
            arrays += [path.vertices for path in collection.get_paths()]
    numbers = (f"{x:.7g}" for array in arrays for x in np.ravel(array))
    return {"words": "|".join(words), "numbers": " ".join(numbers)}
