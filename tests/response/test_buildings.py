import numpy as np
import pytest
from scipy import linalg, signal

import tsuriai as ts
from support import RULE_NAMES, G, one_storey, random_building, same, spring


def _exact(building, record):
    """Return the drifts of a linear building with initial-stiffness damping, by state space."""
    mass = np.array([storey.mass for storey in building.storeys])
    count = len(mass)
    drift = np.eye(count) - np.eye(count, k=-1)
    stiffness = drift.T @ np.diag([s.frame.stiffness for s in building.storeys]) @ drift
    first = np.sqrt(linalg.eigvalsh(stiffness, np.diag(mass))[0])
    per_mass = stiffness / mass[:, None]
    zero = np.zeros((count, count))
    system = np.block(
        [[zero, np.eye(count)], [-per_mass, -2 * building.damping.ratio / first * per_mass]]
    )
    load = np.append(np.zeros(count), -np.ones(count))[:, None]
    model = system, load, np.hstack([drift, zero]), np.zeros((count, 1))
    return signal.lsim(model, record.acceleration, record.time)[1].reshape(-1, count)


@pytest.mark.parametrize("beta", [1 / 4, 1 / 6])
@pytest.mark.parametrize("count", [1, 4])
def test_a_linear_building_meets_the_exact_solution_at_second_order(strong_part, rng, count, beta):
    frames = [ts.Spring(rule="elastic", stiffness=k) for k in rng.uniform(2e4, 6e4, count)]
    building = ts.Building(storeys=[ts.Storey(mass=100, height=3, frame=f) for f in frames])
    exact, errors = _exact(building, strong_part), []
    for parts in (4, 8, 16):
        run = ts.run(building, strong_part, step=0.01 / parts, beta=beta, histories=True)
        errors.append(np.abs(run.history.drift[::parts] - exact).max())
    assert errors[0] / errors[1] == pytest.approx(4, rel=0.02)
    assert errors[1] / errors[2] == pytest.approx(4, rel=0.02)


@pytest.mark.parametrize("seed", range(40))
def test_every_joule_is_accounted_for(strong_part, seed):
    building = random_building(seed, softening=True)
    for run in ts.run_many(building, [strong_part.scaled(s) for s in (0.01, 1, 3, -8)]):
        energy = run.energy
        assert energy.balance_error < 1e-9
        parts = energy.kinetic + energy.damping + energy.recoverable + energy.plastic
        assert parts == pytest.approx(energy.input, rel=1e-8)
        assert energy.damage >= energy.input - energy.damping - 1e-9


def assert_steps_are_solved(building, run):
    """Each spring's force is its rule's along the run's drifts, and each floor is in balance."""
    history = run.history
    for index, storey in enumerate(building.storeys):
        for part, forces in (
            (storey.frame, history.frame_force),
            (storey.damper, history.damper_force),
        ):
            if part:
                expected = ts.loop(part, history.drift[:, index]).force
                assert forces[:, index] == pytest.approx(
                    expected, abs=1e-6 * np.abs(expected).max()
                )
    inertia = history.acceleration * [storey.mass for storey in building.storeys]
    shear = history.frame_force + history.damper_force
    assert np.cumsum(inertia[:, ::-1], axis=1)[:, ::-1] == pytest.approx(
        -shear, abs=1e-7 * shear.max()
    )


@pytest.mark.parametrize("seed", range(24))
def test_steps_far_longer_than_the_periods_are_still_solved_exactly(seed):
    rng = np.random.default_rng(seed)
    storeys = [
        ts.Storey(
            mass=rng.uniform(0.1, 10),
            height=3,
            frame=spring(
                str(rng.choice(RULE_NAMES)), rng.uniform(5, 100), 10 ** rng.uniform(-5, -3), True
            ),
            damper=spring("bilinear", rng.uniform(1, 30), 1e-6),
        )
        for _ in range(rng.integers(2, 30))
    ]
    building = ts.Building(storeys=storeys, damping={"ratio": 0})
    run = ts.run(building, ts.Record(rng.normal(0, 2, 120), 0.05), step=0.05, histories=True)
    assert_steps_are_solved(building, run)
    assert run.energy.balance_error < 1e-9


@pytest.mark.parametrize("seed", range(8))
def test_a_run_is_the_same_alone_in_a_batch_and_on_any_threads(el_centro, strong_part, seed):
    building = random_building(seed, softening=True)
    coarse = ts.Record(el_centro.acceleration[:1500:2], 0.02)
    records = [base.scaled(s) for s in np.linspace(0.2, 9, 11) for base in (strong_part, coarse)]
    batches = [ts.run_many(building, records, threads=count) for count in (1, 2, 5)]
    assert same(batches[0], batches[1])
    assert same(batches[0], batches[2])
    for index in (0, 7, 21):
        assert same(ts.run(building, records[index]), batches[0][index])
        assert same(ts.run(building, records[index], histories=True), batches[0][index])


