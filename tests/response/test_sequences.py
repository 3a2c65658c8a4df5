"""Sequences of earthquakes: each event against the history of the whole, and their prediction."""

from pathlib import Path

import numpy as np
import pytest

import tsuriai as ts
from support import one_storey, random_building, same, spring

approx = pytest.approx


@pytest.fixture(scope="module")
def shock():
    return ts.read_record("sample:el-centro", component="180", pgv=0.5, trim=(0, 8))


def limited(**settings):
    frame = spring("bilinear", 100, 0.02, limit_drift=0.1)
    return one_storey(frame, energy_method={"velocity": 1} | settings)


def kinds():
    bare = ts.read_model("example:steel9-bare")
    storeys = [storey.replace(bending_stiffness=2e9) for storey in bare.storeys]
    return {
        "shear": random_building(3),
        "isolated": ts.read_model("example:isolated5"),
        "bending": bare.replace(storeys=storeys),
        "fishbone": bare.replace(moment_frame={}),
        "members": ts.read_model("example:office8"),
    }


def test_a_sequence_is_its_events_with_rests_between():
    first, second = ts.Record([0, 1, 0], 0.02, "a"), ts.Record([0, 2, -4, 0], 0.01, "b")
    both = ts.sequence([first.scaled(3), second], gap=0.03)
    assert (both.name, both.dt) == ("a + b", 0.01)
    assert both.acceleration == approx([0, 1.5, 3, 1.5, 0, 0, 0, 0, 0, 2, -4, 0])
    assert [event.pga for event in both.scaled(2).events] == [6, 8]
    longer = ts.sequence([both, second], gap=0).padded(0.02)
    assert (len(longer.events), longer.samples) == (3, 18)
    with pytest.raises(ts.InputError, match="each event before it is joined"):
        both.trimmed(0, 0.05)


@pytest.mark.parametrize("kind", ["shear", "isolated", "bending", "fishbone", "members"])
def test_each_event_has_its_part_of_the_history(shock, kind):
    building, three = kinds()[kind], ts.sequence([shock.scaled(s) for s in (1, 2, 0.3)], gap=10)
    run = ts.run(building, three, step=0.005, histories=True)
    history, events = run.history, run.events
    assert events.start == approx([0, 18.01, 36.02])
    ends = [*np.searchsorted(history.time, events.start[1:] - 0.0101), len(history.time) - 1]
    for event, first, last in zip(events, [0, *ends[:-1]], ends, strict=True):
        assert event.peak_drift == approx(np.abs(history.drift[first : last + 1]).max(axis=0))
        assert event.energy.input == approx(history.input[last] - history.input[first])
    assert events.energy.plastic.sum() == approx(run.energy.plastic)
    assert events.frame_plastic_energy.sum(axis=0) == approx(run.frame_plastic_energy)
    alone = ts.run(building, shock.padded(10), step=0.005)
    assert events[0].residual_drift == approx(alone.residual_drift, nan_ok=True)
    assert events[2].residual_drift == approx(run.residual_drift, nan_ok=True)
    assert len(alone.events) == 0


def test_events_after_a_collapse_have_no_figures(shock):
    falling = one_storey(spring("bilinear", 100, 0.02, post_yield=-0.2))
    run = ts.run(falling, ts.sequence([shock.scaled(s) for s in (0.1, 4, 0.1)], gap=5))
    assert run.collapsed
    assert np.isfinite(run.events.peak_drift[:, 0]).tolist() == [True, True, False]


def test_a_mixed_set_is_saved_and_loaded_with_its_events(shock, tmp_path):
    records = [shock.padded(9), ts.sequence([shock] * 3, 9), ts.sequence([shock] * 2, 9)]
    runs = ts.run_many(limited(), records)
    assert [len(run.events) for run in runs] == [0, 3, 2]
    ts.save(runs, tmp_path / "a.h5")
    loaded = ts.load(tmp_path / "a.h5")
    assert same(loaded, runs)
    assert same(ts.run_many(limited(), loaded.records), runs)


