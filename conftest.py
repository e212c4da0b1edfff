"""Skip the one page that needs unshipped data, when the files are absent."""

import pytest

from plslit.datasets import _fetch, _sources


def pytest_collection_modifyitems(items):
    needed = (_sources.WHEAT, _sources.DOUGH)
    if all(_fetch.find(remote) for remote in needed):
        return
    reason = (
        "needs ground.dat and Dough_NIR.csv: set PLSLIT_DATA to their folder"
    )
    for item in items:
        if item.path.name.startswith("04b-") or item.get_closest_marker(
            "published_data"
        ):
            item.add_marker(pytest.mark.skip(reason=reason))
