"""The code's spectrum, at points worked by hand."""

import numpy as np
import pytest

from tsuriai.motion.code_spectrum import (
    amplification,
    bedrock_acceleration,
    design_acceleration,
    design_velocity,
)


def test_the_three_branches_at_the_bedrock():
    found = bedrock_acceleration([0.05, 0.1, 0.16, 0.4, 0.64, 1, 2])
    assert found == pytest.approx([0.94, 1.24, 1.6, 1.6, 1.6, 1.024, 0.512])


@pytest.mark.parametrize(
    ("soil", "periods", "expected"),
    [
        (None, [0.1, 3], [1, 1]),
        (1, [0.5, 0.6, 0.7], [1.5, 1.44, 1.35]),
        (2, [0.5, 0.8, 2], [1.5, 1.875, 2.025]),
        (3, [0.5, 0.96, 2], [1.5, 2.25, 2.7]),
    ],
)
def test_the_amplification_of_each_soil(soil, periods, expected):
    assert amplification(periods, soil) == pytest.approx(expected)


def test_the_level_the_zone_and_a_given_gs_multiply_the_spectrum():
    assert design_acceleration(0.4, "rare", None) == pytest.approx(1.6)
    assert design_acceleration(2, "very-rare", 2, 0.8) == pytest.approx(5.12 * 0.8 * 2.025 / 2)
    assert design_acceleration(2, "very-rare", 2, 0.7, 1.23) == pytest.approx(5.12 * 0.7 * 1.23 / 2)


@pytest.mark.parametrize(
    ("soil", "period", "bedrock", "reduction"),
    [
        (1, 0.08, 1.12, 0.95),
        (1, 0.4, 1.6, 0.9),
        (1, 0.608, 1.6, 0.95),
        (2, 0.912, 1.024 / 0.912, 0.95),
        (3, 1.216, 1.024 / 1.216, 0.95),
        (3, 2, 0.512, 1),
    ],
)
def test_the_velocity_and_its_reduction(soil, period, bedrock, reduction):
    expected = period / (2 * np.pi) * bedrock * 0.9 * 1.3 * reduction
    assert design_velocity(period, "rare", soil, 0.9, 1.3) == pytest.approx(expected)


def test_velocities_of_the_retrofit_manual_and_the_soil_2_plateau():
    published = design_velocity([1.4 * 0.305, 1.4 * 0.259], "very-rare", 2, 1, 1.5)
    assert published == pytest.approx([0.734, 0.624], abs=1e-3)
    assert design_velocity(2.0, "very-rare", 2, 1, None) == pytest.approx(1.65, abs=5e-4)


@pytest.mark.parametrize("gs", [None, 1.5])
@pytest.mark.parametrize("soil", [1, 2, 3])
def test_the_design_velocity_never_falls_with_the_period(soil, gs):
    assert np.diff(design_velocity(np.linspace(0.01, 3, 3000), "rare", soil, 1, gs)).min() > -1e-12
