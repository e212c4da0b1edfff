"""The ``plslit`` command."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from plslit import __version__
from plslit._export import modules, standalone
from plslit._export.chapter import ExportError


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="plslit",
        description="Tools for the formulas of the plslit book.",
    )
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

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
        print(f"plslit: {error}", file=sys.stderr)
        return 1
    return 0
