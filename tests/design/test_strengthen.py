"""The least strengthening, against scans, a plain search, and `verify` of what it writes."""

from pathlib import Path

import numpy as np
import pytest

import tsuriai as ts
from support import one_storey, spring
from tsuriai.output.tables.strengthening import strengthening_verdict

approx = pytest.approx
DRIFT = {"damper_drift": "1/800"}


@pytest.fixture(scope="module")
def records():
    sources = ["sample:el-centro", "sample:pacoima", "sample:corralitos"]
    return ts.read_records(sources, pgv=0.5, trim=(0, 14), pad=4)


def frame(strengths=(2650, 1500, 1230), yield_drift=0.012, limit=0.04):
    storeys = [
        ts.Storey(
            mass=300,
            height=3.5,
            frame=spring("bilinear", force, yield_drift, post_yield=0.01, limit_drift=limit),
        )
        for force in strengths
    ]
    return ts.Building(storeys=storeys, energy_method={"soil": 2, "period_factor": 1.2})


def damped(building, forces):
    storeys = [
        s.replace(damper=spring("bilinear", force, s.height / 800)) if force > 0 else s
        for s, force in zip(building.storeys, forces, strict=True)
    ]
    return building.replace(storeys=storeys)


def share(building, records):
    return ts.run_many(building, records).column("within_limits").mean()


def test_one_storey_gets_the_least_damper_that_a_scan_finds(records):
    building = one_storey(spring("bilinear", 100, 0.01, limit_drift=0.03))
    forces = np.arange(1, 500)
    runs = ts.run_many([damped(building, [force]) for force in forces], records)
    holding = runs.column("within_limits").reshape(len(forces), -1).sum(axis=1)
    for count in (4, 6):
        result = ts.strengthen(building, records, share=count / 6, **DRIFT)
        assert result.total_force == approx(forces[holding >= count][0], abs=1.5)
        assert (result.ok, result.share_after) == (True, approx(count / 6))


@pytest.mark.parametrize(
    ("own", "drifts", "scale"),
    [((2650, 1500, 1230), (0.012, 0.04), 1), ((3000, 3400, 1700, 1800), (0.024, 0.05), 2.4)],
    ids=["mild", "deep yielding, with many local minima"],
)
def test_it_needs_no_more_than_a_plain_search(records, own, drifts, scale):
    building, own = frame(own, *drifts), np.array(own)
    records = [record.scaled(scale) for record in records]

    def just_enough(forces):
        low, high = 0, 8
        for _ in range(9):
            middle = (low + high) / 2
            holds = share(damped(building, middle * forces), records) == 1
            low, high = (low, middle) if holds else (middle, high)
        return high * forces

    designs = [just_enough(own)]
    for _ in range(10):
        usage = (
            ts.run_many(damped(building, designs[-1]), records).batch.usage.largest().max(axis=0)
        )
        total = (own + designs[-1]) * (usage / usage.max()) ** 0.15
        designs.append(just_enough(np.maximum(total - own, 0)))
    result = ts.strengthen(building, records, **DRIFT)
    assert result.total_force <= min(map(sum, designs))
    assert share(result.building, records) == 1 > result.share_before
    assert result.usage_before.max() > 1 >= result.usage_after.max() > 0.97


def test_whole_dampers_in_chosen_storeys_keep_to_their_own_limits(records):
    curve = {"drift": "1/100", "cycles": 40, "exponent": 0.5}
    options = {"unit_force": "400 kN", "storeys": [1, 2], "limit_eta": 25, "fatigue": curve}
    result = ts.strengthen(frame((2650, 1500, 3000)), records, **options, **DRIFT)
    assert result.ok
    assert result.added_force.tolist() == (400 * result.units).tolist()
    assert (result.units[2], result.unchecked) == (0, ())
    runs = ts.run_many(result.building, records)
    assert 15 < np.nanmax(runs.column("damper_eta")) <= 25
    assert result.building.storeys[1].damper.fatigue.drift == approx(0.035)


