"""The ``plslit`` command."""

import argparse
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from plslit import __version__, _predict
from plslit._export import modules, standalone
from plslit._export.chapter import ExportError


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"plslit: {message}; see '{self.prog} --help'\n")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="plslit",
        description="Prediction intervals from files, and tools for the "
        "formulas of the plslit book.",
    )
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    predict = commands.add_parser(
        "predict",
        help="calibrate from one file, and predict another with intervals",
        usage="plslit predict CALIBRATION NEW --response NAME [options]",
        prog="plslit predict",
        description="Calibrate PLS, and write a CSV table of label, "
        "prediction, lower, upper and a flag for unusual spectra. The files "
        "may be CSV, text or xlsx. What was read goes to standard error.",
    )
    _predict.add_options(predict)
    predict.set_defaults(run=_predict.predict)

    export = commands.add_parser(
        "export",
        help="run the chapters and write plslit/formulas",
        description="Run each chapter, and write its module only if every "
        "cell passed. Works inside a clone of the repository.",
    )
    export.add_argument(
        "chapter",
        nargs="?",
        metavar="CHAPTER",
        help="a number, a file or a module, such as 3 or simpls (default: "
        "all)",
    )
    export.add_argument(
        "--check",
        action="store_true",
        help="run nothing; fail if chapters and modules differ",
    )
    export.set_defaults(run=_run_export)

    copy = commands.add_parser(
        "copy",
        help="print an exported function as a file that stands alone",
        description="Print a function of plslit.formulas with its imports, "
        "helpers, source and licence. The file needs only numpy and scipy.",
    )
    copy.add_argument("name", metavar="NAME", help="such as fit_pls")
    copy.set_defaults(run=_run_copy)
    return parser


def _run_copy(arguments: argparse.Namespace) -> None:
    print(standalone.standalone(arguments.name), end="")


def _run_export(arguments: argparse.Namespace) -> None:
    root = modules.find_root(Path.cwd())
    if arguments.check:
        count = modules.check(root, arguments.chapter)
        print(f"modules that match their chapters: {count} of {count}")
        return
    for line in modules.export(root, arguments.chapter):
        print(line, flush=True)


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    arguments = _parser().parse_args(argv)
    try:
        arguments.run(arguments)
    except (ExportError, standalone.UnknownName) as error:
        return _fail(str(error))
    except BrokenPipeError:  # The reader, such as head, has seen enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except OSError as error:
        name = f"{error.filename!r}: " if error.filename is not None else ""
        return _fail(f"{name}{error.strerror or error}")
    except (ValueError, ModuleNotFoundError, MemoryError) as error:
        return _fail(" ".join(str(error).splitlines()) or "out of memory")
    except KeyboardInterrupt:
        return 130
    return 0


def _fail(message: str) -> int:
    print(f"plslit: {message}", file=sys.stderr)
    return 1
