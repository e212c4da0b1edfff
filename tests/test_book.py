"""The book's sources keep the rules that the build cannot see."""

import ast
import re
import tomllib
from importlib.metadata import packages_distributions
from sys import stdlib_module_names

import pytest
import yaml

import plslit
from plslit._export.chapter import read_chapter
from plslit._export.standalone import exported
from tools.book.catalogue import index
from tools.pages import ROOT, code_cells, equations, is_stored, pages, read

PAGES = sorted(ROOT.glob("book/*.ipynb"))
CHAPTERS = [path for path in PAGES if path.name[2] == "-"]
each_page = pytest.mark.parametrize("path", PAGES, ids=lambda p: p.stem)


def text_of(*paths):
    return "\n".join(c.source for path in paths for c in read(path).cells)


@pytest.mark.parametrize("path", CHAPTERS, ids=lambda p: p.stem)
def test_a_chapter_states_its_aims_and_sets_exercises(path):
    assert "After this chapter you can" in text_of(path)
    with_companions = (p for p in PAGES if p.name[:2] == path.name[:2])
    assert text_of(*with_companions).count("{exercise}") >= 3


@each_page
def test_a_page_solves_its_exercises_and_is_stored_clean(path):
    text = text_of(path)
    assert text.count("{exercise}") == text.count("{solution-start}")
    assert any(c.outputs for c in code_cells(read(path))) == is_stored(path)


@each_page
def test_a_page_imports_only_the_book_extra(path):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    extras = project["optional-dependencies"]
    needs = project["dependencies"] + extras["book"]
    needs += extras["files"] + extras["plot"]
    allowed = {re.match(r"[\w-]+", line)[0] for line in needs}
    owners = packages_distributions() | {"plslit": ["plslit"]}
    for cell in read_chapter(path).cells:
        for node in ast.walk(cell.tree):
            if isinstance(node, ast.Import | ast.ImportFrom):
                name = getattr(node, "module", None) or node.names[0].name
                root = name.split(".")[0]
                assert (
                    root in stdlib_module_names or owners[root][0] in allowed
                )


@each_page
def test_a_page_has_at_most_450_open_lines(path):
    folded = {"hide-input", "hide-cell", "remove-input", "remove-cell"}
    cells = read_chapter(path).cells
    shown = [cell for cell in cells if not cell.tags & folded]
    assert sum(len(cell.source.splitlines()) for cell in shown) <= 450
    for cell in cells:
        if "export" in cell.tags and cell.public(ast.FunctionDef):
            assert cell in shown, f"cell {cell.index} folds an export"


@each_page
def test_a_simulation_is_a_check_that_rejects_a_rival(path):
    for cell in read_chapter(path).tagged("simulation"):
        assert "check" in cell.tags, f"cell {cell.index}"
        assert "must_fail" in cell.source, f"cell {cell.index}"


def test_every_row_of_the_catalogue_points_at_a_displayed_equation():
    rows = [row for source in index(ROOT) for row in source["equations"]]
    displayed = equations(ROOT)
    assert [row for row in rows if not displayed.get(row[2])] == []
    assert {name for row in rows for name in row[3:]} <= set(exported())


def test_the_index_has_every_numbered_equation():
    files = sorted(ROOT.glob("book/equations/0[1-5].yml"))
    papers = [yaml.safe_load(path.read_text())[0] for path in files]
    for paper, last in zip(papers, (37, 6, 13, 20, 5), strict=True):
        places = [str(row[0]) for row in paper["equations"]]
        numbers = {int(m[0]) for p in places if (m := re.match(r"\d+", p))}
        assert numbers == set(range(1, last + 1))
        listed = {name for row in paper["equations"] for name in row[3:]}
        cited = {
            name
            for name, definition in exported().items()
            if definition.origin().startswith(paper["title"])
        }
        assert cited <= listed


def test_every_page_is_in_the_table_of_contents():
    listed = re.findall(r"book/([\w-]+)", (ROOT / "_toc.yml").read_text())
    assert sorted(listed) == sorted(path.stem for path in pages(ROOT))


def test_the_readme_example_runs(capsys):
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    exec(re.search(r"```python\n(.*?)```", readme, re.S)[1], {})
    assert "95% prediction intervals" in capsys.readouterr().out


def test_the_citation_has_this_version():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text())
    assert citation["version"] == plslit.__version__
