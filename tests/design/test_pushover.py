"""Pushovers made from known springs give those springs back."""

import pickle
import warnings
from pathlib import Path

import numpy as np
import pytest

import tsuriai as ts
from support import spring

DRIFT = np.arange(0, 81) * 0.001
SIZES = "--mass", "250", "--height", "4,3.5"


def _write_pushover(frames, dampers, members=True):
    lines = [
        "storey,drift [mm],shear [kN],damper_shear [kN]"
        + ",beam_ductility,column_ductility" * members
    ]
    for number, (frame, damper) in enumerate(zip(frames, dampers, strict=True), 1):
        share = ts.loop(damper, DRIFT).force if damper else 0 * DRIFT
        for drift, total, own in zip(
            DRIFT, ts.loop(frame, DRIFT).force + share, share, strict=True
        ):
            ductilities = f",{drift / 0.02},{drift / 0.005 if number == 1 else ''}" * members
            lines.append(f"{number},{1000 * drift},{total},{own}{ductilities}")
    Path("push.csv").write_text("\n".join(lines))


def test_a_pushover_gives_its_springs_and_limits_back(cli):
    frames = [spring("bilinear", 5000, 0.03), spring("bilinear", 4000, 0.025)]
    _write_pushover(frames, [spring("bilinear", 1500, 0.006), None])
    Path("site.toml").write_text("[energy_method]\nvelocity = 1.65\n")
    limits = "--beam-limit", "3.29", "--column-limit", "8.22", "--settings", "site.toml"
    found = cli(
        "fit",
        "pushover",
        "push.csv",
        *SIZES,
        *limits,
        "--out",
        "m.toml",
        "--plot",
        "m.png",
        "--json",
    )
    assert [storey["limited_by"] for storey in found.json["storeys"]] == ["column base", "beam end"]
    lower, upper = ts.read_model("m.toml").storeys
    assert (lower.frame.limit_drift, upper.frame.limit_drift) == pytest.approx((0.0411, 0.0658))
    assert (lower.frame.yield_force, lower.frame.yield_drift) == pytest.approx((5000, 0.03))
    assert (lower.damper.yield_force, lower.damper.yield_drift) == pytest.approx((1500, 0.006))
    assert (upper.frame.yield_force, upper.damper, upper.height) == (pytest.approx(4000), None, 3.5)
    assert cli("energy", "m.toml", "--json").json["velocity"] == 1.65


def test_a_hardening_frame_becomes_a_spring_of_equal_area(cli):
    frame = spring("bilinear", 5000, 0.02, post_yield=0.1)
    _write_pushover([frame] * 2, [None] * 2, members=False)
    found = cli("fit", "pushover", "push.csv", *SIZES, "--limit-drift", "1/50", "--json").json
    fitted = ts.Spring(**found["storeys"][1]["frame"])
    assert fitted.initial_stiffness == pytest.approx(frame.initial_stiffness)
    assert ts.loop(fitted, [0.07]).work == pytest.approx(ts.loop(frame, [0.07]).work)


def test_a_concrete_frame_gives_its_trilinear_skeleton_back(cli):
    frame = spring("takeda", 4000, 0.03, cracked=True, post_yield=0.04)
    _write_pushover([frame] * 2, [None] * 2, members=False)
    found = cli(
        "fit", "pushover", "push.csv", *SIZES, "--limit-drift", "1/50", "--rule", "takeda", "--json"
    )
    expected = frame.replace(limit_drift=0.08).model_dump(exclude_none=True)
    fitted = found.json["storeys"][0]["frame"]
    assert fitted.pop("rule") == expected.pop("rule")
    assert fitted == pytest.approx(expected, rel=1e-4)


def test_a_wide_table(cli):
    rows = "".join(f"{d},{min(d, 2) * 100},{d / 2},{min(d, 3) * 30}\n" for d in range(1, 9))
    Path("push.csv").write_text("drift_1 [cm],shear_1 [kN],drift_2 [cm],shear_2 [kN]\n" + rows)
    found = cli("fit", "pushover", "push.csv", *SIZES, "--limit-drift", "35 mm", "--json").json
    assert [storey["frame"]["yield_force"] for storey in found["storeys"]] == pytest.approx(
        [200, 90]
    )


