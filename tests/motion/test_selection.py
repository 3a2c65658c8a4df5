"""Choosing and scaling records, their further measures, and records as Python handles them."""

import zipfile
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure

import tsuriai as ts
from support import G, same
from tsuriai.motion.selection import nearest_set

SAMPLES = [f"sample:{name}" for name in ("el-centro", "pacoima", "corralitos", "sylmar")]
PERIODS = [0.2, 0.5, 1.0, 2.0]
TIME = np.arange(2001) * 0.005
TONE = ts.Record(np.cos(2 * np.pi * TIME), 0.005)


@pytest.fixture(scope="module")
def eight():
    return ts.read_records(SAMPLES)


def test_the_code_spectrum(steel9):
    assert ts.code_spectrum([0.1, 0.3, 2]) == pytest.approx([6.2, 8, 2.56])
    assert ts.code_spectrum(2, soil=2, level="rare", zone=0.9) == pytest.approx(0.512 * 2.025 * 0.9)
    assert ts.code_spectrum(2, building=steel9) == ts.code_spectrum(2, soil=2)


def test_level_and_match_are_those_of_verify(steel9, eight):
    strong = eight[:2]
    assert ts.level(steel9, strong) == pytest.approx(ts.verify(steel9, strong).column("level"))
    assert ts.level(steel9, ts.match(steel9, strong[0])) == pytest.approx(1)
    read = ts.read_records(SAMPLES[0], building=steel9, match=True)
    assert [r.scale for r in read] == [r.scale for r in ts.match(steel9, strong)]


def test_the_set_is_the_best_of_all(eight):
    logs = np.log(ts.spectrum(eight, PERIODS).sa / ts.code_spectrum(PERIODS, soil=2))
    scales, shapes = np.exp(-logs.mean(axis=1)), logs - logs.mean(axis=1, keepdims=True)
    misfits = {
        rows: np.sqrt(np.mean(shapes[list(rows)].mean(axis=0) ** 2))
        for rows in combinations(np.flatnonzero(scales <= 4), 3)
    }
    best = min(misfits, key=misfits.get)
    found = ts.select(eight, count=3, max_scale=4, soil=2, periods=PERIODS)
    assert (found.misfit, found.left_out) == (pytest.approx(misfits[best]), 2)
    assert [record.scale for record in found] == pytest.approx(scales[list(best)])
    spectra = ts.spectrum(found, PERIODS).sa
    assert found.mean == pytest.approx(np.exp(np.log(spectra).mean(axis=0)))


def test_swaps_find_a_pair_that_cancels_among_nearer_rows(rng):
    rows = np.vstack([1 + 0.1 * rng.normal(size=(40, 6)), np.full(6, 5.0), np.full(6, -5.0)])
    assert nearest_set(rows, 2).tolist() == [40, 41]


def test_without_a_count_the_suite_freezes_the_match(cli):
    assert cli("select", *SAMPLES[:2], "--model", "example:steel9", "--out", "set.toml").code == 0
    matched = ts.read_records(SAMPLES[:2], building=ts.read_model("example:steel9"), match=True)
    frozen = ts.read_records("set.toml")
    assert [r.component for r in frozen] == [r.component for r in matched]
    assert [r.scale for r in frozen] == pytest.approx([r.scale for r in matched], rel=1e-12)


def test_a_suite_names_files_in_folders_and_archives_with_their_options(cli, eight):
    Path("waves").mkdir()
    Path("sets").mkdir()
    texts = ["".join(f"{a}\n" for a in r.acceleration[:1500] * 100) for r in eight[:3]]
    Path("waves/a.dat").write_text(texts[0])
    with zipfile.ZipFile("waves/more.zip", "w") as archive:
        archive.writestr("x/b.dat", texts[1])
        archive.writestr("y/b.dat", texts[2])
    options = {"unit": "gal", "dt": 0.01, "trim": (0, 12), "pad": 5, "pgv": 0.3}
    found = ts.select(ts.read_records(["waves", "wave:level=rare,seed=2"], **options), level="rare")
    found.write_suite("sets/set.toml")
    assert 'file = "../waves/more.zip/y/b.dat"' in Path("sets/set.toml").read_text()
    again = ts.read_records("sets/set.toml")
    assert [r.acceleration.tolist() for r in again] == [r.acceleration.tolist() for r in found]
    with pytest.raises(ts.InputError, match="no such file"):
        ts.read_records("waves/more.zip/c.dat")


def test_a_target_of_one_s_own_and_its_plot(cli):
    Path("target.csv").write_text("period [s],Sa [gal]\n0.1,500\n3,500\n")
    command = "select", *SAMPLES, "--target", "target.csv", "--count", 2
    found = cli(*command, "--periods", "0.2:2:10", "--plot", "set.png", "--json").json
    assert (found["target"], len(found["chosen"])) == (pytest.approx([5] * 10), 2)
    assert Path("set.png").exists()
    assert "must cover 0.1 to 5 s" in cli(*command).err


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"count": 9}, "from 1 to the 8 records"),
        ({"count": 1.5}, "must be whole"),
        ({"count": 7, "max_scale": 4}, r"only 6 records .* max_scale=\d"),
        ({"count": 2, "periods": 1.0}, "give periods="),
    ],
)
def test_a_set_that_cannot_be_had(eight, options, message):
    with pytest.raises(ts.InputError, match=message):
        ts.select(eight, **options)


