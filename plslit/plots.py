"""Diagnostic plots; they need the ``plot`` extra.

Each function draws on the ``ax`` that it is given, or on a new figure,
and returns the ``Axes``. Samples are named by their labels, as plain
text and never as TeX. Without labels they count from 0, as rows do.
"""

from collections.abc import Iterable
from itertools import cycle
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from plslit._estimator.coefficients import CoefficientTest
from plslit._estimator.labels import plain, require_same_rows, row_index
from plslit._estimator.results import STRANGE, Diagnostics, Interval
from plslit._estimator.validation import ValidationReport
from plslit._palette import BLUE, GREEN, GREY, ORANGE, RED
from plslit.formulas.deviation import t_interval

try:
    import matplotlib.pyplot as plt
    from matplotlib.axes import Axes
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(
        "plslit.plots needs matplotlib: install the plot extra"
    ) from error

__all__ = [
    "coefficients",
    "cooks_distance",
    "diagnostics",
    "intervals",
    "loadings",
    "rmsecv",
    "scores",
    "sid",
    "ssid",
    "validation",
    "vip",
]

_MOST_TICKS = 50

_UNUSUAL = f"unusual (p < {STRANGE})"

_Labels = Iterable[Any] | None


def _axes(ax: Axes | None) -> Axes:
    if not isinstance(ax, Axes | None):
        raise TypeError(
            f"the second argument is the Axes; got {type(ax).__name__}. Pass "
            "labels and reference values by keyword"
        )
    return plt.subplots(layout="constrained")[1] if ax is None else ax


def _names(labels: _Labels, count: int) -> list[str]:
    names = list(map(str, range(count) if labels is None else plain(labels)))
    if len(names) != count:
        raise ValueError(f"got {len(names)} labels for {count} samples")
    return names


def _name_point(
    ax: Axes, name: str, x: float, y: float, left: bool = False
) -> None:
    ax.annotate(
        name,
        (x, y),
        xytext=(-7 if left else 7, 0),
        ha="right" if left else "left",
        textcoords="offset points",
        va="center",
        fontsize="small",
        parse_math=False,
    )


def _vector(values: ArrayLike, each: str) -> NDArray[Any]:
    vector = np.asarray(values, dtype=float)
    if vector.ndim == 2 and len(vector) == 1:
        vector = vector[0]
    if vector.ndim != 1:
        raise ValueError(
            f"expected one value for each {each}; got shape {vector.shape}"
        )
    if not (finite := np.isfinite(vector)).all():
        raise ValueError(f"value {finite.argmin()} is not a finite number")
    return vector


def _stems(
    values: ArrayLike, ax: Axes | None, labels: _Labels, top: int, title: str
) -> Axes:
    heights = _vector(values, "calibration sample")
    if labels is None and np.ndim(values) == 1:
        labels = row_index(values)
    names, ax = _names(labels, len(heights)), _axes(ax)
    # If the labels simply count, let the axis show them.
    first = int(names[0]) if names[0].isdecimal() else 0
    samples = first + np.arange(len(heights))
    if names != list(map(str, samples)):
        samples -= first
    ax.axhline(0, color=GREY, linewidth=0.8)
    ax.vlines(samples, 0, heights, color=BLUE, linewidth=0.8)
    ax.plot(samples, heights, "o", color=BLUE, markersize=3)
    named = np.argsort(-np.abs(heights))[:top]
    for i in named:
        crowded = np.any((i < named) & (named < i + len(heights) / 20))
        _name_point(ax, names[i], samples[i], heights[i], bool(crowded))
    ax.locator_params(axis="x", integer=True)
    ax.set(xlabel="Calibration sample", ylabel=title)
    return ax


def cooks_distance(
    values: ArrayLike,
    ax: Axes | None = None,
    *,
    labels: _Labels = None,
    top: int = 3,
) -> Axes:
    """Plot Cook's distance by sample, naming the ``top`` largest.

    ``values`` comes from ``formulas.influence.cooks_distance``.

    >>> cooks_distance([0.1, 0.9, 0.2], top=1).texts[0].get_text()
    '1'
    """
    return _stems(values, ax, labels, top, "Cook's distance")


