"""The closed forms at their bounds, and on buildings of unusual sizes."""

import numpy as np
import pytest

import tsuriai as ts
from support import one_storey, spring, two_storeys
from tsuriai.closed_form import secant_period
from tsuriai.closed_form.connection import Plate, check_connection
from tsuriai.closed_form.dampers import frame_skeleton, linearise, needed_damping
from tsuriai.closed_form.ductility_index import ductility_for_index
from tsuriai.closed_form.energy_balance import EnergyBalance, concentrated_share
from tsuriai.closed_form.energy_method import compare_motions
from tsuriai.closed_form.fatigue import beam_limit, column_limit, steel_strength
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


@pytest.mark.parametrize("role", ["frame", "damper"])
def test_a_limit_eta_holds_only_for_the_spring_that_states_it(role):
    springs = {"frame": spring("bilinear", 100, 0.1), "damper": spring("bilinear", 50, 0.002)}
    springs[role] = springs[role].replace(limit_eta=5)
    result = ts.energy_method(one_storey(**springs, energy_method={"velocity": 2}))
    unchecked = np.isnan([*result.frame_usage, *result.damper_usage])
    assert unchecked.tolist() == [role != "frame", role != "damper"]
    assert np.isnan(result.is_share).all()


def test_the_period_is_taken_at_the_elastic_limit_that_the_model_names():
    # a·Ai is 1 and 0.46875. On the frames alone the lower yields first, at 20 mm, where its secant
    # stiffness is 15,000 + 100/0.02. On frames and dampers together the upper would.
    result = ts.energy_method(two_storeys(elastic_limit="frame"))
    roots = np.roots([75 * 25, -(75 * 15_000 + 25 * 35_000), 20_000 * 15_000])
    assert result.period == approx(2 * np.pi / np.sqrt(roots.min()))


def test_a_period_that_does_not_settle_is_asked_for(monkeypatch):
    monkeypatch.setattr(secant_period, "_MOST_ITERATIONS", 1)
    with pytest.raises(ts.InputError, match="energy_method: the period Td does not settle"):
        ts.energy_method(damped(1))


def test_a_damper_without_a_yield_point_is_named():
    building = one_storey(spring("bilinear"), damper={"rule": "elastic", "stiffness": 100})
    with pytest.raises(ts.InputError, match=r"storey 1, damper: .*needs a yield point"):
        ts.energy_method(building)


def test_a_level_of_a_thousand_is_refused():
    with pytest.raises(ts.InputError, match="level must be"):
        compare_motions(damped(1), [1000])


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


@pytest.mark.parametrize(("soil", "gs"), [(1, 1.35), (2, 2.025), (3, 2.7)])
def test_an_isolated_building_takes_the_amplification_of_its_soil(soil, gs):
    building = isolated(spring("elastic", 2000, 1), gs=None, soil=soil)
    result = ts.energy_method(building)
    assert result.isolation.acceleration == approx(5.12 * gs / (2 * np.pi / np.sqrt(2)))
    assert (result.isolation.least_tangent_period, result.building) == (2, building)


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


COLUMN = {"width_ratio": 35, "position": "exterior", "strength_ratio": 0.9, "yield_strength": 325}


def test_a_column_base_keeps_a_limit_of_one_under_every_motion():
    # (325/1000)·2·(1.5·sNe)^−0.1 is below 1 for all three.
    limit = column_limit(**COLUMN | {"width_ratio": 19, "yield_strength": 1000})
    assert list(limit.by_motion().values()) == [1, 1, 1]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"position": "corner"}, "position.*corner.*interior"),
        ({"strength_ratio": 0}, "strength_ratio must be above 0"),
        ({"width_ratio": 2}, "width ratio D/t must be above 2"),
        ({"yield_strength": "3 m"}, "yield_strength: "),
    ],
)
def test_faults_of_a_column(change, message):
    with pytest.raises(ts.InputError, match=message):
        column_limit(**COLUMN | change)


def test_faults_of_a_span_a_ductility_and_a_connection_file(tmp_path):
    with pytest.raises(ts.InputError, match="span in m must be above 0"):
        beam_limit(detail="scallop", span=0, yield_strength=325)
    with pytest.raises(ts.InputError, match="ductility must be"):
        ts.ductility_index(0.9)
    (tmp_path / "joint.toml").write_text('name = "joint"')
    with pytest.raises(ts.InputError, match=r"joint\.toml"):
        check_connection(tmp_path / "joint.toml")
