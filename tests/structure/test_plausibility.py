"""Slips of unit are warned of, and ordinary buildings are not."""

import warnings

import pytest

import tsuriai as ts
from support import SHARED, needs_shared
from tsuriai.structure.limit_drifts import with_cycle_factor
from tsuriai.structure.model_file import example_files

STOREY = {"mass": 300, "height": 3.5}
FRAME = {"rule": "bilinear", "yield_force": 3000, "stiffness": 3e5}


def warnings_of(make):
    with warnings.catch_warnings(record=True, action="always") as caught:
        make()
    return [str(each.message) for each in caught]


def three_storeys(storey=(), frame=(), **keys):
    storeys = [STOREY | dict(storey) | {"frame": FRAME | dict(frame)}] * 3
    return ts.Building(storeys=storeys, **keys)


ELASTIC = {"rule": "elastic", "yield_force": None}
OIL = {"coefficient": 25, "stiffness": 3e5, "relief_force": 800, "post_relief": 0.05}


@pytest.mark.parametrize(
    ("slip", "says"),
    [
        ({"storey": {"height": 3500}}, "storey 1: a height of 3500 m"),
        ({"storey": {"height": 350}}, "a height of 350 m"),
        ({"storey": {"height": "3.5 mm"}}, "a height of 0.0035 m"),
        ({"storey": {"mass": 300_000}}, "the first period, 14.1 s"),
        ({"storey": {"mass": 2942}}, "base shear coefficient at yield, 0.035"),
        ({"frame": {"yield_force": 306}}, "tf as kN"),
        ({"frame": {"yield_force": 3e6, "stiffness": 3e8}}, "N given as kN"),
        ({"frame": {"stiffness": 3000}}, "the yield drift is 1/3.5 of the height"),
        ({"frame": {"stiffness": 300}}, "yield drift exceeds the height"),
        ({"frame": ELASTIC | {"stiffness": 3000}}, "implausible for a height of 10.5 m"),
        ({"frame": {"limit_drift": 35}}, "limit_drift exceeds the height"),
        ({"frame": {"limit_drift": {"standard": 0.05, "long-duration": 0.06}}}, "rises with"),
        ({"frame": {"fatigue": {"drift": 20, "cycles": 99, "exponent": 0.5}}}, "curve's drift"),
        ({"frame": {"fatigue": {"drift": 0.02, "cycles": 99, "exponent": 2}}}, "Was 0.5 meant"),
        ({"storey": {"viscous": OIL}}, "opens only at 32 m/s"),
        ({"damping": {"ratio": 0.5}}, "0.5 is 50 %"),
    ],
)
def test_a_slip_is_warned_of_once(slip, says):
    assert sum(says in text for text in warnings_of(lambda: three_storeys(**slip))) == 1


def tower(count, period_per_metre, shear_coefficient):
    """Return a uniform building. Its first period is near 4n·√(m/k)."""
    stiffness = 1000 * (4 / (period_per_metre * 4)) ** 2
    frame = FRAME | {"stiffness": stiffness, "yield_force": shear_coefficient * 9800 * count}
    return ts.Building(storeys=[{"mass": 1000, "height": 4, "frame": frame}] * count)


@pytest.mark.parametrize(
    ("count", "period_per_metre", "shear_coefficient"),
    [(1, 0.06, 0.3), (2, 0.005, 2), (5, 0.02, 0.15), (12, 0.05, 0.2), (50, 0.03, 0.05)],
)
def test_ordinary_buildings_are_not(count, period_per_metre, shear_coefficient):
    assert warnings_of(lambda: tower(count, period_per_metre, shear_coefficient)) == []


def test_the_examples_are_not():
    models = [n for n, path in example_files().items() if b"[[storey]]" in path.read_bytes()]
    assert len(models) >= 5
    assert warnings_of(lambda: [ts.read_model(f"example:{name}") for name in models]) == []


@needs_shared
@pytest.mark.parametrize("folder", ["devices", "energy", "dampers", "histories"])
def test_the_reference_cases_are_not(folder):
    paths = list((SHARED / "cases" / folder).glob("*.toml"))
    assert paths
    assert warnings_of(lambda: list(map(ts.read_model, paths))) == []


@pytest.mark.parametrize(
    "isolators",
    [
        {"frame": {"rule": "elastic", "stiffness": 3000}},
        {
            "frame": {"rule": "elastic", "stiffness": 3000},
            "damper": {"rule": "bilinear", "yield_force": 470, "yield_drift": 0.015},
        },
        {"frame": {"rule": "bilinear", "yield_force": 600, "stiffness": 6e4, "post_yield": 0.08}},
        {"frame": {"rule": "bilinear", "yield_force": 700, "stiffness": 1e6, "post_yield": 0.003}},
    ],
    ids=["rubber", "rubber and steel", "lead rubber", "sliding"],
)
@pytest.mark.parametrize("below", [0, 1])
def test_an_isolator_is_known_by_its_look(isolators, below):
    ordinary = three_storeys().storeys

    def building(marked):
        storey = ts.Storey(mass=300, height=1.5, isolation=marked, **isolators)
        return ts.Building(storeys=[*ordinary[:below], storey, *ordinary])

    (warning,) = warnings_of(lambda: building(marked=False))
    assert f"storey {below + 1}: it looks like an isolation storey" in warning
    assert warnings_of(lambda: building(marked=True)) == []


def test_the_users_copies_warn_at_their_line_and_the_programs_do_not():
    with pytest.warns(ts.InputWarning, match="50 %") as caught:
        doubtful = three_storeys().replace(damping={"ratio": 0.5})
    assert [each.filename for each in caught] == [__file__]
    assert warnings_of(lambda: with_cycle_factor(doubtful, 2)) == []


def test_a_stiff_frame_in_kn_per_cm_is_warned_of(tmp_path):
    """Neither the yield drift, 1/29, nor the period, 1.6 s, is impossible by itself."""
    storey = "[[storey]]\nmass = 306\nheight = 3.5\n"
    frame = 'frame = { rule = "bilinear", yield_force = 3000, stiffness = 25000 }\n'
    (tmp_path / "model.toml").write_text(3 * (storey + frame))
    with pytest.warns(ts.InputWarning, match="implausible for a height of 10.5 m"):
        ts.read_model(tmp_path / "model.toml")
