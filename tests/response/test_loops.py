"""Viscous devices along a path. Springs along one are in kernels/test_rules.py."""

import numpy as np
import pytest

import tsuriai as ts
from support import spring
from tsuriai.response.loops import traced_loop
from tsuriai.structure.laws import LAWS
from tsuriai.structure.viscous import Viscous

OIL = Viscous(coefficient=1000, stiffness=20000, relief_force=100, post_relief=0.1)
POWER = Viscous(coefficient=500, stiffness=1e5, exponent=0.3)
TIME = np.linspace(0, 4, 4001)


def cycle_work(device, amplitude):
    """Return the work of the last cycle of a sine of 1 Hz."""
    work = ts.loop(device, amplitude * np.sin(2 * np.pi * TIME), TIME).cumulative_work
    return work[-1] - work[-1001]


@pytest.mark.parametrize("stiffness", [None, 2e4, 5e3])
def test_a_linear_device_dissipates_the_area_of_its_ellipse(stiffness):
    lag = 1000 * 2 * np.pi / (stiffness or np.inf)
    expected = np.pi * 1000 * 2 * np.pi * 0.02**2 / (1 + lag**2)
    device = Viscous(coefficient=1000, stiffness=stiffness)
    assert cycle_work(device, 0.02) == pytest.approx(expected, rel=2e-5)


def test_a_stiff_power_law_damper_dissipates_what_the_formula_says():
    # ∫|cos|^1.5 over a cycle is 2·√π·Γ(1.25)/Γ(1.75) = 3.49608.
    expected = 3.49608 * 500 * (2 * np.pi) ** 0.5 * 0.02**1.5
    device = Viscous(coefficient=500, stiffness=1e9, exponent=0.5)
    assert cycle_work(device, 0.02) == pytest.approx(expected, rel=7e-4)  # the polyline's error


def test_an_oil_damper_at_a_steady_velocity_opens_its_valve_on_time():
    # F = 300·(1 − e^(−20t)) reaches 100 kN at ln(1.5)/20 s, then heads for 120 kN with τ = 5 ms.
    opens = np.log(1.5) / 20
    time = np.array([0, 0.01, opens + 0.005, 1])
    expected = [0, 300 * (1 - np.exp(-0.2)), 120 - 20 / np.e, 120]
    assert ts.loop(OIL, 0.3 * time, time).force == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("device", [OIL, POWER, Viscous(coefficient=800)])
def test_cutting_a_path_changes_nothing(device, rng):
    time, drift = np.arange(21) * 0.05, rng.normal(0, 0.01, 21)
    fine_time = np.linspace(0, 1, 4001)
    whole = ts.loop(device, drift, time)
    fine = ts.loop(device, np.interp(fine_time, time, drift), fine_time)
    assert fine.force[::200] == pytest.approx(whole.force, abs=1e-7)
    assert fine.work == pytest.approx(whole.work, rel=1e-9)
    assert np.trapezoid(fine.force, fine.drift) == pytest.approx(whole.work, rel=0.005)
    assert np.diff(fine.cumulative_plastic_energy).min() >= -1e-12


@pytest.mark.parametrize("exponent", [0.1, 0.2, 0.35, 0.5, 0.7, 0.9, 0.99, 0.9999])
def test_the_power_law_s_polyline_keeps_within_its_stated_error(exponent):
    device = Viscous(coefficient=1, stiffness=1, exponent=exponent)
    knots, velocity = LAWS["power"].knots(device), np.geomspace(1e-9, 100, 100_000)
    in_force = np.abs(np.interp(velocity, *knots) / velocity**exponent - 1)
    in_velocity = np.abs(np.interp(velocity**exponent, knots[1], knots[0]) - velocity)
    assert ((in_force < 7e-4) | (in_velocity < 2e-6)).all()
    assert len(knots[0]) < 95


@pytest.mark.parametrize(
    ("time", "message"),
    [(None, "needs the time"), ([0, 1], "2 times for 3 drifts"), ([0, 1, 1], "point 3 is at 1 s")],
)
def test_bad_times_are_refused(time, message):
    with pytest.raises(ts.InputError, match=message):
        ts.loop(OIL, [0, 0.01, 0], time)


def test_a_traced_loop_encloses_the_work_between_coarse_points():
    traced = traced_loop(spring("bilinear"), np.array([0.03, -0.03]), None)
    assert np.trapezoid(traced.force, traced.drift) == pytest.approx(0.5 + 2 + 4, rel=1e-5)
    path, time = np.array([0, 0.03, -0.03]), np.array([0, 0.1, 0.4])
    traced = traced_loop(OIL, path, time)
    whole = ts.loop(OIL, path, time).work
    assert np.trapezoid(traced.force, traced.drift) == pytest.approx(whole, rel=1e-5)
