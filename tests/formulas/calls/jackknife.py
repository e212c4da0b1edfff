import numpy as np

from .example import cv, errors, folds, h, n


def arguments():
    return {
        "samples_needed": (0.95,),
        "jackknife_rank": (n, 0.9),
        "jackknife_plus": (folds, errors),
        "error_scale": (h, h),
        "fold_components": (cv.errors, np.arange(n)),
        "scaled_jackknife_plus": (folds, errors, 1 + h),
    }
