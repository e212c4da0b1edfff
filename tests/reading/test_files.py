"""Workbooks, other formats, limits and mistaken calls."""

import datetime
import gzip
import subprocess
import sys
import zipfile

import openpyxl
import pytest

from plslit._reading import content, parsing, read, workbook

SPECTRA = [["id", 900, 902], [40, 0.31, 0.32], [41, "0,43", "1,234"]]


@pytest.fixture
def book(tmp_path):
    def book(change=None, **sheets):
        made = openpyxl.Workbook()
        for name, rows in sheets.items():
            sheet = made.create_sheet(name)
            for row in rows:
                sheet.append(row)
        if change:
            change(made)
        made.save(tmp_path / "book.xlsx")
        return tmp_path / "book.xlsx"

    return book


def test_the_only_sheet_in_use_needs_no_name(book):
    def pad(made):
        made["NIR"]["A4"].number_format = "0000"

    rows = [[datetime.date(2024, 1, 2)], [], *SPECTRA]
    data = read(book(pad, Notes=[["Version", 2]], NIR=rows))
    assert data.X.tolist() == [[0.31, 0.32], [0.43, 1.234]]
    assert data.labels.tolist() == ["0040", "41"]
    assert "[NIR]: left out row 1" in data.notes[0]


def test_two_sheets_are_paired(book):
    path = book(NIR=SPECTRA, Lab=[["No.", "fat"], ["041", 5], [40.0, 4]])
    with pytest.raises(ValueError, match="sheet=.*'NIR', 'Lab'"):
        read(path)
    with pytest.raises(ValueError, match="no sheet 'x'.*reference_sheet="):
        read(path, sheet="NIR", reference_sheet="x")
    assert read(path, sheet="nir", reference_sheet=2).y.tolist() == [4, 5]


def test_a_formula_with_no_value_is_no_number(book):
    path = book(NIR=[["fat", 900, 902], ["=1+1", 0.31, 0.32]])
    with pytest.raises(ValueError, match="never calculated"):
        read(path, response="fat")


def test_a_damaged_workbook_is_refused(book):
    path = book(NIR=SPECTRA)
    path.write_bytes(path.read_bytes()[:900])
    with pytest.raises(ValueError, match="book.xlsx: .*damaged"):
        read(path)


def test_size_is_refused_before_the_work(book, save, monkeypatch):
    path = book(NIR=SPECTRA)
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", " " * 2**21)
    monkeypatch.setattr(workbook, "MAX_UNPACKED", 2**20)
    monkeypatch.setattr(openpyxl, "load_workbook", None)
    with pytest.raises(ValueError, match="unpacks to 2 MiB, past the limit"):
        read(path)
    monkeypatch.setattr(parsing, "MAX_CELLS", 100)
    with pytest.raises(ValueError, match="by row 3 .*limit of 100 cells"):
        read(save("1," * 40 + " / 1" * 9), sep=",")
    monkeypatch.setattr(content, "MAX_BYTES", 10)
    with pytest.raises(ValueError, match="larger than the limit"):
        read(save("900,902 / .31,.32"))


@pytest.mark.parametrize(
    ("name", "start", "message"),
    [
        ("a.txt", b"##TITLE= oil\n##JCAMP-DX=4.24\n1 2 3", "JCAMP-DX.*Export"),
        ("a.spc", b"\0K\x01\x80" + bytes(99) + b"\1", "SPC.*Export"),
        ("a.0", b"\n\n\xfe\xfe\0\0\1", "OPUS.*Export"),
        ("a.xls", b"\xd0\xcf\x11\xe0\xa1\xb1", "old Excel.*Save"),
        ("a.csv", gzip.compress(b"1,2"), "compressed"),
        ("a.csv", b"<!DOCTYPE html>", "HTML"),
        ("a.bin", bytes(range(256)), "neither text nor"),
        ("a.csv", b"", "empty"),
        ("a.csv", b"only words", "no table of numbers"),
        ("a.csv", b"id,900,902\n", "no samples"),
    ],
)
def test_what_is_no_table_is_named(save, name, start, message):
    with pytest.raises(ValueError, match=f"{name}: .*{message}"):
        read(save(start, name))


@pytest.mark.parametrize(
    "options",
    [
        {"header": 0},
        {"header": 9},
        {"sep": "||"},
        {"decimal": ";"},
        {"encoding": "hex"},
        {"samples": "down"},
        {"rows": (3, 2)},
        {"channels": "z"},
        {"gaps": "fill"},
        {"pair": "luck"},
        {"sheet": "NIR"},
        {"label": "z"},
        {"groups": "z"},
        {"reference_sep": ";"},
    ],
)
def test_a_mistaken_keyword_is_named(save, options):
    with pytest.raises(ValueError, match=next(iter(options))):
        read(save("id,900,902 / a,.31,.32"), **options)


def test_a_missing_extra_is_named(save, monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ModuleNotFoundError, match=r"plslit\[files\]"):
        read(save("900,902 / .31,.32"))


def test_the_reader_loads_neither_its_extra_nor_the_estimator():
    code = "import sys, plslit._cli; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True)
    assert not {"pandas", "openpyxl", "sklearn"} & set(loaded.split())
