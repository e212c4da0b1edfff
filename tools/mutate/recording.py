"""Run a page once, so that any of its statements can be run again alone.

A *step* is a top-level statement of a cell. The recording keeps the
value of every name that a step read, and the step that wrote it.
"""

import ast
import io
import pickle
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import chain
from types import CodeType, FunctionType, GeneratorType, ModuleType
from typing import Any

import numpy as np

from plslit._export.chapter import Cell, Chapter

_BY_REFERENCE = (type, FunctionType, GeneratorType, ModuleType)
_HEAVY = ("matplotlib", "mpl_toolkits", "mpmath", "sympy.core")


class Frozen:
    """A copy of a value, which later changes in place cannot reach."""

    def __init__(self, value: Any) -> None:
        self.random = isinstance(value, np.random.Generator)
        self._kept: dict[int, Any] = {}
        try:
            self.data = self._dump(value, self._is_shared)
        except (TypeError, ValueError, pickle.PicklingError, AttributeError):
            self.data = self._dump(value, lambda _: True)

    @staticmethod
    def _is_shared(part: Any) -> bool:
        home = type(part).__module__
        return isinstance(part, _BY_REFERENCE) or home.startswith(_HEAVY)

    def _dump(self, value: Any, shared: Callable[[Any], bool]) -> bytes:
        kept = self._kept

        class Pickler(pickle.Pickler):
            def persistent_id(self, part: Any) -> int | None:
                if not shared(part):
                    return None
                kept[id(part)] = part
                return id(part)

        Pickler(buffer := io.BytesIO()).dump(value)
        return buffer.getvalue()

    def thaw(self) -> Any:
        """Return a fresh copy of the value."""
        kept = self._kept

        class Unpickler(pickle.Unpickler):
            def persistent_load(self, key: int) -> Any:
                return kept[key]

        return Unpickler(io.BytesIO(self.data)).load()


@dataclass(eq=False)
class Step:
    """One statement, with what it read, wrote and cost."""

    page: "Recording"
    cell: Cell
    node: ast.stmt
    number: int
    before: dict[str, Any] = field(default_factory=dict)
    inputs: dict[str, Frozen] = field(default_factory=dict)
    sources: dict[str, "Step"] = field(default_factory=dict)
    writes: set[str] = field(default_factory=set)
    needed: set[str] = field(default_factory=set)
    seconds: float = 0.0

    @property
    def where(self) -> str:
        """Name the cell, counting from 0 as a notebook's list does."""
        return f"{self.page.chapter.path.name}, cell {self.cell.index}"

    def compiled(self, node: ast.stmt | None = None) -> CodeType:
        """Compile the statement, or another in its place."""
        module = ast.Module([node or self.node], [])
        return compile(module, f"<{self.where}>", "exec", dont_inherit=True)


def ancestry(
    steps: Iterable[Step], within: set[Step] | None = None
) -> list[Step]:
    """Return the steps and all that feed them, in the page's order."""
    found, waiting = set(), list(steps)
    while waiting:
        step = waiting.pop()
        if step not in found and (within is None or step in within):
            found.add(step)
            waiting += step.sources.values()
    return sorted(found, key=lambda step: step.number)


class _Namespace(dict[str, Any]):
    """Globals that tell the step in hand what it reads and writes."""

    step: Step | None = None

    def __getitem__(self, name: str) -> Any:
        value, step = dict.__getitem__(self, name), self.step
        if step and name not in step.inputs and name not in step.writes:
            step.inputs[name] = Frozen(value)
        return value

    def __setitem__(self, name: str, value: Any) -> None:
        if self.step:
            self.step.writes.add(name)
        dict.__setitem__(self, name, value)


def _split(node: ast.stmt) -> list[ast.stmt]:
    """Make two steps of ``a, b = f(), g()``, so that b does not hang on f."""
    match node:
        case ast.Assign([ast.Tuple(targets)], ast.Tuple(values)):
            pairs = zip(targets, values, strict=False)
            read = {n.id for n in ast.walk(node.value) if hasattr(n, "id")}
            if len(targets) == len(values) and all(
                isinstance(t, ast.Name) and t.id not in read for t in targets
            ):
                return [
                    ast.copy_location(ast.Assign([target], value), node)
                    for target, value in pairs
                ]
    return [node]


Runner = Callable[[Step, dict[str, Any]], None]


class Recording:
    """The steps of one page; ``run`` executes a step in a namespace."""

    def __init__(self, chapter: Chapter, run: Runner) -> None:
        self.chapter, self._run = chapter, run
        self._names = _Namespace(__name__="__main__")
        self._writers: dict[str, Step] = {}
        self._copies: dict[bytes, bytes] = {}
        self.steps: list[Step] = []
        for cell in chapter.cells:
            body = cell.tree.body
            if "export" not in cell.tags:
                body = list(chain.from_iterable(map(_split, body)))
            for node in body:
                self.steps.append(Step(self, cell, node, len(self.steps)))
                self._record(self.steps[-1])

    def _record(self, step: Step) -> None:
        names = self._names
        step.before, names.step = dict(names), step
        start = time.process_time()
        try:
            self._run(step, names)
        except Exception as error:
            error.add_note(f"{step.where} fails with nothing spoiled")
            raise
        step.seconds, names.step = time.process_time() - start, None
        for name, copy in step.inputs.items():
            copy.data = self._copies.setdefault(copy.data, copy.data)
            # A generator is put back as it was, so a mutant meets the same
            # random numbers and drawing them links no two steps.
            if copy.random:
                continue
            if writer := self._writers.get(name):
                step.sources[name] = writer
                writer.needed.add(name)
            if Frozen(step.before.get(name)).data != copy.data:
                step.writes.add(name)
        self._writers |= dict.fromkeys(step.writes, step)

    def replay(self, step: Step, done: dict[Step, dict[str, Frozen]]) -> None:
        """Run a step again, on the results in ``done`` where there are any."""
        names = self._names
        names.clear()
        names.update(step.before)
        for name, copy in step.inputs.items():
            if name in step.sources:
                copy = done.get(step.sources[name], {}).get(name, copy)
            names[name] = copy.thaw()
        self._run(step, names)
        done[step] = {n: Frozen(names[n]) for n in step.needed if n in names}
