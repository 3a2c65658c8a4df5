"""The closed forms at their bounds, and on buildings of unusual sizes."""

import numpy as np
import pytest

import tsuriai as ts
from support import one_storey, spring
from tsuriai.closed_form.connection import Plate
from tsuriai.closed_form.dampers import frame_skeleton, linearise, needed_damping
from tsuriai.closed_form.ductility_index import ductility_for_index
from tsuriai.closed_form.energy_balance import EnergyBalance, concentrated_share
from tsuriai.closed_form.energy_method import compare_motions
from tsuriai.closed_form.fatigue import steel_strength
from tsuriai.closed_form.isolation import IsolationBalance

approx = pytest.approx


def damped(size, damper_drift=0.002, velocity=2):
    """Masses and forces are `size` times those of 50 t on a frame of 100 kN and a damper of 50."""
    frame = spring("bilinear", 100 * size, 0.1, limit_drift=0.3)
    damper = spring("bilinear", 50 * size, damper_drift, limit_eta=2000)
    return one_storey(frame, 50 * size, damper, energy_method={"velocity": velocity})


@pytest.mark.parametrize("velocity", [0.01, 1, 2])
def test_a_table_top_model_gives_what_the_building_gives(velocity):
    small, large = (ts.energy_method(damped(size, velocity=velocity)) for size in (1e-4, 1))
    for key in (
        "peak_drift",
        "rare_drift",
        "frame_usage",
        "damper_usage",
        "converted_is",
        "margin",
    ):
        assert getattr(small, key) == approx(getattr(large, key)), key
    for key in ("damper_strain_energy", "damper_cycling_energy", "is_damper_energy"):
        assert getattr(small, key) == approx(1e-4 * getattr(large, key)), key


def test_even_a_tiny_damper_that_yields_late_is_warned_of():
    with pytest.warns(ts.InputWarning, match="does not yield before the frame"):
        ts.energy_method(damped(1e-4, damper_drift=0.2))


def test_the_rare_earthquake_is_the_model_s_unless_a_factor_is_given():
    # ½·50·(2/5)² = 4 = ½·1000·δ² + ½·50·0.002 + 2·2·50·(δ − 0.002)
    assert EnergyBalance(damped(1)).demands(100).rare_drift.item() == approx(0.0206808, rel=1e-5)


@pytest.mark.parametrize(
    ("frame", "damper", "velocity", "usage"),
    [
        ({"limit_eta": 3.75}, None, 1, "frame_usage"),  # Es = 32 − 2 = 3.75 × 2·16·0.25
        ({}, spring("bilinear", 4, 0.125, limit_eta=20), 0.125, "damper_usage"),  # η = 40·4·0.125
        ({}, None, 1.25, "rare_usage"),  # ½·64·(1.25/5)² = ½·16·0.25
    ],
)
def test_a_check_that_is_exactly_met_holds(frame, damper, velocity, usage):
    building = one_storey(
        spring("bilinear", 16, 0.25, **frame), 64, damper, energy_method={"velocity": velocity}
    )
    result = ts.energy_method(building)
    assert getattr(result, usage).tolist() == [1]
    assert result.ok[0] is not False
    assert result.margin >= 1


def test_the_shares_of_several_buildings_at_once_and_at_a_steep_index():
    p = np.array([[1, 2, 2], [1e-4, 1e-4, 2e-4]])
    assert concentrated_share(np.ones(3), p, 1) == approx(
        np.array([[2, 1, 1], [1.6, 1.6, 0.8]]) / 4
    )
    assert concentrated_share(np.ones(3), p, 50)[1] == approx([0.5, 0.5, 0])


def isolated(frame, mass=1000, **settings):
    base = ts.Storey(mass=mass / 2, height=1, isolation=True, frame=frame)
    above = ts.Storey(mass=mass / 2, height=3, frame=spring("bilinear", 4 * mass))
    return ts.Building(storeys=[base, above], energy_method={"gs": 1} | settings)


def test_an_isolated_building_has_a_row_for_each_storey_at_any_level():
    cases = compare_motions(isolated(spring("elastic", 2000, 1)), [1, 2])
    first, second = (case.energy_method for case in cases[:2])
    assert first.ai.shape == first.frame_usage.shape == (2,)
    assert second.peak_drift[0] == approx(2 * 1.5 * 5.12 / (2 * np.pi) / np.sqrt(2))


def test_akiyamas_drift_of_an_undamped_isolator_is_ve_over_omega_at_any_size():
    balance = IsolationBalance(isolated(spring("elastic", 4000, 1)))
    assert balance.energy_drift([1e-4, 1]) == approx([5e-5, 0.5])


def test_of_several_drifts_that_the_steps_return_the_largest_is_taken():
    # With no loop Fh = 1.5, so they return a drift past yield wherever 1.5·Sa = Qy/M = 9 m/s².
    # That is at 0.093 s and at 1.5 × 5.12/9 s, and there is a third such drift below yield.
    found = IsolationBalance(isolated(spring("origin", 9000, 1e-4))).result
    assert found.code_drift == approx(9 * (1.5 * 5.12 / 9 / (2 * np.pi)) ** 2)


def test_a_skeleton_runs_from_the_origin_through_its_own_corners():
    frames = [spring("takeda", 90, 0.5, cracked=True), ts.Spring(rule="elastic", stiffness=10)]
    drift, force = frame_skeleton(one_storey(frames).storeys[0], 2)
    assert (drift, force) == (approx([0, 0.05, 0.5, 2]), approx([0, 30.5, 95, 110]))


def test_more_than_critical_damping_is_never_asked_for():
    # Critically damped, a 1 s oscillator has moved (1 − (1 + ωt)·e^−ωt)/ω² = 14.2 mm by t = 0.3 s.
    record = ts.Record(np.append(np.ones(31), np.zeros(200)), 0.01)
    assert np.isnan(needed_damping(record, 1, 0.013))


def test_a_storey_with_next_to_no_strength_at_its_target_is_refused():
    failing = ts.Storey(mass=50, height=3, frame=spring("bilinear", 1000, 0.01, post_yield=-0.5))
    building = ts.Building(storeys=[failing] * 2)
    with pytest.raises(ts.InputError, match="storey 2: the frame has no strength left"):
        linearise(
            building, np.array([0.01, 0.03 - 1e-12]), [], damper_ductility=8, added_damping=0.1
        )


def test_the_ductility_formula_can_be_inverted_up_to_its_peak():
    peak = np.sqrt(41) / (0.75 * 2.05)
    assert ductility_for_index(peak * (1 - 1e-14)) == approx(21, rel=1e-5)
    assert ductility_for_index(ts.ductility_index(21)) == approx(21, rel=1e-5)


def test_the_range_of_a_steel_s_strength():
    assert [steel_strength(given) for given in (100, 1000)] == [100, 1000]
    for given in (99.5, 1000.5):
        with pytest.raises(ts.InputError, match="must be in MPa"):
            steel_strength(given)


@pytest.mark.parametrize("pin_height", [0, 5])
def test_the_range_of_a_connection_s_lengths(pin_height):
    assert Plate(area=0.5, section_modulus=0.05, pin_height=4.9).pin_height == 4.9
    with pytest.raises(ts.InputError, match="cannot be meant"):
        Plate(area=0.5, section_modulus=0.05, pin_height=pin_height)
