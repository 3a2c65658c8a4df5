"""Mode shapes and participation factors, by hand and by their invariants."""

import numpy as np
import pytest

import tsuriai as ts
from random_frames import random_frame
from support import spring

approx = pytest.approx
GOLDEN = (5**0.5 - 1) / 2


def uniform(count, **more):
    storey = ts.Storey(mass=100, height=3, frame=spring("bilinear", 1000, 0.01))
    return ts.Building(storeys=[storey] * count, **more)


def test_two_equal_storeys():
    building = uniform(2)
    assert building.periods == approx(2 * np.pi / np.sqrt(1000) / np.array([GOLDEN, 1 / GOLDEN]))
    assert building.mode_shapes == approx(np.array([[GOLDEN, 1], [-1, GOLDEN]]))
    assert building.participation == approx([1.170820, -0.276393], rel=1e-5)
    assert building.effective_mass == approx([189.4427, 10.5573], rel=1e-5)


def test_a_swaying_foundation_is_one_more_storey_without_a_column():
    on_soil = uniform(2, foundation={"mass": 100, "sway_stiffness": 1e5})
    assert on_soil.periods == approx(uniform(3).periods)
    assert on_soil.mode_shapes == approx(uniform(3).mode_shapes[:, 1:])
    assert on_soil.effective_mass.sum() == approx(300)


@pytest.mark.parametrize(
    "building",
    [
        lambda: random_frame(3),
        lambda: uniform(5, moment_frame={}),
        lambda: uniform(4, foundation={"rocking_stiffness": 1e7}),
        lambda: ts.read_model("example:isolated5"),
    ],
)
def test_the_modes_of_every_kind_add_up_to_a_rigid_sway(building):
    building = building()
    assert building.participation @ building.mode_shapes == approx(1)
    assert building.effective_mass.sum() == approx(sum(s.mass for s in building.storeys))
    assert (np.diff(building.mode_shapes[0]) > 0).all()
