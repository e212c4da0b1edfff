"""Send a link to the page of its chapter that holds the anchor.

A section can then move to a companion page, and keep its address.
"""

import json
import re
from pathlib import PurePosixPath
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

_SCRIPT = """{
  const page = new Map(%s).get(decodeURIComponent(location.hash.slice(1)));
  if (page) location.replace(page + location.search + location.hash);
}"""

_ANCHORS: dict[str, set[str]] = {}


def _note(app: Sphinx, doctree: nodes.document) -> None:
    _ANCHORS[app.env.docname] = {
        anchor
        for node in doctree.findall(nodes.Element)
        for anchor in node["ids"]
        if not re.fullmatch(r"id\d+", anchor)
    }


def _forward(app: Sphinx, page: str, *context: Any) -> None:
    if chapter := re.match(r"book/\d\d", page):
        elsewhere = {
            anchor: f"{PurePosixPath(other).name}.html"
            for other in sorted(_ANCHORS, reverse=True)
            if other.startswith(chapter[0])
            for anchor in _ANCHORS[other] - _ANCHORS[page]
        }
        pairs = json.dumps(sorted(elsewhere.items()))
        app.add_js_file(None, body=_SCRIPT % pairs)


def setup(app: Sphinx) -> None:
    """Connect the forwarding to Sphinx."""
    app.connect("doctree-read", _note, priority=950)
    app.connect("html-page-context", _forward)
