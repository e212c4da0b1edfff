"""Find the results that a simulation uses, and simulations with no tag."""

import ast
import re
from collections.abc import Iterator

from tools.mutate.mutants import Call, Mutant, Scaled
from tools.mutate.recording import Recording, Step, ancestry
from tools.mutate.watch import Watch

_SPREAD = re.compile(r"\.(var|std|cov)\(|cover|mean\(.*\*\* 2|\*\* 2\)\.mean")


def verifies(step: Step) -> bool:
    """Tell whether a step asserts, itself or through a helper."""
    helpers = [
        source.node
        for source in step.sources.values()
        if isinstance(source.node, ast.FunctionDef)
        and "export" not in source.cell.tags
    ]
    return not isinstance(step.node, ast.FunctionDef) and any(
        isinstance(node, ast.Assert | ast.Raise)
        or (isinstance(node, ast.Name) and node.id == "checks")
        for tree in (step.node, *helpers)
        for node in ast.walk(tree)
    )


def _is_rival(step: Step) -> bool:
    node = step.node
    return isinstance(node, ast.With) and "must_fail" in ast.unparse(
        node.items[0]
    )


def _calls_used(steps: list[Step], watch: Watch) -> list[Call]:
    """Return the calls in a cell or feeding its checks, less a rival's."""
    rivals = set(ancestry(filter(_is_rival, steps)))
    tests = [s for s in steps if verifies(s) and not _is_rival(s)]
    used = set(ancestry(tests)) | (set(steps) - rivals)
    return sorted({call for step in used for call in watch.calls[step]})


def _shown(call: Call, page: Recording) -> str:
    step = next(s for s in page.steps if f"<{s.where}>" == call.file)
    for node in ast.walk(step.cell.tree):
        if isinstance(node, ast.Call) and call.position[1::2] == (
            node.end_lineno,
            node.end_col_offset,
        ):
            return ast.unparse(node)
    return step.cell.source.splitlines()[(call.position[0] or 1) - 1].strip()


def _cells(page: Recording) -> Iterator[list[Step]]:
    for cell in page.chapter.cells:
        if steps := [step for step in page.steps if step.cell is cell]:
            yield steps


def scaled(page: Recording, watch: Watch) -> Iterator[Scaled]:
    """Zero, and double, each result that a tagged simulation uses."""
    for steps in _cells(page):
        cell = steps[0].cell
        if "simulation" not in cell.tags:
            continue
        for call in _calls_used(steps, watch):
            name, text = call.function, _shown(call, page)
            if not text.startswith(f"{name}("):
                text = f"{name} within {text}"
            for word, factor in (("zeroed", 0.0), ("doubled", 2.0)):
                key = f"{word} {text}"
                yield Scaled(key, name, page.chapter, cell, call, factor)


def untagged(page: Recording, watch: Watch) -> Iterator[Mutant]:
    """Find cells that check by simulation, or seem to, and have no tag."""
    for steps in _cells(page):
        cell, tests = steps[0].cell, list(filter(verifies, steps))
        if "simulation" in cell.tags or not tests:
            continue
        feeding = ancestry(tests)
        random = any(
            "default_rng" in ast.unparse(step.node)
            or any(copy.random for copy in step.inputs.values())
            for step in feeding
            if "export" not in step.cell.tags
        )
        uses = any(watch.calls[step] for step in feeding)
        if "monte_carlo(" in cell.source or (
            random and uses and _SPREAD.search(cell.source)
        ):
            opening = ast.unparse(steps[0].node).splitlines()[0]
            key = f"no simulation tag on {opening}"
            yield Mutant(key, "", page.chapter, cell)
