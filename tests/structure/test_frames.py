"""Frames of members, fishbones and soil as models: their figures, errors and warnings."""

import copy
import pickle
import re
import tomllib
import warnings
from contextlib import nullcontext

import numpy as np
import pytest

import tsuriai as ts
from random_frames import random_frame
from support import ROOT, spring
from tsuriai.structure.frames.fishbone import fishbone
from tsuriai.structure.frames.shapes import parse_shape
from tsuriai.structure.model_text import model_text
from tsuriai.structure.stiffness import drift_stiffness, fishbone_shears, network_of

FRAMES = ROOT / "tests" / "data" / "frames"
E = 205e6
BEAM = {"shape": "H-500x200x10x16", "yield_strength": 235, "detail": "scallop", "load": 20}
COLUMN = {"shape": "box-400x400x16", "yield_strength": 295}
PLANE = {"spans": [6, 6], "columns": [["C"] * 3] * 2, "beams": [["G"] * 2] * 2}
STOREY = {"mass": 90, "height": 4}


def build(beam=None, column=None, storey=None, plane=None, **more):
    return ts.Building(
        storeys=[STOREY | (storey or {})] * 2,
        planes=[PLANE | (plane or {})],
        sections={"G": BEAM | (beam or {}), "C": COLUMN | (column or {})},
        **more,
    )


def stated(inertia=4e-4, plastic_moment=500, **more):
    return {"shape": None, "inertia": inertia, "plastic_moment": plastic_moment, **more}


def test_a_shapes_properties_are_the_sums_over_its_plates():
    for text, webs in (("H-800x300x14x25", 0.014), ("box-800x300x25", 0.05)):
        heights = (np.arange(80_000) + 0.5) * 1e-5 - 0.4
        areas = 1e-5 * np.where(np.abs(heights) > 0.375, 0.3, webs)
        shape = parse_shape(text)
        assert shape.area == pytest.approx(areas.sum())
        assert shape.inertia == pytest.approx(areas @ heights**2)
        assert shape.plastic_modulus == pytest.approx(areas @ np.abs(heights))
        assert shape.shear_area == pytest.approx(0.75 * webs)


@pytest.mark.parametrize(
    "text",
    [
        "□-550×550×22.0",
        "BOX 550 X 550 X 22",
        "□－５５０ｘ５５０ｘ２２",
        "□-550×22",
        "box550*550*22",
    ],
)
def test_a_shape_may_be_written_as_lists_write_it(text):
    assert parse_shape(text) == parse_shape("box-550x550x22")


def test_units_may_be_stated():
    given = ts.Section(
        inertia="40000 cm⁴", plastic_moment="50000 kN·cm", area="200 cm2", load="2 tf/m"
    )
    assert (given.inertia, given.plastic_moment, given.area) == pytest.approx((4e-4, 500, 0.02))
    assert given.load == pytest.approx(19.6133)
    assert ts.Section(shape="H-500x200x10x16", yield_strength="235 N/mm2").yield_strength == 235
    storey = ts.Storey(mass=9, height=3, frame=spring("bilinear"), bending_stiffness="2e9 kN·cm²")
    soil = {"rocking_stiffness": "1e7 kN·cm/rad", "rocking_coefficient": "1e4 kN·cm·s/rad"}
    soil |= {"mass": "9000 kg", "sway_stiffness": "90 kN/mm", "sway_coefficient": "2 kN·s/cm"}
    found = ts.Building(storeys=[storey], foundation=soil).foundation.model_dump().values()
    assert [storey.bending_stiffness, *found] == pytest.approx([2e5, 9, 9e4, 200, 1e5, 100])


def test_a_portal_has_the_stiffness_and_the_moments_of_the_textbook():
    sections = {"C": stated(area=1e4), "G": stated(6e-4, load=30, stiffness_factor=1.5)}
    plane = {"spans": [6], "columns": [["C", "C"]], "beams": [["G"]], "count": 3}
    with warnings.catch_warnings(action="ignore"):
        network = network_of(ts.Building(storeys=[STOREY], planes=[plane], sections=sections))
    ratio = (9e-4 / 6) / (4e-4 / 4)
    one = 24 * E * 4e-4 / 4**3 * (1 + 6 * ratio) / (4 + 6 * ratio)
    assert network.stiffness[0, 0] == pytest.approx(3 * one, rel=1e-6)
    corner, (hinges,) = 30 * 6**2 / (6 * (ratio + 2)), network.planes
    expected = corner * np.array([-0.5, -1, 0.5, 1, 1, -1])
    assert hinges.stiffness * hinges.loaded == pytest.approx(expected)


