import warnings
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import tsuriai as ts
from support import RULE_NAMES, one_storey, spring
from tsuriai.base.batches import columns_of
from tsuriai.studies import ida_plan
from tsuriai.studies.campaigns import plan
from tsuriai.studies.campaigns.fingerprint import source_digest
from tsuriai.studies.ida import reached_shares
from tsuriai.studies.single_spring import is_single_spring

SHORT = "sample:el-centro", "--trim", "0,8", "--pad", "4"


def _warnings_of(call):
    with warnings.catch_warnings(record=True, action="always") as caught:
        call()
    return [str(warning.message) for warning in caught]


def test_an_ida_s_runs_are_plain_runs(cli):
    given = "example:rc5", *SHORT, "--step", "0.002", "--damping", "0.07", "--json"
    found = cli("ida", *given, "--scales", "3,2", "--out", "a.h5").json
    expected = cli("run", *given, "--scale", "2").json["runs"]
    assert [{key: run[key] for key in expected[0]} for run in found["runs"][1::2]] == expected
    assert ts.load("a.h5").building.damping.ratio == 0.07


@pytest.mark.parametrize("measure", ["pgv", "sa", "ve"])
def test_records_are_scaled_to_the_measure(tmp_path, steel9, strong_part, measure):
    result = ts.ida(steel9, [strong_part.scaled(3)], [0.7], tmp_path / "a.h5", measure=measure)
    used, period = ts.Record(strong_part.unscaled * result[0].scale, 0.01), result.periods[0]
    found = {
        "pgv": ts.measures(used).pgv,
        "sa": ts.spectrum(used, period).psa,
        "ve": ts.spectrum(used, period, 0.1).ve,
    }
    assert found[measure] == pytest.approx(0.7)


def test_curves_and_fragilities(tmp_path, steel9):
    names = "el-centro", "pacoima", "corralitos"
    records = [r for name in names for r in ts.read_records(f"sample:{name}", trim=(0, 15))]
    levels, building = np.geomspace(0.5, 12, 40), steel9.replace(p_delta=True)
    result = ts.ida(building, records, levels, tmp_path / "a.h5", measure="pgv", drift_limit=0.02)
    summary = result.summary
    drift, energy, collapse = summary.fragilities
    angles = result.column("peak_drift") / [storey.height for storey in steel9.storeys]
    angles = angles.max(axis=1).reshape(6, 40)
    capacities = levels[(angles > 0.02).argmax(axis=1)]
    assert stats.gmean(capacities) / 1.085 < drift.median < stats.gmean(capacities)
    assert drift.median < energy.median < collapse.median
    found = [summary.angle_16[0], summary.angle_50[0], summary.angle_84[0]]
    assert found == pytest.approx(np.percentile(angles[:, 0], [16, 50, 84]))
    fallen = result.column("collapsed").reshape(6, 40).any(axis=1)
    assert summary.collapsed_share[[0, -1]].tolist() == [0, fallen.mean()]


def test_the_energy_method_fails_where_the_level_is_its_margin(tmp_path, rc5, el_centro):
    # At 50 kine this record is 0.910 times as strong as the building's design earthquake.
    result = ts.ida(rc5, [el_centro], [0.25], tmp_path / "a.h5", measure="pgv")
    margin = ts.energy_method(rc5).margin
    assert result.summary.energy_method_intensity == pytest.approx(0.5 * margin / 0.910, rel=1e-3)
    assert result[0].level == pytest.approx(0.455, rel=1e-3)


def test_matched_intensities_are_multiples_of_the_design_earthquake(cli, rc5):
    margin = pytest.approx(ts.energy_method(rc5).margin)
    given = "--match", "--scales", "0.5", "--out", "a.h5", "--json"
    assert (
        cli("ida", "example:rc5", *SHORT, *given).json["summary"]["energy_method_intensity"]
        == margin
    )
    result = ts.ida(rc5, ts.read_records("sample:pacoima", trim=(0, 9)), [0.5], "b.h5", match=True)
    assert result.summary.energy_method_intensity == margin
    assert result.column("level") == pytest.approx(0.5)


def test_usages_are_of_the_limits_in_force(tmp_path, strong_part):
    limits = {"standard": 0.05, "long-duration": 0.03}
    site = {"velocity": 1, "motion": "long-duration"}
    building = one_storey(spring("bilinear", limit_drift=limits), energy_method=site)
    (run,) = ts.ida(building, [strong_part], [1], tmp_path / "a.h5")
    assert run.drift_usage == pytest.approx(run.peak_drift[0] / 0.03)
    assert run.energy_usage == pytest.approx(run.frame_plastic_energy[0] / (4 * 2.3 * 100 * 0.02))


@pytest.mark.parametrize(
    ("measure", "intensities"),
    [("pgv", [5, 25, 50]), ("pgv", [6, 8]), ("ve", [1, 150]), ("sa", [50, 400])],
)
def test_intensities_in_kine_or_gal_are_refused(tmp_path, rc5, strong_part, measure, intensities):
    with pytest.raises(ts.InputError, match=f"intensities of {measure} are in m/s"):
        ts.ida(rc5, [strong_part], intensities, tmp_path / "a.h5", measure=measure)


def test_a_doubtful_velocity_is_run_with_a_warning(tmp_path, rc5, strong_part):
    with pytest.warns(ts.InputWarning, match="10 m/s is far above any recorded motion"):
        ts.ida(rc5, [strong_part], [1, 10], tmp_path / "a.h5", measure="pgv")


