"""A brace's connection, against calculations by hand."""

import tomllib
from pathlib import Path

import pytest

import tsuriai as ts
from tsuriai.closed_form.connection import check_connection
from tsuriai.structure.model_file import locate

EXAMPLE = locate("example:connection").read_text(encoding="utf-8")


def _checks(**changes):
    content = tomllib.loads(EXAMPLE)
    for table, keys in changes.items():
        content[table] |= keys
    return {check.name: check for check in check_connection(content).checks}


def test_the_connection_worked_in_the_manual(cli):
    found = cli("connection", "example:connection", "--json", "--strict").json
    by_hand = [
        ("kN·m", 306.42, 360, 1.12),  # 0.4 × 1000 × sin 50°
        ("kN·m", 200, 250, 1.1),
        ("kN", 1000, 1530, 1.2),  # 0.054 × 2295/(0.15 × 0.54)
        ("kN", 1000, 1445.85, 1.2),  # 0.63 × 2295
        ("kN", 1000, 1985.85, 1.2),  # 4 × 0.003 × 45,000 + 1445.85
        ("kN/m²", 11250, 16000, 1.2),
        ("kN/m²", 559_701, 744_000, 1),
        ("kN/m²", 18000, 24000, 1),
        ("kN/m²", 30000, 45000, 1),
        ("", 4, 6, 1),
        ("°", 45, 50, 1),
    ]
    for check, (unit, demand, capacity, required) in zip(found["checks"], by_hand, strict=True):
        assert (check["unit"], check["required_margin"], check["ok"]) == (unit, required, True)
        numbers = check["demand"], check["capacity"], check["margin"]
        assert numbers == pytest.approx((demand, capacity, capacity / demand), rel=1e-5)
    assert (found["ok"], found["clamping_force"]) == (True, pytest.approx(6 * 0.85 * 450))
    assert "bending of the plate" in found["not_covered"]


@pytest.mark.parametrize(
    ("angle", "torsion"), [(30, 346.41), (45, 282.84), (85, 398.48), (90, 400)]
)
def test_the_larger_component_twists_the_beam(angle, torsion):
    demand = _checks(brace={"angle": angle})["beam torsion"].demand
    assert demand == pytest.approx(torsion, abs=0.005)


@pytest.mark.parametrize(
    ("changes", "name", "capacity"),
    [
        ({"bars": {"high_loss": True}}, "friction", 0.63 * 6 * 360),
        ({"grout": {"gamma": 0.5}}, "grout shear", 810 + 1445.85),
        ({"grout": {"keys": 0}}, "grout shear", 1445.85),
        ({"bars": {"bearing_area": "44100 mm2"}}, "bearing", 0.6 * 1.05 * 24000),
        ({"bars": {"tensile_strength": "1000 MPa"}}, "initial stress of the bars", 700_000),
    ],
)
def test_the_other_branch_of_each_formula(changes, name, capacity):
    assert _checks(**changes)[name].capacity == pytest.approx(capacity)


def test_a_margin_that_is_just_met_holds():
    checks = _checks(brace={"angle": 45}, bars={"count": 4}, beam={"yields": False})
    assert checks["number of bars"].ok
    assert checks["beam torsion"].required_margin == 1.5


@pytest.mark.parametrize(
    ("old", "new", "failing"),
    [
        ("yields = true", "yields = false", ["beam torsion"]),
        ("angle = 50", "angle = 85", ["beam torsion"]),
        ("angle = 50", "angle = 44", ["brace angle (a flatter one needs its own study)"]),
        ("count = 6", "count = 4", ["plate uplift", "friction"]),
        ('"45 MPa"', '"28 MPa"', ["grout strength"]),
        ('"24 MPa"', '"48 MPa"', ["grout strength"]),
    ],
)
def test_a_weak_connection_fails_its_check(cli, old, new, failing):
    Path("weak.toml").write_text(EXAMPLE.replace(old, new), encoding="utf-8")
    found = cli("connection", "weak.toml", "--json").json
    assert [check["name"] for check in found["checks"] if not check["ok"]] == failing
    outcome = cli("connection", "weak.toml", "--strict")
    assert (found["ok"], outcome.code) == (False, 1)
    assert f"does NOT hold: {failing[0]}" in outcome.out


@pytest.mark.parametrize(
    ("table", "key", "bare"),
    [
        ("bars", "tensile_strength", 1080),
        ("bars", "area", 804),
        ("beam", "eccentricity", 400),
        ("plate", "section_modulus", 54000),
    ],
)
def test_a_number_in_mm_or_mpa_with_no_unit_is_refused(table, key, bare):
    with pytest.raises(ts.InputError, match=f"{table}, {key}: give its unit"):
        _checks(**{table: {key: bare}})


@pytest.mark.parametrize(("force", "holds"), [(1204, True), (1206, False)])
def test_a_check_turns_at_its_required_margin(force, holds):
    """Friction carries 1445.85 kN, which is 1.2 times 1204.9."""
    assert _checks(brace={"force": force})["friction"].ok is holds
