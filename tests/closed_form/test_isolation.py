"""Notification 2009 and Akiyama's balance, worked by hand."""

import numpy as np
import pytest

import tsuriai as ts
from support import spring
from tsuriai.closed_form.energy_balance import EnergyBalance
from tsuriai.closed_form.energy_method import compare_motions
from tsuriai.closed_form.isolation import IsolationBalance
from tsuriai.closed_form.steady_loops import loop_area, tangent_stiffness

approx = pytest.approx
DAMPER = spring("bilinear", 400, 0.02)


def isolated(limit=0.4, stiffness=2000, damper=DAMPER, viscous=None, height=9, **settings):
    """1,000 t on isolators."""
    bearings = ts.Spring(rule="elastic", stiffness=stiffness, limit_drift=limit)
    base = ts.Storey(
        mass=400, height=1, isolation=True, frame=bearings, damper=damper, viscous=viscous
    )
    above = ts.Storey(mass=600, height=height, frame=spring("bilinear", 4000, 0.01))
    return ts.Building(storeys=[base, above], energy_method={"gs": 1.25} | settings)


def test_each_step_of_the_notification():
    result = ts.energy_method(isolated(viscous={"coefficient": 200}, zone=0.9))
    period = 2 * np.pi * np.sqrt(1000 / 3000)
    hysteretic = 0.8 * 4 * 400 * 0.38 / (4 * np.pi * 0.5 * 1200 * 0.4)
    viscous = 200 / (2 * np.sqrt(1000 * 3000))
    reduction = 1.5 / (1 + 10 * (hysteretic + viscous))
    acceleration = 5.12 * 0.9 * 1.25 / period
    drift = 1000 * acceleration * reduction / 3000
    found = result.isolation
    assert (found.mass, found.limit_drift, found.trial_drift) == (1000, 0.4, 0.4)
    assert (found.stiffness, found.period) == approx((3000, period))
    assert (found.hysteretic_damping, found.viscous_damping) == approx((hysteretic, viscous))
    assert (found.damping, found.reduction) == approx((hysteretic + viscous, reduction))
    assert (found.acceleration, found.code_drift) == approx((acceleration, drift))
    assert (found.code_response_drift, found.usage) == approx((1.32 * drift, 1.32 * drift / 0.4))
    assert found.tangent_period == approx(2 * np.pi * np.sqrt(1000 / 2000))
    assert np.isnan([found.velocity, found.energy_drift, result.plastic_energy, *result.ai]).all()

    assert (result.procedure, result.mass, result.period) == ("isolation", 1000, found.period)
    assert result.peak_drift == approx([drift, np.nan], nan_ok=True)
    assert result.limit_drift == approx([0.4, np.nan], nan_ok=True)
    assert result.limit_is_estimate.tolist() == [False, None]
    assert (result.ok.tolist(), result.viscous_left_out) == ([True, None], False)
    assert result.margin == approx(0.4 / (1.32 * drift))
    assert (result.margin_storey, result.margin_check) == (1, "isolation drift")


def test_the_verdict_turns_at_the_margin():
    margin = ts.energy_method(isolated()).margin
    verdicts = [ts.energy_method(isolated(zone=margin * f)).ok[0] for f in (0.999, 1.001)]
    assert verdicts == [True, False]


def test_the_reduction_stops_at_0_4():
    assert ts.energy_method(isolated(viscous={"coefficient": 2000})).isolation.reduction == 0.4


def test_a_power_law_and_a_support():
    viscous = {"coefficient": 300, "exponent": 0.5, "stiffness": 1e5}
    damper = DAMPER.replace(support_stiffness=20_000)  # it yields at 40 mm
    found = ts.energy_method(isolated(damper=damper, viscous=[viscous] * 2)).isolation
    velocity = 0.4 * np.sqrt(3)
    assert found.viscous_damping == approx(600 / np.sqrt(velocity) / (2 * np.sqrt(1000 * 3000)))
    assert found.hysteretic_damping == approx(0.8 * 4 * 400 * 0.36 / (4 * np.pi * 240))


def test_without_a_limit_the_steps_start_from_their_own_drift():
    balance = IsolationBalance(isolated(limit=None))
    found = balance.result
    assert found.trial_drift == approx(found.code_drift, rel=1e-12)
    assert IsolationBalance(isolated(limit=found.code_drift)).code_drift == approx(found.code_drift)
    assert (found.ok, *balance.margin()[1:]) == (None, None, None)
    assert np.isnan(balance.margin().factor)
    linear = IsolationBalance(isolated(limit=None, damper=None))
    assert linear.code_drift == approx(1.5 * 5.12 * 1.25 / (2 * np.pi) / np.sqrt(2))


@pytest.mark.parametrize("limit", [0.4, None])
def test_the_factor_at_which_the_code_gives_a_drift(limit):
    factor = IsolationBalance(isolated(limit)).factor_for_angle(0.55 / isolated().storeys[0].height)
    assert IsolationBalance(isolated(limit, zone=factor)).code_drift == approx(0.55)


