"""Time histories of frames of members, and of fishbones."""

import json
import os

import numpy as np
import pytest

import tsuriai as ts
from random_frames import random_frame
from support import CRACK, NEEDED, ROOT, G, python, same
from tsuriai.base.batches import columns_of
from tsuriai.structure.stiffness import network_of

pytestmark = pytest.mark.filterwarnings("ignore::tsuriai.InputWarning")

FRAMES = ROOT / "tests" / "data" / "frames"
END_RULES = [rule for rule, crack in CRACK.items() if crack != "always"]
EI, MP, HEIGHT = 205e6 * 4e-4, 500.0, 4.0
OIL = {"coefficient": 900, "stiffness": 2e4, "relief_force": 40, "post_relief": 0.05}
POWER = {"coefficient": 90, "stiffness": 2e4, "exponent": 0.4}


def frame(name):
    return ts.read_model(FRAMES / f"{name}.toml")


def with_ends(building, **keys):
    return building.replace(sections=dict.fromkeys(building.sections, keys))


def with_rigid_beams(keys, storeys=3, extras=None, **settings):
    """Return two columns under rigid beams, and the shear building that they are."""
    sections = {
        "C": {"inertia": 4e-4, "area": 1e5, "plastic_moment": MP, **keys},
        "G": {"inertia": 1e4, "plastic_moment": 1e9, "load": 0},
    }
    plane = {"spans": [6], "columns": [["C", "C"]] * storeys, "beams": [["G"]] * storeys}
    spring = {"yield_force": 4 * MP / HEIGHT, "stiffness": 24 * EI / HEIGHT**3, **keys}
    floors = [{"mass": 60 - i, "height": HEIGHT, **(extras or {})} for i in range(storeys)]
    return (
        ts.Building(storeys=floors, planes=[plane], sections=sections, **settings),
        ts.Building(storeys=[{**floor, "frame": spring} for floor in floors], **settings),
    )


def assert_alike(found, expected, names, rel=2e-4):
    for name in names:
        size = np.nanmax(np.abs(getattr(expected, name)))
        assert getattr(found, name) == pytest.approx(getattr(expected, name), abs=rel * size), name


@pytest.mark.parametrize("rule", END_RULES)
def test_columns_under_rigid_beams_are_a_shear_building(rule, strong_part):
    keys = {"rule": rule, "post_yield": 0.03 * (rule != "elastic"), **NEEDED.get(rule, {})}
    members, springs = with_rigid_beams(keys, damping={"model": "rayleigh"})
    found, expected = (ts.run(b, strong_part, step=0.01) for b in (members, springs))
    assert expected.ductility.max() > 1.5
    names = "peak_drift", "peak_shear", "peak_acceleration", "peak_displacement", "frame_work"
    assert_alike(found, expected, [*names, "peak_overturning", "shear_coefficient"])
    assert_alike(found.energy, expected.energy, ["input", "damping", "damage"])
    assert found.column_ductility == pytest.approx(expected.ductility, rel=2e-4)
    by_storey = np.bincount(found.ends.storey - 1, found.ends.plastic_energy)
    assert by_storey == pytest.approx(expected.frame_plastic_energy, rel=1e-3, abs=1e-6)
    known = ~np.isnan(expected.residual_drift)
    assert found.residual_drift[known] == pytest.approx(expected.residual_drift[known], abs=1e-5)


@pytest.mark.parametrize("viscous", [{"coefficient": 300}, OIL, [POWER, OIL]])
def test_dampers_and_p_delta_act_as_in_a_shear_building(viscous, strong_part):
    curve = {"drift": 0.02, "cycles": 80, "exponent": 0.5}
    damper = {"rule": "bilinear", "yield_force": 80, "yield_drift": 0.003, "fatigue": curve}
    extras = {"damper": damper | {"limit_eta": 30}, "viscous": viscous}
    pair = with_rigid_beams({"rule": "bilinear", "post_yield": 0.05}, 10, extras, p_delta=True)
    found, expected = (ts.run(b, strong_part, step=0.01, histories=True) for b in pair)
    names = "peak_drift", "peak_shear", "damper_eta", "damper_damage", "residual_drift"
    assert_alike(found, expected, [*names, "viscous_work", "peak_viscous_force"])
    assert_alike(found.usage, expected.usage, ["damper_energy", "fatigue"])
    assert_alike(found.history, expected.history, vars(expected.history))
    assert found.energy.balance_error < 1e-9


