"""Every command and function that takes a building works on each kind, or refuses it by name."""

import inspect
import json
from functools import cache
from pathlib import Path

import pytest
import typer

import tsuriai as ts
from support import spring
from tsuriai.cli.program import app_for
from tsuriai.structure.model_text import model_text

SITE = {"soil": 2, "period_factor": 1.2, "concentration": 4, "procedure": "cyclic"}
STEEL = {"yield_strength": 235, "strength_factor": 1.1}
KINDS = ["storeys", "isolated", "members", "fishbone", "bending", "soil"]
RECORD = "sample:el-centro --component 180 --trim 0,6"


@cache
def building_of(kind):
    storeys = [
        ts.Storey(mass=60, height=4, frame=spring("bilinear", force, 0.03, limit_drift=0.09))
        for force in (520, 340)
    ]
    changes = {}
    if kind == "isolated":
        bearings, lead = spring("elastic", 500, 1, limit_drift=0.6), spring("bilinear", 70, 0.01)
        storeys.insert(0, ts.Storey(mass=60, height=1, isolation=True, frame=bearings, damper=lead))
    elif kind == "members":
        storeys = [ts.Storey(mass=60, height=4)] * 2
        changes["planes"] = [{"spans": [6], "columns": [["C", "C"]] * 2, "beams": [["G"]] * 2}]
        changes["sections"] = {
            "C": {"shape": "box-400x400x16", **STEEL},
            "G": {"shape": "H-500x200x10x16", "detail": "scallop", "load": 25, **STEEL},
        }
    elif kind == "fishbone":
        changes["moment_frame"] = {}
    elif kind == "bending":
        storeys = [storey.replace(bending_stiffness=5e6) for storey in storeys]
    elif kind == "soil":
        changes["foundation"] = {"mass": 80, "sway_stiffness": 2e5, "rocking_stiffness": 8e6}
    return ts.Building(name=kind, storeys=storeys, energy_method=SITE, **changes)


COMMANDS = {
    "verify": f"m.toml {RECORD} --match --details --out r.h5 --csv r.csv",
    "energy": "m.toml --levels 1",
    "pushover": "m.toml",
    "run": f"m.toml {RECORD} --floor-spectra --periods 0.5 --out r.h5 --histories --csv r.csv",
    "check": "project.toml",
    "cycles": f"{RECORD} --model m.toml",
    "wave": "--model m.toml --target energy --level rare wave.csv",
    "select": "sample:el-centro sample:pacoima --model m.toml --count 2",
    "ductility": f"m.toml {RECORD}",
    "compare": f"m.toml {RECORD} --rule bilinear,clough",
    "strengthen": f"m.toml {RECORD} --scale 3 --damper-drift 1/800",
    "dampers": f"m.toml {RECORD} --scale 2 --drift 1/100",
    "braces": "m.toml --count 0,2 --angle 35 --yield-strength 235 --core-share 0.25 --area 400mm2 "
    "--stiffness-factor 2 --drift 1/100",
    "ida": f"m.toml {RECORD} --scales 1,6 --p-delta --out r.h5",
    "study": "study.toml --out r.h5",
    "export": f"m.toml {RECORD}",
}
WITHOUT_A_BUILDING = {"loop", "record", "spectrum", "connection", "report", "example"}
WITHOUT_A_BUILDING |= {"fatigue", "fit"}
PROJECT = """[[model]]\nname = "X"\nfile = "m.toml"
[[level]]\nname = "2"\nrecords = [{ file = "sample:el-centro", component = "180", trim = [0, 6] }]
criteria = { drift = "1/50" }
"""
STUDY = """model = "m.toml"
[parameters]\nstrength = [0.9, 1]\nstiffness = 1.1\nweak_storey = 2\nweak_factor = 0.8
[[record]]\nfile = "sample:el-centro"\ncomponent = "180"\ntrim = [0, 6]
"""


def refusal(command, kind):
    """Return the words with which a command must refuse a kind, or None if it must work."""
    if command == "pushover" and kind != "members":
        return "needs a frame of members"
    if command == "ductility":
        return "frame of members" if kind == "members" else "needs one storey"
    return {
        ("dampers", "members"): "frame of members",
        ("dampers", "isolated"): "isolation storey",
    }.get((command, kind))


