"""The report, in a real browser."""

import re
import shutil

import pytest

import tsuriai as ts
from support import ROOT, RULE_NAMES
from tsuriai.output.reports.runs import report_html
from tsuriai.output.words import language

NAME = "<b>A&B</b><script>document.title='x'</script>"
A4_TEXT_WIDTH = round(178 / 25.4 * 96)


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if not path:
        pytest.skip("Chromium is not on the PATH")
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=path, args=quiet)


@pytest.fixture(scope="module")
def result(rc5, strong_part):
    record = ts.Record(strong_part.unscaled, 0.01, "<i>波</i>")
    return ts.verify(rc5.replace(name=NAME), [record.scaled(0.6), record.scaled(2)])


@pytest.mark.parametrize(("lang", "verdict"), [("en", "Verdict"), ("ja", "判定")])
def test_the_report_stands_alone_and_fits_a4(browser, result, tmp_path, lang, verdict):
    path = tmp_path / "report.html"
    ts.report(result, path, lang=lang)
    page, requests = browser.new_page(viewport={"width": A4_TEXT_WIDTH, "height": 1000}), []
    page.on("request", lambda request: requests.append(request.url))
    page.emulate_media(media="print")
    page.goto(path.as_uri())
    assert [url for url in requests if not url.startswith("data:")] == [path.as_uri()]
    assert (page.title(), page.inner_text("h1"), page.locator("b, i, script").count()) == (
        NAME,
        NAME,
        0,
    )
    assert page.locator("h2").first.inner_text() == verdict
    assert set(page.evaluate("[...document.images].map(one => one.naturalWidth > 0)")) == {True}
    assert page.evaluate("document.documentElement.scrollWidth") <= A4_TEXT_WIDTH
    assert "= 380.3 kN·m" in page.inner_text("ol")
    size = re.search(rb"/MediaBox \[0 0 (\d+)\S* (\d+)", page.pdf(prefer_css_page_size=True))
    assert (int(size[1]), int(size[2])) == pytest.approx((595, 842), abs=1)


def english_words(page):
    text = re.sub(r"(?s)<style>.*</style>|<[^>]*>|&\w+;", " ", page)
    return set(re.findall(r"\b[a-z]{4,}\b", text)) - {"tsuriai", "match", "assumed", *RULE_NAMES}


@pytest.mark.parametrize("example", ["rc5", "oil5", "isolated5"])
@pytest.mark.parametrize("analysis", [ts.verify, ts.run_many])
def test_the_japanese_report_leaves_no_phrase_in_english(result, example, analysis):
    building = ts.read_model(f"example:{example}").replace(name="棟")
    with language("ja"):
        assert english_words(report_html(analysis(building, result.records))) == set()


@pytest.mark.parametrize("kind", ["run", "verify", "ida", "study"])
def test_a_file_of_format_1_gives_a_report_without_gaps(tmp_path, kind):
    ts.report(ts.load(ROOT / "tests" / "data" / f"format-1-{kind}.h5"), tmp_path / "r.html")
    assert "nan" not in re.findall(r"\w+", re.sub("<[^>]*>", " ", read(tmp_path / "r.html")))


def read(path):
    return path.read_text(encoding="utf-8")


def test_python_writes_the_report_of_a_closed_form(rc5, tmp_path):
    path = tmp_path / "energy.html"
    ts.report(ts.energy_method(rc5), path, lang="ja")
    assert "= 380.3 kN·m" in read(path)
    with pytest.raises(ts.InputError, match="the file exists"):
        ts.report(ts.energy_method(rc5), path)
    with pytest.raises(ts.InputError, match="no report of a Building"):
        ts.report(rc5, path, force=True)
    assert "= 380.3 kN·m" in read(path)
