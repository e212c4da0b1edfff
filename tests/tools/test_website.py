"""The site's build, on a book of two empty pages."""

import re
import shutil

import nbformat
import pytest

from tools import website
from tools.pages import ROOT

FRONT = (
    "---\nfile_format: mystnb\nkernelspec:\n  name: python3\n---\n# Front\n"
)


@pytest.fixture
def root(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    for folder in ("book/_static", "plslit", "_build"):
        (tmp_path / folder).mkdir(parents=True)
    shutil.copy(ROOT / "book/references.bib", tmp_path / "book")
    settings = (ROOT / "_config.yml").read_text(encoding="utf-8")
    address = 'url: "https://github.com/OWNER/NAME"'
    settings = re.sub(r'url: ".*"', address, settings).replace(
        "execute_notebooks: cache", "execute_notebooks: 'off'"
    )
    (tmp_path / "_config.yml").write_text(settings, encoding="utf-8")
    (tmp_path / "_toc.yml").write_text(
        "format: jb-book\nroot: book/index\nchapters:\n- file: book/01-toy\n"
    )
    (tmp_path / "book/index.md").write_text(FRONT)
    chapter = nbformat.v4.new_notebook()
    chapter.cells = [nbformat.v4.new_markdown_cell("# Toy")]
    nbformat.write(chapter, tmp_path / "book/01-toy.ipynb")
    return tmp_path


def test_the_front_page_leads_to_a_notebook_and_a_current_pdf(root):
    front = root / "_build/html/book/index.html"
    (root / "_build/plslit.pdf").write_bytes(b"%PDF")
    (root / "_build/plslit.pdf.digest").write_text(website.sources(root))
    assert website.build(root) == 0
    page = front.read_text("utf-8")
    assert re.findall(r'urlpath=.*?(book/.*?)"', page) == ["book/01-toy.ipynb"]
    assert 'href="../plslit.pdf"' in page

    (root / "book/index.md").write_text(FRONT + "{ref}`nowhere`")
    assert website.build(root) != 0
    assert "plslit.pdf" not in front.read_text("utf-8")


def test_only_a_clean_build_of_the_same_sources_is_kept(root, monkeypatch):
    statuses = [1, 0, 0, 0, 0, 0]
    monkeypatch.setattr(website, "sphinx", lambda *_: statuses.pop(0))
    assert [website.build(root) for _ in range(3)] == [1, 0, 0]
    assert len(statuses) == 4
    (root / "_build/html").mkdir()
    for name in ("book/a.md", "plslit/a.py", "a.yml", "_build/html/a.html"):
        left = len(statuses)
        (root / name).touch()
        website.build(root)
        assert len(statuses) == left - 1, name
