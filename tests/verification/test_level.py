from pathlib import Path

import numpy as np
import pytest

import tsuriai as ts
from support import one_storey, spring
from tsuriai.closed_form.energy_method import balance_of
from tsuriai.motion.options import RecordOptions
from tsuriai.verification.level import DesignEarthquakes, levels, matched
from tsuriai.verification.site_records import SiteReader


def cycle_factor(record):
    return ts.cycles(record).cycle_factor


def test_el_centro_s_levels_for_the_examples(el_centro, steel9, rc5):
    records = [el_centro, el_centro.scaled(-2)]
    found = DesignEarthquakes([balance_of(steel9), balance_of(rc5)]).levels(records)
    assert found == pytest.approx(np.array([[0.460, 0.920], [0.910, 1.820]]), abs=1e-3)


def test_a_model_that_states_only_vs_gets_the_shape_of_soil_2(el_centro):
    # T1 = Td = 0.4 s. From there to 1.2·Td, soil 2 has a flat S0·Gs·r, so V rises as T.
    frame = spring("bilinear", force=50 * (2 * np.pi / 0.4) ** 2 * 0.01, drift=0.01)
    building = one_storey(frame, mass=50, energy_method={"velocity": 1.1})
    periods = np.geomspace(0.4, 0.48, 21)
    ratios = ts.spectrum(el_centro, periods).psv / (1.1 * periods / 0.48)
    assert levels(balance_of(building), [el_centro]) == pytest.approx(ratios.prod() ** (1 / 21))


def test_an_isolated_building_s_level_is_read_at_its_period(el_centro):
    building = ts.read_model("example:isolated5")
    isolation, balance = ts.energy_method(building).isolation, balance_of(building)

    def by_hand(record):
        return ts.spectrum(record, isolation.period).psa / isolation.acceleration

    assert levels(balance, [el_centro])[0] == pytest.approx(by_hand(el_centro))
    assert by_hand(matched(balance, [el_centro])[0]) == pytest.approx(1)
    for record in SiteReader(building).read("assumed:1-2", RecordOptions()):
        assert by_hand(record) == pytest.approx(1, abs=0.08)
        assert cycle_factor(record) == pytest.approx(1, rel=0.1)


def test_match_scales_files_suites_and_the_samples(cli):
    Path("suite.toml").write_text(
        '[[record]]\nfile = "sample:el-centro"\ncomponent = "180"\nmatch = true\n'
    )
    at_50_kine = ts.read_record("sample:el-centro", component="180", pgv=0.5).scale
    for arguments in (["sample:el-centro", "--match"], ["suite.toml"], ["--match"]):
        first = cli("verify", "example:rc5", *arguments, "--json").json["runs"][0]
        assert first["scale"] == pytest.approx(at_50_kine / 0.910, rel=1e-3)


def test_large_scales_get_one_short_warning_for_all_sources(cli):
    outcome = cli("run", "example:rc5", "sample:sylmar", "sample:pacoima", "--match", "--json")
    assert outcome.err.count("warning: matching") == 1
    assert "sylmar" in outcome.err
    assert "pacoima" not in outcome.err
    assert "matching" not in cli("run", "example:rc5", "sample:pacoima", "--match").err


def test_a_thousand_weak_records_get_one_short_warning(steel9, strong_part):
    weak = strong_part.acceleration[:300] / 100
    records = [ts.Record(weak, 0.01, f"weak {number}") for number in range(1000)]
    with pytest.warns(ts.InputWarning, match="and 997 more") as caught:
        matched(balance_of(steel9), records)
    assert len(caught) == 1
    assert len(str(caught[0].message)) < 200


def test_a_record_of_zeros_cannot_be_matched(steel9):
    with pytest.raises(ts.InputError, match="still: every sample is zero"):
        matched(balance_of(steel9), [ts.Record(np.zeros(50), 0.01, "still")])


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("spectrum sample:pacoima --match", "no model is given"),
        ("run example:rc5 sample:pacoima --match --pgv 0.5", "only one of pgv and match"),
        ("run bare.toml sample:pacoima --match", "no earthquake is stated"),
        ("record suite.toml", "no model"),
    ],
)
def test_match_needs_a_design_earthquake_and_no_other_scaling(cli, arguments, words):
    frame = '{ rule = "bilinear", yield_force = 500, yield_drift = 0.01 }'
    Path("bare.toml").write_text(f"[[storey]]\nmass = 100\nheight = 3\nframe = {frame}\n")
    Path("suite.toml").write_text('[[record]]\nfile = "sample:pacoima"\nmatch = true\n')
    outcome = cli(*arguments.split())
    assert (outcome.code, words in outcome.err) == (2, True)


def test_assumed_motions_have_level_1_and_the_cycle_factor_in_force(cli):
    for options, wanted in (([], 1.0), (["--cycle-factor", "0.75"], 0.75)):
        runs = cli("verify", "example:rc5", "assumed:2-3", *options, "--json").json["runs"]
        assert [run["record"] for run in runs] == ["assumed seed 2", "assumed seed 3"]
        assert [run["level"] for run in runs] == pytest.approx([1, 1], abs=0.02)
        assert [run["cycle_factor"] for run in runs] == pytest.approx([wanted] * 2, rel=0.1)


def test_assumed_motions_follow_a_stated_vs(steel9):
    building = steel9.replace(energy_method=steel9.energy_method.replace(velocity=1.2))
    (record,) = SiteReader(building).read("assumed:1", RecordOptions())
    plateau = ts.spectrum(record, np.linspace(1, 4, 20)).psv
    assert plateau == pytest.approx(np.full(20, 1.2), rel=0.08)
