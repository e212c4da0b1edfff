"""Real arguments for every exported function, a file to each module."""

from importlib import import_module
from pkgutil import iter_modules

from plslit import formulas


def arguments():
    """Return fresh arguments, by the name of the function."""
    found = {}
    for module in iter_modules(formulas.__path__):
        found |= import_module(f".{module.name}", __name__).arguments()
    return found
