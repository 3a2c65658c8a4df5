"""Random frames, fishbones and towers on soil, beside OpenSees's own beams and links."""

import json
import subprocess
import sys

import numpy as np
import pytest

import tsuriai as ts
from random_frames import random_frame
from support import needs_opensees, random_building, spring

PEAKS = ["peak_drift", "peak_displacement", "peak_acceleration", "peak_overturning"]
ENDS = ["beam_ductility", "beam_damage", "column_ductility", "column_damage"]
STEP = 0.01


@pytest.fixture
def record(strong_part):
    return ts.Record(strong_part.acceleration[: round(4 / strong_part.dt)], strong_part.dt, "part")


def assert_agrees(folder, building, record, keys, rel=1e-6):
    (folder / "model.py").write_text(ts.export(building, record, step=STEP), "ascii")
    done = subprocess.run([sys.executable, folder / "model.py"], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    found, run = json.loads(done.stdout), ts.run(building, record, step=STEP)
    assert not run.collapsed
    assert building.periods == pytest.approx(found["periods"], rel=1e-6)
    for key in keys:
        expected = np.array(found.get(key, [None] * len(run.peak_drift)), dtype=float)
        assert getattr(run, key) == pytest.approx(expected, rel=rel, nan_ok=True), key
    return run


@needs_opensees
@pytest.mark.parametrize("seed", range(12))
def test_random_frames(tmp_path, record, seed):
    keys = [*PEAKS, *ENDS, "viscous_work", "damper_damage"]
    run = assert_agrees(tmp_path, random_frame(seed), record.scaled(1.5), keys, rel=1e-5)
    assert run.beam_ductility.max() > 1


@needs_opensees
@pytest.mark.parametrize("seed", [0, 2, 3, 4])
def test_fishbones(tmp_path, record, seed):
    building = random_building(seed, ["bilinear", "trilinear"])
    table = {"stiffness_ratio": 1.5, "strength_ratio": 1 + seed / 5}
    building = building.replace(moment_frame=table)
    assert_agrees(tmp_path, building, record, [*PEAKS, "column_ductility"])


def bending_building(seed):
    rng = np.random.default_rng(seed)
    building = random_building(seed, ["bilinear", "trilinear", "clough", "slip"], cracks=False)
    storeys = [
        storey.replace(
            bending_stiffness=rng.uniform(2e7, 1e8) if rng.random() < 0.8 else None,
            viscous={"coefficient": 500} if rng.random() < 0.3 else None,
        )
        for storey in building.storeys
    ]
    if seed % 5 == 4:
        frame, damper = spring("elastic", 8000, 1), spring("bilinear", 400, 0.01)
        storeys.insert(0, ts.Storey(mass=300, height=2, isolation=True, frame=frame, damper=damper))
    soil = {"mass": 300, "sway_stiffness": 5e5, "sway_coefficient": 8e3} if seed % 3 else {}
    if seed % 4 != 1:
        soil |= {"rocking_stiffness": 4e7, "rocking_coefficient": 3e5}
    damping = {"model": ["initial", "tangent"][seed % 2]}
    return building.replace(damping=damping).replace(storeys=storeys, foundation=soil or None)


@needs_opensees
@pytest.mark.parametrize("seed", range(10))
def test_storeys_that_bend_sway_and_rock(tmp_path, record, seed):
    keys = [*PEAKS, "peak_shear_drift", "viscous_work"]
    assert_agrees(tmp_path, bending_building(seed), record, keys, rel=1e-5)


def test_a_hinge_whose_rule_opensees_lacks_is_refused_by_its_place(record):
    frame = random_frame(0)
    beam = frame.planes[0].beams[0][0]
    frame = frame.replace(sections={beam: {"rule": "clough", "unloading_exponent": 0.3}})
    with pytest.raises(ts.InputError, match=r"plane 1, storey 1, beam 1 .*OpenSees has no equal"):
        ts.export(frame, record)
