"""The limit drift follows the cycle factor."""

import copy
import pickle
import tomllib
from pathlib import Path

import numpy as np
import pytest

import tsuriai as ts
from support import one_storey, spring
from tsuriai.structure.limit_drifts import (
    limit_drifts,
    with_cycle_factor,
    with_yield_points,
    yield_points_fall_short,
)
from tsuriai.structure.model_file import building_from
from tsuriai.structure.model_text import model_text
from tsuriai.structure.skeleton import stretched

TABLE = {"standard": 0.06, "near-fault": 0.064, "long-duration": 0.05}


def limited(limit_drift, motion="standard", **keys):
    frame = spring("bilinear", limit_drift=limit_drift, **keys)
    return one_storey(frame, energy_method={"motion": motion})


@pytest.mark.parametrize(
    ("building", "cycle_factor", "drift", "estimated"),
    [
        (limited(0.06), None, 0.06, False),
        (limited(0.06), 1, 0.06, False),
        (limited(0.06), 8, 0.03, True),
        (limited(0.06), 0.5, 0.06, True),
        (limited(0.06, limit_exponent=0.5), 4, 0.03, True),
        (limited(0.06, limit_exponent=0), 4, 0.06, True),
        (limited(0.06, "long-duration"), None, 0.06, False),
        (limited(0.06, "long-duration"), 2, 0.06, True),
        (limited(0.06, "near-fault"), 6, 0.03, True),
        (limited(TABLE), None, 0.06, False),
        (limited(TABLE, "long-duration"), None, 0.05, False),
        (limited(TABLE), 0.75, 0.064, False),
        (limited(TABLE), 2.3**0.5, (0.06 * 0.05) ** 0.5, False),
        (limited(TABLE), 8 * 2.3, 0.025, True),
        (limited(TABLE, limit_exponent=0.5), 4 * 2.3, 0.025, True),
        (limited(TABLE), 0.1, 0.064, True),
        (limited({"standard": 0.06}, "long-duration"), None, 0.06 / 2.3 ** (1 / 3), True),
        (limited({"2": "50 mm", 8: 0.02}), 4, 0.001**0.5, False),
    ],
)
def test_the_limit_in_force(building, cycle_factor, drift, estimated):
    moved = with_cycle_factor(building, cycle_factor)
    for limits in (limit_drifts(building, cycle_factor), limit_drifts(moved)):
        assert limits.drift == pytest.approx([drift])
        assert limits.estimated.tolist() == [estimated]
    assert moved.storeys[0].frame.limit_drift == pytest.approx(drift)


def test_moving_twice_is_moving_once():
    building = limited(0.06)
    assert limit_drifts(with_cycle_factor(building, 8), 1).drift == [0.06]
    assert limit_drifts(with_cycle_factor(building, 0.5), 8).drift == pytest.approx([0.03])


def test_the_energy_factor_follows_a_new_cycle_factor():
    building = limited(0.06).replace(energy_method={"energy_factor": 1.5, "soil": 2})
    settings = with_cycle_factor(building, 2).energy_method
    assert (settings.cycle_factor, settings.energy_factor, settings.soil) == (2, None, 2)


def test_a_table_follows_a_change_of_motion():
    building = limited(TABLE).replace(energy_method={"motion": "long-duration"})
    assert building.storeys[0].frame.limit_drift == 0.05


def test_the_frame_that_governs_may_change_with_the_cycles():
    beams = spring("bilinear", limit_drift=0.06)
    columns = spring("bilinear", limit_drift={"standard": 0.05, "8": 0.04})
    building = one_storey([beams, columns, spring("bilinear")])
    assert limit_drifts(building) == ([0.05], [False])
    assert limit_drifts(building, 8) == (pytest.approx([0.03]), [True])


def test_no_limit_is_nan():
    assert np.isnan(limit_drifts(one_storey(spring("bilinear")), 2).drift).all()


def test_an_isolators_limit_is_no_fatigue_limit():
    bearings = {"rule": "elastic", "stiffness": 200, "limit_drift": 0.45}
    building = ts.Building(storeys=[ts.Storey(mass=80, height=2, frame=bearings, isolation=True)])
    assert limit_drifts(building, 2.3) == ([0.45], [False])


def test_a_table_takes_angles_and_units():
    table = {"Standard": "1/50", "long_duration": "50 mm"}
    frame = {"rule": "bilinear", "yield_force": 100, "yield_drift": 0.01, "limit_drift": table}
    assert one_storey(frame) == limited({"standard": 0.06, "long-duration": 0.05})


