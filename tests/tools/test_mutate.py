"""The mutation tool, on a chapter small enough to know every answer."""

import subprocess
import sys
from pathlib import Path

import nbformat
import pytest

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="it forks")

EXPORTS = """
def mean_variance(sigma, n):
    return sigma * sigma / n

def shifted(x):
    return x + 0

def halved(x):
    return x / 2

def countdown(n):
    while n:
        n -= 1
    return n
"""
CELLS = [
    ([], "import numpy as np\nfrom plslit import checks"),
    ([], "from plslit.formulas.simpls import noise_variance"),
    (["export"], EXPORTS),
    (["check"], "assert shifted(3) == 3\nassert countdown(3) == 0"),
    # Both sides change with the mutant, so this check must not kill it.
    ([], "halves = []\nhalves.append(halved(3))"),
    (["check"], "assert halved(3) == halves[0]"),
    (
        [],
        "rng = np.random.default_rng(0)\n"
        "def claim():\n    return mean_variance(3, 4)\n"
        "unit = noise_variance(np.ones(5), 5)",
    ),
    (
        ["check", "simulation"],
        "means = rng.normal(0, 3, (2000, 4)).mean(axis=1)\n"
        "checks.monte_carlo(means**2, unit * claim())\n"
        "with checks.must_fail():\n"
        "    checks.monte_carlo(means**2, 9 * mean_variance(3, 4))",
    ),
    (
        ["check", "simulation"],
        "swamped = rng.normal(0, 100, 2000)\n"
        "checks.monte_carlo(swamped**2, 100**2 + mean_variance(1, 4))",
    ),
    (["check"], "checks.between(means.var() / claim(), 0.8, 1.2)"),
]
SURVIVORS = {
    "shifted, x [+] 0",
    "halved, x [/] 2",
    "zeroed mean_variance(1, 4)",
    "doubled mean_variance(1, 4)",
    "no simulation tag on checks.between(means.var() / claim(), 0.8, 1.2)",
}


def mutate(root, cells, *options):
    notebook = nbformat.v4.new_notebook()
    for tags, source in cells:
        cell = nbformat.v4.new_code_cell(source, metadata={"tags": tags})
        notebook.cells.append(cell)
    (root / "book").mkdir(exist_ok=True)
    nbformat.write(notebook, root / "book/01-toy.ipynb")
    return subprocess.run(
        [sys.executable, "-m", "tools.mutate", "--root", root, *options],
        cwd=Path(__file__).parents[2],
        capture_output=True,
        text=True,
    )


def test_survivors_are_listed_until_they_are_explained(tmp_path):
    result = mutate(tmp_path, CELLS)
    lines = result.stdout.splitlines()
    assert "5 operators and 6 results" in lines[0], result.stderr
    assert {line.split('"')[1] for line in lines[2:]} == SURVIVORS
    assert result.returncode == 1

    record = tmp_path / "tools/mutate/explained/01.yml"
    record.parent.mkdir(parents=True)
    record.write_text("".join(f'"{key}": why\n' for key in SURVIVORS))
    moved = [([], "unrelated = 1"), *CELLS]
    assert mutate(tmp_path, moved, "--survivors").returncode == 0

    stronger = [*CELLS, (["check"], "assert halved(3) == 1.5")]
    result = mutate(tmp_path, stronger, "--only", "halved")
    assert "so delete it: halved, x [/] 2" in result.stdout
    assert result.returncode == 1


def test_a_check_that_fails_only_when_replayed_kills_nothing(tmp_path):
    cells = [
        (["export"], "def double(x):\n    return 2 * x"),
        ([], "once = (n for n in [1])"),
        (["check"], "assert next(once) and double(1)"),
    ]
    result = mutate(tmp_path, cells)
    assert '"double, 2 [*] x"' in result.stdout
    assert "cannot be run again alone" in result.stdout


def test_a_failing_chapter_is_refused(tmp_path):
    result = mutate(tmp_path, [([], "assert False")])
    assert "cell 0 fails with nothing spoiled" in result.stderr
    assert result.returncode == 1