def test_results_agree_with_the_history(steel9, strong_part):
    run = ts.run(steel9, strong_part.scaled(3), histories=True)
    history = run.history
    assert run.peak_drift == pytest.approx(np.abs(history.drift).max(axis=0))
    assert run.peak_acceleration == pytest.approx(np.abs(history.acceleration).max(axis=0))
    assert run.peak_shear == pytest.approx(
        np.abs(history.frame_force + history.damper_force).max(axis=0)
    )
    assert run.frame_work == pytest.approx(np.trapezoid(history.frame_force, history.drift, axis=0))
    assert run.energy.damage == pytest.approx((history.input - history.damping).max())
    frame = steel9.storeys[0].frame
    plastic = run.frame_work[0] - history.frame_force[-1, 0] ** 2 / (2 * frame.initial_stiffness)
    assert run.frame_eta[0] == pytest.approx(plastic / (2 * frame.yield_force * frame.yield_drift))
    excursion = run.peak_drift[0] - frame.yield_drift
    assert run.cycles[0] == pytest.approx(plastic / (4 * frame.yield_force * excursion))


def test_a_sudden_constant_push_reaches_the_ductility_of_the_energy_balance():
    # Work p·μ = μ − ½ in units of Qy·δy, so p = 0.8 gives μ = 2.5 (Biggs, Structural Dynamics).
    building = one_storey(spring("bilinear"), damping={"ratio": 0})
    run = ts.run(building, ts.Record(np.full(200, -0.8 * 100 / 50), 0.01), step=1e-4)
    assert run.peak_drift[0] == pytest.approx(0.025, rel=1e-5)
    assert run.residual_drift[0] == pytest.approx(0.015, rel=1e-5)
    assert (run.frame_eta[0], run.cycles[0]) == pytest.approx((0.75, 0.25), rel=1e-4)


def test_residual_drift_is_where_frame_damper_and_p_delta_cancel(strong_part):
    frame = ts.Spring(rule="elastic", stiffness=3000)
    building = one_storey(frame, damper=spring("bilinear", 60, 0.004), p_delta=True)
    run = ts.run(building, strong_part, histories=True)
    path = np.append(run.history.drift[:, 0], run.residual_drift)
    total = ts.loop(building.storeys[0].damper, path).force[-1] + (3000 - 50 * G / 3) * path[-1]
    assert total == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize(
    ("frame", "p_delta", "drift"),
    [
        (spring("takeda", post_yield=-0.1), False, 0.11),
        (spring("bilinear"), True, 100 / (50 * G / 3)),
        (spring("bilinear", post_yield=-0.1), True, 110 / (1000 + 50 * G / 3)),
    ],
)
def test_a_collapse_is_a_result(frame, p_delta, drift):
    push = ts.Record(np.full(400, -4.0), 0.01)
    building = one_storey(frame, p_delta=p_delta)
    fallen, standing = ts.run_many(building, [push, push.scaled(0.1)], histories=True)
    assert (fallen.collapsed, fallen.collapse_storey, standing.collapsed) == (True, 1, False)
    assert fallen.history.drift[-2, 0] < drift <= fallen.history.drift[-1, 0]
    assert fallen.collapse_time == fallen.history.time[-1]
    assert standing.collapse_time is None
    assert same(standing, ts.run(building, push.scaled(0.1)))


def test_a_record_of_zeros_gives_zeros(steel9):
    run = ts.run(steel9, ts.Record(np.zeros(50), 0.01))
    assert (run.peak_drift.max(), run.ve, run.energy.balance_error) == (0, 0, 0)


def test_the_step_divides_the_interval(steel9, rc5, strong_part):
    with pytest.warns(ts.InputWarning, match="0.00333333 s is used"):
        assert ts.run(steel9, strong_part, step=0.004).step == 0.01 / 3
    runs = ts.run_many(rc5, strong_part)
    assert runs[0].step == 0.01 / np.ceil(0.01 / min(runs.periods[0] / 100, runs.periods[-1] / 10))


@pytest.mark.parametrize(
    ("frame", "settings", "message"),
    [
        (spring("bilinear"), {"step": 0}, "step must be above 0"),
        (spring("bilinear"), {"step": 1e-9}, "200,000,000"),
        (spring("bilinear"), {"beta": 0.3}, "1/4 or 1/6"),
        (spring("bilinear", 100, 1e-5), {"step": 0.01, "beta": 1 / 6}, "unstable"),
        (spring("bilinear", 100, 1e-6, post_yield=-0.5), {"step": 0.01}, "no single solution"),
    ],
)
def test_bad_settings_are_refused(strong_part, frame, settings, message):
    with pytest.raises(ts.InputError, match=message):
        ts.run(one_storey(frame), strong_part, **settings)


def test_an_overflow_is_refused_not_returned(steel9, strong_part):
    with pytest.raises(ts.InputError, match="overflows"):
        ts.run(steel9, strong_part.scaled(1e300))