@pytest.mark.parametrize(
    ("old", "new", "options", "message"),
    [
        (" [mm]", "", ["--limit-drift", "1/50"], "unit is not stated"),
        ("", "", ["--height", "4000", "--limit-drift", "1/50"], "height of 4000 m"),
        ("", "", ["--rule", "elastic"], "cannot be elastic"),
        ("", "", [], "nothing sets the limit"),
        ("", "", ["--limit-drift", "1/10"], "before the limit drift"),
        ("1,3.0,", "1,1.0,", ["--limit-drift", "1/50"], "line 5: the drift does not grow"),
    ],
)
def test_faults_of_a_pushover(cli, old, new, options, message):
    _write_pushover([spring("bilinear")] * 2, [None] * 2, members=False)
    Path("push.csv").write_text(Path("push.csv").read_text().replace(old, new))
    outcome = cli("fit", "pushover", "push.csv", *SIZES, *options)
    assert (outcome.code, message in outcome.err) == (2, True)


STEEL = [0, 12, 18, 30, 80], [0, 4800, 6500, 7400, 8000]  # mm and kN
CONCRETE = [0, 0.7, 1.5, 4, 9, 16, 30, 80], [0, 1400, 2000, 2900, 3800, 4300, 4500, 4700]


def _fitted(drift, shear, **options):
    """Return the one storey fitted to drifts in mm, and the warnings."""
    rows = "".join(f"{d},{q}\n" for d, q in zip(drift, shear, strict=True))
    Path("push.csv").write_text("drift [mm],shear [kN]\n" + rows)
    with warnings.catch_warnings(record=True, action="always") as caught:
        fit = ts.fit_pushover(
            "push.csv", **{"mass": 1000, "height": 4, "limit_drift": 0.07} | options
        )
    return fit.storeys[0], " ".join(str(warning.message) for warning in caught)


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("steps", [37, 150, 900])
def test_drifts_printed_to_a_tenth_of_a_millimetre(steps):
    # With 900 steps, the first drifts print as 0.0 and later ones repeat.
    shear = np.union1d(np.linspace(0, 8000, steps), STEEL[1])[1:]
    fit, said = _fitted(np.interp(shear, STEEL[1], STEEL[0]).round(1), shear.round(1))
    # W = 28,800 + 33,900 + 83,400 + 305,600 kN·mm, and δy = 70 − √(70² − 2·W/400).
    assert (fit.frame.yield_drift, said) == (pytest.approx(0.018604, rel=0.005), "")
    assert fit.frame_area == pytest.approx(451.7, rel=1e-3)


def test_a_curve_that_cracks_is_noticed():
    drift = np.arange(1, 800) / 10
    shear = np.interp(drift, *CONCRETE)
    fit, said = _fitted(drift, shear)
    assert (fit.looks_cracked, 'rule="takeda"' in said) == (True, True)
    assert _fitted(drift, shear, rule="武田")[1] == ""
    assert "cracks" not in _fitted(drift, shear, rule="bilinear")[1]


def test_a_trilinear_fit_does_not_depend_on_the_steps():
    even = np.arange(1, 800) / 10
    by_drift, _ = _fitted(even, np.interp(even, *CONCRETE), rule="takeda")
    by_corners, _ = _fitted(*CONCRETE, rule="takeda")
    assert by_corners.frame.yield_drift == pytest.approx(by_drift.frame.yield_drift, rel=1e-4)
    assert ts.loop(by_corners.frame, [0.07]).work == pytest.approx(
        (490 + 1360 + 6125 + 16_750 + 28_350 + 61_600 + 183_200) / 1000
    )


def test_a_first_step_past_the_crack_is_noticed():
    drift = 2.3 * np.arange(1, 34)
    assert "first step" in _fitted(drift, np.interp(drift, *CONCRETE), rule="takeda")[1]


@pytest.mark.parametrize(
    ("drift", "shear", "expected", "warns"),
    [
        ([1, 12, 80], [1500, 4300, 4300], (1500, 0.001, 4300, 0.012, 0), False),
        ([10, 20, 70], [4000, 4200, 5200], (0, 0, 4000, 0.01, 0.05), False),
        ([2, 30, 70], [1000, 2400, 4400], (1000, 0.002, 4400, 0.07, 0), True),
        ([10, 40, 80], [1000, 4000, 8000], (0, 0, 7000, 0.07, 0), True),
    ],
    ids=["cracks and yields", "only yields", "only cracks", "straight"],
)
def test_a_trilinear_fit_takes_only_the_corners_that_the_curve_has(drift, shear, expected, warns):
    fit, said = _fitted(drift, shear, rule="takeda")
    keys = "crack_force", "crack_drift", "yield_force", "yield_drift", "post_yield"
    assert tuple(getattr(fit.frame, key) or 0 for key in keys) == pytest.approx(expected, rel=1e-4)
    assert (fit.frame.rule, "has not yielded" in said) == ("takeda", warns)


