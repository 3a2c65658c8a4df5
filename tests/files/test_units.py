"""Units in their usual spellings, against sizes worked by hand."""

import pytest

import tsuriai as ts
from tsuriai.base import units

G = 9.80665


@pytest.mark.parametrize(
    ("given", "exponent", "expected"),
    [
        (1345, 1, 1345),
        ("1345", 0.4, 1345),
        ("25 kN·s/m", 1, 25),
        ("25 kN·s/mm", 1, 25_000),
        ("25 kN・sec/cm", 1, 2500),
        ("25kN*s/mm", 1, 25_000),
        ("25 kN.s/mm", 1, 25_000),
        ("25 kNs/mm", 1, 25_000),
        ("２５ ｋＮ･ｓ／ｍｍ", 1, 25_000),
        ("25 kN/(m/s)", 1, 25),
        ("25 kN/(cm/sec)", 1, 2500),
        ("25 kN/kine", 1, 2500),
        ("2 tf·s/cm", 1, 200 * G),
        ("2 tonf·s/cm", 1, 200 * G),
        ("2 MN·s/m", 1, 2000),
        ("90 kN·(s/mm)^0.5", 0.5, 90 * 1000**0.5),  # at 1 m/s, which is 1000 mm/s
        ("90 kN/(m/s)^0.3", 0.3, 90),
        ("90 kN/(cm/s)^α", 0.5, 900),
        ("90 kN/kine^0.5", 0.5, 900),
        ("90 kN·s^0.5/cm^0.5", 0.5, 900),
        ("90 kN·s/m", 0.5, 90),
    ],
)
def test_viscous_coefficients(given, exponent, expected):
    assert units.viscous_coefficient(given, exponent) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("given", "exponent", "message"),
    [
        ("25 kN/mm", 1, "no unit of a viscous coefficient"),
        ("25 kN·s/mm", 0.3, "unit of a linear damper"),
        ("25 kN·(s/mm)^0.3", 0.4, "power 0.3, but the exponent is 0.4"),
        ("2,5 kN·s/mm", 1, "comma"),
        (True, 1, "expected a number"),
    ],
)
def test_a_doubtful_viscous_coefficient_is_refused(given, exponent, message):
    with pytest.raises(ts.InputError, match=message):
        units.viscous_coefficient(given, exponent)


def test_the_exponent_in_a_unit():
    found = [units.viscous_exponent(c) for c in ("9 kN·(s/mm)^0.3", "9 kN/(m/s)^α", "9 kN·s/m", 9)]
    assert found == [0.3, None, None, None]


@pytest.mark.parametrize(
    "given", ["1/200", "0.005 rad", "0.5 %", "0.5％", "5 mrad", "5 ×10⁻³rad", "1/200 rad", "20 mm"]
)
def test_drifts_over_four_metres(given):
    assert units.drift(given, 4.0) == pytest.approx(0.02)


def test_tonnes_force_in_a_stiffness():
    assert units.quantity("3 tonf/cm", "stiffness") == pytest.approx(300 * G)
