"""Files written for each release open unchanged."""

from pathlib import Path

import numpy as np
import pytest

import tsuriai as ts

DATA = Path(__file__).with_name("data")


def test_a_model_file():
    building = ts.read_model(DATA / "format-1-model.toml")
    lower, upper = building.storeys
    assert (building.name, building.p_delta) == ("二層の試験棟", True)
    assert dict(building.damping) == {"ratio": 0.03, "model": "tangent", "springs": "all"}
    assert dict(building.energy_method) == {
        "procedure": "cyclic",
        "soil": 2,
        "zone": 0.9,
        "gs": 1.5,
        "period": 0.3,
        "period_factor": 1.4,
        "velocity": 0.8,
        "motion": "near-fault",
        "cycle_factor": 1.2,
        "energy_factor": 1.1,
        "concentration": 4,
        "ai_period": 0.2,
        "elastic_limit": "frame",
        "is_gamma": 1.2,
    }
    assert (lower.mass, lower.height, lower.eccentricity, lower.is_cycles) == (284, 3.5, 0.2, 1)
    assert lower.frame.model_dump(exclude_none=True) == pytest.approx(
        {
            "rule": "takeda-slip",
            "crack_force": 1400,
            "crack_drift": 0.0009,
            "yield_force": 4323,
            "yield_drift": 0.00885,
            "post_yield": 0.01,
            "unloading_exponent": 0.3,
            "slip_exponent": 2,
            "limit_drift": 0.0175,
        }
    )
    assert (lower.damper.limit_eta, lower.damper.support_stiffness) == (200, 5e6)
    assert (upper.mass, upper.height, upper.frame.yield_drift) == pytest.approx(
        (279, 2.6, 5000 / 1.3e6)
    )
    assert (upper.damper, upper.viscous, upper.isolation) == (None, None, False)


def test_a_suite_file():
    typed, trimmed, scaled = ts.read_records(DATA / "format-1-suite.toml")
    assert typed.dt == 0.02
    assert typed.acceleration[:3] == pytest.approx([0, -0.25, 0.605])
    assert np.abs(trimmed.acceleration).max() == pytest.approx(4)
    # The band's filter keeps its padding of 3/0.1 s at each end.
    assert (len(trimmed.acceleration) - 1) * trimmed.dt == pytest.approx(12 + 2 * 30)
    velocity = np.cumsum(scaled.acceleration[1:] + scaled.acceleration[:-1]) * scaled.dt / 2
    assert np.abs(velocity).max() == pytest.approx(0.25, rel=0.005)  # peaks between samples count


def test_a_model_file_of_format_2():
    base, above = ts.read_model(DATA / "format-2-model.toml").storeys
    assert (base.isolation, above.isolation, base.frame.limit_drift) == (True, False, 0.45)
    devices = [*base.viscous, above.viscous]
    assert [device.model_dump(exclude_none=True) for device in devices] == [
        {"coefficient": 100, "exponent": 1},
        {
            "coefficient": 25_000,
            "stiffness": 300_000,
            "relief_force": 800,
            "post_relief": 0.05,
            "exponent": 1,
        },
        {"coefficient": 900, "stiffness": 200_000, "exponent": 0.3},
    ]
    frame, wall = above.frame
    assert (frame.limit_drift, frame.limit_exponent, frame.limit_eta) == (0.06, 0.25, 5)
    assert dict(frame.limit_table.points) == pytest.approx(
        {0.75: 0.085, 1: 0.08, 2.3: 0.06, 3: 0.05}
    )
    assert (wall.rule, [damper.yield_force for damper in above.damper]) == ("origin", [640, 320])
    assert dict(above.damper[0].fatigue) == {"drift": 0.02, "cycles": 120, "exponent": 0.49}


def test_a_suite_file_of_format_2(cli):
    runs = cli("verify", "example:steel9", DATA / "format-2-suite.toml", "--json").json["runs"]
    assert runs[0]["level"] == pytest.approx(1)
    assert [run["level"] for run in runs[1:]] == pytest.approx([1, 1], abs=0.03)
    assert runs[1]["cycle_factor"] == pytest.approx(1, abs=0.1)


def test_a_frame_of_format_3():
    frame = ts.read_model(DATA / "format-3-frame.toml")
    (plane,), roof = frame.planes, frame.sections["R"]
    assert (plane.count, plane.spans, plane.beams) == (3, (6, 7.2), (("G", "G"), ("R", "")))
    assert (frame.sections["G"].load, frame.sections["P"].area) == (25, 0.02)
    assert (roof.rule, roof.unloading_exponent, roof.fatigue.ductility) == ("clough", 0.2, 3.5)
    assert (frame.storeys[0].name, frame.storeys[0].damper.strength_limit) == ("1F", 1.3)


def test_storey_models_of_format_3():
    building = ts.read_model(DATA / "format-3-model.toml")
    lower, upper = building.storeys
    assert (building.foundation.rocking_coefficient, lower.bending_stiffness) == (1e6, 5e8)
    assert (lower.frame.energy_capacity, lower.damper.flag_height) == (60, 0.5)
    assert upper.frame.by_motion["long-duration"].limit_drift == 0.045
    fishbone = ts.read_model(DATA / "format-3-fishbone.toml").moment_frame
    assert (fishbone.stiffness_ratio, fishbone.strength_ratio) == ((0.8,), (1.5, 2))


def test_a_suite_file_of_format_3():
    once = ts.read_records(DATA / "format-1-suite.toml")[0]
    twice, pair = ts.read_records(DATA / "format-3-suite.toml")
    assert twice.name == "二回"
    assert np.count_nonzero(twice.acceleration) == 2 * np.count_nonzero(once.acceleration)
    assert np.abs(pair.acceleration[:5000]).max() == pytest.approx(1)
    assert pair.pga == pytest.approx(2)
