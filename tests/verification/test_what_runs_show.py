"""A verdict says only what the runs show, and lists what it does not cover."""

import re
import warnings

import numpy as np
import pytest

import tsuriai as ts
from support import SHARED, needs_shared, one_storey, spring
from tsuriai.structure.model_text import model_text
from tsuriai.verification.differences import ENERGY_CAUSES, _because

approx = pytest.approx


def oscillator(velocity=1, damper=None, **more):
    frame = spring("bilinear", 100, 0.02, limit_drift=0.1)
    settings = {"velocity": velocity, "procedure": "cyclic", "concentration": 4}
    return one_storey(frame, damper=damper, energy_method=settings, **more)


def factor_for(usage):
    """½·50·f² is We = 1, and 400 kN·m for each m of plastic drift, of which there is 0.08."""
    plastic_drift = min(0.1 * usage - 0.02, 0.08 * usage)  # by the drift's usage, or the energy's
    return np.sqrt((1 + 400 * plastic_drift) / 25)


def usages(result):
    return np.sort(result.batch.usage.largest().max(axis=1))


def test_the_covering_factor_is_the_84th_percentile_of_each_runs_own(strong_part):
    result = ts.verify(oscillator(), [strong_part.padded(9).scaled(s) for s in (0.5, 0.6, 0.7)])
    assert 0.2 < usages(result)[0] < usages(result)[-1] < 1
    each = list(map(factor_for, usages(result)))
    assert result.summary.covering_factor == approx(np.percentile(each, 84))
    assert result.summary.covering_factor < result.energy_method.margin == approx(factor_for(1))


def test_one_failure_in_six_puts_the_covering_factor_above_the_margin(el_centro):
    scales = 0.3, 0.31, 0.32, 0.33, 0.34, 1.2
    result = ts.verify(oscillator(), [el_centro.scaled(scale) for scale in scales])
    assert result.column("within_limits").tolist() == [True] * 5 + [False]
    assert result.summary.covering_factor == approx(factor_for(usages(result)[-1]))
    assert result.summary.covering_factor > result.energy_method.margin


def test_no_factor_covers_a_collapse(strong_part):
    result = ts.verify(oscillator(p_delta=True), [strong_part.scaled(s) for s in (0.3, 9)])
    assert result.column("collapsed").tolist() == [False, True]
    assert np.isnan(result.summary.covering_factor)


@needs_shared
def test_a_light_top_storey_does_not_mask_the_first():
    result = ts.verify(ts.read_model(SHARED / "cases/verdicts/light-top.toml"), match=True)
    assert result.summary.within_share == approx(1 / 6)
    assert result.summary.covering_factor > result.energy_method.margin > 1


def test_equal_records_count_once(el_centro):
    copy = ts.Record(2 * el_centro.acceleration, el_centro.dt, "a copy")
    other = ts.read_record("sample:corralitos", component="000")
    two = ts.verify(oscillator(), [el_centro, other], match=True).summary
    result = ts.verify(oscillator(), [el_centro, copy, other] * 6, match=True)
    assert (len(result), result.summary.repeats) == (18, 16)
    assert result.summary.within_interval == two.within_interval
    assert result.summary.mean == approx(two.mean)
    assert "of 2 runs. Equal records count once" in result.summary.sentence
    assert "too few" in result.summary.sentence


def test_equal_records_count_once_in_campaigns(el_centro):
    records = [el_centro.scaled(0.1)] * 3 + [el_centro.scaled(3)]
    with pytest.warns(ts.InputWarning, match="leaves 2 of the 4"):
        fits = ts.ida(oscillator(), [*records[:3], records[0].scaled(40)], [1]).summary.fragilities
    assert (fits[0].limit, fits[0].reached) == ("drift", 1)
    with pytest.warns(ts.InputWarning, match="leaves 2 of the 4"):
        study = ts.study(
            {"model": oscillator(), "record": records, "parameters": {"strength": [1]}}
        )
    assert (study.summary.groups[0].runs, study.summary.groups[0].unsafe_share) == (2, 0.5)


def test_a_main_cause_is_named_only_where_there_is_one():
    close = _because({"input": 1.25, "distribution": 1.26, "cycles": 1.25}, ENERGY_CAUSES).english
    assert close == "with no single cause (factors: input 1.25, distribution 1.26, cycles 1.25)"
    clear = _because({"input": 1.1, "distribution": 1.6, "cycles": 0.5}, ENERGY_CAUSES).english
    assert clear.startswith("mainly because that storey took more")


def test_far_more_energy_and_cycles_are_said_at_any_damping():
    building = oscillator(damping={"ratio": 0.05})
    long = ts.verify(building, "wave:target=energy,cycle_factor=3.5").summary.sentence
    assert "times the code's." in long
    assert "where the method takes 1;" in long
    assert "--damping" not in long and "damping=" not in long
    assert "where the method takes" not in ts.verify(building, "assumed:1").summary.sentence


