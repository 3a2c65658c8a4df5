"""Nothing that holds figures is passed over in silence, in any kind of table."""

import json
import warnings
from pathlib import Path

import numpy as np
import pytest

import tsuriai as ts
from support import SHARED, G, needs_shared
from tsuriai.files.paths import read_test

GAL = np.round(150 * np.sin(0.31 * np.arange(200)) * np.hanning(200), 2)
ONE = "".join(f"{a}\n" for a in GAL)
TIMED = "".join(f"{i / 100},{a}\n" for i, a in enumerate(GAL))
STOREYS = "階,重量(kN),階高(m),復元力特性,降伏耐力(kN),降伏変位(mm)\n"
ROWS = "3,3000,3.5,bilinear,1767,16\n2,3000,3.5,bilinear,2761,16\n1,3000,3.5,bilinear,3314,16\n"
STEPS = "".join(f"{n},{2 * n},{min(100 * n, 600 + n)}\n" for n in range(1, 31))


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("model.toml").write_text(
        'storeys = "t.csv"\n[energy_method]\nsoil = 2\nperiod_factor = 1.2'
    )
    with warnings.catch_warnings(action="error", category=ts.InputWarning):
        yield


def written(text):
    Path("t.csv").write_text(text, encoding="utf-8")
    return Path("t.csv")


def records(text, **options):
    return ts.read_records(written(text), **options)


def storeys(text):
    written(text)
    return ts.read_model("model.toml").storeys


def pushover(text):
    return ts.fit_pushover(written(text), mass=300, height=3.5, limit_drift="1/60")


def cyclic(text):
    return read_test(written(text), 2.0)


# Each reader, with a table of which {} follows the name of a column that it reads.
TABLES = {
    records: "時間(s),加速度{}(gal)\n" + TIMED,
    storeys: STOREYS.replace("降伏耐力", "降伏耐力{}") + ROWS,
    pushover: "step,層間変位{}(mm),層せん断力(kN)\n" + STEPS,
    cyclic: "step,変位{}(mm),荷重(kN)\n" + STEPS,
}
every_reader = pytest.mark.parametrize("read", TABLES)


@every_reader
@pytest.mark.parametrize(
    "words",
    ["×10", " x10 ", "×10^-3", "×10⁻³", "×10³", "*100", "/1000", "÷10", "(×0.1)", "(1/10)", "10倍"],
)
def test_a_multiplier_in_a_heading_is_refused(read, words):
    with pytest.raises(ts.InputError, match="states a multiplier"):
        read(TABLES[read].format(words))


@every_reader
@pytest.mark.parametrize("is_footnote", [False, True])
@pytest.mark.parametrize(
    "line",
    [
        "単位: gal (×10^-1)",
        "Scale factor: 0.1",
        "ScaleFactor,0.01",
        "SCALE=980",
        "Gain 100",
        "Scale factor is 1/2",
        "SF=0.1",
        "Unit: 2.5 gal",
        "Normalized by 980",
        "倍率：0.1",
        "換算係数 0.0625",
        "値は10倍してある",
        "単位: 0.1mm",
        "単位: 千kN",
        "Unit: 1/1000 g",
        "0.01gal単位",
        "Multiply all values by 0.01",
        "1 count = 0.25 gal",
        "in tenths of their unit",
        "Scale factor: -1",
        "Facteur d'échelle : 0.1",
        "Skalierungsfaktor 0.1",
        "比例因子: 0.1",
        "Amplitude x 2",
        "x0.5",
        "振幅 50%",
        "values in 0.1 gal",
        "A/D: 0.0598 gal/digit",
        "Values are multiplied by ten",
        "十分の一",
    ],
)
def test_a_multiplier_in_a_title_or_a_footnote_is_refused(read, line, is_footnote):
    table = TABLES[read].format("")
    with pytest.raises(ts.InputError, match="states a multiplier"):
        read(f"{table}※ {line}\n" if is_footnote else f"{line}\n{table}")


