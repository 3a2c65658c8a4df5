"""Python does what the commands do. The options are read off the commands, so none is missed."""

import dataclasses
import inspect
import re
from functools import reduce

import pytest
import typer

import tsuriai as ts
from support import ROOT
from tsuriai.cli.program import app_for
from tsuriai.cli.record_flags import RecordFlags
from tsuriai.output.documents import document

# The functions of each command, where they are not just the one of its own name.
FUNCTIONS = {
    "braces": "size_braces",
    "compare": "compare_rules",
    "connection": "check_connection",
    "dampers": "size_dampers",
    "ductility": "ductility_study",
    "energy": "energy_method",
    "example": "read_model",
    "fatigue beam": "beam_limit",
    "fatigue column": "column_limit",
    "fit cyclic": "fit_cyclic",
    "fit pushover": "fit_pushover",
    "record": "measures",
    "run": "run_many",
    "spectrum": "spectrum inelastic_spectrum",
}
# Options that Python has under another name: an argument of the command's function, or a public
# function with any argument of it. Those of Building change the model.
ELSEWHERE = {
    "--as-frame": "Building.moment_frame",
    "--damping": "Building.damping",
    "--model": "building",
    "--p-delta": "Building.p_delta",
    "--rule": "rules",
    "cycles --model": "band",
    "cycles --periods": "band",
    "dampers --drift": "target_drift",
    "ductility --index": "ductility_index.inverse",
    "ductility --mu": "ductility_index.",
    "energy --levels": "compare_motions.levels",
    "ida --scales": "intensities",
    "run --floor-spectra": "floor_spectra.",
    "run --periods": "floor_spectra.periods",
    "spectrum --rotd50": "rotd50.",
}
# These only say where the result goes, how much of it is shown, and what the exit code is.
OUTPUT = {"csv", "details", "force", "json", "lang", "out", "plot", "report", "strict"}
RUNS_A_FILE = "--rules"  # of the user's own rules, which a program imports
RECORD_FLAGS = {field.name for field in dataclasses.fields(RecordFlags)}


def options(group, prefix=""):
    for name, command in group.commands.items():
        if hasattr(command, "commands"):
            yield from options(command, f"{name} ")
        else:
            flags = [p.opts[0] for p in command.params if p.param_type_name == "option"]
            yield pytest.param(prefix + name, flags, id=prefix + name)


def arguments(names):
    functions = (reduce(getattr, name.split("."), ts) for name in names.split())
    return {key for function in functions for key in inspect.signature(function).parameters}


@pytest.mark.parametrize(("command", "flags"), [*options(typer.main.get_command(app_for()))])
def test_every_option_is_an_argument(command, flags):
    own = arguments(FUNCTIONS.get(command, command))

    def is_in_python(flag):
        name = flag[2:].replace("-", "_")
        if name in own | OUTPUT or flag == RUNS_A_FILE:
            return True
        if name in RECORD_FLAGS:
            return name in arguments("read_records")
        other = ELSEWHERE.get(f"{command} {flag}") or ELSEWHERE.get(flag, flag)
        function, _, argument = other.rpartition(".")
        return argument in ({"", *arguments(function)} if function else own)

    assert [flag for flag in flags if not is_in_python(flag)] == []


def test_a_flag_in_a_message_turns_into_an_argument_that_exists():
    known = arguments(
        " ".join(name for name in ts.__all__ if inspect.isfunction(getattr(ts, name)))
    )
    source = ROOT / "src" / "tsuriai"
    files = [
        p for p in source.rglob("*.py") if p.relative_to(source).parts[0] not in ("cli", "output")
    ]
    flags = {f for p in files for f in re.findall(r"[ \"(](--[a-z][a-z-]+)", p.read_text("utf-8"))}
    spelt = {flag: str(ts.InputError(flag)).partition("=")[0] for flag in flags}
    assert {
        flag: name for flag, name in spelt.items() if name not in known | arguments("Building")
    } == {}


def test_a_message_names_the_flag_in_a_command_and_the_argument_in_python(cli):
    assert "--dt 0.5 contradicts" in cli("record", "sample:sylmar", "--dt", 0.5).err
    with pytest.raises(ts.InputError, match=r"dt=0\.5 contradicts .* overrule=True"):
        ts.read_records("sample:sylmar", dt=0.5)
    with pytest.raises(ts.InputError, match="building="):
        ts.read_records("sample:sylmar", match=True)


def test_every_source_reads_as_in_a_command(cli, steel9):
    sources = ["wave:soil=2,level=rare,seed=1", "assumed:1", "sample:corralitos"]
    runs = cli("run", "example:steel9", *sources, "--match", "--json").json["runs"]
    records = ts.read_records(sources, building=steel9, match=True)
    assert [(r.name, r.scale) for r in records] == [(run["record"], run["scale"]) for run in runs]


def test_verify_takes_a_damping_and_sources(cli, steel9):
    found = cli("verify", "example:steel9", "sample:corralitos", "--damping", 0.05, "--json").json
    result = ts.verify(steel9, "sample:corralitos", damping=0.05)
    assert document(result)["runs"] == found["runs"]
    assert "--" not in result.summary.sentence