def test_a_column_alone_bends_and_shears_as_a_cantilever():
    plane = {"spans": [6], "columns": [["C", ""]], "beams": [[""]]}
    with warnings.catch_warnings(action="ignore"):
        building = ts.Building(storeys=[STOREY], planes=[plane], sections={"C": COLUMN})
    inertia, webs = (0.4**4 - 0.368**4) / 12, 2 * 0.016 * 0.368
    flexibility = 4**3 / (3 * E * inertia) + 4 / (79e6 * webs)
    assert building.periods == pytest.approx([2 * np.pi * np.sqrt(90 * flexibility)])


def test_fatigue_curves_follow_the_detail_the_tube_or_the_statement():
    def curves(**changes):
        members = network_of(build(**changes)).members
        return members[3].curve, members[0].curve

    beam, column = curves()
    assert beam == pytest.approx((325 / 235 * 4, 1 / 3))
    assert column == pytest.approx((325 / 295 * 3.51, 0.17))  # 25·√(295/205000) is 0.95
    own = {"fatigue": {"ductility": 3.5, "exponent": 0.2}}
    assert curves(beam=own, column=own) == ((3.5, 0.2), (3.5, 0.2))
    assert curves(beam={"detail": None}, column={"shape": "H-400x400x13x21"}) == (None, None)


@pytest.mark.parametrize(("load", "yields"), [(98, False), (102, True)])
def test_a_load_is_refused_once_it_yields_an_end(load, yields):
    """Between rigid columns the end moment is w·L²/12, which is Mp at 100 kN/m."""
    rigid = stated(inertia=10, plastic_moment=1e6, area=1)
    beam = stated(plastic_moment=300, load=load)
    with pytest.raises(ts.InputError, match="loads alone") if yields else nullcontext():
        build(beam=beam, column=rigid)


def test_a_beam_may_run_on_over_a_column_that_is_left_out():
    gap = build(plane={"columns": [["C", "", "C"], ["C", "C", "C"]]}, beam={"load": 5})
    assert gap.periods[0] > 1.05 * build().periods[0]


ERRORS = [
    ({"plane": {"beams": [["G"] * 2, ["G"]]}}, "plane 1, storey 2: the row of beams has 1 names"),
    ({"plane": {"columns": [["C"] * 3]}}, "plane 1: columns has 1 rows, but there are 2 storeys"),
    ({"plane": {"beams": ["G", "G"]}}, "plane 1, storey 1: a row of beams must be a list"),
    ({"plane": {"beams": [["G", "G"], ["G", "G2"]]}}, "plane 1, storey 2, beam 2: unknown section"),
    ({"plane": {"spans": [6, -1]}}, "plane 1: span 2 must be above 0"),
    ({"plane": {"count": 1.5}}, "plane 1: count must be"),
    (
        {"plane": {"columns": [["C"] * 3, ["C", "C", ""]]}},
        "plane 1, storey 2, beam 2 (G): there is nothing under its right end",
    ),
    (
        {"plane": {"columns": [["C", "C", ""], ["C"] * 3], "beams": [["G", ""], ["G", "G"]]}},
        "plane 1, storey 2, column 3 (C): it has no column or beam under it",
    ),
    ({"plane": {"columns": [[""] * 3, ["C"] * 3]}}, "storey 1: no plane has a column here"),
    ({"plane": {"spans": [6, 0.9]}}, "plane 1, storey 1, beam 2 (G): at 0.9 m it is so short"),
    ({"beam": {"load": 250}}, "plane 1, storey 1, beam 1 (G): the long-term loads alone yield"),
    ({"plane": {"spans": [6000, 6000]}}, "kN·m; a span of 6000 m is implausible"),
    ({"beam": {"shape": "H-0.5x0.2x0.01x0.016"}}, "is implausible; its sizes are in mm"),
    ({"column": {"cycle_ratio": 1.8}}, "cycle_ratio belongs to a beam's section"),
    ({"beam": {"shape": "H-500x200x10x260"}}, "section G, shape: 'H-500x200x10x260' cannot exist"),
    ({"beam": {"shape": "H-500x10x200x16"}}, "cannot exist"),
    ({"column": {"shape": "box-400x400x0"}}, "cannot exist"),
    ({"beam": {"shape": "H-500x200x10"}}, "is no shape"),
    ({"beam": {"inertia": 1e-3}}, "section G: give shape or inertia, not both"),
    ({"beam": {"yield_strength": None}}, "section G: yield_strength is missing"),
    ({"beam": {"yield_strength": 235_000}}, "must be in MPa"),
    ({"beam": {"rule": "trilinear"}}, "needs a crack point"),
    ({"beam": {"post_yield": 2}}, "write 0.02 for 2 %"),
    ({"beam": {"post_yield": -0.1}}, "post_yield must be at least 0"),
    ({"beam": {"slip_exponent": 2}}, "section G: the bilinear rule has no slip_exponent"),
    ({"column": stated()}, "plane 1, storey 1, column 1 (C): a column needs its area"),
    ({"column": {"load": 10}}, "load belongs to a beam's section"),
    ({"storey": {"frame": spring("bilinear")}}, "storey 1: the planes are this model's frame"),
    ({"storey": {"isolation": True}}, "storey 1: a frame of members cannot have isolation"),
    ({"storey": {"bending_stiffness": 1e9}}, "cannot have bending_stiffness"),
    ({"storey": {"mass": 9e4}, "p_delta": True}, "storey 1: P-delta"),
    ({"column": stated(area=1e300)}, "out of all range"),
    ({"foundation": {}}, "stands on fixed bases"),
    ({"moment_frame": {}}, "a frame of members already"),
    ({"damping": {"model": "tangent"}}, "damping: a frame of members has no storey slopes"),
]