def sid(
    values: ArrayLike,
    ax: Axes | None = None,
    *,
    labels: _Labels = None,
    top: int = 3,
) -> Axes:
    """Plot the squared influence diagnostic, naming the ``top`` largest.

    ``values`` comes from ``formulas.influence.squared_influence``.

    >>> sid([4.0, 1.0], labels=["a", "b"], top=1).texts[0].get_text()
    'a'
    """
    return _stems(values, ax, labels, top, "SID")


def ssid(
    values: ArrayLike,
    ax: Axes | None = None,
    *,
    labels: _Labels = None,
    top: int = 3,
) -> Axes:
    """Plot the signed influence of each sample on one prediction.

    ``values`` is one row of :meth:`plslit.PLS.influence`.

    >>> ssid([1.0, -3.0, 2.0], top=1).texts[0].get_text()
    '1'
    """
    return _stems(values, ax, labels, top, "SSID")


def rmsecv(
    values: ArrayLike, ax: Axes | None = None, *, chosen: int | None = None
) -> Axes:
    """Plot the cross-validated error, and ring the ``chosen`` count.

    ``values`` comes from :meth:`plslit.PLS.rmsecv`.

    >>> rmsecv([3.0, 1.0, 2.0], chosen=2).get_ylabel()
    'RMSECV'
    """
    errors = _vector(values, "number of components")
    if chosen is not None and not 1 <= chosen <= len(errors):
        raise ValueError(f"chosen must be 1 to {len(errors)}; got {chosen}")
    ax = _axes(ax)
    ax.plot(np.arange(1, len(errors) + 1), errors, "o-", color=BLUE)
    if chosen is not None:
        ring = chosen, errors[chosen - 1]
        ax.plot(*ring, "o", ms=11, mfc="none", color=RED, label="chosen")
        ax.legend()
    ax.locator_params(axis="x", integer=True)
    ax.set(xlabel="Components", ylabel="RMSECV", ylim=(0, None))
    return ax


def _components(
    values: ArrayLike, components: Iterable[int] | None, default: int
) -> dict[int, NDArray[Any]]:
    """Return the chosen columns of a table, by their numbers from 1."""
    table = np.asarray(values)
    if table.ndim != 2:
        raise ValueError(
            f"expected a column for each component; got shape {table.shape}"
        )
    count = table.shape[1]
    if components is None:
        components = range(1, min(default, count) + 1)
    chosen = list(components)
    if not chosen or not all(j in range(1, count + 1) for j in chosen):
        raise ValueError(f"components must be 1 to {count}; got {chosen}")
    return {j: _vector(table[:, j - 1], "row") for j in chosen}


def _channel_axis(
    ax: Axes | None, wavelengths: ArrayLike | None, count: int
) -> tuple[Axes, NDArray[Any]]:
    given = wavelengths is not None
    x = _vector(
        np.arange(count) if wavelengths is None else wavelengths, "channel"
    )
    if len(x) != count:
        raise ValueError(f"got {len(x)} wavelengths for {count} channels")
    ax = _axes(ax)
    ax.set_xlabel("Wavelength" if given else "Channel")
    return ax, x


def scores(
    values: ArrayLike,
    ax: Axes | None = None,
    *,
    components: tuple[int, int] = (1, 2),
    labels: _Labels = None,
    top: int = 3,
) -> Axes:
    """Plot the scores on two components, naming the ``top`` furthest out.

    ``values`` is ``x_scores_``, or comes from :meth:`plslit.PLS.transform`.
    Components count from 1.

    >>> scores([[0, 1], [1, 0], [9, 9]], top=1).texts[0].get_text()
    '2'
    """
    columns = _components(values, components, 2)
    if len(columns) != 2:
        raise ValueError(f"give two different components; got {components}")
    (i, x), (j, y) = columns.items()
    names = _names(row_index(values) if labels is None else labels, len(x))
    ax = _axes(ax)
    ax.axhline(0, color=GREY, linewidth=0.8)
    ax.axvline(0, color=GREY, linewidth=0.8)
    ax.plot(x, y, "o", color=BLUE)
    distance = x**2 / (x @ x or 1) + y**2 / (y @ y or 1)
    for row in np.argsort(-distance)[:top]:
        _name_point(ax, names[row], x[row], y[row], left=x[row] > 0)
    ax.set(xlabel=f"Score on component {i}", ylabel=f"Score on component {j}")
    return ax


