"""The ``plslit predict`` command: from two files to a table of intervals."""

from plslit._predict.options import add_options
from plslit._predict.run import predict

__all__ = ["add_options", "predict"]