def test_a_changed_record_cannot_go_into_a_suite(eight, tmp_path):
    with pytest.raises(ts.InputError, match="as they were read"):
        ts.select([eight[0].padded(1)]).write_suite(tmp_path / "set.toml")


def test_cav_and_the_average_acceleration(cli, el_centro):
    assert ts.measures(TONE).cav == pytest.approx(10 * 2 / np.pi, rel=1e-3)
    psa = ts.spectrum(el_centro, np.linspace(0.16, 2.4, 100)).psa
    assert ts.measures(el_centro, period=0.8).sa_avg == pytest.approx(np.prod(psa**0.01))
    (row, _) = cli("record", "sample:el-centro", "--pgv", 0.5, "--period", 0.8, "--json").json[
        "records"
    ]
    assert row["sa_avg"] == pytest.approx(np.prod(psa**0.01))


def test_an_ida_scales_to_the_average_acceleration(steel9, el_centro, tmp_path):
    ts.ida(steel9, [el_centro], [2.0], measure="sa_avg", out=tmp_path / "ida.h5")
    result = ts.load(tmp_path / "ida.h5")
    scaled = el_centro.scaled(result[0].scale / el_centro.scale)
    assert ts.measures(scaled, period=result.periods[0]).sa_avg == pytest.approx(2)


def test_rotd50_of_a_motion_along_one_line(strong_part):
    """Its peak in any direction is |cos| of the whole, and the median of that is 1/√2."""
    x, y = (ts.Record(strong_part.acceleration * f(0.3), 0.01) for f in (np.cos, np.sin))
    whole = ts.spectrum(ts.Record(strong_part.acceleration, 0.01), PERIODS)
    assert ts.rotd50(x, y, PERIODS).psa == pytest.approx(whole.psa / np.sqrt(2), rel=2e-3)


def test_rotd50_needs_a_pair_at_right_angles(cli, eight):
    (row,) = cli("spectrum", SAMPLES[0], "--rotd50", "--periods", "0.5,1", "--json").json["records"]
    assert row["sd"] == ts.rotd50(*eight[:2], [0.5, 1]).sd.tolist()
    with pytest.raises(ts.InputError, match="right angles"):
        ts.rotd50(eight[0], eight[2])
    with pytest.warns(ts.InputWarning, match="different factors"):
        ts.rotd50(eight[0], eight[1].scaled(2), 1.0)
    assert "in pairs" in cli("spectrum", SAMPLES[0], "--component", 1, "--rotd50").err


def test_a_record_from_an_array_does_what_the_options_do(eight):
    made = ts.Record(eight[0].acceleration / G, eight[0].dt, unit="g")
    made = made.trimmed(1, 30).without_baseline().filtered(0.2, 20).padded(3).scaled(pgv="50 kine")
    options = {"trim": (1, 30), "baseline": True, "band": (0.2, 20), "pad": 3, "pgv": 0.5}
    read = ts.read_record(SAMPLES[0], component=1, **options)
    assert made.acceleration == pytest.approx(read.acceleration, abs=1e-9)
    assert made.scaled(pga="400 gal").pga == pytest.approx(4)
    with pytest.raises(ts.InputError, match="only one of"):
        made.scaled(2, pgv=0.5)


def test_velocity_and_displacement():
    angle = 2 * np.pi * TIME
    assert TONE.scaled(2).velocity == pytest.approx(np.sin(angle) / np.pi, abs=1e-4)
    assert TONE.displacement == pytest.approx((1 - np.cos(angle)) / (2 * np.pi) ** 2, abs=1e-5)


@pytest.mark.parametrize(
    ("function", "field"),
    [
        (lambda records: ts.spectrum(records, PERIODS), "sd"),
        (ts.measures, "pgv"),
        (lambda records: ts.oscillators(records, period=PERIODS, strength=0.2), "ductility"),
        (lambda records: ts.inelastic_spectrum(records, PERIODS, ductility=2), "strength"),
    ],
)
def test_several_records_give_each_one_s_result(eight, function, field):
    together, alone = function(eight[:2]), [function(record) for record in eight[:2]]
    assert all(map(same, together, alone))
    assert np.array_equal(getattr(together, field), [getattr(one, field) for one in alone])


def test_several_ductilities_and_their_plot(el_centro):
    found = ts.inelastic_spectrum(el_centro, PERIODS, ductility=[2, 4])
    assert same(found[1], ts.inelastic_spectrum(el_centro, PERIODS, ductility=4))
    several, single = Figure().subplots(2)
    ts.plots.spectra(several, found)
    assert [line.get_label()[-5:] for line in several.lines] == ["μ = 2", "μ = 4"]
    ts.plots.spectra(single, found[0], quantity="strength")
    assert single.lines[0].get_ydata().tolist() == found.strength[0].tolist()


def test_a_record_that_is_given_twice_is_chosen_once(eight):
    again = [*eight, *(record.scaled(2) for record in eight), *eight]
    once, thrice = (ts.select(given, count=5, periods=PERIODS) for given in (eight, again))
    assert [record.pga for record in thrice] == [record.pga for record in once]
    with pytest.raises(ts.InputError, match="only 8 of the records differ"):
        ts.select(again, count=9, periods=PERIODS)