def test_the_prediction_takes_the_events_as_one_long_motion(shock):
    single = ts.verify(limited(energy_factor=1.5), [shock])
    records = [ts.sequence([shock.scaled(0.5), shock]), ts.sequence([shock, shock])]
    result = ts.verify(limited(energy_factor=1.5), records)
    factor, method = (1.25 + 2) / 2, result.energy_method
    assert result.column("level") == approx([single[0].level] * 2)
    assert (method.cycle_factor, method.energy_factor) == approx((factor, 1.5 * factor))
    assert method.limit_drift == approx([0.1 * factor ** (-1 / 3)])
    assert result[0].usage.drift == approx(result[0].peak_drift / method.limit_drift)
    assert "q and sNe times 1.62" in result.summary.sentence


def test_the_records_own_cycle_factor_already_counts_their_events(shock):
    twice = ts.sequence([shock, shock])
    assert ts.cycles(twice).cycle_factor == approx(
        2 * ts.cycles(shock.padded(30)).cycle_factor, 0.02
    )
    method = ts.verify(limited(), twice, cycle_factor="records").energy_method
    assert method.cycle_factor == approx(ts.cycles(twice).cycle_factor)


def test_matching_scales_each_event(shock):
    other = ts.read_record("sample:corralitos", component="000")
    result = ts.verify(limited(), ts.sequence([shock.scaled(0.2), other]), match=True)
    assert ts.verify(limited(), result.records[0].events).column("level") == approx([1, 1])
    assert result.energy_method.cycle_factor == approx(2)


def test_an_ida_scales_a_sequence_by_its_strongest_event(shock):
    both = ts.sequence([shock.scaled(0.5), shock])
    alone = ts.ida(limited(), [shock.padded(30)], [1.0], measure="ve")
    result = ts.ida(limited(), [both], [1.0], measure="ve")
    assert result[0].scale * both.events[1].scale == approx(alone[0].scale, rel=0.01)
    assert len(result[0].events) == 2
    assert result.building.energy_method.cycle_factor == approx(1.25)


def test_repeat_and_a_suite_state_sequences(cli):
    Path("s.toml").write_text(
        '[[record]]\nname = "two"\ngap = 5\npgv = 0.3\n'
        'events = ["sample:el-centro", { file = "sample:corralitos", trim = [0, 10] }]\n'
    )
    runs = cli("run", "example:rc5", "s.toml", "--repeat", "2", "--json").json["runs"]
    assert [len(run["events"]) for run in runs] == [4, 4]
    assert runs[0]["events"][1]["start"] == approx(53.72 + 5, abs=0.02)
    assert len(runs[0]["events"][0]["peak_drift"]) == 5
    options = "sample:el-centro", "--component", "180", "--pgv", "0.5", "--repeat", "2"
    assert "The events of each sequence" in cli("run", "example:rc5", *options).out
    verified = cli("verify", "example:rc5", *options, "--json").json
    assert verified["energy_method"]["cycle_factor"] == approx(2)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ('file = "sample:el-centro"\ngap = 5', "gap is the rest between events"),
        ('file = "sample:el-centro"\nrepeat = 0', "repeat"),
        ('events = "sample:el-centro"', "events takes the place of file"),
        ('events = ["sample:el-centro", "nowhere.csv"]', "event 2.*no such file"),
        (
            'events = ["sample:el-centro", { file = "sample:pacoima", component = 1 }]',
            "its events have 2, 1 records",
        ),
    ],
)
def test_a_bad_sequence_in_a_suite_is_refused(tmp_path, table, message):
    (tmp_path / "s.toml").write_text(f"[[record]]\n{table}\n")
    with pytest.raises(ts.InputError, match=message):
        ts.read_records(tmp_path / "s.toml")


def test_a_second_event_doubles_the_energy_in_akiyamas_balance(shock):
    building = ts.read_model("example:isolated5")
    once, twice = ts.energy_method(building), ts.verify(building, ts.sequence([shock, shock]))
    assert twice.energy_method.isolation.velocity == pytest.approx(2**0.5 * 1.6)
    assert twice.energy_method.isolation.energy_drift > once.isolation.energy_drift
    assert twice.energy_method.isolation.code_drift == once.isolation.code_drift
    assert "Notification 2009 has no term for a second event" in twice.summary.sentence


@pytest.mark.parametrize("building", [limited(), [limited()]])
def test_plain_runs_say_that_their_limits_are_those_of_one_earthquake(shock, building):
    with pytest.warns(ts.InputWarning, match="limits of a single earthquake"):
        ts.run_many(building, [ts.sequence([shock, shock])])
