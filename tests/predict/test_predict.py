"""The command, from files to a table."""

import argparse
import csv
import inspect
import io
import os
import re
import shlex

import numpy as np
import pytest

from plslit import PLS, datasets, read
from plslit._cli import main
from plslit._predict import add_options, options, output

MEAT = datasets.load("tecator", "fat", drop_repeats=True)
X, Y, NEW = MEAT.X[:60, ::4], MEAT.y[:60], MEAT.X[60:66, ::4]
AXIS = list(range(850, 1050, 8))
LABELS = ["=A1", "Müsli", "0040", "a,b", "-5", "@x"]


def save(name, rows):
    with open(name, "w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)


def table(labels, spectra, axis=AXIS):
    rows = ([k, *x] for k, x in zip(labels, spectra, strict=True))
    return [["id", *axis], *rows]


@pytest.fixture
def run(tmp_path, monkeypatch, capsysbinary):
    monkeypatch.chdir(tmp_path)
    save("cal.csv", table(range(60), np.c_[Y, X], ["fat", *AXIS]))
    save("new.csv", table(LABELS, NEW))

    def run(line="", start="cal.csv new.csv --response fat"):
        try:
            status = main(["predict", *shlex.split(f"{start} {line}")])
        except SystemExit as stop:
            status = stop.code
        out, err = capsysbinary.readouterr()
        return status, out, err.decode()

    return run


def rows(content, **dialect):
    text = io.StringIO(content.decode("utf-8-sig"))
    return list(csv.reader(text, **dialect))


def agrees(content, band):
    found = np.array([row[1:4] for row in rows(content)[1:]], float)
    wanted = np.c_[band.prediction, band.lower, band.upper]
    return np.abs(found - wanted).max() < 1e-3 * min(band.upper - band.lower)


def test_the_table_holds_the_estimator_s_intervals(run):
    status, out, err = run()
    model = PLS().fit(X, Y)
    assert status == 0 and agrees(out, model.predict_interval(NEW))
    assert rows(out)[0] == ["label", "prediction", "lower", "upper", "unusual"]
    assert "60 samples" in err and f"Components: {model.n_components_}" in err
    assert f"RMSECV: {model.rmsecv().min():.4g}" in err


def test_options_reach_the_estimator(run):
    line = "--method eiv --sigma-x 1e-4 --level 0.8 --n-components 4 --scale"
    model = PLS(4, scale=True).fit(X, Y)
    band = model.predict_interval(NEW, "eiv", 0.8, sigma_x=1e-4)
    assert agrees(run(line)[1], band)


def test_a_spreadsheet_gets_text_and_its_encoding(run, tmp_path):
    assert run("--output out.csv")[1] == b""
    content = (tmp_path / "out.csv").read_bytes()
    assert content.startswith(b"\xef\xbb\xbf") and content == run()[1]
    labels = [row[0] for row in rows(content)[1:]]
    assert labels == ["'=A1", "Müsli", "0040", "a,b", "-5", "'@x"]
    european = rows(run("--output-decimal ,")[1], delimiter=";")
    assert european[1][1] == rows(content)[1][1].replace(".", ",")


def test_an_unusual_spectrum_is_flagged(run):
    spiked = X[0] + 0.05 * (np.arange(len(AXIS)) == 9)
    save("new.csv", table("ab", [X.mean(axis=0), spiked]))
    assert [row[4] for row in rows(run()[1])[1:]] == ["FALSE", "TRUE"]


def test_repeated_scans_stay_together(run):
    specimen = np.repeat(np.arange(30), 2)
    scans = np.random.default_rng(0).normal(X[specimen], 1e-4)
    save("cal.csv", table(specimen, scans))
    save("lab.csv", [["sample", "fat"], *list(enumerate(Y[:30]))[::-1]])
    model = PLS().fit(scans, Y[specimen], groups=specimen)
    _, out, err = run("--reference lab.csv")
    assert agrees(out, model.predict_interval(NEW)) and "30 groups" in err
    warning = run("--reference lab.csv --groups none")[2].splitlines()[-1]
    assert "repeated scans" in warning and warning.endswith("with --groups")


def test_channels_are_matched_by_wavelength(run):
    expected = run()[1]
    axis = [f"{w + 0.01} nm" for w in [*AXIS, 1050][::-1]]
    save("new.csv", table(LABELS, np.c_[NEW, NEW[:, 0]][:, ::-1], axis))
    _, out, err = run()
    assert out == expected and "left out '1050.01 nm'" in err

    save("new.csv", table(LABELS, NEW, np.add(AXIS, 2)))
    assert re.search("lacks.*'850'.*--match order", run()[2])
    assert run("--match order")[1] == expected


def test_channels_that_are_only_numbered_must_be_the_same(run):
    save("cal.csv", table(range(60), np.c_[Y, X], ["fat", *range(1, 26)]))
    save("new.csv", table(LABELS, MEAT.X[60:66], range(1, 101)))
    assert "--match wavelength" in run()[2]


def test_warnings_go_to_standard_error(run):
    status, _, err = run("--level 0.999")
    assert status == 0 and "Warning: the calibration is too small" in err
    assert "no rank is rare enough" in err and "no rank" not in run()[2]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("--response ash", "--response with one of .*'fat'"),
        ("--reference nowhere.csv", "nowhere.csv.*No such file"),
        ("--reference-sep ';'", "needs --reference"),
        ("--new-header 0", "new.csv: --new-header 0 is not valid"),
        ("--level 95", "--level must"),
        ("--level high", "--level"),
        ("--method guess", "guess"),
        ("--method eiv", "--sigma-x"),
        ("--target true_value", "--target 'true_value' needs --sigma-y"),
        ("--n-components 99", "--n-components 99"),
        ("--output cal.csv", "overwrite an input"),
        ("--output no/out.csv", "does not exist"),
        ("--output out.xlsx", "workbook"),
    ],
)
def test_bad_input_gets_one_line_and_changes_nothing(
    run, tmp_path, line, message
):
    (tmp_path / "out.csv").write_text("earlier")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    status, out, err = run(f"--output out.csv {line}")
    assert status and not out and re.fullmatch(f"plslit: .*{message}.*\n", err)
    assert before == {path: path.read_bytes() for path in tmp_path.iterdir()}