@pytest.mark.parametrize(("changes", "message"), ERRORS)
def test_a_bad_frame_is_refused_by_its_place(changes, message):
    with pytest.raises(ts.InputError, match=re.escape(message)):
        build(**changes)


@pytest.mark.parametrize(("bays", "planes", "words"), [(13, 1, "2,000"), (12, 7, "12,000")])
def test_a_frame_past_the_limit_is_refused(bays, planes, words):
    plane = {
        "spans": [6] * bays,
        "columns": [["C"] * (bays + 1)] * 40,
        "beams": [["G"] * bays] * 40,
    }
    with pytest.raises(ts.InputError, match=f"past the limit of {words}"):
        ts.Building(
            storeys=[STOREY] * 40, planes=[plane] * planes, sections={"G": BEAM, "C": COLUMN}
        )


DOUBTS = [
    ({"beam": {"load": None}}, "the beams G state no load"),
    ({"beam": {"load": 60}, "storey": {"mass": 100}}, "beam 1 (G): w·L²/4 (540 kN·m) exceeds Mp"),
    ({"beam": {"load": 0.02}}, "a load of 0.02 kN/m"),
    ({"beam": {"load": 0}, "plane": {"spans": [6000, 6000]}}, "a span of 6000 m"),
    ({"beam": {"shape": "H-50x20x1x1.6", "load": 0}}, "its sizes are in mm"),
    ({"beam": stated(40_000)}, "was the inertia given in cm⁴"),
    ({"beam": stated(plastic_moment=50_000)}, "the plastic moment in kN·cm"),
    ({"column": stated(area=200)}, "column 1 (C): an area of 200 m²"),
    ({"beam": {"strength_factor": 110}}, "strength_factor or stiffness_factor"),
    ({"beam": {"fatigue": {"ductility": 4, "exponent": 3}}}, "Was 0.33 meant?"),
    ({"beam": {"fatigue": {"ductility": 350, "exponent": 0.2}}}, "a fatigue ductility of 350"),
    ({"beam": {"fatigue": {"ductility": 0.03, "exponent": 0.2}}}, "a fatigue ductility of 0.03"),
    ({"beam": {"shape": "H-500x200x16x10"}}, "the order is depth, width, web, flange"),
    ({"beam": {"shape": "H-200x500x10x16"}}, "the order is depth, width, web, flange"),
    ({"beam": {"yield_strength": 440}}, "beam 1 (G): F = 440 MPa is outside the 235 to 385"),
    ({"column": {"yield_strength": 440}}, "column 1 (C): F = 440 MPa is outside"),
    ({"beam": {"load": 1}, "plane": {"spans": [6, 21]}}, "beam 2 (G): a span of 21 m is beyond"),
    ({"beam": {"cycle_ratio": 1}}, "n = 1 is below the 1.8 of a span of 6 m"),
    ({"column": {"shape": "box-500x500x9"}}, "with D/t = 56"),
    ({"storey": {"mass": 900}}, "base shear coefficient"),
    ({"storey": {"mass": 9}}, "the floors weigh"),
    ({"storey": {"height": 400}}, "a height of 400 m"),
]


@pytest.mark.parametrize(("changes", "message"), DOUBTS)
def test_a_doubtful_frame_draws_a_warning(changes, message):
    with warnings.catch_warnings(record=True, action="always") as caught:
        build(**changes)
    assert any(message in str(warning.message) for warning in caught)


@pytest.mark.parametrize("name", ["setback", "tower", "on-soil"])
def test_a_sound_model_draws_no_warning(name):
    with warnings.catch_warnings(action="error"):
        ts.read_model(FRAMES / f"{name}.toml")
        build(beam={"load": 0})
        build(beam={"cycle_ratio": 2.5}, column={"shape": "H-388x402x15x15"})


