"""From an installed wheel, files are read with the extra and not without."""

import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).parents[2]
BIN = "Scripts" if os.name == "nt" else "bin"

WRITE = """
import plslit
meat = plslit.datasets.load("tecator", "fat", drop_repeats=True)
rows = [[f"Wurst-{k}é", y, *x] for k, (y, x) in enumerate(zip(meat.y, meat.X))]
for name, part in ("cal.csv", rows[:150]), ("new.csv", rows[150:]):
    with open(name, "w", encoding="cp1252") as file:
        for row in ["id", "fat", *meat.wavelengths], *part:
            print(";".join(map(str, row)).replace(".", ","), file=file)
"""
READ = """
import pandas, plslit
new = plslit.read("new.csv", response="fat")
new.to_frame().to_excel("new.xlsx")
assert plslit.read("new.xlsx").X.tolist() == new.X.tolist()
found = pandas.read_csv("out.csv")
assert found["label"].tolist() == new.labels.tolist()
print(((found["lower"] <= new.y) & (new.y <= found["upper"])).mean())
print(plslit.__file__)
"""


def test_the_command_and_the_call_work_outside_the_checkout(tmp_path):
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONPATH"}

    def run(*command, status=0):
        done = subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True
        )
        said = (done.stdout + done.stderr).decode(errors="replace")
        assert done.returncode == status, said
        return said

    run(sys.executable, "-m", "build", "--wheel", "--outdir", ".", ROOT)
    wheel = next(tmp_path.glob("*.whl"))
    venv.create(tmp_path / "env", with_pip=True)
    python = tmp_path / "env" / BIN / "python"
    command = [python.with_name("plslit"), "predict", "cal.csv", "new.csv"]
    command += ["--response", "fat", "--output", "out.csv"]

    run(python, "-m", "pip", "install", "--quiet", wheel)
    run(python, "-c", WRITE)
    (line,) = run(*command, status=1).splitlines()
    assert "plslit[files]" in line

    run(python, "-m", "pip", "install", "--quiet", f"{wheel}[files]")
    assert "RMSECV" in run(*command)
    covered, where = run(python, "-c", READ).splitlines()
    assert float(covered) > 0.85
    assert Path(where).resolve().is_relative_to(tmp_path.resolve())
