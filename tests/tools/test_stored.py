"""A page that is stored with its outputs shows what its code gives."""

import matplotlib.pyplot as plt
import numpy as np
import pytest

from tools import stored
from tools.pages import ROOT, code_cells, is_stored, read
from tools.plotted import plotted

each_page = pytest.mark.parametrize(
    "path", list(filter(is_stored, ROOT.glob("book/*"))), ids=lambda p: p.stem
)
ADVICE = "run `python -m tools.stored` with PLSLIT_DATA set"


def figures(notebook):
    return [
        output.metadata
        for cell in code_cells(notebook)
        for output in cell.outputs
        if "image/png" in output.get("data", {})
    ]


def verdicts(notebook):
    return [
        "".join(o.get("text") or o.data.get("text/plain", "") for o in outputs)
        for cell in code_cells(notebook)
        if "nbval-check-output" in cell.metadata.get("tags", [])
        for outputs in [cell.outputs]
    ]


def same_figure(one, other):
    a, b = (np.array(f["numbers"].split(), float) for f in (one, other))
    return (
        one["words"] == other["words"]
        and a.shape == b.shape
        and np.allclose(a, b, rtol=1e-5, atol=1e-12, equal_nan=True)
    )


@each_page
def test_the_code_was_not_edited_after_its_run(path):
    notebook = read(path)
    ran = notebook.metadata.get("plslit", {}).get("ran")
    assert ran == stored.code_digest(notebook), ADVICE


@each_page
@pytest.mark.published_data
def test_a_new_run_gives_the_stored_figures_and_tables(path):
    old, new = read(path), stored.run(path)
    assert verdicts(old) == verdicts(new) != [], ADVICE
    assert len(figures(old)) == len(figures(new)) > 0, ADVICE
    assert all(map(same_figure, figures(old), figures(new))), ADVICE


@pytest.mark.parametrize("kind", ["plot", "stem", "bar", "scatter"])
def test_a_moved_point_is_noticed(kind):
    def draw(height):
        figure, ax = plt.subplots()
        getattr(ax, kind)([1, 2], [1, height])
        plt.close(figure)
        return plotted(figure)

    assert same_figure(draw(2), draw(2 + 1e-9))
    assert not same_figure(draw(2), draw(2.001))
