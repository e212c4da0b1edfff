"""The scores, weights and loadings of a fitted PLS."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import ClassNamePrefixFeaturesOutMixin, TransformerMixin
from sklearn.utils.validation import check_is_fitted

from plslit._estimator.calibration import Calibration
from plslit._estimator.inputs import Array
from plslit.formulas.didactic import (
    Factors,
    classical_factors,
    variable_importance,
)


class FactorsMixin(ClassNamePrefixFeaturesOutMixin, TransformerMixin):  # type: ignore[misc]
    """As in scikit-learn's ``PLSRegression``, up to each component's sign."""

    _calibration: Calibration
    _new: Any

    def _factors(self) -> Factors:
        check_is_fitted(self)
        cal = self._calibration
        return cal.remember(
            "factors",
            lambda: classical_factors(cal.data.X, cal.data.y, cal.fit),
        )

    @property
    def _n_features_out(self) -> int:
        return self._calibration.A

    @property
    def x_scores_(self) -> Array:
        """Orthogonal scores of the calibration samples, shape (n, A)."""
        return self._factors().scores.copy()

    @property
    def x_weights_(self) -> Array:
        """Orthonormal weights, shape (p, A)."""
        return self._factors().weights.copy()

    @property
    def x_loadings_(self) -> Array:
        """Loadings of the spectra, shape (p, A)."""
        return self._factors().loadings.copy()

    @property
    def x_rotations_(self) -> Array:
        """What turns centred, scaled spectra into scores, shape (p, A)."""
        return self._factors().rotations.copy()

    @property
    def y_loadings_(self) -> Array:
        """Loadings of y, shape (1, A); of standardised y with ``scale``."""
        loadings, data = self._factors().y_loadings, self._calibration.data
        unit = data.y.std(ddof=1) if data.scale else 1.0
        return np.asarray(loadings[None] / unit)

    @property
    def vip_(self) -> Array:
        """Variable importance in projection, (p,); its mean square is 1."""
        return variable_importance(self._factors())

    def transform(self, X: ArrayLike) -> Array:
        """Return the scores of each row of ``X``, shape (m, A)."""
        values, rotations = self._new(X), self._factors().rotations
        return self._calibration.over(values, lambda Xi: Xi @ rotations)
