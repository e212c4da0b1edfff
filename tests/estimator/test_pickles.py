"""Stored models open in every later version."""

import json
import pickle
import re
import subprocess
import sys
from pathlib import Path

import joblib
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from plslit import PLS, datasets
from plslit._estimator import state

pytestmark = pytest.mark.filterwarnings("ignore:the linearisation has failed")

# Version 0.1.0 fitted these to every 20th channel of 24 meat spectra, and
# gave the 90% intervals beside them. "used" has every cache filled;
# "grouped" is float32, scaled, has groups and a corrected intercept.
STORED = Path(__file__).with_name("stored")
OPTIONS = {"eiv": {"sigma_x": 0.001}, "bootstrap": {"n_draws": 20}}


@pytest.mark.parametrize("name", ["used", "grouped"])
def test_a_pickle_of_0_1_0_gives_the_same_intervals(name):
    model = joblib.load(STORED / "0.1.0.pickle")[name]
    expected = json.loads((STORED / "0.1.0.json").read_text())[name]
    new = datasets.load("tecator").X[100:103, ::20]
    assert len(expected) == 10
    for loaded in (model, pickle.loads(pickle.dumps(model))):
        for method, ends in expected.items():
            options = OPTIONS.get(method, {})
            band = loaded.predict_interval(new, method, 0.9, **options)
            assert_allclose([band.lower, band.upper], ends, rtol=1e-8)
        assert loaded.get_params().keys() == PLS().get_params().keys()
        assert len(loaded.predict_interval(new, level=0.9)) == 3


def test_it_opens_where_nothing_was_imported():
    code = "import pickle, sys; print(pickle.load(open(sys.argv[1], 'rb')))"
    command = [sys.executable, "-c", code, STORED / "0.1.0.pickle"]
    assert "'used': PLS()" in subprocess.check_output(command, text=True)


def test_a_pickle_holds_no_cache_and_no_private_name(data, ends):
    X, y, new = data
    model = PLS().fit(X, y)
    fresh, expected = pickle.dumps(model), ends(model, new)
    assert pickle.dumps(model) == fresh
    assert not re.search(rb"plslit\.", fresh)
    assert_array_equal(ends(pickle.loads(fresh), new), expected)


def test_labels_survive_joblib_and_a_memory_map(data, tmp_path):
    X, y, new = data
    model = PLS().fit(pd.DataFrame(X), y)
    joblib.dump(model, tmp_path / "model")
    loaded = joblib.load(tmp_path / "model", mmap_mode="r")
    assert_allclose(
        loaded.predict_interval(pd.DataFrame(new).iloc[:, ::-1]).upper,
        model.predict_interval(new).upper,
    )


def test_a_newer_format_is_refused(data, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(state, "VERSION", state.VERSION + 1)
        stored = pickle.dumps(PLS().fit(*data[:2]))
    with pytest.raises(ValueError, match="newer plslit.*Upgrade"):
        pickle.loads(stored)