def test_a_long_step_and_a_short_record_are_each_warned_of_once(tmp_path, rc5):
    cut = ts.read_record("sample:el-centro", component="180", trim=(0, 2.6))
    intensities = np.linspace(0.1, 1, 50)
    said = _warnings_of(lambda: ts.ida(rc5, [cut], intensities, tmp_path / "a.h5", step=0.01))
    assert sum("halving the step" in text for text in said) == 1
    assert sum("pad=" in text for text in said) == 1


def test_a_damper_without_a_limit_is_named_though_no_earthquake_is_stated(cli):
    springs = '{ rule = "bilinear", yield_force = 300, yield_drift = 0.02 }'
    Path("m.toml").write_text(
        f"[[storey]]\nmass = 100\nheight = 4\nframe = {springs}\ndamper = {springs}\n"
    )
    said = cli("ida", "m.toml", *SHORT, "--scales", "1,2", "--out", "a.h5").err
    assert "a damper in storey 1 (no limit_eta)" in said


def test_a_sound_analysis_gets_no_warning(tmp_path, steel9, el_centro):
    assert _warnings_of(lambda: ts.ida(steel9, [el_centro], [1, 2], tmp_path / "a.h5")) == []


def test_a_table_never_takes_the_place_of_the_results(cli):
    outcome = cli("ida", "example:rc5", *SHORT, "--scales", "1", "--out", "a.h5", "--csv", "a.h5")
    assert (outcome.code, "two outputs" in outcome.err, list(Path().iterdir())) == (2, True, [])


def test_results_of_other_code_are_refused(tmp_path, rc5, strong_part, monkeypatch):
    ts.ida(rc5, [strong_part], [1], tmp_path / "a.h5")
    monkeypatch.setattr(plan, "program", lambda: f"{ts.__version__} (code of another day)")
    with pytest.raises(ts.InputError, match="program version changed"):
        ts.ida(rc5, [strong_part], [1], tmp_path / "a.h5")


def test_the_fingerprint_follows_the_code_that_computes(tmp_path):
    def digest_after(name, content):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(content)
        return source_digest(tmp_path)

    first = digest_after("response/a.py", b"x = 1\n")
    assert digest_after("response/a.py", b"x = 1\r\n") == first
    assert digest_after("output/table.py", b"y = 1\n") == first
    assert digest_after("response/a.py", b"x = 2\n") != first


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    ("rule", "damping", "post_yield"),
    [
        *((rule, "initial", 0) for rule in RULE_NAMES),
        ("takeda", "tangent", 0.02),
        ("bilinear", "mass", 0.1),
        ("clough", "rayleigh", -0.1),
    ],
)
def test_many_runs_of_one_spring_are_plain_runs_to_rounding(
    tmp_path, monkeypatch, strong_part, rule, damping, post_yield
):
    frame = spring(rule, post_yield=post_yield) if post_yield else spring(rule)
    building = one_storey(frame, damping={"ratio": 0.04, "model": damping})
    given = building, [strong_part, strong_part.scaled(-0.7)], [0.05, 1, 2.5, 12]
    plain = ts.ida(*given, tmp_path / "plain.h5")
    monkeypatch.setattr(ida_plan, "_LEAST_RUNS_AS_OSCILLATORS", 1)
    many = ts.ida(*given, tmp_path / "many.h5")
    assert many.column("collapsed").any() == (post_yield < 0)
    for key, column in columns_of(plain.batch).items():
        np.testing.assert_allclose(many.column(key), column, rtol=1e-8, atol=1e-9, err_msg=key)


def test_only_a_bare_spring_counts_as_an_oscillator(rc5):
    frame, curve = spring("bilinear"), {"drift": 0.02, "cycles": 100, "exponent": 0.5}
    bare = one_storey(frame)
    additions = [
        {"damper": frame},
        {"frame": [frame, frame]},
        {"viscous": {"coefficient": 1}},
        {"frame": frame.replace(fatigue=curve)},
    ]
    others = [bare.replace(storeys=[bare.storeys[0].replace(**more)]) for more in additions]
    assert is_single_spring(bare)
    assert not any(map(is_single_spring, [*others, bare.replace(p_delta=True), rc5]))


def test_both_isolation_formulas_stand_beside_the_runs(tmp_path, el_centro):
    building = ts.read_model("example:isolated5")
    result = ts.ida(building, [el_centro], [0.5, 1], tmp_path / "a.h5", match=True)
    verified = ts.verify(building, [el_centro], match=True, step=result[1].step)[0]
    code, curves = ts.energy_method(building).isolation.code_drift, result.summary.isolation
    assert curves.code_drift == pytest.approx([0.5 * code, code])
    assert curves.energy_drift[1] == pytest.approx(verified.energy_drift)
    assert curves.drift[1] == pytest.approx(verified.peak_drift[0])
    heights = [storey.height for storey in building.storeys]
    assert result[1].drift_angle == pytest.approx((verified.peak_drift / heights)[1:].max())


def test_a_fatigue_curve_has_a_fragility_and_its_share_of_the_records(tmp_path, strong_part):
    curve = {"drift": 0.05, "cycles": 2, "exponent": 0.5}
    building = one_storey(spring("bilinear", fatigue=curve), energy_method={"velocity": 1})
    records = [strong_part, strong_part.scaled(0.01)]
    result = ts.ida(building, records, [0.01, 10], tmp_path / "a.h5")
    assert (result.column("frame_damage")[:, 0] > 1).tolist() == [False, True, False, False]
    assert {fit.limit: fit.reached for fit in result.summary.fragilities}["fatigue"] == 1
    assert reached_shares(result)["fatigue"].tolist() == [0, 0.5]
