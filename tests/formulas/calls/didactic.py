import numpy as np

from plslit.formulas.didactic import classical_factors

from .example import A, X, fit, p, y


def arguments():
    return {
        "subspace_coefficients": (X, y, fit.weights),
        "pcr_weights": (X, A),
        "fit_pls": (X, y, A),
        "classical_factors": (X, y, fit),
        "variable_importance": (classical_factors(X, y, fit),),
        "kalman_gain": (fit.weights, np.cov(fit.scores.T), np.eye(p)),
    }
