"""The private classes that pickles of version 0.1.0 name.

Their modules are gone, so stand-ins take their places in ``sys.modules``.
Each class only holds its attributes until ``PLS`` has read them.
"""

import sys
from importlib import import_module
from types import ModuleType, SimpleNamespace
from typing import Any

_CLASSES = {
    "_calibration": ["Calibration"],
    "_folds": ["Folds"],
    "_gradients": ["Gradients", "Source"],
    "_jackknife": ["_FoldModels"],
    "_options": ["Layout"],
}


def _result(name: str) -> Any:
    if name not in ("Diagnostics", "Interval"):
        raise AttributeError(name)
    return getattr(import_module("plslit"), name)


def register() -> None:
    """Let ``pickle`` find the classes."""
    contents: dict[str, dict[str, Any]] = {
        name: dict.fromkeys(classes, SimpleNamespace)
        for name, classes in _CLASSES.items()
    }
    contents["_results"] = {"__getattr__": _result}
    for name, content in contents.items():
        module = sys.modules[f"plslit.{name}"] = ModuleType(f"plslit.{name}")
        vars(module).update(content)
