"""Fatigue limits, the ductility formula, damper sizing and the connection."""

from pathlib import Path

import numpy as np
import pytest

import tsuriai as ts
from tsuriai.closed_form import dampers
from tsuriai.closed_form.ductility_index import ductility_for_index


def _limits(cli, *arguments):
    found = cli("fatigue", *arguments, "--yield-strength", "325", "--json").json
    return [limit["ductility"] for limit in found["limits"]]


@pytest.mark.parametrize(
    ("detail", "published"),
    [
        ("scallop", [3.29, 3.62, 2.49]),
        ("no-scallop", [4.60, 5.07, 3.49]),
        ("haunch", [6.58, 7.24, 4.98]),
    ],
)
def test_beam_ends_of_the_building_research_institute(cli, detail, published):
    assert _limits(cli, "beam", "--detail", detail, "--span", "7") == pytest.approx(
        published, abs=0.005
    )


@pytest.mark.parametrize(
    ("width", "position", "strength", "published"),
    [
        (16.67, "interior", 1.83, [8.22, 8.81, 6.73]),
        (21.43, "exterior", 3.23, [3.83, 4.02, 3.32]),
        (15, "interior", 1.93, [19.41, 21.36, 14.71]),
    ],
)
def test_column_bases_of_the_building_research_institute(cli, width, position, strength, published):
    found = _limits(
        cli, "column", "--width-ratio", width, "--position", position, "--strength-ratio", strength
    )
    if width == 15:  # the report took its exponent of 1/3 as 0.333
        found *= (0.3 * np.array([1, 0.75, 2.3])) ** (1 / 3 - 0.333)
    assert found == pytest.approx(published, abs=0.005)


def test_a_tube_outside_the_table_is_refused(cli):
    tube = "--width-ratio", "40", "--position", "interior", "--strength-ratio", "2"
    outcome = cli("fatigue", "column", *tube, "--yield-strength", "325 N/mm2")
    assert (outcome.code, "at most 35.2" in outcome.err) == (2, True)


def test_the_ductility_formula_and_its_inverse():
    assert ts.ductility_index([1, 5]) == pytest.approx([1.27, 3.2], abs=5e-4)
    ductility = np.linspace(1, 20, 39)
    assert ductility_for_index(ts.ductility_index(ductility)) == pytest.approx(ductility)
    with pytest.raises(ts.InputError, match="only an index from"):
        ductility_for_index(5)


def test_nine_storeys_of_morimoto_et_al():
    shear = np.array([38.7, 36.5, 33.7, 30.8, 27.6, 24.0, 20.0, 15.6, 10.6])
    drift = np.array([2.00, 2.00, 1.98, 1.95, 1.97, 1.87, 1.87, 1.87, 1.87]) / 100
    frames = np.array([12153, 10663, 9443, 8252, 7040, 6006, 5012, 3984, 2841.0])
    published = np.array([3805, 4361, 4445, 4459, 4336, 3879, 3229, 2431, 1510])
    assert 0.22 / dampers.damping_per_strength(8) == pytest.approx(0.49, abs=0.005)
    assert dampers.frame_base_shear(frames, drift, shear / shear[0]) / 38700 == pytest.approx(
        0.28, abs=0.005
    )
    found = dampers.spread_dampers(frames, drift, shear / shear[0], 0.49)
    # Half a digit of Qd/Qf, and of the storey's shear and the base's, each moves Qf + Qd.
    rounding = (0.005 / 1.49 + 0.05 / shear + 0.05 / shear[0]) * (frames + published)
    assert (np.abs(found - published) <= rounding).all()
    published_damping = [0.14, 0.18, 0.21, 0.24, 0.27, 0.29, 0.29, 0.27, 0.24]
    error = np.abs(dampers.damping_per_strength(8) * found / frames - published_damping)
    assert (error <= 0.005 + dampers.damping_per_strength(8) * rounding / frames).all()


def test_the_connection_worked_in_the_manual(cli):
    found = cli("connection", "example:connection", "--json", "--strict").json
    demands = [257.1, 200, 1000, 1000, 1000, 11250, 559_700, 18000, 30000, 4, 45]
    capacities = [320, 250, 1530, 1445.9, 1985.9, 16000, 744_000, 24000, 45000, 6, 50]
    assert [check["demand"] for check in found["checks"]] == pytest.approx(demands, rel=1e-4)
    assert [check["capacity"] for check in found["checks"]] == pytest.approx(capacities, rel=1e-4)
    assert "bending of the plate" in found["not_covered"]


@pytest.mark.parametrize(
    ("old", "new", "failing"),
    [
        ("yields = true", "yields = false", ["beam torsion"]),
        ("count = 6", "count = 4", ["plate uplift", "friction"]),
        ('"45 MPa"', '"28 MPa"', ["grout strength"]),
    ],
)
def test_a_weak_connection_fails_its_check(cli, old, new, failing):
    Path("weak.toml").write_text(
        cli("example", "connection").out.replace(old, new), encoding="utf-8"
    )
    checks = cli("connection", "weak.toml", "--json").json["checks"]
    assert [check["name"] for check in checks if not check["ok"]] == failing
    assert cli("connection", "weak.toml", "--strict").code == 1


def test_a_stress_with_no_unit_is_refused(cli):
    Path("bare.toml").write_text(
        cli("example", "connection").out.replace('"1080 MPa"', "1080"), encoding="utf-8"
    )
    assert "bars, tensile_strength: give its unit" in cli("connection", "bare.toml").err