@pytest.mark.filterwarnings("ignore::tsuriai.InputWarning")
def test_a_model_is_written_and_read_back_whole(tmp_path, steel9):
    named = ts.Building(
        storeys=[STOREY],
        planes=[{"spans": [6], "columns": [["柱 1", "柱 1"]], "beams": [['G"1.5']]}],
        sections={"柱 1": COLUMN, 'G"1.5': BEAM | {"rule": "takeda", "unloading_exponent": 0.2}},
    )
    bones = [steel9.replace(moment_frame=keys) for keys in ({}, {"strength_ratio": [1.2] * 9})]
    for building in (named, random_frame(0), ts.read_model(FRAMES / "on-soil.toml"), *bones):
        (tmp_path / "model.toml").write_text(model_text(building), encoding="utf-8")
        again = ts.read_model(tmp_path / "model.toml")
        assert again == building == pickle.loads(pickle.dumps(building)) == copy.deepcopy(building)
        assert hash(again) == hash(building)
    assert {"section", "plane", "storey"} < tomllib.loads(model_text(named)).keys()


def test_replacing_one_key_of_a_section_keeps_the_rest():
    changed = build().replace(sections={"G": {"load": 25}})
    assert changed == build(beam={"load": 25}) != build()
    with pytest.raises(TypeError):
        changed.sections["G"] = changed.sections["C"]


def test_a_fishbone_has_the_springs_stiffness_under_the_pattern_and_their_work(steel9):
    building = steel9.replace(moment_frame={"stiffness_ratio": np.linspace(1.5, 0.5, 9)})
    frames, shears = [storey.frame for storey in steel9.storeys], fishbone_shears(building)
    drifts = np.linalg.solve(drift_stiffness(building, dampers=False), shears)
    assert shears / drifts == pytest.approx([frame.initial_stiffness for frame in frames])
    bone = fishbone(building.storeys, building.moment_frame, shears)
    work = sum(storey.frame.yield_force * storey.height for storey in steel9.storeys)
    assert bone.beam_strength.sum() + bone.column_strength[0] == pytest.approx(work)


SPRINGS = {"mass": 200, "height": 4, "frame": spring("bilinear", 1500, 0.02)}
STOREY_ERRORS = [
    ({"frame": spring("takeda", 1500)}, {"moment_frame": {}}, "storey 1, frame: a [moment_frame]"),
    ({}, {"moment_frame": {"strength_ratio": [1, 2, 3]}}, "strength_ratio has 3 values"),
    ({}, {"moment_frame": {"stiffness_ratio": 0}}, "must be above 0"),
    ({}, {"moment_frame": {}, "foundation": {}}, "stands on fixed bases"),
    ({}, {"sections": {"C": COLUMN}}, "there are sections but no planes"),
    ({"frame": None}, {}, "storey 1: frame is missing"),
    ({}, {"foundation": {"sway_stiffness": 1e6}}, "foundation: mass is missing"),
    ({}, {"foundation": {"rocking_coefficient": 1}}, "needs rocking_stiffness"),
    ({"bending_stiffness": 1e7}, {"damping": {"model": "mass"}}, 'use "initial" or "tangent"'),
    ({"bending_stiffness": 1e7, "height": 1e300}, {}, "out of all range"),
    ({"bending_stiffness": 1e4}, {"p_delta": True}, "buckles as a whole"),
]


@pytest.mark.parametrize(("storey", "settings", "message"), STOREY_ERRORS)
def test_a_storey_model_refuses_what_does_not_go_with_it(storey, settings, message):
    with pytest.raises(ts.InputError, match=re.escape(message)):
        ts.Building(storeys=[SPRINGS | storey] * 2, **settings)


@pytest.mark.parametrize(
    ("storey", "soil", "key"),
    [
        ({"bending_stiffness": 2e16}, None, "bending_stiffness"),
        ({"bending_stiffness": 2e3}, None, "bending_stiffness"),
        ({}, {"mass": 300, "sway_stiffness": 800}, "sway_stiffness"),
        ({}, {"rocking_stiffness": 2e4}, "rocking_stiffness"),
    ],
)
def test_a_slip_in_the_unit_of_bending_or_soil_draws_a_warning(storey, soil, key):
    with pytest.warns(ts.InputWarning, match=f"{key} moves the roof"):
        ts.Building(storeys=[SPRINGS | storey] * 2, foundation=soil)


def test_an_isolated_building_is_no_moment_frame():
    with pytest.raises(ts.InputError, match=r"storey 1: .* cannot have isolation"):
        ts.Building(storeys=[SPRINGS | {"isolation": True}, SPRINGS], moment_frame={})
