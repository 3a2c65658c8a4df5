"""Viscous devices and isolation in time histories."""

import json

import numpy as np
import pytest
from scipy import integrate as scipy_integrate

import tsuriai as ts
from support import ROOT, SHARED, G, needs_shared, one_storey, random_building, same, spring
from tsuriai.response.integration import Analyses, integrate

CASES = ROOT / "tests" / "data" / "devices"
OIL = {"coefficient": 900, "stiffness": 15000, "relief_force": 40, "post_relief": 0.05}
POWER = {"coefficient": 100, "stiffness": 20000, "exponent": 0.3}
MAXWELL = {"coefficient": 300, "stiffness": 4000}


def dashpot_velocity(device, force):
    size, coefficient = abs(force), device["coefficient"]
    past_relief = max(size - device.get("relief_force", np.inf), 0)
    size += past_relief * (1 / device.get("post_relief", 1) - 1)
    return np.sign(force) * (size / coefficient) ** (1 / device.get("exponent", 1))


def random_device(rng, stiffness):
    coefficient = rng.uniform(100, 3000)
    return [
        {"coefficient": coefficient},
        {"coefficient": coefficient, "stiffness": stiffness},
        {
            "coefficient": coefficient,
            "stiffness": stiffness,
            "relief_force": rng.uniform(10, 150),
            "post_relief": 10 ** rng.uniform(-3, 0),
        },
        {"coefficient": coefficient / 5, "stiffness": stiffness, "exponent": rng.uniform(0.1, 1)},
    ][rng.integers(4)]


def with_devices(building, seed, stiffest=1e6):
    rng = np.random.default_rng(seed)
    storeys = []
    for storey in building.storeys:
        stiffness = 10 ** rng.uniform(4, np.log10(stiffest), rng.integers(0, 3))
        storeys.append(storey.replace(viscous=[random_device(rng, k) for k in stiffness]))
    return building.replace(storeys=storeys)


@needs_shared
@pytest.mark.parametrize(
    "case", json.loads((CASES / "expected.json").read_text("utf-8")), ids=lambda case: case["model"]
)
def test_the_reference_buildings_agree_with_opensees(case):
    assert case["options"] == "--component NS --trim 0,12 --scale 1.5 --step 0.001"
    source = SHARED / "records" / case["record"]
    record = ts.read_record(source, component="NS", trim=(0, 12), scale=1.5)
    run = ts.run(ts.read_model(CASES / case["model"]), record, step=0.001)
    tolerance = 1e-3 if case["model"] == "power.toml" else 5e-5
    for key, expected in case["storeys"].items():
        expected = np.array(expected, float)
        assert getattr(run, key) == pytest.approx(expected, rel=tolerance, nan_ok=True), key


@pytest.mark.parametrize(("device", "tolerance"), [(MAXWELL, 1e-4), (OIL, 1e-4), (POWER, 1e-3)])
def test_a_damped_oscillator_meets_its_differential_equation(device, tolerance):
    time = np.arange(151) * 0.02
    ground = 3 * np.sin(9 * time) * np.exp(-0.4 * time)

    def rates(now, state):
        drift, velocity, force, _ = state
        return [
            velocity,
            -np.interp(now, time, ground) - (3000 * drift + force) / 50,
            device["stiffness"] * (velocity - dashpot_velocity(device, force)),
            force * velocity,
        ]

    exact = scipy_integrate.solve_ivp(
        rates, (0, 3), np.zeros(4), "LSODA", t_eval=time, rtol=1e-8, atol=1e-11, max_step=0.01
    ).y
    storey = ts.Storey(
        mass=50, height=3, frame={"rule": "elastic", "stiffness": 3000}, viscous=device
    )
    building = ts.Building(storeys=[storey], damping={"ratio": 0})
    run = ts.run(building, ts.Record(ground, 0.02), step=0.0002, histories=True)
    for found, expected in ((run.history.drift, exact[0]), (run.history.viscous_force, exact[2])):
        assert found[::100, 0] == pytest.approx(expected, abs=tolerance * np.abs(expected).max())
    assert run.viscous_work[0] == pytest.approx(exact[3, -1], rel=tolerance)
    assert run.energy.viscous_devices == pytest.approx(run.energy.damping, rel=1e-12)


