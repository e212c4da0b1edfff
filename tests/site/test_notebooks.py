"""The notebooks that leave the site: downloads and handouts."""

import re

import pytest
from nbformat.v4 import new_code_cell

from plslit._export.kernel import execute
from tools import handouts
from tools.pages import ROOT, code_cells, read

SOURCES = sorted(ROOT.glob("book/*.ipynb"))
SET = [p for p in SOURCES if "{exercise}" in p.read_text(encoding="utf-8")]
MYST = re.compile(
    r"\{[\w:-]+\}`|(```|:::)\{|^:(label|class):|^\([\w-]+\)=|\$\$ *\([\w-]+\)"
    r"|\]\([\w-]+\.(md|ipynb)",
    re.MULTILINE,
)


def prose(notebook):
    cells = (c for c in notebook.cells if c.cell_type == "markdown")
    return "\n\n".join(cell.source for cell in cells)


@pytest.mark.parametrize("path", SOURCES, ids=lambda p: p.stem)
def test_a_download_reads_in_plain_jupyter(site, path):
    source, download = read(path), read(site / "_sources/book" / path.name)
    text = prose(download)
    assert [match[0] for match in MYST.finditer(text)] == []
    names = re.findall(r"\{[\w:]+\}`(?:[^`]*<)?([^`<>]+)>?`", prose(source))
    left = [n for n in names if re.search(r"[-_]|\d{4}", n) and n in text]
    assert [n for n in left if f"`{n}" not in text and " " not in n] == []
    labelled = re.findall(r"\$\$ *\([\w-]+\)", prose(source))
    assert text.count(r"\tag{") == len(labelled)
    assert [c.source for c in code_cells(download)] == [
        c.source for c in code_cells(source)
    ]


@pytest.fixture(scope="module")
def folder():
    assert handouts.main() is None
    return ROOT / "_build/handouts"


@pytest.mark.parametrize("path", SET, ids=lambda p: p.stem)
def test_a_handout_hides_the_solutions_and_can_be_solved(site, folder, path):
    handout = read(folder / path.name)
    setup, *blanks = code_cells(handout)
    count = prose(read(path)).count("{exercise}")
    assert [cell.source for cell in blanks] == [handouts.BLANK] * count
    assert len(re.findall(r"^## Exercise \d", prose(handout), re.M)) == count

    download = read(site / "_sources/book" / path.name)
    solutions = [c for c in download.cells if "solution" in c.metadata.tags]
    assert len(solutions) >= count
    for cell in solutions:
        assert cell.source not in prose(handout) + setup.source

    handout.cells += [
        new_code_cell(c.source) for c in solutions if c.cell_type == "code"
    ]
    execute(handout, ROOT)
