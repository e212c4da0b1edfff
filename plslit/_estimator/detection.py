"""The detection limit, and the signs that it would mislead."""

from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np

from plslit._estimator import cautions
from plslit._estimator.calibration import Calibration
from plslit._estimator.labels import Labels
from plslit._estimator.noise import (
    Noise,
    ReplicateNoise,
    own_variance,
    rescaled,
)
from plslit._estimator.options import Layout, one_noise
from plslit._estimator.report import warn
from plslit.formulas import laboratory


@dataclass(frozen=True, repr=False)
class DetectionLimit:
    """The range of detection limits over the calibration's backgrounds.

    Below ``minimum`` the analyte is not reliably detected in any of them,
    and above ``maximum`` it is in all. The decision itself is taken at
    half the limit: a prediction above that means "present".

    Attributes
    ----------
    minimum : float
        The limit in the most favourable background, in the units of y.
    maximum : float
        The same in the least favourable.
    leverages : pair of floats
        Those of the two blanks, with the 1/n.
    """

    minimum: float
    maximum: float
    leverages: tuple[float, float]

    def __repr__(self) -> str:
        return (
            f"Detection limit {self.minimum:.3g} to {self.maximum:.3g}, "
            "by the background (leverage {:.2g} to {:.2g})"
        ).format(*self.leverages)


def detection_limit(
    cal: Calibration, channels: Labels, sigma_x: Any, sigma_y: Any, factor: Any
) -> DetectionLimit:
    """Return the limits for noise that is given in the original units."""
    if not (isinstance(factor, Real) and 0 < float(factor) < np.inf):
        raise ValueError(f"factor must be a positive number; got {factor!r}")
    given = Layout((cal.p,), channels, None).noise(sigma_x, "sigma_x")
    noise = rescaled(given, cal.data.divisor)
    sigma_y = one_noise(sigma_y, "sigma_y")
    spectral = float(own_variance(cal.fit.coefficients, noise))
    if spectral == sigma_y == 0:
        raise ValueError(
            "sigma_x and sigma_y give the prediction no noise at all, so the "
            "detection limit would be zero"
        )
    _about_the_blank(cal)
    _about_the_scans(cal, noise, spectral)
    cautions.about_unexplained_noise(
        cal.residuals, cal.A, spectral + sigma_y**2, "the detection limit"
    )
    h = laboratory.blank_leverages(cal.fit, cal.data.X, cal.data.y_mean)
    # Scans of one specimen share a reference value, and so its error.
    shared = sigma_y / cal.folds.independent**0.5
    least, most = laboratory.limit_of_detection(
        h, spectral, shared, float(factor)
    )
    return DetectionLimit(float(least), float(most), tuple(h.tolist()))


def _about_the_blank(cal: Calibration) -> None:
    mean, spread = cal.data.y_mean, float(cal.data.y.std())
    lowest = mean + cal.data.y.min()
    if mean < 1e-8 * spread:
        warn(
            "the mean of y is not positive, so zero cannot be the absence of "
            "the analyte. A detection limit needs y as an amount, not centred"
        )
    elif mean > 3 * spread and lowest > spread:
        warn(
            f"a blank lies far outside the calibration, {mean / spread:.1f} "
            f"standard deviations below the mean of y; the least y is "
            f"{lowest:.3g}. The detection limit is an extrapolation: add "
            "samples near zero"
        )


def _about_the_scans(cal: Calibration, noise: Noise, spectral: float) -> None:
    if isinstance(noise, ReplicateNoise) and noise.df < 10:
        warn(
            f"sigma_x has only {noise.df} degrees of freedom, and the "
            "detection limit takes it as known. Scan more repeats"
        )
    specimens = cal.folds.specimens
    if specimens is not None and cal.n - cal.folds.n_groups >= 10:
        # One model predicted all of a specimen's scans: only noise differs.
        errors = cal.validated.errors[:, None]
        seen = np.linalg.norm(laboratory.replicate_factor(errors, specimens))
        if seen > 1.5 * spectral**0.5:
            warn(
                "in cross-validation, scans of one specimen scatter by "
                f"{seen:.2g}, but sigma_x gives {spectral**0.5:.2g}, so the "
                "detection limit is too low. Estimate sigma_x from scans "
                "that the model was not fitted to"
            )
