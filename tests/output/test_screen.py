"""What a terminal shows: one screen by default, and nothing lost on the way."""

import os
import subprocess
from pathlib import Path

import numpy as np
import pytest

import tsuriai as ts
from support import TSURIAI
from tsuriai.output.tables import screen
from tsuriai.output.tables.runs import runs_page
from tsuriai.output.tables.table import Table, angle
from tsuriai.output.tables.verification import verification_page

LONG_NAME = "平成7年兵庫県南部地震_神戸海洋気象台_" * 4


def many(record, count):
    named = [ts.Record(record.unscaled, record.dt, f"{LONG_NAME}{i}") for i in range(count)]
    return [one.scaled(scale) for one, scale in zip(named, np.linspace(0.5, 9, count), strict=True)]


def assert_one_screen(page):
    lines = screen.lines_of(page)
    assert len(lines) <= 50
    assert max(map(screen.width_of, lines)) <= 100
    return " ".join(" ".join(lines).split())


@pytest.mark.parametrize("count", [1, 2, 200])
@pytest.mark.parametrize("name", ["steel9", "steel9-bare"])
def test_any_number_of_records_fits_one_screen(strong_part, name, count):
    building = ts.read_model(f"example:{name}").replace(p_delta=True)
    dampers = [s.replace(damper={"limit_eta": 50}) if s.damper else s for s in building.storeys]
    building, records = building.replace(storeys=dampers), many(strong_part, count)
    result = ts.verify(building, records, step=0.01, cycle_factor=3)
    text = assert_one_screen(verification_page(result))
    predicted = result.energy_method.peak_drift[0]
    assert f"{1000 * predicted:.1f} 1/{4.1 / predicted:.0f}" in text
    assert text.index("The design") < text.index("All records") < text.index("The worst records")
    runs = ts.run_many(building, records, step=0.01)
    assert f"{1000 * runs.column('peak_drift')[:, 0].max():.2f}" in assert_one_screen(
        runs_page(runs)
    )


@pytest.mark.parametrize("command", ["verify", "run"])
def test_details_prints_every_run(cli, command):
    words = command, "example:steel9", "sample:el-centro", "sample:pacoima", "--scale", "2"
    assert cli(*words).out.count(" × 2\n") == 0
    assert cli(*words, "--details").out.count(" × 2\n") == 4


def test_the_worst_records_come_first(rc5, strong_part):
    records = [ts.Record(strong_part.unscaled * s, 0.01, f"times {s}") for s in (1, 3, 0.5, 2)]
    text = assert_one_screen(verification_page(ts.verify(rc5, records)))
    table = text[text.index("The worst records") :]
    assert table.index("times 3") < table.index("times 2") < table.index("times 1")


@pytest.mark.parametrize(
    ("radians", "text"), [(0.005, "1/200"), (1 / 1234.4, "1/1234"), (0.4, "1/2.5"), (0, None)]
)
def test_angles(radians, text):
    assert angle(radians) == text


def test_columns_line_up_under_japanese_names_and_no_name_steers_the_terminal():
    table = Table().name("record", ["神戸", "a\x1b[2Jb"]).add("x", [1.5, 22.25], ".2f")
    lines = screen.lines_of([table])
    assert len(set(map(screen.width_of, lines))) == 1
    assert "\x1b" not in "".join(lines)


@pytest.mark.parametrize("encoding", ["cp932", "cp1252"])
def test_redirected_output_loses_nothing(cli, encoding):
    def printed(*words):
        env = os.environ | {"PYTHONIOENCODING": encoding}
        return subprocess.run([*TSURIAI, *words], env=env, capture_output=True, check=True).stdout

    Path("c.toml").write_bytes(printed("example", "connection"))
    original = cli("connection", "example:connection", "--json").json
    assert cli("connection", "c.toml", "--json").json == original
    table = printed("energy", "example:rc5").decode(encoding)
    assert ("?" in table, "\\u" in table, "Margin 1.31" in table) == (False, False, True)
