"""A file, what its user said about it, and how to speak to that user."""

import codecs
import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from importlib import import_module
from numbers import Integral
from typing import Any

#: The keywords that each file has for itself.
LAYOUT = (
    "sheet",
    "encoding",
    "sep",
    "decimal",
    "samples",
    "header",
    "rows",
    "label",
)


def as_keyword(name: str, value: Any) -> str:
    """Spell an option as Python takes it."""
    return f"{name}={'...' if value is ... else repr(value)}"


@dataclass
class Source:
    """One table to be read. An option that is None is to be guessed."""

    path: str | os.PathLike[str]
    prefix: str = ""  # of this file's keywords, such as "reference_"
    spell: Callable[[str, Any], str] = as_keyword
    sheet: str | int | None = None
    encoding: str | None = None
    sep: str | None = None
    decimal: str | None = None
    samples: str | None = None
    header: int | bool | None = None
    rows: Sequence[int] | None = None
    label: str | bool | None = None
    channels: str | Sequence[str | float] | None = None
    gaps: str | None = None
    name: str = field(init=False)
    understood: list[str] = field(init=False, default_factory=list)
    notes: list[str] = field(init=False, default_factory=list)

    def __post_init__(self) -> None:
        if not isinstance(self.path, str | os.PathLike):
            raise TypeError(
                f"expected the path of a file; got {type(self.path).__name__}"
            )
        self.name = printable(os.fspath(self.path))
        self.sep = _SEPARATORS.get(str(self.sep), self.sep)
        for name, (valid, wanted) in _RULES.items():
            value = getattr(self, name)
            if value is not None and not valid(value):
                raise self.error(
                    f"{self.option(name, value)} is not valid; give {wanted}"
                )

    def option(self, name: str, value: Any = ...) -> str:
        """Spell one of this file's options."""
        return self.spell(self.prefix + name, value)

    def error(self, text: str) -> ValueError:
        return ValueError(f"{self.name}: {text}")

    @property
    def short_name(self) -> str:
        folder = os.path.dirname(self.path)
        return self.name.removeprefix(folder).lstrip("/\\")

    def note(self, text: str) -> None:
        self.notes.append(f"{self.short_name}: {text}")


def _counts(value: Any, first: int = 1) -> bool:
    whole = isinstance(value, Integral) and not isinstance(value, bool)
    return whole and value >= first


def _is_pair(value: Any) -> bool:
    return isinstance(value, tuple | list) and len(value) == 2


def _is_encoding(value: Any) -> bool:
    try:
        "".encode(codecs.lookup(value).name)
    except (LookupError, TypeError, ValueError):
        return False
    return True


_SEPARATORS = {"tab": "\t", "\\t": "\t", "space": " ", "\\s+": " "}
_RULES: dict[str, tuple[Callable[[Any], bool], str]] = {
    "sheet": (
        lambda v: isinstance(v, str) or _counts(v, 0),
        "a name, or a position from 0",
    ),
    "encoding": (_is_encoding, "the name of an encoding, such as cp1252"),
    "sep": (
        lambda v: isinstance(v, str) and len(v) == 1 and v not in '"\r\n',
        "one character, 'tab' or 'space'",
    ),
    "decimal": (lambda v: v in (".", ","), "'.' or ','"),
    "samples": (lambda v: v in ("rows", "columns"), "'rows' or 'columns'"),
    "header": (
        lambda v: v is False or _counts(v),
        "the number of a row; they count from 1",
    ),
    "rows": (
        lambda v: _is_pair(v) and all(map(_counts, v)) and v[0] <= v[1],
        "the first and the last row; they count from 1",
    ),
    "label": (lambda v: v is False or isinstance(v, str), "a column's name"),
    "channels": (
        lambda v: isinstance(v, str) or _is_pair(v),
        "the names of the first and the last channel, or their prefix",
    ),
    "gaps": (
        lambda v: v in ("drop_samples", "drop_channels"),
        "'drop_samples' or 'drop_channels'",
    ),
}


def require(module: str) -> Any:
    """Import a module of the ``files`` extra."""
    try:
        return import_module(module)
    except ImportError as error:
        raise ModuleNotFoundError(
            f"reading files needs {module}, which comes with plslit's extra "
            "'files': pip install 'plslit[files]'",
            name=module,
        ) from error


def printable(text: str) -> str:
    return text if text.isprintable() else repr(text)


def quoted(text: str) -> str:
    """Show a cell, on one short line."""
    return repr(text if len(text) <= 40 else text[:37] + "...")


def some(texts: Iterable[str], limit: int = 4) -> str:
    """Show the first few of many cells."""
    items = list(texts)
    more = f" and {len(items) - limit} more" if len(items) > limit else ""
    return ", ".join(map(quoted, items[:limit])) + more


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
