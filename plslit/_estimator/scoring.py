"""A regressor's score, which does not trust labelled rows to be in order."""

from numpy.typing import ArrayLike
from sklearn.base import RegressorMixin

from plslit._estimator.labels import require_same_rows, row_index


class ScoreMixin(RegressorMixin):  # type: ignore[misc]
    """As scikit-learn's, but the row labels are checked."""

    def score(
        self,
        X: ArrayLike,
        y: ArrayLike,
        sample_weight: ArrayLike | None = None,
    ) -> float:
        """Return the coefficient of determination of the predictions."""
        result = super().score(X, y, sample_weight)
        require_same_rows(row_index(X), y, "y")
        require_same_rows(row_index(X), sample_weight, "sample_weight")
        return float(result)
