from .example import IF, A, S, X, Xi, e, errors, s, seeds, y


def arguments():
    return {
        "moment_influence": (S.dot, s, X, y),
        "helland_functional": (S, s, A),
        "simpls_functional": (S, s, A),
        "coefficient_influence": (X, y, A),
        "differentiate_helland": seeds,
        "helland_influence": (X, y, A),
        "prediction_influence": (IF, Xi),
        "total_influence": (IF, Xi, e),
        "cooks_distance": (X, y, A),
        "squared_influence": (X @ IF.T,),
        "influence_covariance": (IF,),
        "influence_variance": (Xi @ IF.T,),
        "pseudo_df": (e, errors),
    }