@every_reader
@pytest.mark.parametrize(
    "line",
    [
        "Scale factor: 1.0",
        "柱 600×600 スパン 7.2m×3",
        "X1 frame of specimen C10-2 on 2024/10/10",
        "Full scale 2000",
        "Offset: 0.0",
        "Station 117, 1940/05/18 20:37, Magnitude: 7.1, Lat. 32.79",
        "El Centro 1940 NS, version 2.1",
        "表3.2 5階建て事務所の諸元",
        "Max 100",
        "BCJ-L2 / 100 Hz",
        "累積塑性変形倍率 20",
    ],
)
def test_figures_that_describe_a_table_need_no_word(read, line):
    assert read(f"{line}\n{TABLES[read].format('')}")


@every_reader
@pytest.mark.parametrize(
    "line",
    ["Scale 1/3", "標準せん断力係数 0.2", "Importance factor 1.25", "H = 3 m", "Korrektur: 12"],
)
def test_any_other_quantity_in_a_title_is_named(read, line):
    with pytest.warns(ts.InputWarning, match=f"titles or notes are not used: '{line}'"):
        read(f"{line}\n{TABLES[read].format('')}")


@every_reader
@pytest.mark.parametrize("line", ["Offset: 12.5", "# Bias = -4", "ゼロ点補正 3.2", "Offset (mm),2"])
def test_an_offset_is_refused(read, line):
    with pytest.raises(ts.InputError, match="states an offset"):
        read(f"{line}\n{TABLES[read].format('')}")


@pytest.mark.parametrize("heading", ["本数", "割増係数", "Number of frames"])
def test_a_column_of_factors_is_refused_unless_they_are_ones(heading):
    with pytest.raises(ts.InputError, match=f"column {heading}: .* include this factor"):
        storeys(f"{STOREYS[:-1]},{heading}\n" + ROWS.replace("\n", ",2\n"))
    with pytest.warns(ts.InputWarning, match=f"not used: {heading}"):
        found = storeys(f"{STOREYS[:-1]},{heading}\n" + ROWS.replace("\n", ",1\n"))
    assert found[0].frame.yield_force == 3314


@pytest.mark.parametrize(
    ("heading", "says"),
    [("time (min)", "no unit of time"), ("周期(s)", "a spectrum"), ("Freq (Hz)", "a spectrum")],
)
def test_a_first_column_that_is_not_seconds_is_refused(heading, says):
    with pytest.raises(ts.InputError, match=says):
        records(f"{heading},acc (gal)\n{TIMED}")


@pytest.mark.parametrize("read", [pushover, cyclic])
def test_angles_whose_multiplier_was_left_out_are_refused(read):
    with pytest.raises(ts.InputError, match="no drift angle is 60 rad"):
        read("step,層間変形角(rad),層せん断力(kN)\n" + STEPS)


@pytest.mark.parametrize(
    "heading",
    [
        "accx10(gal)",
        "10*a(gal)",
        "a [g] E-2",
        "a 0.1 gal",
        "a/2 [g]",
        "a (g) /10",
        "a 50% (g)",
        "a10⁻³(g)",
        "a(g)\n倍率,10",
    ],
)
def test_any_arithmetic_in_a_heading_is_refused(heading):
    with pytest.raises(ts.InputError, match="states a multiplier"):
        records(f"time,{heading}\n{TIMED}")


@pytest.mark.parametrize("name", ["NS2", "100", "ch 10", "El Centro 1940", "X1", "NS*1", "B1F/2F"])
def test_figures_that_name_a_column(name):
    assert records(f"time,{name} [gal]\n{TIMED}")[0].component == name


def test_a_unit_that_is_not_known_is_not_replaced_by_the_option():
    with pytest.raises(ts.InputError, match="contradicts the file's milli-g"):
        records(f"Unit: milli-g\ntime,acc\n{TIMED}", unit="gal")


def test_the_user_may_vouch_for_a_record():
    (record,) = records("Scale factor: 1.5\ntime,acc [gal]\n" + TIMED, overrule=True)
    assert record.acceleration == pytest.approx(GAL / 100)


def test_a_unit_with_its_multiplier_is_understood():
    drifts, _ = cyclic("R(×10^-3 rad),Q(kN)\n0,0\n5,50\n-5,-50\n")
    assert drifts == pytest.approx([0, 0.01, -0.01])


