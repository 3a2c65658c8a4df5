"""Exported scripts, run by OpenSeesPy."""

import ast
import json
import subprocess
import sys

import numpy as np
import pytest

import tsuriai as ts
from support import needs_opensees, one_storey, random_building, spring
from tsuriai.output.opensees import export

EXACT_RULES = ["elastic", "bilinear", "trilinear", "slip", "clough"]
PEAKS = [
    "peak_drift",
    "peak_displacement",
    "peak_acceleration",
    "shear_coefficient",
    "peak_overturning",
]
DEVICE_RESULTS = ["peak_viscous_force", "viscous_work", "frame_damage", "damper_damage"]


def printed_by(path):
    done = subprocess.run([sys.executable, path], capture_output=True, text=True, check=True)
    return json.loads(done.stdout), done.stderr


def second_opinion(folder, building, record, **options):
    export(building, record, folder / "model.py", force=True, **options)
    return printed_by(folder / "model.py")[0]


def assert_agree(run, found, keys, rel):
    for key in keys:
        expected = np.array(found.get(key, [None] * len(run.peak_drift)), dtype=float)
        assert getattr(run, key) == pytest.approx(expected, rel=rel, nan_ok=True), key


@needs_opensees
@pytest.mark.parametrize("seed", range(24))
def test_random_buildings_agree_with_opensees(tmp_path, strong_part, seed):
    building = random_building(seed, EXACT_RULES, cracks=False)
    run, found = ts.run(building, strong_part), second_opinion(tmp_path, building, strong_part)
    assert not run.collapsed
    assert_agree(run, found, PEAKS, rel=1e-6)
    assert found["tsuriai_periods"] == pytest.approx(found["periods"], rel=1e-9)


def fatigue_curve(rng):
    return {"drift": 0.02, "cycles": rng.uniform(50, 300), "exponent": rng.uniform(0.3, 0.7)}


def with_more_springs(storey, rng):
    force = storey.frame.yield_force
    wall = spring(str(rng.choice(EXACT_RULES)), 0.3 * force, 0.005, fatigue=fatigue_curve(rng))
    braces = [
        spring(
            "bilinear",
            0.1 * force,
            rng.uniform(0.001, 0.004),
            support_stiffness=rng.choice([None, 100 * force]),
            fatigue=fatigue_curve(rng),
        )
        for _ in range(rng.integers(3))
    ]
    return storey.replace(frame=[storey.frame, wall], damper=[*storey.dampers, *braces])


def viscous_device(law, force, rng):
    size = force * rng.uniform(0.5, 1.5)
    return {
        "dashpot": {"coefficient": size},
        "maxwell": {"coefficient": size, "stiffness": 20 * size},
        "oil": {
            "coefficient": 3 * size,
            "stiffness": 45 * size,
            "relief_force": 0.1 * size,
            "post_relief": rng.uniform(0.02, 0.1),
        },
        "power": {
            "coefficient": 0.3 * size,
            "stiffness": 50 * size,
            "exponent": rng.uniform(0.2, 0.9),
        },
    }[law]


def with_devices(building, laws, rng):
    storeys = []
    for index, storey in enumerate(building.storeys):
        count = rng.integers(1 if index == 0 else 0, 3)
        force = storey.frames[0].yield_force
        devices = [viscous_device(rng.choice(laws), force, rng) for _ in range(count)]
        storeys.append(storey.replace(viscous=devices))
    return building.replace(storeys=storeys)


def isolated(building, index, model):
    mass = 300 + sum(storey.mass for storey in building.storeys[index:])
    isolators = ts.Storey(
        mass=300,
        height=3,
        isolation=True,
        frame={"rule": "elastic", "stiffness": 6 * mass},
        damper={"rule": "bilinear", "yield_force": 0.4 * mass, "yield_drift": 0.01},
    )
    storeys = [*building.storeys[:index], isolators, *building.storeys[index:]]
    return building.replace(storeys=storeys, damping={"model": model})


@needs_opensees
@pytest.mark.parametrize("seed", range(8))
def test_lists_fatigue_and_dashpots_agree_to_rounding(tmp_path, strong_part, seed):
    rng = np.random.default_rng(seed)
    building = random_building(seed, EXACT_RULES, cracks=False)
    building = building.replace(storeys=[with_more_springs(s, rng) for s in building.storeys])
    if seed % 2:
        building = with_devices(building, ["dashpot"], rng)
    run, found = ts.run(building, strong_part), second_opinion(tmp_path, building, strong_part)
    assert np.isfinite(run.frame_damage).all()
    assert_agree(run, found, PEAKS + DEVICE_RESULTS, rel=1e-6)


