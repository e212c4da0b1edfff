import pytest

import plslit


@pytest.fixture
def save(tmp_path):
    """Write a table. In its text, " / " ends a line."""

    def save(content, name="spectra.csv"):
        if isinstance(content, str):
            content = (content.replace(" / ", "\n") + "\n").encode()
        (tmp_path / name).write_bytes(content)
        return tmp_path / name

    return save


@pytest.fixture
def read(save):
    """Read tables that are given as text."""

    def read(spectra, reference=None, **options):
        other = None if reference is None else save(reference, "lab.csv")
        return plslit.read(save(spectra), other, **options)

    return read
