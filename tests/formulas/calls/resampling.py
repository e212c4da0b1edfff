import numpy as np

from .example import A, n, raw_X, raw_y, svd


def arguments():
    return {
        "row_blocks": (np.arange(n), 2**16),
        "leave_one_out": (raw_X, raw_y, A, True),
        "refit_model": (raw_X, raw_y, A, True),
        "leave_one_out_models": (raw_X, raw_y, A),
        "basis_bootstrap": (svd, A, 10, 0),
    }
