"""What programs may rely on. A name may be added here, but never changed or removed."""

import inspect
import os
import re
import subprocess
from pathlib import Path

import pytest

import tsuriai as ts
from support import TSURIAI, python
from tsuriai.base.results import Result

RUN = "record component scale step collapsed ve energy storeys"
RUN_STOREY = (
    "peak_drift residual_drift peak_shear peak_acceleration frame_work damper_work frame_eta "
    "damper_eta cycles"
)
COMMANDS = (
    "verify energy run loop record spectrum cycles wave ductility compare dampers braces "
    "connection ida study report export example fatigue fit"
)


def assert_holds(document, keys):
    assert set(keys.split()) <= document.keys()


def test_the_public_names():
    names = (
        "Building InputError InputWarning Plane Record Response Runs Section Spring Storey "
        "Verification Viscous __version__ beam_limit check check_connection code_spectrum "
        "column_limit compare_motions compare_rules cycles ductility_index ductility_study "
        "energy_method export fit_cyclic fit_pushover floor_spectra ida inelastic_spectrum level "
        "load loop match measures oscillators plots pushover read_model read_record read_records "
        "report rotd50 rules run run_many save scatter select sequence size_braces size_dampers "
        "spectrum strengthen study verify wave"
    )
    assert sorted(ts.__all__) == names.split()
    assert all(getattr(ts, name) for name in names.split())


def public_callables():
    found = {name: getattr(ts, name) for name in ts.__all__}
    found |= {f"plots.{name}": getattr(ts.plots, name) for name in ts.plots.__all__}
    return [pytest.param(item, id=name) for name, item in found.items() if callable(item)]


@pytest.mark.parametrize("public", public_callables())
def test_help_explains_every_parameter(public):
    text = inspect.getdoc(public)
    assert text
    if inspect.isclass(public) and issubclass(public, Exception | Result):
        return
    explained = re.findall(r"\w+", " ".join(re.findall(r"(?m)^([\w*, ]+) : ", text)))
    parameters = inspect.signature(public).parameters
    assert [name for name in parameters if name not in explained] == []
    assert not re.search(r"Any|numpy\._typing", str(inspect.signature(public)))


def test_the_main_job(cli):
    outcome = cli("verify", "example:steel9-bare", "--match")
    assert outcome.code == 0
    assert "sample records are used, matched" in outcome.err
    assert "The design passes the energy method, but exceeds its storey limits" in outcome.out
    assert "input distribution cycles" in " ".join(outcome.out.split())


def test_json_is_ascii_and_keeps_every_character(cli):
    Path("記録𠮷.csv").write_text("time [s],acc [gal]\n0,0\n0.01,10\n0.02,-10\n0.03,0\n")
    outcome = cli("record", "記録𠮷.csv", "--json")
    assert outcome.out.isascii()
    assert outcome.json["records"][0]["name"].startswith("記録𠮷")


def test_the_json_of_verify(cli):
    found = cli("verify", "example:rc5", "sample:sylmar", "--json").json
    method, run = found["energy_method"], found["runs"][0]
    assert method == cli("energy", "example:rc5", "--json").json
    assert_holds(method, "velocity period input_energy elastic_energy plastic_energy margin")
    assert_holds(method["storeys"][0], "ai s p energy frame_energy frame_capacity frame_eta")
    assert_holds(method["storeys"][0], "damper_energy damper_eta peak_drift converted_is ok")
    assert_holds(run, f"{RUN} step_error ve_over_sv cycle_factor")
    assert_holds(run["energy"], "input kinetic damping recoverable plastic damage balance_error")
    assert_holds(run["storeys"][0], f"{RUN_STOREY} predicted_drift drift_ratio")
    assert list(run["storeys"][0]["factors"]) == ["input", "distribution", "cycles"]
    assert (len(found["periods"]), run["storeys"][1]["damper_work"]) == (5, None)


def test_the_json_of_records_and_spectra(cli):
    (record, _) = cli("record", "sample:sylmar", "--json").json["records"]
    assert_holds(record, "name component samples dt scale pga pgv arias significant_duration")
    elastic = cli(
        "spectrum", "sample:sylmar", "--periods", "0.5,1", "--damping", "0.02,0.1", "--json"
    ).json
    assert (elastic["periods"], [r["damping"] for r in elastic["records"]]) == (
        [0.5, 1],
        [0.02, 0.1] * 2,
    )
    assert_holds(elastic["records"][0], "sd sv sa psv psa ve")
    options = "--periods", "0.5", "--ductility", "2", "--rule", "trilinear", "--json"
    (inelastic, _) = cli("spectrum", "sample:sylmar", *options).json["records"]
    assert_holds(inelastic, "sd sv sa psv psa ve strength plastic_energy cycles")


