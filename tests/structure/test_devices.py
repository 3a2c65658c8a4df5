"""Lists of springs, viscous devices, fatigue curves and isolation, as a model states them."""

import pytest

import tsuriai as ts
from support import RULE_NAMES, one_storey, spring
from tsuriai.base.phrases import Phrase
from tsuriai.output.reports.model import model_parts
from tsuriai.output.reports.page import render
from tsuriai.output.tables.model import model_tables
from tsuriai.output.words import language
from tsuriai.structure.arrays import limit_etas, yield_drifts, yield_forces
from tsuriai.structure.limit_drifts import limit_drifts
from tsuriai.structure.model_file import read_spring
from tsuriai.structure.model_text import model_text
from tsuriai.structure.roles import map_springs, merged
from tsuriai.structure.stiffness import initial_stiffness
from tsuriai.structure.viscous import Viscous, dashpot_force

MODEL = """
[[storey]]
mass = 450
height = 1.5
isolation = true
frame = { rule = "elastic", stiffness = 3300, limit_drift = 0.45 }
viscous = [
    { coefficient = "2.5 kN·s/mm", stiffness = 3e5, relief_force = 800, post_relief = 0.05 },
    { coefficient = 900, stiffness = 2e5, exponent = 0.4 },
]

[[storey]]
mass = 300
height = 4
frame = [
    { rule = "bilinear", yield_force = 3000, yield_drift = "1/200", limit_drift = 0.06 },
    { rule = "origin", yield_force = 1000, yield_drift = 0.004, limit_drift = 0.03, limit_eta = 4 },
]
viscous = { coefficient = 700 }

[[storey.damper]]
rule = "bilinear"
yield_force = 400
yield_drift = 0.002
support_stiffness = 2e5
fatigue = { drift = "1/200", cycles = 120, exponent = 0.49 }

[[storey.damper]]
rule = "bilinear"
yield_force = 200
yield_drift = 0.004
limit_eta = 150
"""


@pytest.fixture
def read(tmp_path):
    def call(text):
        (tmp_path / "building.toml").write_text(text, encoding="utf-8")
        return ts.read_model(tmp_path / "building.toml")

    return call


def test_every_element_is_read(read):
    lower, upper = read(MODEL).storeys
    assert [device.law for device in lower.viscous] == ["oil", "power"]
    assert (lower.viscous[0].coefficient, lower.viscous[0].stiffness) == (2500, 3e5)
    assert (lower.isolation, lower.frames, lower.dampers) == (True, (lower.frame,), ())
    assert upper.viscous_devices == (Viscous(coefficient=700),)
    assert [each.yield_drift for each in upper.springs()] == [0.02, 0.004, 0.002, 0.004]
    assert dict(upper.dampers[0].fatigue) == {"drift": 0.02, "cycles": 120, "exponent": 0.49}


def test_it_is_written_as_it_was_read(read):
    building = read(MODEL)
    assert read(model_text(building)) == building


def test_a_roles_springs_merge(read):
    building = read(MODEL)
    assert yield_forces(building, "frame", missing=0).tolist() == [0, 4000]
    assert yield_drifts(building, "frame")[1] == pytest.approx(4000 / (150_000 + 250_000))
    assert yield_drifts(building, "damper")[1] == pytest.approx(600 / (200_000 + 50_000))
    assert yield_drifts(building, "damper", mounted=True)[1] == pytest.approx(600 / 150_000)
    assert (limit_etas(building, "frame")[1], limit_etas(building, "damper")[1]) == (4, 150)
    assert limit_drifts(building).drift.tolist() == [0.45, 0.03]
    assert initial_stiffness(building) == pytest.approx([3300, 550_000])
    assert initial_stiffness(building, dampers=False) == pytest.approx([3300, 400_000])


def test_springs_without_a_yield_point():
    rubber = ts.Spring(rule="elastic", stiffness=500)
    both = one_storey([rubber, rubber]).storeys[0]
    assert merged(both, "frame") == rubber.replace(stiffness=1000)
    assert merged(both, "damper") is None
    with_lead = both.replace(frame=[rubber, spring("bilinear")])
    assert merged(with_lead, "frame") == spring("bilinear")


def test_a_list_of_one_is_that_spring():
    assert one_storey([spring("bilinear")], damper=[]) == one_storey(spring("bilinear"))


def test_mapping_over_one_role(read):
    storey = read(MODEL).storeys[1]
    changed = map_springs(storey, lambda each: each.replace(yield_force=50), "damper")
    assert [each.yield_force for each in changed.springs()] == [3000, 1000, 50, 50]


