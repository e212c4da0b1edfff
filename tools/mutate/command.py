"""Spoil the chapters' formulas, and list what their checks let through.

Every +, -, * and / of an exported cell is changed in turn, and some
check must fail. Every variance, Jacobian, influence or gradient that a
cell tagged `simulation` uses is zeroed and doubled, and that cell must
fail. A survivor that changes nothing is given its reason in
tools/mutate/explained/NN.yml. Cells are counted from 0.
"""

import argparse
import json
import os
import sys
import time
import warnings
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import chdir, redirect_stdout
from functools import cache, partial
from multiprocessing import get_context
from pathlib import Path

import yaml
from tqdm import tqdm

from plslit._export.chapter import Chapter, read_book
from tools.mutate import simulations
from tools.mutate.mutants import Arithmetic, Mutant, Scaled, arithmetic
from tools.mutate.recording import Recording
from tools.mutate.trial import Trials
from tools.mutate.watch import Watch


def _numbered(mutants: list[Mutant]) -> list[Mutant]:
    """Tell apart the mutants that read alike."""
    seen: Counter[str] = Counter()
    for mutant in mutants:
        seen[mutant.key] += 1
        if seen[mutant.key] > 1:
            mutant.key += f" ({seen[mutant.key]})"
    return mutants


def _pages(root: Path, number: str) -> list[Chapter]:
    """A page that is stored with its outputs needs data that we lack."""
    return [
        page
        for page in read_book(root)
        if page.path.name.startswith(number)
        and (
            os.environ.get("PLSLIT_DATA")
            or '"output_type"' not in page.path.read_text(encoding="utf-8")
        )
    ]


def _reasons(path: Path) -> dict[str, str]:
    text = path.read_text(encoding="utf-8") if path.exists() else ""
    return {k: v for k, v in (yaml.safe_load(text) or {}).items() if v}


class _Run:
    """One chapter with its companion pages, each recorded when needed."""

    def __init__(self, pages: list[Chapter]) -> None:
        self.pages, self._watch = pages, Watch()
        self.recorded: list[Trials] = []
        self._trials = cache(self._record)

    def _record(self, index: int) -> Trials:
        page = self.pages[index]
        tqdm.write(f"running {page.path.name}", file=sys.stderr)
        recording = Recording(page, self._watch.run)
        self.recorded.append(Trials(recording, self._watch))
        return self.recorded[-1]

    def mutants(self, kind: str | None) -> Iterator[Mutant]:
        for index, page in enumerate(self.pages):
            if kind != "simulation":
                yield from arithmetic(page)
            if kind != "arithmetic":
                recording = self._trials(index).page
                yield from simulations.scaled(recording, self._watch)
                yield from simulations.untagged(recording, self._watch)

    def survives(self, mutant: Mutant) -> bool:
        home = self.pages.index(mutant.chapter)
        pages = [home] if isinstance(mutant, Scaled) else []
        if isinstance(mutant, Arithmetic):
            pages = list(range(home, len(self.pages)))
        return not any(self._trials(index).killer(mutant) for index in pages)


def _mutate(options: argparse.Namespace, number: str) -> tuple[str, bool]:
    """Return one chapter's report, and whether all is explained."""
    root, start = options.root, time.monotonic()
    record = Path("tools", "mutate", "explained", f"{number}.yml")
    memory = root / "_build" / "mutate" / f"{number}.json"
    reasons, run = _reasons(root / record), _Run(_pages(root, number))
    earlier = json.loads(memory.read_text()) if memory.exists() else {}
    warnings.simplefilter("ignore")
    with (
        chdir(root / "book"),
        open(os.devnull, "w") as silence,
        redirect_stdout(silence),
    ):
        every = _numbered(list(run.mutants(options.kind)))
        chosen = [
            mutant
            for mutant in every
            if (not options.only or mutant.function in options.only)
            and not (options.survivors and earlier.get(mutant.key) is False)
            and not (options.survivors and mutant.key in reasons)
        ]
        if options.only and not chosen and not options.survivors:
            return f"Chapter {number}: nothing to spoil by that name", False
        bar = tqdm(chosen, desc=f"chapter {number}", disable=None, leave=False)
        alive = {mutant.key: run.survives(mutant) for mutant in bar}
    memory.parent.mkdir(parents=True, exist_ok=True)
    memory.write_text(json.dumps(earlier | alive))

    unexplained = [m for m in chosen if alive[m.key] and m.key not in reasons]
    known = {mutant.key for mutant in every}
    stale = [
        key
        for key in reasons
        if alive.get(key) is False or not (options.kind or key in known)
    ]
    results = sum(isinstance(mutant, Scaled) for mutant in chosen)
    lines = [
        f"Chapter {number}: "
        f"{sum(isinstance(m, Arithmetic) for m in chosen)} operators and "
        f"{results} results spoiled in {time.monotonic() - start:.0f} s; "
        f"{sum(alive.values()) - len(unexplained)} survivors explained, "
        f"{len(unexplained)} not"
    ]
    if unexplained:
        lines.append(f"Kill these, or give each its reason in {record}:")
    for mutant in unexplained:
        where = f"{mutant.chapter.path.stem}, cell {mutant.cell.index}"
        lines.append(f"{json.dumps(mutant.key)}:  # {where}")
    lines += [f"Stale in {record}, so delete it: {key}" for key in stale]
    lines += sorted(
        f"Not counted, since it cannot be run again alone: {step.where}, "
        f"line {step.node.lineno}"
        for trials in run.recorded
        for step in trials.unusable
    )
    return "\n".join(lines), not (unexplained or stale)


def main() -> int:
    """Run the command, and return its exit status."""
    parser = argparse.ArgumentParser(
        prog="python -m tools.mutate", description=__doc__
    )
    add = parser.add_argument
    add("chapters", nargs="*", type=int, help="numbers; the default is all")
    add("--only", nargs="+", metavar="FUNCTION", help="spoil only these")
    add("--kind", choices=["arithmetic", "simulation"])
    add("--survivors", action="store_true", help="skip what is settled")
    add("--root", type=lambda text: Path(text).resolve(), default=".")
    options = parser.parse_args()
    known = sorted({page.path.name[:2] for page in read_book(options.root)})
    numbers = [f"{number:02}" for number in options.chapters] or known
    if not numbers or not set(numbers) <= set(known):
        parser.error(f"the chapters are: {', '.join(known) or 'none'}")
    passed = True
    for report, explained in _reports(options, numbers):
        print(report, flush=True)
        passed &= explained
    return int(not passed)


def _reports(
    options: argparse.Namespace, numbers: list[str]
) -> Iterator[tuple[str, bool]]:
    if len(numbers) == 1:
        yield _mutate(options, numbers[0])
        return
    with ProcessPoolExecutor(
        mp_context=get_context("spawn"), max_tasks_per_child=1
    ) as pool:
        yield from pool.map(partial(_mutate, options), numbers)
