"""Each layout gives its own arrays, or a refusal that names the cure."""

# ruff: noqa: E501
import re

import numpy as np
import pytest

from plslit import datasets

ONE, TWO = [[0.31, 0.32]], [[0.31, 0.32], [0.43, 0.41]]

# The table, its response, and what must come of it.
# fmt: off
READ = {
    "prefix": ("Brix,wl1,wl2 / 9.1,.31,.32", "brix",
        {"X": ONE, "y": [9.1], "labels": ["1"], "groups": None}),
    "padded prefix": ("FL001,FL002, Brix  / .31,.32,9.1", "BRIX",
        {"X": ONE, "y": [9.1], "wavelengths": [1, 2]}),
    "index": (",Brix,0,1 / 0,9.1,.31,.32 / 1,8,.43,.41", "Brix",
        {"X": TWO, "labels": ["0", "1"]}),
    "index that restarts": (",y,0,1 / 0,9,.31,.32 / 0,8,.43,.41", "y",
        {"X": TWO, "groups": None}),
    "units": ("set,Name,Fat%,999.0cm-1,1.00e+03cm-1 / true,7k,2,.31,.32", "fat%",
        {"X": ONE, "wavelengths": [999, 1000], "labels": ["7k"]}),
    "two numbers in a name": ("y,m5.998,m5.1000 / 2,.31,.32", "y",
        {"wavelengths": [998, 1000]}),
    "the first number varies": ("y,900_d1,902_d1 / 2,.31,.32", "y",
        {"wavelengths": [900, 902]}),
    "descending": ("y,X4000.5,X3998.5 / 2,.31,.32", "y",
        {"X": ONE, "wavelengths": [4000.5, 3998.5]}),
    "R": ('"fat","NIR.800 nm","NIR.802 nm" / "7",4.2,.31,.32', "fat",
        {"X": ONE, "y": [4.2], "labels": ["7"], "wavelengths": [800, 802]}),
    "R with spaces": ('"fat" "V1" "V2" / "a b" 4.2 .31 .32', "fat",
        {"X": ONE, "y": [4.2], "labels": ["a b"]}),
    "scans": ("id,V1,V2,cup,ash / K,.31,.32,Ka,5.1 / K,.43,.41,Kb,5.3", "ash",
        {"X": TWO, "y": [5.1, 5.3], "groups": ["K", "K"]}),
    "scans with their own labels": (
        "file,sample_id,y,1,2 / a,K,5,.31,.32 / b,K,5,.43,.41", "y",
        {"labels": ["a", "b"], "groups": ["K", "K"]}),
    "sets are no groups": ("set,y,1,2 / cal,5,.31,.32 / cal,6,.43,.41", "y",
        {"X": TWO, "groups": None}),
    "missing response": (
        "id,k.a12_g.kg,1200,1202 / p,1.4,.31,.32 / q,NA,.3,.3 / Printed today",
        "k.a12_g.kg", {"X": ONE, "labels": ["p"], "notes": "row 3.*'q'"}),
    "digits in another name": ("id,ph_1,y,1200,1202 / p,7,1,.31,.32", "y",
        {"X": ONE}),
    "two axes": ("ID/nm;2000;1000 / ID/cm-1;5.0E+03;1.0E+04 / a;.31;.32", None,
        {"X": ONE, "wavelengths": [2000, 1000], "notes": "row 2"}),
    "wavelengths under names": ("id,y,V1,V2 / ,,900,902 / a,4,.31,.32", "y",
        {"X": ONE, "wavelengths": [900, 902]}),
    "names under wavelengths": (",,900,902 / id,y,, / a,4,.31,.32", "y",
        {"X": ONE, "y": [4], "labels": ["a"], "wavelengths": [900, 902]}),
    "names over wavelengths": ("id,y,Abs,Abs / ,,900,902 / a,4,.31,.32", "y",
        {"X": ONE, "y": [4], "wavelengths": [900, 902]}),
    "spaces after commas": ("id, 900, 902, 904 / a 1, .31, .32, .3", None,
        {"X": [[0.31, 0.32, 0.3]], "labels": ["a 1"]}),
    "spaces and decimal commas": ("0,31 0,32 / 0,43 0,41", None, {"X": TWO}),
    "fixed width": ("id,900,902 / a\0,.31,.32 / " + "Note " * 20, None, {"labels": ["a"]}),
    "two detectors": ("y,2,4,6,8,10,9,11,13,15 / 4" + ",.3" * 9, "y",
        {"notes": "not in order"}),
    "columns, axis last": ("a,b,nm / .31,.43,950 / .32,.41,952", None,
        {"X": TWO, "labels": ["a", "b"], "wavelengths": [950, 952]}),
    "row of units": ("id,y,900,902 / ,%,AU,AU / a,4,.31,.32", "y", {"X": ONE}),
    "no header": ("3.1e-01  3.2e-01 /  4.3e-01  4.1e-01", None,
        {"X": TWO, "wavelengths": None, "y": None}),
    "no header, labels": ("T1,.31,.32 / T2,.43,.41", None,
        {"X": TWO, "labels": ["T1", "T2"]}),
    "no header, response": ("9.5,.31,.32 / 8.5,.43,.41", "column 1",
        {"X": TWO, "y": [9.5, 8.5]}),
    "NumPy's header": ("# made today / # 900 902 / .31 .32 / .43 .41", None,
        {"X": TWO, "wavelengths": [900, 902]}),
    "comment": ("id,900,902 / a,.31,.32 / # b,.1,.2 / c,.43,.41", None,
        {"X": TWO, "notes": "row 3"}),
    "unequal blocks": ("a_1,a_2,a_3,pc_1,oil / .31,.32,.33,-1.2,8", "oil",
        {"X": [[0.31, 0.32, 0.33]], "notes": "pc_1"}),
    "response named like a channel": ("V1,V2,V3 / .31,.32,9", "V3",
        {"X": ONE, "y": [9]}),
    "trailing separator": ("id;900;902 / a;0,31;0,32; / b;0,43;0,41;", None,
        {"X": TWO, "labels": ["a", "b"]}),
    "total": ("id,y,1,2 / a,1,.31,.32 / b,2,.43,.41 / Total,3,.74,.73", "y",
        {"X": TWO, "notes": "row 4"}),
    "statistics": ("id,1,2 / SD,.31,.32 / b,.43,.41 / Mean,.4,.4 / SD,.1,.1",
        None, {"X": TWO, "labels": ["SD", "b"]}),
    "a class called average": ("grade,1,2 / good,.3,.1 / average,.31,.32 / good,.2,.5 / average,.4,.1",
        None, {"labels": ["good", "average", "good", "average"]}),
    "a mean of each specimen": ("id,1,2 / a,.3,.1 / a,.5,.3 / Mean,.4,.2 / b,.2,.1 / b,.4,.5 / Mean,.3,.3",
        None, {"groups": ["a", "a", "b", "b"]}),
    "an axis for each sample": ("a,,b, / nm,Abs,nm,Abs / 950,.31,950,.43 / 952,.32,952,.41",
        None, {"X": TWO}),
    "blank label": ("id,1,2 / a,.31,.32 / ,.43,.41", None,
        {"labels": ["a", "row 3"], "notes": "blank in row 3"}),
    "joined files": ("id,900,902 / a,.31,.32 / id,900,902 / b,.43,.41", None,
        {"X": TWO, "notes": "row 3"}),
    "empty channel": ("id,900,902,904 / a,.31,.32, / b,.43,.41,", None,
        {"X": TWO, "notes": "904"}),
    "labels stay text": ("id,1,2 / 0040,.31,.32 / NA,.43,.41", None,
        {"labels": ["0040", "NA"]}),
    "percentages": ("y,1,2 / 4.2%,.31,.32 / 5 %,.43,.41", "y", {"y": [4.2, 5]}),
    "columns": (",Elm1,Elm2 / 950,.31,.43 / 952,.32,.41", None,
        {"X": TWO, "labels": ["Elm1", "Elm2"], "wavelengths": [950, 952]}),
    "columns, response": ("id,a,b / y,4,5 / 950,.31,.43 / 952,.32,.41", "y",
        {"X": TWO, "y": [4, 5], "labels": ["a", "b"]}),
    "columns, numbered": ("nm,1,2 / 950,.31,.43 / 951,.32,.41", None,
        {"X": TWO, "wavelengths": [950, 951]}),
    "columns, from R": ('"a","b" / "950",.31,.43 / "952",.32,.41', None,
        {"X": TWO, "labels": ["a", "b"]}),
    "columns, index": (",cm-1,a,b / 0,950,.31,.43 / 1,952,.32,.41", None,
        {"X": TWO, "labels": ["a", "b"], "wavelengths": [950, 952]}),
    "columns, title": ("Run 4 / nm,a,a / 950,.31,.43 / 952,.32,.41 / End", None,
        {"X": TWO, "groups": ["a", "a"]}),
    "one spectrum": ("Wavelength,Abs / 950,.31 / 952,.32", None, {"X": ONE}),
}

