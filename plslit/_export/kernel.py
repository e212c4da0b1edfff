"""Run a notebook on a clone's package. This module needs the book extra."""

import os
import re
import tempfile
from pathlib import Path

from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, DeadKernelError
from nbformat import NotebookNode


class PageError(Exception):
    """A page failed, or gave a warning."""


class _OwnKernel(AsyncKernelManager):
    """Ignores a user's ``python3`` kernel, which may be another Python."""

    def _kernel_spec_manager_default(self) -> KernelSpecManager:
        return KernelSpecManager(kernel_dirs=[])


def execute(notebook: NotebookNode, root: Path) -> None:
    """Fill in the outputs, in an empty folder and with no user's settings."""
    client = NotebookClient(
        notebook,
        kernel_name="python3",
        timeout=None,
        startup_timeout=300,
        record_timing=False,
        extra_arguments=["--log-level=ERROR"],
        kernel_manager_class=_OwnKernel,
    )
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        empty, settings = Path(scratch, "page"), Path(scratch, "matplotlibrc")
        empty.mkdir()
        settings.touch()
        environment = os.environ | {
            "IPYTHONDIR": scratch,
            "MATPLOTLIBRC": str(settings),
            "OMP_NUM_THREADS": "1",
            "PYTHONPATH": str(root),
            # A library may give these once, when it is first compiled.
            "PYTHONWARNINGS": "ignore::SyntaxWarning",
        }
        environment.pop("MPLBACKEND", None)
        try:
            client.execute(cwd=str(empty), env=environment)
        except (CellExecutionError, DeadKernelError) as error:
            plain = re.sub(r"\x1b\[[0-9;]*m", "", str(error))
            raise PageError(plain) from None
    for number, cell in enumerate(notebook.cells, start=1):
        for output in cell.get("outputs", ()):
            if output.get("name") == "stderr":
                raise PageError(
                    f"cell {number} gave a warning:\n{output.text}"
                )