@pytest.mark.parametrize("rule", END_RULES)
def test_joints_whose_hinges_are_all_flat_move_as_those_that_nearly_are(rule, strong_part):
    def run(post_yield):
        keys = {"rule": rule, "post_yield": post_yield * (rule != "elastic")}
        sections = {"S": {"inertia": 4e-4, "area": 0.02, "plastic_moment": MP, **keys}}
        sections["S"] |= NEEDED.get(rule, {})
        if rule == "deteriorating":  # of hinges in series that lose strength, any may be the one
            sections["S"] |= {"cap_ductility": 100, "energy_capacity": 1e9}
        plane = {"spans": [5, 5], "columns": [["S"] * 3] * 3, "beams": [["S"] * 2] * 3}
        storeys = [{"mass": 90, "height": HEIGHT}] * 3  # so beams and columns yield together
        building = ts.Building(storeys=storeys, planes=[plane], sections=sections)
        return ts.run(building, strong_part.scaled(2), step=0.01)

    flat, nearly = run(0), run(2e-5)
    assert not flat.collapsed
    assert flat.energy.balance_error < 1e-7
    assert min(flat.beam_ductility.max(), flat.column_ductility.max()) > 1.5
    assert flat.peak_drift == pytest.approx(nearly.peak_drift, rel=0.01)


def test_a_joint_that_snaps_ends_in_a_collapse_with_its_energy_balanced(el_centro):
    beam = {"inertia": 4e-4, "area": 0.02, "plastic_moment": 300, "rule": "deteriorating"}
    beam |= {"post_yield": 0.01, "cap_ductility": 2, "post_cap": -0.3, "energy_capacity": 30}
    sections = {
        "G": beam,
        "H": beam | {"inertia": 9e-4, "plastic_moment": 420},
        "C": {"inertia": 2e-4, "area": 0.02, "plastic_moment": 500},
    }
    plane = {"spans": [5, 7], "columns": [["C"] * 3] * 3, "beams": [["G", "H"]] * 3}
    storeys = [{"mass": 60, "height": 4}] * 3
    building = ts.Building(storeys=storeys, planes=[plane], sections=sections)
    records = [el_centro.scaled(pga=pga) for pga in np.linspace(6, 16, 200)]
    runs = ts.run_many(building, records, step=0.01)
    assert runs.column("collapsed").all()
    assert max(run.energy.balance_error for run in runs) < 1e-9
    assert runs.column("peak_drift").max() < 4 / 5


def test_a_search_among_several_joints_that_snap_comes_to_an_end(el_centro):
    falling = {"rule": "deteriorating", "post_yield": 0.001, "cap_ductility": 5.2}
    falling |= {"post_cap": -0.61, "energy_capacity": 55}
    sections = {
        "g": {"inertia": 8e-4, "plastic_moment": 300, "load": 3, **falling},
        "h": {"inertia": 4.4e-4, "plastic_moment": 346, "load": 8, **falling},
        "c": {"inertia": 3.8e-4, "area": 0.02, "plastic_moment": 392},
        "d": {"inertia": 9.1e-4, "area": 0.02, "plastic_moment": 591},
    }
    plane = {
        "spans": [5.2, 7.8, 7.5],
        "columns": [list(row) for row in ("cddc", "dddd", "dcdc", "ddcc", "ddcd")],
        "beams": [list(row) for row in ("hhh", "ggh", "hgh", "ghg", "hgh")],
    }
    storeys = [{"mass": 75, "height": 4}] * 5
    building = ts.Building(storeys=storeys, planes=[plane], sections=sections, p_delta=True)
    records = [el_centro.scaled(pga=pga) for pga in np.linspace(9, 19, 300)]
    runs = ts.run_many(building, records, step=0.01)
    assert runs.column("collapsed").all()
    assert max(run.energy.balance_error for run in runs) < 1e-7


