"""A rule of the user's own, everywhere that a rule can go."""

import json
import math
import pickle
import random
import re

import numpy as np
import pytest

import tsuriai as ts
from support import G, one_storey, python, same, spring
from tsuriai.rules import Parameter, check_rule, force_at, hold_between, hold_until, rule, set_line
from tsuriai.structure.rules import RULES
from tsuriai.structure.rules.own import adopt, packed

SOURCE = """
import math
from tsuriai.rules import force_at, hold_between, hold_until, rule, set_line

RANGE = 2

def unload(spring, drift, direction):
    set_line(spring, drift, force_at(spring, drift), spring.stiffness)
    hold_between(spring, drift, drift + RANGE * direction * spring.yield_drift)

@rule("my-bilinear", parameters={"slope_ratio": 0.0})
def turn(spring, drift, direction):
    if spring.direction == 0:
        set_line(spring, drift, force_at(spring, drift), spring.slope_ratio * spring.stiffness)
        hold_until(spring, direction * math.inf, direction)
    else:
        unload(spring, drift, direction)
"""
SIZE = {"yield_force": 100, "yield_drift": 0.01}


@pytest.fixture(autouse=True)
def _forget_own_rules():
    yield
    for name in [name for name, known in RULES.items() if not known.built_in]:
        del RULES[name]


@pytest.fixture
def notebook():
    cells = {"__name__": "__main__"}
    exec(SOURCE, cells)
    return cells


def mine(slope=0.05):
    return ts.Spring(rule="my-bilinear", slope_ratio=slope, **SIZE)


@pytest.mark.parametrize("slope", [0.05, -0.2])
def test_a_copy_of_bilinear_gives_its_answers_everywhere(notebook, strong_part, slope):
    twin, path = spring("bilinear", post_yield=slope), [0.03, -0.04, 0.01, 0.08, 0]
    assert ts.loop(mine(slope), path).force == pytest.approx(ts.loop(twin, path).force, abs=1e-9)
    settings = {"period": [0.3, 0.8], "strength": [[0.1], [0.3]]}
    own = ts.oscillators(strong_part, rule="my-bilinear", slope_ratio=slope, **settings)
    known = ts.oscillators(strong_part, post_yield=slope, **settings)
    assert own.peak_drift == pytest.approx(known.peak_drift, rel=1e-9)
    assert (own.collapsed == known.collapsed).all()
    assert known.collapsed.any() == (slope < 0)


def test_it_has_a_spectrum_and_a_place_in_a_comparison(notebook, strong_part):
    settings = {"periods": [0.5], "strength": 0.2}
    own = ts.inelastic_spectrum(strong_part, rule="my-bilinear", slope_ratio=0.1, **settings)
    assert own.sd == pytest.approx(
        ts.inelastic_spectrum(strong_part, post_yield=0.1, **settings).sd
    )
    building = one_storey(spring("bilinear", post_yield=0.05))
    result = ts.compare_rules(building, [strong_part], rules=[mine(0.05), mine(0.3)])
    assert [effect.label for effect in result.rules] == [
        "bilinear",
        "my-bilinear:slope_ratio=0.05",
        "my-bilinear:slope_ratio=0.3",
    ]
    assert result.rules[1].peak_drift.ratio == pytest.approx(1, rel=1e-9)
    assert abs(result.rules[2].peak_drift.ratio - 1) > 0.01


def test_a_changed_constant_or_definition_reaches_a_building_that_has_run(notebook, strong_part):
    building = one_storey(mine())
    first = ts.run(building, strong_part).peak_drift
    notebook["RANGE"] = 1
    assert ts.run(building, strong_part).peak_drift != pytest.approx(first)
    exec(SOURCE, notebook)
    assert ts.run(building, strong_part).peak_drift == first


