"""Make link targets of the cells that derive and check each function."""

import ast
from pathlib import Path
from typing import cast

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.domains.std import StandardDomain

from plslit._export.chapter import read_chapter


def _add_label(app: Sphinx, name: str, node: nodes.Element) -> None:
    if not isinstance(node, nodes.section):
        node["ids"].append(nodes.make_id(name))
    anchor = node["ids"][-1]
    domain = cast(StandardDomain, app.env.get_domain("std"))
    domain.note_hyperlink_target(name.lower(), app.env.docname, anchor, name)


def _label_cells(app: Sphinx, doctree: nodes.document) -> None:
    """Make link targets for each function's derivation and first check.

    A cell with a ``label`` in its metadata becomes a target too.
    """
    path = Path(app.env.doc2path(app.env.docname))
    if path.suffix != ".ipynb":
        return
    cells = {
        node["cell_index"]: node
        for node in doctree.findall(nodes.container)
        if node.get("nb_element") == "cell_code"
    }
    for node in cells.values():
        if label := node["cell_metadata"].get("label"):
            _add_label(app, label, node)
    chapter = read_chapter(path)
    for cell in chapter.tagged("export"):
        for name in cell.public(ast.FunctionDef):
            _add_label(app, f"derive-{name}", cells[cell.index].parent)
            if check := chapter.first_check(name):
                _add_label(app, f"check-{name}", cells[check.index])


def setup(app: Sphinx) -> None:
    """Connect the labels to Sphinx."""
    app.connect("doctree-read", _label_cells)
