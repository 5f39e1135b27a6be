"""The HTML page in a real browser."""

import shutil

import pytest

from logic_lgg.formats.writing import printable
from logic_lgg.model.spelling import literal_text
from tests.formats.writing.samples import MARKUP, lgg_of_papers

pytestmark = pytest.mark.heavy

OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
]
LIT = """() => [...document.querySelectorAll("section")].map((section) =>
    [...section.querySelectorAll(".lit")].map((part) => (part.querySelector("text") ?? part).textContent))"""


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api", reason="needs playwright")
    program = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if not program:
        pytest.skip("needs Chromium on the PATH")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=program, args=OFFLINE)


@pytest.fixture
def show(browser, tmp_path):
    """Opens a result's page. It may fetch nothing, and may cause no error."""
    page = browser.new_page(viewport={"width": 1400, "height": 800})
    events = []
    page.on("request", lambda request: events.append(request.url))
    page.on("pageerror", lambda error: events.append(error))
    page.on("console", lambda message: events.append(message.text))
    path = tmp_path / "lgg.html"

    def show(result):
        result.write(path)
        page.goto(path.as_uri())
        return page

    yield show
    page.close()
    assert events == [path.as_uri()]


def label(page, panel, text):
    return page.locator("section").nth(panel).locator("text, td").filter(has_text=text).first


def test_pointing_lights_what_a_node_stands_for(show):
    page = show(lgg_of_papers())
    boxes = [section.bounding_box() for section in page.locator("section").all()]
    assert all(boxes[0]["x"] + boxes[0]["width"] < box["x"] <= 1400 - box["width"] for box in boxes[1:])

    label(page, 0, "?v1").hover()
    assert page.evaluate(LIT) == [["?v1"], ["ex:Ada"], ["?who"]]
    assert page.inner_text("footer") == "?v1 stands for ex:Ada in one.rq, ?who in two.rq"
    opacity = "(text) => Number(getComputedStyle(text.parentElement).opacity)"
    assert label(page, 2, "ex:year").evaluate(opacity) < label(page, 2, "ex:editor").evaluate(opacity)

    label(page, 0, "?p").hover()
    assert page.evaluate(LIT) == [["?p"], ["ex:author"], ["ex:editor"]]
    label(page, 2, "?b").hover()
    assert page.evaluate(LIT) == [["?x"], ["?a"], ["?b"]]
    page.hover("h1")
    assert page.evaluate(LIT) == [[], [], []]


def test_a_click_keeps_the_light_and_the_keyboard_works(show):
    page = show(lgg_of_papers())
    label(page, 0, "ex:Paper").click()
    label(page, 0, "?x").hover()
    assert page.evaluate(LIT) == [["ex:Paper"]] * 3
    page.keyboard.press("Escape")
    assert page.evaluate(LIT) == [[], [], []]
    page.keyboard.press("Tab")
    assert page.evaluate(LIT)[0] == ["?v1"]


def test_a_large_result_is_a_table_that_still_lights(show):
    page = show(lgg_of_papers(filler=400))
    assert page.locator("svg").count() == 0 and "too large to draw" in page.inner_text("section")
    assert "showing the 402 that the lgg stands for" in page.locator("section").nth(1).inner_text()
    label(page, 0, "?v1").hover()
    assert page.evaluate(LIT) == [["?v1"], ["ex:Ada"], ["?who"]]


def test_text_stays_text(show):
    page = show(lgg_of_papers(title=literal_text(MARKUP), name=MARKUP))
    label(page, 0, "?x").hover()
    assert page.title() == "Least general generalization"
    assert page.locator("script").count() == 2 and page.locator("b").count() == 0
    assert page.locator("h2").nth(1).text_content() == printable(MARKUP)