def test_frames_can_be_strengthened_instead(records):
    result = ts.strengthen(frame(), records, frames=True)
    found = [storey.frame for storey in result.building.storeys]
    assert [own.yield_force for own in found] == approx(result.strength + result.added_force)
    assert {own.yield_drift for own in found} == {0.012}
    assert not any(storey.dampers for storey in result.building.storeys)
    assert share(result.building, records) == 1


def test_a_design_that_holds_gets_nothing(records):
    result = ts.strengthen(frame(), [record.scaled(0.1) for record in records], **DRIFT)
    assert (result.ok, result.total_force, result.building) == (True, 0, frame())


def test_the_limit_that_stands_in_the_way_is_named(cli, records):
    result = ts.strengthen(frame((2650, 600, 1230)), records, storeys=[3], **DRIFT)
    assert (result.ok, result.limit_storey) == (False, 2)
    options = "--damper-drift", "1/800", "--storeys", "5", "--strict", "--out", "new.toml"
    outcome = cli("strengthen", "example:rc5-bare", "sample:corralitos", "--pgv", "0.7", *options)
    assert outcome.code == 1
    assert "limit in storey 1 stands in the way" in " ".join(outcome.out.split())
    assert Path("new.toml").read_text(encoding="utf-8").startswith("# WARNING: NO design")


def test_equal_records_count_once_and_others_are_only_tried(records):
    with pytest.warns(ts.InputWarning, match="leaves 2 of the 12"):
        padded = ts.strengthen(frame(), records[:1] * 11 + records[4:5], others=records, **DRIFT)
    plain = ts.strengthen(frame(), [records[0], records[4]], **DRIFT)
    assert padded.added_force.tolist() == plain.added_force.tolist()
    assert (padded.other_runs, padded.share_of_others) == (6, share(plain.building, records))


@pytest.mark.parametrize(
    "motions", [("sample:corralitos", "--match"), ("assumed:1-2",), ("assumed:1", "--repeat", "2")]
)
def test_the_new_model_holds_under_the_suite_beside_it(cli, motions):
    Path("out").mkdir()
    assert "tsuriai strengthen" in cli("verify", "example:rc5-bare", *motions).out
    options = "--damper-drift", "1/1500", "--out", "out/new.toml", "--report", "r.html", "--json"
    found = cli("strengthen", "example:rc5-bare", *motions, *options).json
    assert found["other_runs"] == (2 if motions == ("assumed:1-2",) else 0)
    runs = cli("verify", "out/new.toml", "out/new.records.toml", "--json").json["runs"]
    assert all(run["within_limits"] for run in runs)
    drifts = [storey["usage"]["drift"] for run in runs for storey in run["storeys"]]
    assert max(drifts) <= max(storey["usage_after"] for storey in found["storeys"]) + 1e-9
    assert f"{runs[0]['scale']:.6g}" in Path("out/new.toml").read_text(encoding="utf-8")


def test_ends_without_a_curve_are_named_as_what_asks_for_the_dampers(strong_part):
    sections = {"C": {"shape": "box-400x400x19"}, "G": {"shape": "H-500x200x10x16", "load": 10}}
    frame = ts.Building(
        storeys=[{"mass": 150, "height": 4}],
        planes=[{"spans": [6], "columns": [["C", "C"]], "beams": [["G"]]}],
        sections={name: keys | {"yield_strength": 235} for name, keys in sections.items()},
    )
    said = strengthening_verdict(ts.strengthen(frame, strong_part, **DRIFT))
    assert "without a fatigue curve had to stay elastic" in said[1].english


