"""The book's Sphinx extension: cell anchors, the catalogue, the buttons."""

import ast
from pathlib import Path
from typing import Any

from docutils import nodes
from plslit_catalogue import catalogue
from sphinx.application import Sphinx
from sphinx.config import Config

from plslit._export.chapter import read_chapter

_MARKER = "% The catalogue is generated here.\n"


def _add_label(app: Sphinx, name: str, node: nodes.Element) -> None:
    if not isinstance(node, nodes.section):
        node["ids"].append(nodes.make_id(name))
    anchor = node["ids"][-1]
    domain = app.env.get_domain("std")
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
            check = chapter.first_check(name)
            _add_label(app, f"check-{name}", cells[check.index])


def _fill_catalogue(app: Sphinx, docname: str, source: list[str]) -> None:
    if docname == "book/catalogue":
        index = Path(app.srcdir, "book", "equations")
        source[0] = source[0].replace(_MARKER, catalogue(index))


def _always_stale(app: Sphinx, env: Any, *changes: Any) -> list[str]:
    """Read every page again: Sphinx cannot see that the package changed."""
    return list(env.found_docs)


def _turn_on_buttons(app: Sphinx, config: Config) -> None:
    options = config.html_theme_options
    if options.get("repository_url"):
        options["use_repository_button"] = options["use_source_button"] = True
        options["launch_buttons"]["binderhub_url"] = "https://mybinder.org"


def setup(app: Sphinx) -> None:
    """Connect the extension to Sphinx."""
    app.connect("config-inited", _turn_on_buttons)
    app.connect("env-get-outdated", _always_stale)
    app.connect("source-read", _fill_catalogue)
    app.connect("doctree-read", _label_cells)
