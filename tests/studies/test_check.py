import json

import numpy as np
import pytest

import tsuriai as ts
from support import same
from tsuriai.output.words import japanese
from tsuriai.studies.reviews.criteria import CRITERIA
from tsuriai.studies.reviews.project import Level


def project(building, records, criteria, **keys):
    level = {"name": "L2", "records": records, "criteria": criteria}
    return {"model": [{"name": "X", "file": building}], "level": [level], **keys}


@pytest.fixture(scope="module")
def records(strong_part):
    return [strong_part, ts.Record(-2 * strong_part.acceleration, strong_part.dt, name="twice")]


@pytest.fixture(scope="module")
def isolated():
    return ts.read_model("example:isolated5")


def test_each_criterion_is_the_largest_of_plain_runs(steel9, records):
    stated = {
        "drift": "1/100",
        "ductility": 2,
        "shear_coefficient": 0.5,
        "acceleration": "300 gal",
        "residual_drift": "5 mm",
        "eta": 1000,
    }
    rows = {row.criterion: row for row in ts.check(project(steel9, records, stated)).rows}
    runs = ts.run_many(steel9, records)
    drift, storeys = runs.column("peak_drift"), steel9.storeys
    by_hand = {
        "drift": (drift / [storey.height for storey in storeys], 0.01),
        "ductility": (drift / [storey.frame.yield_drift for storey in storeys], 2),
        "shear_coefficient": (runs.column("shear_coefficient")[:, :1], 0.5),
        "acceleration": (runs.column("peak_acceleration"), 3),
        "residual_drift": (np.abs(runs.column("residual_drift")), 0.005),
        "eta": (runs.column("damper_eta"), 1000),
    }
    for key, (values, limit) in by_hand.items():
        run, storey = np.argwhere(values == values.max())[0]
        row = rows[key]
        assert (row.value, row.limit) == pytest.approx((values.max(), limit)), key
        assert (row.record, row.storey) == (records[run].name, storey + 1), key
        assert row.ok == (values.max() <= limit), key
    assert {row.ok for row in rows.values()} == {True, False}


def test_isolators_have_their_own_criterion_and_the_coefficient_is_above_them(isolated, records):
    stated = {"drift": "1/200", "isolator_drift": "0.1 m", "shear_coefficient": 1}
    drift, isolator, coefficient = ts.check(project(isolated, records, stated)).rows
    run = ts.run(isolated, records[1])
    heights = [storey.height for storey in isolated.storeys]
    assert drift.value == pytest.approx((run.peak_drift / heights)[1:].max())
    assert (isolator.value, isolator.storey) == (run.peak_drift[0], 1)
    assert (coefficient.value, coefficient.storey) == (run.shear_coefficient[1], 2)


def test_a_case_runs_the_model_that_one_would_write_by_hand(strong_part):
    def building(bearing=(1, 1), damper=(1, 1), oil=(1, 1)):
        def spring(force, stiffness, factors, **keys):
            force, stiffness = force * factors[0], stiffness * factors[1]
            return {"rule": "bilinear", "yield_force": force, "stiffness": stiffness, **keys}

        device = {"coefficient": 900 * oil[0], "relief_force": 60 * oil[1]}
        base = ts.Storey(
            mass=200,
            height=1,
            isolation=True,
            frame=spring(100, 2e4, bearing, post_yield=0.1),
            viscous=device | {"stiffness": 5e4, "post_relief": 0.05},
        )
        brace = spring(80, 1e5, damper, support_stiffness=2e5)
        top = ts.Storey(mass=200, height=3, frame=spring(900, 6e4, (1, 1)), damper=brace)
        return ts.Building(storeys=[base, top])

    lower = {
        "name": "lower",
        "isolator": {"strength": 0.79, "stiffness": 0.87},
        "damper": {"strength": 0.9, "stiffness": 0.8},
        "viscous": {"coefficient": 0.7, "relief_force": 0.85},
    }
    keys = project(building(), [strong_part], {"drift": "1/200"}, case=[{"name": "as is"}, lower])
    runs = ts.check(keys).runs
    assert same(runs["X", "L2", "as is"], ts.run_many(building(), [strong_part]))
    by_hand = ts.run(building((0.79, 0.87), (0.9, 0.8), (0.7, 0.85)), strong_part)
    assert runs["X", "L2", "lower"][0].peak_drift == pytest.approx(by_hand.peak_drift, rel=1e-9)