def loadings(
    values: ArrayLike,
    ax: Axes | None = None,
    *,
    wavelengths: ArrayLike | None = None,
    components: Iterable[int] | None = None,
    name: str = "Loading",
) -> Axes:
    """Plot a curve for each of ``components``; by default the first three.

    ``values`` is ``x_loadings_``. For ``x_weights_`` or ``x_rotations_``,
    give the axis another ``name``.

    >>> loadings([[0, 1], [1, 0]], name="Weight").get_ylabel()
    'Weight'
    """
    columns = _components(values, components, 3)
    ax, x = _channel_axis(ax, wavelengths, np.shape(values)[0])
    ax.axhline(0, color=GREY, linewidth=0.8)
    styles = cycle([BLUE, RED, GREEN, ORANGE]), cycle(["-", "--", "-."])
    for (j, curve), *style in zip(columns.items(), *styles, strict=False):
        ax.plot(x, curve, color=style[0], ls=style[1], label=f"component {j}")
    ax.set_ylabel(name)
    ax.legend()
    return ax


def vip(
    values: ArrayLike,
    ax: Axes | None = None,
    *,
    wavelengths: ArrayLike | None = None,
) -> Axes:
    """Plot ``vip_`` by channel, with a line at its root mean square of 1.

    >>> vip([0.2, 1.4]).get_ylabel()
    'VIP'
    """
    heights = _vector(values, "channel")
    ax, x = _channel_axis(ax, wavelengths, len(heights))
    ax.axhline(1, color=GREY, linestyle="--", linewidth=1)
    ax.plot(x, heights, color=BLUE)
    ax.set(ylabel="VIP", ylim=(0, None))
    return ax


def diagnostics(
    result: Diagnostics, ax: Axes | None = None, *, top: int = 5
) -> Axes:
    """Plot each spectrum's two distances, as multiples of their limits.

    Of the samples outside the limits, the ``top`` furthest are named.
    Those with a p-value below 0.05 are ringed.

    >>> from plslit import PLS, datasets
    >>> data = datasets.load("delivery_time")
    >>> model = PLS(2).fit(data.X, data.y)
    >>> ax = diagnostics(model.diagnostics([[8, 400], [8, 4000]]))
    >>> ax.texts[0].get_text()
    '1'
    """
    names, ax = _names(result.labels, len(result)), _axes(ax)
    x, y = result.t2 / result.t2_limit, result.q / result.q_limit
    out = result.outside
    ax.axvline(1, color=GREY, linestyle="--", linewidth=1)
    ax.axhline(1, color=GREY, linestyle="--", linewidth=1)
    ax.plot(x[~out], y[~out], "o", color=BLUE, label="inside")
    ax.plot(x[out], y[out], "D", color=RED, label="outside")
    if result.p_value is not None and (odd := result.p_value < STRANGE).any():
        ax.plot(x[odd], y[odd], "ko", ms=11, mfc="none", label=_UNUSUAL)
    for i in np.argsort(-np.maximum(x, y))[: min(top, out.sum())]:
        _name_point(ax, names[i], x[i], y[i])
    # Linear up to the limit and logarithmic beyond, so that zero shows.
    ax.set_xscale("symlog", linthresh=1)
    ax.set_yscale("symlog", linthresh=1)
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_formatter("{x:g}")
        if max(x.max(), y.max()) < 100:
            axis.set_ticks([0, 0.5, 1, 3, 10, 30, 100, 300])
    ax.set(
        xlabel="Distance within the model (T² / limit)",
        ylabel="Distance from the model (Q / limit)",
        xlim=(0, 3 * max(1, x.max())),
        ylim=(0, 3 * max(1, y.max())),
    )
    ax.legend()
    return ax


