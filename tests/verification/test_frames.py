"""The verdict on frames of members, on fishbones and on storey springs."""

import warnings

import numpy as np
import pytest
from matplotlib.figure import Figure

import tsuriai as ts
from support import same, spring

approx = pytest.approx
SITE = {"velocity": 1.0, "concentration": 4, "procedure": "cyclic"}
STEEL = {"yield_strength": 235, "strength_factor": 1.1}
BEAM = {"shape": "H-500x200x10x16", "detail": "scallop", "load": 20, **STEEL}


def frame(upper=None, column=None):
    """Two storeys of two bays, whose beam U is in storey 2, bay 2."""
    return ts.Building(
        storeys=[{"mass": 130, "height": 4}] * 2,
        planes=[{"spans": [6, 6], "columns": [["C"] * 3] * 2, "beams": [["G", "G"], ["G", "U"]]}],
        sections={
            "C": {"shape": "box-450x450x19", **STEEL} | (column or {}),
            "G": BEAM,
            "U": {key: item for key, item in (BEAM | (upper or {})).items() if item},
        },
        energy_method=SITE,
    )


@pytest.fixture(scope="module")
def records(strong_part):
    return [strong_part.scaled(scale) for scale in (0.3, 1.5, 2.0)]


def test_a_frame_is_run_as_members_and_predicted_from_its_pushover(records):
    result, runs = ts.verify(frame(), records, step=0.01), ts.run_many(frame(), records, step=0.01)
    assert result.building.planes
    assert same(result.batch.ends, runs.batch.ends)
    assert same(result.energy_method, ts.energy_method(frame()))
    springs = [storey.frame for storey in ts.pushover(frame()).building.storeys]
    capacity = [4 * s.yield_force * (s.limit_drift - s.yield_drift) for s in springs]
    assert result[2].frame_usage == approx(result[2].frame_plastic_energy / capacity)
    factors = result[2].factors
    assert factors.input * factors.distribution * factors.cycles == approx(result[2].drift_ratio)
    limit = ts.beam_limit(detail="scallop", span=6, yield_strength=235).ductility
    assert result[2].ductility_usage[1] == approx(result[2].beam_ductility[1] / limit)


def test_the_verdict_names_the_end_that_breaks_and_counts_its_runs(records):
    brittle = frame(upper={"fatigue": {"ductility": 1.6, "exponent": 0.1}})
    result = ts.verify(brittle, records)
    damage = result.column("ends/damage")
    assert (damage > 1).any(axis=1).tolist() == [False, True, True]
    assert result.column("within_limits").tolist() == [True, False, False]
    members, sentence = result.summary.members, result.summary.sentence
    assert (members.breaks, members.worst_end_breaks) == (2, 2)
    assert members.worst_end == "the right end of beam 2 (U) in storey 2, plane 1"
    assert "A beam end BREAKS in 2 of 3 runs. The worst is the right end of beam 2 (U)" in sentence


@pytest.mark.parametrize(("stated", "n"), [(None, 1.0), (1.8, 1.8)])
def test_a_stated_cycle_ratio_takes_the_place_of_the_spans(stated, n):
    beam = BEAM | {"load": 5, "cycle_ratio": stated}
    portal = frame(column={"fatigue": {"ductility": 25, "exponent": 0.2}}).replace(
        storeys=[{"mass": 60, "height": 4}],
        planes=[{"spans": [12], "columns": [["C", "C"]], "beams": [["G"]]}],
        sections={"G": beam},
    )
    limits = {limit.motion: limit.ductility for limit in ts.pushover(portal).storeys[0].limits}
    assert limits["standard"] == approx(325 / 235 * 4 / n ** (1 / 3))
    assert limits["long-duration"] == approx(325 / 235 * 4 / (2.3 * n) ** (1 / 3))


def test_a_column_base_is_told_from_a_beam_end(records):
    result = ts.verify(frame(column={"fatigue": {"ductility": 1.0, "exponent": 0.1}}), records[2:])
    assert "A column base BREAKS in 1 of 1 run." in result.summary.sentence
    assert "A beam end BREAKS" not in result.summary.sentence