PAIRED = {
    "by order": ("600.0,601.0 / .31,.32", "urea / 2.4", None,
        {"X": ONE, "y": [2.4], "notes": "by order"}),
    "titles": ("Name:,Oils,, / Label,,, / Axisscale,,8,10 / ,501,.31,.32",
        "Name:,Lab, / ,Label, / Label,,VISC / ,502,9 / ,501,3.2", "visc",
        {"X": ONE, "y": [3.2], "wavelengths": [8, 10], "labels": ["501"]}),
    "padding": ("  ;  900;902 / 41 ;0,31 ;0,32", "Sample;DM / 41;7,5", "DM",
        {"X": ONE, "y": [7.5], "labels": ["41"]}),
    "row numbers": ('"","file","V1","V2" / "1","P",.31,.32 / "2","Q",.43,.41',
        ",Sample,Ash / 1,Q,2 / 2,P,3.3", "Ash",
        {"X": TWO, "y": [3.3, 2], "labels": ["P", "Q"]}),
    "rows from 0 and from 1": (",900,902 / 0,.31,.32 / 1,.43,.41",
        ",y / 1,5 / 2,6", "y", {"y": [5, 6], "notes": "by order"}),
    "columns": (",Elm1,Elm2 / 950,.31,.43 / 952,.32,.41",
        ",water / Elm2,15 / Elm1,12", "water", {"X": TWO, "y": [12, 15]}),
    "numbered rows": (",V1,V2 / 950,.31,.32 / 952,.43,.41",
        ",water / 952,15 / 950,12", "water", {"X": TWO, "y": [12, 15]}),
    "references in columns": ("id,1,2 / a,.31,.32 / b,.43,.41",
        "id,b,a / fat,2,1 / ash,4,3", "ash", {"y": [3, 4]}),
    "tabs": ("CH001\tCH002 / 310\t320", "Tr 01\tTr 02 / 2.2\t4.1", "Tr 02",
        {"X": [[310, 320]], "y": [4.1]}),
    "spelling": ("id,1,2 / 007,.31,.32 / ab,.43,.41", "no,y / AB ,2 / 7.0,1", "y",
        {"y": [1, 2], "labels": ["007", "ab"]}),
    "spelling that matters": ("id,1,2 / 1.1,.31,.32 / 1.10,.43,.41",
        "id,y / 1.10,2 / 1.1,1", "y", {"y": [1, 2], "groups": None}),
    "unknown name": ("Vak,900,902 / 17,.31,.32 / 12,.43,.41",
        "y,Bak / 2.5,12 / 1.5,17", "y", {"y": [1.5, 2.5]}),
    "scans": ("id,1,2 / a,.31,.32 / a,.43,.41", "id,y / b,1 / a,2", "y",
        {"y": [2, 2], "groups": ["a", "a"], "notes": "row 2.*'b'"}),
    "scans under an unknown name": ("Apple,900,902 / 2,.3,.4 / 2,.3,.5 / 1,.3,.6",
        "Fruit,y / 1,5.5 / 2,6.5", "y", {"y": [6.5, 6.5, 5.5], "groups": ["2", "2", "1"]}),
    "references in one row": ("900,902 / .31,.32 / .43,.41", "2.4,3.1", None, {"y": [2.4, 3.1]}),
    "scans named by the references": ("900,902 / .31,.32 / .43,.41",
        "id,y / a,2 / a,2", "y", {"groups": ["a", "a"]}),
    "a value for each scan": ("id,1,2 / a,.31,.32 / a,.43,.41",
        "id,y / a,1 / a,2", "y", {"y": [1, 2], "groups": ["a", "a"]}),
    "no reference": ("id,1,2 / a,.31,.32 / b,.43,.41", "id,y / a,1", "y",
        {"X": ONE, "notes": "row 3.*'b'"}),
    "one column of decimals": ("900;902 / 0,31;0,32 / 0,43;0,41",
        "fat / 2,4 / 3,1", "fat", {"y": [2.4, 3.1]}),
    "no headers": (".31 .32 / .43 .41", "2.4 / 3.1", None, {"y": [2.4, 3.1]}),
    "missing, as pandas writes it": ("900,902 / .3,.3 / .31,.32", 'y / "" / 3', "y",
        {"X": ONE, "y": [3]}),
    "missing by order": ("900,902 / .3,.3 / .31,.32", "y / NA / 3", "y",
        {"X": ONE, "y": [3]}),
    "units and totals": ("id,1,2 / a,.31,.32 / b,.43,.41",
        "fat / id,fat / ,% / a,1 / b,2 / Mean,1.5 / Signed, A. N.", "fat",
        {"y": [1, 2]}),
}

