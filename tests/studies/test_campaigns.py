from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import tsuriai as ts
from support import same
from tsuriai.closed_form.energy_balance import concentrated_share
from tsuriai.studies.fitted_constants import fitted_concentration
from tsuriai.studies.fragility import fit_fragility
from tsuriai.studies.parameters import draw_cases
from tsuriai.studies.variations import Case, varied

STUDY = """model = "example:rc5"
[parameters]
strength = [0.6, 1]
rule = ["bilinear", "clough"]
[[record]]
file = "sample:corralitos"
pgv = 0.5
trim = [0, 10]
"""


def test_an_ida_s_runs_are_plain_runs(cli):
    found = cli(
        "ida", "example:rc5", "sample:sylmar", "--scales", "6,2", "--out", "a.h5", "--json"
    ).json
    expected = cli("run", "example:rc5", "sample:sylmar", "--scale", "2", "--json").json["runs"]
    assert [{key: run[key] for key in expected[0]} for run in found["runs"][1::2]] == expected


@pytest.mark.parametrize("measure", ["pgv", "sa", "ve"])
def test_records_are_scaled_to_the_measure(tmp_path, steel9, strong_part, measure):
    result = ts.ida(steel9, [strong_part], [0.7], tmp_path / "a.h5", measure=measure)
    used, period = ts.Record(strong_part.unscaled * result[0].scale, 0.01), result.periods[0]
    found = {
        "pgv": ts.measures(used).pgv,
        "sa": ts.spectrum(used, period).psa,
        "ve": ts.spectrum(used, period, 0.1).ve,
    }
    assert found[measure] == pytest.approx(0.7)


def test_curves_fragilities_and_the_energy_method_s_intensity(tmp_path, steel9):
    records = [
        r
        for name in ("el-centro", "pacoima", "corralitos")
        for r in ts.read_records(f"sample:{name}", trim=(0, 15))
    ]
    levels, building = np.geomspace(0.5, 12, 40), steel9.replace(p_delta=True)
    result = ts.ida(building, records, levels, tmp_path / "a.h5", measure="pgv", drift_limit=0.02)
    drift, energy, collapse = result.summary.fragilities
    angles = (
        (result.column("peak_drift") / [s.height for s in steel9.storeys])
        .max(axis=1)
        .reshape(6, 40)
    )
    capacities = levels[(angles > 0.02).argmax(axis=1)]
    assert stats.gmean(capacities) / 1.085 < drift.median < stats.gmean(capacities)
    assert drift.median < energy.median < collapse.median
    assert result.summary.angle_50[0] == np.sort(angles[:, 0])[2]
    method = ts.energy_method(building)
    failing = [
        method.margin * method.velocity / ts.spectrum(r, method.period).psv * ts.measures(r).pgv
        for r in records
    ]
    assert result.summary.energy_method_intensity == pytest.approx(np.median(failing))


def test_a_fragility_is_recovered_from_censored_capacities(rng):
    capacities, levels = 1.4 * rng.lognormal(0, 0.35, 5000), np.linspace(0.4, 1.6, 5)
    fit = fit_fragility("test", levels, levels >= capacities[:, None])
    assert (fit.median, fit.dispersion) == pytest.approx((1.4, 0.35), rel=0.03)
    assert np.isnan(fit_fragility("test", levels, np.zeros((9, 5), bool)).median)


def test_a_study_is_verify_on_each_case(cli, rc5):
    Path("study.toml").write_text(STUDY)
    assert (
        cli("study", "study.toml", "--out", "s.h5", "--plot", "s.png", "--csv", "s.csv").code == 0
    )
    result = ts.load("s.h5")
    alone = ts.verify(varied(rc5, {"strength": 0.6, "rule": "clough"}), result.records)
    assert (result[3].case, result[3].parameters.rule, result[3].parameters.strength) == (
        1,
        "clough",
        0.6,
    )
    assert same(result[3].factors, alone[1].factors)
    weak = next(group for group in result.summary.groups if group.value == "0.6")
    assert weak.bias == pytest.approx(stats.gmean(result.column("drift_ratio")[:4], axis=None))
    yielded = result.column("cycles") > 0
    forces = np.outer(
        result.column("parameters/strength"), [s.frame.yield_force for s in rc5.storeys]
    )
    drifts = np.outer(
        result.column("parameters/strength"), [s.frame.yield_drift for s in rc5.storeys]
    )
    room = (4 * forces * (result.column("peak_drift") - drifts))[yielded].sum()
    assert result.summary.cycle_factor == pytest.approx(
        result.column("frame_plastic_energy")[yielded].sum() / room
    )


def test_each_parameter_changes_what_it_names(rc5):
    case = {
        "strength": 2,
        "stiffness": 4,
        "weak_storey": 2,
        "weak_factor": 0.5,
        "damper_share": 0.25,
        "damping": 0.07,
    }
    building = varied(rc5, case)
    first, second = building.storeys[:2]
    assert (first.frame.yield_force, first.damper.yield_force) == pytest.approx(
        (1.5 * 8323, 0.5 * 8323)
    )
    assert (second.frame.yield_force, second.frame.yield_drift) == pytest.approx(
        (0.75 * 9081, 0.00392 / 4)
    )
    assert building.damping.ratio == 0.07


def test_distributions_follow_their_seed():
    strength = {"distribution": "lognormal", "median": 2, "dispersion": 0.3}
    first, again, other = (
        draw_cases({"strength": strength}, 4000, seed)["strength"] for seed in (1, 1, 2)
    )
    assert first.tolist() == again.tolist() != other.tolist()
    assert (np.median(first), np.log(first).std()) == pytest.approx((2, 0.3), rel=0.03)


def test_the_concentration_exponent_is_recovered(rng):
    s, p = rng.uniform(0.2, 1, (30, 6)), rng.uniform(0.8, 1.3, (30, 6))
    assert fitted_concentration(s, p, 50 * concentrated_share(s, p, 5.5)) == 5.5


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("strength", "strenght", "Did you mean 'strength'"),
        ("0.6", "-0.6", "strength must be above 0"),
        (
            "[0.6, 1]",
            '{ distribution = "uniform", low = 1, high = 2 }',
            "samples and distributions",
        ),
        ("clough", "trilinear", "crack_force is missing"),
    ],
)
def test_faults_of_a_study_are_found_before_it_runs(cli, old, new, message):
    Path("study.toml").write_text(STUDY.replace(old, new))
    outcome = cli("study", "study.toml", "--out", "s.h5")
    assert (outcome.code, message in outcome.err, list(Path().glob("s.h5*"))) == (2, True, [])
