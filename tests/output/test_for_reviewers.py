"""What a reviewer expects of a report."""

import base64
import datetime
import html
import re
import warnings

import numpy as np
import pytest
from matplotlib.figure import Figure

import tsuriai as ts
from tsuriai.output.remarks import without_flags
from tsuriai.structure.model_text import model_text

NAMES = ["B1", "1F", "2F", "3F", "<R>"]
SUITE = "".join(
    f'[[record]]\nname = "波{number}"\nfile = "sample:sylmar"\ncomponent = "1"\npgv = {pgv}\n'
    for number, pgv in enumerate([0.1, 0.15, 0.2, 0.25, 0.5, 0.9], 1)
)


def text_of(part):
    return html.unescape(" ".join(re.sub(r"(?s)<style>.*</style>|<[^>]*>", " ", part).split()))


def tables(page):
    """Return each table's rows under its caption, without the number."""
    return {
        text_of(re.search(r"<caption>\S+ \d+(.*?)</caption>", table)[1]): [
            list(map(text_of, re.findall(r"(?s)<t[dh][ >].*?</t[dh]>", row)))
            for row in re.findall(r"(?s)<tr>.*?</tr>", table)
        ]
        for table in re.findall(r"(?s)<table.*?</table>", page)
    }


def pictures(page):
    found = re.findall(r'base64,([^"]*)" alt="([^"]*)"', page)
    return {html.unescape(alt): base64.b64decode(svg).decode() for svg, alt in found}


@pytest.fixture(scope="module")
def named(rc5):
    storeys = [storey.replace(name=name) for storey, name in zip(rc5.storeys, NAMES, strict=True)]
    return rc5.replace(storeys=storeys)


@pytest.fixture(scope="module")
def runs(named, tmp_path_factory):
    suite = tmp_path_factory.mktemp("suite") / "suite.toml"
    suite.write_text(SUITE, encoding="utf-8")
    return ts.run_many(named, ts.read_records(suite))


