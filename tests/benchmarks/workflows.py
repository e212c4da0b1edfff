"""Time IntervalRegressor beside MAPIE, on the same pipelines and folds."""

import warnings
from functools import partial
from time import process_time
from typing import Any

import numpy as np
from mapie.regression import CrossConformalRegressor
from numpy.typing import NDArray
from sklearn.feature_selection import SelectKBest, f_regression
from sklearn.model_selection import KFold
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

from plslit import PLS, IntervalRegressor, PLSWarning, datasets
from plslit.checks import relative_error

Array = NDArray[Any]

FOLDS = KFold(10, shuffle=True, random_state=0)
SIZES = {"corn": 60, "tablets": 400}
WORKFLOWS = {
    "Scale, 10 components": make_pipeline(StandardScaler(), PLS(10)),
    "Select, choose components": make_pipeline(
        SelectKBest(f_regression, k=200), PLS()
    ),
}


def ours(method: str, model: Any, X: Array, y: Array, new: Array) -> Array:
    fitted = IntervalRegressor(model, FOLDS).fit(X, y)
    band = fitted.predict_interval(new, method)
    return np.column_stack([band.lower, band.upper])


def mapie(model: Any, X: Array, y: Array, new: Array) -> Array:
    peer = CrossConformalRegressor(model, 0.95, method="plus", cv=FOLDS)
    return peer.fit_conformalize(X, y).predict_interval(new)[1][..., 0]


def race(*arguments: Any) -> Array:
    """Return the best milliseconds of MAPIE and of ``auto``, run by turns."""
    times = []
    for _ in range(15):
        for job in (mapie, partial(ours, "auto")):
            start = process_time()
            job(*arguments)
            times.append(process_time() - start)
    return 1000 * np.reshape(times, (-1, 2)).min(axis=0)


def main() -> None:
    warnings.simplefilter("ignore", PLSWarning)
    print("| Workflow | Data | MAPIE (ms) | Ours (ms) | Ratio | Difference |")
    print("|---|---|--:|--:|--:|--:|")
    for title, model in WORKFLOWS.items():
        for name, n in SIZES.items():
            data = datasets.load(name)
            arguments = model, data.X[:n], data.y[:n], data.X[n : n + 100]
            difference = relative_error(
                ours("jackknife+", *arguments), mapie(*arguments)
            )
            peer, own = race(*arguments)
            print(
                f"| {title} | {name} | {peer:.0f} | {own:.0f} | "
                f"{peer / own:.2f}× | {difference:.0e} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
