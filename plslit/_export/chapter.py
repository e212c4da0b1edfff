"""Read a chapter: which cells it exports, and which cells check them."""

import ast
import json
from dataclasses import dataclass
from pathlib import Path

_HIDING_TAGS = {
    "nbval-raises-exception",
    "nbval-skip",
    "raises-exception",
    "skip-execution",
}


class ExportError(Exception):
    """A chapter or a generated module breaks the export rule."""


def defined_names(statement: ast.stmt) -> list[str]:
    """Return the names that one top-level statement binds."""
    if isinstance(statement, ast.FunctionDef | ast.ClassDef):
        return [statement.name]
    if isinstance(statement, ast.Import | ast.ImportFrom):
        return [a.asname or a.name.split(".")[0] for a in statement.names]
    if isinstance(statement, ast.Name):
        return [statement.id] if isinstance(statement.ctx, ast.Store) else []
    scopes = ast.ListComp | ast.SetComp | ast.DictComp | ast.GeneratorExp
    return [
        name
        for child in ast.iter_child_nodes(statement)
        if not isinstance(child, scopes | ast.Lambda)
        for name in defined_names(child)  # type: ignore[arg-type]
    ]


@dataclass(frozen=True)
class Cell:
    """One code cell; ``index`` counts the cells of every kind from 0."""

    index: int
    source: str
    tree: ast.Module
    tags: frozenset[str]
    module: str | None

    def public(self, *kinds: type[ast.stmt]) -> list[str]:
        """Return the public definitions of the given kinds."""
        return [
            name
            for statement in self.tree.body
            if isinstance(statement, kinds)
            for name in defined_names(statement)
            if not name.startswith("_")
        ]

    def calls(self, function: str) -> bool:
        """Tell whether the cell calls the chapter's own ``function``."""
        return any(
            isinstance(node, ast.Call)
            and isinstance(node.func, ast.Name)
            and node.func.id == function
            for node in ast.walk(self.tree)
        )

    def asserts(self) -> bool:
        """Tell whether the cell holds an assertion or one of our checks."""
        return any(
            isinstance(node, ast.Assert)
            or (
                isinstance(node, ast.Call)
                and ast.unparse(node.func).startswith("checks.")
                and ast.unparse(node.func) != "checks.relative_error"
            )
            for node in ast.walk(self.tree)
        )


@dataclass(frozen=True)
class Chapter:
    """The code cells of one notebook."""

    path: Path
    cells: list[Cell]

    def tagged(self, tag: str) -> list[Cell]:
        """Return the cells that carry ``tag``."""
        return [cell for cell in self.cells if tag in cell.tags]

    def first_check(self, function: str) -> Cell | None:
        """Return the first check cell that calls ``function``."""
        checks = self.tagged("check")
        return next((c for c in checks if c.calls(function)), None)

    def validate(self) -> None:
        """Raise ``ExportError`` unless every export is really checked."""
        for cell in self.cells:
            if hiding := cell.tags & _HIDING_TAGS:
                raise self._error(
                    cell, f"is tagged {min(hiding)}, which hides a failure"
                )
            if "check" in cell.tags and not cell.asserts():
                raise self._error(cell, "is tagged check but asserts nothing")
        for cell in self.tagged("export"):
            if not (cell.module or "").isidentifier():
                raise self._error(
                    cell,
                    "is tagged export but names no module: set "
                    "plslit.module in the notebook's metadata",
                )
            for function in cell.public(ast.FunctionDef):
                if self.first_check(function) is None:
                    raise self._error(
                        cell,
                        f"exports {function}, which no cell tagged check "
                        "calls",
                    )
                self._refuse_rebinding(function, cell)

    def _refuse_rebinding(self, function: str, home: Cell) -> None:
        for cell in self.cells:
            if cell is not home and any(
                function in defined_names(s) for s in cell.tree.body
            ):
                raise self._error(
                    cell,
                    f"binds the exported name {function} again, so the "
                    "checks might test another function",
                )

    def _error(self, cell: Cell, problem: str) -> ExportError:
        return ExportError(
            f"{self.path.name}: cell {cell.index + 1} {problem}"
        )


def read_chapter(path: Path) -> Chapter:
    """Parse a notebook without running it."""
    try:
        notebook = json.loads(path.read_text(encoding="utf-8"))
        raw_cells = notebook["cells"]
    except (ValueError, KeyError, TypeError) as error:
        raise ExportError(f"{path.name} is not a notebook: {error}") from None
    module = notebook.get("metadata", {}).get("plslit", {}).get("module")
    cells = []
    for index, cell in enumerate(raw_cells):
        if cell["cell_type"] != "code":
            continue
        source, metadata = "".join(cell["source"]), cell["metadata"]
        try:
            tree = ast.parse(source)
        except SyntaxError as error:
            raise ExportError(
                f"{path.name}: cell {index + 1} is not plain Python "
                f"(line {error.lineno}: {error.msg})"
            ) from None
        tags = frozenset(metadata.get("tags", ()))
        target = metadata.get("module", module)
        cells.append(Cell(index, source, tree, tags, target))
    return Chapter(path, cells)


def read_book(root: Path) -> list[Chapter]:
    """Parse every chapter under ``root/book``, in reading order."""
    paths = sorted((root / "book").glob("*.ipynb"))
    return [read_chapter(path) for path in paths]
