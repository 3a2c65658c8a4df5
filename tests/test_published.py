"""Published results, OpenSees results and real record files, through the command line."""

import json
from decimal import Decimal

import numpy as np
import pytest

import tsuriai as ts
from support import ROOT, SHARED, needs_shared, shared_cases
from tsuriai.closed_form.dampers import needed_damping

CASES, RECORDS = ROOT / "tests" / "data", SHARED / "records"


def cases_of(folder):
    """Return the models of a folder of tests/data, each with its expected values."""
    content = json.loads((CASES / folder / "expected.json").read_text(encoding="utf-8"))
    pairs = content.items() if isinstance(content, dict) else [(c["model"], c) for c in content]
    return [pytest.param(name, case, id=name) for name, case in pairs]


def assert_agrees(found, expected, tolerance, floor=0.0):
    """Agree to a relative tolerance, on top of half the last printed digit."""
    if expected is None or isinstance(expected, bool):
        assert found is expected
    else:
        digit = 10.0 ** Decimal(repr(expected)).as_tuple().exponent
        assert abs(found - expected) <= tolerance * abs(expected) + digit / 2 + floor


@pytest.mark.parametrize("rule", ["bilinear", "trilinear", "origin", "slip", "clough", "takeda"])
def test_loops(cli, rule):
    table = CASES / "loops" / f"{rule}.csv"
    found = cli("loop", table.with_suffix(".toml"), table, "--json").json
    assert found["force"] == pytest.approx(
        np.loadtxt(table, delimiter=",", skiprows=1)[:, 1], abs=1e-6
    )


@needs_shared
@pytest.mark.parametrize(("name", "case"), cases_of("histories"))
def test_histories(cli, name, case):
    command = "run", CASES / "histories" / name, RECORDS / case["record"], *case["options"]
    (run,) = cli(*command, "--json").json["runs"]
    assert_agrees(run["energy"]["input"], case["input_energy"], 1e-5)
    assert run["energy"]["balance_error"] < 1e-9
    for key, values in case["storeys"].items():
        floor = 1e-6 * case["input_energy"] * key.endswith("work")
        for storey, expected in zip(run["storeys"], values, strict=True):
            assert_agrees(storey[key], expected, 1e-5, floor)


@needs_shared
@pytest.mark.parametrize(("name", "case"), cases_of("frames"))
def test_frames_and_towers(cli, name, case):
    command = "run", CASES / "frames" / name, RECORDS / case["record"], *case["options"].split()
    (run,) = cli(*command, "--json").json["runs"]
    assert run["energy"]["balance_error"] < 1e-9
    for key, values in case["storeys"].items():
        assert [storey[key] for storey in run["storeys"]] == pytest.approx(values, rel=1e-5)


@pytest.mark.filterwarnings("ignore::tsuriai.InputWarning")
@pytest.mark.parametrize(("name", "case"), cases_of("frames"))
def test_the_periods_of_frames_and_towers(name, case):
    building = ts.read_model(CASES / "frames" / name)
    bare = building.replace(storeys=[storey.replace(damper=None) for storey in building.storeys])
    assert_agrees(bare.periods[0], case["period_without_dampers"], 1e-6)


@pytest.mark.parametrize(("name", "case"), cases_of("energy"))
def test_energy_method(cli, name, case):
    found, tolerance = cli("energy", CASES / "energy" / name, "--json").json, case["tolerance"]
    for key in case.keys() - {"storeys", "tolerance"}:
        assert_agrees(found[key], case[key], tolerance.get(key, tolerance["default"]))
    for key, values in case["storeys"].items():
        for storey, expected in zip(found["storeys"], values, strict=True):
            assert_agrees(storey[key], expected, tolerance.get(key, tolerance["default"]))


def test_the_isolation_formulas(cli):
    (case,) = (each.values[1] for each in cases_of("devices") if each.id == "isolated.toml")
    found = cli("energy", CASES / "devices" / "isolated.toml", "--json").json["isolation"]
    assert {key: found[key] for key in case["isolation"]} == pytest.approx(case["isolation"])


@pytest.mark.parametrize(("name", "case"), shared_cases("records/expected.json"))
def test_record_files(cli, name, case):
    arguments = RECORDS / name, *case["options"], "--json"
    outcome = cli("record", *arguments)
    (found,) = outcome.json["records"]
    assert "warning" not in outcome.err
    assert (found["samples"], found["dt"]) == (case["samples"], case["dt"])
    assert found["pga"] == pytest.approx(case["pga"], rel=1e-4)
    if "pgv" in case:
        assert found["pgv"] == pytest.approx(case["pgv"], rel=3e-3)
        (found,) = cli("cycles", *arguments).json["records"]
        assert found["ve_over_sv"] == pytest.approx(case["ve_over_sv"], rel=3e-3)


@needs_shared
def test_a_drifting_velocity_is_warned_of(cli):
    assert "drifts away" in cli("record", RECORDS / "Hachinohe_NS.csv", "--unit", "gal").err


@needs_shared
@pytest.mark.parametrize(
    ("name", "components"),
    [
        ("EL-CENTRO.csv", ["NS", "EW"]),
        ("Q4149CF2.csv", ["NS", "EW"]),
        ("ce36456p_CE36456.V2", ["90", "0"]),
    ],
)
def test_only_horizontal_components_are_taken(name, components):
    assert [record.component for record in ts.read_records(RECORDS / name)] == components


@needs_shared
def test_el_centro_at_50_kine_is_508_gal_and_integration_gives_38_kine():
    record = ts.read_record(RECORDS / "EL-CENTRO.csv", component="NS", pgv="50 kine")
    assert record.pga == pytest.approx(5.08, abs=0.005)
    assert ts.measures(record).pgv_integral / record.scale == pytest.approx(0.381, abs=5e-4)


@needs_shared
@pytest.mark.parametrize(
    ("name", "options", "published"),
    [
        ("EL-CENTRO.csv", {"component": "NS", "pga": 5.09}, 0.17),
        ("RSN15_KERN_TAF111.txt", {"unit": "g", "dt": 0.01, "pga": 5.03}, 0.12),
        ("HACHNS.dat", {"unit": "gal", "pga": 3.32}, 0.14),
    ],
)
def test_damping_needed_by_morimoto_et_al(name, options, published):
    record = ts.read_record(RECORDS / name, **options)
    assert needed_damping(record, 1.02, 0.097) == pytest.approx(published, abs=0.01)


@needs_shared
def test_damage_energy_of_the_concrete_block_under_el_centro(rc5):
    record = ts.read_record(RECORDS / "EL-CENTRO.csv", component="NS", pga=5.11)
    assert ts.run(rc5, record).energy.damage == pytest.approx(612, rel=0.01)
