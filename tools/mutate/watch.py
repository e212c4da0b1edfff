"""Stand between a page and every exported function that it reaches."""

import ast
import functools
import importlib
import pkgutil
import sys
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import islice
from types import CodeType, FunctionType
from typing import Any

import matplotlib.pyplot as plt

from plslit import checks, formulas, notebook
from tools.mutate.mutants import (
    Arithmetic,
    Call,
    Mutant,
    Scaled,
    is_uncertainty,
    scale,
)
from tools.mutate.recording import Step


@functools.cache
def _position(code: CodeType, offset: int) -> tuple[int | None, ...]:
    return next(islice(code.co_positions(), offset // 2, None))


def _draw_only(draw: Callable[[Any], Any], values: Any, **_: Any) -> None:
    for value in values:
        plt.close(draw(value))


class Watch:
    """Runs steps, noting their calls and applying the current mutant.

    Make one for each process: it patches the package.
    """

    def __init__(self) -> None:
        self.mutant: Mutant | None = None
        self.calls: dict[Step, set[Call]] = defaultdict(set)
        self.reached: dict[Step, set[str]] = defaultdict(set)
        self._step: Step
        self._written_by_hand: set[str] = set()
        self._package: dict[str, FunctionType] = {}
        self._inside = 0
        self._wrap_package()
        self._patch_presentation()

    def _wrap_package(self) -> None:
        spies = {}
        for found in pkgutil.iter_modules(formulas.__path__):
            module = importlib.import_module(f"plslit.formulas.{found.name}")
            for name, value in vars(module).items():
                ours = getattr(value, "__module__", "") == module.__name__
                if ours and isinstance(value, FunctionType):
                    self._package[f"{found.name}.{name}"] = value
                    spies[value] = self._spy(value, f"{found.name}.{name}")
        for name, module in list(sys.modules.items()):
            if name.partition(".")[0] == "plslit":
                for key, value in list(vars(module).items()):
                    if isinstance(value, FunctionType) and value in spies:
                        setattr(module, key, spies[value])

    def _patch_presentation(self) -> None:
        must_fail = checks.must_fail

        @contextmanager
        def rival(*args: Any, **kwargs: Any) -> Iterator[None]:
            with self._unwatched(), must_fail(*args, **kwargs):
                yield

        plt.switch_backend("agg")
        vars(plt)["show"] = lambda: plt.close("all")
        vars(checks)["must_fail"] = rival
        vars(notebook).update(slider=_draw_only, quote=lambda *_, **__: None)

    @contextmanager
    def _unwatched(self) -> Iterator[None]:
        self._inside += 1
        try:
            yield
        finally:
            self._inside -= 1

    def _spy(self, function: Any, address: str | None = None) -> Any:
        name = function.__name__
        watched = is_uncertainty(name, function.__doc__)

        @functools.wraps(function)
        def spy(*args: Any, **kwargs: Any) -> Any:
            target = function
            if address:
                self.reached[self._step].add(address)
                target = self._package[address]
            if not watched or self._inside:
                return target(*args, **kwargs)
            call = self._locate(name)
            with self._unwatched():
                result = target(*args, **kwargs)
            if isinstance(result, Iterator):
                result = self._steps_of(result)
            if isinstance(self.mutant, Scaled) and self.mutant.call == call:
                return scale(result, self.mutant.factor)
            return result

        return spy

    def _steps_of(self, iterator: Iterator[Any]) -> Iterator[Any]:
        """A generator makes its calls after it has been returned."""
        while True:
            with self._unwatched():
                items = list(islice(iterator, 1))
            if not items:
                return
            yield items[0]

    def _locate(self, name: str) -> Call | None:
        """Find the nearest caller that is on the page, but not exported."""
        frame: Any = sys._getframe()
        while frame and frame.f_code.co_filename not in self._written_by_hand:
            frame = frame.f_back
        if not frame:
            return None
        code = frame.f_code
        call = Call(name, code.co_filename, _position(code, frame.f_lasti))
        self.calls[self._step].add(call)
        return call

    def apply(self, mutant: Mutant) -> None:
        """Spoil the page and the package alike, as an export would."""
        self.mutant = mutant
        address = f"{mutant.cell.module}.{mutant.function}"
        if isinstance(mutant, Arithmetic) and address in self._package:
            code = compile(ast.Module([mutant.spoiled], []), address, "exec")
            defined: dict[str, Any] = {}
            exec(code, self._package[address].__globals__, defined)
            self._package[address] = defined[mutant.function]

    def run(self, step: Step, names: dict[str, Any]) -> None:
        """Execute one step of a page."""
        self._step, node, mutant = step, step.node, self.mutant
        if isinstance(mutant, Arithmetic) and mutant.original is node:
            node = mutant.spoiled
        code = step.compiled(node)
        if "export" not in step.cell.tags:
            self._written_by_hand.add(code.co_filename)
        exec(code, names)
        if "export" in step.cell.tags and isinstance(node, ast.FunctionDef):
            function = names[node.name]
            if is_uncertainty(node.name, function.__doc__):
                names[node.name] = self._spy(function)
