"""A frame's pushover: by hand, beside OpenSees, and beside the published office."""

import warnings

import numpy as np
import pytest

import tsuriai as ts
from tsuriai import energy_method, pushover
from tsuriai.closed_form.energy_method import compare_motions
from tsuriai.closed_form.member_limits import cycle_ratios, limit_ductilities
from tsuriai.response.pushing import push
from tsuriai.structure.stiffness import network_of

approx = pytest.approx
E = 205e6
SITE = {"procedure": "cyclic", "velocity": 1.0, "concentration": 4}


def portal(beam=None, column=None, damper=None):
    """Columns of 4 m and 900 kN·m under a beam of 6 m and 300 kN·m, each with I = 0.001 m⁴."""
    alike = {"inertia": 1e-3, "post_yield": 0}
    steel = {"detail": "scallop", "yield_strength": 325, "load": 0}
    sections = {
        "C": alike | {"plastic_moment": 900, "area": 1e3} | (column or {}),
        "G": alike | {"plastic_moment": 300} | steel | (beam or {}),
    }
    return ts.Building(
        storeys=[ts.Storey(mass=100, height=4, damper=damper)],
        planes=[{"spans": [6], "columns": [["C", "C"]], "beams": [["G"]]}],
        sections=sections,
        energy_method=SITE,
    )


def doubts_of(building):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        energy_method(building)
    return " ".join(str(each.message) for each in caught)


@pytest.mark.parametrize("rule", ["bilinear", "clough", "takeda", "slip", "origin"])
def test_a_portal_by_slope_deflection(rule):
    """The joints turn by 0.75 of the chord, so the beam's ends take 0.75·EI times its rotation."""
    result = pushover(portal({"rule": rule}, {"plastic_moment": 9000}))
    (storey,) = result.storeys
    stiffness, yields_at = 2 * E * 1e-3 / 64 * (12 - 6 * 0.75), 4 * 300 / (0.75 * E * 1e-3)
    assert (storey.drift[1], storey.shear[1]) == approx((yields_at, stiffness * yields_at), 1e-5)
    assert [(hinge.member, hinge.step) for hinge in result.hinges] == [("beam", 1)] * 4
    # Then the columns are cantilevers, whose tops turn by 1.5 times their chord.
    ductility, yield_rotation = 4 / 1.8 ** (1 / 3), 300 / (E * 1e-3)
    beyond = (ductility - 1) * yield_rotation / 1.5 * 4
    assert (storey.limit_drift, storey.limited_by) == (approx(yields_at + beyond, 1e-5), "beam end")
    end = stiffness * yields_at + 6 * E * 1e-3 / 64 * beyond
    area = 0.5 * stiffness * yields_at * (yields_at + beyond) + 0.5 * end * beyond
    force, drift = storey.frame.yield_force, storey.frame.yield_drift
    assert (force / drift, force * (storey.limit_drift - drift / 2)) == approx(
        (stiffness, area), 1e-5
    )


def test_a_flat_mechanism_is_pushed_to_a_tenth():
    lasting = {"fatigue": {"ductility": 500, "exponent": 0.3}}
    (storey,) = pushover(portal(lasting, {"plastic_moment": 300} | lasting)).storeys
    assert (storey.drift[-1], storey.shear[-1]) == approx((0.4, 4 * 300 / 4), rel=1e-5)
    assert (storey.limit_drift, storey.short_of_limit) == (approx(0.4), True)


def test_a_load_brings_the_limit_nearer_by_its_own_rotation():
    plain, loaded = (pushover(portal({"load": w}, {"plastic_moment": 9e3})) for w in (0, 20))
    first = loaded.hinges[0]
    assert (first.end, first.direction) == ("right", 1)
    hogging = 20 * 36 / 12 * (1 / (1 + 1 / 3))  # the columns' 4EI/4 against the beam's 2EI/6
    assert first.base_shear == approx(plain.hinges[0].base_shear * (1 - hogging / 300), rel=1e-5)
    assert loaded.storeys[0].limit_drift < 0.95 * plain.storeys[0].limit_drift


def test_the_dampers_part_is_their_own_and_keeps_their_limits():
    keys = {"rule": "bilinear", "yield_force": 100, "yield_drift": 0.001, "limit_eta": 50}
    hardening = keys | {"post_yield": 0.02, "support_stiffness": 1e5}
    (bare,), (damped,) = (pushover(portal(damper=own)).storeys for own in (None, [keys, hardening]))
    assert damped.frame.yield_force == approx(bare.frame.yield_force)
    second = ts.loop(ts.Spring(**hardening), np.append(0, damped.drift)).force[1:]
    assert damped.damper_shear == approx(np.minimum(1e5 * damped.drift, 100) + second, rel=1e-5)
    flat, fitted = damped.damper
    assert flat == ts.Spring(**keys)
    assert (fitted.limit_eta, fitted.support_stiffness, fitted.post_yield) == (50, 1e5, 0)
    assert fitted.initial_stiffness == approx(1e5)
    work = ts.loop(ts.Spring(**hardening), [damped.limit_drift]).work
    assert ts.loop(fitted, [damped.limit_drift]).work == approx(work)


