"""A page's outputs are reused only while nothing that made them changes."""

import os

import nbformat
import pytest
from jupyter_cache import get_cache

from tools import outputs
from tools.pages import read

SHOW = "from plslit import value\nprint(value)"
PACKAGE = (
    "from pathlib import Path\n"
    "value = 1 * int(Path(__file__).with_name('data.txt').read_text())"
)


def write_page(root, code, prose="Words."):
    cells = [nbformat.v4.new_markdown_cell(prose)]
    cells += [nbformat.v4.new_code_cell(code)]
    kernel = {"name": "python3", "display_name": "Python 3"}
    page = nbformat.v4.new_notebook(
        cells=cells, metadata={"kernelspec": kernel}
    )
    nbformat.write(page, root / "book/01-toy.ipynb")


def shown(root):
    """Return what the site would show, found as Sphinx finds it."""
    cache = get_cache(outputs.refresh(root))
    _, page = cache.merge_match_into_notebook(read(root / "book/01-toy.ipynb"))
    return page.cells[1].outputs[0].text.strip()


@pytest.fixture
def root(tmp_path, monkeypatch):
    monkeypatch.delenv("PYTHONDONTWRITEBYTECODE", raising=False)
    (tmp_path / "book").mkdir()
    (tmp_path / "plslit").mkdir()
    (tmp_path / "plslit/__init__.py").write_text(PACKAGE)
    (tmp_path / "plslit/data.txt").write_text("2")
    write_page(tmp_path, SHOW)
    return tmp_path


def test_an_output_follows_the_page_the_package_and_its_data(root, capsys):
    assert shown(root) == "2"
    assert "running  01-toy" in capsys.readouterr().out
    write_page(root, SHOW, prose="Other words.")
    assert shown(root) == "2"
    assert capsys.readouterr().out == "unchanged 01-toy.ipynb\n"

    write_page(root, SHOW + "\nprint(0)")
    assert shown(root).split() == ["2", "0"]
    (root / "plslit/data.txt").write_text("3")
    assert shown(root).split() == ["3", "0"]
    module = root / "plslit/__init__.py"
    date = module.stat().st_mtime_ns
    module.write_text(PACKAGE.replace("1 *", "2 *"))
    os.utime(module, ns=(date, date))
    assert shown(root).split() == ["6", "0"]


def test_another_version_of_a_library_is_another_cache(root, monkeypatch):
    record = root / "libraries/toy.dist-info/METADATA"
    record.parent.mkdir(parents=True)
    monkeypatch.syspath_prepend(root / "libraries")
    record.write_text("Name: toy\nVersion: 1\n")
    first = outputs.cache_path(root)
    assert outputs.cache_path(root) == first
    record.write_text("Name: toy\nVersion: 2\n")
    assert outputs.cache_path(root) != first


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("open('01-toy.ipynb')", "FileNotFoundError"),
        ("import warnings\nwarnings.warn('take care')", "take care"),
        (
            "import plslit\nopen(plslit.__file__, 'a').write('#')",
            "changed during the run",
        ),
    ],
    ids=["reads-its-folder", "warns", "package-moves"],
)
def test_a_bad_run_fails_and_is_not_kept(root, code, message):
    write_page(root, code)
    folder = outputs.cache_path(root)
    with pytest.raises(outputs.PageError, match=message):
        outputs.refresh(root)
    assert get_cache(folder).list_cache_records() == []