# The tables, the message, the keywords that it advises, and their result.
REFUSED = {
    "unmatched": (",V1,V2 / B 9,31,32 / B 10,32,34", "Item,y / C 7,2.2 / B 10,2.6",
        "'B 9'.*'C 7'", {"pair": "label"}, {"y": [2.6]}),
    "nothing matched": ("id,1,2 / a,.31,.32", "id,y / b,2",
        "'a'.*'b'", {"pair": "order"}, {"y": [2]}),
    "counts differ": ("900,902 / .31,.32 / .43,.41", "y / 2",
        "2 samples.*has 1", {"rows": (2, 2)}, {"X": ONE}),
    "labels one apart": (",900,902 / 0,.31,.32 / 1,.43,.41 / 2,.52,.57",
        "id,y / 1,5 / 2,6", "count rows", {"pair": "label"}, {"y": [5, 6]}),
    "two values": ("id,1,2 / a,.31,.32", "id,y,cup / a,1,b / a,2,c",
        "rows 2-3", {}, {}),
    "equal blocks": ("id,y,s_800,s_802,raw_800,raw_802 / a,12,.31,.32,905,910",
        None, "s_800.*raw_802", {"channels": ("s_800", "s_802")}, {"X": ONE}),
    "woven blocks": ("y,s_800,raw_800,s_802,raw_802 / 12,.31,905,.32,910",
        None, "s_800.*raw_802", {"channels": "s_"}, {"X": ONE}),
    "repeated channel": ("id,y,900,900,902 / a,4.2,.3,.31,.32", None,
        "'900' is repeated", {"channels": ("column 4", 902)}, {"X": ONE}),
    "renamed channel": ("y,900,900.1,902 / 4.2,.3,.31,.32", None,
        "'900.1' is repeated", {"channels": (900.1, 902)}, {"X": ONE}),
    "a year among channels": ("y,2019,900,902,904,906 / 4,7,.31,.32,.3,.3", None,
        "'2019'", {"channels": (900, 902)}, {"X": ONE}),
    "a header that failed": ("y,#REF!,900,902 / 4,.3,.31,.32", None,
        "column 2", {"channels": (900, 902)}, {"X": ONE}),
    "another header": ("id,y,900,902 / a,4,.31,.32 / id,y,901,903 / b,5,.4,.4", None,
        "row 3 is a second header", {"rows": (2, 2)}, {"X": ONE}),
    "two stray quotes": ('id,y,1,2 / "a,1,.3,.3 / b",2,.4,.4', None, "row 2", {}, {}),
    "a mistyped channel": ("y,900,902,9O4,906 / 4,.31,.32,.3,.3", None,
        "'9O4'", {"channels": (900, 902)}, {"X": ONE}),
    "named predictors": ("y,cases,distance / 4,.31,.32", None,
        "no run", {"channels": ("cases", "distance")}, {"X": ONE}),
    "gap": ("y,900,902 / 4,.31,.32 / 5,,.3", None,
        "row 3, channel '900'", {"gaps": "drop_samples"}, {"X": ONE}),
    "word": ("y,1,2,3 / 4,.31,.32,sat. / 5,.43,.41,.3", None,
        "row 2, channel '3'.*'sat.'", {"gaps": "drop_channels"}, {"X": TWO}),
    "infinity": ("y,900,902 / 4,.31,.32 / 5,inf,.3", None,
        "'inf'", {"gaps": "drop_samples"}, {"X": ONE}),
    "censored": ("y,900,902 / 4,.31,.32 / <0.5,.3,.3", None,
        "'<0.5' in row 3", {"missing": "<0.5"}, {"y": [4]}),
    "code": ("y,900,902 / 4,.31,.32 / -999,.3,.3", None,
        "'-999' in row 3", {"missing": -999}, {"y": [4]}),
    "long row": ("id,y,900,902 / a,4,.31,.32 / b,4,5,.3,.3", None,
        "row 3 has 5 fields", {"rows": (2, 2)}, {"X": ONE}),
    "long rows": ("y,900,902 / 4.5,.31,.32,.33", None, "row 2 has 4", {}, {}),
    "decimal commas unquoted": ("id,y,900,902 / a,4,0,31,0,32", None,
        "row 2 has 6", {}, {}),
    "thousands": ("y\t900\t902 / 4\t1,031\t1,032", None,
        "'1,031'", {"decimal": "."}, {"X": [[1031, 1032]]}),
    "one number or two": ("900,902 / .31,.32 / .43,.41", "y / 1,5 / 2,7",
        "'1,5'", {"reference_decimal": ","}, {"y": [1.5, 2.7]}),
    "either way": (",S1,S2 / 501,.31,.32 / 502,.43,.41", "y / 1 / 2",
        "either way", {"samples": "rows"}, {"X": TWO}),
    "absent response": ("id,fat,ash,900,902 / a,1,2,.31,.32", None,
        "'fat', 'ash'", {"response": "ash"}, {"y": [2]}),
    "response twice": ("Y,Y,900,902 / 1,2,.31,.32", None,
        "more than one", {"response": "column 2"}, {"X": ONE, "y": [2]}),
    "open quote": ('id,y,1,2 / "a,1,.31,.32 / b,2,.43,.41', None, "row 2", {}, {}),
}
# fmt: on