def test_storey_limits_that_are_exceeded_with_no_break_are_a_false_alarm(strong_part):
    result = ts.verify(frame(), [strong_part.scaled(2.0)])
    assert (result[0].within_limits, result[0].within_storey_limits) == (True, False)
    assert (result.summary.members.false_alarms, result.summary.members.misses) == (1, 0)
    assert "No beam end or column base breaks." in result.summary.sentence
    assert "They are on the safe side in 1 run" in result.summary.sentence


def test_a_break_within_the_storey_limits_is_a_miss(strong_part):
    """Many small cycles wear out an end whose curve is steep, while the storey stays elastic."""
    result = ts.verify(frame(upper={"fatigue": {"ductility": 6, "exponent": 0.9}}), [steady(0.45)])
    assert (result[0].within_limits, result[0].within_storey_limits) == (False, True)
    assert (result.summary.members.false_alarms, result.summary.members.misses) == (0, 1)
    assert "They are on the UNSAFE side in 1 run" in result.summary.sentence


def test_an_end_without_a_curve_that_yields_is_not_shown_to_hold(records):
    result = ts.verify(frame(upper={"detail": None}), records)
    assert result.column("within_limits").tolist() == [True, False, False]
    assert "NOT shown to hold in 2 of 3 runs" in result.summary.sentence
    assert "No beam end or column base breaks" not in result.summary.sentence


def test_a_break_in_one_run_is_not_claimed_for_those_that_are_only_unjudged(strong_part):
    building = frame(upper={"detail": None})
    records = [strong_part.scaled(scale) for scale in (1.5, 6)]
    result = ts.verify(building, records)
    assert (result.column("ends/damage") > 1).any(axis=1).tolist() == [False, True]
    assert "NOT hold in 1 of 2 runs, and is not shown to hold in 1 more." in result.summary.sentence
    assert "A beam end BREAKS in 1 of 2 runs" in result.summary.sentence


@pytest.mark.parametrize(
    ("shape", "applies"), [("box-450x450x19", True), ("box-250x250x12", False)]
)
def test_the_verdict_says_when_columns_put_a_frame_outside_the_method(records, shape, applies):
    result = ts.verify(frame(column={"shape": shape}), records[:1])
    assert ("The method does NOT apply" not in result.summary.sentence) == applies


def test_a_frame_s_verification_comes_back_from_its_file(tmp_path, records):
    result = ts.verify(frame(), records, cycle_factor=2.3)
    ts.save(result, tmp_path / "frame.h5")
    loaded = ts.load(tmp_path / "frame.h5")
    assert same(loaded, result)
    assert loaded.building.energy_method.cycle_factor == 2.3


def test_the_elevation_marks_a_broken_end_where_it_is(records):
    runs = ts.run_many(frame(upper={"fatigue": {"ductility": 1.6, "exponent": 0.1}}), records)
    ax = Figure().add_subplot()
    ts.plots.elevation(ax, runs)
    (broken,) = [line.get_xydata() for line in ax.lines if line.get_label().startswith("breaks")]
    assert (broken[:, 1] == 8).all()
    assert 11 < broken[:, 0].max() < 12
    with pytest.raises(ts.InputError, match="from 1 to 1"):
        ts.plots.elevation(ax, runs, plane=2)
    with pytest.raises(ts.InputError, match="frame of members"):
        ts.plots.elevation(ax, ts.run_many(springs(), records))


def test_a_study_scales_a_frame_s_sections(records):
    parameters = {"strength": 0.9, "stiffness": 1.2, "weak_storey": 2, "weak_factor": 0.5}
    study = ts.study({"model": frame(), "parameters": parameters, "record": records, "step": 0.01})
    sections = {
        name + storey: section.replace(strength_factor=1.1 * factor, stiffness_factor=1.2)
        for name, section in frame().sections.items()
        for storey, factor in (("1", 0.9), ("2", 0.45))
        if name + storey != "U1"
    }
    rows = {"columns": [["C1"] * 3, ["C2"] * 3], "beams": [["G1", "G1"], ["G2", "U2"]]}
    by_hand = ts.Building(
        storeys=frame().storeys, planes=[{"spans": [6, 6], **rows}], sections=sections
    )
    expected = ts.run_many(by_hand, records, step=0.01).column("beam_ductility")
    assert study.column("beam_ductility") == approx(expected)
    assert study.summary.cycle_factor > 0
    assert study.summary.groups[0].breaks == (study.column("ends/damage") > 1).any(axis=1).sum()
    with pytest.raises(ts.InputError, match="damper_share works on storey springs"):
        ts.study({"model": frame(), "parameters": {"damper_share": 0.2}, "record": records})


