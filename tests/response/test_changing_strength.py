"""Rules that harden, centre themselves or wear out, in time histories."""

import numpy as np
import pytest

import tsuriai as ts
from support import NEEDED, SHARED, G, needs_shared, one_storey, spring

BRITTLE = {"cap_ductility": 8, "post_cap": -0.05, "energy_capacity": 25}
SCALES = 0.3, 0.6, 1, 1.5, 2, 3, 5, 8


@needs_shared
@pytest.mark.parametrize(
    ("rule", "most"), [("hardening", 1e-6), ("flag", 1e-3), ("deteriorating", 0.025)]
)
def test_the_loops_are_those_of_opensees(cli, rule, most):
    table = SHARED / "cases" / "loops" / f"{rule}.csv"
    found = cli("loop", table.with_suffix(".toml"), table, "--json").json["force"]
    error = found - np.loadtxt(table, delimiter=",", skiprows=1)[:, 1]
    assert np.sqrt(np.mean(error**2)) < most * 100


@pytest.mark.parametrize(("rule", "keys"), [*NEEDED.items(), ("deteriorating", BRITTLE)])
def test_an_oscillator_is_a_building_of_one_storey(strong_part, rule, keys):
    building = one_storey(spring(rule, post_yield=0.05, **keys), damping={"ratio": 0.05})
    settings = {"period": building.periods[0], "strength": 2 / G, "post_yield": 0.05, **keys}
    for scale in SCALES:
        record = strong_part.scaled(scale)
        run = ts.run(building, record, step=0.005)
        alone = ts.oscillators(record, rule=rule, step=0.005, **settings)
        assert alone.peak_drift == pytest.approx(run.peak_drift[0], rel=1e-8)
        assert alone.collapsed == run.collapsed
        if run.collapsed:
            assert alone.collapse_time == pytest.approx(run.collapse_time)
    assert run.collapsed or keys is not BRITTLE


def test_a_storey_collapses_when_its_last_frame_is_spent_and_not_for_a_damper(strong_part):
    brittle, tough = spring("deteriorating", **BRITTLE), spring("bilinear", 20)
    record = strong_part.scaled(2)
    run = ts.run(one_storey(brittle, damper=tough), record, histories=True)
    assert run.collapsed
    assert run.peak_drift[0] < 0.28  # where its first skeleton falls to zero
    assert run.history.frame_force[-1, 0] == 0 != run.history.frame_force[-2, 0]
    for building in (one_storey([brittle, tough]), one_storey(tough, damper=brittle)):
        assert not ts.run(building, record).collapsed


def test_p_delta_overturns_a_weakened_storey_sooner_than_its_skeleton_says(strong_part):
    # P-delta's slope is −163 kN/m, so the skeleton of 100 kN holds to 0.61 m.
    frame = spring("deteriorating", cap_ductility=200, post_cap=-0.01, energy_capacity=150)
    building = one_storey(frame, p_delta=True)
    runs = ts.run_many(building, [strong_part.scaled(s) for s in (2, 3, 4, 5)], histories=True)
    fallen = [run for run in runs if run.collapsed and run.history.frame_force[-1, 0]]
    assert fallen
    for run in fallen:
        before, after = np.abs(run.history.drift[-2:, 0])
        assert before < abs(run.history.frame_force[-1, 0]) / (50 * G / 3) < after < 0.6


def test_a_collapse_does_not_depend_on_the_other_lanes(strong_part):
    storey = ts.Storey(mass=25, height=3, frame=spring("deteriorating", **BRITTLE))
    building = ts.Building(storeys=[storey] * 2, p_delta=True)
    records = [strong_part.scaled(scale) for scale in SCALES]
    together = ts.run_many(building, records)
    assert 0 < together.column("collapsed").sum() < len(records)
    for record, run in zip(records, together, strict=True):
        alone = ts.run(building, record)
        assert (alone.collapse_time, *alone.peak_drift) == (run.collapse_time, *run.peak_drift)


def test_a_step_that_is_too_long_for_the_falling_line_is_refused(strong_part):
    steep = {"cap_ductility": 2, "post_cap": -90, "energy_capacity": 100}
    with pytest.raises(ts.InputError, match="outweighs the inertia"):
        ts.run(one_storey(spring("deteriorating", **steep), mass=5), strong_part, step=0.01)
    with pytest.raises(ts.InputError, match="outweighs the inertia"):
        ts.oscillators(
            strong_part, rule="deteriorating", period=0.1, strength=1, step=0.01, **steep
        )
