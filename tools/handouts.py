"""Write each chapter's exercises as a notebook for students.

A handout starts with those statements of the chapter that its exercises
build on, and has an empty cell in place of each solution. It is made from
the site's downloads, whose references are resolved.
"""

import ast
import re
import shutil
import subprocess
import symtable
import sys
from collections.abc import Iterator
from dataclasses import dataclass

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell

from plslit._export.chapter import defined_names
from tools.pages import EQUATION, ROOT, code_cells, read

BLANK = "# Your answer"
# Methods that alter their owner, and those that write to their first argument.
_CHANGES = {"add", "append", "extend", "fit", "insert", "sort", "update"}
_CHANGES |= {"write_bytes", "write_text"}
_SAVES = {"save", "savetxt", "to_csv", "to_excel"}
_OPENING = (
    "Run the first cell. It repeats as much of the chapter as you need, "
    "and imports the chapter's functions from `plslit`. Then fill in the "
    "empty cells. Numbers of equations and figures are those of the book."
)


def _globals(table: symtable.SymbolTable) -> Iterator[str]:
    for symbol in table.get_symbols():
        if symbol.is_global() and symbol.is_referenced():
            yield symbol.get_name()
    for child in table.get_children():
        yield from _globals(child)


def _changed(node: ast.stmt) -> Iterator[str]:
    """Yield the names whose values, or files, a statement alters."""
    for part in ast.walk(node):
        match part:
            case ast.Subscript(
                ast.Name(name), ctx=ast.Store()
            ) | ast.AugAssign(ast.Name(name)):
                yield name
            case ast.Expr(ast.Call(ast.Attribute(owner, verb), arguments)):
                changed = [owner] if verb in _CHANGES else []
                changed += arguments[:1] if verb in _SAVES else []
                for piece in (p for c in changed for p in ast.walk(c)):
                    if isinstance(piece, ast.Name):
                        yield piece.id


@dataclass(eq=False)
class _Statement:
    text: str
    reads: set[str]
    writes: set[str]
    is_function: bool
    is_solution: bool


def _statement(node: ast.stmt, text: str, is_solution: bool) -> _Statement:
    reads = set(_globals(symtable.symtable(text, "cell", "exec")))
    writes = set(defined_names(node))
    is_function = isinstance(node, ast.FunctionDef)
    if hasattr(node, "body") and not is_function:
        reads -= writes  # A loop makes its own variables.
    changed = set() if is_function else set(_changed(node))
    if not isinstance(node, ast.AugAssign):
        changed -= writes
    return _Statement(
        text, reads | changed, writes | changed, is_function, is_solution
    )


def _statements(notebook: NotebookNode) -> Iterator[_Statement]:
    default = notebook.metadata.get("plslit", {}).get("module")
    for cell in code_cells(notebook):
        tags, lines = cell.metadata.tags, cell.source.splitlines()
        module = f"plslit.formulas.{cell.metadata.get('module', default)}"
        for node in ast.parse(cell.source).body:
            first = [*getattr(node, "decorator_list", []), node][0].lineno
            text = "\n".join(lines[first - 1 : node.end_lineno])
            is_import = isinstance(node, ast.Import | ast.ImportFrom)
            if "export" in tags and not is_import:
                names = ", ".join(defined_names(node))
                text = f"from {module} import {names}"
                node = ast.parse(text).body[0]
            yield _statement(node, text, "solution" in tags)


def _setup(notebook: NotebookNode, mentioned: set[str]) -> str:
    """Return the statements that the solutions and the questions lean on."""
    statements = list(_statements(notebook))
    kept: set[_Statement] = set()

    def need(name: str, position: int, seen: set[str]) -> None:
        for index in reversed(range(position)):
            if name in statements[index].writes:
                keep(index, position, seen | {name})
                return

    def keep(index: int, called_at: int, seen: set[str]) -> None:
        statement = statements[index]
        if statement.is_function:  # It finds its names when it is called.
            for name in statement.reads - seen:
                need(name, called_at, seen)
        elif statement not in kept:
            kept.add(statement)
            for name in statement.reads:
                need(name, index, set())
        kept.add(statement)

    for index, statement in enumerate(statements):
        if statement.is_solution and not statement.is_function:
            keep(index, index, set())
    for name in mentioned | {"np", "plt"}:
        need(name, len(statements), set())
    texts = [s.text for s in statements if s in kept and not s.is_solution]
    texts.sort(key=lambda text: not text.startswith(("import ", "from ")))
    return _tidy("\n".join(texts))


def _tidy(code: str) -> str:
    for command in (["check", "--select=I", "--fix"], ["format"]):
        code = subprocess.run(
            [sys.executable, "-m", "ruff", *command, "--quiet", "-"],
            input=code,
            cwd=ROOT,
            check=True,
            stdout=subprocess.PIPE,
            encoding="utf-8",
        ).stdout
    return code.strip()


def displayed(notebooks: list[NotebookNode]) -> dict[str, str]:
    """Return each numbered equation of the downloads, by its number."""
    return {
        tag[1]: match[0]
        for notebook in notebooks
        for cell in notebook.cells
        for match in EQUATION.finditer(cell.source)
        if (tag := re.search(r"\\tag\{(.*?)\}", match[1]))
    }


def exercises(notebook: NotebookNode) -> list[str]:
    """Return the text of each exercise in a download."""
    return [c.source for c in notebook.cells if "exercise" in c.metadata.tags]


def handout(notebook: NotebookNode, equations: dict[str, str]) -> NotebookNode:
    """Return a download's exercises, each with the equations that it cites."""
    title = notebook.cells[0].source.splitlines()[0]
    questions = exercises(notebook)
    mentioned = set(re.findall(r"`(\w{3,})", " ".join(questions)))
    cells = [
        new_markdown_cell(f"# Exercises: {title[2:]}\n\n{_OPENING}"),
        new_code_cell(_setup(notebook, mentioned)),
    ]
    for question in questions:
        cited = dict.fromkeys(re.findall(r"\((\d+\.\d+)\)", question))
        shown = [equations[number] for number in cited if number in equations]
        text = "\n\n".join([question.removeprefix("#"), *shown])
        cells += [new_markdown_cell(text), new_code_cell(BLANK)]
    metadata = {"kernelspec": notebook.metadata.kernelspec}
    return nbformat.v4.new_notebook(cells=cells, metadata=metadata)


def main() -> str | None:
    """Write ``_build/handouts``, or return what is missing."""
    paths = sorted(ROOT.glob("_build/html/_sources/book/*.ipynb"))
    if not paths:
        return "the book is not built: run `make book`"
    notebooks, folder = list(map(read, paths)), ROOT / "_build/handouts"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    equations = displayed(notebooks)
    for path, notebook in zip(paths, notebooks, strict=True):
        if exercises(notebook):
            nbformat.write(handout(notebook, equations), folder / path.name)
            print(f"wrote {(folder / path.name).relative_to(ROOT)}")
    return None


if __name__ == "__main__":
    sys.exit(main())