def springs(rule="bilinear", post_yield=0, **settings):
    frames = [
        spring(rule, force, 0.03, limit_drift=0.06, post_yield=post_yield) for force in (900, 600)
    ]
    storeys = [ts.Storey(mass=130, height=4, frame=frame) for frame in frames]
    return ts.Building(storeys=storeys, energy_method=SITE, **settings)


def test_as_frame_changes_the_runs_and_neither_the_prediction_nor_the_records(records):
    plain = ts.verify(springs(), records, match=True)
    framed = ts.verify(springs(), records, match=True, as_frame=True)
    assert same(framed.energy_method, plain.energy_method)
    assert (framed.column("scale") == plain.column("scale")).all()
    stated = ts.run_many(springs(moment_frame={}), framed.records)
    assert (framed.column("peak_drift") == stated.column("peak_drift")).all()
    assert (framed.column("peak_drift") != plain.column("peak_drift")).all()
    assert "weak floor of beams" in framed.summary.sentence
    assert "column mechanism" in framed.summary.sentence


def test_as_frame_keeps_a_stated_table_in_every_function(records):
    building, record = springs(moment_frame={"strength_ratio": 1.1}), records[2]
    assert same(ts.run(building, record, as_frame=True), ts.run(building, record))
    expected = ts.run(springs(), record, as_frame=True, step=0.01).peak_drift
    ida = ts.ida(springs(), [record], [1], as_frame=True, step=0.01)
    keys = {"model": springs(), "parameters": {"strength": 1}, "record": [record], "step": 0.01}
    assert ida[0].peak_drift == approx(expected)
    assert ts.study(keys, as_frame=True)[0].peak_drift == approx(expected)


def test_storey_springs_claim_only_storey_limits_and_steel_is_pointed_on(records):
    steel, concrete = (
        ts.verify(springs(r), records).summary.sentence for r in ("bilinear", "clough")
    )
    assert "exceeds its storey limits in" in steel
    assert "NOT hold" not in steel
    assert "as_frame=True" in steel
    assert "as_frame" not in concrete


@pytest.mark.parametrize(
    ("settings", "warns"),
    [
        ({"p_delta": True}, True),
        ({}, False),
        ({"p_delta": True, "post_yield": 0.05}, False),
        ({"p_delta": True, "rule": "clough"}, False),
        ({"p_delta": True, "moment_frame": {}}, False),
    ],
)
def test_flat_springs_with_p_delta_draw_a_warning(records, settings, warns):
    with warnings.catch_warnings(record=True, action="always") as said:
        ts.run(springs(**settings), records[0])
    assert any("1.4 to 2.2 times" in str(warning.message) for warning in said) == warns


def test_the_closed_form_says_that_it_leaves_out_the_soil(records):
    on_soil = springs(foundation={"rocking_stiffness": 5e6})
    result = ts.verify(on_soil, records)
    assert (result.energy_method.peak_drift == ts.energy_method(springs()).peak_drift).all()
    assert "no term for bending, sway or rocking" in result.summary.sentence


def test_frames_that_are_laid_out_differently_have_no_one_elevation(records):
    plane = {"spans": [6], "columns": [["C"] * 2] * 2, "beams": [["G"], ["U"]]}
    runs = ts.run_many([frame(), frame().replace(planes=[plane])], records[:1])
    with pytest.raises(ts.InputError, match="frame of members"):
        ts.plots.elevation(Figure().add_subplot(), runs)


@pytest.mark.parametrize("factor", [0.95, 1.05])
def test_an_end_breaks_just_past_a_damage_of_one(records, factor):
    def with_curve(ductility):
        return frame(upper={"fatigue": {"ductility": ductility, "exponent": 0.5}})

    damage = ts.run(with_curve(2), records[1]).beam_damage[1]  # which falls with ductility²
    result = ts.verify(with_curve(2 * np.sqrt(factor * damage)), records[1:2])
    assert result[0].beam_damage[1] == approx(1 / factor)
    assert (result[0].within_limits, result.summary.members.breaks) == (factor > 1, factor < 1)