def compare(data, expected):
    for name, wanted in expected.items():
        value = getattr(data, name)
        if name == "notes":
            assert re.search(wanted, "\n".join(value)), value
        else:
            assert wanted == (value if value is None else value.tolist())


@pytest.mark.parametrize("case", READ)
def test_one_table(read, case):
    table, response, expected = READ[case]
    compare(read(table, response=response), expected)


@pytest.mark.parametrize("case", PAIRED)
def test_two_tables(read, case):
    table, reference, response, expected = PAIRED[case]
    compare(read(table, reference, response=response), expected)


@pytest.mark.parametrize("case", REFUSED)
def test_a_refusal_names_the_file_the_place_and_the_cure(read, case):
    table, reference, place, cure, expected = REFUSED[case]
    with pytest.raises(ValueError, match=rf"\.csv: .*{place}") as caught:
        read(table, reference, response="y")
    assert all(f"{keyword}=" in str(caught.value) for keyword in cure)
    if cure:
        compare(read(table, reference, **{"response": "y", **cure}), expected)


def text(rows):
    return " / ".join(",".join(map(str, row)) for row in rows)


@pytest.fixture(scope="module")
def meat():
    return datasets.load("tecator", "fat")


def test_a_bare_matrix_is_not_turned_on_smoothness_alone(read, meat):
    assert np.array_equal(read(text(meat.X)).X, meat.X)
    with pytest.raises(ValueError, match="samples='columns'"):
        read(text(meat.X.T))
    data = read(text(meat.X.T), text(meat.y[:, None]))
    assert np.array_equal(data.X, meat.X) and np.array_equal(data.y, meat.y)


