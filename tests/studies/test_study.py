from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import tsuriai as ts
from support import one_storey, same, spring
from tsuriai.base.batches import columns_of
from tsuriai.studies import study_plan
from tsuriai.studies.campaigns import chunks, processes
from tsuriai.studies.parameters import draw_cases
from tsuriai.studies.variations import Case, varied

STUDY = """model = "example:rc5"
step = 0.001
[parameters]
strength = [0.6, 1]
rule = ["bilinear", "clough"]
[[record]]
file = "sample:corralitos"
pgv = 0.5
trim = [0, 10]
"""


def test_a_study_is_verify_on_each_case(cli, rc5):
    Path("study.toml").write_text(STUDY)
    assert (
        cli("study", "study.toml", "--out", "s.h5", "--plot", "s.png", "--csv", "s.csv").code == 0
    )
    result = ts.load("s.h5")
    alone = ts.verify(varied(rc5, Case(strength=0.6, rule="clough")), result.records, step=0.001)
    assert (result[3].case, result[3].parameters.rule, result[3].parameters.strength) == (
        1,
        "clough",
        0.6,
    )
    assert same(result[3].factors, alone[1].factors)
    assert (result[3].step_error, result[3].level) == (alone[1].step_error, alone[1].level)
    weak = next(group for group in result.summary.groups if group.value == "0.6")
    assert weak.bias == pytest.approx(stats.gmean(result.column("drift_ratio")[:4], axis=None))
    yielded = result.column("cycles") > 0
    forces = np.outer(
        result.column("parameters/strength"), [s.frame.yield_force for s in rc5.storeys]
    )
    drifts = np.outer(
        result.column("parameters/strength"), [s.frame.yield_drift for s in rc5.storeys]
    )
    room = (4 * forces * (result.column("peak_drift") - drifts))[yielded].sum()
    assert result.summary.cycle_factor == pytest.approx(
        result.column("frame_plastic_energy")[yielded].sum() / room
    )


def test_each_parameter_changes_what_it_names(rc5):
    case = {
        "strength": 2,
        "stiffness": 4,
        "weak_storey": 2,
        "weak_factor": 0.5,
        "damper_share": 0.25,
        "damping": 0.07,
    }
    building = varied(rc5, Case(**case))
    first, second = building.storeys[:2]
    assert (first.frame.yield_force, first.damper.yield_force) == pytest.approx(
        (1.5 * 8323, 0.5 * 8323)
    )
    assert (second.frame.yield_force, second.frame.yield_drift) == pytest.approx(
        (0.75 * 9081, 0.00392 / 4)
    )
    assert building.damping.ratio == 0.07


def test_distributions_follow_their_seed():
    strength = {"distribution": "lognormal", "median": 2, "dispersion": 0.3}
    first, again, other = (
        draw_cases({"strength": strength}, 4000, seed)["strength"] for seed in (1, 1, 2)
    )
    assert first.tolist() == again.tolist() != other.tolist()
    assert (np.median(first), np.log(first).std()) == pytest.approx((2, 0.3), rel=0.03)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("strength", "strenght", "Did you mean 'strength'"),
        ("0.6", "-0.6", "strength must be above 0"),
        ("strength = [0.6, 1]", "weak_storey = 6\nweak_factor = 0.5", "a storey from 1 to 5"),
        ("strength = [0.6, 1]", "damper_share = [0, 1]", "damper_share must be below 1"),
        (
            "[0.6, 1]",
            '{ distribution = "uniform", low = 1, high = 2 }',
            "samples and distributions",
        ),
        ("clough", "trilinear", "crack_force is missing"),
    ],
)
def test_faults_of_a_study_are_found_before_it_runs(cli, old, new, message):
    Path("study.toml").write_text(STUDY.replace(old, new))
    outcome = cli("study", "study.toml", "--out", "s.h5")
    assert (outcome.code, message in outcome.err, list(Path().glob("s.h5*"))) == (2, True, [])


def test_a_study_can_be_saved_again(cli):
    Path("study.toml").write_text(STUDY)
    result = ts.study("study.toml", "s.h5")
    ts.save(result, "copy.h5")
    assert same(ts.load("copy.h5"), result)