@pytest.fixture(scope="module")
def page(runs, tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "report.html"
    ts.report(runs, path)
    return path.read_text(encoding="utf-8")


def test_the_verdict_table_comes_first_and_names_what_governs(page, runs):
    first = page[: page.index("<nav>")]
    drift = runs[5].peak_drift[0]
    assert drift > 0.0175
    assert tables(first)["Criteria and verdicts"][1] == [
        "storey drift",
        "17.5 mm (1/200)",
        f"{1000 * drift:.1f} mm (1/{3.5 / drift:.0f})",
        f"{drift / 0.0175:.3f}",
        "波6",
        "B1",
        "NG",
    ]
    assert "Overall: NG" in first
    assert f"{datetime.date.today()} · tsuriai {ts.__version__}" in first


def test_contents_list_every_part_and_all_tables_and_figures_are_numbered(page):
    headings = re.findall(r'<h2 id="(.*?)">(.*?)</h2>', page)
    assert re.findall(r'<a href="#(.*?)">\d+\. (.*?)</a>', page) == headings
    for words, tag in (("Table", "<table"), ("Figure", "<figure")):
        numbers = re.findall(rf"caption>{words} (\d+)", page)
        assert numbers == [str(n + 1) for n in range(page.count(tag))]


def test_storeys_stand_by_name_with_the_roof_on_top(page):
    by_storey = [rows for rows in tables(page).values() if rows[0][0] == "storey"]
    assert len(by_storey) > 7
    assert {tuple(row[0] for row in rows[1:]) for rows in by_storey} == {tuple(NAMES[::-1])}
    assert "<R>" not in page


def test_every_wave_is_listed_and_drawn_beside_the_spectrum_of_its_own_level(page):
    waves = [f"波{number}" for number in range(1, 7)]
    assert sorted(row[0] for row in tables(page)["Every record, the worst first"][1:]) == waves
    drawn = {re.search(r"level \d|$", alt)[0]: svg for alt, svg in pictures(page).items()}
    assert [wave for wave in waves if wave in drawn["level 1"]] == waves[:4]
    assert [wave for wave in waves if wave in drawn["level 2"]] == waves[4:]
    assert "very rare" not in drawn["level 1"]
    assert "very rare" in drawn["level 2"]


def test_each_wave_has_a_line_beside_the_envelope_and_the_limit(runs):
    ax = Figure().subplots()
    ts.plots.envelope(ax, runs)
    lines = {line.get_label().strip(): line.get_xdata() for line in ax.lines}
    angles = np.array([run.peak_drift for run in runs]) / [3.5, 2.6, 2.6, 2.6, 2.6]
    assert list(lines) == [*(f"波{number}" for number in range(1, 7)), "envelope", "limit"]
    assert lines["波3"] == pytest.approx(angles[2])
    assert lines["envelope"] == pytest.approx(angles.max(axis=0))
    assert lines["limit"] == pytest.approx([1 / 200] * 5)


def test_the_modes_are_those_of_the_textbook(tmp_path):
    # Two equal storeys with k/m = 100: ω² = 100·(3 ∓ √5)/2, and the shapes have the golden ratio.
    storey = {"mass": 100, "height": 3, "frame": {"rule": "elastic", "stiffness": 10_000}}
    runs = ts.run_many(ts.Building(storeys=[storey] * 2), ts.read_records("sample:sylmar"))
    ts.report(runs, tmp_path / "r.html")
    found = tables((tmp_path / "r.html").read_text(encoding="utf-8"))
    assert found["Natural periods and participation factors"][1:] == [
        ["1", "1.017", "1.171", "189.4", "94.7%"],
        ["2", "0.388", "-0.276", "10.6", "5.3%"],
    ]
    shapes = found["Mode shapes u, at the floor on top of each storey"]
    assert shapes[1:] == [["2", "1.000", "0.618"], ["1", "0.618", "-1.000"]]


def test_names_outlive_a_results_file(runs, tmp_path):
    ts.save(runs, tmp_path / "r.h5")
    back = ts.load(tmp_path / "r.h5")
    assert [storey.name for storey in back.building.storeys] == NAMES
    assert [run.record for run in back] == [f"波{number}" for number in range(1, 7)]


def test_the_energy_report_states_its_notification_and_factors(tmp_path):
    # By hand, for soil 2 at T = 1.2 × 0.5 s: S0 = 1.6, Gs = 1.5 and r = 0.9.
    method = {"soil": 2, "zone": 0.9, "period": 0.5, "period_factor": 1.2}
    building = ts.read_model("example:steel9")
    ts.report(
        ts.energy_method(ts.Building(storeys=building.storeys, energy_method=method)),
        tmp_path / "e.html",
    )
    page = (tmp_path / "e.html").read_text(encoding="utf-8")
    assert "Notification 631 of 2005" in page[: page.index("<nav>")]
    assert "a damper in storeys 1–9 (no limit_eta)" in page[: page.index("<nav>")]
    headings, very_rare, _ = tables(page)["The design earthquake"]
    found = {key.split()[0]: cell for key, cell in zip(headings, very_rare, strict=True)}
    assert [found[key] for key in ("S0", "Z", "Gs", "r")] == ["1.600", "0.90", "1.500", "0.900"]
    assert float(found["V"]) == pytest.approx(0.6 / (2 * np.pi) * 8 * 0.9 * 1.5 * 0.9, abs=5e-4)


@pytest.mark.parametrize(("lang", "warning"), [("en", "is no multiple"), ("ja", "整数倍でない")])
def test_a_report_has_the_commands_warnings_and_no_flags(cli, named, tmp_path, lang, warning):
    (tmp_path / "m.toml").write_text(model_text(named), encoding="utf-8")
    command = "verify m.toml sample:sylmar --trim 0,4.6 --step 0.003 --report r.html --out r.h5"
    done = cli(*command.split(), "--lang", lang)
    assert warning in done.err
    assert "--" in done.err
    assert "--match" in done.out
    assert cli("report", "r.h5", "later.html", "--lang", lang).code == 0
    for name in ("r.html", "later.html"):
        page = (tmp_path / name).read_text(encoding="utf-8")
        assert page.partition("</nav>")[2].partition("</ul>")[0].count("<li>") == done.err.count(
            "warning:" if lang == "en" else "警告:"
        )
        assert warning in page
        assert "--" not in text_of(page)


@pytest.mark.parametrize(
    ("said", "written"),
    [
        ("It is weak. --match scales each.", "It is weak."),
        ("It moves 3.5 %; try a --step below 0.1 s. See 2.1.", "It moves 3.5 %. See 2.1."),
        ("弱い。--match でそろう。以上。", "弱い。以上。"),
        ("A--B is a name.", "A--B is a name."),
    ],
)
def test_only_the_clause_with_a_flag_is_left_out(said, written):
    assert without_flags(said) == written


@pytest.mark.parametrize("headings", ["storey,name", "層,階名", "層,名称"])
def test_a_storey_table_names_its_storeys(tmp_path, headings):
    rest = ",100,3,bilinear,900,0.01\n"
    table = f"{headings},mass,height,rule,yield_force,yield_drift\n2,1{rest}1,地下{rest}"
    (tmp_path / "s.csv").write_text(table, encoding="utf-8")
    (tmp_path / "m.toml").write_text('storeys = "s.csv"')
    assert [storey.name for storey in ts.read_model(tmp_path / "m.toml").storeys] == ["地下", "1"]


def test_a_name_for_several_records_keeps_them_apart(tmp_path):
    (tmp_path / "s.toml").write_text('[[record]]\nname = "A"\nfile = "sample:el-centro"')
    found = [(record.name, record.component) for record in ts.read_records(tmp_path / "s.toml")]
    assert found == [("A", "180"), ("A", "270")]


def test_a_report_from_python_says_that_it_lacks_the_warnings(page, cli, tmp_path):
    assert "does not list the warnings" in page
    cli("energy", "example:rc5", "--report", tmp_path / "r.html")
    assert "does not list the warnings" not in (tmp_path / "r.html").read_text(encoding="utf-8")


def test_an_idas_first_page_gives_the_runs_limit_and_what_is_unchecked(steel9, tmp_path):
    records = ts.read_records(["sample:el-centro", "sample:pacoima"], trim=(0, 12), pad=4)
    result = ts.ida(steel9, records, np.linspace(0.5, 6, 12))
    ts.report(result, tmp_path / "r.html")
    front = text_of((tmp_path / "r.html").read_text(encoding="utf-8").partition("<nav>")[0])
    median = result.summary.fragilities[0].median
    assert f"reach the first limit (drift) at scale = {median:.4g}" in front
    assert "a damper in storeys 1–9 (no limit_eta)" in front


def test_a_studys_report_explains_itself_and_is_all_japanese(rc5, strong_part, tmp_path):
    strength = {"distribution": "uniform", "low": 0.7, "high": 1.0}
    keys = {"model": rc5, "samples": 20, "parameters": {"strength": strength}}
    with warnings.catch_warnings(action="ignore", category=ts.InputWarning):
        result = ts.study(keys | {"record": [strong_part]})
    ts.report(result, tmp_path / "r.html", lang="ja")
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "全 20 ケース" in page and "建物は 20 棟" in page
    rows = tables(page)["応答値/予測値"]
    assert rows[1][0] == "全解析"
    assert re.fullmatch(r"0\.7\d*～0\.\d+", rows[2][1])
