import numpy as np

from plslit.formulas.basis import arrow_basis

from .example import A, G, S, X, Xi, n, p, s, small, small_fit, svd, y


def arguments():
    wide = np.random.default_rng(0).normal(size=(34, 40))
    wide -= wide.mean(axis=0)
    return {
        "svd_basis": (X, y),
        "compress_spectra": (svd, Xi),
        "expand_samples": (svd, small),
        "expand_channels": (svd, small, Xi),
        "expand_covariance": (svd, G),
        "basis_df": (np.eye(p, p + 1) / 2, n),
        "basis_linearization_gap": (svd, small_fit, G),
        "lanczos_steps": (lambda w: w @ S, s[None], A),
        "basis_fit": (svd, A),
        "expand_fit": (svd, small_fit),
        "arrow_basis": (wide,),
        "arrow_product": (arrow_basis(wide), np.ones((2, 33))),
    }