def test_the_work_that_a_rule_reads_is_true_in_every_kernel(strong_part):
    @rule("tiring")
    def turn(spring, drift, direction):
        force = force_at(spring, drift)
        if spring.direction == 0:
            set_line(spring, drift, force, 0.0)
            hold_until(spring, direction * math.inf, direction)
        else:
            strength = spring.yield_force / (1 + spring.work / spring.yield_force / 0.2)
            set_line(spring, drift, force, spring.stiffness)
            hold_between(spring, drift, drift + (direction * strength - force) / spring.stiffness)

    tested = ts.Spring(rule="tiring", **SIZE)
    assert ts.loop(tested, [0.03, -0.03]).force[1] == pytest.approx(-100 / (1 + 2.5 / 20))
    run = ts.run(one_storey(tested, damping={"ratio": 0.05}), strong_part, step=0.005)
    settings = {
        "period": 2 * math.pi * math.sqrt(50 / 10_000),
        "strength": 100 / 50 / G,
        "step": 0.005,
    }
    alone = ts.oscillators(strong_part, rule="tiring", **settings)
    assert alone.ductility > 3
    assert alone.peak_drift == pytest.approx(run.peak_drift[0], rel=1e-9)


@pytest.mark.parametrize(("slope", "p_delta"), [(-0.1, False), (-0.05, True), (0.001, True)])
def test_it_collapses_when_the_built_in_rule_does(notebook, strong_part, slope, p_delta):
    records = [strong_part.scaled(scale) for scale in (0.3, 1, 2, 4, 8, 16)]
    own, known = (
        ts.run_many(one_storey(frame, p_delta=p_delta), records).column("collapse_time")
        for frame in (mine(slope), spring("bilinear", post_yield=slope))
    )
    assert 0 < np.isfinite(known).sum() < len(records)
    assert own == pytest.approx(known, nan_ok=True)


def test_a_frame_s_members_take_it_and_their_results_open_without_it(
    notebook, strong_part, tmp_path
):
    office, records = ts.read_model("example:office8"), [strong_part.scaled(2)]
    choices = ["my-bilinear:slope_ratio=0.001", "origin"]
    _, own, origin = ts.compare_rules(office, records, rules=choices).rules
    assert own.plastic_energy.ratio == pytest.approx(1, rel=1e-6)
    assert abs(origin.plastic_energy.ratio - 1) > 0.05
    ts.save(own.runs, tmp_path / "runs.h5")
    del RULES["my-bilinear"]
    ts.report(ts.load(tmp_path / "runs.h5"), tmp_path / "runs.html")


def test_it_runs_on_a_cluster_that_has_never_seen_it(notebook, strong_part):
    distributed = pytest.importorskip("distributed", reason="Dask is not installed")
    given = one_storey(mine()), [strong_part], [1, 2]
    with distributed.LocalCluster(
        n_workers=1, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    ) as cluster:
        assert same(ts.ida(*given, scheduler=cluster.scheduler_address), ts.ida(*given))


def _stuck(spring, drift, direction):
    hold_between(spring, drift, drift)


def _jumping(spring, drift, direction):
    set_line(spring, drift, 0.5 * force_at(spring, drift), 0.0)
    hold_until(spring, direction * math.inf, direction)


def _creeping(spring, drift, direction):
    hold_until(spring, drift + direction * 1e-12, direction)


def _dividing(spring, drift, direction):
    set_line(spring, drift, force_at(spring, drift), spring.stiffness / spring.crack_force)
    hold_until(spring, direction * math.inf, direction)


