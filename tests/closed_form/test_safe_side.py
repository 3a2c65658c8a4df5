"""Verdicts that once made a failing design look acceptable, and each comparison at its edge."""

import warnings

import numpy as np
import pytest

import tsuriai as ts
from support import one_storey, spring
from tsuriai.closed_form.energy_method import compare_motions

approx = pytest.approx

# Building Research Institute, March 2024, chapter 7: the mass, the frame's yield force, yield drift
# and limit drift under standard and long-duration motions, and the damper's yield point.
WAREHOUSE = [
    (15941.0, (111902, 0.04197, 0.07110), (98181, 0.03682, 0.05825), (48684, 0.01060)),
    (15881.5, (110644, 0.06121, 0.10483), (97865, 0.05414, 0.08333), (40073, 0.01230)),
    (15759.7, (100953, 0.06706, 0.15591), (95817, 0.06365, 0.12037), (21535, 0.01163)),
    (2185.6, (33173, 0.12249, 0.29677), (32538, 0.12015, 0.23148), (5378, 0.01119)),
]


def warehouse(*, by_motion=True, **settings):
    storeys, keys = [], ("yield_force", "yield_drift", "limit_drift")
    for mass, standard, long, damper in WAREHOUSE:
        frame = spring("bilinear", *standard[:2], limit_drift=standard[2])
        if by_motion:
            frame = frame.replace(by_motion={"long-duration": dict(zip(keys, long, strict=True))})
        else:
            frame = frame.replace(limit_drift={"standard": standard[2], "long-duration": long[2]})
        damper = spring("bilinear", *damper)
        storeys.append(ts.Storey(mass=mass, height=6.5, frame=frame, damper=damper))
    settings = {"procedure": "cyclic", "velocity": 1.65} | settings
    return ts.Building(storeys=storeys, energy_method=settings)


def warnings_of(call, *arguments, **keywords):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        call(*arguments, **keywords)
    return [str(each.message) for each in caught]


def test_the_warehouse_gives_the_reports_table_7_33():
    assert ts.energy_method(warehouse()).frame_usage[0] == approx(0.476, rel=0.05)
    for building, factor in ((warehouse(), 2.3), (warehouse(motion="long-duration"), None)):
        result = ts.energy_method(building, cycle_factor=factor)
        assert result.frame_usage[0] == approx(1.322, rel=0.01)
        assert warnings_of(ts.energy_method, building, cycle_factor=factor) == []


def test_yield_points_for_fewer_cycles_are_warned_of():
    one_set = warehouse(by_motion=False)
    assert warnings_of(ts.energy_method, one_set) == []
    for found in (
        warnings_of(ts.energy_method, one_set, cycle_factor=2.3),
        warnings_of(ts.energy_method, warehouse(by_motion=False, motion="long-duration")),
        warnings_of(ts.energy_method, warehouse(), cycle_factor=2.4),
        warnings_of(compare_motions, one_set, [1, 2]),
    ):
        (warning,) = found
        assert "a sixth too low" in warning
        assert "by_motion" in warning


def test_the_damped_steel_example_gives_the_reports_usage_under_a_long_motion():
    long = compare_motions(ts.read_model("example:steel9"), [2])[-1].energy_method
    assert long.frame_usage.max() == approx(0.76, abs=0.01)


def test_another_concentration_is_named_only_if_it_is_more_severe():
    assert warnings_of(ts.energy_method, warehouse(concentration=8)) == []
    (warning,) = warnings_of(ts.energy_method, warehouse(concentration=2))
    assert "concentration is 2, which is the less safe" in warning
    # Here the storey that fails is the stronger one, which n = 8 spares.
    weak, strong = spring("bilinear", 100, 0.01), spring("bilinear", 90, 0.01, limit_drift=0.02)
    storeys = [ts.Storey(mass=50, height=3, frame=frame) for frame in (weak, strong)]
    building = ts.Building(storeys=storeys, energy_method={"procedure": "cyclic", "velocity": 1})
    (warning,) = warnings_of(ts.energy_method, building)
    assert "concentration is 8, which is the less safe" in warning


def test_a_long_period_that_raises_the_earthquake_is_left_alone():
    site = {"soil": 2, "period_factor": 1.2, "procedure": "cyclic", "period": 0.9}
    building = one_storey(spring("bilinear", 100, 0.01, limit_drift=0.05), energy_method=site)
    assert warnings_of(ts.energy_method, building) == []


def _with_dampers(*limits, procedure="cyclic"):
    """50 t on 100 kN at 100 mm, with dampers of 10 kN at 1 mm and of 40 kN at 4 mm."""
    points = zip((10, 40), (0.001, 0.004), limits, strict=True)
    dampers = [spring("bilinear", force, drift, limit_eta=limit) for force, drift, limit in points]
    settings = {"velocity": 2, "procedure": procedure}
    return one_storey(spring("bilinear", 100, 0.1), damper=dampers, energy_method=settings)


