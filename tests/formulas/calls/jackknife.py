import numpy as np

from plslit.formulas.jackknife import learn_scale

from .example import Q_val, cv, errors, folds, h, n, y


def arguments():
    h_val, pairs = cv.leverages[:, -1], np.arange(n) // 2
    validated = errors, y - errors, 1 + h_val
    return {
        "samples_needed": (0.95,),
        "jackknife_rank": (n, 0.9),
        "jackknife_plus": (folds, errors),
        "error_scale": (h, h),
        "fold_components": (cv.errors, np.arange(n)),
        "scaled_jackknife_plus": (folds, errors, 1 + h),
        "distance_scale": (h, h),
        "effective_size": (errors, pairs),
        "learn_scale": (*validated, pairs),
        "adaptive_jackknife_plus": (folds, 1 + h, learn_scale(*validated)),
        "unusualness": (h, Q_val[:4], h_val, Q_val),
        "rank_p_value": (h, h_val, pairs),
    }
