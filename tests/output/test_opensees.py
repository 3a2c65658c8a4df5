"""Exported scripts, run by OpenSeesPy."""

import ast
import json
import subprocess
import sys

import pytest

import tsuriai as ts
from support import needs_opensees, one_storey, random_building, spring
from tsuriai.output.opensees import opensees_script


def _peak_drifts(path):
    done = subprocess.run([sys.executable, path], capture_output=True, text=True, check=True)
    return json.loads(done.stdout)["peak_drift"]


@needs_opensees
@pytest.mark.parametrize("seed", range(24))
def test_random_buildings_agree_with_opensees(tmp_path, strong_part, seed):
    rules = ["elastic", "bilinear", "trilinear", "slip", "clough"]
    building = random_building(seed, rules, cracks=False)
    run, script = ts.run(building, strong_part), tmp_path / "model.py"
    script.write_text(opensees_script(building, strong_part, None, False), encoding="utf-8")
    assert not run.collapsed
    assert run.peak_drift == pytest.approx(_peak_drifts(script), rel=1e-6)


@needs_opensees
def test_the_export_command_writes_a_script_that_agrees(cli):
    arguments = "example:rc5", "sample:pacoima", "--component", "164", "--trim", "0,12"
    assert cli("export", *arguments, "--out", "model.py").code == 0
    (run,) = cli("run", *arguments, "--json").json["runs"]
    expected = [storey["peak_drift"] for storey in run["storeys"]]
    assert _peak_drifts("model.py") == pytest.approx(expected, rel=1e-6)


def test_a_rule_that_opensees_lacks_is_never_swapped_silently(cli):
    refused, swapped = (
        cli("export", "example:oscillator"),
        cli("export", "example:oscillator", "--substitute"),
    )
    assert (refused.code, refused.out) == (2, "")
    assert "no equal of the takeda rule" in refused.err
    assert "WILL DIFFER" in swapped.err
    assert "WILL DIFFER" in swapped.out


def test_a_name_cannot_become_code(strong_part):
    name = '"""\nraise SystemExit(\'三\')\\'
    script = opensees_script(one_storey(spring("bilinear"), name=name), strong_part, None, False)
    first = next(node for node in ast.parse(script).body if isinstance(node, ast.Assign))
    assert first.value.value == name