@pytest.mark.parametrize("limit", [0.06, TABLE])
def test_a_moved_limit_survives_writing_and_copying(limit):
    building = with_cycle_factor(limited(limit).replace(energy_method={"cycle_factor": 1.3}), 3)
    written = building_from(tomllib.loads(model_text(building)), Path())
    for twin in (written, pickle.loads(pickle.dumps(building)), copy.deepcopy(building)):
        assert twin == building
        assert hash(twin) == hash(building)
        assert limit_drifts(twin) == limit_drifts(building)


def test_a_table_is_not_the_plain_number_that_it_reads_as():
    assert limited(TABLE) != limited(0.06)
    assert limited(TABLE) != limited(TABLE | {"long-duration": 0.04})


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"limit_drift": {"long": 0.05}}, "limit_drift: unknown motion 'long'"),
        ({"limit_drift": {}}, "the table is empty"),
        ({"limit_drift": {"standard": -1}}, "limit_drift, standard: .*above 0"),
        ({"limit_drift": {"standard": 0.06, "1": 0.05}}, "given twice"),
        ({"limit_drift": {"standard": "1/50"}}, "needs a storey's height"),
        ({"limit_drift": 0.05, "limit_exponent": -0.3}, "limit_exponent must be at least 0"),
        ({"limit_exponent": 0.3}, "needs a limit_drift"),
    ],
)
def test_faults(keys, message):
    with pytest.raises(ts.InputError, match=message):
        spring("bilinear", **keys)


LONG = {"yield_force": 80, "yield_drift": 0.008, "limit_drift": 0.05}
SAME = {"yield_force": 100, "yield_drift": 0.01}


def fitted(motion="standard", **keys):
    frame = {"rule": "bilinear", "yield_force": 100, "yield_drift": 0.01, "limit_drift": 0.06}
    frame |= {"by_motion": {"long-duration": LONG}} | keys
    return one_storey(frame, energy_method={"motion": motion})


@pytest.mark.parametrize(
    ("building", "cycle_factor", "force", "limit", "falls_short"),
    [
        (fitted(), None, 100, 0.06, False),
        (fitted(), 0.75, 100, 0.06, False),
        (fitted(), 2.3, 80, 0.05, False),
        (fitted(), 2.3**0.5, 8000**0.5, 0.003**0.5, False),
        (fitted(), 8 * 2.3, 80, 0.025, True),
        (fitted("long-duration"), None, 80, 0.05, False),
        (fitted("long-duration"), 1, 100, 0.06, False),
        (fitted("near-fault"), (0.75 * 2.3) ** 0.5, 8000**0.5, 0.003**0.5, False),
        (fitted(by_motion={"near-fault": SAME, "long-duration": LONG}), None, 100, 0.06, False),
        (fitted(by_motion={"near-fault": SAME, "long-duration": LONG}), 1, 100, 0.06, False),
        (fitted(by_motion=None), 8, 100, 0.03, True),
        (fitted("long-duration", by_motion=None), None, 100, 0.06, False),
        (fitted("long-duration", by_motion=None, limit_drift=TABLE), None, 100, 0.05, True),
    ],
)
def test_yield_points_follow_the_motion(building, cycle_factor, force, limit, falls_short):
    moved = with_cycle_factor(building, cycle_factor)
    frame = with_yield_points(moved).storeys[0].frame
    found = frame.yield_force, frame.yield_drift, frame.limit_drift
    assert found == pytest.approx((force, force / 1e4, limit))
    assert limit_drifts(moved).drift == pytest.approx([limit])
    assert yield_points_fall_short(moved).tolist() == [falls_short]
    assert moved.storeys[0].frame.yield_force == 100  # what a time history runs
    written = building_from(tomllib.loads(model_text(moved)), Path())
    assert (written, hash(written)) == (moved, hash(moved))


def test_the_yield_points_move_with_the_springs_own():
    frame = fitted().storeys[0].frame
    for changed in (frame.replace(yield_force=150, yield_drift=0.02), stretched(frame, 1.5, 2)):
        assert changed.by_motion["long-duration"].model_dump() == pytest.approx(
            {"yield_force": 120, "yield_drift": 0.016, "limit_drift": 0.05}
        )


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"by_motion": {"long": LONG}}, "by_motion: unknown motion 'long'"),
        ({"by_motion": {"2": {"yield_force": 80}}}, "by_motion, 2: yield_drift is missing"),
        ({"by_motion": {"2": 80}}, "must be a table with yield_force"),
        ({"by_motion": {}}, "give a table of yield points"),
        ({"limit_drift": TABLE}, "not both"),
        ({"limit_drift": None}, "needs the frame's own"),
    ],
)
def test_faults_by_motion(keys, message):
    with pytest.raises(ts.InputError, match=message):
        fitted(**keys)