def test_limits_by_motion_are_written_as_a_table(cli):
    _write_pushover([spring("bilinear", 5000, 0.02)] * 2, [None] * 2)
    Path("site.toml").write_text('[energy_method]\nvelocity = 1.65\nprocedure = "cyclic"\n')
    limits = "--beam-limit", "3.29/3.62/2.49", "--column-limit", "11/15/10.5"
    files = "--settings", "site.toml", "--out", "m.toml"
    assert cli("fit", "pushover", "push.csv", *SIZES, *limits, *files).code == 0
    # The beams' ductility is the drift over 20 mm, and the column base's that over 5 mm.
    by_hand = {"standard": (55, 65.8), "near-fault": (72.4, 72.4), "long-duration": (49.8, 49.8)}
    building = ts.read_model("m.toml")
    for motion, drifts in by_hand.items():
        in_force = ts.energy_method(building.replace(energy_method={"motion": motion})).limit_drift
        assert 1000 * in_force == pytest.approx(drifts)


def test_columns_and_a_beams_limits_in_python():
    drift = np.array([0.01, 0.02, 0.08])
    table = {"drift": drift, "shear": [2000, 4000, 4000], "beam_ductility": drift / 0.02}
    limit = ts.beam_limit(detail="scallop", span=7, yield_strength=325).by_motion()
    frame = (
        ts.fit_pushover(table, weight=4000, height=4, beam_limit=limit).building.storeys[0].frame
    )
    published = {"standard": 3.29, "near-fault": 3.62, "long-duration": 2.49}
    by_hand = {motion: 0.02 * ductility for motion, ductility in published.items()}
    assert frame.limit_table.by_motion() == pytest.approx(by_hand, abs=1e-4)


def test_a_member_limit_without_its_column_is_noticed():
    assert "beam_limit= is not used" in _fitted(*STEEL, beam_limit=3.29)[1]


def _write_table(headings, row):
    """Write two storeys that yield at 16 mm, with dampers of 1000 kN that yield at 4 mm."""
    rows = [
        row(storey, drift, min(drift, 16) * 400 / storey, min(drift, 4) * 250)
        for storey in (2, 1)
        for drift in range(2, 82, 2)
    ]
    Path("push.csv").write_text("\n".join([headings, *rows]), encoding="cp932")


@pytest.mark.parametrize(
    ("headings", "row"),
    [
        (
            "層,層間変位(cm),層せん断力(kN),ダンパー負担せん断力(kN)",
            lambda n, d, qf, qd: f"第{n}層,{d / 10},{qf + qd},{qd}",
        ),
        (
            "階,層間変形角(%),主架構せん断力(tf),ダンパーせん断力(tf)",
            lambda n, d, qf, qd: f"{n}F,{d / 40},{qf / 9.80665},{qd / 9.80665}",
        ),
        (
            "storey,drift [rad],shear [kN],frame_shear [kN]",
            lambda n, d, qf, qd: f"{n if d == 2 else ''},{-d / 4000},{-qf - qd},{-qf}",
        ),
        (
            "単位: kN・mm\n階,層間変位,層せん断力,主架構せん断力,ダンパーせん断力,備考",
            lambda n, d, qf, qd: f"{n}階,{d},{qf + qd},{qf},{qd},",
        ),
    ],
)
def test_tables_as_engineers_keep_them(headings, row):
    _write_table(headings, row)
    fits = ts.fit_pushover("push.csv", mass=500, height=4, limit_drift="1/60").storeys
    found = [(f.frame.yield_force, f.frame.yield_drift, f.damper.yield_force) for f in fits]
    assert np.array(found) == pytest.approx(np.array([(6400, 0.016, 1000), (3200, 0.016, 1000)]))


def test_shares_that_do_not_add_up_are_refused():
    headings = "storey,drift [mm],shear [kN],frame_shear [kN],damper_shear [kN]"
    _write_table(headings, lambda n, d, qf, qd: f"{n},{d},{qf},{qf},{qd}")
    with pytest.raises(ts.InputError, match=r"storey 1, line 42: .* do not add up"):
        ts.fit_pushover("push.csv", mass=500, height=4, limit_drift="1/60")


