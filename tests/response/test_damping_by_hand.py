"""The dashpots of each damping model and the P-delta springs, worked by hand.

Floors of 2 t and 1 t on 8 and 4 kN/m have ω² = 2 and 8. Dampers three times as stiff double each ω.
"""

import numpy as np
import pytest

import tsuriai as ts
from support import G
from tsuriai.response.assembly import assemble
from tsuriai.response.damping import dashpots

approx = pytest.approx
H = 0.05
FIRST, SECOND = np.sqrt([2, 8])


def elastic(stiffness):
    return {"rule": "elastic", "stiffness": stiffness}


def storey(mass, stiffness, **more):
    return ts.Storey(
        mass=mass, height=20, frame=elastic(stiffness), damper=elastic(3 * stiffness), **more
    )


def building(model, springs="frame", storeys=None, **more):
    damping = {"ratio": H, "model": model, "springs": springs}
    return ts.Building(storeys=storeys or [storey(2, 8), storey(1, 4)], damping=damping, **more)


@pytest.mark.parametrize(
    ("model", "springs", "on_mass", "on_stiffness", "on_frame", "on_damper"),
    [
        ("initial", "frame", 0, 2 * H / FIRST, 0, 0),
        ("initial", "all", 0, 4 * H / FIRST, 0, 0),
        ("tangent", "frame", 0, 0, 2 * H / FIRST, 0),
        ("tangent", "all", 0, 0, H / FIRST, H / FIRST),
        ("mass", "frame", 2 * H * FIRST, 0, 0, 0),
        ("mass", "all", 4 * H * FIRST, 0, 0, 0),
        ("rayleigh", "frame", 8 * H / 18**0.5, 2 * H / 18**0.5, 0, 0),
    ],
)
def test_the_dashpots_that_reach_the_kernel(
    model, springs, on_mass, on_stiffness, on_frame, on_damper
):
    parts = assemble(building(model, springs))
    assert parts.storeys["mass_dashpot"] == approx(on_mass * np.array([2, 1]))
    assert parts.storeys["dashpot"] == approx(on_stiffness * np.array([8, 4]))
    assert parts.springs["tangent_damping"] == approx(np.array([[on_frame, on_damper]] * 2))


def test_rayleigh_damping_gives_the_ratio_to_the_first_two_modes_of_three():
    found = dashpots(building("rayleigh", storeys=[storey(1, 1)] * 3))
    frequencies = 2 * np.sin(np.array([1, 3]) * np.pi / 14)  # of a uniform shear building
    ratios = found.to_ground[0] / (2 * frequencies) + found.across_storey[0] * frequencies / 2
    assert ratios == approx([H, H])


def test_rayleigh_damping_of_one_storey_is_half_on_each_term():
    found = dashpots(building("rayleigh", storeys=[storey(2, 8)]))
    assert (*found.to_ground, *found.across_storey) == approx((H * 2 * 2, H * 2 * 2))


ISOLATORS = storey(0.5, 0.1, isolation=True)


@pytest.mark.parametrize(
    ("storeys", "stiffness"),
    [
        ([ISOLATORS, storey(2, 8), storey(1, 4)], [0, 8, 4]),
        ([storey(1.5, 8), ISOLATORS, storey(1, 4)], [8, 0, 4]),
        ([storey(2, 8), storey(0.5, 4), ISOLATORS], [8, 4, 0]),
        ([ISOLATORS], [0]),
    ],
)
def test_an_isolation_storey_is_undamped_and_rigid_for_the_others(storeys, stiffness):
    found = dashpots(building("initial", storeys=storeys))
    assert found.across_storey == approx(2 * H / FIRST * np.array(stiffness))
    assert not found.to_ground.any()


def test_p_delta_is_the_weight_above_over_the_height_and_stays_out_of_the_damping():
    plain, leaning = (assemble(building("initial", p_delta=on)).storeys for on in (False, True))
    assert leaning["p_delta"] == approx([-3 * G / 20, -G / 20])
    assert plain["p_delta"].tolist() == [0, 0]
    assert leaning["dashpot"].tolist() == plain["dashpot"].tolist()


def test_only_dashpots_without_a_spring_join_the_linear_damping():
    devices = [{"coefficient": 2}, {"coefficient": 3}, {"coefficient": 7, "stiffness": 9}]
    parts = assemble(building("initial", storeys=[storey(2, 8, viscous=devices), storey(1, 4)]))
    assert parts.storeys["device_dashpot"].tolist() == [5, 0]