def test_slack_joints_do_not_magnify_rounding(el_centro):
    frames = [
        {"rule": "bilinear", "yield_force": 600 * above**0.7, "yield_drift": 0.02}
        for above in range(8, 0, -1)
    ]
    building = ts.Building(
        storeys=[{"mass": 200, "height": 3.5, "frame": frame} for frame in frames],
        moment_frame={"rule": "slip", "post_yield": 0},
    )
    record, peaks = el_centro.trimmed(0, 10), np.linspace(11, 19, 100)

    def drifts(pgas):
        runs = ts.run_many(building, [record.scaled(pga=pga) for pga in pgas], step=0.01)
        return runs.column("peak_drift")

    assert drifts(peaks * (1 + 1e-12)) == pytest.approx(drifts(peaks), rel=1e-9)


def test_an_elastic_frame_dissipates_nothing_and_has_its_damping_ratio():
    building = frame("setback").replace(damping={"ratio": 0.04})
    period = building.periods[0]
    time = np.arange(0, 24 * period, 0.005)
    ground = 0.02 * np.sin(2 * np.pi * time / period) * (time < 10 * period)
    run = ts.run(building, ts.Record(ground, 0.005), step=0.005, histories=True)
    assert run.within_limits
    assert not run.frame_plastic_energy.any()
    assert not run.ends.plastic_energy.any()
    assert run.residual_drift == pytest.approx(0, abs=1e-12)
    swings = [np.abs(run.history.drift[time > k * period, 0]).max() for k in (12, 22)]
    assert np.log(swings[0] / swings[1]) / (2 * np.pi * 10) == pytest.approx(0.04, rel=0.01)


def test_the_ends_dissipate_what_the_storeys_do(el_centro):
    run = ts.run(frame("plain"), el_centro.scaled(1.5))
    assert run.ends.plastic_energy.sum() == pytest.approx(run.energy.plastic, rel=0.01)
    assert run.step_error < 0.02
    assert len(run.ends) == 70
    for storey in range(1, 6):
        beams = run.ends[(run.ends.storey == storey) & run.ends.is_beam]
        assert beams.position.tolist() == [1, 1, 2, 2, 3, 3]
        assert beams.end.tolist() == [1, 2] * 3
        assert run.beam_damage[storey - 1] == beams.damage.max()
        assert run.beam_ductility[storey - 1] == beams.ductility.max()


def test_a_run_holds_only_if_no_end_breaks_and_none_yields_without_a_curve(strong_part):
    plain = frame("plain")
    mild, strong = ts.run_many(plain, [strong_part.scaled(0.4), strong_part.scaled(1.3)])
    assert (mild.within_limits, strong.within_limits) == (True, False)
    assert strong.beam_damage.max() < 1
    assert np.isnan(strong.column_damage).all()
    assert (np.isinf(strong.usage.member_damage) == (strong.column_ductility > 1)).all()
    for ductility, holds in ((9, True), (2, False)):
        curved = with_ends(plain, fatigue={"ductility": ductility, "exponent": 0.3})
        run = ts.run(curved, strong_part.scaled(1.3))
        assert run.within_limits == holds == (run.ends.damage.max() <= 1)


def test_only_p_delta_brings_a_frame_down(strong_part):
    weak = with_ends(frame("plain"), strength_factor=0.15, post_yield=0)
    record = ts.Record(np.pad(3 * strong_part.acceleration, (0, 2000)), strong_part.dt)
    assert not ts.run(weak, record, step=0.01).collapsed
    run = ts.run(weak.replace(p_delta=True), record, step=0.01)
    assert run.collapsed
    assert not run.within_limits
    height = weak.storeys[run.collapse_storey - 1].height
    assert run.peak_drift[run.collapse_storey - 1] == pytest.approx(height / 5, rel=0.02)


def test_a_run_is_the_same_to_the_bit_in_any_batch(strong_part, steel9):
    records = [strong_part.scaled(scale) for scale in np.linspace(3, 0.5, 9)]
    for building in (frame("office"), random_frame(3), steel9.replace(moment_frame={})):
        alone = [ts.run(building, record) for record in records]
        for threads in (1, 3):
            assert all(map(same, ts.run_many(building, records, threads=threads), alone))


def test_buildings_of_every_kind_share_a_batch(strong_part):
    from tsuriai.response.integration import Analyses, integrate

    members, springs = with_rigid_beams({"rule": "bilinear"})
    soil = {"rocking_stiffness": 1e7}
    kinds = [members, springs, springs.replace(moment_frame={}), springs.replace(foundation=soil)]
    together = columns_of(integrate(Analyses.of(kinds, [strong_part]), 0.01)[0])
    for row, building in enumerate(kinds):
        for name, alone in columns_of(
            ts.run_many(building, [strong_part], step=0.01).batch
        ).items():
            if alone.size:
                np.testing.assert_array_equal(together[name][row], alone[0], name)


