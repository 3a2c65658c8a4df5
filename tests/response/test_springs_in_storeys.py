"""Lists of springs, their fatigue, and where they come to rest."""

import numpy as np
import pytest

import tsuriai as ts
from support import RULE_NAMES, G, one_storey, random_building, spring

CURVE = {"drift": 0.02, "cycles": 120, "exponent": 0.49}


def miner_sum(counted, curve):
    return sum(
        count / (curve["cycles"] * (curve["drift"] / (span / 2)) ** (1 / curve["exponent"]))
        for span, count in counted
        if span
    )


@pytest.mark.parametrize("model", ["initial", "tangent"])
@pytest.mark.parametrize("rule", RULE_NAMES)
def test_the_parts_of_a_spring_act_as_the_whole(strong_part, rule, model):
    def run(shares):
        frames = [spring(rule, 100 * share, cracked=True) for share in shares]
        dampers = [spring("bilinear", 30 * share, 0.002) for share in shares]
        damping = {"model": model, "springs": "all"}
        building = one_storey(frames, damper=dampers, damping=damping, p_delta=True)
        return ts.run(building, strong_part, step=0.005)

    whole, parts = run([1]), run([0.5, 0.25, 0.25])
    for key in ("peak_drift", "residual_drift", "frame_work", "frame_eta", "damper_eta", "cycles"):
        expected = pytest.approx(getattr(whole, key), rel=1e-7, abs=1e-12, nan_ok=True)
        assert getattr(parts, key) == expected, key


def test_each_spring_of_a_list_follows_its_own_rule(strong_part):
    frames = [spring("takeda", 60, cracked=True), spring("origin", 50, 0.004), spring("slip", 20)]
    run = ts.run(one_storey(frames), strong_part.scaled(2), histories=True)
    loops = [ts.loop(frame, run.history.drift[:, 0]) for frame in frames]
    assert run.history.frame_force[:, 0] == pytest.approx(sum(x.force for x in loops), abs=1e-6)
    stiffness = 60 / 0.01 + 50 / 0.004 + 20 / 0.01
    assert run.frame_eta == pytest.approx(run.frame_plastic_energy / (2 * 130 * 130 / stiffness))
    assert run.energy.balance_error < 1e-9


@pytest.mark.parametrize(
    ("p_delta", "drift"), [(False, 0.11), (True, 55 / (500 + 50 * G / 3))], ids=["bare", "p-delta"]
)
def test_a_storey_stands_until_its_last_frame_has_failed(p_delta, drift):
    frames = [spring("takeda", 50, post_yield=-0.5), spring("takeda", 50, post_yield=-0.1)]
    push = ts.Record(np.full(400, -4.0), 0.01)
    run = ts.run(one_storey(frames, p_delta=p_delta), push, histories=True)
    assert run.collapsed
    assert run.history.drift[-2, 0] < drift <= run.history.drift[-1, 0]


def test_a_steady_swing_does_the_damage_of_its_cycles():
    # Under a sudden push an undamped spring swings from 0 to 2·m·a/k: 20 times in 10 s at 2 Hz.
    stiffness = 50 * (4 * np.pi) ** 2
    frame = ts.Spring(rule="elastic", stiffness=stiffness, fatigue=CURVE)
    building = one_storey(frame, damping={"ratio": 0})
    run = ts.run(building, ts.Record(np.full(1001, -3.0), 0.01), step=0.0005)
    assert run.frame_damage[0] == pytest.approx(miner_sum([(300 / stiffness, 20)], CURVE), rel=1e-4)
    assert np.isnan(run.damper_damage[0])


@pytest.mark.parametrize("seed", range(8))
def test_damage_is_that_of_the_rainflow_package(strong_part, seed):
    rainflow = pytest.importorskip("rainflow")
    other = {"drift": 0.01, "cycles": 900, "exponent": 0.3}
    dampers = [spring("bilinear", 50, 0.002, fatigue=curve) for curve in (CURVE, other)]
    building = random_building(seed, softening=True)
    storeys = [s.replace(frame={"fatigue": other}, damper=dampers) for s in building.storeys]
    storeys[0] = storeys[0].replace(frame=building.storeys[0].frame)
    records = [strong_part.scaled(scale) for scale in (0.3, 1, -2, 3, 6)]
    for run in ts.run_many(building.replace(storeys=storeys), records, step=0.005, histories=True):
        counts = [rainflow.count_cycles(drifts.tolist()) for drifts in run.history.drift.T]
        sums = np.array([[miner_sum(n, curve) for curve in (CURVE, other)] for n in counts])
        assert run.damper_damage == pytest.approx(sums.max(axis=1), rel=1e-10)
        assert run.frame_damage == pytest.approx([np.nan, *sums[1:, 1]], rel=1e-10, nan_ok=True)


def test_a_decay_of_a_thousand_cycles_is_counted():
    rainflow = pytest.importorskip("rainflow")
    frame = ts.Spring(rule="elastic", stiffness=50 * (10 * np.pi) ** 2, fatigue=CURVE)
    building = one_storey(frame, damping={"ratio": 0.0002})
    pulse = ts.Record(np.append(np.full(5, 9.0), np.zeros(10000)), 0.02)
    run = ts.run(building, pulse, step=0.001, histories=True)
    counted = rainflow.count_cycles(run.history.drift[:, 0].tolist())
    assert run.frame_damage[0] == pytest.approx(miner_sum(counted, CURVE), rel=1e-10)


@pytest.mark.parametrize("role", ["frame", "damper"])
def test_a_damage_above_one_is_past_the_limit(strong_part, role):
    springs = {"frame": spring("bilinear"), "damper": spring("bilinear", 30, 0.002)}
    springs[role] = springs[role].replace(fatigue=CURVE | {"cycles": 3})
    building = one_storey(**springs)
    runs = ts.run_many(building, [strong_part.scaled(0.3), strong_part.scaled(3)])
    assert (runs.column(f"{role}_damage")[:, 0] > 1).tolist() == [False, True]
    assert runs.column("within_limits").tolist() == [True, False]


@pytest.mark.parametrize("step", [0.01, 0.005, 0.002])
@pytest.mark.parametrize("samples", [300, 480, 555, 800])
def test_a_slip_gap_leaves_no_single_residual_drift(strong_part, samples, step):
    record = ts.Record(strong_part.acceleration[:samples], 0.01)
    gapped, shut = ts.run_many(one_storey(spring("slip")), [record, record.scaled(0.02)], step=step)
    assert gapped.peak_drift[0] > 0.01 > shut.peak_drift[0]
    assert np.isnan(gapped.residual_drift[0])
    assert shut.residual_drift[0] == pytest.approx(0, abs=1e-15)
    found = ts.oscillators(record, rule="slip", period=0.5, strength=[0.2, 9], step=step)
    assert found.residual_drift == pytest.approx([np.nan, 0], abs=1e-15, nan_ok=True)


def test_a_spring_beside_the_gap_gives_a_residual_drift(strong_part):
    frames = [spring("slip"), ts.Spring(rule="elastic", stiffness=300)]
    run = ts.run(one_storey(frames), strong_part)
    assert run.peak_drift[0] > 0.01
    assert run.residual_drift[0] == pytest.approx(0, abs=1e-12)
