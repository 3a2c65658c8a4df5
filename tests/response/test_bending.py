"""Time histories of storey models that bend, sway and rock, and the histories of every kind."""

import numpy as np
import pytest
from scipy import signal

import tsuriai as ts
from random_frames import random_frame
from support import ROOT, random_building, same, spring

pytestmark = pytest.mark.filterwarnings("ignore::tsuriai.InputWarning")

SOIL = {"mass": 300, "sway_stiffness": 6e5, "sway_coefficient": 8e3}
SOIL |= {"rocking_stiffness": 3e7, "rocking_coefficient": 2e5}
OIL = {"coefficient": 2000, "stiffness": 4e4, "relief_force": 100, "post_relief": 0.05}


def bent(building, stiffness, foundation=None, **storey_keys):
    storeys = [s.replace(bending_stiffness=stiffness, **storey_keys) for s in building.storeys]
    return building.replace(storeys=storeys, foundation=foundation)


@pytest.mark.parametrize("seed", [0, 1, 4, 5, 9, 12])
def test_nearly_rigid_bending_and_soil_leave_a_shear_building(seed, strong_part):
    shear = bent(random_building(seed), None, viscous=[OIL, {"coefficient": 100}])
    rigid = {"mass": 0.1, "sway_stiffness": 1e11, "rocking_stiffness": 1e17}
    pair = shear, bent(shear, 1e16, rigid)
    expected, found = (ts.run(b, strong_part, step=0.005, histories=True) for b in pair)
    assert np.isnan(expected.peak_shear_drift).all()
    assert found.peak_shear_drift == pytest.approx(expected.peak_drift, rel=1e-4)
    for own, other in ((found, expected), (found.history, expected.history)):
        for name, values in vars(other).items():
            if isinstance(values, np.ndarray) and not np.isnan(values).all():
                size = 1e-3 * np.nanmax(np.abs(values)) + 1e-9
                assert getattr(own, name) == pytest.approx(values, abs=size, nan_ok=True), name


def test_one_storey_on_soil_follows_the_exact_linear_solution(strong_part):
    mass, height, shear, bending, ratio = 400, 12, 2e5, 2e7, 0.05
    frame = {"rule": "elastic", "stiffness": shear}
    storey = ts.Storey(mass=mass, height=height, frame=frame, bending_stiffness=bending)
    building = ts.Building(storeys=[storey], foundation=SOIL, damping={"ratio": ratio})
    # The freedoms are the sway, the floor's displacement, the rocking and the floor's rotation.
    rows = np.array([[1, 0, 0, 0], [-1, 1, -height / 2, -height / 2], [0, 0, 1, 0], [0, 0, -1, 1]])
    factor = 2 * ratio * np.sqrt(mass * (1 / shear + height**3 / (4 * bending)))
    slopes = np.array([6e5, shear, 3e7, bending / height])
    dashpots = np.array([8e3, factor * shear, 2e5, factor * bending / height])
    k, c = rows.T * slopes @ rows, rows.T * dashpots @ rows
    # The state is the four displacements and the masses' velocities.
    left = np.block([[np.eye(2), np.zeros((2, 4))], [c, np.diag([300, mass, 0, 0])[:, :2]]])
    right = np.block([[np.zeros((2, 4)), np.eye(2)], [-k, np.zeros((4, 2))]])
    load = np.array([[0, 0, -300, -mass, 0, 0]]).T
    outputs = np.pad([[-1, 1, 0, 0], rows[1], [0, 1, 0, 0]], ((0, 0), (0, 2)))
    system = np.linalg.solve(left, right), np.linalg.solve(left, load), outputs, np.zeros((3, 1))
    exact = signal.lsim(system, strong_part.acceleration, strong_part.time)[1]
    run = ts.run(building, strong_part, step=0.0005, histories=True)
    found = np.hstack([run.history.drift, run.history.shear_drift])[
        :: round(strong_part.dt / 0.0005)
    ]
    assert found == pytest.approx(exact[:, :2], abs=1e-3 * np.abs(exact[:, 1]).max())
    assert run.peak_displacement == pytest.approx(np.abs(exact[:, 2]).max(), rel=5e-3)
    assert run.energy.balance_error < 1e-10
    assert run.energy.plastic == 0


def test_ductility_is_of_the_shear_drift_and_the_limit_of_the_whole(strong_part):
    frame = spring("bilinear", 600, 0.01, limit_drift=0.05)
    building = ts.Building(storeys=[ts.Storey(mass=200, height=4, frame=frame)] * 3)
    run = ts.run(bent(building, 3e6), strong_part)
    assert run.peak_drift[-1] > 1.2 * run.peak_shear_drift[-1]
    assert run.ductility == pytest.approx(run.peak_shear_drift / 0.01)
    assert run.usage.drift == pytest.approx(run.peak_drift / 0.05)


def test_a_run_is_the_same_to_the_bit_in_any_batch(strong_part):
    records = [strong_part.scaled(scale) for scale in np.linspace(0.5, 4, 11)]
    building = bent(random_building(9, softening=True), 2e7, SOIL, viscous=OIL)
    runs = ts.run_many(building, records, threads=2)
    assert all(map(same, runs, (ts.run(building, record) for record in records)))
    assert runs.column("energy/balance_error").max() < 1e-9


@pytest.mark.parametrize("kind", ["shear", "bending", "frame"])
def test_a_history_has_newmarks_velocities_and_ends_at_the_runs_energies(kind, strong_part):
    building = {
        "shear": random_building(4),
        "bending": bent(random_building(4), 2e7, SOIL),
        "frame": random_frame(0),
    }[kind]
    record = strong_part.scaled(2)
    run = ts.run(building, record, step=record.dt, histories=True)
    history, relative = run.history, run.history.acceleration - record.acceleration[:, None]
    gains = record.dt * (relative[1:] + relative[:-1]) / 2
    assert np.diff(history.velocity, axis=0) == pytest.approx(gains, abs=1e-9)
    plastic = run.frame_plastic_energy + np.nan_to_num(run.damper_plastic_energy)
    assert plastic.max() > 1
    assert history.plastic_energy[-1] == pytest.approx(plastic)
    assert not history.plastic_energy[:20].any()
    assert same(run, ts.run(building, record, step=record.dt))


def test_the_published_towers_periods_include_their_soil():
    building = ts.read_model(ROOT / "tests" / "data" / "frames" / "on-soil.toml")
    assert len(building.periods) == len(building.storeys) + 1
    assert building.periods[0] > 1.02 * building.replace(foundation=None).periods[0]
