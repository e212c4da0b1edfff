from .example import X, Xi, fit, gradient, n, y


def arguments():
    return {
        "prediction_gradient": (X, y, fit, Xi),
        "gradient_y": (gradient,),
        "gradient_x": (gradient,),
        "gradient_influence": (gradient,),
        "spectral_effects": (gradient, 0.01),
        "moment_effects": (gradient, n),
    }
