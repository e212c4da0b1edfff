"""The bundled data, and downloads from a server on this machine."""

import hashlib
import socket
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import numpy as np
import pytest

from plslit import datasets
from plslit.datasets import _fetch, _sources

TABLE = b"1\t9.5\t1\t2\t3\t4\t5\t6\n2\t8.5\t6\t5\t4\t3\t2\t1\n"
HASH = hashlib.sha256(TABLE).hexdigest()


@pytest.mark.parametrize(
    "name, shape, n_calibration",
    [
        ("tecator", (215, 100), 172),
        ("corn", (80, 700), 60),
        ("tablets", (642, 597), 400),
        ("delivery_time", (25, 2), 25),
        ("gasoline", (60, 401), 50),
        ("mayonnaise", (162, 351), 120),
        ("biomass", (536, 5), 456),
        ("corn_2", (80, 700), 60),
        ("tablets_2", (242, 597), 0),
        ("fearn_wheat", (24, 6), 24),
        ("biscuit_dough", (72, 700), 40),
    ],
)
def test_shapes_and_credit(name, shape, n_calibration):
    remote = {"fearn_wheat": _sources.WHEAT, "biscuit_dough": _sources.DOUGH}
    if name in remote and _fetch.find(remote[name]) is None:
        pytest.skip(f"{remote[name].name} is not in PLSLIT_DATA or the cache")
    data = datasets.load(name)
    assert data.X.shape == shape and data.y.shape == shape[:1]
    assert data.X.dtype == data.y.dtype == np.float64
    assert data.calibration.sum() == n_calibration
    assert data.wavelengths is None or len(data.wavelengths) == shape[1]
    assert data.citation and data.terms


def test_responses_of_tecator():
    first = [
        datasets.load("tecator", r).y[0] for r in (None, "water", "protein")
    ]
    assert first == [22.5, 60.5, 16.7]


@pytest.mark.parametrize("name", ["corn", "tablets"])
def test_a_second_instrument_saw_the_same_specimens(name):
    first, second = datasets.load(name), datasets.load(f"{name}_2")
    X, y = first.X[-len(second.y) :], first.y[-len(second.y) :]
    assert np.array_equal(y, second.y) and not np.allclose(X, second.X)
    assert np.corrcoef(X[:, 300], second.X[:, 300])[0, 1] > 0.8


def test_repeated_scans_share_a_response_and_a_batch():
    data = datasets.load("mayonnaise")
    for labels in (data.groups, data.batches, data.y):
        assert not np.ptp(labels.reshape(54, 3), axis=1).any()
    assert len(set(data.groups)) == 54 and len(set(data.batches)) == 6
    assert datasets.load("corn").groups is None


def test_each_load_is_a_fresh_copy():
    datasets.load("corn").X[:] = 0
    assert datasets.load("corn").X.any()


def test_unknown_names_list_the_known_ones():
    with pytest.raises(ValueError, match="tecator, corn"):
        datasets.load("meat")
    with pytest.raises(ValueError, match="fat, water, protein"):
        datasets.load("tecator", "oil")


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.delenv("PLSLIT_DATA", raising=False)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(_fetch, "_cache", lambda: tmp_path / "cache")
    return tmp_path / "cache"


def point_at(monkeypatch, port):
    file = _fetch.RemoteFile(f"http://127.0.0.1:{port}/ground.dat", HASH)
    monkeypatch.setattr(_sources, "WHEAT", file)


@pytest.fixture
def served(tmp_path, cache, monkeypatch):
    """The path of the file that a loopback server offers as the wheat."""
    handler = partial(SimpleHTTPRequestHandler, directory=tmp_path)
    with HTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        point_at(monkeypatch, server.server_port)
        yield tmp_path / "ground.dat"
        server.shutdown()


def test_downloads_once(served):
    served.write_bytes(TABLE)
    assert list(datasets.load("fearn_wheat").y) == [9.5, 8.5]
    served.unlink()
    assert datasets.load("fearn_wheat").X.shape == (2, 6)


def test_corrupt_download_is_discarded(served, cache):
    served.write_bytes(TABLE[:-3])
    with pytest.raises(ValueError, match="corrupt"):
        datasets.load("fearn_wheat")
    assert not list(cache.iterdir())


def test_missing_file_says_what_to_put_where(served):
    with pytest.raises(FileNotFoundError, match="ground.dat.*PLSLIT_DATA"):
        datasets.load("fearn_wheat")


def test_silent_server_times_out(cache, monkeypatch):
    monkeypatch.setattr(_fetch, "_TIMEOUT_SECONDS", 0.1)
    with socket.create_server(("127.0.0.1", 0)) as server:
        point_at(monkeypatch, server.getsockname()[1])
        with pytest.raises(FileNotFoundError, match="Timeout"):
            datasets.load("fearn_wheat")


def test_own_folder_comes_first_and_is_verified(served, tmp_path, monkeypatch):
    own = tmp_path / "own" / "ground.dat"
    own.parent.mkdir()
    own.write_bytes(TABLE)
    monkeypatch.setenv("PLSLIT_DATA", str(own.parent))
    assert len(datasets.load("fearn_wheat").y) == 2
    own.write_bytes(b"damaged")
    with pytest.raises(ValueError, match="corrupt"):
        datasets.load("fearn_wheat")
    assert own.read_bytes() == b"damaged"
