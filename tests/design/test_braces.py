"""Dampers as braces, against published values and a brace worked by hand."""

from pathlib import Path

import numpy as np
import pytest

import tsuriai as ts
from support import one_storey, spring
from tsuriai.closed_form.braces import core_ductility

# In a storey of 3 m, a brace at this angle is the long side of a 3-4-5 triangle. εy is 0.001.
LAYOUT = {"count": 2, "angle": np.degrees(np.arctan2(3, 4)), "yield_strength": 205}
FRAME = spring("bilinear", 1000, 0.02)
DAMPED = one_storey(FRAME, mass=300, damper=spring("bilinear", 656, 0.005))


def test_the_core_ductilities_of_the_building_research_institutes_table_7_40():
    found = core_ductility(
        drift=np.array([102.16, 121.03, 94.87, 124.45]),
        yield_drift=np.array([10.59, 12.34, 11.63, 11.19]),
        core_share=0.25,
        stiffness_factor=np.array([1.40, 1.40, 1.74, 1.74]),
    )
    assert found == pytest.approx([25.71, 26.16, 17.46, 24.27], abs=0.015)


def test_a_damper_becomes_braces():
    found = ts.size_braces(DAMPED, **LAYOUT, core_share=0.4, drift="1/100")
    # Ny = 656/(2 × 0.8) = 410 kN, on 2000 mm². At 5 mm the brace stretches by 4 mm, where a plain
    # bar of 5 m would need 5 mm. At 30 mm it stretches by 20 mm more, all in its core of 2 m.
    assert (found.axial_force[0], found.area[0]) == pytest.approx((410, 0.002))
    assert (found.length[0], found.stiffness_factor[0]) == pytest.approx((5, 1.25))
    assert found.axial_stiffness[0] == pytest.approx(410 / 0.004)
    assert (found.strain[0], found.ductility[0]) == pytest.approx((0.001 + 0.02 / 2, 11))
    assert (found.ok, found.building) == (False, DAMPED)
    assert ts.size_braces(DAMPED, **LAYOUT, core_share=0.4, drift=0.03, strain_limit=0.012).ok


def test_a_core_that_has_not_yielded():
    found = ts.size_braces(DAMPED, **LAYOUT, core_share=0.4, drift="2 mm")
    assert (found.ductility[0], found.strain[0]) == pytest.approx((0.4, 0.0004))


def test_braces_become_a_damper_and_the_stated_period_follows():
    bare = one_storey(FRAME, mass=300, energy_method={"period": 0.5, "velocity": 1.0})
    sizes = {"core_share": 0.4, "area": "2000 mm2", "stiffness_factor": 1.25, "limit_eta": 200}
    found = ts.size_braces(bare, **LAYOUT, **sizes)
    damper = found.building.storeys[0].damper
    assert (damper.yield_force, damper.yield_drift) == pytest.approx((656, 0.005))
    assert damper.limit_eta == 200
    assert found.building.energy_method.period == pytest.approx(0.5 / np.sqrt(1.656))
    assert found.drift == ts.energy_method(found.building).peak_drift


def test_the_command_leaves_other_storeys_alone_and_marks_a_failure(cli):
    layout = "--count", "16,0,0,0,0", "--angle", "50", "--yield-strength", "88"
    options = "--core-share", "0.2", "--drift", "1/200", "--out", "m.toml", "--strict"
    assert cli("braces", "example:rc5", *layout, *options).code == 1
    assert Path("m.toml").read_text(encoding="utf-8").startswith("# WARNING")
    assert ts.read_model("m.toml").storeys == ts.read_model("example:rc5").storeys


@pytest.mark.parametrize(
    ("building", "options", "message"),
    [
        (DAMPED, {"core_share": 0.9}, "storey 1: .* its core alone allows at most 1.11"),
        (DAMPED, {"area": 2000}, "a bare number is m²"),
        (DAMPED, {"angle": 0.64}, "the angle in degrees"),
        (DAMPED, {"count": 1.5}, "whole number"),
        (DAMPED, {"strain_limit": 1}, "1 % is 0.01"),
        (one_storey(FRAME), {}, "no storey gets braces"),
        (one_storey(FRAME), {"area": 0.002}, "give stiffness_factor="),
        (one_storey(FRAME, damper=[spring("bilinear")] * 2), {}, "several dampers"),
        ("model.toml", {}, "give a Building"),
    ],
)
def test_what_cannot_become_braces(building, options, message):
    with pytest.raises(ts.InputError, match=message):
        ts.size_braces(building, **LAYOUT | {"core_share": 0.4, "drift": 0.03} | options)
