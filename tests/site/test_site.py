import re
from functools import cache
from urllib.parse import unquote, urlsplit

import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect

from plslit._export.standalone import standalone

PROSE = """() => {
  const copy = document.querySelector("article.bd-article").cloneNode(true);
  copy.querySelectorAll("pre, code, mjx-container, style")
    .forEach(node => node.remove());
  return copy.textContent;
}"""


@cache
def parse(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


@cache
def anchors(path):
    return {tag["id"] for tag in parse(path).select("[id]")}


@pytest.mark.parametrize("width", [1400, 375], ids=["desktop", "phone"])
def test_a_page_renders(visit, name, width):
    page = visit(name, width)
    assert page.locator("mjx-merror").all_inner_texts() == []
    assert page.locator(".math:not(:has(mjx-container))").count() == 0
    markup = r"\\[a-zA-Z]{2,}|\\[([]|\$|`|\{(?:ref|eq|cite|numref|glue)"
    assert (
        re.findall(f".{{0,30}}(?:{markup}).{{0,30}}", page.evaluate(PROSE))
        == []
    )
    for image in page.locator("article img").all():
        assert image.evaluate("image => image.naturalWidth") > 0
        assert " " in image.get_attribute("alt"), "alt text is a file name"
    page.evaluate(
        "document.querySelectorAll('article details')"
        ".forEach(part => part.open = true)"
    )
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    article = page.locator("article.bd-article")
    assert article.evaluate("a => a.scrollWidth - a.clientWidth") <= 1


def test_links_lead_somewhere(site, name):
    here = site / "book" / f"{name}.html"
    links = [urlsplit(a["href"]) for a in parse(here).select("a[href]")]
    assert len(links) > 20
    for link in (link for link in links if not link.scheme):
        target = (here.parent / unquote(link.path)) if link.path else here
        assert target.is_file(), link.geturl()
        if link.fragment:
            found = unquote(link.fragment) in anchors(target.resolve())
            assert found, link.geturl()


def test_search(visit):
    page = visit("index")
    page.locator(".search-button-field:visible").first.click()
    page.locator("input[type=search]:visible").fill("Wishart")
    page.keyboard.press("Enter")
    results = page.locator("#search-results")
    expect(results).to_contain_text("Linearising in the moments")


def test_an_equation_leads_to_a_copy_button(visit):
    page, function = visit("catalogue"), "differentiate_normalisation"
    formula = page.locator(".formula", has_text=function).first
    expect(formula.locator("mjx-container[display]")).to_be_visible()
    formula.get_by_text(function).first.click()
    entry = page.locator(f"section#{function.replace('_', '-')}")
    expect(entry.locator("h3")).to_be_in_viewport()
    entry.locator("summary").click()
    entry.locator("pre").hover()
    entry.locator("button.copybtn").click()
    copied = page.evaluate("navigator.clipboard.readText()")
    assert copied.strip() == standalone(function).strip()
    entry.get_by_text("Check", exact=True).click()
    page.wait_for_url(re.compile("#check-"))  # A chapter is slow to load.
    expect(page.locator(".cell:target")).to_contain_text(function)


@pytest.mark.parametrize("chapter", range(1, 8))
def test_a_chapter_has_sliders_that_move(site, visit, chapter):
    pages = site.glob(f"book/{chapter:02}*.html")
    names = [page.stem for page in pages if parse(page).select(".slider")]
    assert names
    for slider in (
        s for n in names for s in visit(n).locator(".slider").all()
    ):
        picture, value = slider.locator("img"), slider.locator("output")
        before = picture.get_attribute("src"), value.inner_text()
        handle = slider.locator("input")
        at_start = handle.input_value() == "0"
        handle.press("ArrowRight" if at_start else "ArrowLeft")
        assert picture.get_attribute("src") != before[0]
        assert value.inner_text() != before[1]


def test_a_solution_unfolds(visit):
    solutions = visit("01-didactic-pls").locator(".solution")
    solution = solutions.filter(has_text=re.compile(r"ok .* tolerance")).first
    output = solution.locator(".cell_output", has_text="tolerance").first
    expect(output).to_be_hidden()
    solution.locator(".admonition-title").first.click()
    expect(output).to_be_visible()
    expect(output).to_contain_text("ok")


def test_a_chapter_downloads_as_a_notebook(visit):
    page = visit("08-your-own-data")
    page.locator(".dropdown-download-buttons button").first.hover()
    with page.expect_download() as download:
        page.locator("a.btn-download-source-button").click()
    assert download.value.suggested_filename == "08-your-own-data.ipynb"


@pytest.mark.parametrize(
    ("chapter", "anchor"),
    [
        ("02-unscrambler-deviation", "fig-three-intervals"),
        ("03-simpls-jacobians", "sec-helland"),
        ("06-one-gradient", "check-leave-one-out"),
        ("07-which-interval", "sec-guide"),
    ],
)
def test_an_address_of_the_first_release_finds_its_place(
    browser, address, chapter, anchor
):
    page = browser.new_page()
    page.goto(f"{address}book/{chapter}.html#{anchor}", wait_until="commit")
    expect(page.locator(f"#{anchor}")).to_be_attached(timeout=30_000)
    assert page.url.endswith(f"#{anchor}")
    page.close()
