"""Share out the width of a printed table, so that it stays on the page."""

import re
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.transforms.post_transforms import SphinxPostTransform

_LINE = 96  # Characters of a table's type that fill a line.
_GAP = 3


def _letters(entry: nodes.Node) -> str:
    """Return text about as wide as the entry will be in print."""
    pieces = []
    for node in entry.findall(nodes.Text):
        text = node.astext()
        if isinstance(node.parent, nodes.math):
            text = re.sub(r"\\(math|operator|text)\w*|[{}^_ ]", "", text)
            text = re.sub(r"\\[a-zA-Z]+|[-+=]", "xx", text)
        elif isinstance(node.parent, nodes.literal):
            text = re.sub(r"\S{5}", "xxxxxx", text)
        pieces.append(re.sub("[A-Z%]{2}", "xxx", text))
    return "".join(pieces)


def widths(columns: list[list[str]]) -> list[float]:
    """Give each column its longest word, and share the rest by need.

    >>> widths([["ab", "c"], ["word " * 40]])
    [5.0, 91.0]
    """
    most = [_GAP + max(map(len, texts)) for texts in columns]
    least = [
        _GAP + max(map(len, " ".join(texts).split()), default=0)
        for texts in columns
    ]
    want = [(b - a) ** 0.7 for a, b in zip(least, most, strict=True)]
    spare = max(_LINE - sum(least), 0) / (sum(want) or 1)
    if sum(most) <= _LINE:
        return list(map(float, most))
    return [
        round(min(a + spare * w, b), 1)
        for a, b, w in zip(least, most, want, strict=True)
    ]


class Columns(SphinxPostTransform):
    """Left alone, a long table does not wrap and a short one is squeezed."""

    default_priority = 800
    formats = ("latex",)

    def run(self, **kwargs: Any) -> None:
        """Put a column specification before every table."""
        for table in list(self.document.findall(nodes.table)):
            for paragraph in list(table.findall(nodes.paragraph)):
                if not paragraph.astext():  # It would take up two lines.
                    paragraph.parent.remove(paragraph)
            rows = (map(_letters, row) for row in table.findall(nodes.row))
            shares = widths([list(c) for c in zip(*rows, strict=True)])
            total = max(sum(shares), _LINE)
            later = "Z" if "results" in table["classes"] else "A"
            spec = "".join(
                f"{later if column else 'A'}{{{share / total:.3f}}}"
                for column, share in enumerate(shares)
            )
            size = "footnotesize" if total > _LINE + 1 else "small"
            if (
                sum(len(row.astext()) for row in table.findall(nodes.row))
                > 900
            ):
                table["classes"].append("longtable")
            table.parent.replace(
                table,
                [
                    nodes.raw("", rf"\begingroup\{size}", format="latex"),
                    addnodes.tabular_col_spec(spec=spec),
                    table,
                    nodes.raw("", r"\endgroup", format="latex"),
                ],
            )