def test_a_bare_matrix_does_not_hide_its_response(read, meat):
    table = text(np.c_[meat.X, meat.y])
    with pytest.raises(ValueError, match="'column 101'.*channels="):
        read(table)
    assert np.array_equal(read(table, response="column 101").X, meat.X)


def test_an_axis_by_ones_is_told_from_labels_by_the_spectra(read, meat):
    names = ["", *(f"S{k}" for k in range(1, 101))]
    numbers = np.arange(850, 950).astype(object)
    for X in meat.X[:100], meat.X[:100].T:
        data = read(text([names, *np.c_[numbers, X]]))
        assert np.array_equal(data.X, meat.X[:100])


def test_a_time_is_no_axis_and_labels_are_no_wavelengths(read, meat):
    rows = [["time", *(f"V{k}" for k in range(1, 101))]]
    rows += [[k / 2, *x] for k, x in enumerate(meat.X[:40])]
    assert np.array_equal(read(text(rows)).X, meat.X[:40])
    rows = [["", *(100 + k * k for k in range(40))]]
    rows += [[f"V{k}", *x] for k, x in enumerate(meat.X[:40].T, 1)]
    with pytest.raises(ValueError, match="either way"):
        read(text(rows))


def test_labels_that_count_do_not_match_channels_that_count(read, meat):
    spectra = text([range(1, 101), *meat.X[:80]])
    lab = text([["id", "fat"], *enumerate(meat.y[:80], 1)])
    assert np.array_equal(read(spectra, lab).X, meat.X[:80])


