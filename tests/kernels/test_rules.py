"""What must hold for every rule in the registry, and points worked out for the harder ones."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tsuriai as ts
from support import CRACK, spring
from tsuriai.rules import check_rule
from tsuriai.structure.rules import RULES
from tsuriai.structure.skeleton import as_mounted, skeleton_force

every_rule = pytest.mark.parametrize("rule", list(RULES))
# Round amplitudes land exactly on corners, and the others between them.
ductilities = st.one_of(
    st.floats(-12, 12), st.floats(-1.2, 1.2), st.integers(-30, 30).map(lambda n: n / 10)
)
paths = st.lists(ductilities, min_size=1, max_size=25).map(lambda mu: 0.01 * np.array(mu))


@st.composite
def springs(draw, rule, softening=True):
    more = {}
    if CRACK[rule] == "always" or (CRACK[rule] == "optional" and draw(st.booleans())):
        crack = draw(st.floats(0.1, 0.7))
        more = {"crack_force": 100 * crack, "crack_drift": 0.01 * crack * draw(st.floats(0.1, 0.9))}
    softening &= RULES[rule].falls
    if rule != "elastic":
        more["post_yield"] = draw(st.sampled_from([0, 0.02, 0.25, *[-0.03, -0.2] * softening]))
    for key, parameter in RULES[rule].parameters.items():
        more[key] = draw(st.sampled_from(parameter.fit) | st.floats(*parameter.fit))
    if rule in ("clough", "takeda", "takeda-slip"):
        more["unloading_exponent"] = draw(st.sampled_from([0, 0.4, 0.8, 2]))
    return ts.Spring(rule=rule, yield_force=100, yield_drift=0.01, **more)


def test_a_bend_that_is_never_reached_leaves_the_skeleton_bilinear():
    keys = {"post_yield": 0.02, "isotropic_share": 1e-307, "strength_limit": 2}
    tested = ts.Spring(rule="hardening", yield_force=100, yield_drift=0.01, **keys)
    assert skeleton_force(tested, [0.005, 0.51]) == pytest.approx([50, 200])


def cut(path, parts):
    """Return the path with each move cut into `parts`, ending exactly where it did."""
    starts = np.append(0, path[:-1])
    fine = np.linspace(starts, path, parts + 1, axis=1)[:, 1:]
    return np.clip(
        fine, np.minimum(starts, path)[:, None], np.maximum(starts, path)[:, None]
    ).ravel()


@every_rule
@given(data=st.data(), path=paths, parts=st.integers(2, 40))
def test_cutting_a_path_changes_nothing(rule, data, path, parts):
    tested = data.draw(springs(rule))
    whole, fine = ts.loop(tested, path), ts.loop(tested, cut(path, parts))
    assert fine.force[parts - 1 :: parts] == pytest.approx(whole.force, abs=1e-7)
    assert fine.work == pytest.approx(whole.work, abs=1e-8)


@every_rule
@settings(max_examples=300)
@given(data=st.data(), path=paths)
def test_no_energy_is_created(rule, data, path):
    result = ts.loop(data.draw(springs(rule)), cut(path, 5))
    assert result.cumulative_plastic_energy.min() >= -1e-10
    assert result.cumulative_work.min() >= -1e-10


@pytest.mark.parametrize("rule", [name for name in RULES if RULES[name].keeps_strength])
@given(data=st.data(), path=paths)
def test_no_force_lies_outside_the_skeleton(rule, data, path):
    tested = data.draw(springs(rule, softening=False))
    result = ts.loop(tested, cut(path, 10))
    reached = np.maximum.accumulate(np.abs(result.drift))
    assert (np.abs(result.force) <= skeleton_force(tested, reached) + 1e-8).all()


@every_rule
@given(data=st.data(), path=paths)
def test_force_is_continuous_and_work_is_its_integral(rule, data, path):
    result = ts.loop(data.draw(springs(rule)), np.append(0, cut(path, 2000)))
    assert np.trapezoid(result.force, result.drift) == pytest.approx(
        result.work, abs=0.02, rel=1e-3
    )


@every_rule
@given(data=st.data(), path=paths)
def test_a_mirrored_path_gives_mirrored_forces(rule, data, path):
    tested = data.draw(springs(rule))
    assert ts.loop(tested, -path).force == pytest.approx(-ts.loop(tested, path).force, abs=1e-9)


@every_rule
@given(data=st.data())
def test_a_push_follows_the_skeleton_down_to_zero(rule, data):
    tested, path = data.draw(springs(rule)), np.linspace(0, 0.5, 301)
    assert ts.loop(tested, path).force == pytest.approx(skeleton_force(tested, path), abs=1e-8)


@every_rule
def test_a_built_in_rule_passes_the_test_that_users_are_offered(rule):
    assert len(check_rule(spring(rule, cracked=True), paths=20)) == 5


def test_an_elastic_perfectly_plastic_cycle_dissipates_its_area():
    result = ts.loop(spring("bilinear"), [0.03, -0.03, 0.03])
    assert result.plastic_energy == pytest.approx(100 * (0.02 + 0.04 + 0.04))
    assert result.work - result.plastic_energy == pytest.approx(0.5 * 100 * 0.01)


def test_takeda_unloads_on_the_degraded_slope():
    slope = (100 / 3 + 100) / 0.011 * 4**-0.4
    force = ts.loop(spring("takeda", cracked=True), [0.04, 0.035]).force
    assert force == pytest.approx([100, 100 - 0.005 * slope])


def test_repeating_an_amplitude_leaves_no_inner_point():
    tested, then = spring("takeda", cracked=True), [0.03, 0, -0.005]
    once, twice = (ts.loop(tested, [0.005, -0.005] * count + then).force[-3:] for count in (1, 2))
    assert twice == pytest.approx(once)


def test_the_unloading_slope_has_a_floor():
    force = ts.loop(spring("takeda", unloading_exponent=2), [0.1, 0.09]).force
    assert force[1] == pytest.approx(100 - 0.01 * 200 / 0.11)


def test_peak_oriented_runs_on_the_chord_between_the_peaks():
    force = ts.loop(spring("peak-oriented"), [0.03, 0.01, 0.02, -0.01, -0.02, 0.005]).force
    assert force == pytest.approx([100, 0, 50, -100, -100, 0], abs=1e-9)


def test_takeda_slip_slides_to_the_secant_and_follows_it():
    # Zero force is at −0.03. The slip slope is 100/0.07·(0.04/0.07)³, and the secant 2500.
    tested = spring("takeda-slip", unloading_exponent=0)
    force = ts.loop(tested, [0.04, -0.04, -0.03, 0, 0.02, 0.04]).force
    assert force[2:] == pytest.approx([0, 0.03 * 100 / 0.07 * (4 / 7) ** 3, 50, 100], abs=1e-9)


@given(path=paths)
def test_takeda_slip_without_slip_is_takeda(path):
    slipless = ts.loop(spring("takeda-slip", cracked=True, slip_exponent=0), path)
    assert slipless.force == pytest.approx(
        ts.loop(spring("takeda", cracked=True), path).force, abs=1e-7
    )


@pytest.mark.parametrize(
    "rule", ["bilinear", "trilinear", "origin", "slip", "clough", "hardening", "flag"]
)
def test_a_support_adds_its_stretch_to_the_drift(rule, rng):
    more = {"strength_limit": 1.3} if rule == "hardening" else {}
    bare = spring(rule, cracked=True, post_yield=0.05, **more)
    own = ts.loop(bare, rng.normal(0, 0.02, 60))
    mounted = as_mounted(bare.replace(support_stiffness=8000))
    assert ts.loop(mounted, own.drift + own.force / 8000).force == pytest.approx(
        own.force, abs=1e-8
    )


@given(path=paths)
def test_hardening_without_an_isotropic_share_is_bilinear(path):
    kinematic = ts.loop(spring("hardening", post_yield=0.1, isotropic_share=0), path)
    bilinear = ts.loop(spring("bilinear", post_yield=0.1), path)
    assert kinematic.force == pytest.approx(bilinear.force, abs=1e-8)


def test_hardening_widens_its_range_up_to_the_limit():
    # H = 2500. Half the range reaches 110 after a plastic drift of 10/1250, at 120 kN and 20 mm.
    # The slope is then 1250·K/(1250 + K).
    tested = spring("hardening", post_yield=0.2, isotropic_share=0.5, strength_limit=1.1)
    force = ts.loop(tested, [0.02, 0.029, 0.007, -0.002]).force
    assert force == pytest.approx([120, 130, -90, -100])


def test_a_flag_returns_on_its_lower_line_and_dissipates_its_area():
    result = ts.loop(
        spring("flag", post_yield=0.1, flag_height=0.6), [0.03, 0.024, 0.014, 0.002, 0]
    )
    assert result.force == pytest.approx([120, 60, 50, 20, 0], abs=1e-9)
    assert result.plastic_energy == pytest.approx(0.6 * 100 * 0.9 * 0.02)


def test_deteriorating_weakens_the_side_ahead_by_the_energy_of_the_last_excursion():
    # The push dissipates 2 of 12 kN·m, so β = 2/10. The way back dissipates 80·0.042.
    tested = spring("deteriorating", cap_ductility=20, post_cap=-0.1, energy_capacity=12)
    force = ts.loop(tested, [0.03, -0.03, 0.03]).force
    assert force == pytest.approx([100, -80, 100 * (1 - 3.36 / (10 - 3.36))])


def test_a_spent_spring_carries_nothing():
    tested = spring("deteriorating", cap_ductility=20, post_cap=-0.1, energy_capacity=3.9)
    assert ts.loop(tested, [0.03, 0.025, 0, 0.05]).force == pytest.approx([100, 50, 0, 0])


def test_springs_that_differ_only_in_which_key_they_state_are_not_equal():
    assert spring("takeda-slip", unloading_exponent=1) != spring("takeda-slip", slip_exponent=1)