@needs_opensees
@pytest.mark.parametrize("seed", range(6))
def test_isolated_buildings_agree_to_rounding(tmp_path, strong_part, seed):
    building = random_building(seed, EXACT_RULES, cracks=False)
    building = isolated(building, index=seed // 4, model=["initial", "tangent"][seed % 2])
    run, found = ts.run(building, strong_part), second_opinion(tmp_path, building, strong_part)
    assert not run.collapsed
    assert_agree(run, found, PEAKS, rel=1e-6)


@needs_opensees
@pytest.mark.parametrize("seed", range(8))
def test_maxwell_devices_agree_at_a_fine_step(tmp_path, strong_part, seed):
    """OpenSees integrates these in substeps of its own, so the two differ by the step's error."""
    laws = [["maxwell"], ["oil"], ["power"], ["dashpot", "maxwell", "oil", "power"]][seed % 4]
    building = random_building(seed, ["bilinear", "trilinear", "clough"], cracks=False)
    building = with_devices(building, laws, np.random.default_rng(seed))
    if seed >= 6:
        building = isolated(building, index=0, model="initial")
    run = ts.run(building, strong_part, step=0.001)
    found = second_opinion(tmp_path, building, strong_part, step=0.001)
    assert run.viscous_work[building.storeys[0].isolation * 1] > 0
    assert_agree(run, found, PEAKS + DEVICE_RESULTS, rel=1e-3)


@needs_opensees
def test_the_script_works_out_its_own_damping_and_p_delta(tmp_path, strong_part):
    """Edited by hand, it gives what tsuriai gives for the edited model, not the exported one."""
    building = random_building(1, EXACT_RULES, cracks=False).replace(
        p_delta=False, damping={"ratio": 0.01, "model": "initial"}
    )
    script = export(building, strong_part, step=0.005)
    for old, new in [
        ("RATIO = 0.01", "RATIO = 0.04"),
        ('MODEL = "initial"', 'MODEL = "rayleigh"'),
        ("P_DELTA = False", "P_DELTA = True"),
    ]:
        assert old in script
        script = script.replace(old, new)
    (tmp_path / "edited.py").write_text(script, encoding="ascii")
    edited = building.replace(p_delta=True, damping={"ratio": 0.04, "model": "rayleigh"})
    found, _ = printed_by(tmp_path / "edited.py")
    assert_agree(ts.run(edited, strong_part, step=0.005), found, ["peak_drift"], rel=1e-6)
    assert found["tsuriai_peak_drift"] != pytest.approx(found["peak_drift"], rel=0.01)


@needs_opensees
def test_the_export_command_writes_a_script_that_prints_both_answers(cli):
    arguments = "example:rc5", "sample:pacoima", "--component", "164", "--trim", "0,12"
    assert cli("export", *arguments, "--out", "model.py").code == 0
    (run,) = cli("run", *arguments, "--json").json["runs"]
    expected = [storey["peak_drift"] for storey in run["storeys"]]
    found, table = printed_by("model.py")
    assert found["peak_drift"] == pytest.approx(expected, rel=1e-6)
    assert found["tsuriai_peak_drift"] == expected
    assert {"model", "record"} <= found.keys()
    assert f"{expected[0]:.6g}" in table


def test_a_rule_that_opensees_lacks_is_never_swapped_silently(cli):
    refused, swapped = (
        cli("export", "example:oscillator"),
        cli("export", "example:oscillator", "--substitute"),
    )
    assert (refused.code, refused.out) == (2, "")
    assert "no equal of the takeda rule" in refused.err
    assert "WILL DIFFER" in swapped.err
    assert "WILL DIFFER" in swapped.out


def test_a_refusal_names_the_spring_of_a_list(strong_part):
    building = one_storey([spring("bilinear"), spring("takeda")])
    with pytest.raises(ts.InputError, match="storey 1, frame 2: OpenSees has no equal"):
        export(building, strong_part)


def test_a_file_is_replaced_only_on_request(tmp_path, strong_part):
    building, path = one_storey(spring("bilinear")), tmp_path / "model.py"
    path.write_text("mine")
    with pytest.raises(ts.InputError, match="exists"):
        export(building, strong_part, path)
    assert path.read_text() == "mine"
    assert export(building, strong_part, path, force=True) == path.read_text()


def test_a_name_cannot_become_code(strong_part):
    name = '"""\nraise SystemExit(\'三\')\\'
    script = export(one_storey(spring("bilinear"), name=name), strong_part)
    first = next(node for node in ast.parse(script).body if isinstance(node, ast.Assign))
    assert first.value.value == name
    assert script.isascii()


@needs_opensees
@pytest.mark.parametrize(
    ("rule", "keys", "rel"),
    [
        ("hardening", {}, 1e-6),
        ("flag", {}, 0.01),  # SelfCentering passes its corners by up to a step
        ("deteriorating", {"cap_ductility": 40, "energy_capacity": 300}, 1e-3),
    ],
)
def test_rules_whose_strength_changes_or_that_centre_agree(tmp_path, strong_part, rule, keys, rel):
    storeys = [
        ts.Storey(mass=50, height=3, frame=spring(rule, force, post_yield=0.05, **keys))
        for force in (200, 130)
    ]
    building = ts.Building(storeys=storeys)
    run, found = ts.run(building, strong_part), second_opinion(tmp_path, building, strong_part)
    assert run.peak_drift.max() > 0.03
    assert_agree(run, found, ["peak_drift"], rel=rel)