@pytest.mark.parametrize(
    ("period", "height", "limit", "ok"),
    [
        (2.51, 9, 2, True),
        (2.49, 8.1, 2, False),
        (2.49, 9, None, False),
        (2.01, 8, 2, True),
        (1.99, 8, 2, False),
    ],
)
def test_the_tangent_period_must_be_long(period, height, limit, ok):
    building = isolated(limit, 1000 * (2 * np.pi / period) ** 2, height=height)
    found = ts.energy_method(building).isolation
    assert (found.tangent_period, found.ok) == (approx(period), ok)


def test_isolators_with_no_restoring_force():
    building = isolated(velocity=1)
    sliders = building.storeys[0].replace(frame=DAMPER, damper=None)
    with pytest.warns(ts.InputWarning, match="storey 1: nothing pulls the isolators back"):
        found = ts.energy_method(building.replace(storeys=[sliders, building.storeys[1]])).isolation
    assert (found.tangent_period, found.energy_drift) == (np.inf, approx(0.02 + 500 / 3200))
    slipping = sliders.replace(frame=spring("slip", 400, 0.02))
    assert np.isnan(IsolationBalance(building.replace(storeys=[slipping])).result.energy_drift)


@pytest.mark.parametrize("cycle_factor", [1, 2.3])
def test_akiyamas_balance(cycle_factor):
    balance = IsolationBalance(isolated(viscous={"coefficient": 200}, velocity=1.5), cycle_factor)
    cycles = 2 * cycle_factor
    square = 1000 + cycles * np.pi * 200 * np.sqrt(2)

    def drift(ve):
        return max(np.roots([square, cycles * 1600, -cycles * 32 - 500 * ve**2]))

    assert balance.result.energy_drift == approx(drift(1.5), rel=1e-10)
    assert balance.energy_drift([0, 0.7, 3]) == approx([0, drift(0.7), drift(3)], rel=1e-10, abs=0)
    assert balance.result.limit_drift == 0.4


def test_levels_multiply_the_spectrum_and_the_input_velocity():
    found = compare_motions(isolated(velocity=1), [3])[2].energy_method
    alone = ts.energy_method(isolated(velocity=3, zone=3), cycle_factor=2.3)
    assert found.isolation.code_drift == approx(alone.isolation.code_drift)
    assert found.isolation.energy_drift == approx(alone.isolation.energy_drift)
    assert (found.margin, found.velocity, found.cycle_factor) == approx((alone.margin, 3, 2.3))


def test_viscous_devices_above_the_isolators_are_said_to_be_left_out():
    base, above = isolated().storeys
    building = isolated().replace(storeys=[base, above.replace(viscous={"coefficient": 9})])
    assert ts.energy_method(building).viscous_left_out


@pytest.mark.parametrize(
    ("building", "message"),
    [
        (isolated().replace(storeys=isolated().storeys[::-1]), "storey 2: .*only in the lowest"),
        (isolated(gs=None, velocity=1.5), r"energy_method: .*give soil \(1 to 3\) or gs"),
        (isolated(damper=spring("takeda-slip")), "storey 1, damper: .*no loop area"),
        (isolated(damper=DAMPER.replace(post_yield=-0.01)), "damper: .*loss of strength"),
        (isolated(limit=None, stiffness=1e-9, damper=None), "does not settle"),
    ],
)
def test_what_the_formulas_do_not_cover_is_refused(building, message):
    with pytest.raises(ts.InputError, match=message):
        ts.energy_method(building)


def test_notification_631_refuses_an_isolated_building():
    with pytest.raises(ts.InputError, match=r"storey 1: .*does not cover an isolated"):
        EnergyBalance(isolated(velocity=1))


CRACKED = {"crack_force": 40, "crack_drift": 0.002}  # and yielding at 100 kN and 10 mm


@pytest.mark.parametrize(
    ("rule", "more", "drift", "area"),
    [
        ("elastic", {}, 0.04, 0),
        ("origin", {}, 0.04, 0),
        ("bilinear", {}, 0.005, 0),
        ("bilinear", {"post_yield": 0.1}, 0.04, 4 * 90 * 0.03),
        ("trilinear", CRACKED, 0.04, 4 * 25 * 0.038 + 4 * 75 * 0.03),
        ("clough", {}, 0.04, 2 * 100 * 0.03),
        ("clough", {"unloading_exponent": 0.5}, 0.04, 2 * 100 * 0.02),
        ("clough", {"unloading_exponent": 2}, 0.04, 2 * 100 * (0.04 - 100 / 4000)),
        ("takeda", CRACKED, 0.001, 0),
        ("takeda", CRACKED, 0.006, 2 * 70 * (0.006 - 70 * 0.008 / 110)),
        ("takeda", CRACKED, 0.04, 2 * 100 * (0.04 - 100 * 0.012 / 140 * 4**0.4)),
    ],
)
def test_the_area_of_a_steady_loop(rule, more, drift, area):
    found = loop_area(
        ts.Spring(rule=rule, yield_force=100, yield_drift=0.01, **more), np.array(drift)
    )
    assert found == approx(area)


def test_the_tangent_stiffness():
    cracking = spring("trilinear", post_yield=0.1).replace(**CRACKED)
    slopes = [tangent_stiffness(cracking, drift) for drift in (0.001, 0.002, 0.005, 0.02)]
    assert slopes == approx([20_000, 20_000, 7500, 1000])
