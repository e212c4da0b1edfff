"""The exporter, on small books made for the purpose."""

import runpy

import nbformat
import pytest

from plslit._cli import main

DOUBLE = "import numpy as np\n\ndef double(x):\n    return np.add(x, x)"
CHECK = "assert double(2) == 4"


def write_chapter(root, *cells, name="01-toy", module="toy"):
    notebook = nbformat.v4.new_notebook(metadata={"plslit": {}})
    notebook.metadata.plslit["module"] = module
    for tag, source, *target in cells:
        metadata = {"tags": tag.split()}
        if target:
            metadata["module"] = target[0]
        cell = nbformat.v4.new_code_cell(source, metadata=metadata)
        notebook.cells.append(cell)
    nbformat.write(notebook, root / "book" / f"{name}.ipynb")


@pytest.fixture
def root(tmp_path, monkeypatch):
    (tmp_path / "book").mkdir()
    (tmp_path / "plslit").mkdir()
    monkeypatch.chdir(tmp_path)
    write_chapter(tmp_path, ("export", DOUBLE), ("check", CHECK))
    return tmp_path


@pytest.fixture
def module(root, monkeypatch):
    """The toy module, written without the cost of a kernel."""
    with monkeypatch.context() as patch:
        patch.setattr("plslit._export.modules._run", lambda *_: None)
        assert main(["export"]) == 0
    return root / "plslit/formulas/toy.py"


def test_export_writes_a_module_that_works(root):
    assert main(["export", "--check"]) == 1
    assert main(["export", "1"]) == 0
    path = root / "plslit/formulas/toy.py"
    namespace = runpy.run_path(path)
    assert namespace["double"](4) == 8
    assert namespace["__all__"] == ["double"]
    assert "01-toy.ipynb" in namespace["__doc__"]
    assert main(["export", "--check"]) == 0


@pytest.mark.parametrize(
    "source, message",
    [("assert double(2) == 5", "failed"), (f"{CHECK}\nnp.log(0)", "warning")],
)
def test_failing_chapter_keeps_the_old_module(
    root, module, capsys, source, message
):
    before = module.read_bytes()
    write_chapter(root, ("export", DOUBLE + " + 0"), ("check", source))
    assert main(["export"]) == 1
    assert message in capsys.readouterr().err
    assert module.read_bytes() == before


@pytest.mark.parametrize("flags", [[], ["--check"]])
@pytest.mark.parametrize(
    "cells, message",
    [
        ([("", CHECK)], "no cell tagged check"),
        ([("check", "assert double  # double(2)")], "no cell tagged check"),
        ([("check", "double(2)")], "asserts nothing"),
        ([("check raises-exception", CHECK)], "hides a failure"),
        ([("", "double = abs"), ("check", CHECK)], "again"),
        ([("check", CHECK), ("", "%time 1")], "not plain Python"),
        ([("check", CHECK), ("export", "import sklearn")], "only numpy"),
        ([("check", CHECK), ("export", "print(1)")], "not an import"),
        ([("check", CHECK), ("export", "_a = outside")], "stand alone"),
    ],
)
def test_refuses(root, capsys, cells, message, flags):
    write_chapter(root, ("export", DOUBLE), *cells)
    assert main(["export", *flags]) == 1
    assert message in capsys.readouterr().err
    assert not (root / "plslit/formulas/toy.py").exists()


@pytest.mark.parametrize("name", ["toy.py", "__init__.py"])
def test_refuses_a_hand_edit(module, capsys, name):
    path = module.with_name(name)
    edited = path.read_text() + "# edit\n"
    path.write_text(edited)
    assert main(["export", "--check"]) == 1
    assert f"{name} was edited" in capsys.readouterr().err
    assert path.read_text() == edited


@pytest.mark.parametrize("flags", [[], ["--check"]])
def test_refuses_an_orphan(module, capsys, flags):
    orphan = module.with_name("stray.py")
    orphan.write_text("x = 1\n")
    assert main(["export", *flags]) == 1
    assert "stray.py is an orphan" in capsys.readouterr().err
    assert orphan.exists()


def test_check_runs_nothing(root, module):
    write_chapter(root, ("export", DOUBLE), ("check", "assert not double(1)"))
    assert main(["export", "--check"]) == 0


def test_refuses_two_sources_for_one_name(root, capsys):
    cells = ("export", DOUBLE), ("check", CHECK)
    write_chapter(root, *cells, name="02-twin", module="twin")
    assert main(["export", "--check"]) == 1
    assert "both export double" in capsys.readouterr().err


def test_second_module_imports_from_the_first(root):
    second = "def quadruple(x):\n    return double(double(x))"
    write_chapter(
        root,
        ("export", DOUBLE),
        ("export", second, "more"),
        ("check", "assert quadruple(1) == double(2)"),
    )
    assert main(["export", "more"]) == 0
    text = (root / "plslit/formulas/more.py").read_text()
    assert "from plslit.formulas.toy import double" in text
    assert "numpy" not in text


def test_unknown_chapter_lists_the_known_ones(root, capsys):
    assert main(["export", "9"]) == 1
    assert "01-toy" in capsys.readouterr().err


def test_outside_a_clone(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["export"]) == 1
    assert "inside a clone" in capsys.readouterr().err
