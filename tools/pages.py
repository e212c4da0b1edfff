"""Find the book's pages, and the equations that they display."""

import re
from pathlib import Path

import nbformat
from myst_nb.core.read import (
    is_myst_markdown_notebook,
    read_myst_markdown_notebook,
)
from nbformat import NotebookNode

ROOT = Path(__file__).parents[1]

EQUATION = re.compile(r"\$\$(.+?)\$\$(?: *\(([\w-]+)\))?", re.DOTALL)


def read(path: Path) -> NotebookNode:
    """Read any page as a notebook; plain Markdown becomes one cell."""
    text = path.read_text(encoding="utf-8")
    if path.suffix == ".ipynb":
        return nbformat.reads(text, as_version=4)
    if is_myst_markdown_notebook(text):
        return read_myst_markdown_notebook(text)
    return nbformat.v4.new_notebook(
        cells=[nbformat.v4.new_markdown_cell(text)]
    )


def pages(root: Path) -> dict[Path, NotebookNode]:
    """Read every page, in the order of their names."""
    paths = [*root.glob("book/*.ipynb"), *root.glob("book/*.md")]
    return {path: read(path) for path in sorted(paths)}


def code_cells(notebook: NotebookNode) -> list[NotebookNode]:
    """Return the cells that run."""
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def is_stored(path: Path) -> bool:
    """Tell whether a page needs data that we may not ship.

    Such a page is kept with its outputs, and the build does not run it.
    """
    return path.name.startswith("04b-")


def equations(root: Path) -> dict[str, str]:
    """Return the TeX of each displayed equation that has a label."""
    return {
        label: tex.strip()
        for notebook in pages(root).values()
        for cell in notebook.cells
        if cell.cell_type == "markdown"
        for tex, label in EQUATION.findall(cell.source)
        if label
    }
