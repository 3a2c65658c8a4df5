"""The push from corner to corner, beside OpenSees's small steps and under every rule."""

import json

import numpy as np
import pytest

import tsuriai as ts
from random_frames import random_frame
from support import RULE_NAMES, needs_opensees, python, spring
from tsuriai.response.pushing import push
from tsuriai.structure.rules import rule_named
from tsuriai.structure.spring import parameters
from tsuriai.structure.stiffness import network_of

STEPS = 400
IN_OPENSEES = """
import json, runpy
import openseespy.opensees as ops
model = runpy.run_path("model.py")
floors, forces, roof = model["STOREYS"], {forces}, {roof}
model["make_floors"](model["MASSES"])
model["load_beams"](model["add_members"]())
for storey, _, material, arguments in model["SPRINGS"]:
    model["add_between_floors"](storey, material, arguments)
ops.timeSeries("Linear", 3)
ops.pattern("Plain", 3, 3)
for floor, force in zip(floors, forces):
    ops.load(floor, force, 0.0, 0.0)
model["choose_solver"]()
ops.test("NormDispIncr", 1e-11, 200)
ops.algorithm("NewtonLineSearch")
ops.integrator("DisplacementControl", floors[-1], 1, roof / {steps})
ops.analysis("Static")
found = []
for _ in range({steps}):
    assert ops.analyze(1) == 0
    moves = [ops.nodeDisp(floor, 1) - model["AT_REST"][floor] for floor in floors]
    found.append([ops.getLoadFactor(3), *moves])
print(json.dumps(found))
"""


def pushed(building, pattern):
    steps = list(push(network_of(building), building.storeys, pattern))
    return np.array([step.drift for step in steps]), np.array([step.shear for step in steps])


@needs_opensees
@pytest.mark.parametrize(("seed", "direction"), [(0, 1), (2, -1), (4, 1), (6, -1), (10, -1)])
def test_random_frames_beside_opensees(tmp_path, seed, direction):
    building = random_frame(seed)
    forces = direction * np.arange(1.0, len(building.storeys) + 1)
    drift, shear = pushed(building, np.cumsum(forces[::-1])[::-1])
    roof = drift.sum(axis=1)
    (tmp_path / "model.py").write_text(ts.export(building, ts.Record([0, 0.1, 0], 0.01)), "ascii")
    script = IN_OPENSEES.format(forces=forces.tolist(), roof=direction * roof[-1], steps=STEPS)
    factor, *floors = np.array(json.loads(python(script, cwd=tmp_path).stdout)).T
    floors = direction * np.array(floors)
    assert np.interp(floors[-1], roof, shear[:, 0]) == pytest.approx(
        factor * abs(sum(forces)), 1e-4
    )
    assert np.interp(floors[-1], roof, drift[:, 0]) == pytest.approx(floors[0], rel=1e-4)


@pytest.mark.parametrize("rule", [r for r in RULE_NAMES if rule_named(r).crack != "always"])
def test_a_cantilever_follows_its_rule_as_the_kernels_do(rule):
    """With EI = 6 kN·m² and a height of 1 m, the k of its base is 36 kN·m/rad."""
    keys = {} if rule == "elastic" else {"post_yield": 0.03}
    keys |= {key: item for key, item in parameters(spring(rule)).items() if item is not None}
    column = {"inertia": 6 / 205e6, "plastic_moment": 0.1, "area": 1, "rule": rule} | keys
    plane = {"spans": [5], "columns": [["C", ""]], "beams": [[""]]}
    building = ts.Building(
        storeys=[{"mass": 1, "height": 1}], planes=[plane], sections={"C": column}
    )
    drift, shear = (values[1:, 0] for values in pushed(building, np.ones(1)))
    hinge = network_of(building).planes[0].springs[0]
    rotation = drift - shear * (1 / 18 - 1 / 36)  # a cantilever's L³/3EI, less the hinge's 1/k
    assert shear == pytest.approx(ts.loop(hinge, rotation).force, rel=1e-6, abs=1e-9)
    assert drift[-1] == pytest.approx(0.1) or shear[-1] == pytest.approx(0, abs=1e-9)


def test_a_storey_unloads_when_the_one_below_loses_strength():
    dampers = [spring("bilinear", 300, 0.01, post_yield=-0.1), spring("bilinear", 200, 0.01)]
    column = {"inertia": 1e-9, "plastic_moment": 1, "area": 1}
    plane = {"spans": [5], "columns": [["C", ""]] * 2, "beams": [[""]] * 2}
    storeys = [{"mass": 1, "height": 1, "damper": damper} for damper in dampers]
    building = ts.Building(storeys=storeys, planes=[plane], sections={"C": column})
    drift, shear = pushed(building, np.array([1, 0.5]))
    assert drift[-1] == pytest.approx([0.1, 15 / 20_000], rel=0.01)
    assert shear[-1] == pytest.approx([30, 15], rel=0.01)
