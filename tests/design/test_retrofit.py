from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import tsuriai as ts
from support import one_storey, spring
from tsuriai.design import trials

RECORDS = "sample:corralitos", "--pgv", "0.5", "--trim", "0,15"
HEIGHTS = np.array([3.5, 2.6, 2.6, 2.6, 2.6])


def _largest_drifts(cli, model):
    runs = cli("run", model, *RECORDS, "--json").json["runs"]
    return np.max([[storey["peak_drift"] for storey in run["storeys"]] for run in runs], axis=0)


def test_dampers_are_sized_checked_and_corrected(cli):
    options = "--drift", "1/250", "--correct", "--out", "m.toml", "--json", "--strict"
    found = cli("dampers", "example:rc5-bare", *RECORDS, *options).json
    assert found["corrected"]["ok"]
    assert found["corrected"]["total_force"] < found["sized"]["total_force"]
    assert 0.95 < (_largest_drifts(cli, "m.toml") / HEIGHTS).max() * 250 <= 1
    assert "NOT" not in Path("m.toml").read_text(encoding="utf-8")
    before = [storey["peak_drift"] for storey in found["before"]["storeys"]]
    assert before == _largest_drifts(cli, "example:rc5-bare").tolist()


def test_a_design_that_misses_its_target_is_marked(cli):
    options = "--drift", "1/250", "--added-damping", "0.01", "--out", "m.toml", "--strict"
    outcome = cli("dampers", "example:rc5-bare", *RECORDS, *options)
    assert (outcome.code, "--correct" in outcome.out, "--correct" in outcome.err) == (1, True, True)
    ratio = (_largest_drifts(cli, "m.toml") / HEIGHTS).max() * 250
    first_line = Path("m.toml").read_text(encoding="utf-8").splitlines()[0]
    assert f"does NOT meet its target drift: storey 1 drifts {ratio:.3f} times" in first_line
    assert ts.read_model("m.toml").name.endswith("(misses its target drift)")


def test_a_stated_period_follows_the_dampers(strong_part):
    frame = one_storey(spring("bilinear", 100, 0.01), energy_method={"period": 0.5})
    result = ts.size_dampers(frame, strong_part, "1/100", added_damping=0.2)
    # Qd/Qf = 0.2/(0.8 × (2/π) × 7/8), and the damper has yielded at the frame's δy.
    expected = 0.5 / np.sqrt(1 + 0.448799)
    assert result.final.building.energy_method.period == pytest.approx(expected, rel=1e-6)
    damper = result.final.building.storeys[0].damper
    assert (damper.yield_force, damper.yield_drift) == pytest.approx((44.8799, 0.03 / 8), rel=1e-6)


def test_the_verdict_comes_from_a_checked_step():
    bare = ts.read_model("example:steel9-bare").replace(damping={"model": "mass"})
    record = ts.read_records("sample:pacoima", pgv=0.5)
    before = ts.size_dampers(bare, record, "1/100", added_damping=0).before
    runs = ts.run_many(bare, record)
    assert before.peak_drift.tolist() == np.max([run.peak_drift for run in runs], axis=0).tolist()
    assert before.step_error <= 0.02


def test_a_search_that_fails_its_check_is_taken_up_again(strong_part, monkeypatch):
    def flattering(analyses, step):
        runs, histories = integrate(analyses, step)
        return replace(runs, peak_drift=0.8 * runs.peak_drift), histories

    integrate = trials.integrate
    monkeypatch.setattr(trials, "integrate", flattering)
    frame = one_storey(spring("bilinear", 150, 0.01))
    result = ts.size_dampers(frame, strong_part, 0.03, added_damping=0.01, correct=True)
    assert (result.sized.ok, result.final.ok) == (False, True)
    assert 0.029 < ts.run(result.final.building, strong_part).peak_drift[0] <= 0.03


def test_a_collapse_within_the_target_is_no_pass(strong_part):
    frame = one_storey(spring("clough", 20, 0.01, post_yield=0.0), p_delta=True)
    result = ts.size_dampers(frame, strong_part, 0.5, added_damping=0)
    assert result.final.peak_drift[0] < 0.5
    assert (result.final.collapsed, result.final.ok) == (True, False)


def test_a_target_past_the_frames_limit_is_noticed(strong_part):
    frame = one_storey(spring("bilinear", 150, limit_drift=0.025))
    with pytest.warns(ts.InputWarning, match="storey 1: the target is past the frame's limit"):
        ts.size_dampers(frame, strong_part, 0.03)


def test_matched_records(el_centro, rc5):
    bare = rc5.replace(storeys=[storey.replace(damper=None) for storey in rc5.storeys])
    (record,) = ts.size_dampers(bare, el_centro, "1/150", match=True).records
    assert record.scale != el_centro.scale
    assert ts.verify(bare, [record]).summary.level == pytest.approx(1)


def test_two_halves_of_a_frame_get_the_dampers_of_the_whole(strong_part):
    whole = ts.size_dampers(one_storey(spring("clough", 150)), strong_part, 0.03).sized
    halves = ts.size_dampers(one_storey([spring("clough", 75)] * 2), strong_part, 0.03).sized
    assert halves.damper_force == pytest.approx(whole.damper_force)
    assert halves.peak_drift == pytest.approx(whole.peak_drift)


def test_viscous_devices_count_in_the_runs_alone(strong_part):
    frame = one_storey(spring("bilinear", 150))
    damped = frame.replace(storeys=[frame.storeys[0].replace(viscous={"coefficient": 300})])
    with pytest.warns(ts.InputWarning, match="as if the viscous devices were not there"):
        sized = ts.size_dampers(damped, strong_part, 0.03).sized
    plain = ts.size_dampers(frame, strong_part, 0.03).sized
    assert sized.damper_force == plain.damper_force
    assert sized.peak_drift < 0.9 * plain.peak_drift


@pytest.mark.parametrize(
    ("storey", "options", "message"),
    [
        ({"isolation": True}, {}, "storey 1: it is an isolation storey"),
        ({"damper": spring("bilinear")}, {}, "storey 1: it has a damper already"),
        ({}, {"added_damping": 22}, "write 0.22 for 22 %"),
        ({}, {"target_drift": [0.01, 0.02]}, "one for each of the 1 storeys"),
        ({}, {"target_drift": 20}, "20 m in a storey of 3 m cannot be meant"),
        ({}, {"damper_ductility": 1}, "must be above 1"),
    ],
)
def test_what_cannot_be_sized(strong_part, storey, options, message):
    frame = one_storey(spring("bilinear"))
    frame = frame.replace(storeys=[frame.storeys[0].replace(**storey)])
    with pytest.raises(ts.InputError, match=message):
        ts.size_dampers(frame, strong_part, **{"target_drift": 0.03} | options)