def test_a_damper_without_a_limit_is_unchecked(cli, el_centro):
    damper = spring("bilinear", 40, 0.004)
    items = ("a damper in storey 1 (no limit_eta)",)
    result = ts.verify(oscillator(damper=damper), [el_centro])
    assert result.unchecked == result.energy_method.unchecked == items
    counted = damper.replace(fatigue={"drift": 0.02, "cycles": 100, "exponent": 0.5})
    result = ts.verify(oscillator(damper=[damper.replace(limit_eta=9), counted]), [el_centro])
    assert (result.unchecked, result.energy_method.unchecked) == ((), items)
    assert ts.energy_method(oscillator(damper=damper.replace(limit_eta=9))).unchecked == ()
    for command in (("energy",), ("run", "sample:corralitos"), ("verify", "sample:corralitos")):
        arguments = command[0], "example:steel9", *command[1:]
        assert cli(*arguments, "--json").json["unchecked"] == [
            "a damper in storeys 1–9 (no limit_eta)"
        ]
        assert "NOT checked: a damper in storeys 1–9" in " ".join(cli(*arguments).out.split())


@pytest.mark.parametrize(
    ("model", "conditions"),
    [
        ("steel9", ["no limit_eta", "beam-yield", "FA or FB", "column bases", "separate check"]),
        ("isolated5", ["limit velocity", "substructure", "liquefy"]),
    ],
)
def test_reports_list_what_a_model_cannot_show(tmp_path, model, conditions):
    ts.report(ts.energy_method(ts.read_model(f"example:{model}")), tmp_path / "a.html")
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert [condition for condition in conditions if condition not in page] == []


def test_run_says_when_an_isolator_passes_its_limit(cli):
    options = "--component", "180", "--pgv", "150kine", "--strict"
    outcome = cli("run", "example:isolated5", "sample:el-centro", *options)
    assert outcome.code == 1
    assert "668.9 mm against a limit of 450.0 mm" in " ".join(outcome.out.split())


def test_run_shows_the_eta_of_the_damper_that_fails(cli, tmp_path):
    dampers = [spring("bilinear", *point, limit_eta=200) for point in ((300, 0.002), (900, 0.008))]
    storey = ts.Storey(mass=800, height=4, frame=spring("bilinear", 3000, 0.025), damper=dampers)
    (tmp_path / "m.toml").write_text(model_text(ts.Building(storeys=[storey])), encoding="utf-8")
    record = "sample:el-centro", "--component", "180", "--pgv", "50kine"
    assert re.search(r" 25[78]\.\d ", cli("run", tmp_path / "m.toml", *record).out)


def test_cycles_are_not_printed_for_a_storey_just_past_yield(strong_part):
    from tsuriai.output.tables.runs import envelope_table

    elastic = ts.run(one_storey(spring("elastic")), strong_part.padded(9)).peak_drift[0]
    for ductility, shown in ((1.02, False), (3, True)):
        record = strong_part.padded(9).scaled(ductility * 0.01 / elastic)
        runs = ts.run_many(one_storey(spring("bilinear")), [record])
        assert np.isfinite(runs[0].cycles[0])
        assert ("equivalent cycles" in envelope_table(runs).columns) == shown


@pytest.mark.parametrize(("seconds", "is_cut"), [(0.4, True), (3, False)])
def test_a_quiet_ending_is_warned_of_only_if_a_peak_follows(seconds, is_cut):
    """A short pulse sets a pendulum of 8 s swinging, and its first peak comes 2 s later."""
    pulse = np.pad(np.sin(np.linspace(0, np.pi, 21)), (0, round(100 * (1 + seconds))))
    slow = one_storey(ts.Spring(rule="elastic", stiffness=50 * (np.pi / 4) ** 2))
    with warnings.catch_warnings(record=True, action="always") as caught:
        record = ts.Record(pulse, 0.01)
        ts.run(slow, record)
        ts.oscillators(record, rule="elastic", period=8)
    assert sum("near its peak" in str(own.message) for own in caught) == 2 * is_cut


def test_short_code_waves_draw_one_warning():
    with warnings.catch_warnings(record=True, action="always") as caught:
        ts.read_records("wave:soil=2,envelope=3,12,30,seed=1-2")
        ts.read_records("wave:soil=2,envelope=3,12,30,target=energy")
        ts.wave(soil=2, level="rare")
    short = [str(own.message) for own in caught if "shorter than the 60 s" in str(own.message)]
    assert len(short) == 1
    assert "seed 2: 30 s" in short[0]


def test_a_fivefold_match_draws_one_warning_for_the_set():
    with warnings.catch_warnings(record=True, action="always") as caught:
        sources = ["sample:sylmar", "sample:el-centro"]
        ts.read_records(sources, building=oscillator(velocity=5), match=True)
    assert sum("matching scales" in str(own.message) for own in caught) == 1
