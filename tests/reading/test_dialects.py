"""However a table is saved, it gives the same arrays."""

import csv
import io

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import plslit

NAMES = ["S{}", "{:04}", "Äpfel {}", "lot, {}", 'a"{}', "b;{}", "c\n{}"]
HEADERS = ["{}", "{}.0", "X{}", "{} nm", "NIR.{} nm", "{:.4e}cm-1", "wl_{}"]
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"]


def write(rows, draw):
    """Spell rows of text and floats in a dialect that is drawn at random."""
    sep = draw(st.sampled_from(",;\t|"))
    decimal = draw(st.sampled_from(".,"))
    form = draw(st.sampled_from([".5f", ".8e", ".8E", "11.5f", "+.6f"]))
    quoting = draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]))
    end = draw(st.sampled_from(["\n", "\r\n", "\r"]))
    rows = [
        [
            c if isinstance(c, str) else format(c, form).replace(".", decimal)
            for c in row
        ]
        for row in rows
    ]
    margins = [[""] * draw(st.integers(0, 2)) for _ in range(2)]
    rows = [margins[0] + row + margins[1] for row in rows]
    if draw(st.booleans()):
        rows.insert(draw(st.integers(1, len(rows))), [""] * len(rows[0]))
    titles = [["Report, 2024"], ["Operator:", "A. N."], []]
    rows = titles[: draw(st.integers(0, 3))] + rows
    rows += [[], ["End of export"]] * draw(st.booleans())
    text = f"sep={sep}{end}" * draw(st.booleans())
    for row in rows:
        line = io.StringIO()
        csv.writer(line, delimiter=sep, quoting=quoting).writerow(row)
        text += line.getvalue()[:-2] + end
    return text.encode(draw(st.sampled_from(ENCODINGS)))


@settings(max_examples=200, suppress_health_check=list(HealthCheck))
@given(st.data())
def test_a_random_table_in_a_random_dialect_is_read_back(save, data):
    draw = data.draw
    rng = np.random.default_rng(draw(st.integers(0, 2**16)))
    n, p = draw(st.integers(2, 30)), draw(st.sampled_from([2, 3, 9, 150]))
    X = rng.normal(draw(st.sampled_from([0, 3])), 1, (n, p)).round(5)
    y = rng.uniform(1, 50, n).round(5)
    axis = 1100 + draw(st.sampled_from([2, -4])) * np.arange(p)
    name, header = draw(st.sampled_from(NAMES)), draw(st.sampled_from(HEADERS))
    labels = [name.format(k + 1) for k in rng.permutation(n)]

    columns = [
        [header.format(w), *x] for w, x in zip(axis.tolist(), X.T, strict=True)
    ]
    reference = None
    if draw(st.booleans()):
        rows = [[labels[k], y[k]] for k in rng.permutation(n)]
        reference = save(write([["ID", "Fat"], *rows], draw), "lab.csv")
    else:
        columns.insert(draw(st.sampled_from([0, p])), ["Fat", *y])
    columns.insert(0, ["Sample", *labels])
    rows = columns if draw(st.booleans()) else zip(*columns, strict=True)

    found = plslit.read(save(write(rows, draw)), reference, response="fat")
    np.testing.assert_allclose(found.X, X, rtol=1e-14)
    np.testing.assert_allclose(found.y, y, rtol=1e-14)
    assert found.labels.tolist() == labels and found.groups is None
    assert found.wavelengths.tolist() == axis.tolist()


@pytest.mark.parametrize(
    ("encoding", "label"),
    [
        ("cp1252", "Müsli crème"),
        ("cp1251", "Пшеница озимая мягкая"),
        ("cp932", "こむぎのサンプル"),
    ],
)
def test_a_code_page_is_found_and_reported(read, encoding, label):
    data = read(f"id,900,902\n{label},.31,.32".encode(encoding))
    assert data.labels.tolist() == [label]
    assert label in data.notes[0] and "encoding=" in data.notes[0]


def test_the_response_or_the_keyword_settles_a_code_page(read):
    content = "id,tłuszcz,900,902\nŁódź,4,.31,.32".encode("cp1250")
    assert read(content, response="Tłuszcz").labels[0] == "Łódź"
    assert read(content, encoding="cp1250").labels[0] == "Łódź"
    with pytest.raises(ValueError, match="not valid ascii"):
        read(content, encoding="ascii")


def test_a_stray_byte_does_not_garble_the_rest(read):
    content = "id,1,2\nÄöü,.3,.4\n".encode() + b"\xe9,.3,.5"
    with pytest.raises(ValueError, match="stray byte in row 3"):
        read(content)


@pytest.mark.parametrize(
    "cell",
    [
        "-1234,5",
        "-1.234,5",
        "-1 234,5",
        "−1\u202f234,5",
        "-1'234.5",
        "-1,2345E3",
    ],
)
def test_a_number_is_read_however_it_is_spelled(read, cell):
    assert read(f"id;900;902 / a;0,5;{cell}").X[0, 1] == -1234.5


@pytest.mark.parametrize(
    "cell",
    ["1.234", "TRUE", "inf", "1e999", "1_0", "0x10", "1,2,3", "3 4", "NA"],
)
def test_one_bad_cell_in_a_large_table_is_found(read, cell):
    rows = [[f"s{k}", *["0,25"] * 80] for k in range(90)]
    rows[61][18] = cell
    header = ["id", *map(str, range(900, 980))]
    with pytest.raises(ValueError, match="row 63, channel '917'"):
        read(" / ".join(map(";".join, [header, *rows])))