@pytest.mark.parametrize(
    "options",
    [[], ["--weight", "4903.325,500 tf"], ["--mass", "4903.325 kN,500"], ["--mass", "500ton"]],
)
def test_weights_from_the_table_or_an_option(cli, options):
    stated = 1000 if options else 4903.325
    _write_table(
        "階,重量(kN),階高(mm),層間変位(mm),層せん断力(kN)",
        lambda n, d, qf, _: f"{n},{stated},4000,{d},{qf}",
    )
    cli("fit", "pushover", "push.csv", "--limit-drift", "1/60", "--out", "m.toml", *options)
    for storey in ts.read_model("m.toml").storeys:
        assert (storey.mass, storey.height) == pytest.approx((500, 4))


def test_each_motion_gets_the_springs_of_its_own_limit():
    table = {"drift": [0.01, 0.02, 0.1], "shear": [1500, 2500, 3300], "damper_shear": [500] * 3}
    table["beam_ductility"] = [0.5, 1, 5]
    limits = {"standard": 4, "near-fault": 5, "long-duration": 2}
    (storey,) = ts.fit_pushover(table, mass=250, height=4, beam_limit=limits).building.storeys
    long = storey.frame.by_motion["long-duration"]
    area = 20 + 0.02 * 2100  # up to 40 mm
    assert long.yield_drift == pytest.approx(0.04 - np.sqrt(0.04**2 - 2 * area / 1e5))
    assert long.yield_force < storey.frame.yield_force
    assert storey.frame.yield_force < storey.frame.by_motion["near-fault"].yield_force
    assert storey.damper.by_motion["long-duration"].yield_force == pytest.approx(500)


@pytest.mark.parametrize(("limit", "count"), [(0.03, 0), (0.06, 1)])
def test_a_curve_that_falls_before_its_limit_is_warned_of(limit, count):
    table = {"drift": [0.01, 0.02, 0.03, 0.06], "shear": [1000, 2000, 2000, 500]}
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        ts.fit_pushover(table, mass=250, height=4, limit_drift=limit)
    assert ["falls by up to 75 %" in str(each.message) for each in caught] == [True] * count


def test_a_step_back_matters_only_before_the_limit():
    table = {"drift": [0.01, 0.02, 0.06, 0.059, 0.07], "shear": [1000, 2000, 2000, 1900, 2000]}
    (fit,) = ts.fit_pushover(table, mass=250, height=4, limit_drift=0.05).storeys
    assert (fit.frame.yield_force, fit.frame.yield_drift) == pytest.approx((2000, 0.02))
    with pytest.raises(ts.InputError, match="line 4: the drift does not grow"):
        ts.fit_pushover(table, mass=250, height=4, limit_drift=0.065)


def test_a_curve_that_stiffens_a_little_before_it_yields_gets_one_corner():
    table = {"drift": [0.005, 0.01, 0.03, 0.04], "shear": [500, 1000, 3060, 3100]}
    (fit,) = ts.fit_pushover(table, mass=250, height=4, limit_drift=0.04, rule="trilinear").storeys
    assert (fit.frame.rule, fit.frame.post_yield) == ("bilinear", 0)
    assert fit.frame.yield_drift == pytest.approx(0.04 - np.sqrt(0.04**2 - 2 * 76.4 / 1e5))


def test_a_limit_drift_still_gives_its_table_as_the_manual_of_0_2_shows():
    beam = ts.beam_limit(detail="scallop", span=7, yield_strength=325)
    table = {
        "drift": [0.02, 0.03, 0.08],
        "shear": [4000, 4500, 4800],
        "beam_ductility": [1, 1.5, 4],
    }
    fit = ts.fit_pushover(table, mass=500, height=4, beam_limit=beam.by_motion())
    frame = fit.building.replace(energy_method={"motion": "near-fault"}).storeys[0].frame
    by_hand = {motion: 0.02 * ductility for motion, ductility in beam.by_motion().items()}
    other = spring("bilinear", limit_drift=pickle.loads(pickle.dumps(frame.limit_drift)))
    for each in (frame, other, fit.storeys[0].frame):
        assert each.limit_drift.by_motion() == pytest.approx(by_hand)
    assert other.limit_table == frame.limit_table


def test_a_curve_that_its_dampers_stiffen_starts_on_its_steepest_secant():
    table = {"drift": [0.004, 0.008, 0.03, 0.04, 0.08], "shear": [340, 680, 3000, 3500, 3600]}
    (fit,) = ts.fit_pushover(table, mass=250, height=4, limit_drift=0.08, rule="trilinear").storeys
    assert fit.frame.initial_stiffness == pytest.approx(1e5, rel=1e-3)
    assert ts.loop(fit.frame, [0.08]).work == pytest.approx(fit.frame_area, rel=1e-3)
