"""Try a mutant on a recorded page, in a process that is thrown away."""

import dataclasses
import os
import resource
import signal
import sys
from collections import Counter

from tools.mutate.mutants import Arithmetic, Mutant, Scaled
from tools.mutate.recording import Frozen, Recording, Step, ancestry
from tools.mutate.simulations import verifies
from tools.mutate.watch import Watch

_MEMORY = 12 * 2**30


def _unspoiled(mutant: Mutant) -> Mutant:
    if isinstance(mutant, Arithmetic):
        return dataclasses.replace(mutant, spoiled=mutant.original)
    assert isinstance(mutant, Scaled)
    return dataclasses.replace(mutant, factor=1.0)


class Trials:
    """Replays only the checks that a mutant reaches, cheapest first."""

    def __init__(self, page: Recording, watch: Watch) -> None:
        self.page, self._watch = page, watch
        self._checks = list(filter(verifies, page.steps))
        self._kills: Counter[tuple[str, Step]] = Counter()
        self._sound: dict[tuple[object, ...], bool] = {}
        self.unusable: set[Step] = set()

    def _reached(self, mutant: Mutant) -> set[Step]:
        address = f"{mutant.cell.module}.{mutant.function}"
        reached: set[Step] = set()
        for step in self.page.steps:
            if isinstance(mutant, Arithmetic):
                hit = step.node is mutant.original
                hit |= address in self._watch.reached[step]
            else:
                assert isinstance(mutant, Scaled)
                hit = mutant.call in self._watch.calls[step]
            if hit or not reached.isdisjoint(step.sources.values()):
                reached.add(step)
        return reached

    def _first_failure(self, mutant: Mutant, steps: list[Step]) -> Step | None:
        reader, writer = os.pipe()
        if not (child := os.fork()):
            try:
                self._replay(mutant, steps, writer)
                os._exit(0)
            finally:
                os._exit(1)
        os.close(writer)
        with open(reader, "rb") as pipe:
            started = len(pipe.read())
        return steps[max(started - 1, 0)] if os.waitpid(child, 0)[1] else None

    def _replay(self, mutant: Mutant, steps: list[Step], pipe: int) -> None:
        if sys.platform == "linux":
            resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))
        self._watch.apply(mutant)
        done: dict[Step, dict[str, Frozen]] = {}
        for step in steps:
            os.write(pipe, b".")
            # The timer counts processor time, so a busy machine kills nothing.
            signal.setitimer(signal.ITIMER_PROF, 5 + 10 * step.seconds)
            self.page.replay(step, done)

    def _is_sound(self, mutant: Mutant, steps: list[Step]) -> bool:
        """A failure counts only if the same steps pass when unspoiled."""
        key = (isinstance(mutant, Arithmetic) and mutant.function, *steps)
        if key not in self._sound:
            failure = self._first_failure(_unspoiled(mutant), steps)
            self._sound[key] = failure is None
        return self._sound[key]

    def killer(self, mutant: Mutant) -> Step | None:
        """Return a step that fails because of the mutant, if any does."""
        reached = self._reached(mutant)
        plans = [
            ancestry([step], reached)
            for step in self._checks
            if step in reached
            and (isinstance(mutant, Arithmetic) or step.cell is mutant.cell)
        ]
        plans.sort(
            key=lambda plan: (
                sum(step.seconds for step in plan)
                / (1 + 3 * self._kills[mutant.function, plan[-1]])
            )
        )
        while plans := [p for p in plans if self.unusable.isdisjoint(p)]:
            steps = list(dict.fromkeys(s for plan in plans for s in plan))
            if not (failure := self._first_failure(mutant, steps)):
                break
            if self._is_sound(mutant, ancestry([failure], reached)):
                served = next(plan for plan in plans if failure in plan)
                self._kills[mutant.function, served[-1]] += 1
                return failure
            self.unusable.add(failure)
        return None
