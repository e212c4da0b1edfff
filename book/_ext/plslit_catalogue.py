"""Write the catalogue page from the equation index and the package."""

import ast
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import Any

import yaml

from plslit._export.standalone import Definition, exported, standalone


def _paper(paper: dict[str, Any]) -> Iterator[str]:
    yield f"## {paper['title']}\n"
    yield "| In the paper | What it is | Functions |\n|---|---|---|"
    for place, meaning, section, *functions in paper["equations"]:
        place = str(place)
        place = f"Eq. {place}" if len(place) <= 3 else place
        links = (f"{{ref}}`{name} <copy-{name}>`" for name in functions)
        yield (
            f"| {place} | {{ref}}`{meaning} <{section}>` | "
            f"{', '.join(links)} |"
        )
    yield ""


def _entry(name: str, definition: Definition) -> Iterator[str]:
    summary, origin = definition.paragraphs()[0], definition.origin()
    yield f"(copy-{name})=\n### `{name}`\n"
    yield f"{summary} {origin}".replace("``", "`")
    yield (
        f"{{ref}}`Derivation <derive-{name}>` · {{ref}}`Check <check-{name}>`"
    )
    yield f"\n````{{dropdown}} plslit copy {name}"
    yield f"```python\n{standalone(name)}```\n````\n"


def catalogue(index: Path) -> str:
    """Return MyST text: a table for each paper, then every function."""
    lines = []
    for path in sorted(index.glob("*.yml")):
        lines += _paper(*yaml.safe_load(path.read_text(encoding="utf-8")))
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
            lines += _entry(name, definition)
    return "\n".join(lines) + "\n"
