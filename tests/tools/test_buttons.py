"""With a repository's address, Binder opens a notebook from every page."""

import re
import shutil
import subprocess
import sys

import nbformat

from tools.pages import ROOT

FRONT = (
    "---\nfile_format: mystnb\nkernelspec:\n  name: python3\n---\n# Front\n"
)


def test_the_front_page_launches_the_first_chapter(tmp_path):
    (tmp_path / "book/_static").mkdir(parents=True)
    shutil.copy(ROOT / "book/references.bib", tmp_path / "book")
    settings = (ROOT / "_config.yml").read_text(encoding="utf-8")
    address = 'url: "https://github.com/OWNER/NAME"'
    settings = settings.replace('url: ""', address).replace(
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

    build = "from jupyter_book.cli.main import main; main()"
    command = [sys.executable, "-c", build, "build", tmp_path, "-W"]
    subprocess.run(command, cwd=ROOT, check=True)
    page = (tmp_path / "_build/html/book/index.html").read_text("utf-8")
    assert re.findall(r'urlpath=.*?(book/.*?)"', page) == ["book/01-toy.ipynb"]
