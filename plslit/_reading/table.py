"""A grid whose columns have names, and whose samples are known."""

import re
from dataclasses import dataclass, field

import numpy as np

from plslit._reading.cells import folded
from plslit._reading.grid import EMPTY, NUMBER, Array, Grid, tally
from plslit._reading.source import Source, quoted, some


@dataclass
class Table:
    grid: Grid
    header: int | None  # a row of the grid
    names: list[str]  # empty where the header gives none
    rows: Array  # those that may still be samples
    aliases: list[list[str]] = field(default_factory=list)  # other headers
    _columns: dict[int, list[str]] = field(default_factory=dict)

    @property
    def source(self) -> Source:
        return self.grid.source

    def name(self, j: int) -> str:
        return self.names[j] or self.grid.column_named(j)

    def span(self, columns: Array) -> str:
        first, last = (quoted(self.name(j)) for j in columns[[0, -1]])
        return f"{first} to {last}" if len(columns) > 1 else first

    def as_channels(self, columns: Array) -> str:
        """Spell the option that would make these columns the channels."""
        ends = [
            self.name(j)
            if self.matches(self.name(j)) == [j]
            else self.grid.column_named(j)
            for j in columns[[0, -1]]
        ]
        return self.source.option("channels", tuple(ends))

    def texts(self, j: int) -> list[str]:
        if j not in self._columns:
            self._columns[j] = self.grid.column(j)
        cells = self._columns[j]
        return [cells[i] for i in self.rows]

    def values(self, j: int) -> Array:
        return np.asarray(self.grid.numbers[self.rows, j])

    def kinds(self, columns: Array | None = None) -> Array:
        return _part(self.grid.kinds, self.rows, columns)

    def numbers(self, columns: Array) -> Array:
        return np.array(
            _part(self.grid.numbers, self.rows, columns), order="C"
        )

    def used(self) -> Array:
        """Tell which columns hold anything."""
        return np.asarray((self.kinds() != EMPTY).any(axis=0))

    def numeric(self) -> Array:
        """Tell which columns hold more numbers than words."""
        kinds = self.kinds()
        numbers = tally(kinds == NUMBER, 0)
        return np.asarray(
            (numbers > 0) & (numbers >= tally(kinds > NUMBER, 0))
        )

    def add_header(self, i: int) -> None:
        """Let another row of the header name columns too."""
        cells = self.grid.row(i)
        self.names = [a or b for a, b in zip(self.names, cells, strict=True)]
        self.aliases.append(cells)

    def leave_out(self, which: Array, reason: str) -> None:
        if which.any():
            where = self.grid.rows_named(self.rows[which])
            self.source.note(f"left out {where}: {reason}")
            self.rows = self.rows[~which]

    def matches(self, name: str) -> list[int]:
        """Find the columns of that name; an exact spelling comes first."""
        places = map(self.grid.column_named, range(len(self.names)))
        for names in (self.names, *self.aliases, list(places)):
            for spell in (str.strip, folded):
                wanted = spell(name)
                if found := [
                    j for j, n in enumerate(names) if n and spell(n) == wanted
                ]:
                    return found
        return []

    def find(self, name: str, option: str, choices: list[int]) -> int:
        """Return the one column of that name, or list the choices."""
        found = self.matches(name)
        if len(found) == 1:
            return found[0]
        if found:
            places = [self.grid.column_named(j) for j in found]
            raise self.source.error(
                f"{quoted(name)} names more than one column. Pass {option} "
                f"with one of {some(places)}"
            )
        names = [self.name(j) for j in choices]
        start = re.escape(folded(name))
        names.sort(key=lambda other: not re.search(start, folded(other)))
        advice = f"Pass {option} with one of {some(names, 30)}"
        if not names:
            advice = f"It has no other column that could serve as {option}"
        raise self.source.error(f"nothing is named {quoted(name)}. {advice}")


def _part(matrix: Array, rows: Array, columns: Array | None) -> Array:
    """Select rows and columns, by slices if possible: they copy nothing."""

    def index(at: Array) -> slice | Array:
        run = len(at) and at[-1] - at[0] == len(at) - 1
        return slice(at[0], at[-1] + 1) if run else at

    return (matrix if columns is None else matrix[:, index(columns)])[
        index(rows)
    ]
