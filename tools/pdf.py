"""Typeset the book's LaTeX, and refuse a PDF that has lost anything."""

import os
import re
import shutil
import subprocess
import sys

from tools.pages import ROOT
from tools.website import sources, sphinx

_SLACK = 8.0  # Points by which a line may stand out unnoticed.
_LOST = re.compile(
    r"^(Missing character.*|LaTeX Warning: .*"
    r"(undefined|not found|multiply defined|Float too large).*)$",
    re.MULTILINE,
)
_OVERFULL = re.compile(r"^Overfull \\[hv]box \(([\d.]+)pt.*\n.*", re.MULTILINE)


def faults(log: str) -> list[str]:
    """List the clipped lines, lost characters and broken references."""
    wide = (m[0] for m in _OVERFULL.finditer(log) if float(m[1]) > _SLACK)
    return list(dict.fromkeys([*(m[0] for m in _LOST.finditer(log)), *wide]))


def main() -> str | None:
    """Write ``_build/plslit.pdf``, or return what went wrong."""
    folder, target = ROOT / "_build/latex", ROOT / "_build/plslit.pdf"
    target.unlink(missing_ok=True)
    if not (shutil.which("latexmk") and shutil.which("xelatex")):
        return "make pdf needs latexmk and XeLaTeX: see .ci/tex-packages"
    made_from = sources(ROOT)
    if sphinx(ROOT, "latex"):
        return "Sphinx could not write the LaTeX: see above"
    print("typesetting plslit.tex", flush=True)
    result = subprocess.run(
        ["latexmk", "-norc", "-xelatex", "-halt-on-error"]
        + ["-interaction=batchmode", "plslit.tex"],
        cwd=folder,
        env=os.environ | {"max_print_line": "1000"},
        capture_output=True,
    )
    log = (folder / "plslit.log").read_text("utf-8", errors="replace")
    if result.returncode:
        return log[-2500:]
    if found := faults(log):
        return "\n".join([*found, f"Lines are those of {folder}/plslit.tex"])
    shutil.copy(folder / "plslit.pdf", target)
    target.with_suffix(".pdf.digest").write_text(made_from)
    print(f"wrote {target.relative_to(ROOT)}")
    return None


if __name__ == "__main__":
    sys.exit(main())
