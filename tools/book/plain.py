"""Turn MyST into the Markdown that plain Jupyter shows."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from docutils.nodes import make_id

from tools.pages import EQUATION

_FENCE = re.compile(
    r"^(?P<fence>`{3,}|:{3,})\{(?P<name>[\w:-]+)\} *(?P<title>[^\n]*)\n"
    r"(?P<options>(?::[\w-]+:[^\n]*\n)*)(?P<body>.*?)^(?P=fence)$",
    re.DOTALL | re.MULTILINE,
)
_ROLE = re.compile(r"\{([\w:-]+)\}`([^`]+)`")
_TARGET_OR_COMMENT = re.compile(r"^(\([\w-]+\)=|% .*)$\n?", re.MULTILINE)
_LINK_WITHIN_BOOK = re.compile(
    r"\[([^][]+)\]\((?:[\w./-]+\.(?:md|ipynb)(?:#[\w-]+)?|#[\w-]+)\)"
)
_DEFINITION = re.compile(r"^(.+)\n: ", re.MULTILINE)


@dataclass
class Plain:
    """Rewrites one page, with the words that the site shows in its place."""

    roles: dict[tuple[str, str], str]
    """What a role reads as, by its name and its content."""
    numbers: dict[str, str]
    """The number of each labelled equation, figure and exercise."""

    def number(self, label: str | None) -> str:
        """Return the number that the site gives to a label, if any."""
        return self.numbers.get(make_id(label or ""), "")

    def parts(self, source: str) -> Iterator[tuple[str, str]]:
        """Split a cell at its directives; yield each kind with its text."""
        start = 0
        for match in _FENCE.finditer(source):
            yield "prose", self.inline(source[start : match.start()])
            yield match["name"], self._directive(match)
            start = match.end()
        yield "prose", self.inline(source[start:])

    def inline(self, text: str) -> str:
        """Rewrite text that holds no directive."""
        text = _TARGET_OR_COMMENT.sub("", text)
        text = EQUATION.sub(self._equation, text)
        text = _LINK_WITHIN_BOOK.sub(r"\1", text)
        text = _DEFINITION.sub(r"**\1**: ", text)
        return _ROLE.sub(self._role, text).strip()

    def _role(self, match: re.Match[str]) -> str:
        name, content = match[1], " ".join(match[2].split())
        if name == "math":
            return f"${content}$"
        return self.roles.get((name, content), content.split(" <")[0])

    def _equation(self, match: re.Match[str]) -> str:
        number = self.number(match[2])
        tag = f"\n\\tag{{{number}}}" if number else ""
        return f"$$\n{match[1].strip()}{tag}\n$$"

    def _directive(self, match: re.Match[str]) -> str:
        name, title = match["name"], self.inline(match["title"])
        options = dict(re.findall(r":([\w-]+): *(.*)", match["options"]))
        parts = (text for _, text in self.parts(match["body"]))
        body = "\n\n".join(filter(None, parts))
        if name == "exercise":
            number = self.number(options.get("label"))
            return f"### Exercise {number}: {title}\n\n{body}"
        if name.startswith("solution"):
            return "" if name == "solution-end" else f"#### Solution\n\n{body}"
        text = f"**{title or name.capitalize()}**\n\n{body}"
        return "\n".join(f"> {line}".rstrip() for line in text.splitlines())
