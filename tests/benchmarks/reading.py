"""Time and memory of plslit.read beside a bare pandas.read_csv."""

import subprocess
import sys
import tempfile
from pathlib import Path
from time import process_time

import numpy as np
import pandas as pd
from scale import peak_bytes

import plslit

# Samples, channels, how numbers are written, and the dialect.
CASES = [
    (2_000, 2_000, "%.6f", "plain"),
    (2_000, 2_000, "%.17g", "plain"),
    (2_000, 2_000, "%.6f", "European, quoted labels"),
    (2_000, 2_000, "%.6f", "samples in columns"),
    (20_000, 2_000, "%.6f", "plain"),
    (2_000, 20_000, "%.6f", "plain"),
]
MOST_TIME, MOST_MEMORY = 2, 6


def write(path: Path, n: int, p: int, form: str, dialect: str) -> None:
    rng = np.random.default_rng(0)
    names = [f"S{k}" for k in range(n)]
    axis = [str(1000 + 2 * k) for k in range(p)]
    header, leads = ["sample", *axis], names
    if "columns" in dialect:
        header, leads = ["nm", *names], axis
    if "quoted" in dialect:
        leads = [f'"{name}"' for name in names]
    template = ",".join([form] * (len(header) - 1))
    rows = [template % tuple(x) for x in rng.random((50, len(header) - 1))]
    marks = str.maketrans(",.", ";,") if "European" in dialect else {}
    with path.open("w") as file:
        print(",".join(header).translate(marks), file=file)
        for k, lead in enumerate(leads):
            print(f"{lead},{rows[k % 50]}".translate(marks), file=file)


def measure(reader: str, path: str, dialect: str) -> None:
    """Print CPU seconds, and the memory gained over the array's size."""
    options = {"sep": ";", "decimal": ","} if "European" in dialect else {}
    before, start = peak_bytes(), process_time()
    if reader == "plslit":
        X = plslit.read(path).X
    else:
        X = pd.read_csv(path, index_col=0, **options)
    print(
        process_time() - start, (peak_bytes() - before) / (8 * X.size), X.size
    )


def run(reader: str, path: Path, dialect: str) -> list[float]:
    command = [sys.executable, __file__, reader, str(path), dialect]
    return list(map(float, subprocess.check_output(command).split()))


def main() -> None:
    print(
        "| Table | Numbers | Dialect | `read` | `read_csv` | Ratio | Memory |"
    )
    print("|---|---|---|--:|--:|--:|--:|")
    failed = False
    for n, p, form, dialect in CASES:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "spectra.csv")
            write(path, n, p, form, dialect)
            runs = [
                [run(reader, path, dialect) for reader in ("plslit", "pandas")]
                for _ in range(3 if n * p < 1e7 else 1)
            ]
        (ours, memory, size), (theirs, _, _) = np.min(runs, axis=0)
        assert size == n * p
        print(
            f"| {n:,} × {p:,} | `{form}` | {dialect} | {ours:.2f} s | "
            f"{theirs:.2f} s | {ours / theirs:.2f} | {memory:.1f} |",
            flush=True,
        )
        failed |= ours > MOST_TIME * theirs or memory > MOST_MEMORY
    if failed:
        raise SystemExit("reading is past its limit of time or memory")


if __name__ == "__main__":
    if len(sys.argv) > 1:
        measure(*sys.argv[1:])
    else:
        main()