@pytest.mark.parametrize(
    ("turn", "fault"),
    [
        (_stuck, "never leads on"),
        (_jumping, "jumps in force"),
        (_creeping, "a million corners"),
        (_dividing, "not a number"),
    ],
)
def test_a_bad_rule_is_an_error_that_names_it_and_the_drift(turn, fault, strong_part):
    rule("bad")(turn)
    bad = ts.Spring(rule="bad", **SIZE)
    for work in (
        lambda: ts.loop(bad, [0.03]),
        lambda: ts.run_many(one_storey(bad), [strong_part] * 20, threads=2),
        lambda: ts.oscillators(strong_part, rule="bad", period=0.5, strength=0.1),
    ):
        said = rf"the bad rule: at a drift of -?0\.\d+ m \(-?1 yield drifts\) .*{fault}"
        with pytest.raises(ts.InputError, match=said) as caught:
            work()
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_a_rule_may_print_and_its_own_errors_come_through():
    code = f"""
import tsuriai as ts
from tsuriai.rules import hold_between, hold_until, rule

@rule("talking")
def talking(spring, drift, direction):
    print(drift)
    hold_between(spring, -1.0, 1.0)

@rule("reaching")
def reaching(spring, drift, direction):
    hold_until(spring, spring.peak_drift[int(1000 * drift)], direction)

@rule("refusing")
def refusing(spring, drift, direction):
    raise ValueError("not that far")

for name in ("talking", "reaching", "refusing"):
    try:
        print(ts.loop(ts.Spring(rule=name, **{SIZE}), [0.03]).force[0])
    except (IndexError, ValueError) as error:
        print(repr(error))
"""
    for _ in ("compiled", "kept"):
        *printed, force, index_error, value_error = python(code).stdout.splitlines()
        assert (set(printed), float(force)) == ({"0.01"}, 300)
        assert index_error.startswith("IndexError")
        assert value_error == "ValueError('not that far')"


def _misspelling(spring, drift, direction):
    spring.count += 1


def _allocating(spring, drift, direction):
    hold_until(spring, np.linspace(drift, 1, 5)[1], direction)


def _undefined(spring, drift, direction):
    hold_for_ever(spring)  # noqa: F821


@pytest.mark.parametrize(
    ("turn", "cause"),
    [(_misspelling, "a spring has no count"), (_allocating, ""), (_undefined, "hold_for_ever")],
)
def test_a_rule_that_does_not_compile_gets_a_short_error(turn, cause):
    rule("bad")(turn)
    with pytest.raises(
        ts.InputError, match=f"the bad rule: it does not compile.*{cause}"
    ) as caught:
        ts.loop(ts.Spring(rule="bad", **SIZE), [0.03])
    assert len(str(caught.value)) < 500


@pytest.mark.parametrize(
    ("name", "settings", "cause"),
    [
        ("takeda", {}, "a built-in rule has that name"),
        ("My Rule", {}, "small letters"),
        ("mine", {"state": ["slope"]}, "a spring has a slope already"),
        ("mine", {"parameters": {"limit_eta": 1}}, "a spring has a limit_eta already"),
        ("mine", {"parameters": {"a": Parameter(2, most=1)}}, "a must be at most 1"),
        ("mine", {"state_by_side": list("abcdefghi")}, "more than 16 numbers"),
    ],
)
def test_a_bad_declaration_is_refused(name, settings, cause):
    with pytest.raises(ts.InputError, match=cause):
        rule(name, **settings)(_stuck)


def test_a_spring_takes_its_own_rule_s_keys_and_no_others(notebook):
    with pytest.raises(ts.InputError, match="the bilinear rule has no slope_ratio"):
        spring("bilinear", slope_ratio=0.1)
    with pytest.raises(ts.InputError, match="Did you mean 'slope_ratio'"):
        ts.Spring(rule="my-bilinear", slope_rate=0.1, **SIZE)
    with pytest.raises(ts.InputError, match="has no crack point"):
        mine().replace(crack_force=30, crack_drift=0.001)
    with pytest.raises(ts.InputError, match="unknown rule 'other'"):
        ts.Spring(rule="other", its_key=1, **SIZE)


def test_check_rule_passes_a_good_rule_and_shows_where_a_bad_one_fails(notebook):
    assert "energy" in check_rule("my-bilinear:slope_ratio=0.1", paths=20)

    @rule("gap", parameters={"gap": 0.02})
    def turn(spring, drift, direction):
        force = force_at(spring, drift)
        if spring.direction == 0:
            set_line(spring, drift, force, 0.0)
            hold_until(spring, direction * math.inf, direction)
        else:
            set_line(spring, drift, force, spring.stiffness)
            hold_between(spring, drift, drift + direction * spring.gap)

    with pytest.raises(ts.InputError, match=r'the gap rule: it fails "scaling".*\[.*\] m'):
        check_rule("gap", paths=20)
    assert "scaling" not in check_rule("gap", paths=20, skip=["scaling"])


