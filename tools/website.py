"""Build the site, unless it was built from exactly these sources."""

import shutil
import subprocess
import sys
from pathlib import Path

from tools.outputs import cache_path, digest
from tools.pages import ROOT


def sources(root: Path) -> str:
    """Return a digest of everything that the book is made from."""
    return cache_path(root).name + digest(
        root, "*.yml", "book/**/*", "tools/*.py", "tools/book/*"
    )


def sphinx(root: Path, builder: str) -> int:
    """Build into an empty folder; any warning makes the status non-zero."""
    shutil.rmtree(root / "_build" / builder, ignore_errors=True)
    command = "from jupyter_book.cli.main import main; main()"
    options = ["-W", "--keep-going", "--all", f"--builder={builder}"]
    return subprocess.call(
        [sys.executable, "-c", command, "build", ".", *options], cwd=root
    )


def build(root: Path) -> int:
    """Bring ``_build/html`` up to date, and return an exit status."""
    stamp = root / "_build" / "html.digest"
    made_from = sources(root) + digest(root, "_build/plslit.pdf*")

    def state() -> str:
        return made_from + digest(root, "_build/html/**/*")

    if stamp.exists() and stamp.read_text() == state():
        print("Nothing has changed: open _build/html/index.html")
        return 0
    stamp.unlink(missing_ok=True)
    if not (status := sphinx(root, "html")):
        stamp.write_text(state())
    return status


if __name__ == "__main__":
    sys.exit(build(ROOT))
