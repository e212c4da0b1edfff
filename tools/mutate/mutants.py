"""The two kinds of mutant: a changed operator, and a scaled result."""

import ast
import copy
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from plslit._export.chapter import Cell, Chapter, defined_names

_SWAPS: dict[type[ast.AST], tuple[str, type[ast.AST]]] = {
    ast.Add: ("+", ast.Sub),
    ast.Sub: ("-", ast.Add),
    ast.Mult: ("*", ast.Div),
    ast.Div: ("/", ast.Mult),
    ast.USub: ("-", ast.UAdd),
}

_UNCERTAINTY = re.compile(
    "variance|jacobian|influence|gradient|derivative|differentiate|effects"
    "|msep|mean squared|standard (deviation|error)",
    re.IGNORECASE,
)


class Call(NamedTuple):
    """A place in a page from which ``function`` was reached."""

    function: str
    file: str
    position: tuple[int | None, ...]


@dataclass
class Mutant:
    """One fault. Its ``key`` holds no line number, so it outlives edits."""

    key: str
    function: str
    chapter: Chapter
    cell: Cell


@dataclass
class Arithmetic(Mutant):
    """An exported statement with one operator changed."""

    original: ast.stmt
    spoiled: ast.stmt


@dataclass
class Scaled(Mutant):
    """The result of one call, scaled; ``cell`` must notice."""

    call: Call
    factor: float


def _operations(statement: ast.stmt) -> list[Any]:
    kinds = ast.BinOp | ast.AugAssign | ast.UnaryOp
    found = [
        node
        for node in ast.walk(statement)
        if isinstance(node, kinds) and type(node.op) in _SWAPS
    ]
    return sorted(found, key=lambda node: (node.lineno, node.col_offset))


def _shown(node: Any) -> str:
    def side(part: ast.expr) -> str:
        text = ast.unparse(part)
        return f"({text})" if isinstance(part, ast.BinOp) else text

    sign = _SWAPS[type(node.op)][0]
    if isinstance(node, ast.UnaryOp):
        return f"[{sign}]{side(node.operand)}"
    if isinstance(node, ast.AugAssign):
        return f"{side(node.target)} [{sign}=] {side(node.value)}"
    return f"{side(node.left)} [{sign}] {side(node.right)}"


def arithmetic(chapter: Chapter) -> Iterator[Arithmetic]:
    """Swap + with -, and * with /, one at a time; drop each lone minus."""
    for cell in chapter.tagged("export"):
        for statement in cell.tree.body:
            for index, node in enumerate(_operations(statement)):
                spoiled = copy.deepcopy(statement)
                _operations(spoiled)[index].op = _SWAPS[type(node.op)][1]()
                name = defined_names(statement)[0]
                key = f"{name}, {_shown(node)}"
                yield Arithmetic(key, name, chapter, cell, statement, spoiled)


def is_uncertainty(name: str, docstring: str | None) -> bool:
    """Judge by the name, and by the first three words of the docstring.

    >>> is_uncertainty("terms", "Standard deviations and degrees of freedom.")
    True
    >>> is_uncertainty("pcr_weights", "Directions of largest variance.")
    False
    """
    words = " ".join([name, *(docstring or "").split()[:3]])
    return not name.startswith("_") and bool(_UNCERTAINTY.search(words))


def scale(result: Any, factor: float) -> Any:
    """Scale a result, but not a count or a df that travels beside an array."""
    if isinstance(result, Iterator):
        return (scale(item, factor) for item in result)
    if callable(result):
        return lambda *args: scale(result(*args), factor)
    if not isinstance(result, tuple | list):
        return result if result is None else factor * result
    mixed = any(isinstance(part, np.ndarray) for part in result)
    parts = [
        part if mixed and np.isscalar(part) else scale(part, factor)
        for part in result
    ]
    return getattr(result, "_make", type(result))(parts)
