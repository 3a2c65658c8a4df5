import numpy as np
import pytest

import tsuriai as ts
from support import same


def logarithms(buildings, base, read):
    return np.log(
        [
            [read(own) / read(first) for own, first in zip(b.storeys, base.storeys, strict=True)]
            for b in buildings
        ]
    )


@pytest.mark.parametrize("correlation", [0, 0.6, 1])
def test_strengths_are_lognormal_about_the_model_with_the_stated_correlation(rc5, correlation):
    buildings = ts.scatter(rc5, strength=0.15, correlation=correlation, count=1000, seed=3)
    logs = logarithms(buildings, rc5, lambda storey: storey.frame.yield_force)
    # The bounds are three and a half standard errors of 1,000 draws.
    assert logs.mean(axis=0) == pytest.approx(0, abs=0.017)
    assert logs.std(axis=0) == pytest.approx(0.15, abs=0.012)
    assert np.corrcoef(logs.T)[np.triu_indices(5, 1)] == pytest.approx(correlation, abs=0.11)
    slopes = logarithms(buildings[:9], rc5, lambda storey: storey.frame.initial_stiffness)
    assert slopes == pytest.approx(0, abs=1e-12)


def test_each_kind_of_scatter_moves_its_own_value_and_no_other(rc5):
    alone = ts.scatter(rc5, strength=0.1, count=4)
    both = ts.scatter(rc5, strength=0.1, stiffness=0.2, mass=0.05, count=400)
    forces = [logarithms(b[:4], rc5, lambda s: s.frame.yield_force) for b in (alone, both)]
    assert forces[0] == pytest.approx(forces[1])
    slopes = logarithms(both, rc5, lambda storey: storey.frame.initial_stiffness)
    masses = logarithms(both, rc5, lambda storey: storey.mass)
    assert (slopes.std(), masses.std()) == pytest.approx((0.2, 0.05), rel=0.06)
    assert np.corrcoef(slopes.ravel(), masses.ravel())[0, 1] == pytest.approx(0, abs=0.08)
    assert ts.scatter(rc5, strength=0.1, count=4, seed=2) != alone


@pytest.mark.parametrize(
    ("keys", "says"),
    [
        ({}, "nothing scatters"),
        ({"strength": 15}, "strength must be at most 1"),
        ({"mass": 0.1, "correlation": -0.5}, "correlation must be at least 0"),
        ({"mass": 0.1, "count": 0}, "count must be above 0"),
    ],
)
def test_a_scatter_that_cannot_be_meant_is_refused(rc5, keys, says):
    with pytest.raises(ts.InputError, match=says):
        ts.scatter(rc5, **keys)


def test_a_list_runs_by_building_then_record_as_each_would_alone(rc5, strong_part):
    buildings = [*ts.scatter(rc5, strength=0.2, count=2), ts.read_model("example:oil5")]
    records = [strong_part, strong_part.scaled(3)]
    runs = ts.run_many(iter(buildings), records)
    assert [(run.building_index, run.scale) for run in runs][1:4] == [(0, 3), (1, 1), (1, 3)]
    for index, building in enumerate(buildings):
        assert same(runs.of_building(index), ts.run_many(building, records))


def test_a_list_of_unlike_heights_is_refused(rc5, steel9, strong_part):
    with pytest.raises(ts.InputError, match="from 5 to 9 storeys"):
        ts.run_many([rc5, steel9], [strong_part])


def test_a_study_runs_the_buildings_of_scatter_in_memory_as_from_a_file(tmp_path, steel9):
    text = (
        'model = "example:steel9"\nstep = 0.01\nseed = 4\n[parameters]\nstrength = [1, 2]\n'
        '[scatter]\nstrength = 0.2\ncount = 3\n[[record]]\nfile = "sample:corralitos"\n'
    )
    (tmp_path / "study.toml").write_text(text, "utf-8")
    stored = ts.study(tmp_path / "study.toml", tmp_path / "study.h5")
    records = ts.read_records("sample:corralitos")
    keys = {"model": steel9, "record": records, "step": 0.01}
    alone = ts.study(keys | {"scatter": {"strength": 0.2, "count": 3, "seed": 4}})
    listed = ts.run_many(ts.scatter(steel9, strength=0.2, count=3, seed=4), records, step=0.01)
    assert (stored.summary.buildings, alone.summary.buildings) == (6, 3)
    for study in (stored, alone):
        drifts = study.column("peak_drift")[: len(listed)]
        assert drifts == pytest.approx(listed.column("peak_drift"), rel=1e-9)
    assert same(ts.study(tmp_path / "study.toml"), stored)


def test_a_frames_members_scatter_too(rc5):
    frame = ts.read_model("example:office8")
    (weaker,) = ts.scatter(frame, strength=0.1, correlation=1, count=1)
    (storey,) = ts.scatter(rc5, strength=0.1, correlation=1, count=1)
    factor = storey.storeys[0].frame.yield_force / rc5.storeys[0].frame.yield_force

    def strength(building):
        return building.sections[building.planes[0].beams[2][0]].strength

    assert factor != pytest.approx(1, abs=0.01)
    assert strength(weaker) == pytest.approx(factor * strength(frame))
    assert weaker.periods == pytest.approx(frame.periods)


def test_a_sweep_of_the_dispersion_may_start_at_zero_and_take_numpys_integers(rc5):
    (same,) = ts.scatter(rc5, strength=0, count=np.int64(1), seed=np.arange(3)[2])
    assert same.storeys == rc5.storeys