def test_what_stands_in_the_way_of_a_building_that_collapses(strong_part):
    def weak(**limit):
        frames = [spring("bilinear", 490 * above, 0.02, **limit) for above in (3, 2, 1)]
        storeys = [ts.Storey(mass=500, height=3.8, frame=frame) for frame in frames]
        return ts.Building(storeys=storeys, p_delta=True)

    record = strong_part.scaled(pgv=2.5)
    assert ts.run(weak(), record).collapsed
    result = ts.strengthen(weak(), record, **DRIFT)
    assert (result.ok, result.limit) == (True, "collapse")
    result = ts.strengthen(weak(limit_drift=0.03), record, storeys=[1, 2], **DRIFT)
    assert (result.ok, result.limit_storey) == (False, 3)


def test_a_frame_of_members_gets_dampers(records):
    office, strong = ts.read_model("example:office8"), records[4].scaled(6.5)
    assert not ts.run(office, strong).within_limits
    result = ts.strengthen(office, strong, **DRIFT)
    assert (result.ok, result.limit) == (True, "member damage")
    assert ts.run(result.building, strong).within_limits
    with pytest.raises(ts.InputError, match="takes dampers only"):
        ts.strengthen(office, strong, frames=True)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "give the dampers' yield drift"),
        (DRIFT | {"share": 84}, "write 0.84 for 84 %"),
        (DRIFT | {"storeys": [4]}, "the numbers 1 to 3"),
        (DRIFT | {"frames": True}, "adds no dampers"),
        (DRIFT | {"limit_eta": -1}, "limit_eta"),
        (DRIFT | {"unit_force": "3 m"}, "unit_force"),
    ],
)
def test_what_cannot_be_searched_for(records, options, message):
    with pytest.raises(ts.InputError, match=message):
        ts.strengthen(frame(), records, **options)


def test_a_model_without_limits_is_refused(records):
    with pytest.raises(ts.InputError, match="states no limit"):
        ts.strengthen(one_storey(spring("bilinear")), records, **DRIFT)


def test_correcting_sized_dampers_keeps_every_run_to_their_limit_on_eta(records):
    bare = frame((2650, 1990, 1230))
    free = ts.size_dampers(bare, records, correct=True)
    assert free.linearisation.target_drift.tolist() == [0.04] * 3
    each = ts.run_many(free.final.building, records).column("damper_eta")
    assert free.final.damper_eta == approx(each.max(axis=0), nan_ok=True)
    limit = 0.8 * np.nanmax(each)
    held = ts.size_dampers(bare, records, limit_eta=limit, correct=True).final
    assert held.ok
    assert np.nanmax(ts.run_many(held.building, records).column("damper_eta")) <= limit


def test_sized_dampers_that_meet_the_drift_but_not_their_limit_are_no_pass(records):
    sized = ts.size_dampers(frame(), records, added_damping=0.5, limit_eta=1).sized
    assert sized.over_target.max() <= 1
    assert (sized.ok, sized.limit) == (False, "damper energy")


def test_the_verdict_says_how_the_runs_that_were_given_up_fail(records, tmp_path):
    result = ts.strengthen(frame(), records, share=0.5, **DRIFT)
    worst = ts.run_many(result.building, records).batch.usage.largest().max()
    ts.report(result, tmp_path / "r.html")
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert f"given up, the usage reaches {worst:.2f}." in page
    assert "usage in the best 50% of the runs" in page

    falling = frame().replace(p_delta=True)
    motions = [records[0].scaled(0.1), records[2].scaled(30)]
    said = strengthening_verdict(ts.strengthen(falling, motions, share=0.5, **DRIFT))
    assert said[1].english == "It COLLAPSES in 1 of the runs that were given up."


def test_correcting_finds_dampers_where_the_closed_form_has_no_answer(records):
    bare = frame((900, 700, 400), 0.024, 0.05)
    with pytest.raises(ts.InputError, match=r"even critical damping.*correct=True may still"):
        ts.size_dampers(bare, records, "1/300")
    with pytest.warns(ts.InputWarning, match="only as a start for the search"):
        final = ts.size_dampers(bare, records, "1/300", correct=True).final
    assert final.ok
    assert ts.run_many(final.building, records).column("peak_drift").max() <= 3.5 / 300
