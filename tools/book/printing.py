"""Rearrange the book for LaTeX, and give its HTML outputs a printed form."""

import base64
import io
from typing import Any

from bs4 import BeautifulSoup
from docutils import nodes
from PIL import Image
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.builders.latex.nodes import thebibliography
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx.util import logging
from sphinx_exercise.nodes import exercise_enumerable_node

from tools.book.columns import Columns

_FOLDED = (
    "This is the printed form of a website, whose pages are notebooks. Code "
    "that is folded on the site is left out here, and its output is kept. "
    "Each slider is shown at one setting."
)


def _tex(text: str) -> nodes.raw:
    return nodes.raw("", text, format="latex")


def _still(slider: Any) -> list[nodes.Node]:
    data = base64.b64decode(slider.img["src"].partition(",")[2])
    picture = io.BytesIO()
    Image.open(io.BytesIO(data)).convert("RGB").save(picture, "png")
    encoded = base64.b64encode(picture.getvalue()).decode()
    uri = f"data:image/png;base64,{encoded}"
    setting = " ".join(slider.label.get_text().split())
    caption = f"A slider on the site. {setting}. {slider.img['alt']}"
    return [
        _tex(r"\begin{still}"),
        nodes.image(uri=uri, candidates={"?": uri}, width="100%"),
        nodes.paragraph(text=caption),
        _tex(r"\end{still}"),
    ]


def _table(html: Any) -> list[nodes.Node]:
    width = max(len(row(["td", "th"])) for row in html("tr"))
    group = nodes.tgroup(cols=width)
    group += [nodes.colspec(colwidth=1) for _ in range(width)]
    for part, kind in ((html.thead, nodes.thead), (html.tbody, nodes.tbody)):
        rows = [[c.get_text() for c in r(["td", "th"])] for r in part("tr")]
        section = kind()
        for texts in rows:
            cells = (nodes.paragraph(text=text) for text in texts)
            padding = (nodes.entry() for _ in range(width - len(texts)))
            entries = (nodes.entry("", cell) for cell in cells)
            section += nodes.row("", *padding, *entries)
        group += section
    return [nodes.table("", group, classes=["results"])]


class _Cells(SphinxPostTransform):
    """Drop folded code, label the rest, and redraw sliders and tables."""

    default_priority = 20
    formats = ("latex",)

    def run(self, **kwargs: Any) -> None:
        for raw in list(self.document.findall(nodes.raw)):
            if raw["format"] != "html":
                continue
            html = BeautifulSoup(raw.astext(), "html.parser")
            if slider := html.select_one(".slider"):
                raw.parent.replace(raw, _still(slider))
            elif html.table:
                raw.parent.replace(raw, _table(html.table))
            elif "text_html" in raw["classes"]:
                logging.getLogger(__name__).warning(
                    "this HTML output has no printed form", location=raw
                )
        for cell in list(self.document.findall(nodes.container)):
            if cell.get("nb_element") == "cell_code":
                self._cell(cell)

    def _cell(self, cell: nodes.container) -> None:
        if cell.get("hide_mode") in ("input", "input+output", "all"):
            cell.children = [
                child
                for child in cell.children
                if "cell_input" not in child["classes"]
            ]
        if cell["ids"]:
            # LaTeX's writer makes no target of a container.
            cell.insert(0, nodes.target(ids=cell["ids"]))
            cell["ids"] = []
        if any(cell.findall(nodes.literal_block)):
            for tag, word in (("export", "Exported"), ("check", "Check")):
                if f"tag_{tag}" in cell["classes"]:
                    cell.insert(0, _tex(rf"\celllabel{{{tag}}}{{{word}}}"))


class _Exercises(SphinxPostTransform):
    """Give each exercise the label that references to it expect."""

    default_priority = 900
    formats = ("latex",)

    def run(self, **kwargs: Any) -> None:
        for node in list(self.document.findall(exercise_enumerable_node)):
            page, label = node["docname"], node["label"]
            number = self.env.toc_fignumbers[page]["exercise"][label]
            shown = ".".join(map(str, number))
            target = _tex(rf"\exerciselabel{{{shown}}}{{{page}:{label}}}")
            node.parent.insert(node.parent.index(node), target)


class _Structure(SphinxPostTransform):
    """Make the front page a chapter, and number chapters as the site does."""

    default_priority = 760
    formats = ("latex",)

    def run(self, **kwargs: Any) -> None:
        root = next(self.document.findall(nodes.section))
        parts = self._lift(root)
        welcome = nodes.section("", nodes.title(text="Welcome"))
        welcome += nodes.paragraph("", "", nodes.emphasis(text=_FOLDED))
        welcome += root.children[1:]
        root.children[1:] = []
        root += [_tex(r"\numbered{-1}"), welcome]
        trees = self.env.tocs[self.config.root_doc].findall(addnodes.toctree)
        for part, tree in zip(parts, trees, strict=True):
            depth = tree["numbered"] - 1
            root += [_tex(rf"\numbered{{{depth}}}"), part]
            for page in part.findall(addnodes.start_of_file):
                top = next(page.findall(nodes.section))
                top += self._lift(page)
        for books in list(self.document.findall(thebibliography)):
            books.parent.remove(books)
            page = next(
                page
                for page in self.document.findall(addnodes.start_of_file)
                if page["docname"] == "book/bibliography"
            )
            next(page.findall(nodes.section)).append(books)
        # A character that the text font lacks is taken from another.
        for letter in sorted(set(self.document.astext())):
            if ord(letter) > 0x17F:
                root.insert(1, _tex(rf"\borrow{{{letter}}}"))

    def _lift(self, page: nodes.Element) -> list[nodes.Element]:
        """Take out the pages below this one, wherever they were put."""
        found: list[nodes.Element] = []
        for child in list(page.children):
            if not isinstance(child, nodes.Element):
                continue
            if "toctree-wrapper" in child["classes"]:
                page.remove(child)
                found.append(child)
            else:
                found += self._lift(child)
        return found


def setup(app: Sphinx) -> None:
    """Connect the printed form to Sphinx."""
    for transform in (_Cells, _Exercises, _Structure, Columns):
        app.add_post_transform(transform)