def test_classes_are_not_specimens(read, meat):
    rows = [["label", "fat", *range(100)]]
    rows += [["abc"[k % 3], meat.y[k], *meat.X[k]] for k in range(60)]
    assert read(text(rows), response="fat").groups is None


@pytest.mark.parametrize("total", [np.sum, np.mean])
def test_a_total_is_found_without_its_name(read, meat, total):
    table = text([meat.wavelengths, *meat.X[:9], total(meat.X[:9], axis=0)])
    assert len(read(table)) == 9 and len(read(table, rows=(2, 11))) == 10


def test_a_short_row_does_not_move_the_response(read):
    rows = [f"s{k},.31,.32,4,7" for k in range(9)] + ["t,.32,4,7"]
    with pytest.raises(ValueError, match="row 11 has 4 fields"):
        read(" / ".join(["id,900,902,fat,ash", *rows]), response="fat")


def test_every_guess_can_be_overridden(read):
    table = "id,cup,day,y,900,902 / a,u,1,4,.31,.32 / a,v,1,5,.43,.41"
    assert read(table, groups=False).groups is None
    assert read(table, groups="day").groups.tolist() == ["1", "1"]
    assert read(table, label="cup").labels.tolist() == ["u", "v"]
    assert read(table, label=False).labels.tolist() == ["1", "2"]
    assert len(read("900,902 / .31,.32", header=False)) == 2
    assert len(read(".31,.32 / .43,.41", header=1)) == 1
    assert read("900:902 / .31:.32", sep=":").X.tolist() == ONE
    data = read("id,1,2 / a,.31,.32", "id,y,farm / a,4,N", groups="farm")
    assert data.groups.tolist() == ["N"]


def test_printing_says_what_was_understood_and_left_out(read, save):
    table = "Oils /  / id;cup;fat;900;902 / a;1;4;0,31;0,32 / b;2;;0,4;0,4"
    shown = " ".join(repr(read(table, response="fat")).split())
    for part in (
        "1 sample: 'a'",
        "2 channels: '900' to '902'",
        "semicolons, decimal commas, samples in rows, header in row 3",
        "not used: 'cup'",
        "left out row 1: above the header",
        "left out row 5: no reference value for 'b'",
    ):
        assert part in shown


def test_a_frame_carries_labels_and_wavelengths(read):
    assert read("id,900,902 / a,.31,.32").to_frame().loc["a", 902] == 0.32


def test_a_row_that_numbers_the_columns_is_no_sample(read):
    header = ["id", "fat", *range(900, 920, 2)]
    rows = [[f"s{k}", 4 + k, *[0.31, 0.35 + k / 50] * 5] for k in range(3)]
    data = read(text([header, ["", *range(1, 12)], *rows]), response="fat")
    assert data.y.tolist() == [4, 5, 6]


def test_negative_shifts_as_r_names_them(read):
    data = read("id,X7.5,X4.5,X1.5,X.1.5 / a,.31,.32,.35,.33")
    assert data.wavelengths.tolist() == [7.5, 4.5, 1.5, -1.5]


def test_a_response_that_is_elsewhere(read):
    with pytest.raises(ValueError, match="reference_sheet"):
        read("Sample,900,902 / 41,.31,.32", response="fat")
