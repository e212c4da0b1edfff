"""Offer each chapter as a notebook that reads properly in plain Jupyter.

Sphinx resolves the references once, for the site. The words that it puts
in their place are noted, and written into the notebook.
"""

import ast
import json
import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import nbformat
from docutils import nodes
from nbformat import NotebookNode
from sphinx import addnodes
from sphinx.application import Sphinx

from tools.book.plain import Plain

_ROLES: dict[str, dict[tuple[str, str], str]] = defaultdict(dict)


def _mark_references(app: Sphinx, doctree: nodes.document) -> None:
    for node in list(doctree.findall(addnodes.pending_xref)):
        role = re.fullmatch(r":([\w:-]+):`(.+)`", node.rawsource, re.DOTALL)
        if role and app.builder.format == "html":
            mark = nodes.inline(role=(role[1], " ".join(role[2].split())))
            node.parent.replace(node, mark)
            mark.append(node)


def _note_references(app: Sphinx, doctree: nodes.document, page: str) -> None:
    for mark in list(doctree.findall(nodes.inline)):
        if "role" in mark:
            _ROLES[page][mark["role"]] = mark.astext()
            mark.parent.replace(mark, mark.children)


def _numbers(app: Sphinx, page: str) -> dict[str, str]:
    return {
        label.removeprefix("equation-"): ".".join(map(str, number))
        for kind in app.env.toc_fignumbers.get(page, {}).values()
        for label, number in kind.items()
    }


def _cells(notebook: NotebookNode, plain: Plain) -> Iterator[NotebookNode]:
    """Exercises and solutions get cells of their own, and a tag."""
    within: list[str] = []
    for cell in notebook.cells:
        if cell.cell_type == "code":
            tags = cell.metadata["tags"] = (
                cell.metadata.get("tags", []) + within
            )
            if {"hide-input", "hide-cell", "remove-input"} & set(tags):
                cell.metadata["jupyter"] = {"source_hidden": True}
            cell.outputs = [
                output
                for output in cell.outputs
                if "scrapbook" not in output.get("metadata", {})
            ]
            yield cell
            figure = cell.metadata.get("mystnb", {}).get("figure", {})
            if caption := plain.inline(figure.get("caption", "")):
                number = plain.number(figure.get("name"))
                yield _text(f"**Fig. {number}** {caption}", within)
            continue
        for kind, text in plain.parts(cell.source):
            if kind in ("solution-start", "solution-end"):
                within = ["solution"] if kind == "solution-start" else []
            if text.strip():
                own = [kind] if kind in ("exercise", "solution") else within
                yield _text(text, own)


def _text(source: str, tags: list[str]) -> NotebookNode:
    return nbformat.v4.new_markdown_cell(
        source.strip(), metadata={"tags": tags}
    )


def _references(app: Sphinx, page: str) -> list[NotebookNode]:
    cited = {
        key.strip()
        for role, content in _ROLES[page]
        if role.startswith("cite")
        for key in re.sub(r"\{.*?\}", "", content).split(",")
    }
    entries = [
        f"- {citation.formatted_entry.text.render_as('text')}"
        for citation in app.env.domaindata["cite"]["citations"]
        if citation.key in cited
    ]
    text = "\n".join(["## References\n", *entries]).replace("<", "&lt;")
    return [_text(text, [])] if entries else []


def _write(app: Sphinx, error: Exception | None) -> None:
    if error or app.builder.format != "html":
        return
    executed = Path(app.env.mystnb_config.output_folder)  # type: ignore[attr-defined]
    for page in sorted(app.env.found_docs):
        target = Path(app.outdir, "_sources", f"{page}.ipynb")
        if not target.exists():
            continue
        roles, quoted = dict(_ROLES[page]), executed / f"{page}.glue.json"
        if quoted.exists():
            for name, output in json.loads(quoted.read_bytes()).items():
                value = ast.literal_eval(output["data"]["text/plain"])
                roles["glue:text", name] = str(value)
        notebook = nbformat.read(executed / f"{page}.ipynb", as_version=4)
        plain = Plain(roles, _numbers(app, page))
        notebook.cells = [*_cells(notebook, plain), *_references(app, page)]
        for number, cell in enumerate(notebook.cells):
            cell.id = f"cell-{number}"
        notebook.nbformat_minor = 5
        nbformat.write(notebook, target)


def setup(app: Sphinx) -> None:
    """Connect the downloads to Sphinx."""
    app.connect("doctree-read", _mark_references, priority=900)
    app.connect("doctree-resolved", _note_references, priority=900)
    app.connect("build-finished", _write)
