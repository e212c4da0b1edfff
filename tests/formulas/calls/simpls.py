from .example import A, J, J_x, S, X, Xi, beta, e, h, n, s, seeds, y


def arguments():
    return {
        "simpls_steps": (S.dot, s, A),
        "differentiate_normalisation": (s, J, S @ s, X.T),
        "differentiate_projection": (s, X.T, beta, J),
        "differentiate_update": (beta, J, s, X.T),
        "differentiate_simpls": seeds,
        "coefficient_jacobian_y": (X, y, A),
        "coefficient_jacobian_x": (X, y, A),
        "denham_df": (X, J),
        "noise_variance": (e, 25.5),
        "denham_variance": (2.0, J, Xi),
        "denham_interval_terms": (X, y, beta, J, Xi),
        "eiv_covariance": (J, J_x, 1.0, 0.01),
        "spectral_noise_variance": (beta, 0.01),
        "reference_noise": (9.0, beta, 0.001),
        "eiv_variance": (h, beta, n, 1.0, 0.01, 0.02),
        "helland_jacobian_y": (X, y, A),
        "differentiate_krylov": (*seeds[:4], 2),
    }
