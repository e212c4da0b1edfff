"""From a laboratory's files to arrays.

A file becomes a grid of cells (``content``, then ``delimited`` or
``workbook``, then ``parsing``). The grid is turned if its samples are in
columns (``orientation``), and understood as a table (``header``,
``channels``, ``samples``, ``totals``, ``labels``), unless it has ``doubts``
or ``faults``. Reference values are then joined to it (``reference``,
``pairing``, ``naming``). ``assemble`` runs these steps in order.
"""

from plslit._reading.call import read
from plslit._reading.result import Spectra

__all__ = ["Spectra", "read"]