def test_an_end_without_a_curve_fails_a_run_as_soon_as_it_yields(records):
    rising = [records[0].scaled(scale) for scale in np.geomspace(0.5, 5, 30)]
    runs = ts.run_many(frame(upper={"detail": None}), rising, step=0.01)
    ductility = np.where(np.isnan(runs.batch.ends.damage), runs.batch.ends.ductility, 0).max(axis=1)
    assert ((ductility > 1) & (ductility < 1.15)).any()
    assert runs.column("within_limits").tolist() == (ductility <= 1).tolist()


def test_one_storey_past_its_limit_takes_a_run_outside_the_storey_limits(records):
    rising = [records[1].scaled(scale) for scale in np.geomspace(0.6, 2, 40)]
    light_top = frame().replace(storeys=[{"mass": 250, "height": 4}, {"mass": 40, "height": 4}])
    result = ts.verify(light_top, rising, step=0.01)
    drift = result.column("peak_drift") / result.energy_method.limit_drift
    past = (np.maximum(drift, result.column("frame_usage")) > 1).sum(axis=1)
    assert {0, 1} <= set(past)
    assert result.column("within_storey_limits").tolist() == (past == 0).tolist()


def steady(amplitude):
    """A minute of shaking near the frame's period: many cycles, at a small drift."""
    time = np.arange(0, 60, 0.01)
    return ts.Record(amplitude * np.sin(2 * np.pi * time / frame().periods[0] * 1.1), 0.01, "sine")


def test_energy_alone_takes_a_run_outside_the_storey_limits():
    result = ts.verify(frame(), [steady(1.2)])
    assert (result[0].peak_drift < result.energy_method.limit_drift).all()
    assert result[0].frame_usage.max() > 1
    assert not result[0].within_storey_limits


def test_a_column_base_alone_fails_a_run(records):
    run = ts.run(frame(column={"fatigue": {"ductility": 1.0, "exponent": 0.1}}), records[2])
    assert run.beam_damage.max() < 1 < run.column_damage[0]
    assert not run.within_limits


def test_a_columns_limit_ductility_is_at_least_one(records):
    result = ts.verify(frame(column={"fatigue": {"ductility": 1.0, "exponent": 0.3}}), records[:1])
    is_column = ~result[0].ends.is_beam
    assert result.summary.members.limit_ductility[is_column].min() == 1


def usage_at(building, factor):
    (case, *_) = ts.compare_motions(building, [factor])
    method = case.energy_method
    return max(method.frame_usage.max(), (method.peak_drift / method.limit_drift).max())


def test_a_frames_covering_factor_covers_its_storey_limits(strong_part):
    result = ts.verify(frame(), [strong_part.scaled(2.0)])
    drift = result[0].peak_drift / result.energy_method.limit_drift
    largest = max(drift.max(), result[0].frame_usage.max())
    assert result[0].beam_damage.max() < 1 < largest
    assert usage_at(frame(), result.summary.covering_factor) == approx(largest, rel=1e-4)


def test_an_end_without_a_curve_does_not_hide_a_break_from_the_covering_factor():
    beams = {"G": {"fatigue": {"ductility": 6, "exponent": 0.9}}}
    building = frame(upper={"detail": None, "strength_factor": 0.5}).replace(
        sections=beams, planes=[frame().planes[0].replace(beams=[["G", "U"]] * 2)]
    )
    result = ts.verify(building, [steady(0.45)])
    assert np.isinf(result[0].usage.member_damage).all()
    damage = result[0].beam_damage.max()
    assert usage_at(building, result.summary.covering_factor) == approx(damage, rel=1e-4)


def test_a_frame_that_is_not_shown_to_hold_gets_no_factor_below_its_margin(strong_part):
    result = ts.verify(frame(upper={"detail": None}), [strong_part.scaled(1.2)])
    assert (result[0].within_limits, result[0].within_storey_limits) == (False, True)
    assert result.summary.covering_factor > result.energy_method.margin


def test_a_collapse_is_outside_the_storey_limits_even_without_any(strong_part):
    flat = {"post_yield": 0, "detail": None, "fatigue": None}
    bare = {"shape": "H-300x300x10x15", "post_yield": 0}
    building = frame().replace(p_delta=True, sections={"G": flat, "U": flat, "C": bare})
    result = ts.verify(building, [strong_part.padded(20).scaled(8)])
    assert np.isnan(result.energy_method.limit_drift).all()
    assert (result[0].collapsed, result[0].within_storey_limits) == (True, False)