def test_a_stated_period_follows_the_stiffness(cli):
    # One storey four times as stiff has half the period.
    building = one_storey(spring("bilinear"), energy_method={"period": 0.5, "velocity": 1})
    assert varied(building, Case(stiffness=4)).energy_method.period == pytest.approx(0.25)
    assert varied(building, Case(strength=4)).energy_method.period == 0.5
    Path("study.toml").write_text(STUDY.replace("strength", "stiffness"))
    assert "scaled with the secant period" in cli("study", "study.toml", "--out", "s.h5").err


def test_doubtful_constants_are_named(cli):
    # Only the weakened storey yields, and no finite n gives one storey all the energy.
    weak = "strength = 5\nweak_storey = 3\nweak_factor = 0.1"
    Path("study.toml").write_text(STUDY.replace("strength = [0.6, 1]", weak))
    outcome = cli("study", "study.toml", "--out", "s.h5")
    summary, printed = ts.load("s.h5").summary, " ".join(outcome.out.split())
    assert (summary.concentration, summary.fitted_runs) == (20, 4)
    for words in ("lies on a bound", "rest on few runs"):
        assert (words in printed, outcome.err.count(words)) == (True, 1)


def test_a_long_step_and_a_short_record_are_each_warned_of_once(cli):
    coarse = STUDY.replace("0.001", "0.01").replace("[0, 10]", "[0, 2.6]")
    Path("study.toml").write_text(coarse.replace("corralitos", "el-centro"))
    said = cli("study", "study.toml", "--out", "s.h5").err
    assert (said.count("halving the step"), said.count("--pad")) == (1, 1)


def test_matched_records_have_the_level_one_for_the_base_building(cli):
    Path("study.toml").write_text(STUDY.replace("pgv = 0.5", "match = true"))
    assert ts.study("study.toml", "s.h5").summary.groups[0].level == pytest.approx(1)
    Path("study.toml").write_text(STUDY.replace("pgv = 0.5", ""))
    assert cli("study", "study.toml", "--match", "--out", "flag.h5").code == 0
    assert same(ts.load("flag.h5"), ts.load("s.h5"))
    Path("study.toml").write_text(STUDY)
    assert "its pgv clashes with --match" in cli("study", "study.toml", "--match", "--out", "x").err


@pytest.mark.parametrize("model", ["oil5", "isolated5"])
def test_devices_and_isolators_are_studied_as_they_are_verified(cli, model):
    Path("study.toml").write_text(STUDY.replace("rc5", model))
    result = ts.study("study.toml", "s.h5")
    base, building = result.building, varied(result.building, Case(strength=0.6, rule="clough"))
    for old, new in zip(base.storeys, building.storeys, strict=True):
        assert new.viscous == old.viscous
        assert (new.frames[0].rule == "clough") != old.isolation
    alone = ts.verify(building, result.records, step=0.001)
    for key, column in columns_of(alone.batch).items():
        np.testing.assert_array_equal(result.column(key)[2:4], column, err_msg=key)


@pytest.mark.parametrize("start", sorted({"spawn", processes._START_METHOD}))
def test_a_study_is_the_same_in_worker_processes(cli, monkeypatch, start):
    Path("study.toml").write_text(STUDY)
    monkeypatch.setattr(study_plan, "_MOST_BUILDINGS", 1)
    monkeypatch.setattr(chunks, "thread_count", lambda threads: 2)
    on_threads = ts.study("study.toml", "threads.h5")
    monkeypatch.setattr(processes, "_START_METHOD", start)
    monkeypatch.setattr(processes, "are_worth_starting", lambda plan: True)
    monkeypatch.setattr(chunks.futures, "ThreadPoolExecutor", None)
    assert cli("study", "study.toml", "--out", "processes.h5").code == 0
    assert same(ts.load("processes.h5"), on_threads)


def test_a_large_study_checks_the_step_of_its_most_demanding_runs(cli, monkeypatch):
    Path("study.toml").write_text(STUDY.replace("0.001", "0.01").replace("corralitos", "el-centro"))
    monkeypatch.setattr(study_plan, "_MOST_RUNS_ALL_CHECKED", 1)
    said = cli("study", "study.toml", "--out", "s.h5").err
    assert said.count("of the 8 most demanding runs, halving the step") == 1
    assert np.isnan(ts.load("s.h5").column("step_error")).all()
