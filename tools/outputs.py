"""Run the pages side by side, and keep their outputs while they are true.

An output depends on the page's code, the package with its data, the
installed libraries and Python. The cache is named by a digest of all but
the first, and finds a page by a digest of its code. A page runs in an
empty folder, so it can read nothing else of the project.
"""

import hashlib
import os
import platform
import shutil
import sys
import time
from concurrent.futures import ThreadPoolExecutor, as_completed
from importlib.metadata import distributions
from pathlib import Path

from jupyter_cache import get_cache
from jupyter_cache.base import CacheBundleIn
from nbformat import NotebookNode

from plslit._export.kernel import PageError, execute
from tools.pages import code_cells, is_stored, pages

# Started first, so that no core is left alone with a long page at the end.
_SLOWEST = ["07b", "07c", "05b", "09b", "03", "06", "03b", "07", "02b"]


def digest(root: Path, *patterns: str) -> str:
    """Return a digest of the names and contents of the matching files."""
    files = [
        (path.relative_to(root).as_posix(), _hash(path.read_bytes()))
        for pattern in patterns
        for path in sorted(root.glob(pattern))
        if path.is_file() and "__pycache__" not in path.parts
    ]
    return _hash(repr(files).encode())


def _hash(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:20]


def cache_path(root: Path) -> Path:
    """Name the cache after everything that all outputs depend on."""
    libraries = sorted({f"{d.name}=={d.version}" for d in distributions()})
    package = digest(root, "plslit/**/*")
    key = repr([package, libraries, sys.version, platform.machine()])
    folder = root / "_build" / "outputs" / str(sys.implementation.cache_tag)
    return folder / _hash(key.encode())


def _say(line: str) -> None:
    print(f"{line}\n", end="", flush=True)


def _run(path: Path, notebook: NotebookNode, root: Path) -> float:
    _say(f"running  {path.name}")
    start = time.monotonic()
    execute(notebook, root)
    return time.monotonic() - start


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _turn(path: Path) -> int:
    number = path.name.partition("-")[0]
    return [*_SLOWEST, number].index(number)


def refresh(root: Path) -> Path:
    """Run each page that the cache lacks, and return the cache's folder."""
    folder = cache_path(root)
    for old in set(folder.parent.glob("*")) - {folder}:
        shutil.rmtree(old)
    cache, missing = get_cache(folder), {}
    for path, notebook in pages(root).items():
        if code_cells(notebook) and not is_stored(path):
            try:
                cache.match_cache_notebook(notebook)
                _say(f"unchanged {path.name}")
            except KeyError:
                missing[path] = notebook
    if missing:
        # Python trusts bytecode if its source has the same size and date.
        for bytecode in list(root.glob("plslit/**/__pycache__")):
            shutil.rmtree(bytecode, ignore_errors=True)
        # Its first import builds a font cache, and says so on stderr.
        import matplotlib.font_manager  # noqa: F401

    failures = []
    pool = ThreadPoolExecutor(_cores())
    try:
        jobs = {
            pool.submit(_run, path, missing[path], root): path
            for path in sorted(missing, key=_turn)
        }
        for count, job in enumerate(as_completed(jobs), start=1):
            path = jobs[job]
            try:
                seconds = job.result()
                if cache_path(root) != folder:
                    raise PageError("The package changed during the run.")
            except PageError as error:
                _say(f"FAILED   {path.name}")
                failures.append(f"{path.name} failed.\n{error}")
                continue
            cache.cache_notebook_bundle(
                CacheBundleIn(missing[path], str(path)),
                check_validity=False,
                overwrite=True,
            )
            done = f"{seconds:.0f} s, {count} of {len(jobs)}"
            _say(f"finished {path.name} ({done})")
    finally:
        pool.shutdown(cancel_futures=True)
    if failures:
        raise PageError("\n\n".join(failures))
    return folder
