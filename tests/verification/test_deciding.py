"""Each comparison that decides a verdict, just on either side of its limit."""

import numpy as np
import pytest

import tsuriai as ts
from support import one_storey, spring
from tsuriai.output.tables.criteria import method_lines, run_lines
from tsuriai.structure.model_text import model_text

approx = pytest.approx
SIDES = pytest.mark.parametrize("factor", [0.98, 1.02])


def test_with_p_delta_a_storey_falls_when_its_frame_does_however_strong_its_damper(strong_part):
    frame = spring("bilinear", 100, 0.01, post_yield=-0.5)  # which has no strength left at 30 mm
    building = one_storey(frame, damper=spring("bilinear", 60, 0.005), p_delta=True)
    run = ts.run(building, strong_part, step=0.001)
    assert run.collapsed
    assert run.peak_drift[0] == approx(0.03, abs=0.001)


@pytest.mark.parametrize("beta", [1 / 4, 1 / 6])
def test_the_first_step_of_a_record_that_does_not_start_at_zero(beta):
    building = one_storey(ts.Spring(rule="elastic", stiffness=5000), damping={"ratio": 0})
    with pytest.warns(ts.InputWarning):  # of a record that ends at once
        run = ts.run(building, ts.Record([2, 3], 0.02), step=0.02, beta=beta, histories=True)
    newmark = -(0.02**2) * ((0.5 - beta) * 2 + beta * 3) / (1 + beta * 100 * 0.02**2)
    assert run.history.drift[1, 0] == approx(newmark)


def two_storeys(procedure="cyclic", frame=(), damper=()):
    """Only the lower storey has limits."""
    lower = ts.Storey(
        mass=50,
        height=3,
        frame=spring("bilinear", 200, 0.02, **dict(frame)),
        damper=spring("bilinear", 50, 0.004, **dict(damper)),
    )
    upper = ts.Storey(mass=50, height=3, frame=spring("bilinear", 400, 0.02, limit_eta=1e6))
    settings = {"velocity": 1, "procedure": procedure, "concentration": 4}
    return ts.Building(storeys=[lower, upper], energy_method=settings)


@SIDES
@pytest.mark.parametrize("role", ["frame", "damper"])
def test_one_check_of_one_storey_decides_the_energy_method(role, factor):
    demand = getattr(ts.energy_method(two_storeys()), f"{role}_eta")[0]
    building = two_storeys(**{role: {"limit_eta": factor * demand}})
    result, holds = ts.energy_method(building), factor > 1
    assert result.ok.tolist() == [holds, True]
    assert (result.margin > 1) == holds
    assert all(line.ok for line in method_lines(result, building)) == holds


@SIDES
def test_the_rare_earthquake_alone_decides_the_energy_method(factor):
    """A frame of 100 kN at 20 mm holds 1 kN·m, which ½·50·(Vs/5)² reaches at Vs = 1."""
    frame = spring("bilinear", 100, 0.02, limit_eta=1e6)
    result = ts.energy_method(one_storey(frame, energy_method={"velocity": 1 / factor}))
    assert result.ok.tolist() == [factor > 1]


def isolated(*, period=3.0, limit=1.0, eccentricity=0.0):
    """An elastic bearing has no damping, so δ = 1.5·Sa·(T/2π)², with Sa = 5.12/T."""
    bearing = ts.Spring(
        rule="elastic", stiffness=500 * (2 * np.pi / period) ** 2, limit_drift=limit
    )
    base = ts.Storey(mass=500, height=10, isolation=True, frame=bearing, eccentricity=eccentricity)
    return ts.Building(storeys=[base], energy_method={"gs": 1.23})


@SIDES
def test_each_check_alone_decides_notification_2009(factor):
    response = 1.32 * 1.5 * 1.23 * 5.12 * 3 / (2 * np.pi) ** 2
    for building in (
        isolated(limit=factor * response),
        isolated(period=factor * 2.5),
        isolated(eccentricity=0.03 / factor),
    ):
        result = ts.energy_method(building)
        assert result.isolation.ok == (factor > 1)
        assert all(line.ok for line in method_lines(result, building)) == (factor > 1)


@SIDES
def test_one_run_decides_a_set(cli, tmp_path, factor):
    sources = "sample:corralitos", "--pgv", "0.1"
    records, free = ts.read_records(sources[0], pgv=0.1), spring("elastic", 10, 0.001)
    peaks = ts.run_many(one_storey(free), records).column("peak_drift")
    assert peaks.min() < 0.9 * peaks.max()
    frame = free.replace(limit_drift=factor * peaks.max())
    runs = ts.run_many(one_storey(frame, energy_method={"velocity": 0.01}), records)
    assert all(line.ok for line in run_lines(runs)) == (factor > 1)
    (tmp_path / "m.toml").write_text(model_text(runs.building), encoding="utf-8")
    for command in ("run", "verify"):
        assert cli(command, tmp_path / "m.toml", *sources, "--strict").code == (factor < 1)


@SIDES
def test_one_core_s_strain_decides_the_braces(factor):
    sizes = {"count": 2, "angle": 45, "yield_strength": 80, "core_share": 0.5, "drift": "1/100"}
    building = two_storeys().replace(storeys=[two_storeys().storeys[0]])
    strain = ts.size_braces(building, **sizes).strain[0]
    result = ts.size_braces(building, **sizes, strain_limit=factor * strain)
    assert result.ok == result.strain_ok[0] == (factor > 1)


@SIDES
def test_one_event_of_a_sequence_decides_a_criterion(el_centro, factor):
    building, both = two_storeys(), ts.sequence([el_centro, el_centro.scaled(0.2)], gap=5)
    angle = ts.run(building, both).events[0].peak_drift.max() / 3
    level = {"name": "L2", "records": [both], "criteria": {"drift": factor * angle}}
    assert ts.check({"model": [{"name": "X", "file": building}], "level": [level]}).ok == (
        factor > 1
    )
