"""Check the choice of method, and the options that go with it."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from plslit._estimator.inputs import Array, noise, whole_number
from plslit._estimator.labels import Labels

_OWNERS = {
    "sigma_x": "eiv",
    "sigma_y": "eiv",
    "sigma_x_new": "eiv",
    "n_draws": "bootstrap",
    "random_state": "bootstrap",
}


@dataclass(frozen=True)
class Options:
    """The options of a method, with their defaults filled in."""

    sigma_x: Array = field(default_factory=lambda: np.zeros(()))
    sigma_x_new: Array = field(default_factory=lambda: np.zeros(()))
    sigma_y: float | None = None
    n_draws: int = 1000
    seed: int = 0


@dataclass(frozen=True)
class Layout:
    """The shape and labels of a table of spectra."""

    shape: tuple[int, ...]
    channels: Labels
    index: Any

    def noise(self, sigma: Any, name: str) -> Array:
        """Return standard deviations that fit this table."""
        return noise(sigma, name, self.shape, self.channels, self.index)


def read_options(
    method: Any,
    methods: Iterable[str],
    given: dict[str, Any],
    fitted: Layout,
    new: Layout | None = None,
) -> Options:
    """Refuse what the method would ignore; ``None`` counts as not given."""
    if not isinstance(method, str) or method not in methods:
        raise ValueError(
            f"method must be one of {', '.join(map(repr, methods))}; got "
            f"{method!r}"
        )
    given = {name: value for name, value in given.items() if value is not None}
    for name in given:
        if _OWNERS[name] != method:
            own = [key for key, owner in _OWNERS.items() if owner == method]
            raise ValueError(
                f"{name} is an option of {_OWNERS[name]!r}, and {method!r} "
                f"would ignore it; it takes {', '.join(own) or 'no options'}"
            )
    if method == "eiv":
        return _noise_options(given, fitted, new)
    return Options(
        n_draws=whole_number(
            given.get("n_draws", Options.n_draws), "n_draws", 2
        ),
        seed=_seed(given.get("random_state", Options.seed)),
    )


def _seed(state: Any) -> int:
    if isinstance(state, np.random.Generator | np.random.RandomState):
        return int.from_bytes(state.bytes(16))
    return whole_number(state, "random_state, unless a numpy generator,", 0)


def _noise_options(
    given: dict[str, Any], fitted: Layout, new: Layout | None
) -> Options:
    if "sigma_x" not in given:
        raise ValueError(
            "'eiv' needs sigma_x, the standard deviation of the noise in the "
            "spectra. Estimate it from repeated scans, or use 'denham'"
        )
    sigma_x = sigma_x_new = fitted.noise(given["sigma_x"], "sigma_x")
    if new is not None and "sigma_x_new" in given:
        sigma_x_new = new.noise(given["sigma_x_new"], "sigma_x_new")
    elif new is not None and sigma_x.ndim == 2:
        raise ValueError(
            "sigma_x has a row for each calibration sample, so the new "
            "spectra need their own noise: pass sigma_x_new"
        )
    sigma_y = None
    if "sigma_y" in given:
        sigma_y = float(noise(given["sigma_y"], "sigma_y", ()))
    return Options(sigma_x, sigma_x_new, sigma_y)