def test_the_table_has_every_command():
    assert COMMANDS.keys() | WITHOUT_A_BUILDING == typer.main.get_command(app_for()).commands.keys()


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("command", COMMANDS)
def test_a_command_works_or_refuses_by_name(cli, command, kind):
    files = {"m": model_text(building_of(kind)), "project": PROJECT, "study": STUDY}
    for name, text in files.items():
        Path(f"{name}.toml").write_text(text, encoding="utf-8")
    arguments = COMMANDS[command].split()
    if command == "braces" and kind == "isolated":
        arguments[2] = "0,0,2"
    outcome = cli(command, *arguments)
    if words := refusal(command, kind):
        assert (outcome.code, words in outcome.err) == (2, True), outcome.err
        return
    assert outcome.code == 0, outcome.err
    assert " nan" not in outcome.out or command == "export"
    if "r.h5" in arguments:
        assert ts.load("r.h5").building == building_of(kind).replace(p_delta=command == "ida")


@pytest.mark.parametrize("kind", KINDS[2:5])
@pytest.mark.parametrize("command", ["verify", "run", "ida"])
def test_reports_plots_and_json_of_each_kind(cli, command, kind):
    Path("m.toml").write_text(model_text(building_of(kind)), encoding="utf-8")
    outcome = cli(command, *COMMANDS[command].split(), "--json", "--plot", "p.png")
    assert json.loads(outcome.out)["runs"][0]["storeys"][0]["peak_drift"] > 0
    assert cli("report", "r.h5", "r.html").code == 0
    words = {"members": "H-500x200x10x16", "fishbone": "weak floor", "bending": "shear part"}[kind]
    assert words in Path("r.html").read_text(encoding="utf-8")


def calls(building, record):
    sizes = {"angle": 35, "yield_strength": 235, "core_share": 0.25, "area": 4e-4, "drift": 0.04}
    count = [2 * (not storey.isolation) for storey in building.storeys]
    return {
        "code_spectrum": lambda: ts.code_spectrum([1.0], building=building),
        "compare_motions": lambda: ts.compare_motions(building),
        "compare_rules": lambda: ts.compare_rules(building, [record], rules=["bilinear", "clough"]),
        "ductility_study": lambda: ts.ductility_study(building, [record]),
        "energy_method": lambda: ts.energy_method(building),
        "export": lambda: ts.export(building, record),
        "ida": lambda: ts.ida(building, [record], [1, 2]),
        "level": lambda: ts.level(building, [record]),
        "match": lambda: ts.match(building, [record]),
        "pushover": lambda: ts.pushover(building),
        "run": lambda: ts.run(building, record),
        "run_many": lambda: ts.run_many([building, building], [record]),
        "scatter": lambda: ts.scatter(building, strength=0.1, stiffness=0.1, mass=0.1, count=2),
        "size_braces": lambda: ts.size_braces(building, count=count, stiffness_factor=2, **sizes),
        "size_dampers": lambda: ts.size_dampers(building, [record.scaled(2)], 0.04),
        "strengthen": lambda: ts.strengthen(building, [record], damper_drift="1/800"),
        "verify": lambda: ts.verify(building, [record], cycle_factor=1.5),
    }


def test_the_table_has_every_function():
    functions = {name: getattr(ts, name) for name in ts.__all__}
    taking = {
        name
        for name, function in functions.items()
        if inspect.isfunction(function) and "building" in inspect.signature(function).parameters
    }
    only_for_the_site = {"read_record", "read_records", "select", "wave", "cycles"}
    assert taking - only_for_the_site == calls(building_of("storeys"), None).keys()


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("name", sorted(calls(building_of("storeys"), None)))
def test_a_function_works_or_refuses_by_name(strong_part, name, kind):
    commands = {
        "compare_rules": "compare",
        "ductility_study": "ductility",
        "size_dampers": "dampers",
    }
    call = calls(building_of(kind), strong_part)[name]
    if words := refusal(commands.get(name, name), kind):
        with pytest.raises(ts.InputError, match=words):
            call()
    else:
        result = call()
        assert result is not None
        assert isinstance(getattr(result, "_repr_html_", str)(), str)
