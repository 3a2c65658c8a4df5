"""The reports of a retrofit's steps, each written from its result alone."""

import re
import tomllib
from pathlib import Path

import numpy as np
import pytest

import tsuriai as ts
from support import one_storey, spring
from tsuriai.output.drawing.fits import pushover_figure
from tsuriai.output.drawing.retrofit import retrofit_figure
from tsuriai.structure.model_file import locate

NAME = "<b>棟</b>"


@pytest.fixture(scope="module")
def results(strong_part):
    frame = one_storey(spring("bilinear", 150, 0.01), name=NAME, energy_method={"period": 0.5})
    record = ts.Record(strong_part.acceleration, strong_part.dt, NAME)
    sized = ts.size_dampers(frame, record, 0.03, added_damping=0.2, correct=True)
    layout = {"count": 2, "angle": 60, "yield_strength": 100, "core_share": 0.5}
    connection = tomllib.loads(locate("example:connection").read_text(encoding="utf-8"))
    pushover = {
        "drift": [0.004, 0.016, 0.08],
        "frame_shear": [1600, 6400, 6400],
        "damper_shear": [1000, 1000, 1000],
        "beam_ductility": [0.25, 1, 5],
    }
    path = np.interp(np.arange(0, 7, 0.02), range(8), [0, 0.02, -0.02, 0.04, -0.04, 0.06, -0.06, 0])
    test = path, ts.loop(spring("bilinear", 87, 0.018), path).force
    return {
        "dampers": sized,
        "braces": ts.size_braces(sized.sized.building, **layout, drift=0.03),
        "connection": ts.check_connection(connection | {"name": NAME}),
        "pushover": ts.fit_pushover(
            pushover, mass=900, height=4, beam_limit="4/4.5/3", settings={"name": NAME}
        ),
        "cyclic": ts.fit_cyclic(test, height=2.1),
    }


@pytest.mark.parametrize("lang", ["en", "ja"])
@pytest.mark.parametrize(
    ("step", "by_hand"),
    [
        ("dampers", "(1 − 1/8)) = 0.449"),
        ("braces", "2 × 67.32 × cos 60° = 67.32 kN"),
        ("connection", "0.4 × 1,000 × 0.7660 = 306.4 kN·m"),
        ("pushover", "2 × 358.4/400,000) = 0.016 m"),
        ("cyclic", "h/150 = 14 mm"),
    ],
)
def test_a_report_shows_its_working_in_one_language(results, tmp_path, step, by_hand, lang):
    ts.report(results[step], tmp_path / "report.html", lang=lang)
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert by_hand in page
    assert "<b>" not in page
    if lang == "ja":
        text = re.sub(r"(?s)<style>.*</style>|<[^>]*>|&\w+;|cyclic test", " ", page)
        assert set(re.findall(r"\b[a-z]{4,}\b", text)) <= {"tsuriai", "nkey", "correct"}


def test_a_failed_check_heads_the_report(cli):
    steep = cli("example", "connection").out.replace("angle = 50", "angle = 85")
    Path("c.toml").write_text(steep, encoding="utf-8")
    assert cli("connection", "c.toml", "--report", "c.html", "--lang", "ja").code == 0
    page = Path("c.html").read_text(encoding="utf-8")
    assert '"verdict fails"><p>検定を満足しない項目がある：梁のねじれ。' in page


@pytest.mark.parametrize(
    "command",
    [
        "connection example:connection --report",
        "energy example:rc5 --report",
        "verify example:rc5 --report",
        "run example:rc5 sample:el-centro --report",
        "report kept.h5",
    ],
)
def test_a_report_is_not_written_under_another_formats_name(cli, command):
    outcome = cli(*command.split(), "c.pdf")
    assert outcome.code == 2
    assert "name it .html" in outcome.err
    assert not Path("c.pdf").exists()


def test_python_writes_no_report_under_another_formats_name(results, tmp_path):
    with pytest.raises(ts.InputError, match=r"name it \.html"):
        ts.report(results["dampers"], tmp_path / "c.docx")


def test_the_plots_start_at_zero_and_name_their_lines(results):
    assert [ax.get_xlim()[0] for ax in retrofit_figure(results["dampers"]).axes] == [0, 0]
    (legend,) = pushover_figure(results["pushover"].storeys).legends
    colours = {line.get_label(): line.get_color() for line in legend.get_lines()}
    assert colours["frame, pushover"] != colours["damper, pushover"]