@every_reader
@pytest.mark.parametrize("place", [1, 2, -1])
@pytest.mark.parametrize("mark", ["※", "※ ", "注", "*", "*1) "])
def test_a_marked_row_is_not_taken_for_a_note(read, mark, place):
    lines = TABLES[read].format("").splitlines()
    lines[place] = mark + lines[place]
    try:
        found = read("\n".join(lines) + "\n")
    except ts.InputError as error:
        assert "line" in str(error)
    else:  # the mark is on a step's number, which is not read
        assert read is pushover
        assert found.building.storeys == read(TABLES[read].format("")).building.storeys


def test_a_row_that_is_commented_out_is_named():
    with pytest.warns(ts.InputWarning, match="lines are not used: 2"):
        assert len(storeys(f"{STOREYS}# {ROWS}")) == 2
    for mark in ("#", "%", "//"):
        with pytest.raises(ts.InputError, match=f"line 2: '{mark}3' marks a note"):
            storeys(f"{STOREYS}{mark}{ROWS}")


@pytest.mark.parametrize(
    "table",
    [
        *(f",{over},,,,\n{STOREYS}" for over in ("累計", "Σ", "cumulative", "支持", "上階まで")),
        f",,地盤面から,,,\n{STOREYS}",
        f",,,,1本当たり,\n{STOREYS}",
        *(f"{title}\n{STOREYS}" for title in ("重量は累計値", "重量は上階からの合計")),
        f"Strengths per frame\n{STOREYS}",
        STOREYS.replace("重量", "重量 sum "),
    ],
)
def test_words_over_a_heading_are_not_ignored(table):
    with pytest.raises(ts.InputError, match=r"each (row|storey)'s own"):
        storeys(table + ROWS)


def test_plain_words_over_a_heading_change_nothing():
    assert storeys(f",建物諸元,,X方向,,\n{STOREYS}{ROWS}") == storeys(STOREYS + ROWS)


@pytest.mark.parametrize("second", ["{}.1", "{}_duplicated_0", "{}2"])
def test_a_renamed_heading_is_refused(second):
    names = ["drift [mm]", "shear [kN]"]
    rows = "".join(f"{2 * n},{min(100 * n, 600)},{2 * n},{min(80 * n, 500)}\n" for n in range(31))
    with pytest.raises(ts.InputError, match="renamed"):
        pushover(",".join([*names, *map(second.format, names)]) + "\n" + rows)
    with pytest.raises(ts.InputError, match="renamed"):
        records("time,NS,NS.1\n" + TIMED.replace("\n", ",1.5\n"), unit="gal")


def test_a_column_without_a_storey_among_those_with_one_is_refused():
    rows = "".join(f"{2 * n},{min(100 * n, 600)},{2 * n},{min(80 * n, 500)}\n" for n in range(31))
    with pytest.raises(ts.InputError, match=r"others do not \(drift, shear\)"):
        pushover("drift [mm],shear [kN],drift_1 [mm],shear_1 [kN]\n" + rows)
    with (
        pytest.raises(ts.InputError, match="unknown column 'shear_rf'"),
        warnings.catch_warnings(action="ignore"),
    ):
        pushover("drift_1 [mm],shear_1 [kN],drift_RF [mm],shear_RF [kN]\n" + rows)


def test_a_test_s_other_columns_are_named():
    with pytest.warns(ts.InputWarning, match=r"not used: 軸力\(kN\)"):
        cyclic("step,変位(mm),荷重(kN),軸力(kN)\n" + STEPS.replace("\n", ",500\n"))


@pytest.mark.parametrize(
    "line",
    [
        "200 Hz sampling, decimated to 100 Hz",
        "Sampling rate: 200 Hz (converted to 100 Hz)",
        "Sampling rate: 200 Hz\nOutput: 100 Hz",
        "200Hzサンプリングを100Hzに変換",
        "dt = 0.005 s; resampled at 0.01 s",
        "Sampling rate: 200 Hz\nDecimation: 2",
        "サンプリング周波数 200Hz 1/2に間引き",
        "Sampling rate: 200 -> 100",
        "Original sampling rate: 200 Hz",
        "dt = 0.02 s interpolated to 0.01",
        "Sampling rate: 200 Hz, low-pass filtered and reduced to 100 Hz",
    ],
)
def test_a_rate_that_may_be_an_earlier_one_is_not_taken(line):
    with pytest.raises(ts.InputError, match="say with"):
        records(f"{line}\nacc(gal)\n{ONE}")
    assert records(f"{line}\nacc(gal)\n{ONE}", dt=0.01)[0].dt == 0.01
    assert records(f"{line}\ntime,acc(gal)\n{TIMED}")[0].dt == 0.01


