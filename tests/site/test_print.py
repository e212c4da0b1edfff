"""The PDF holds what the site shows. tools/pdf.py has read its log."""

import subprocess

import pytest
from bs4 import BeautifulSoup


@pytest.fixture(scope="module")
def pdf(site):
    if not (site.parent / "plslit.pdf").exists():
        pytest.skip("there is no PDF: run `make pdf`")
    assert (site / "plslit.pdf").exists(), "it is stale: run `make pdf`"
    return site / "plslit.pdf"


def poppler(*command):
    return subprocess.check_output(command, encoding="utf-8")


def test_the_site_links_to_the_pdf(pdf, visit):
    link = visit("index").locator("a.btn-book-pdf-button")
    assert link.is_visible()
    assert link.get_attribute("href") == "../plslit.pdf"


def test_print_has_every_picture_and_number_of_the_site(pdf, site):
    pages = [
        BeautifulSoup(path.read_bytes(), "html.parser").article
        for path in site.glob("book/*.html")
    ]
    pictures = sum(len(page.select("img")) for page in pages)
    listed = poppler("pdfimages", "-list", pdf).splitlines()
    assert sum(line.split()[2:3] == ["image"] for line in listed) == pictures

    text = " ".join(poppler("pdftotext", "-layout", pdf, "-").split())
    sliders = sum(len(page.select(".slider")) for page in pages)
    assert text.count("A slider on the site.") == sliders
    assert "??" not in text
    numbers = [
        number.get_text().strip("#\n ")
        for page in pages
        for number in page.select(".eqno, .caption-number")
    ]
    assert [n for n in numbers if "." in n[-4:] and n not in text] == []
