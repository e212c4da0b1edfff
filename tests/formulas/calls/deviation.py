import numpy as np

from .example import A, Q_val, X, Xi, beta, cv, e, errors, fit, h, n, raw_X, y


def arguments():
    P = X.T @ X @ fit.rotations
    return {
        "leverages": (fit, Xi),
        "least_squares_msep": (e, A, h),
        "t_interval": (Xi @ beta, h, 9.5),
        "x_residuals": (X, fit, Xi),
        "model_x_residuals": (fit.rotations, P, Xi),
        "mean_x_residual": (P, np.sum(X**2) / n, n),
        "centre_and_scale": (raw_X, True),
        "validate": (X[4:], y[4:], X[:4], y[:4], A),
        "cross_validate": (X, y, A, True),
        "choose_components": (np.sum(cv.errors**2, axis=0),),
        "x_residual_ratio": (Q_val[:4], Q_val, 1.0),
        "unscrambler_deviation": (errors, h, h),
        "deviation_correction": (n, A),
        "t2_limit": (n, A),
        "q_limit": (Q_val,),
    }
