"""Read, calibrate, predict and report."""

import argparse
import sys
import warnings
from typing import Any

import numpy as np

import plslit  # Its estimator loads on first use, after the files are read.
from plslit._predict import options, output
from plslit._predict.matching import match_channels
from plslit._reading import Spectra
from plslit._reading.assemble import assemble
from plslit._reading.grid import Array


def predict(arguments: argparse.Namespace) -> None:
    """Run the command. Nothing is printed until all the work is done."""
    if arguments.output is not None:
        inputs = arguments.calibration, arguments.new, arguments.reference
        output.check_target(arguments.output, inputs)
    reference = options.reference_source(arguments)
    if arguments.response is None and reference is None:
        raise ValueError("say which column to predict, with --response")
    known = assemble(
        options.source(arguments, arguments.calibration, ""),
        reference,
        arguments.response,
        arguments.groups,
        arguments.pair,
        arguments.missing,
    )
    source = options.source(arguments, arguments.new, "new_")
    new = assemble(source, groups=False)
    try:
        X, remark = match_channels(known, new, arguments.match)
    except ValueError as error:
        raise source.error(str(error)) from None

    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            ends, unusual, summary = _calibrate(arguments, known, X)
        except (ValueError, TypeError, MemoryError) as error:
            raise ValueError(options.with_options(str(error))) from None
    text = output.as_csv(new.labels, ends, unusual, arguments.output_decimal)
    output.write(text, arguments.output)

    lines = [f"Calibration: {known!r}", "", f"New: {new!r}"]
    lines += [f"Note: {source.short_name}: {remark}"] if remark else []
    lines += ["", *summary]
    for message in dict.fromkeys(str(warning.message) for warning in caught):
        lines.append(f"Warning: {options.with_options(message)}")
    print("\n".join(lines), file=sys.stderr)


def _given(arguments: argparse.Namespace, names: Any) -> dict[str, Any]:
    values = {name: getattr(arguments, name) for name in names}
    return {name: v for name, v in values.items() if v is not None}


def _calibrate(
    arguments: argparse.Namespace, known: Spectra, X: Array
) -> tuple[Array, Array, list[str]]:
    assert known.y is not None
    model = plslit.PLS(**_given(arguments, options.MODEL))
    model.fit(known.X, known.y, groups=known.groups)
    level = arguments.level
    band = model.predict_interval(
        X, arguments.method, level, **_given(arguments, options.METHOD)
    )
    p_value = model.diagnostics(X).p_value
    assert p_value is not None
    unusual = p_value < 1 - level
    specimens = len(known if known.groups is None else np.unique(known.groups))
    if (specimens + 1) * (1 - level) < 1 + 1e-9:
        warnings.warn(
            f"among {specimens} specimens, no rank is rare enough to flag a "
            f"spectrum at level {level:g}, so FALSE under 'unusual' means "
            "nothing. Calibrate on more, or lower --level",
            stacklevel=1,
        )
    count = model.n_components_
    summary = [
        f"Components: {count}",
        f"RMSECV: {model.rmsecv()[count - 1]:.4g}",
        f"Intervals: {100 * level:g}% by {band.method}"
        + (", for the true value" if band.target == "true_value" else ""),
        f"Unusual spectra: {unusual.sum()} of {len(X)}",
    ]
    return np.c_[band.prediction, band.lower, band.upper], unusual, summary
