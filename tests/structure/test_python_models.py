"""Models built and changed in Python."""

import inspect
import pydoc
import tomllib
from pathlib import Path

import numpy as np
import pytest

import tsuriai as ts
from support import one_storey, spring
from tsuriai.base.errors import numbers
from tsuriai.structure.fatigue_curve import Fatigue
from tsuriai.structure.model_file import building_from
from tsuriai.structure.model_text import model_text
from tsuriai.structure.rules import rule_keys
from tsuriai.structure.settings import Damping, EnergySettings
from tsuriai.structure.skeleton import stretched
from tsuriai.structure.viscous import Viscous

CURVE = {"drift": 0.02, "cycles": 120, "exponent": 0.49}


def test_replace_keeps_the_other_keys_of_a_table(rc5):
    changed = rc5.replace(damping={"ratio": 0.05}, energy_method={"zone": 0.8, "gs": None})
    assert dict(changed.damping) == {"ratio": 0.05, "model": "tangent", "springs": "all"}
    assert dict(changed.energy_method) == dict(rc5.energy_method) | {"zone": 0.8, "gs": None}
    assert rc5.replace(damping=None).damping == Damping()


def test_replace_reaches_into_springs_and_devices():
    frame = spring("bilinear", limit_drift={"standard": 0.06, "near-fault": 0.07}, fatigue=CURVE)
    device = {"coefficient": 50, "stiffness": 900}
    storey = ts.Storey(mass=50, height=4, frame=frame, viscous=device).replace(
        frame={"rule": "clough", "fatigue": {"cycles": 80}, "limit_drift": {"standard": "1/80"}},
        viscous={"coefficient": 70},
    )
    assert storey.frame == spring(
        "clough", limit_drift={"standard": 0.05, "near-fault": 0.07}, fatigue=CURVE | {"cycles": 80}
    )
    assert storey.viscous == Viscous(coefficient=70, stiffness=900)


def test_a_whole_spring_takes_the_old_ones_place():
    storey = one_storey(spring("takeda", cracked=True, post_yield=0.1)).storeys[0]
    for whole in (
        {"rule": "elastic", "stiffness": 500},
        {"rule": "bilinear", "yield_force": 5, "yield_drift": 0.01},
    ):
        assert storey.replace(frame=whole).frame == ts.Spring(**whole)


def test_some_keys_cannot_say_which_of_several_is_meant():
    devices = [{"coefficient": 5}] * 2
    storey = ts.Storey(mass=50, height=3, frame=[spring("bilinear")] * 2, viscous=devices)
    for change in ({"frame": {"yield_force": 5}}, {"viscous": {"coefficient": 7}}):
        with pytest.raises(ts.InputError, match="give the whole list"):
            storey.replace(**change)


def test_a_weight_replaces_a_mass():
    storey = one_storey(spring("bilinear")).storeys[0]
    assert storey.replace(weight="20 tf").mass == pytest.approx(20)


def test_a_spring_keeps_what_it_was_given():
    by_stiffness = ts.Spring(rule="bilinear", yield_force=100, stiffness="10 kN/mm")
    by_drift = ts.Spring(rule="bilinear", yield_force=100, yield_drift=0.01)
    written = building_from(tomllib.loads(model_text(one_storey(by_stiffness))), Path())
    for stated in (by_stiffness, by_stiffness.replace(post_yield=0.1), written.storeys[0].frame):
        assert stated.replace(yield_force=200).replace(yield_force=300).yield_drift == 0.03
    assert by_drift.replace(yield_force=300).yield_drift == 0.01
    assert by_stiffness.replace(yield_drift=0.02).replace(yield_force=300).yield_drift == 0.02
    assert by_drift.replace(stiffness=5000).yield_drift == 0.02


def test_a_cracking_spring_keeps_its_stiffness():
    cracking = ts.Spring(
        rule="takeda", crack_force=30, stiffness=3e4, yield_force=100, yield_drift=0.01
    )
    changed = cracking.replace(yield_force=120).replace(crack_force=60)
    assert (changed.crack_drift, changed.yield_drift) == pytest.approx((0.002, 0.01))


def test_stretching_scales_the_skeleton_and_the_support():
    damper = spring("trilinear", 90, 0.01, support_stiffness=1e5, limit_eta=50)
    assert stretched(damper, 2, 0.5) == spring(
        "trilinear", 180, 0.005, support_stiffness=4e5, limit_eta=50
    )


@pytest.mark.parametrize(
    "kind", [ts.Building, ts.Storey, ts.Spring, Viscous, Fatigue, Damping, EnergySettings]
)
def test_help_shows_and_explains_every_key(kind):
    parameters = inspect.signature(kind).parameters
    assert set(parameters) == set(kind._keys())
    documented = {
        name
        for line in inspect.getdoc(kind).splitlines()
        if " : " in line
        for name in line.partition(" : ")[0].split(", ")
    }
    if "**parameters" in documented:
        documented = documented - {"**parameters"} | set(rule_keys())
    assert documented == set(parameters)
    for name, field in kind.model_fields.items():
        if not (field.is_required() or field.exclude) and field.default_factory is None:
            assert parameters[name].default == field.default
    assert "**given" not in pydoc.render_doc(kind)


def test_a_misspelt_keyword_gets_advice():
    with pytest.raises(ts.InputError, match="Did you mean 'yield_force'"):
        ts.Spring(rule="bilinear", yeild_force=1, yield_drift=0.01)


def test_masked_values_are_not_data():
    gappy = np.ma.masked_equal([1.0, -999.0, 2.0], -999)
    for given in (gappy, [gappy, gappy], [np.ones(3), gappy], np.ma.masked):
        with pytest.raises(ts.InputError, match="period has masked values"):
            numbers("period", given)
    assert numbers("period", np.ma.array([1.0, 2.0], mask=False)).tolist() == [1, 2]
