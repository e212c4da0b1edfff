"""Gather an exported function, and all that it needs, into one file."""

import ast
import difflib
import symtable
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from plslit import __version__, formulas
from plslit._export.chapter import defined_names

_PREFIX = "plslit.formulas."

_LICENCE = (
    "# Copyright (c) 2026 The plslit contributors\n"
    "# SPDX-License-Identifier: MIT"
)


class UnknownName(LookupError):
    """No chapter exports this name."""


@dataclass(frozen=True, eq=False)
class Definition:
    """One top-level statement of a generated module."""

    module: str
    chapter: str
    node: ast.stmt
    source: str

    def paragraphs(self) -> list[str]:
        """Return the paragraphs of the docstring, each on one line."""
        if not isinstance(self.node, ast.FunctionDef | ast.ClassDef):
            return []
        text = ast.get_docstring(self.node) or ""
        return [" ".join(part.split()) for part in text.split("\n\n")]

    def origin(self) -> str:
        """Return the paper and equation, from the docstring's citation."""
        citation = "".join(self.paragraphs()[1:2])
        authors, year, rest = citation.partition(")")
        if not (authors[-4:].isdigit() and authors[-5] == "("):
            return "Derived in the book; it follows no paper."
        # A citation ends at the first full stop that is not part of "Eq.".
        rest = rest.replace("Eq. ", "Eq.~").replace("Eqs. ", "Eqs.~")
        sentence = rest.split(". ")[0].rstrip(".").replace("~", " ")
        return f"{authors}{year}{sentence}."


@cache
def _modules() -> dict[str, dict[str, Definition]]:
    modules = {}
    for path in sorted(Path(formulas.__file__).parent.glob("[!_]*.py")):
        text = path.read_text(encoding="utf-8")
        tree, lines = ast.parse(text), text.splitlines()
        chapter = lines[0].split()[-1].rstrip(".")
        modules[path.stem] = {
            name: Definition(
                path.stem,
                chapter,
                node,
                "\n".join(lines[node.lineno - 1 : node.end_lineno]),
            )
            for node in tree.body
            for name in defined_names(node)
        }
    return modules


def exported() -> dict[str, Definition]:
    """Return every public function and class, by name."""
    return {
        name: definition
        for module in _modules().values()
        for name, definition in module.items()
        if isinstance(definition.node, ast.FunctionDef | ast.ClassDef)
        and not name.startswith("_")
    }


def _globals_used(table: symtable.SymbolTable) -> Iterator[str]:
    for symbol in table.get_symbols():
        if symbol.is_global() and symbol.is_referenced():
            yield symbol.get_name()
    for child in table.get_children():
        yield from _globals_used(child)


def _gather(
    module: str, name: str, imports: dict[str, set[str]], bodies: list[str]
) -> None:
    """Add a definition to ``bodies``, after everything that it uses."""
    definition = _modules()[module].get(name)
    if definition is None or definition.source in bodies:
        return  # a built-in, or gathered already
    node = definition.node
    if isinstance(node, ast.Import):
        imports.setdefault(definition.source, set())
    elif not isinstance(node, ast.ImportFrom):
        table = symtable.symtable(definition.source, module, "exec")
        for used in sorted(set(_globals_used(table)) - {name}):
            _gather(module, used, imports, bodies)
        bodies.append(definition.source)
    elif (home := str(node.module)).startswith(_PREFIX):
        _gather(home.removeprefix(_PREFIX), name, imports, bodies)
    else:
        imports.setdefault(f"from {home} import", set()).add(name)


def _import_lines(imports: dict[str, set[str]]) -> str:
    standard: list[str] = []
    others: list[str] = []
    for start in sorted(imports, key=lambda s: (s.startswith("from"), s)):
        line = f"{start} {', '.join(sorted(imports[start]))}".strip()
        third_party = start.split()[1].startswith(("numpy", "scipy"))
        (others if third_party else standard).append(line)
    return "\n\n".join("\n".join(part) for part in (standard, others) if part)


def standalone(name: str) -> str:
    """Return a file that defines ``name`` with numpy and scipy alone."""
    name, known = name.rpartition(".")[2], exported()
    if name not in known:
        similar = [other for other in known if name.lower() in other.lower()]
        similar += difflib.get_close_matches(name.lower(), known, cutoff=0.5)
        hint = f"Did you mean {', '.join(list(dict.fromkeys(similar))[:6])}?"
        raise UnknownName(
            f"no chapter exports {name!r}. "
            + (hint if similar else f"The names are {', '.join(known)}")
        )
    definition = known[name]
    imports: dict[str, set[str]] = {}
    bodies: list[str] = []
    _gather(definition.module, name, imports, bodies)
    paragraphs = [
        f'"""{name}, with everything that it needs.',
        definition.origin(),
        f"Copied from plslit {__version__}. It is derived and checked in "
        f"{definition.chapter}.",
    ]
    header = "\n\n".join(
        textwrap.fill(text, 79, break_on_hyphens=False) for text in paragraphs
    )
    top = f'{_LICENCE}\n{header}\n"""\n\n{_import_lines(imports)}'.rstrip()
    return "\n\n\n".join([top, *bodies]) + "\n"