def test_dashpot_forces():
    oil = Viscous(coefficient=2500, stiffness=3e5, relief_force=800, post_relief=0.05)
    assert dashpot_force(oil, [0.1, 0.32, -1.32]) == pytest.approx([250, 800, -925])
    power = Viscous(coefficient=900, stiffness=2e5, exponent=0.5)
    assert dashpot_force(power, [0.25, -4]) == pytest.approx([450, -1800])


def test_the_unit_of_a_power_law_carries_its_exponent():
    device = Viscous(coefficient="10 kN·(s/cm)^0.5", stiffness=2e5, exponent=0.5)
    assert device.coefficient == pytest.approx(100)  # 10 kN at 1 cm/s is 100 kN at 100 cm/s
    assert Viscous(coefficient="10 kN·(s/cm)^0.5", stiffness=2e5) == device


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("= 700", "= -7", "storey 2, viscous: coefficient must be above 0"),
        ("= 700", '= "7 kN"', "storey 2, viscous, coefficient: 'kN' is no unit"),
        ("coefficient = 700", "stiffness = 7", "viscous: coefficient is missing"),
        ("{ coefficient = 700 }", "700", "viscous: it must be a table of keys"),
        (", stiffness = 3e5", "", "viscous 1: stiffness is missing; an oil damper"),
        (", stiffness = 2e5", "", "viscous 2: stiffness is missing; a power-law"),
        (", post_relief = 0.05", "", "viscous 1: post_relief is missing"),
        (", relief_force = 800", "", "viscous 1: relief_force is missing"),
        ("post_relief = 0.05", "post_relief = 5", "write 0.05 for 5 %"),
        ("post_relief = 0.05", "post_relief = 0", "post_relief must be above 0"),
        ("exponent = 0.4 }", "exponent = 1.4 }", "viscous 2: exponent must be from 0.1 to 1"),
        ("exponent = 0.4 }", "exponent = 0.4, relief_force = 9, post_relief = 0.1 }", "not both"),
        ("cycles = 120", "cycles = 0", "storey 2, damper 1, fatigue: cycles must be above 0"),
        ("cycles = 120", "cycle = 120", "damper 1, fatigue: unknown key 'cycle'"),
        ("origin", "orign", "storey 2, frame 2: unknown rule"),
        ("limit_eta = 150", "limit_drift = 0.1", "damper 2: limit_drift belongs to the frame"),
        ("isolation = true", 'isolation = "yes"', "storey 1: isolation must be"),
        ("height = 4", "height = 4\nisolation = true", "storeys 1 and 2 .* mark one"),
        ("\n", '[damping]\nmodel = "mass"\n', "damping: .*would damp the isolated mode"),
        ("\n", '[damping]\nmodel = "rayleigh"\n', "damping: .*would damp the isolated mode"),
    ],
)
def test_a_fault_is_named_with_its_place(read, old, new, message):
    with pytest.raises(ts.InputError, match=rf"building\.toml.*{message}"):
        read(MODEL.replace(old, new, 1))


@pytest.mark.parametrize(
    ("text", "element"),
    [
        ("coefficient = 7", Viscous(coefficient=7)),
        ("viscous = { coefficient = 7 }", Viscous(coefficient=7)),
        ('rule = "elastic"\nstiffness = 7', ts.Spring(rule="elastic", stiffness=7)),
        ('[damper]\nrule = "elastic"\nstiffness = 7', ts.Spring(rule="elastic", stiffness=7)),
    ],
)
def test_a_file_of_one_element(tmp_path, text, element):
    (tmp_path / "one.toml").write_text(text)
    assert read_spring(tmp_path / "one.toml") == element


def test_the_tables_show_every_element(read):
    storeys, springs, fatigue, viscous = (table.columns for table in model_tables(read(MODEL)))
    assert storeys["isolation storey"] == ["yes", "-"]
    assert storeys["Qfu [kN]"] == ["-", "4,000"]
    assert (storeys["frame limit η"], storeys["limit η"]) == (["-", "4"], ["-", "150"])
    assert springs["δu [mm]"] == ["-", "20", "4", "2", "4"]
    assert fatigue["cycles to failure"] == ["120"]
    assert viscous["C [kN·(s/m)^α]"] == ["2,500", "900", "700"]


def test_the_japanese_report_has_every_element_in_japanese(read):
    with language("ja"):
        page = render("model.html.jinja", title="", **model_parts(read(MODEL)))
    for word in ("免震層には", "オイルダンパー", "疲労曲線", "各ばね", "原点指向型"):
        assert word in page
    for english in ("storey", "damper", "merged", "stiffness", "rule", "exponent", "relief"):
        assert english not in page


@pytest.mark.parametrize("rule", RULE_NAMES)
def test_every_rule_has_a_japanese_name(rule):
    with language("ja"):
        assert not str(Phrase(rule)).isascii()