def intervals(
    band: Interval,
    ax: Axes | None = None,
    *,
    reference: ArrayLike | None = None,
) -> Axes:
    """Plot each prediction with its interval, in order of prediction.

    ``reference`` adds the measured values, and marks those that the
    intervals miss. Up to 50 samples are named along the axis. A star
    stands above each sample that is unlike the calibration.

    >>> from plslit import PLS, datasets
    >>> data = datasets.load("delivery_time")
    >>> band = PLS(2).fit(data.X, data.y).predict_interval(data.X[:3])
    >>> intervals(band, reference=data.y[:3]).get_ylabel()
    'Response'
    """
    names, order = _names(band.labels, len(band)), np.argsort(band.prediction)
    if reference is not None:
        truth = _vector(reference, "sample")
        if len(truth) != len(band):
            raise ValueError(
                f"got {len(truth)} reference values for {len(band)} samples"
            )
        require_same_rows(band.labels, reference, "reference")
    ax, place = _axes(ax), np.argsort(order)
    label = f"{100 * band.level:g}% interval"
    ax.vlines(
        place, band.lower, band.upper, color=BLUE, lw=3, alpha=0.4, label=label
    )
    ax.plot(place, band.prediction, "_", color=BLUE, ms=6, label="prediction")
    if (odd := band.unusual) is not None and odd.any():
        above = band.upper[odd] + 0.03 * (band.upper.max() - band.lower.min())
        ax.plot(place[odd], above, "*", color=ORANGE, ms=8, label=_UNUSUAL)
    if reference is not None:
        hit = (band.lower <= truth) & (truth <= band.upper)
        ax.plot(place[hit], truth[hit], "k.", label="reference")
        if not hit.all():
            ax.plot(place[~hit], truth[~hit], "x", color=RED, label="missed")
    if len(band) <= _MOST_TICKS:
        ticks = [names[i] for i in order]
        ax.set_xticks(
            range(len(band)), ticks, rotation=90, size=7, parse_math=False
        )
    ax.set(xlabel="Sample, in order of prediction", ylabel="Response")
    ax.legend()
    return ax


def validation(report: ValidationReport, ax: Axes | None = None) -> Axes:
    """Plot the errors of a validation against the predictions.

    Each bar is an interval, less its prediction. An error outside its
    bar is marked as missed.

    >>> from plslit import PLS, datasets, validate
    >>> meat = datasets.load("tecator")
    >>> model = PLS(10).fit(meat.X[:172], meat.y[:172])
    >>> validation(validate(model, meat.X[172:], meat.y[172:])).get_xlabel()
    'Prediction'
    """
    ax, band, y = _axes(ax), report.interval, report.reference
    x, hit = band.prediction, (band.lower <= y) & (y <= band.upper)
    label = f"{100 * band.level:g}% interval"
    ends = band.lower - x, band.upper - x
    ax.vlines(x, *ends, color=BLUE, lw=2, alpha=0.25, label=label)
    ax.axhline(0, color=GREY, linewidth=0.8)
    ax.axhline(report.bias, color=RED, ls="--", linewidth=1, label="bias")
    ax.plot(x[hit], (y - x)[hit], "k.", label="covered")
    if not hit.all():
        ax.plot(x[~hit], (y - x)[~hit], "x", color=RED, label="missed")
    ax.set(xlabel="Prediction", ylabel="Reference less prediction")
    ax.legend()
    return ax


def coefficients(
    test: CoefficientTest,
    ax: Axes | None = None,
    *,
    wavelengths: ArrayLike | None = None,
    level: float = 0.95,
) -> Axes:
    """Plot the coefficients, and mark those whose band excludes zero.

    The band holds for each channel alone, not for all of them at once.
    Without ``wavelengths``, channels count from 0.

    >>> from plslit import PLS, datasets
    >>> meat = datasets.load("tecator")
    >>> test = PLS(10).fit(meat.X, meat.y).coef_test()
    >>> coefficients(test, wavelengths=meat.wavelengths).get_xlabel()
    'Wavelength'
    """
    x, name = np.arange(len(test), dtype=float), "Channel"
    if wavelengths is not None:
        x, name = _vector(wavelengths, "channel"), "Wavelength"
    if len(x) != len(test):
        raise ValueError(f"got {len(x)} wavelengths for {len(test)} channels")
    ends = t_interval(test.coef, test.std, test.df, level)
    x, coef, lower, upper = np.array([x, test.coef, *ends])[:, np.argsort(x)]
    ax, clear = _axes(ax), (lower > 0) | (upper < 0)
    label = f"{100 * level:g}% band"
    ax.axhline(0, color=GREY, linewidth=0.8)
    ax.fill_between(x, lower, upper, color=BLUE, alpha=0.25, lw=0, label=label)
    ax.plot(x, coef, color=BLUE, linewidth=1)
    ax.plot(x[clear], coef[clear], ".", color=RED, label="clear of zero")
    ax.set(xlabel=name, ylabel="Coefficient")
    ax.legend()
    return ax
