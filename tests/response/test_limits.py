"""One meaning of "holds": each limit alone decides a run, just above and just below its demand."""

import numpy as np
import pytest

import tsuriai as ts
from support import spring
from tsuriai.response.limits import Usages, within_limits

RECORD = ts.read_records("sample:el-centro", component="180", pgv="50kine")[0]
SITE = {"soil": 2, "period_factor": 1.2}


def building(frame=(), small=(), large=(), upper=(), **site):
    """Two storeys; the lower has a small and a large damper, which yield at 2 and 8 mm."""
    lower = ts.Storey(
        mass=400,
        height=4,
        frame=spring("bilinear", 2000, 0.015, **dict(frame)),
        damper=[
            spring("bilinear", 300, 0.002, **dict(small)),
            spring("bilinear", 900, 0.008, **dict(large)),
        ],
    )
    top = ts.Storey(mass=400, height=4, frame=spring("bilinear", 3000, 0.02, **dict(upper)))
    return ts.Building(storeys=[lower, top], energy_method=SITE | site)


FREE = ts.run(building(), RECORD, step=0.005, histories=True)


def plastic_travel(yield_drift):
    """Return how far an elastic-perfectly-plastic spring slides along the lower storey's drift."""
    rest = travel = 0.0
    for drift in FREE.history.drift[:, 0]:
        moved = min(max(rest, drift - yield_drift), drift + yield_drift)
        rest, travel = moved, travel + abs(moved - rest)
    return travel


ETA = {drift: plastic_travel(drift) / (2 * drift) for drift in (0.002, 0.008, 0.015)}
PEAK = np.abs(FREE.history.drift).max(axis=0)


def curve(cycles):
    return {"fatigue": {"drift": 0.01, "cycles": cycles, "exponent": 0.5}}


def cases(factor):
    """Return, for each limit, a model whose only limit is `factor` times the demand."""
    life = factor * ts.run(building(small=curve(1)), RECORD, step=0.005).damper_damage[0]
    plastic_drift = plastic_travel(0.015) / (4 * 0.3)
    return [
        ("drift", 1, building(upper={"limit_drift": factor * PEAK[1]})),
        ("frame energy", 0, building(frame={"limit_eta": factor * ETA[0.015]})),
        ("damper energy", 0, building(small={"limit_eta": factor * ETA[0.002]})),
        ("damper energy", 0, building(large={"limit_eta": factor * ETA[0.008]})),
        ("fatigue", 0, building(small=curve(life))),
        ("fatigue", 0, building(frame=curve(life))),
        (
            "frame energy",
            0,
            building(frame={"limit_drift": 0.015 + factor * plastic_drift}, cycle_factor=0.3),
        ),
    ]


@pytest.mark.parametrize("factor", [0.97, 1.03])
def test_each_limit_alone_decides_a_run_in_every_command(factor, tmp_path):
    for name, storey, model in cases(factor):
        run = ts.run(model, RECORD, step=0.005)
        verified = ts.verify(model, [RECORD], step=0.005)[0]
        scaled = ts.ida(model, [RECORD], [1.0], tmp_path / "ida.h5", step=0.005, force=True)
        for result in (run, verified, scaled[0]):
            assert result.usage.by_name()[name][storey] == pytest.approx(1 / factor, rel=0.01)
            assert result.within_limits is (factor > 1), name
        reached = {fit.limit: fit.reached for fit in scaled.summary.fragilities}
        assert reached[name] == (factor < 1)


def test_a_small_damper_is_not_hidden_by_a_large_one_beside_it():
    limit = {"limit_eta": 0.8 * ETA[0.002]}
    run = ts.run(building(small=limit, large=limit), RECORD, step=0.005)
    assert run.damper_eta[0] < limit["limit_eta"]
    assert run.largest_damper_eta[0] == pytest.approx(ETA[0.002], rel=0.01)
    assert not run.within_limits


def test_a_frame_is_not_held_to_its_dampers_limit_nor_one_damper_to_anothers():
    strict = {"limit_eta": 1.03 * ETA[0.008]}
    assert ETA[0.002] > strict["limit_eta"] > ETA[0.015] * 1.1
    assert ts.run(building(large=strict), RECORD, step=0.005).within_limits
    run = ts.run(building(frame={"limit_eta": 1.03 * ETA[0.015]}), RECORD, step=0.005)
    assert run.within_limits
    assert np.isnan(run.usage.damper_energy).all()


def test_a_limit_drift_short_of_yield_is_only_a_drift_limit():
    run = ts.run(building(frame={"limit_drift": 0.01}), RECORD.scaled(0.05))
    assert run.within_limits
    assert np.isnan(run.usage.frame_energy).all()


def test_ductility_is_the_drift_over_the_yield_drift():
    assert FREE.ductility == pytest.approx(PEAK / [0.015, 0.02])


def test_an_isolator_past_its_limit_fails_the_run():
    record = RECORD.scaled(3)
    run = ts.run(ts.read_model("example:isolated5"), record)
    assert run.usage.drift[0] == pytest.approx(669 / 450, abs=0.01)
    assert not run.within_limits
    assert np.isnan(run.ductility[0])


def test_a_collapse_fails_a_run_that_has_no_limits():
    nothing = Usages(**dict.fromkeys(Usages.__dataclass_fields__, np.full((2, 1), np.nan)))
    assert within_limits(nothing, np.array([False, True])).tolist() == [True, False]
