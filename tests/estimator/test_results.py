"""How intervals are printed."""

import numpy as np
import pytest

from plslit import Diagnostics, Interval


def band(centres, halves, **fields):
    c, w = np.array(centres, float), np.array(halves, float)
    return Interval(c, c - w, c + w, None, None, "rmsecv", 0.95, **fields)


def cells(result, row=0):
    return str(result).splitlines()[2 + row].split()[1:]


@pytest.mark.parametrize(
    ("centre", "half", "printed"),
    [
        (44.61217, 5.4321, "44.6 39.2 50.0"),
        (3.51234, 0.04321, "3.512 3.469 3.556"),
        (1234.56, 321.0, "1235 914 1556"),
        (1e5 + 0.0123, 0.002, "100000.0123 100000.0103 100000.0143"),
        (5.4321e-7, 1.5e-8, "5.43e-07 5.28e-07 5.58e-07"),
        (5.4321e9, 1.5e8, "5.43e+09 5.28e+09 5.58e+09"),
        (-0.01, 2.0, "0.0 -2.0 2.0"),
        (2.5, 0.0, "2.50000 2.50000 2.50000"),
    ],
)
def test_the_width_sets_the_digits(centre, half, printed):
    assert cells(band([centre], [half])) == printed.split()


def test_the_points_line_up_and_the_narrowest_is_resolved():
    lines = str(band([5, 120.5, 30], [0.25, 12, np.inf])).splitlines()
    assert lines[2].split()[1:] == ["5.00", "4.75", "5.25"]
    points = [[i for i, c in enumerate(s) if c == "."] for s in lines[2:4]]
    assert points[0] == points[1]


def test_only_an_interval_across_zero_is_explained():
    assert "negative end" in str(band([1, 9], [2, 2])).splitlines()[-1]
    assert "negative" not in str(band([3, 9], [2, 2]))
    assert "negative" not in str(band([-30, -9], [2, 2]))


def test_marks_follow_their_rows_and_count_the_hidden_ones():
    unusual = np.isin(np.arange(12), [1, 6, 11])
    result = band(np.arange(12) + 9, [1] * 12, unusual=unusual)
    *lines, note = str(result).splitlines()
    assert [s.split()[0] for s in lines if s.endswith("*")] == ["1", "11"]
    assert note.startswith("* Unlike") and note.endswith("3 of 12.")
    assert list(result.to_frame()) == ["prediction", "lower", "upper"]
    assert "*" not in str(band([9], [1], unusual=np.array([False])))


def test_the_title_names_the_target():
    assert "for the true value" in str(band([9], [1], target="true_value"))


def test_diagnostics_can_be_made_without_a_p_value():
    one = np.ones(1)
    found = Diagnostics(one, one, one, 2.0, 2.0, 2.0, one > 2, 0.95, None)
    assert list(found.to_frame()) == ["leverage", "t2", "q", "outside"]
    assert cells(found) == ["1.000", "1.000", "1.000", "False"]