@pytest.mark.parametrize(
    "line",
    [
        "Sampling rate: 1 kHz",
        "Sampling rate: 1,000 Hz",
        "Sampling rate (kHz): 1",
        "1kHzサンプリング",
        "1 kHz",
        "時間刻み 1 ミリ秒",
        "サンプリング間隔: 1ミリ秒",
        "dt = 1 millisecond",
        "fs = 1000 Hz, low-pass filter 30 Hz, band 0.1-25 Hz",
    ],
)
def test_a_millisecond(line):
    assert records(f"{line}\nacc(gal)\n{ONE}")[0].dt == 0.001


@pytest.mark.parametrize("unit", ["cm / sec / sec", "cm/s^2", "cm / s2", "ガル", "cm/sec**2"])
def test_a_title_s_unit_in_any_spelling(unit):
    assert records(f"Units: {unit}\ntime,acc\n{TIMED}")[0].acceleration == pytest.approx(GAL / 100)


@pytest.mark.parametrize(
    "name", ["Gyr_X", "GyroX", "Mag_Y", "角速度X", "X (deg/s)", "Temp", "AngAcc_X"]
)
def test_another_sensor_s_column_is_named_and_left_out(name):
    with pytest.warns(ts.InputWarning, match="not used"):
        (record,) = records(f"time,Acc_X,{name}\n" + TIMED.replace("\n", ",1.5\n"), unit="gal")
    assert record.acceleration == pytest.approx(GAL / 100)


def test_a_column_that_may_be_anything_is_not_taken_unasked():
    text = "time,Acc_X,Quat_X\n" + TIMED.replace("\n", ",1.5\n")
    with pytest.raises(ts.InputError, match=r"among 1 \(Acc_X\), 2 \(Quat_X\)"):
        records(text, unit="gal")


@pytest.mark.parametrize(
    ("title", "null"), [("", "-9999"), ("", "999.9"), ("欠測値: -777\n", "-777")]
)
def test_a_mark_for_a_missing_sample_is_no_sample(title, null):
    with pytest.raises(ts.InputError, match=r"sample 51 .* missing"):
        records(f"{title}time,acc [gal]\n" + TIMED.replace(f"0.5,{GAL[50]}", f"0.5,{null}"))


@pytest.mark.parametrize("options", [{}, {"component": 1}, {"wrapped": True}])
def test_records_along_the_rows(options):
    with pytest.raises(ts.InputError, match="transpose") as refusal:
        records((",".join(map(str, np.tile(GAL, 20))) + "\n") * 12, unit="gal", dt=0.01, **options)
    assert len(str(refusal.value)) < 200


@pytest.mark.parametrize(
    ("unit", "tonnes"),
    [
        ("kN・s2/cm", 100),
        ("kN·sec²/m", 1),
        ("tf.s^2/cm", 100 * G),
        ("kN/(cm/s2)", 100),
        ("kN/gal", 100),
        ("kip-s2/in", 175.1268),
    ],
)
def test_a_mass_as_force_over_acceleration(unit, tonnes):
    rows = ROWS.replace("3000", f"{300 / tonnes}")
    headed = STOREYS.replace("重量(kN)", f"質量({unit})")
    assert storeys(headed + rows)[0].mass == pytest.approx(300, rel=1e-6)


def test_a_mass_s_unit_in_a_title():
    table = (
        "単位: 質量 kN・s2/cm\n" + STOREYS.replace("重量(kN)", "質量") + ROWS.replace("3000", "3")
    )
    assert storeys(table)[0].mass == pytest.approx(300)


def test_weights_that_look_like_sums_are_warned_of():
    rows = ROWS.replace("2,3000", "2,6100").replace("1,3000", "1,9300")
    with pytest.warns(ts.InputWarning, match="sums from the roof"):
        storeys(STOREYS + rows)