@pytest.mark.parametrize("beta", [1 / 4, 1 / 6])
def test_a_bare_dashpot_is_structural_damping_under_another_name(strong_part, beta):
    damped = one_storey(spring("takeda"), damping={"ratio": 0.1})
    halves = [{"coefficient": 0.1 * np.sqrt(50 * 1e4)}] * 2
    storey = damped.storeys[0].replace(viscous=halves)
    expected = ts.run(damped, strong_part, step=0.005, beta=beta)
    undamped = ts.Building(storeys=[storey], damping={"ratio": 0})
    found = ts.run(undamped, strong_part, step=0.005, beta=beta)
    assert found.peak_drift == pytest.approx(expected.peak_drift, rel=1e-9)
    assert found.viscous_work[0] == pytest.approx(expected.energy.damping, rel=1e-9)
    assert found.energy.damping == pytest.approx(expected.energy.damping, rel=1e-9)
    assert np.isnan([expected.viscous_work, expected.peak_viscous_force]).all()
    assert expected.energy.viscous_devices == 0


@pytest.mark.parametrize("seed", range(24))
def test_every_joule_is_accounted_for(strong_part, seed):
    building = with_devices(random_building(seed, softening=True), seed)
    runs = ts.run_many(building, [strong_part.scaled(s) for s in (0.01, 1, 3, -8)], step=0.005)
    assert runs.column("energy/balance_error").max() < 1e-9
    assert (runs.column("energy/viscous_devices") <= runs.column("energy/damping")).all()


@pytest.mark.parametrize("seed", range(24))
def test_very_stiff_devices_at_a_long_step_are_still_solved_exactly(seed):
    rng = np.random.default_rng(seed)
    storeys = [
        ts.Storey(
            mass=rng.uniform(0.1, 10),
            height=3,
            frame=spring("takeda", rng.uniform(5, 100), 10 ** rng.uniform(-4, -2)),
            viscous=random_device(rng, 10 ** rng.uniform(4, 9)),
        )
        for _ in range(rng.integers(2, 20))
    ]
    building = ts.Building(storeys=storeys, damping={"ratio": 0})
    run = ts.run(building, ts.Record(rng.normal(0, 4, 120), 0.05), step=0.05, histories=True)
    history = run.history
    inertia = history.acceleration * [storey.mass for storey in storeys]
    shear = history.frame_force + history.viscous_force
    assert np.cumsum(inertia[:, ::-1], axis=1)[:, ::-1] == pytest.approx(-shear, abs=1e-5)
    assert run.energy.balance_error < 1e-9
    for index, storey in enumerate(storeys):
        device, force = (
            storey.viscous.model_dump(exclude_none=True),
            history.viscous_force[:, index],
        )
        if storey.viscous.stiffness and storey.viscous.exponent == 1:
            velocity = np.array([dashpot_velocity(device, each) for each in force])
            stroke = scipy_integrate.cumulative_trapezoid(velocity, dx=0.05, initial=0)
            drift = stroke + force / device["stiffness"]
            assert drift == pytest.approx(history.drift[:, index], abs=1e-7)


@pytest.mark.parametrize("seed", range(6))
def test_a_run_is_the_same_beside_other_devices_and_records(el_centro, strong_part, seed):
    bare = random_building(seed + 1, softening=True)
    buildings = [bare, *(with_devices(bare, 10 * seed + k, stiffest=1e8) for k in range(4))]
    records = [strong_part.scaled(3), ts.Record(el_centro.acceleration[:900:2], 0.02)]
    mixed, _ = integrate(Analyses.of(buildings, records, threads=1), 0.005)
    for row, (model, record) in enumerate(np.ndindex(5, 2)):
        alone = ts.run(buildings[model], records[record], step=0.005)
        assert alone.energy.damping == mixed.energy.damping[row]
        for key in ("peak_drift", "peak_overturning", "viscous_work", "peak_viscous_force"):
            assert np.array_equal(getattr(alone, key), getattr(mixed, key)[row], equal_nan=True)
        kept = ts.run(buildings[model], records[record], step=0.005, histories=True)
        assert same(kept, alone)


