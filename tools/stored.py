"""Run the pages that need unshipped data, and store their outputs.

Beside the outputs go a digest of the code and the numbers in each figure,
so that a test can tell when either has moved on.
"""

import hashlib
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from plslit._export.kernel import execute
from tools.pages import ROOT, code_cells, is_stored, pages, read

_HOOK = """
from matplotlib.figure import Figure
from tools.plotted import plotted
Figure._repr_mimebundle_ = lambda figure, **_: ({}, plotted(figure))
"""


def code_digest(notebook: NotebookNode) -> str:
    """Return a digest of all that a notebook runs."""
    code = repr([cell.source for cell in code_cells(notebook)])
    return hashlib.sha256(code.encode()).hexdigest()[:20]


def run(path: Path) -> NotebookNode:
    """Return a page with fresh outputs, and the evidence of how they arose."""
    notebook = read(path)
    notebook.cells.insert(0, nbformat.v4.new_code_cell(_HOOK))
    execute(notebook, ROOT)
    del notebook.cells[0]
    notebook.metadata.setdefault("plslit", {})["ran"] = code_digest(notebook)
    return notebook


if __name__ == "__main__":
    for page in filter(is_stored, pages(ROOT)):
        nbformat.write(run(page), page)
        print(f"stored {page.name}")
