import ast
import subprocess
import sys
from collections.abc import Iterator
from importlib import import_module

import numpy as np
import pytest
from calls import arguments
from calls.example import s
from numpy.testing import assert_allclose

from plslit._cli import main
from plslit._export.standalone import exported, standalone

FUNCTIONS = {
    name: definition
    for name, definition in exported().items()
    if isinstance(definition.node, ast.FunctionDef)
}


def flatten(result):
    if callable(result):
        return flatten(result(s))
    if isinstance(result, tuple | list | Iterator):
        return np.concatenate([flatten(part) for part in result])
    return np.ravel(result).astype(float)


def test_every_function_has_arguments():
    assert set(arguments()) == set(FUNCTIONS)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_copy_works_without_the_package(name, capsys, monkeypatch):
    module = import_module(f"plslit.formulas.{FUNCTIONS[name].module}")
    expected = flatten(getattr(module, name)(*arguments()[name]))
    assert main(["copy", name]) == 0
    text, namespace = capsys.readouterr().out, {"__name__": "copied"}

    for loaded in [m for m in sys.modules if m.split(".")[0] == "plslit"]:
        monkeypatch.setitem(sys.modules, loaded, None)
    with pytest.raises(ImportError):
        import_module(module.__name__)
    exec(text, namespace)
    assert_allclose(flatten(namespace[name](*arguments()[name])), expected)
    assert np.isfinite(expected).all() and expected.any()
    assert "SPDX-License-Identifier: MIT" in text and text.isascii()


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_formula_leaves_its_arguments_alone(name):
    given = arguments()[name]
    arrays = [part for part in given if isinstance(part, np.ndarray | tuple)]
    before = [flatten(part) for part in arrays]
    module = import_module(f"plslit.formulas.{FUNCTIONS[name].module}")
    flatten(getattr(module, name)(*given))
    assert all(map(np.array_equal, before, map(flatten, arrays)))


def test_no_copy_lacks_a_name_or_carries_a_spare_import(tmp_path):
    for name in exported():
        (tmp_path / f"{name}.py").write_text(standalone(name))
    ruff = [sys.executable, "-m", "ruff", "check", "--isolated", "--select=F"]
    result = subprocess.run([*ruff, tmp_path], capture_output=True, text=True)
    assert result.returncode == 0, result.stdout


@pytest.mark.parametrize(
    ("name", "origin"),
    [
        ("differentiate_normalisation", "Espen (2003), Eqs. 6b and 13b.\n"),
        ("moments.y_loading_gradient", "Fearn (2015), Eqs. B.5 and B.6.\n"),
        ("svd_basis", "it follows no paper.\n"),
    ],
)
def test_the_header_names_the_source(name, origin):
    assert origin in ast.get_docstring(ast.parse(standalone(name)))


@pytest.mark.parametrize(
    ("name", "hint"),
    [
        ("fitpls", "Did you mean fit_pls"),
        ("Jacobian_Y", "coefficient_jacobian_y"),
        ("_thin", "no chapter exports '_thin'"),
        ("?", "The names are"),
    ],
)
def test_an_unknown_name_gets_suggestions(name, hint, capsys):
    assert main(["copy", name]) == 1
    printed = capsys.readouterr()
    assert hint in printed.err and printed.out == ""
