import numpy as np

from .example import A, X, n, raw_X, raw_y, svd, y


def arguments():
    return {
        "row_blocks": (np.arange(n), 2**16),
        "fold_basis": (X, y, n, A),
        "validate_folds": (raw_X, raw_y, A, np.arange(n) % 4, True),
        "fold_models": (raw_X, raw_y, A, np.arange(n) // 2),
        "leave_one_out": (raw_X, raw_y, A, True),
        "refit_model": (raw_X, raw_y, A, True),
        "leave_one_out_models": (raw_X, raw_y, A),
        "basis_bootstrap": (svd, A, 10, 0),
    }
