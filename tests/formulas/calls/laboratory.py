import numpy as np

from .example import X, beta, cv, e, fit, gradient, h, n, raw_X, raw_y


def arguments():
    groups = np.arange(n) // 3
    return {
        "validation_figures": (raw_y, raw_y - e, abs(e) < 5, 0.95, groups),
        "noticeable_coverage": (43,),
        "true_value_variance": (1 + h, h, 0.5),
        "true_value_df": (1.0, 0.5, n),
        "true_value_shrinkage": (1.0, h, 0.5, n, 0.95),
        "blank_leverages": (fit, X, raw_y.mean()),
        "limit_of_detection": (h, 0.01, 0.3),
        "jackknife_test": (beta, beta + X),
        "one_sigma_components": (np.sum(cv.errors**2, axis=0), n),
        "replicate_factor": (raw_X, groups),
        "correlated_noise_variance": (beta, X[:3]),
        "correlated_effects": (gradient, X[:3]),
    }
