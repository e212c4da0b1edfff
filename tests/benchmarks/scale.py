"""Time and peak memory of every method on large data, a process for each."""

import subprocess
import sys
import warnings
from time import perf_counter

import numpy as np

from plslit import PLS, PLSWarning, replicate_noise

if sys.platform == "win32":
    import psutil
else:
    import resource

METHODS = ["rmsecv", "leverage", "unscrambler", "denham", "eiv", "influence"]
METHODS += ["linearization", "bootstrap", "jackknife+", "auto"]
METHODS += ["eiv, replicate noise"]
# The default method again, with other folds than leave-one-out.
FOLDS = ["groups of three", "unequal groups", "scaled groups", "ten folds"]
SHAPES = [(200, 2_000), (200, 20_000), (2_000, 200), (20_000, 200)]
NEW, LIMIT_MIB = 1000, 1536


def peak_bytes() -> int:
    """Return the most memory that this process has held."""
    if sys.platform == "win32":
        return int(psutil.Process().memory_info().peak_wset)
    unit = 1 if sys.platform == "darwin" else 2**10
    return unit * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def measure(job: str, n: int, p: int) -> str:
    """Fit and predict on simulated spectra of 30 fading factors."""
    rng = np.random.default_rng(0)
    amounts = rng.normal(size=(n + NEW, 30)) * np.geomspace(1, 1e-3, 30)
    X = amounts @ rng.normal(size=(30, p))
    for row in X:
        row += rng.normal(0, 1e-3, p)
    y = amounts[:n].sum(axis=1) + rng.normal(0, 0.05, n)

    warnings.simplefilter("ignore", PLSWarning)
    options = {"sigma_x": 1e-3} if job == "eiv" else {}
    model = PLS(
        10, job == "scaled groups", cv=10 if job == "ten folds" else None
    )
    groups = np.arange(n) // 3 if "groups" in job else None
    if job == "unequal groups":  # half of the samples, and then threes
        groups = np.maximum(np.arange(n) // 3, n // 6)
    method = "auto" if job in FOLDS else job
    start = perf_counter()
    if job == "eiv, replicate noise":  # 50 specimens, scanned four times
        scans = rng.normal(0, 1e-3, (200, p)) + rng.normal(0, 1e-2, (200, 1))
        noise = replicate_noise(scans, np.arange(200) // 4)
        method, options = "eiv", {"sigma_x": noise}
    model.fit(X[:n], y, groups)
    band = model.predict_interval(X[n:], method, **options)
    seconds = perf_counter() - start

    peak = peak_bytes() / 2**20
    if peak > LIMIT_MIB or not np.all(band.lower < band.upper):
        raise SystemExit(f"{job} failed at {n} x {p}, with {peak:.0f} MiB")
    return f"{seconds:.2f} s, {peak:.0f} MiB"


def main() -> None:
    print("| Method |", " | ".join(f"{n:,} × {p:,}" for n, p in SHAPES), "|")
    print("|---|" + "--:|" * len(SHAPES))
    for job in METHODS + FOLDS:
        cells = [
            subprocess.check_output(
                [sys.executable, __file__, job, str(n), str(p)], text=True
            ).strip()
            for n, p in SHAPES
        ]
        name = f"`auto`, {job}" if job in FOLDS else f"`{job}`"
        print(f"| {name} |", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    if len(sys.argv) > 1:
        print(measure(sys.argv[1], *map(int, sys.argv[2:])))
    else:
        main()