def test_each_damper_takes_its_own_part_and_keeps_to_its_own_limit():
    plastic = 100 - (5 + 0.0625 + 10 * 50 * 0.0975)  # merged, the two yield at 2.5 mm
    small, large = plastic / 15 + 10 * 10 * 0.099, plastic * 4 / 15 + 10 * 40 * 0.096
    etas = np.array([small / 0.02, large / 0.32])  # 649 and 158, and 255 if merged
    result = ts.energy_method(_with_dampers(600, 600))
    assert result.damper_energy == approx([small + large])
    assert result.largest_damper_eta == approx([etas[0]])
    assert (result.damper_usage[0], result.ok[0]) == (approx(etas[0] / 600), False)
    assert ts.energy_method(_with_dampers(700, 200)).ok[0] is True
    assert ts.energy_method(_with_dampers(None, 150)).damper_usage == approx([etas[1] / 150])


def test_each_frame_keeps_to_its_own_limit():
    frames = [spring("bilinear", 20, 0.005, limit_eta=5), spring("bilinear", 80, 0.02, limit_eta=2)]
    result = ts.energy_method(one_storey(frames, energy_method={"velocity": 0.5}))
    assert result.frame_usage == approx(0.2 * result.frame_energy / (2 * 20 * 0.005) / 5)


@pytest.mark.parametrize(("factor", "holds"), [(0.999, True), (1.001, False)])
def test_each_check_alone_decides_at_its_edge(factor, holds):
    """50 t on 100 kN at 10 mm hold We = 0.5 kN·m."""

    def ok(frame, energy, damper=None, procedure="cyclic"):
        settings = {"velocity": np.sqrt(energy * factor / 25), "procedure": procedure}
        return ts.energy_method(one_storey(frame, damper=damper, energy_method=settings)).ok[0]

    frame = spring("bilinear", 100, 0.01)
    assert ok(frame.replace(limit_drift=0.05, limit_eta=99), 0.5 + 400 * 0.04) is holds
    assert ok(frame.replace(limit_drift=0.5, limit_eta=3), 0.5 + 2 * 3) is holds
    assert ok(frame.replace(limit_eta=99), 25 * 0.5, procedure="notification") is holds
    damper = spring("bilinear", 100, 0.005, limit_eta=8)  # it spends 5 of 8 kN·m before Es
    assert ok(frame.replace(limit_eta=99), 0.5 + 0.25 + 5 + 2 * 3, damper) is holds


def _isolated(**changes):
    building = ts.read_model("example:isolated5")
    base, *above = building.storeys
    return building.replace(storeys=[base.replace(**changes), *above])


@pytest.mark.parametrize(("eccentricity", "holds"), [(0.03, True), (0.031, False), (0.25, False)])
def test_an_eccentric_isolation_storey_fails(eccentricity, holds):
    result = ts.energy_method(_isolated(eccentricity=eccentricity))
    assert (result.isolation.ok, result.ok[0]) == (holds, holds)


def test_isolation_on_soft_soil_is_warned_of():
    assert warnings_of(ts.energy_method, _isolated()) == []
    (warning,) = warnings_of(ts.energy_method, _isolated().replace(energy_method={"soil": 3}))
    assert "class 3" in warning


@pytest.mark.parametrize(
    "call",
    [
        lambda building, _: ts.energy_method(building),
        lambda building, _: ts.compare_motions(building),
        lambda building, _: ts.code_spectrum(1.0, building=building, target="energy"),
        lambda building, record: ts.level(building, record),
        lambda building, record: ts.match(building, record),
        lambda building, _: ts.read_records("sample:el-centro", building=building, match=True),
    ],
)
def test_whatever_relies_on_an_absurd_site_warns_of_it(strong_part, call):
    building = warehouse(velocity=None, soil=2, period_factor=1.2, zone=0.09)
    assert any("zone is 0.09" in warning for warning in warnings_of(call, building, strong_part))


def test_an_isolated_verdict_says_why_the_design_fails(strong_part):
    sentence = ts.verify(_isolated(eccentricity=0.25), [strong_part]).summary.sentence
    assert "The design FAILS Notification 2009" in sentence
    assert "eccentricity exceeds the 0.03" in sentence


def test_a_wave_for_an_absurd_site_is_warned_of():
    found = warnings_of(ts.wave, soil=2, zone=0.09, envelope=(2, 5, 10))
    assert any("zone is 0.09" in warning for warning in found)


@pytest.mark.parametrize(
    ("keys", "doubt"),
    [
        ({"span": 20, "yield_strength": 385}, None),
        ({"span": 12, "yield_strength": 235, "n": 1.8}, None),
        ({"span": 20.5, "yield_strength": 325}, "beyond the 20 m"),
        ({"span": 7, "yield_strength": 400}, "outside the 235 to 385"),
        ({"span": 7, "yield_strength": 230}, "outside the 235 to 385"),
        ({"span": 7, "yield_strength": 325, "n": 1}, "less safe"),
    ],
)
def test_a_beam_outside_the_tests_is_warned_of(keys, doubt):
    found = warnings_of(ts.beam_limit, detail="scallop", **keys)
    assert [doubt in warning for warning in found] == [True] * (doubt is not None)


def test_a_stated_n_takes_the_place_of_the_spans():
    limit = ts.beam_limit(detail="scallop", span=12, yield_strength=325, n=1.8)
    assert list(limit.by_motion().values()) == approx([3.29, 3.62, 2.49], abs=0.005)