def test_linear_acceleration_is_refused(strong_part):
    with pytest.raises(ts.InputError, match=r"turn without inertia.*beta = 1/4"):
        ts.run(frame("plain"), strong_part, beta=1 / 6)


_SEARCH = """
import json, sys, warnings, numpy as np
from tsuriai_kernels.elements import bundles
bundles.TOGETHER = {together}
import tsuriai as ts
from random_frames import random_frame
warnings.simplefilter("ignore")
wave = ts.Record(9 * np.sin(np.arange(40) / 4), 0.03)
found = []
for seed in (1, 3):
    building = random_frame(seed)
    storeys = [storey.replace(viscous={viscous}) for storey in building.storeys]
    run = ts.run(building.replace(storeys=storeys), wave, step=0.03)
    found += [*run.ends.ductility, *run.beam_damage, *run.viscous_work, *run.residual_drift]
print(json.dumps(found))
"""


def test_moving_one_spring_at_a_time_without_the_compiler_gives_the_same():
    def results(together, flag):
        code = _SEARCH.format(together=together, viscous=OIL)
        environment = os.environ | {"NUMBA_DISABLE_JIT": flag}
        return json.loads(python(code, env=environment, cwd=ROOT / "tests").stdout)

    compiled = results(24, "0")
    assert max(compiled) > 3
    assert results(0, "1") == pytest.approx(compiled, rel=1e-6, abs=1e-9, nan_ok=True)


def regular(storeys):
    """Return a frame of five equal bays that is proportioned for a·Ai, with r = 1.5 and k = 1."""
    share = 1 - np.arange(storeys) / storeys
    period = 0.12 * storeys
    shear = (
        0.3
        * G
        * 200
        * storeys
        * share
        * (1 + (share**-0.5 - share) * 2 * period / (1 + 3 * period))
    )
    column, beam = shear * HEIGHT / 2, (shear + np.append(shear[1:], 0)) * HEIGHT / 2
    sections = {}
    for i in range(storeys):
        sections[f"C{i}"] = {"inertia": 1e-6 * column[i] / 6, "plastic_moment": 1.5 * column[i] / 6}
        sections[f"C{i}"]["area"] = 0.04
        sections[f"G{i}"] = {"inertia": 1e-6 * beam[i] / 10 * 1.2, "plastic_moment": beam[i] / 10}
    rows = [[[f"{key}{i}"] * count for i in range(storeys)] for key, count in (("C", 6), ("G", 5))]
    plane = {"spans": [6] * 5, "columns": rows[0], "beams": rows[1]}
    floors = [{"mass": 200, "height": HEIGHT}] * storeys
    building = ts.Building(storeys=floors, planes=[plane], sections=sections)
    return building, shear


@pytest.mark.parametrize("storeys", [4, 8])
def test_a_fishbone_drifts_as_the_regular_frame_that_it_stands_for(storeys, el_centro):
    members, shear = regular(storeys)
    stiffness = shear / np.linalg.solve(network_of(members).stiffness, shear)
    strength = shear * (1 + 0.25 * shear[0] / shear.sum())  # with the stronger column bases
    floors = [
        storey.replace(frame={"rule": "bilinear", "yield_force": force, "stiffness": slope})
        for storey, force, slope in zip(members.storeys, strength, stiffness, strict=True)
    ]
    settings = {"moment_frame": {}, "energy_method": {"ai_period": 0.12 * storeys}}
    records = [el_centro.scaled(scale) for scale in (1, 1.5, 2, 2.5)]
    found, expected = (
        ts.run_many(b, records) for b in (ts.Building(storeys=floors, **settings), members)
    )
    ratios = found.column("peak_drift").max(axis=1) / expected.column("peak_drift").max(axis=1)
    assert ratios.mean() == pytest.approx(1, abs=0.08)
    run = found[-1]
    assert run.beam_ductility.max() > 2
    assert run.within_limits  # it has no real ends, and so no verdict on them
    assert np.isnan(run.beam_damage).all()
    assert len(run.ends) == 0
