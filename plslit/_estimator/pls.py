"""The estimator: it validates, caches and dispatches to the formulas."""

from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator
from sklearn.utils.validation import check_is_fitted

from plslit._estimator import detection, inputs, methods, state, variances
from plslit._estimator.calibration import Calibration
from plslit._estimator.centring import Centred
from plslit._estimator.coefficients import CoefficientTest, coefficient_test
from plslit._estimator.factors import FactorsMixin
from plslit._estimator.folds import make_folds
from plslit._estimator.inputs import Array
from plslit._estimator.labels import (
    column_labels,
    name_features,
    row_index,
)
from plslit._estimator.noise import ReplicateNoise
from plslit._estimator.options import Layout, Options, read_options
from plslit._estimator.results import Diagnostics, Interval
from plslit._estimator.scoring import ScoreMixin
from plslit._estimator.unusual import diagnose, mark, p_values

_Seed = int | np.random.Generator | np.random.RandomState | None


class PLS(FactorsMixin, ScoreMixin, BaseEstimator):  # type: ignore[misc]
    """Partial least squares for one response, with prediction intervals.

    Parameters
    ----------
    n_components : int, optional
        The default is the count with the smallest cross-validated error.
    scale : bool
        Whether to divide each channel by its standard deviation.
        Cross-validation finds the scales afresh in each fold; the
        linearisations and the bootstrap hold them fixed.
    max_components : int
        The largest count to try when ``n_components`` is not given. If
        the choice lands on it and the error is still falling, there is a
        warning.
    cv : int or scikit-learn splitter, optional
        The folds of every cross-validation; each sample must be left
        out exactly once. The default leaves out one sample at a time,
        or one group at a time if :meth:`fit` is given ``groups``. As in
        scikit-learn, a number makes blocks of consecutive rows; if the
        rows are sorted, pass ``KFold(shuffle=True)``.
    memory_limit_gib : float
        A covariance, an influence matrix or a bootstrap that would
        need more memory than this is refused before any work is done.
    choose : str
        How cross-validation chooses the count: ``minimum``, or
        ``one_sigma`` for the fewest components whose error is within one
        standard error of that minimum.

    Attributes
    ----------
    coef_ : array of shape (p,)
        In the original units, so that ``X @ coef_ + intercept_`` is
        the prediction.
    intercept_ : float
    n_components_ : int
        The number of components in the fitted model, A.
    x_scores_ : array of shape (n, A)
    x_weights_ : array of shape (p, A)
    x_loadings_ : array of shape (p, A)
    x_rotations_ : array of shape (p, A)
    y_loadings_ : array of shape (1, A)
        These five are those of scikit-learn's ``PLSRegression`` with the
        same ``scale``, up to the sign of each component.
    vip_ : array of shape (p,)
        Variable importance in projection. Its mean square is 1.

    Examples
    --------
    >>> X = [[1, 2], [2, 1], [3, 4], [4, 3], [5, 7], [6, 5]]
    >>> model = PLS(n_components=2).fit(X, [3, 4, 8, 8, 13, 12])
    >>> model.predict_interval([[3, 3]], "leverage")
    95% prediction intervals by leverage (3 df), 1 sample
       prediction  lower  upper  std
    0         6.8    5.5    8.1  0.4
    """

    __module__ = "plslit"  # So that pickles name no private module.

    def __init__(
        self,
        n_components: int | None = None,
        scale: bool = False,
        max_components: int = 20,
        *,
        cv: Any = None,
        memory_limit_gib: float = 2.0,
        choose: str = "minimum",
    ) -> None:
        self.n_components = n_components
        self.scale = scale
        self.max_components = max_components
        self.cv = cv
        self.memory_limit_gib = memory_limit_gib
        self.choose = choose

    def fit(
        self, X: ArrayLike, y: ArrayLike, groups: ArrayLike | None = None
    ) -> Self:
        """Fit the model to private copies of the data.

        Parameters
        ----------
        X : array or DataFrame of shape (n, p)
            Spectra, not centred. Later DataFrames are matched to its
            columns by label, and arrays by position.
        y : array or Series of shape (n,)
            Reference values. A Series with the labels of ``X`` in
            another order is refused.
        groups : array or Series of shape (n,), optional
            Equal labels mark scans of one specimen, which
            cross-validation then keeps together.
        """
        values, index = inputs.spectra(X, least=2), row_index(X)
        n, p = values.shape
        response = inputs.response(y, n, index)
        count = self._check_parameters(n, p)
        folds = make_folds(self.cv, groups, values, response, index)
        data = Centred.of(
            values, response, bool(self.scale), inputs.precision(X)
        )
        calibration = Calibration.fitted(
            data, folds, count, self.max_components, self.choose == "one_sigma"
        )
        # Nothing can fail from here on, so a refused fit changes nothing.
        channels = column_labels(X)
        self._calibration = calibration
        self._layout = Layout((n, p), channels, index)
        self.coef_ = calibration.fit.coefficients / data.divisor
        self.intercept_ = data.y_mean - float(data.x_mean @ self.coef_)
        self.n_components_ = calibration.A
        name_features(self, p, channels)
        return self

    def _check_parameters(self, n: int, p: int) -> int | None:
        inputs.whole_number(self.max_components, "max_components", 1)
        inputs.require_memory(0, "", self.memory_limit_gib)
        if not isinstance(self.scale, bool | np.bool_):
            raise ValueError(
                f"scale must be True or False; got {self.scale!r}"
            )
        rules = ("minimum", "one_sigma")
        if not isinstance(self.choose, str) or self.choose not in rules:
            raise ValueError(
                f"choose must be 'minimum' or 'one_sigma'; got {self.choose!r}"
            )
        if self.n_components is None:
            return None
        if self.choose != "minimum":
            raise ValueError(
                f"n_components={self.n_components!r} would ignore "
                f"choose={self.choose!r}: give one or the other"
            )
        count = inputs.whole_number(self.n_components, "n_components", 1)
        if count > min(n - 1, p):
            raise ValueError(
                f"n_components={count} is too many: {n} samples of {p} "
                f"feature(s) allow at most {min(n - 1, p)} components"
            )
        return count

    def _new(self, X: ArrayLike) -> Array:
        check_is_fitted(self)
        channels = self._layout.channels
        return inputs.new_spectra(X, channels, self.n_features_in_)

    def predict(self, X: ArrayLike) -> Array:
        """Return the prediction for each row of ``X``, shape (m,)."""
        return np.asarray(self._new(X) @ self.coef_ + self.intercept_)

    def predict_interval(
        self,
        X: ArrayLike,
        method: str = "auto",
        level: float = 0.95,
        *,
        target: str = "measurement",
        sigma_x: ArrayLike | ReplicateNoise | None = None,
        sigma_y: float | None = None,
        sigma_x_new: ArrayLike | ReplicateNoise | None = None,
        n_draws: int | None = None,
        random_state: _Seed = None,
    ) -> Interval:
        """Return an interval for a new reference measurement of each row.

        Parameters
        ----------
        X : array or DataFrame of shape (m, p)
        method : str
            ``auto``, ``rmsecv``, ``leverage``, ``unscrambler``,
            ``denham``, ``eiv``, ``influence``, ``linearization``,
            ``bootstrap``, ``jackknife+``, ``scaled_jackknife+`` or
            ``adaptive_jackknife+``. ``auto`` is the last of these, or
            ``influence`` if there are too few samples for the level; the
            result says which.
        level : float
            The probability of covering, between 0 and 1.
        target : str
            ``measurement``, or ``true_value`` for the value without the
            reference method's noise. That needs ``sigma_y``, and is refused
            by ``jackknife+`` and ``scaled_jackknife+``.
        sigma_x : float, array of shape (p,) or (n, p), or ReplicateNoise
            Required by ``eiv``: the standard deviation of the noise in
            the calibration spectra, in their original units.
        sigma_y : float, optional
            The same for the reference values. For ``eiv`` the default
            is the residual noise that ``sigma_x`` does not explain.
        sigma_x_new : float, array of shape (p,) or (m, p), or ReplicateNoise
            For ``eiv``: the noise in ``X``. The default is ``sigma_x``,
            unless that has a row for each calibration sample.
        n_draws : int, optional
            For ``bootstrap``: the number of draws; 1,000 by default.
        random_state : int or numpy generator, optional
            For ``bootstrap``: the seed; 0 by default, so that a
            repeated call gives the same answer.

        Examples
        --------
        >>> from plslit import datasets
        >>> meat = datasets.load("tecator", response="fat")
        >>> model = PLS().fit(meat.X[:172], meat.y[:172])
        >>> band = model.predict_interval(meat.X[172:])
        >>> band.method, band.lower.shape
        ('adaptive_jackknife+', (43,))
        """
        values, labels = self._new(X), row_index(X)
        level, cal = inputs.probability(level), self._calibration
        options = self._options(
            method,
            methods.METHODS,
            Layout(values.shape, self._layout.channels, labels),
            target,
            sigma_x=sigma_x,
            sigma_y=sigma_y,
            sigma_x_new=sigma_x_new,
            n_draws=n_draws,
            random_state=random_state,
        )
        prediction = values @ self.coef_ + self.intercept_
        # Measured from intercept_, which a user may correct for bias.
        centre = self.intercept_ + float(cal.data.x_mean @ self.coef_)
        band = methods.interval(
            cal, values, prediction, centre, method, level, options, labels
        )
        return mark(band, cal, values, inputs.precision(X))

    def _options(
        self,
        method: str,
        allowed: tuple[str, ...],
        new: Layout | None,
        target: str = "measurement",
        **given: Any,
    ) -> Options:
        options = read_options(
            method, allowed, given, self._layout, new, target
        )
        if method == "bootstrap":
            inputs.require_memory(
                3 * options.n_draws * min(self._layout.shape),
                f"{options.n_draws:,} bootstrap draws",
                self.memory_limit_gib,
            )
        return options

    def coef_covariance(
        self,
        method: str = "denham",
        *,
        sigma_x: ArrayLike | ReplicateNoise | None = None,
        sigma_y: float | None = None,
        n_draws: int | None = None,
        random_state: _Seed = None,
    ) -> Array:
        """Return the covariance of ``coef_``, shape (p, p).

        ``method`` is ``denham``, ``eiv``, ``influence``,
        ``linearization`` or ``bootstrap``. The options are those of
        :meth:`predict_interval`.

        Examples
        --------
        >>> from plslit import datasets
        >>> data = datasets.load("delivery_time")
        >>> model = PLS(n_components=2).fit(data.X, data.y)
        >>> np.sqrt(np.diag(model.coef_covariance("denham"))).round(4)
        array([0.1707, 0.0036])
        """
        check_is_fitted(self)
        options = self._options(
            method,
            variances.WITH_COVARIANCE,
            None,
            sigma_x=sigma_x,
            sigma_y=sigma_y,
            n_draws=n_draws,
            random_state=random_state,
        )
        p = self.n_features_in_
        inputs.require_memory(
            p**2, f"a covariance of {p:,} channels", self.memory_limit_gib
        )
        return variances.coefficient_covariance(
            self._calibration, method, options
        )

    def coef_test(self) -> CoefficientTest:
        """Test each coefficient, by the jackknife over the model's folds.

        The folds follow ``cv`` and ``groups``, and all of them use
        ``n_components_``. Steps before PLS in a pipeline count as fixed.

        Examples
        --------
        >>> from plslit import datasets
        >>> data = datasets.load("delivery_time")
        >>> PLS(2).fit(data.X, data.y).coef_test().t.round(1)
        array([6.7, 2.7])
        """
        check_is_fitted(self)
        return coefficient_test(self._calibration, self._layout.channels)

    def detection_limit(
        self,
        *,
        sigma_x: ArrayLike | ReplicateNoise,
        sigma_y: float,
        factor: float = 3.3,
    ) -> detection.DetectionLimit:
        """Return the range of detection limits, over the backgrounds.

        A blank is a sample with y = 0. There is a warning if that lies
        far outside the calibration, or if the residuals are much larger
        than the stated noise.

        Parameters
        ----------
        sigma_x : float, array of shape (p,), or ReplicateNoise
            The noise of a spectrum, in its original units.
        sigma_y : float
            That of the reference values; 0 for exact standards.
        factor : float
            The limit, in standard deviations of a blank's prediction.
            3.3 allows 5% of false positives and 5% of false negatives,
            and 4.65 allows 1%.

        Examples
        --------
        >>> X, y = [[0.0], [2.0], [4.0], [6.0]], [0, 1, 2, 3]
        >>> PLS(1).fit(X, y).detection_limit(sigma_x=0.1, sigma_y=0)
        Detection limit 0.215 to 0.215, by the background (leverage 0.7 to 0.7)
        """
        check_is_fitted(self)
        return detection.detection_limit(
            self._calibration, self._layout.channels, sigma_x, sigma_y, factor
        )

    def influence(self, X: ArrayLike) -> Array:
        """Return each calibration sample's influence on each prediction.

        This is Eq. 17 of Serneels, Croux & Van Espen (2004), with shape
        (m, n). Leaving sample i out changes the centred prediction for
        row k by about ``-influence[k, i] / (n - 1)``.

        Examples
        --------
        >>> from plslit import datasets
        >>> data = datasets.load("delivery_time")
        >>> model = PLS(n_components=2).fit(data.X, data.y)
        >>> int(np.abs(model.influence([[25, 1400]])).argmax())
        8
        """
        values = self._new(X)
        m, n = len(values), self._calibration.n
        inputs.require_memory(
            m * n,
            f"the influence of {n:,} samples on {m:,} predictions",
            self.memory_limit_gib,
        )
        return variances.sample_influence(self._calibration, values)

    def diagnostics(self, X: ArrayLike, level: float = 0.95) -> Diagnostics:
        """Measure how unlike the calibration each row of ``X`` is.

        The limits are for new samples. That on Q comes from
        cross-validation.

        Examples
        --------
        >>> from plslit import datasets
        >>> data = datasets.load("delivery_time")
        >>> model = PLS(n_components=2).fit(data.X, data.y)
        >>> model.diagnostics([[8, 400], [8, 4000]]).outside
        array([False,  True])
        """
        values, level = self._new(X), inputs.probability(level)
        cal, precision = self._calibration, inputs.precision(X)
        held_q = cal.validated.x_residuals
        p, labels = p_values(cal, values, precision), row_index(X)
        return diagnose(cal, values, held_q, level, precision, labels, p)

    def rmsecv(self) -> Array:
        """Return the cross-validated error for 1, 2, ... components.

        The counts run to ``n_components`` if it was given, and to
        ``max_components`` if not, as far as the folds can hold them.

        Examples
        --------
        >>> from plslit import datasets
        >>> meat = datasets.load("tecator", response="fat")
        >>> PLS(2).fit(meat.X[:172], meat.y[:172]).rmsecv().round(3)
        array([11.204,  7.371])
        """
        check_is_fitted(self)
        self._calibration.warn_of_leaks()
        errors = self._calibration.validation.errors
        return np.asarray(np.sqrt(np.mean(errors**2, axis=0)))

    def __getstate__(self) -> state.State:
        stored = state.stamp(super().__getstate__())
        if "_calibration" in stored:
            stored["_calibration"] = state.pack(self._calibration)
            stored["_layout"] = dict(vars(self._layout))
        return stored

    def __setstate__(self, stored: state.State) -> None:
        stored = state.upgrade(stored)
        if "_calibration" in stored:
            stored["_calibration"] = state.unpack(stored["_calibration"])
            stored["_layout"] = Layout(**stored["_layout"])
        super().__setstate__(stored)


# Without this, doctest passes over a class that names another module.
__test__ = {"PLS": PLS}
