"""The command's options: one for each keyword that a message may advise."""

import argparse
import re
import shlex
from collections.abc import Callable
from typing import Any

from plslit._reading.source import Source


def _or_none(kind: Callable[[str], Any]) -> Callable[[str], Any]:
    def convert(text: str) -> Any:
        return False if text == "none" else kind(text)

    convert.__name__ = kind.__name__  # argparse names it in an error
    return convert


_Options = dict[str, dict[str, Any]]

_TABLE: _Options = {
    "sheet": {"metavar": "NAME", "help": "the sheet of a workbook"},
    "encoding": {"metavar": "NAME", "help": "such as cp1252"},
    "sep": {"metavar": "CHAR", "help": "one character, 'tab' or 'space'"},
    "decimal": {"metavar": "MARK", "help": "'.' or ','"},
    "samples": {"metavar": "WAY", "help": "'rows' or 'columns'"},
    "header": {
        "metavar": "ROW",
        "type": _or_none(int),
        "help": "the header's row, from 1, or 'none'",
    },
    "rows": {
        "metavar": ("FIRST", "LAST"),
        "type": int,
        "nargs": 2,
        "help": "the rows that hold samples",
    },
    "label": {
        "metavar": "NAME",
        "type": _or_none(str),
        "help": "the column of labels, or 'none'",
    },
}
_SPECTRA: _Options = {
    **_TABLE,
    "channels": {
        "metavar": "NAME",
        "nargs": "+",
        "help": "the first and the last channel, or their prefix",
    },
    "gaps": {"metavar": "ACTION", "help": "'drop_samples' or 'drop_channels'"},
}
_FILES = {"": _SPECTRA, "reference_": _TABLE, "new_": _SPECTRA}

MODEL: _Options = {
    "n_components": {"type": int, "help": "default: the lowest RMSECV"},
    "max_components": {"type": int, "help": "the most to try (default: 20)"},
    "choose": {"metavar": "RULE", "help": "'minimum' or 'one_sigma'"},
    "scale": {"action": "store_true", "help": "autoscale the channels"},
    "cv": {"type": int, "help": "number of folds (default: leave one out)"},
    "memory_limit_gib": {"type": float, "help": "default: 2"},
}
METHOD: _Options = {
    "target": {"metavar": "WHAT", "help": "'measurement' or 'true_value'"},
    "sigma_x": {"type": float, "help": "for eiv: noise in the spectra"},
    "sigma_y": {"type": float, "help": "noise in the reference values"},
    "sigma_x_new": {"type": float, "help": "for eiv: noise in NEW"},
    "n_draws": {"type": int, "help": "for bootstrap (default: 1000)"},
    "random_state": {"type": int, "help": "for bootstrap (default: 0)"},
}


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def add_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("calibration", metavar="CALIBRATION", help="spectra with known values")
    add("new", metavar="NEW", help="spectra to predict")
    add("--response", metavar="NAME", help="the column to predict")
    add("--reference", metavar="FILE", help="if that column is elsewhere")
    add("--method", default="auto", metavar="M", help="default: auto")
    add("--level", type=float, default=0.95, metavar="L", help="default: 0.95")
    add("--output", metavar="FILE", help="default: standard output")
    add(
        "--output-decimal",
        choices=[".", ","],
        default=".",
        metavar="MARK",
        help="',' writes decimal commas, and semicolons between fields",
    )

    add = parser.add_argument_group("the model").add_argument
    for name, details in {**MODEL, **METHOD}.items():
        metavar = {"metavar": "N"} if "type" in details else {}
        add(_flag(name), **{**metavar, **details})

    add = parser.add_argument_group(
        "overriding a guess",
        "From --sheet on, these describe CALIBRATION. They have twins for the "
        "other files, such as --new-sheet and --reference-sheet.",
    ).add_argument
    add(
        "--groups",
        metavar="NAME",
        type=_or_none(str),
        help="the column that marks scans of one specimen, or 'none'",
    )
    add("--pair", choices=["label", "order"], help="how spectra find values")
    add(
        "--match",
        choices=["wavelength", "order"],
        help="how the channels of NEW find those of CALIBRATION",
    )
    add(
        "--missing",
        metavar="TEXT",
        action="append",
        default=[],
        help="a response that means 'not measured'; may be repeated",
    )
    for prefix, options in _FILES.items():
        for name, details in options.items():
            hidden = {"help": argparse.SUPPRESS} if prefix else {}
            add(_flag(prefix + name), **{**details, **hidden})


def as_option(name: str, value: Any) -> str:
    """Spell a keyword of the reader as the command takes it."""
    if value is ...:
        return _flag(name)
    values = value if isinstance(value, tuple | list) else [value]
    texts = ["none" if v is False else shlex.quote(str(v)) for v in values]
    joint = "=" if len(texts) == 1 and texts[0].startswith("-") else " "
    return _flag(name) + joint + " ".join(texts)


def with_options(message: str) -> str:
    """Respell the keywords in a message of the estimator."""
    message = re.sub(r"(PLS\()?\bscale=True(?(1)\))", "--scale", message)
    message = re.sub(r"to fit as groups", "with --groups", message)
    message = re.sub(r"pass groups to fit", "pass --groups", message)
    message = re.sub(r", or use plslit\.IntervalRegressor.*", "", message)
    message = message.replace("n_splits=", "cv=")
    names = [name for name in {**MODEL, **METHOD} if name != "scale"]
    coined = "|".join(name for name in names if "_" in name or name == "cv")
    # An ordinary word is a keyword only before "=" or "must".
    words = "|".join([*names, "method", "level"])
    return re.sub(
        rf"(?<![-\w'])({coined}|(?:{words})(?==| must))\b(=?)",
        lambda match: _flag(match[1]) + " " * len(match[2]),
        message,
    )


def source(arguments: argparse.Namespace, path: str, prefix: str) -> Source:
    """Describe one of the three files by its own options."""
    given = {
        name: getattr(arguments, prefix + name) for name in _FILES[prefix]
    }
    if len(given.get("channels") or ()) == 1:
        (given["channels"],) = given["channels"]
    return Source(path, prefix, as_option, **given)


def reference_source(arguments: argparse.Namespace) -> Source | None:
    if arguments.reference is not None:
        return source(arguments, arguments.reference, "reference_")
    if arguments.reference_sheet is not None:
        return source(arguments, arguments.calibration, "reference_")
    for name in _TABLE:
        if getattr(arguments, f"reference_{name}") is not None:
            raise ValueError(f"--reference-{name} needs --reference")
    return None
