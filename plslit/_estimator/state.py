"""What a pickle holds: a version, and plain data with no caches.

To change the format, raise ``VERSION`` and add a step to ``upgrade``. The
names of the fields of ``Centred``, ``Folds`` and ``Layout`` are part of it.
"""

from typing import Any

from plslit._estimator.calibration import Calibration
from plslit._estimator.centring import Centred
from plslit._estimator.folds import Folds
from plslit.formulas.didactic import PLSFit

State = dict[str, Any]

VERSION = 1

_KEY = "_plslit_format"


def stamp(state: State) -> State:
    """Return a copy that says which format it has."""
    return state | {_KEY: VERSION}


def upgrade(state: State) -> State:
    """Return a copy in the present format, without its stamp."""
    state = dict(state)
    version = state.pop(_KEY, 0)
    if version > VERSION:
        raise ValueError(
            f"this model was stored by a newer plslit, in format {version}, "
            f"and this one reads formats up to {VERSION}. Upgrade plslit"
        )
    if version == 0:
        state["choose"] = "minimum"
    if version == 0 and "_calibration" in state:
        state["_calibration"] = _unversioned(state["_calibration"])
        state["_layout"] = vars(state["_layout"])
    return state


def _unversioned(old: Any) -> State:
    """Read the calibration of a pickle of 0.1.0, and drop its caches."""
    public = ("X", "y", "x_mean", "divisor", "y_mean", "scale", "size")
    private = ("raw_length", "precision", "rtol", "fit_rtol")
    return {
        "data": {name: getattr(old, name) for name in public}
        | {name: getattr(old, f"_{name}") for name in private},
        "folds": vars(old.folds),
        "fit": old.fit._asdict(),
        "most": old._most,
        "chosen": old.chosen,
        "one_sigma": False,
    }


def pack(cal: Calibration) -> State:
    """Return the plain data that determine a calibration."""
    return {
        "data": dict(vars(cal.data)),
        "folds": dict(vars(cal.folds)),
        "fit": cal.fit._asdict(),
        "most": cal.most,
        "chosen": cal.chosen,
        "one_sigma": cal.one_sigma,
    }


def unpack(state: State) -> Calibration:
    """Undo ``pack``."""
    data, folds = Centred(**state["data"]), Folds(**state["folds"])
    cal = Calibration(
        data, folds, state["most"], state["chosen"], state["one_sigma"]
    )
    cal.fit = PLSFit(**state["fit"])
    return cal
