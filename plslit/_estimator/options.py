"""Check the choice of method, and the options that go with it."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from plslit._estimator.inputs import noise, whole_number
from plslit._estimator.labels import Labels
from plslit._estimator.noise import Noise, ReplicateNoise, for_channels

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

    sigma_x: Noise = field(default_factory=lambda: np.zeros(()))
    sigma_x_new: Noise = field(default_factory=lambda: np.zeros(()))
    sigma_y: float | None = None
    n_draws: int = 1000
    seed: int = 0
    reference_noise: float | None = None
    """The sigma_y to take out, if the target is the true value."""


@dataclass(frozen=True)
class Layout:
    """The shape and labels of a table of spectra."""

    shape: tuple[int, ...]
    channels: Labels
    index: Any

    def noise(self, sigma: Any, name: str) -> Noise:
        """Return noise that fits this table."""
        if isinstance(sigma, ReplicateNoise):
            return for_channels(sigma, name, self.shape[-1], self.channels)
        return noise(sigma, name, self.shape, self.channels, self.index)


def read_target(target: Any, sigma_y: Any, method: Any = None) -> float | None:
    """Return the noise to take out of an interval; None for a measurement."""
    known = ("measurement", "true_value")
    if not isinstance(target, str) or target not in known:
        raise ValueError(
            f"target must be 'measurement' or 'true_value'; got {target!r}"
        )
    if target == "measurement":
        if sigma_y is not None and method != "eiv":
            raise ValueError(
                f"sigma_y is an option of 'eiv', and {method!r} would ignore "
                "it, unless you ask for target='true_value'"
            )
        return None
    if method in ("jackknife+", "scaled_jackknife+"):
        raise ValueError(
            f"{method!r} has no variance from which to take the reference "
            "method's noise, and its ranks speak of measurements alone. For "
            "target='true_value' use 'auto', or a method with a variance"
        )
    if sigma_y is None:
        raise ValueError(
            "target='true_value' needs sigma_y, the standard deviation of "
            "the reference method. Estimate it from duplicate analyses"
        )
    return one_noise(sigma_y, "sigma_y")


def one_noise(sigma: Any, name: str) -> float:
    """Return a single standard deviation."""
    if isinstance(sigma, ReplicateNoise):
        raise ValueError(f"{name} must be one number; got spectral noise")
    return float(noise(sigma, name, ()))


def read_options(
    method: Any,
    methods: Iterable[str],
    given: dict[str, Any],
    fitted: Layout,
    new: Layout | None = None,
    target: Any = "measurement",
) -> Options:
    """Refuse what the method would ignore; ``None`` counts as not given."""
    if not isinstance(method, str) or method not in methods:
        raise ValueError(
            f"method must be one of {', '.join(map(repr, methods))}; got "
            f"{method!r}"
        )
    given = {name: value for name, value in given.items() if value is not None}
    reference = None
    if new is not None:
        reference = read_target(target, given.get("sigma_y"), method)
        if method != "eiv":
            given.pop("sigma_y", None)
    for name in given:
        if _OWNERS[name] != method:
            own = [key for key, owner in _OWNERS.items() if owner == method]
            raise ValueError(
                f"{name} is an option of {_OWNERS[name]!r}, and {method!r} "
                f"would ignore it; it takes {', '.join(own) or 'no options'}"
            )
    if method == "eiv":
        options = _noise_options(given, fitted, new)
        return replace(options, reference_noise=reference)
    return Options(
        n_draws=whole_number(
            given.get("n_draws", Options.n_draws), "n_draws", 2
        ),
        seed=_seed(given.get("random_state", Options.seed)),
        reference_noise=reference,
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
    elif new is not None and len(getattr(sigma_x, "shape", ())) == 2:
        raise ValueError(
            "sigma_x has a row for each calibration sample, so the new "
            "spectra need their own noise: pass sigma_x_new"
        )
    sigma_y = None
    if "sigma_y" in given:
        sigma_y = one_noise(given["sigma_y"], "sigma_y")
    return Options(sigma_x, sigma_x_new, sigma_y)
