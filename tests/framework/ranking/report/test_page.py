"""The page in a real browser."""

import re
import shutil

import pytest

BY_RANK = ["clamond_2009", "serghides_1984_1", "cojbasic_brkic_2013_1", "haaland_1983"]


@pytest.fixture(scope="module")
def browser():
    api = pytest.importorskip("playwright.sync_api")
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("Chromium is not installed")
    with api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def visit(browser, report):
    """Open the report. It must make no request, log nothing and open no dialog."""
    address, events = (report / "index.html").as_uri(), []

    def visit(**options):
        page = browser.new_page(offline=True, **options)
        page.on(
            "request",
            lambda request: request.url.startswith((address, "data:")) or events.append(request.url),
        )
        for event in ("console", "pageerror", "dialog"):
            page.on(event, lambda happening: events.append(happening))
        page.goto(address)
        return page

    yield visit
    assert events == []


def names(page):
    return page.locator("#ranking tbody tr:visible a").all_inner_texts()


def test_it_opens_with_the_answer(visit):
    page = visit()
    answer = page.inner_text("#answer")
    for words in (
        "clamond_2009",
        "With 3.71 for 3.7",
        "serghides_1984_1 fails",
        "Re 4000 to 1e8, eps/D 0 to 0.05",
    ):
        assert words in answer
    assert "absent" in page.inner_text("#problems")
    assert page.locator("#ranking .badge").count() == 2
    assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
    assert (page.locator("#c-latex .formula img").count(), page.locator("#c-haaland_1983 math").count()) == (
        1,
        1,
    )


def test_sorting_is_numeric_and_works_by_keyboard(visit):
    page = visit()
    page.focus("th[data-column=max_error_pct] button")
    page.keyboard.press("Enter")
    assert names(page)[:4] == BY_RANK
    page.keyboard.press("Enter")
    # Blasius's is a special law, and stays in a group of its own.
    assert names(page)[-6:] == [*reversed(BY_RANK), "_latex", "blasius_1913"]
    page.click("th[data-column=name]")
    assert names(page)[-2] == "wood_1966"


def test_filters(visit):
    page = visit()
    page.fill("#filter-name", "HAAL")
    assert (names(page), page.locator("article:visible").count()) == (["haaland_1983"], 1)
    page.fill("#filter-name", "")
    page.select_option("#filter-kind", "smooth")
    assert names(page) == ["blasius_1913"]
    page.select_option("#filter-kind", "")
    page.select_option("#filter-plugin", "_latex")
    assert (names(page), page.inner_text("#count")) == (["_latex"], "1 of 8")


def test_it_reads_without_javascript(visit, hostile_text):
    page = visit(java_script_enabled=False)
    assert names(page)[:4] == BY_RANK
    assert hostile_text.replace("\x1b", r"\x1b") in names(page)
    assert page.is_hidden("#filters")


@pytest.mark.parametrize(("media", "width"), [("screen", 360), ("print", 720)])
def test_it_fits_a_phone_and_a_sheet(visit, media, width):
    page = visit(viewport={"width": width, "height": 800})
    page.emulate_media(media=media)
    assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_no_percentage_breaks_across_lines_on_a_phone(visit):
    page = visit(viewport={"width": 320, "height": 800})
    lines = page.eval_on_selector_all("#answer .pct", "all => all.map(one => one.getClientRects().length)")
    assert lines == [1] * len(re.findall(r"\d %", page.inner_text("#answer"))) != []
