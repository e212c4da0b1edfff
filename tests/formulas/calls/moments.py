import numpy as np

from .example import IF, A, G, J, S, X, Xi, b, beta, errors, h, n, p, s, y


def arguments():
    return {
        "orthogonal_scores": (X, y, A),
        "coefficients_from_moments": (S, s, A),
        "vecut": (G,),
        "split_moments": (b,),
        "commutation_matrix": (p,),
        "moment_covariance": (G, n),
        "outer_jacobian": (s,),
        "product_jacobian": (s,),
        "y_loading_gradient": (S, s),
        "deflate_moments": (S, s),
        "deflation_jacobian": (S, s),
        "bidiagonal_gradient": (S, s),
        "bidiagonal_inverse": (beta, J),
        "moment_chain": (S, s, A),
        "coefficient_jacobian_moments": (S, s, A),
        "linearization_covariance": (G, n, A),
        "prediction_variance": (J @ J.T, Xi),
        "wishart_factors": (n, p, (2,), np.random.default_rng(0)),
        "bootstrap_covariance": (IF, n),
        "bootstrap_coefficients": (X, y, A, 10, 0),
        "dominant_spectrum": (X, J @ J.T),
        "linearity_gap": (b, 1e-9 * b[::-1], A, Xi[0], 1.0),
        "linearization_failed": (0.5,),
        "linearization_gap": (G, n, A),
        "missing_variance": (errors, h),
    }