@pytest.mark.parametrize(
    "command",
    [
        "energy example:steel9 --levels 1,2",
        "run example:rc5 sample:sylmar",
        "record sample:sylmar",
        "spectrum sample:sylmar",
        "spectrum sample:sylmar --strength 0.02 --periods 0.2:1:5",
        "cycles sample:sylmar",
        "ductility example:oscillator sample:sylmar --pgv 0.5 --strengths 0.1,0.2",
        "compare example:rc5 sample:sylmar --pgv 0.5",
        "dampers example:rc5-bare sample:sylmar --pgv 0.3 --drift 1/200",
        "ida example:oscillator sample:sylmar --scales 1:60:9 --p-delta --out a.h5",
        "loop example:spring path.csv",
    ],
)
def test_a_command_prints_a_table_and_writes_csv_and_a_plot(cli, command):
    Path("path.csv").write_text("drift [mm]\n10\n-30\n40\n")
    outcome = cli(*command.split(), "--csv", "t.csv", "--plot", "p.png")
    assert outcome.code == 0, outcome.err
    assert "───" in outcome.out
    assert "nan" not in outcome.out
    assert "\x1b" not in outcome.out + outcome.err
    assert len(Path("t.csv").read_text("utf-8").splitlines()) > 2
    assert Path("p.png").stat().st_size > 5000


@pytest.mark.parametrize("command", [*COMMANDS.split(), "fit cyclic", "fatigue beam"])
def test_every_command_has_help(cli, command):
    assert cli(*command.split(), "--help").out.startswith(f"Usage: tsuriai {command}")


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("verify missing.toml", "missing.toml: there is no such file"),
        ("verify example:steel", "Did you mean 'steel9'"),
        ("verify example:rc5 missing.csv", "missing.csv: there is no such file"),
        ("verify example:rc5 sample:kobe", "unknown sample"),
        ("verify example:rc5 --step -1", "step must be above 0"),
        ("verify example:rc5 --step nan", "--step: expected a number"),
        ("verify example:rc5 --pgv 50", "kine"),
        ("verify example:rc5 --lang fr", "unknown language"),
        ("verify example:rc5 --out no/such.h5", "does not exist"),
        ("verify example:rc5 --plot p.jpg", "must end in"),
        ("verify example:rc5 --cycle-factor 0", "cycle_factor must be above 0"),
        ("verify example:rc5 wave:x", "expected a seed"),
        ("energy example:rc5 --cycle-factor records", "go together"),
        ("energy .", "cannot be read"),
        ("spectrum sample:sylmar --periods 0", "period must be above 0"),
        ("spectrum sample:sylmar --damping -0.1", "damping must be at least 0"),
        ("spectrum sample:sylmar --rule takeda", "needs --ductility"),
        ("spectrum sample:sylmar --ductility 0.5", "ductility must be at least 1"),
        ("wave w.csv --soil 4", "soil must be"),
        ("wave w.csv --phase sample:sylmar", "choose --component"),
        ("dampers example:rc5 --drift 1/200", "has a damper already"),
        ("ida example:rc5 sample:sylmar --scales 1,-2 --out a.h5", "must be above 0"),
        ("report missing.h5 r.html", "no such file"),
    ],
)
def test_bad_input_exits_2_and_writes_nothing(cli, command, message):
    outcome = cli(*command.split())
    assert (outcome.code, outcome.out, list(Path().iterdir())) == (2, "", [])
    assert message in outcome.err


def test_strict_exits_1_when_a_check_does_not_hold(cli):
    Path("weak.toml").write_text(
        cli("example", "rc5").out.replace("0.0175", "0.009"), encoding="utf-8"
    )
    assert [cli("energy", *more).code for more in (["weak.toml"], ["weak.toml", "--strict"])] == [
        0,
        1,
    ]
    for command in ("verify", "run"):
        codes = [
            cli(command, "example:rc5", "sample:sylmar", "--scale", s, "--strict").code
            for s in (1, 30)
        ]
        assert codes == [0, 1]


@pytest.mark.parametrize("arguments", [["--help"], ["energy", "example:rc5"]])
def test_light_commands_load_no_heavy_library(arguments):
    code = (
        "import atexit, sys; from tsuriai.cli import main;"
        "heavy = {'llvmlite', 'matplotlib', 'scipy', 'h5py'};"
        "atexit.register(lambda: print(heavy & set(sys.modules)));"
        f"main({arguments})"
    )
    assert python(code).stdout.endswith("set()\n")


def test_a_shift_jis_console_gets_the_table():
    env = os.environ | {"PYTHONIOENCODING": "cp932"}
    done = subprocess.run(
        [*TSURIAI, "energy", "example:rc5"], env=env, capture_output=True, check=True
    )
    assert "Margin 1.31" in done.stdout.decode("cp932")


def test_progress_shows_on_a_terminal(tmp_path):
    pty = pytest.importorskip("pty", reason="this system has no pseudo-terminals")
    reader, writer = pty.openpty()
    command = [
        *TSURIAI,
        "ida",
        "example:oscillator",
        "sample:sylmar",
        "--scales",
        "1,2",
        "--out",
        tmp_path / "a.h5",
    ]
    process = subprocess.Popen(
        command, stdout=subprocess.DEVNULL, stderr=writer, env=os.environ | {"TERM": "xterm"}
    )
    os.close(writer)
    shown = b""
    with pytest.raises(OSError, match="Input/output"):
        while chunk := os.read(reader, 4096):
            shown += chunk
    assert (process.wait(), b"4 runs" in shown, b"100%" in shown) == (0, True, True)
