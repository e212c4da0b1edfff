"""Two tables, whose labels are hard to tell from their other columns."""

import pytest

Y = [4.5, 3.25, 7.5, 1.75, 9.5, 2.25]
SHUFFLE = [3, 0, 5, 1, 4, 2]


def spectra(header, labels):
    rows = [f"{label},.3{k},.4{k * k}" for k, label in enumerate(labels)]
    return " / ".join([f"{header},900,902", *rows])


def lab(header, labels, order=range(6)):
    return " / ".join(
        [f"{header},fat", *(f"{labels[k]},{Y[k]}" for k in order)]
    )


@pytest.mark.parametrize("header", ["Plot", ""])
@pytest.mark.parametrize("form", ["{}-3-10", "2019-01-0{}"])
def test_labels_that_look_like_dates_pair_the_rows(read, header, form):
    labels = [form.format(k + 1) for k in range(6)]
    tables = spectra(header, labels), lab(header, labels, SHUFFLE)
    assert read(*tables, response="fat").y.tolist() == Y


def test_labels_that_look_like_measurements_pair_the_rows(read):
    labels = [1.1, 1.2, 2.1, 2.2, 3.1, 3.2]
    tables = spectra("Plot", labels), lab("Plot", labels, SHUFFLE)
    assert read(*tables, response="fat").y.tolist() == Y


def test_labels_that_half_match_are_not_paired_by_order(read):
    ours, theirs = [11, 25, 32, 47, 58, 63], [11, 25, 32, 74, 85, 96]
    with pytest.raises(ValueError, match="match only 3"):
        read(spectra("Tree", ours), lab("Tree", theirs), response="fat")


def test_names_outweigh_a_count_of_rows(read):
    ours = [f"{k + 1},s{k}" for k in range(6)]
    theirs = [f"{SHUFFLE.index(k) + 1},s{k}" for k in range(6)]
    table = spectra("No,Sample", ours)
    data = read(table, lab("No,Sample", theirs, SHUFFLE), response="fat")
    assert data.y.tolist() == Y
    assert data.labels[0] == read(table).labels[0] == "s0"


def test_counts_from_0_and_from_1_are_paired_by_order(read):
    tables = spectra("", range(6)), lab("Sample", range(1, 7))
    assert read(*tables, response="fat").y.tolist() == Y


def test_labels_in_one_table_alone(read):
    table = " / ".join(["900,902", *(f".3{k},.4{k * k}" for k in range(6))])
    data = read(table, lab("Sample", "abcdef"), response="fat")
    assert (
        "Check that both list the samples in the same order" in data.notes[0]
    )
    shuffled = lab("Sample", range(1, 7), SHUFFLE)
    with pytest.raises(ValueError, match="may be rows of the other table"):
        read(table, shuffled, response="fat")
    assert read(table, shuffled, response="fat", pair="order").y[0] == Y[3]


@pytest.mark.parametrize("gap", ["NaN", "<0.1"])
def test_measurements_with_gaps_are_no_labels(read, gap):
    other = [gap, gap, 1.5, 2.5, 3.5, 4.5]
    data = read(spectra("", range(6)), lab("ash", other), response="fat")
    assert data.groups is None and gap not in data.labels
