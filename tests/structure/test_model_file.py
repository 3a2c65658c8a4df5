import numpy as np
import pytest

import tsuriai as ts
from support import G, random_building
from tsuriai.structure.model_text import model_text

MODEL = """name = "試験棟"
[damping]
model = "tangent"
[energy_method]
soil = 2
period_factor = 1.4
[[storey]]
mass = 284
height = 3.5
frame = { rule = "takeda", crack_force = 1400, crack_drift = 0.0009, \
yield_force = 4323, yield_drift = 0.00885 }
"""


@pytest.fixture
def read(tmp_path):
    def call(text, encoding="utf-8"):
        (tmp_path / "building.toml").write_bytes(text.encode(encoding))
        return ts.read_model(tmp_path / "building.toml")

    return call


def test_units_angles_and_alternatives():
    frame = {
        "rule": "bilinear",
        "yield_force": "441 tf",
        "stiffness": "500 kN/mm",
        "limit_drift": "1/200",
    }
    storey = ts.Storey(weight="2.8 MN", height="350 cm", frame=frame)
    assert (storey.mass, storey.height) == pytest.approx((2800 / G, 3.5))
    assert (storey.frame.yield_drift, storey.frame.limit_drift) == pytest.approx(
        (441 * G / 5e5, 0.0175)
    )


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp932"])
def test_a_model_saved_on_windows_is_the_same(read, encoding):
    typed = (
        MODEL.replace("\n", "\r\n").replace("mass = ", "mass　= ").replace("tangent", "Ｔangent")
    )
    assert read(typed.replace("soil = 2", 'soil = "2"'), encoding) == read(MODEL)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("284", "0", "storey 1: mass must be above 0"),
        ("284", "nan", "storey 1, mass: expected a finite number"),
        ("284", "9" * 400, "storey 1, mass: expected a finite number"),
        ("284", "true", "storey 1, mass: expected a number"),
        ("284", '"284 kN"', "'kN' is no unit of mass"),
        ("284", "284\nweight = 3", "mass or weight, not both"),
        ("3.5", "3,5", "not valid TOML.*line 9"),
        ("3.5", '"3,5 m"', "has a comma"),
        ("mass", "mas", "storey 1: unknown key 'mas'. Did you mean 'mass'"),
        ("height = 3.5\n", "", "storey 1: height is missing"),
        ("takeda", "takada", "storey 1, frame: unknown rule 'takada'. Did you mean 'takeda'"),
        ("takeda", "bilinear", "no crack point"),
        (
            "1400",
            "5200",
            r"storey 1, frame: crack_force \(5200 kN\) must be below yield_force \(4323 kN\)",
        ),
        ("0.0009", "0.008", "stiffness to the crack point"),
        ("crack_drift = 0.0009", "stiffness = -5", "stiffness must be above 0"),
        ("0.00885", "0.00885, post_yield = 2", "write 0.02 for 2 %"),
        ("0.00885", '"1/0"', "divides by zero"),
        ("0.00885", "0.00885, support_stiffness = 3", "support_stiffness"),
        ('model = "tangent"', "ratio = 2", "damping, ratio: .*write 0.02"),
        ("soil = 2", "soil = 4", "energy_method: soil must be 1, 2 or 3"),
        ("soil = 2", "velocity = 165", "165 kine"),
        ("[[storey]]", "[storey]", "double brackets"),
        ("[damping]", "[dampin]", "Did you mean 'damping'"),
    ],
)
def test_a_fault_is_named_with_its_file_and_place(read, old, new, message):
    with pytest.raises(ts.InputError, match=rf"building\.toml.*{message}"):
        read(MODEL.replace(old, new))


def test_too_many_storeys(read):
    with pytest.raises(ts.InputError, match="limit of 500"):
        read(MODEL + 500 * MODEL[MODEL.index("[[storey]]") :])


def test_a_storey_that_cannot_stand_under_p_delta(read):
    with pytest.raises(ts.InputError, match=r"building\.toml, storey 1: P-delta"):
        read("p_delta = true\n" + MODEL.replace("3.5", "0.001"))


def test_millimetres_given_as_metres_are_warned_of(read):
    with pytest.warns(ts.InputWarning, match="yield drift exceeds the height"):
        read(MODEL.replace("0.00885", "8.85"))


def test_kilograms_given_as_tonnes_are_warned_of(read):
    with pytest.warns(ts.InputWarning, match="implausible.*kg as t"):
        read(MODEL.replace("284", "28400000"))


@pytest.mark.parametrize("seed", range(6))
def test_a_written_model_reads_back_exactly(read, seed):
    building = random_building(seed).replace(name='a "name"\n棟')
    assert read(model_text(building)) == building


def test_periods_of_a_uniform_shear_building():
    storey = ts.Storey(mass=2, height=3, frame={"rule": "elastic", "stiffness": 800})
    frequencies = 2 * 20 * np.sin((2 * np.arange(1, 8) - 1) * np.pi / 30)
    assert ts.Building(storeys=[storey] * 7).periods == pytest.approx(2 * np.pi / frequencies)
