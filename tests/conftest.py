import matplotlib
import numpy as np
import pytest
from hypothesis import settings

from plslit import datasets

matplotlib.use("Agg")
settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=25, database=None
)
settings.load_profile("seeded")

METHODS = [
    "auto",
    "rmsecv",
    "leverage",
    "unscrambler",
    "denham",
    "eiv",
    "influence",
    "linearization",
    "bootstrap",
    "jackknife+",
    "scaled_jackknife+",
    "adaptive_jackknife+",
]


@pytest.fixture(scope="module", params=METHODS)
def ends(request):
    """Return a function from a model and spectra to one method's bounds."""
    method = request.param

    def compute(model, X, level=0.95, sigma_x=0.01):
        options = {"eiv": {"sigma_x": sigma_x}, "bootstrap": {"n_draws": 40}}
        band = model.predict_interval(
            X, method, level, **options.get(method, {})
        )
        return np.array([band.lower, band.prediction, band.upper])

    return compute


@pytest.fixture(scope="session")
def make_data():
    """Return a function that draws X, y and five new spectra."""

    def draw(n=30, p=6, seed=0):
        rng = np.random.default_rng(seed)
        X = rng.normal(size=(n + 5, p)) * np.geomspace(4, 0.3, p) + 2
        y = X @ rng.normal(size=p) + 0.5 * rng.normal(size=n + 5) + 10
        return X[:n], y[:n], X[n:]

    return draw


@pytest.fixture
def data(make_data):
    return make_data()


@pytest.fixture
def meat():
    data = datasets.load("tecator", "fat")
    return data.X[:172], data.y[:172], data.X[172:]


@pytest.fixture
def six():
    X = np.array([[1, 2], [2, 1], [3, 4], [4, 3], [5, 7], [6, 5]])
    return X, np.array([3, 4, 8, 8, 13, 12]), np.array([[3, 3]])
