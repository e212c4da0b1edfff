"""Write the catalogue page from the equation index and the package."""

import ast
import re
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import Any

import yaml
from sphinx.application import Sphinx
from sphinx.errors import ExtensionError

from plslit._export.standalone import Definition, exported, standalone
from tools.pages import equations

_MARKER = "% The catalogue is generated here.\n"


def index(root: Path) -> list[dict[str, Any]]:
    """Read each source's rows: place, meaning, label and any functions."""
    return [
        source
        for path in sorted(root.glob("book/equations/*.yml"))
        for source in yaml.safe_load(path.read_text(encoding="utf-8"))
    ]


def _row(place: Any, meaning: str, label: str, *functions: str) -> str:
    place = str(place or "")
    place = f"Eq. {place}" if re.match(r"\d", place) else place
    links = ", ".join(f"{{ref}}`{name} <copy-{name}>`" for name in functions)
    text = f"{meaning} · {links}" if links else meaning
    return f"**{place}** {text}" if place else text


def _sheet(source: dict[str, Any], tex: dict[str, str]) -> Iterator[str]:
    """Show each formula once, below the rows that point at it."""
    yield f"## {source['title']}\n"
    for label, rows in groupby(source["equations"], lambda row: row[2]):
        if label not in tex:
            raise ExtensionError(
                f"{source['title']}: no displayed equation is labelled {label}"
            )
        yield ":::{container} formula"
        yield from (f"{_row(*row)}\n" for row in rows)
        yield f"$$\n{tex[label]}\n$$\n"
        yield f"In the book: {{eq}}`{label}`\n:::\n"


def _entry(name: str, definition: Definition, code: bool) -> Iterator[str]:
    summary, origin = definition.paragraphs()[0], definition.origin()
    yield f"(copy-{name})=\n### `{name}`\n"
    yield f"{summary} {origin}".replace("``", "`")
    yield (
        f"{{ref}}`Derivation <derive-{name}>` · "
        f"{{ref}}`Check <check-{name}>`\n"
    )
    if code:
        yield f"````{{dropdown}} plslit copy {name}"
        yield f"```python\n{standalone(name)}```\n````\n"


def catalogue(root: Path, code: bool) -> str:
    """Return MyST text: each source's formulas, then every function."""
    tex = equations(root)
    lines = [line for source in index(root) for line in _sheet(source, tex)]
    functions = sorted(
        (
            (name, definition)
            for name, definition in exported().items()
            if isinstance(definition.node, ast.FunctionDef)
        ),
        key=lambda item: item[1].chapter,
    )
    for module, entries in groupby(functions, lambda item: item[1].module):
        lines.append(f"## `formulas.{module}`\n")
        for name, definition in entries:
            lines += _entry(name, definition, code)
    return "\n".join(lines) + "\n"


def _fill(app: Sphinx, docname: str, source: list[str]) -> None:
    if docname == "book/catalogue":
        # Print has the code in its chapters, and no button to copy it with.
        text = catalogue(Path(app.srcdir), code=app.builder.format == "html")
        source[0] = source[0].replace(_MARKER, text)


def setup(app: Sphinx) -> None:
    """Connect the catalogue to Sphinx."""
    app.connect("source-read", _fill)
