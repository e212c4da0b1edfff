"""The buttons of the site: the source, Binder and the whole book as a PDF."""

import re
import shutil
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.config import Config

from tools.website import sources

_PDF = "plslit.pdf"


def _turn_on(app: Sphinx, config: Config) -> None:
    options = config.html_theme_options
    if options.get("repository_url"):
        options["use_repository_button"] = options["use_source_button"] = True
        options["launch_buttons"]["binderhub_url"] = "https://mybinder.org"


def _publish_pdf(app: Sphinx) -> None:
    """Put the PDF on the site, unless a source has changed since."""
    if app.builder.format != "html":
        return
    root, published = Path(app.srcdir), Path(app.outdir, _PDF)
    pdf, stamp = root / "_build" / _PDF, root / "_build" / f"{_PDF}.digest"
    published.unlink(missing_ok=True)
    if pdf.exists() and stamp.exists() and stamp.read_text() == sources(root):
        shutil.copy(pdf, published)


def _adjust(
    app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any
) -> None:
    groups = context.get("header_buttons", [])
    first = min(Path(app.srcdir).glob("book/*.ipynb")).name
    for button in (b for g in groups for b in g.get("buttons", [g])):
        # Binder would show a Markdown page as text, so it opens chapter 1.
        if "urlpath=" in button.get("url", ""):
            button["url"] = re.sub(r"[^/]+\.md$", first, button["url"])
    if Path(app.outdir, _PDF).exists():
        address = context["pathto"](_PDF, 1)
        groups.append(
            {
                "type": "link",
                "url": address,
                "text": "",
                "icon": "fas fa-book",
                "tooltip": "The whole book as a PDF",
                "label": "book-pdf-button",
            }
        )
        context["theme_extra_footer"] = (
            f'<p><a href="{address}">The whole book as a PDF</a></p>'
        )


def setup(app: Sphinx) -> None:
    """Connect the buttons to Sphinx."""
    app.connect("config-inited", _turn_on)
    app.connect("builder-inited", _publish_pdf)
    app.connect("html-page-context", _adjust, priority=900)