def test_the_report_s_symbols_need_no_rule_until_a_time_history(cli):
    headings = "階,Hi(m),Wi(kN),Qfui(kN),δfui(cm),Qdui(kN),δdui(cm)\n"
    (storey,) = storeys(headings + "1,3.5,3000,3314,1.6,800,0.3\n")
    found = [(s.yield_force, s.yield_drift) for s in (storey.frame, storey.damper)]
    assert found == [pytest.approx((3314, 0.016)), pytest.approx((800, 0.003))]
    assert cli("energy", "model.toml").code == 0
    for command in (["run"], ["verify"]):
        outcome = cli(command[0], "model.toml", "sample:sylmar", "--component", 1, *command[1:])
        assert outcome.code == 2
        assert "states no hysteresis rule" in outcome.err


def test_the_first_corner_is_the_crack_point_only_before_a_second():
    corners = ",".join(f"第{n}折点{name}" for n in (1, 2) for name in ("耐力(kN)", "変位(mm)"))
    rows = "1,3000,3.5,takeda,1000,2,3000,16\n2,3000,3.5,bilinear,2500,14,,\n"
    lower, upper = (s.frame for s in storeys(f"階,重量,階高,復元力特性,{corners}\n{rows}"))
    assert (lower.crack_force, lower.yield_force, lower.yield_drift) == (1000, 3000, 0.016)
    assert (upper.crack_force, upper.yield_force, upper.yield_drift) == (None, 2500, 0.014)
    with pytest.raises(ts.InputError, match="unknown column"):
        storeys(
            f"階,重量,階高,復元力特性,{corners},第3折点耐力(kN)\n" + rows.replace("\n", ",3500\n")
        )


def test_kips_and_inches():
    _, forces = cyclic("drift (in),force (kips)\n0,0\n1,10\n-1,-10\n")
    assert forces[1] == pytest.approx(44.48222)


def test_a_note_in_a_folder_is_left_out():
    Path("waves").mkdir()
    Path("waves/a.csv").write_text("time,acc [gal]\n" + TIMED)
    Path("waves/説明.txt").write_text("1. 概要\n2016年の地震の記録です。\n2. 注意\n", "cp932")
    with pytest.warns(ts.InputWarning, match="説明.txt"):
        assert len(ts.read_records("waves")) == 1
    Path("waves/b.csv").write_text("time,acc [gal]\n0,1\n0.01,x\n0.02,3\n")
    with pytest.raises(ts.InputError, match=r"b\.csv"):
        ts.read_records("waves")


def reference_cases():
    if not SHARED.is_dir():
        return [pytest.param(None, None, marks=needs_shared)]
    return [
        pytest.param(folder, case, id=case["command"])
        for folder in (SHARED / "cases" / "inputs", SHARED / "cases" / "silent")
        for case in json.loads((folder / "expected.json").read_text(encoding="utf-8"))
    ]


def figures(document):
    """Return the figures by which two commands' results are the same."""
    if isinstance(document, list):
        return [figure for item in document for figure in figures(item)]
    if not isinstance(document, dict):
        return []
    keys = ("samples", "dt", "pga", "sd", "peak_drift", "yield_force", "yield_drift")
    own = [x for key in keys for x in np.ravel(document.get(key, [])) if x is not None]
    return own + figures(list(document.values()))


@pytest.mark.parametrize(("folder", "case"), reference_cases())
def test_the_reference_files(cli, monkeypatch, folder, case):
    monkeypatch.chdir(folder)
    outcome = cli(*case["command"].split(), "--json")
    if case["outcome"] == "warned":
        assert outcome.code == 2 or "warning" in outcome.err
    elif outcome.code == 2:
        assert "refused" in case["outcome"], outcome.err
        assert case.get("says", "") in outcome.err
    else:
        twin = figures(json.loads(cli(*case["twin"].split(), "--json").out))
        assert twin
        assert figures(json.loads(outcome.out)) == pytest.approx(twin, rel=case["tolerance"])


@pytest.mark.parametrize(
    "line",
    [
        "ひずみ振幅 1.5%",
        "降伏変位の2倍、4倍で2回ずつ",
        "材料強度は基準強度の1.1倍",
        "2 cycles x 6 amplitudes",
        "Baseline correction: 1",
        "2階以上の合計面積 800m2",
    ],
)
def test_a_title_that_only_resembles_a_correction_is_no_reason_to_refuse(line):
    with warnings.catch_warnings(action="ignore"):
        drifts, forces = cyclic(f"{line}\n{TABLES[cyclic].format('')}")
    assert (drifts[-1], forces[-1]) == pytest.approx((0.06, 630))