def test_each_storey_takes_the_push_with_the_lesser_limit():
    plane = {"spans": [4.5, 8], "columns": [["C"] * 3], "beams": [["G"] * 2]}
    building = portal({"load": 15}).replace(planes=[plane])
    network, reached = network_of(building), {}
    for direction in (1, -1):
        steps = list(push(network, building.storeys, np.array([direction])))
        drift, ductility = [s.drift[0] for s in steps], np.array([s.ductility for s in steps])
        fine = np.linspace(0, 0.2, 20_001)
        beams = np.abs([np.interp(fine, drift, own) for own in ductility.T[6:]])
        reached[direction] = fine[np.argmax(beams.max(axis=0) >= 4 / 1.8 ** (1 / 3))]
    (storey,) = pushover(building).storeys
    assert reached[-storey.direction] > 1.01 * reached[storey.direction]
    assert storey.limit_drift == approx(reached[storey.direction], abs=1e-5)


def test_an_ends_limit_is_that_of_the_fatigue_formulas():
    office = ts.read_model("example:office8")
    network = network_of(office)
    limits = dict(zip(network.ends, limit_ductilities(network, 2.3), strict=True))
    steel = {"yield_strength": 325, "cycle_factor": 2.3}
    for end, limit in limits.items():
        if end.member.kind == "beam":
            beam = ts.beam_limit(detail="scallop", span=end.member.length, **steel)
            assert limit == approx(beam.ductility)
    # In the second plane, 2 × 3,290 kN·m stand against 2,810, and 2 × 4,100 against 2,810 + 1,740.
    outer, inner = [e for e in network.ends if e.member.plane == 2 and e.joint[0] == 0][:2]
    for end, ratio, position, wall in ((outer, 2.3, "exterior", 22), (inner, 1.8, "interior", 28)):
        keys = {"width_ratio": 550 / wall, "position": position, "strength_ratio": ratio}
        assert limits[end] == approx(ts.column_limit(**keys, **steel).ductility)


@pytest.mark.parametrize(("moment", "cycles"), [(299, 1.5), (301, 1.2), (599, 1.2), (601, 0.6)])
def test_a_base_goes_by_the_joint_on_top_of_its_column(moment, cycles):
    assert cycle_ratios(network_of(portal(column={"plastic_moment": moment})))[0] == cycles


def test_a_column_base_may_set_the_limit():
    building = portal(column={"plastic_moment": 350, "fatigue": {"ductility": 2, "exponent": 0.1}})
    limit = pushover(building).storeys[0].limits[0]
    assert (limit.limited_by, limit.ductility) == ("column base", approx(2 * 1.2**-0.1))


def test_what_the_method_cannot_check_is_warned_of():
    assert doubts_of(portal(column={"plastic_moment": 9000})) == ""
    assert "columns yield above the base" in doubts_of(portal(column={"plastic_moment": 250}))
    assert "without a fatigue curve" in doubts_of(portal(column={"plastic_moment": 400}))
    assert energy_method(portal(column={"plastic_moment": 9000})).unchecked == ()
    weak = energy_method(portal(column={"plastic_moment": 250}))
    assert "the columns that yield above the base" in weak.unchecked
    uncurved = portal({"detail": None})
    assert "without a fatigue curve" in doubts_of(uncurved)
    assert energy_method(uncurved).ok.tolist() == [None]


def test_a_cycle_factor_beyond_the_three_motions_is_no_estimate():
    found = energy_method(portal(column={"plastic_moment": 9000}), cycle_factor=8)
    ductility = 4 / (1.8 * 8) ** (1 / 3)
    assert found.limit_drift == approx([300 / E * 4e3 * (1 / 0.75 + (ductility - 1) / 1.5)], 1e-5)
    assert found.limit_is_estimate.tolist() == [False]


def test_the_office_of_the_report():
    """Building Research Institute, March 2024, chapter 4."""
    result = pushover(ts.read_model("example:office8"))
    height = np.array([4.5] + [4] * 7)
    assert result.period == approx(1.225, rel=0.05)
    largest = np.max([storey.drift for storey in result.storeys] / height[:, None], axis=0)
    assert np.interp(0.01, largest, result.storeys[0].shear) == approx(21_267, rel=0.06)
    long = [storey.limits[2].limit_drift for storey in result.storeys]
    assert (height / long)[:6] == approx([95, 75, 70, 66, 64, 60], rel=0.13)
    assert [storey.short_of_limit for storey in result.storeys] == [False] * 6 + [True] * 2
    cases = compare_motions(result.building, [1, 1.5])
    ok = {(case.motion, case.level): case.energy_method.ok for case in cases}
    assert all(ok["standard", 1])
    assert all(ok["near-fault", 1])
    assert (ok["standard", 1.5][1], ok["long-duration", 1][1]) == (False, False)


def test_a_storey_model_is_refused():
    with pytest.raises(ts.InputError, match="needs a frame of members"):
        pushover(ts.read_model("example:steel9"))