def test_the_envelopes_agree_with_the_history(strong_part):
    building = with_devices(random_building(2), 5)
    storeys = [s.replace(height=3 + index) for index, s in enumerate(building.storeys)]
    run = ts.run(building.replace(storeys=storeys), strong_part.scaled(2), histories=True)
    history, mass = run.history, np.array([storey.mass for storey in storeys])
    levels = np.cumsum([0, *(storey.height for storey in storeys)])
    inertia = history.acceleration * mass
    for i in range(len(storeys)):
        shear, moment = inertia[:, i:].sum(axis=1), inertia[:, i:] @ (levels[i + 1 :] - levels[i])
        assert run.shear_coefficient[i] == pytest.approx(np.abs(shear).max() / G / mass[i:].sum())
        assert run.peak_overturning[i] == pytest.approx(np.abs(moment).max())
    assert run.peak_displacement == pytest.approx(np.abs(history.drift.cumsum(axis=1)).max(axis=0))
    force, work = history.viscous_force, np.nan_to_num(run.viscous_work)
    assert work.any()
    assert work == pytest.approx(np.trapezoid(force, history.drift, axis=0))
    assert np.nan_to_num(run.peak_viscous_force) == pytest.approx(np.abs(force).max(axis=0))


def test_a_peak_displacement_in_the_last_step_counts():
    run = ts.run(one_storey(spring("bilinear")), ts.Record([1.0, 1.0, 1.0], 0.01), step=0.01)
    assert run.peak_displacement[0] == run.peak_drift[0] > 0


def test_linear_acceleration_is_refused_where_a_locked_device_makes_it_unstable(strong_part):
    storey = ts.Storey(
        mass=50, height=3, frame=spring("bilinear"), viscous=OIL | {"stiffness": 1e7}
    )
    with pytest.raises(ts.InputError, match="with the viscous devices locked"):
        ts.run(ts.Building(storeys=[storey]), strong_part, step=0.01, beta=1 / 6)


def test_the_check_of_the_step_catches_a_device_that_is_too_stiff_for_it(strong_part):
    friction = {"coefficient": 60, "stiffness": 1e8, "exponent": 0.1}
    storey = ts.Storey(mass=50, height=3, frame=spring("elastic", 20, 0.04), viscous=friction)
    run = ts.run(ts.Building(storeys=[storey]), strong_part)
    fine = ts.run(ts.Building(storeys=[storey]), strong_part, step=2e-5)
    assert run.peak_drift == pytest.approx(fine.peak_drift, rel=0.04)
    assert run.peak_acceleration == pytest.approx(fine.peak_acceleration, rel=0.1)


@pytest.mark.parametrize("model", ["initial", "tangent"])
@pytest.mark.parametrize(
    ("isolated", "damped", "moving_mass"), [(0, 1, 80), (1, 0, 100 + 80)], ids=["base", "middle"]
)
def test_only_the_other_storeys_are_damped_at_their_own_frequency(
    strong_part, model, isolated, damped, moving_mass
):
    storeys = [
        ts.Storey(mass=mass, height=3, frame={"rule": "elastic", "stiffness": 4e4})
        for mass in (100, 80)
    ]
    storeys[isolated] = storeys[isolated].replace(frame={"stiffness": 500})
    by_hand = list(storeys)
    dashpot = {"coefficient": 2 * 0.03 * np.sqrt(4e4 * moving_mass)}
    by_hand[damped] = storeys[damped].replace(viscous=dashpot)
    storeys[isolated] = storeys[isolated].replace(isolation=True)
    building = ts.Building(storeys=storeys, damping={"ratio": 0.03, "model": model})
    found = ts.run(building, strong_part, step=0.005)
    expected = ts.run(ts.Building(storeys=by_hand, damping={"ratio": 0}), strong_part, step=0.005)
    assert found.peak_acceleration == pytest.approx(expected.peak_acceleration, rel=1e-9)
    assert found.energy.damping == pytest.approx(expected.energy.damping, rel=1e-9)


def test_an_isolation_storey_alone_has_no_structural_damping(strong_part):
    storey = ts.Storey(mass=50, height=1, frame=spring("bilinear"), isolation=True)
    assert ts.run(ts.Building(storeys=[storey]), strong_part).energy.damping == 0