def test_a_rule_travels_whole_to_a_worker(notebook):
    sent, fingerprint = packed([RULES["my-bilinear"]]), RULES.pop("my-bilinear").fingerprint
    notebook.clear()
    adopt(sent)
    assert RULES["my-bilinear"].fingerprint == fingerprint
    assert ts.loop(mine(), [0.03, 0]).force == pytest.approx([110, -95])


def test_a_campaign_does_not_resume_under_a_changed_rule(notebook, strong_part, tmp_path):
    def campaign():
        return ts.ida(
            one_storey(mine()), [strong_part], intensities=[0.2, 0.4], out=tmp_path / "ida.h5"
        )

    assert len(campaign()) == len(campaign()) == 2
    notebook["RANGE"] = 1.5
    with pytest.raises(ts.InputError, match="rules"):
        campaign()
    with pytest.warns(ts.InputWarning, match="the my-bilinear rule has changed"):
        ts.load(tmp_path / "ida.h5")


def test_results_open_and_report_where_the_rule_is_not_defined(notebook, strong_part, tmp_path):
    runs = ts.run_many(one_storey(mine()), [strong_part])
    ts.save(runs, tmp_path / "runs.h5")
    del RULES["my-bilinear"]
    stored = ts.load(tmp_path / "runs.h5")
    assert stored.building.storeys[0].frame.slope_ratio == 0.05
    assert stored[0].peak_drift == runs[0].peak_drift
    ts.report(stored, tmp_path / "runs.html")
    assert "slope ratio" in (tmp_path / "runs.html").read_text(encoding="utf-8")
    for again in (mine, lambda: ts.run(stored.building, strong_part)):
        with pytest.raises(ts.InputError, match="unknown rule 'my-bilinear'"):
            again()


def test_commands_take_a_file_of_rules(cli, tmp_path):
    (tmp_path / "mine.py").write_text(SOURCE)
    given = (
        "sample:el-centro",
        "--component",
        "180",
        "--strength",
        "0.2",
        "--periods",
        "0.5",
        "--json",
    )
    assert "unknown rule" in cli("spectrum", *given, "--rule", "my-bilinear").err
    own = cli(
        "spectrum", *given, "--rule", "my-bilinear:slope_ratio=0.1", "--rules", tmp_path / "mine.py"
    )
    known = cli("spectrum", *given, "--post-yield", "0.1")
    (first,), (second,) = (json.loads(each.out)["records"] for each in (own, known))
    assert first["sd"] == pytest.approx(second["sd"])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x = 1", "defines no rule"),
        ("\n1 / 0", "line 2: ZeroDivisionError"),
        ("def", "SyntaxError"),
    ],
)
def test_a_bad_file_of_rules_gets_an_error_that_names_it(cli, tmp_path, text, cause):
    (tmp_path / "mine.py").write_text(text)
    said = cli("energy", "example:steel9", "--rules", tmp_path / "mine.py").err
    assert re.search(f"mine.py.*{cause}", said)


def test_a_rule_is_compiled_once_for_all_processes_and_again_when_it_changes():
    def compiles(source):
        code = f"""{source}
import tsuriai as ts
from numba.core import event
ts.loop(ts.Spring(rule="takeda", **{SIZE}), [0.03])
with event.install_recorder("numba:compile") as seen:
    ts.loop(ts.Spring(rule="my-bilinear", **{SIZE}), [0.03])
print(*(each.data["dispatcher"].py_func.__module__ for _, each in seen.buffer))"""
        return set(python(code).stdout.split())

    fresh = SOURCE.replace("RANGE = 2", f"RANGE = {1 + random.random()}")
    first = compiles(fresh)
    assert "__main__" in first
    assert "tsuriai_kernels.elements.paths" not in first
    assert not compiles(fresh)


def test_defining_a_rule_needs_no_compiler():
    code = f"{SOURCE}\nimport sys, tsuriai as ts\nts.Spring(rule='my-bilinear', **{SIZE})\n"
    assert python(code + "print('numba' in sys.modules)").stdout.strip() == "False"