def test_a_failed_write_keeps_the_old_file(run, tmp_path, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    (tmp_path / "out.csv").write_text("earlier")
    monkeypatch.setattr(os, "replace", full)
    assert "out.csv': No space" in run("--output out.csv")[2]
    assert (tmp_path / "out.csv").read_text() == "earlier"
    assert len(list(tmp_path.iterdir())) == 3


def test_the_advice_of_an_error_can_be_pasted(run):
    expected = run()[1]
    axis = [f"{kind} {w}" for kind in ("abs", "raw") for w in AXIS]
    save("new.csv", table(LABELS, np.c_[NEW, 2 * NEW], axis))
    advice = run()[2].split("as in ")[1]
    assert advice.startswith("--new-channels") and run(advice)[1] == expected


def test_every_keyword_is_an_option():
    parser = argparse.ArgumentParser()
    add_options(parser)
    known = set(vars(parser.parse_args(["a", "b"])))
    assert set(inspect.signature(read).parameters) - known == {"spectra"}
    assert set(PLS().get_params()) <= known
    keywords = inspect.signature(PLS.predict_interval).parameters
    assert set(keywords) - known == {"self", "X"}
    text = options.with_options("raise max_components, or use scale=True")
    assert text == "raise --max-components, or use --scale"


@pytest.mark.parametrize(
    ("ends", "line"),
    [
        ([1000.123456, 1000.1, 1000.15], "1000.12346,1000.10000,1000.15000"),
        ([52345.6, 40000.1, 60000.9], "52346,40000,60001"),
        ([2e-20, 1e-20, 3e-20], "2e-20,1e-20,3e-20"),
    ],
)
def test_digits_follow_the_width(ends, line):
    assert line in output.as_csv(["a"], np.array([ends]), [False], ".")
