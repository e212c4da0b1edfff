"""The book's Sphinx extension."""

from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.config import Config

from plslit._export.kernel import PageError
from tools.book import (
    buttons,
    catalogue,
    downloads,
    forwarding,
    labels,
    printing,
)
from tools.outputs import refresh


def _run_pages(app: Sphinx, config: Config) -> None:
    try:
        config.nb_execution_cache_path = str(refresh(Path(app.srcdir)))
    except PageError as error:
        raise SystemExit(str(error)) from None


def _always_stale(app: Sphinx, env: Any, *changes: Any) -> list[str]:
    """Read every page again: Sphinx cannot see that the package changed."""
    return list(env.found_docs)


def setup(app: Sphinx) -> None:
    """Connect the extension to Sphinx."""
    app.connect("config-inited", _run_pages)
    app.connect("env-get-outdated", _always_stale)
    for part in (buttons, catalogue, downloads, forwarding, labels, printing):
        part.setup(app)