def test_no_case_moves_a_matched_earthquake(steel9):
    matched = [{"file": "sample:el-centro", "component": "180", "match": True}]
    cases = [{"name": "as is"}, {"name": "soft", "damper": {"stiffness": 0.3}}]
    runs = ts.check(project(steel9, matched, {"drift": "1/100"}, case=cases)).runs
    assert runs["X", "L2", "as is"][0].scale == runs["X", "L2", "soft"][0].scale != 1


def test_a_collapse_fails_every_criterion(records):
    frame = {"rule": "bilinear", "yield_force": 50, "yield_drift": 0.01, "post_yield": -0.2}
    weak = ts.Building(storeys=[ts.Storey(mass=100, height=3, frame=frame)])
    review = ts.check(project(weak, records, {"acceleration": "20 g", "eta": 1e6}))
    assert [(row.ok, row.collapsed, row.storey) for row in review.rows] == [(False, True, 1)] * 2
    assert not review.ok


def test_what_applies_to_nothing_is_unchecked_and_the_models_own_limits_are_named(
    isolated, records
):
    strong = [records[1].scaled(3)]
    review = ts.check(project(isolated, strong, {"damage": 1, "acceleration": "2 g"}))
    assert [row.ok for row in review.rows] == [None, True]
    assert "1 of 1 runs are beyond limits that the model itself" in " ".join(review.unchecked)
    assert "fatigue damage is not checked" in review.unchecked[1]
    assert not ts.check(project(isolated, strong, {"usage": 1})).ok


def test_a_frame_is_judged_by_its_ends_and_unknown_damage_is_no_pass(strong_part):
    sections = {
        "C": {"shape": "box-400x400x19", "yield_strength": 325},
        "G": {"shape": "H-500x200x10x16", "yield_strength": 235, "load": 10},
    }
    plane = {"spans": [6], "columns": [["C", "C"]], "beams": [["G"]]}
    frame = ts.Building(storeys=[{"mass": 150, "height": 4}], planes=[plane], sections=sections)
    review = ts.check(project(frame, [strong_part], {"ductility": 20, "damage": 1}))
    assert review.rows[0].value == ts.run(frame, strong_part).ends.ductility.max() > 1
    assert [row.ok for row in review.rows] == [True, False]
    assert "without a fatigue curve yields" in " ".join(review.unchecked)


@pytest.mark.parametrize(
    ("criteria", "keys", "says"),
    [
        ({"drfit": "1/100"}, {}, "level L2, criteria: unknown criterion 'drfit'. Did you mean"),
        ({"drift": 100}, {}, "100 is no drift angle"),
        ({"drift": "40 mm"}, {}, "is no drift angle"),
        ({"isolator_drift": 450}, {}, "a bare 450 is 450 m"),
        ({"acceleration": 300}, {}, "a bare 300 is 300 m/s²"),
        ({"ductility": -1}, {}, "must be above 0"),
        ({}, {}, "none is stated"),
        ({"eta": 9}, {"case": [{"name": "a", "isolator": {"strength": 0.8}}]}, "isolator.strength"),
        ({"eta": 9}, {"case": [{"name": "a", "damper": {"strenght": 0.8}}]}, "'strenght'"),
        ({"eta": 9}, {"case": [{"name": "a", "damper": {"strength": 90}}]}, "must be below 10"),
        ({"eta": 9}, {"case": [{"name": "a"}, {"name": "a"}]}, "name them apart"),
    ],
)
def test_a_project_that_cannot_be_meant_is_refused(steel9, records, criteria, keys, says):
    with pytest.raises(ts.InputError, match=says):
        ts.check(project(steel9, records, criteria, **keys))


def test_every_criterion_has_its_japanese():
    assert {criterion.words for criterion in CRITERIA.values()} <= japanese().keys()


def test_the_command_gives_one_table_one_report_and_an_exit_code(cli, tmp_path):
    (tmp_path / "p.toml").write_text(
        'name = "<b>A棟"\n[[model]]\nname = "X"\nfile = "example:steel9"\n'
        '[[level]]\nname = "レベル2"\ncriteria = { drift = "1/500", ductility = 9 }\n'
        'records = [{ file = "sample:el-centro", component = "180", name = "波1" }]\n',
        "utf-8",
    )
    done = cli("check", tmp_path / "p.toml", "--json", "--report", tmp_path / "r.html")
    found = json.loads(done.out)
    assert (done.code, found["ok"]) == (0, False)
    assert [(row["level"], row["record"], row["ok"]) for row in found["rows"]] == [
        ("レベル2", "波1", False),
        ("レベル2", "波1", True),
    ]
    page = (tmp_path / "r.html").read_text("utf-8")
    assert "Overall: NG" in page
    assert "<b>A棟" not in page
    strict = cli("check", tmp_path / "p.toml", "--strict")
    assert (strict.code, "NG: 1 of 2 checks fail" in strict.out) == (1, True)


