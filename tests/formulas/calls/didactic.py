import numpy as np

from .example import A, X, fit, p, y


def arguments():
    return {
        "subspace_coefficients": (X, y, fit.weights),
        "pcr_weights": (X, A),
        "fit_pls": (X, y, A),
        "kalman_gain": (fit.weights, np.cov(fit.scores.T), np.eye(p)),
    }
