"""The HTML page in a real browser."""

import shutil

import pytest

from logic_lgg import Reasoner
from logic_lgg.formats.writing import printable
from logic_lgg.model.spelling import literal_text
from tests.formats.writing.samples import MARKUP, lgg_of_papers, result_of, shops
from tests.support import EXAMPLES

pytestmark = pytest.mark.heavy

OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
]
LIT = """() => [...document.querySelectorAll("section")].map((section) =>
    [...section.querySelectorAll(".lit")]
        .map((part) => (part.querySelector("text") ?? part).textContent.trim()))"""
# For each drawing of the open tab: whether it is within its panel and the window's width, and its scale.
FITS = """() => [...document.querySelectorAll("article:not([hidden]) .view svg")].map((svg) => {
    const [part, frame] = [svg, svg.closest(".view")].map((each) => each.getBoundingClientRect());
    const inside = ["left", "top"].every((side) => part[side] >= frame[side])
        && ["right", "bottom"].every((side) => part[side] <= frame[side]) && frame.right <= innerWidth;
    return [inside, part.width / svg.viewBox.baseVal.width];
})"""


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
    label(page, 0, "?v1").hover()
    assert page.evaluate(LIT) == [["?v1"], ["ex:Ada"], ["?who"]]
    assert page.inner_text("footer") == "?v1 stands for ex:Ada in one.rq, ?who in two.rq"
    opacity = "(text) => Number(getComputedStyle(text.closest('.node, .edge')).opacity)"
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
    assert page.evaluate(LIT) == [["a", "ex:Paper"]] * 3
    page.keyboard.press("Escape")
    assert page.evaluate(LIT) == [[], [], []]
    page.get_by_title("Fit").first.focus()
    page.keyboard.press("Tab")
    assert page.evaluate(LIT)[0] == ["?x"]


def test_a_large_result_is_a_table_that_still_lights(show):
    page = show(lgg_of_papers(filler=400))
    assert page.locator("svg").count() == 0 and "too large to draw" in page.inner_text("section")
    assert "showing the 402 that the lgg stands for" in page.locator("section").nth(1).inner_text()
    label(page, 0, "?v1").hover()
    assert page.evaluate(LIT) == [["?v1"], ["ex:Ada"], ["?who"]]


def test_text_stays_text(show):
    page = show(lgg_of_papers(title=literal_text(MARKUP), name=MARKUP))
    label(page, 0, "?x").hover()
    assert page.title() == f"What {printable(MARKUP)} and two.rq have in common"
    assert page.locator("script").count() == 2 and page.locator("b").count() == 0
    assert page.locator("h2").nth(1).text_content() == printable(MARKUP)


@pytest.mark.parametrize("size", [(1400, 800), (900, 600), (390, 844)])
def test_a_drawing_is_fitted_to_the_window(show, size):
    page = show(result_of([f"node{n // 2} leadsTo node{n}" for n in range(1, 80)] + ["a1 p a2", "b1 p b2"]))
    page.set_viewport_size(dict(zip(("width", "height"), size, strict=True)))
    page.wait_for_function(f"() => ({FITS})().every(([inside]) => inside)")
    fitted = page.evaluate(FITS)
    assert len(fitted) == 3 and min(scale for _, scale in fitted) < 1
    page.get_by_title("Zoom in").click(click_count=3)
    assert not all(inside for inside, _ in page.evaluate(FITS))
    page.get_by_title("Fit").click()
    assert page.evaluate(FITS) == fitted


def test_a_chain_runs_downwards_on_a_phone_and_still_lights(show):
    page = show(result_of([f"node{n} leadsTo node{n + 1}" for n in range(6)]))
    first, last = (label(page, 0, f"node{n}").bounding_box() for n in (0, 6))
    assert last["x"] - first["x"] > abs(last["y"] - first["y"])
    page.set_viewport_size({"width": 390, "height": 844})
    page.wait_for_function(f"() => ({FITS})().every(([inside, scale]) => inside && scale >= 1)")
    label(page, 0, "node1").hover()
    assert page.evaluate(LIT) == [["ex:node1"]] and page.locator("g.edge.near").count() == 2


def test_a_long_result_opens_on_its_top_and_the_whole_is_a_click_away(show, tmp_path):
    result = Reasoner().lgg(shops(tmp_path))
    page = show(result)
    heading = page.locator("article:visible .top").first
    assert page.inner_text("[aria-selected=true]") == "Top 25" and "top 25" in heading.inner_text()
    assert (fits := page.evaluate(FITS)) and all(inside and scale > 0.6 for inside, scale in fits)
    page.get_by_role("tab", name="Whole lgg").click()
    assert f"{len(result)} triples" in heading.inner_text()
    assert (fits := page.evaluate(FITS)) and all(inside for inside, _ in fits)


def test_the_differences_show_what_changed_and_where(show):
    page = show(Reasoner().lgg(EXAMPLES / "diff" / "before.ttl", EXAMPLES / "diff" / "after.ttl"))
    page.get_by_role("tab", name="Differences").click()
    before, after, text = page.locator("article:visible section").all()
    for side, own, other in ((before, "Professor", "Researcher"), (after, "Researcher", "Professor")):
        assert f"ex:{own}" in side.text_content() and other not in side.text_content()
        solid = side.locator("g.edge:not(:has([stroke-dasharray])) text").all_text_contents()
        assert [verb.strip() for verb in solid] == ["owl:someValuesFrom"]
    assert "- owl:someValuesFrom ex:Professor" in text.locator("del").last.inner_text()
    after.locator("text", has_text="someValuesFrom").hover()
    assert "owl:someValuesFrom ex:Researcher" in page.inner_text("footer")