@pytest.mark.parametrize("records", ['"waves/l2.toml"', '["waves/l2.toml", "sample:sylmar"]'])
def test_a_level_may_name_a_suite(tmp_path, records):
    (tmp_path / "waves").mkdir()
    (tmp_path / "waves/l2.toml").write_text(
        '[[record]]\nfile = "sample:el-centro"\ncomponent = "180"\nscale = 2\nname = "NS"\n'
    )
    (tmp_path / "a.toml").write_text(
        '[[model]]\nname = "X"\nfile = "example:steel9"\n'
        f'[[level]]\nname = "L2"\nrecords = {records}\ncriteria = {{ drift = "1/100" }}\n'
    )
    (row,) = ts.check(tmp_path / "a.toml").rows
    record = ts.read_record("sample:el-centro", component="180", scale=2)
    building = ts.read_model("example:steel9")
    angles = ts.run(building, record).peak_drift / [storey.height for storey in building.storeys]
    assert (row.record, row.value) == ("NS", pytest.approx(angles.max()))


def test_a_project_of_which_nothing_was_checked_is_not_ok(cli, tmp_path):
    (tmp_path / "p.toml").write_text(
        '[[model]]\nname = "X"\nfile = "example:steel9"\n[[level]]\nname = "L2"\n'
        'records = "sample:sylmar"\ncriteria = { isolator_drift = "0.4 m" }\n'
    )
    outcome = cli("check", tmp_path / "p.toml", "--strict", "--json")
    assert (outcome.code, json.loads(outcome.out)["ok"]) == (1, None)


@pytest.mark.parametrize(
    ("name", "earthquake"),
    [
        *[(name, "rare") for name in ("レベル１", "Level 1", "L1", "lv.1", "1", "稀地震", "rare")],
        *[(name, "very-rare") for name in ("レベル2", "X-L2", "Level II", "極めて稀", "very rare")],
        *[(name, None) for name in ("site waves", "model 1", "Level 1.5", "level 10", "1995 Kobe")],
    ],
)
def test_a_levels_name_tells_its_earthquake(name, earthquake):
    assert Level(name, (), {}).earthquake == earthquake


def test_weak_records_of_level_2_stand_beside_the_very_rare_spectrum(steel9, strong_part, tmp_path):
    weak = project(steel9, [strong_part.scaled(pgv=0.2)], {"drift": "1/100"})
    ts.report(ts.check(weak), tmp_path / "r.html")
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert ("(level 2)" in page, "(level 1)" in page) == (True, False)
    assert "drift&#39;s usage" not in page  # of the model's limit_drift, which is not 1/100


@pytest.mark.parametrize(
    "criteria", [{"residual_drift": 2}, {"shear_coefficient": 15}, {"damage": 100}]
)
def test_a_limit_that_would_pass_anything_draws_a_warning(steel9, records, criteria):
    with pytest.warns(ts.InputWarning, match=f"L2: the limit {next(iter(criteria))} = "):
        ts.check(project(steel9, records, criteria))


@pytest.mark.parametrize(("given", "cause"), [("", "is empty"), ([3], "not 3"), ([], "is empty")])
def test_records_that_name_nothing_are_refused(steel9, given, cause):
    with pytest.raises(ts.InputError, match=f"level L2: records .*{cause}"):
        ts.check(project(steel9, given, {"drift": "1/100"}))


def test_a_case_that_leaves_a_model_alone_and_dampers_without_a_curve_are_named(steel9, records):
    keys = project(
        steel9, records, {"damage": 1}, case=[{"name": "low", "damper": {"strength": 0.9}}]
    )
    keys["model"].append({"name": "Y", "file": "example:steel9-bare"})
    unchecked = " ".join(ts.check(keys).unchecked)
    assert "X: fatigue damage leaves out the dampers of storeys 1–9" in unchecked
    assert "Y: it runs unchanged in low" in unchecked
    assert "X: it runs unchanged" not in unchecked
