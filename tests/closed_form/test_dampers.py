"""Equivalent linearisation, against the example of Morimoto and others, and by hand."""

import numpy as np
import pytest

import tsuriai as ts
from support import G, one_storey, spring
from tsuriai.closed_form import dampers

WEIGHTS = [4700, 4500, 4000, 3900, 3700, 3600, 3600, 3600, 5000]
TARGET = np.array([3.0, 3.0, 2.975, 2.925, 2.95, 2.8, 2.8, 2.8, 2.8]) / 150
FRAMES = np.array([12153, 10663, 9443, 8252, 7040, 6006, 5012, 3984, 2841.0])
PUBLISHED = np.array([3805, 4361, 4445, 4459, 4336, 3879, 3229, 2431, 1510])

# A force that is held from rest displaces an oscillator by (1 + exp(−πh/√(1 − h²))) times F/k.
HELD = ts.Record(np.full(300, 1.0), 0.01, "held")


def _overshoot(damping):
    return 1 + np.exp(-np.pi * damping / np.sqrt(1 - damping**2))


def _building(frames, mass=100, **settings):
    storeys = [ts.Storey(mass=mass, height=3, frame=frame) for frame in frames]
    return ts.Building(storeys=storeys, energy_method=settings)


def _sized(building, target, records=(HELD,), ductility=8, **more):
    target = np.full(len(building.storeys), target)
    return dampers.linearise(building, target, records, damper_ductility=ductility, **more)


def test_the_published_steps_3_to_5():
    shear = np.array([38.7, 36.5, 33.7, 30.8, 27.6, 24.0, 20.0, 15.6, 10.6])
    drift = np.array([2.00, 2.00, 1.98, 1.95, 1.97, 1.87, 1.87, 1.87, 1.87]) / 100
    assert 0.22 / dampers.damping_per_strength(8) == pytest.approx(0.49, abs=0.005)
    base_shear = dampers.frame_base_shear(FRAMES, drift, shear / shear[0])
    assert base_shear / 38700 == pytest.approx(0.28, abs=0.005)
    found = dampers.spread_dampers(FRAMES, drift, shear / shear[0], 0.49)
    # Half a digit of Qd/Qf, and of the storey's shear and the base's, each moves Qf + Qd.
    rounding = (0.005 / 1.49 + 0.05 / shear + 0.05 / shear[0]) * (FRAMES + PUBLISHED)
    assert (np.abs(found - PUBLISHED) <= rounding).all()
    published_damping = [0.14, 0.18, 0.21, 0.24, 0.27, 0.29, 0.29, 0.27, 0.24]
    error = np.abs(dampers.damping_per_strength(8) * found / FRAMES - published_damping)
    assert (error <= 0.005 + dampers.damping_per_strength(8) * rounding / FRAMES).all()


def test_the_nine_storey_block_from_its_model():
    """Its crack points are assumed: a third of the published shear, at a tenth of the target."""
    storeys = [
        ts.Storey(weight=weight, height=150 * drift, frame=spring("takeda", force, drift, True))
        for weight, force, drift in zip(WEIGHTS, FRAMES, TARGET, strict=True)
    ]
    block = ts.Building(storeys=storeys, energy_method={"ai_period": 0.52, "period": 0.9})
    sizing = _sized(block, TARGET, added_damping=0.22)
    assert (sizing.displacement, sizing.period) == pytest.approx((0.1112, 1.129), rel=5e-4)
    assert sizing.pushover_coefficient == pytest.approx(0.26, abs=0.005)
    assert sizing.damper_force == pytest.approx(PUBLISHED, abs=110)
    assert (sizing.achieved_damping, sizing.added_damping_given) == (pytest.approx(0.22), True)


def test_two_storeys_by_hand():
    # At T = 1/3 s, A2 = 1 + (√2 − 0.5)/3 = 1.30474, so a·Ai is 1 and 0.65237. The lower storey
    # yields first, at 1000 kN, and flows to 30 mm. The upper stays at 652.37/1300 × 10 mm.
    frames = [spring("bilinear", 1000, 0.01), spring("bilinear", 1300, 0.01)]
    sizing = _sized(_building(frames, period=1 / 3), 0.03, ductility=5, added_damping=0.1)
    assert sizing.shear_pattern == pytest.approx([1, 0.65237], rel=1e-5)
    assert (sizing.first_storey, sizing.pushover_shear) == (1, pytest.approx(1000))
    assert sizing.pushover_coefficient == pytest.approx(1000 / (200 * G))
    assert sizing.pushover_drift == pytest.approx([0.03, 0.0050182], rel=1e-5)
    # u = 30 and 35.0182 mm: Σu² = 2126.27 and Σu = 65.0182.
    oscillator = sizing.displacement, sizing.effective_mass, sizing.period
    assert oscillator == pytest.approx((0.0327028, 198.815, 0.506638), rel=1e-5)
    # Qd/Qf = 0.1/(0.8 × 0.63662 × 0.8), on a base shear of 2300/1.65237.
    assert sizing.strength_ratio == pytest.approx(0.245437, rel=1e-5)
    assert (sizing.frame_base_shear, sizing.base_shear) == pytest.approx((1391.94, 1733.57), 1e-5)
    assert sizing.damper_force == pytest.approx([733.57, 0], rel=1e-5)
    assert sizing.damping == pytest.approx([0.298885, 0], rel=1e-5)
    assert sizing.achieved_damping == pytest.approx(0.298885 / 2.3, rel=1e-5)


def test_an_upper_storey_may_be_first_and_frames_may_be_lists():
    wall, columns = spring("origin", 300, 0.002), spring("takeda", 900, 0.02, cracked=True)
    lower = [wall, columns, ts.Spring(rule="elastic", stiffness=10_000)]
    sizing = _sized(_building([lower, spring("bilinear", 652.37, 0.01)], ai_period=1 / 3), 0.03)
    assert (sizing.first_storey, sizing.pushover_shear) == (2, pytest.approx(1000, rel=1e-5))
    # At 2 mm the lower storey carries 620 kN, and then gains 43.33 kN/mm.
    assert sizing.pushover_drift == pytest.approx([0.002 + 0.38 / 43.3333, 0.03], rel=1e-4)
    assert sizing.frame_force == pytest.approx([1500, 652.37])


def test_the_storey_whose_peak_is_weakest_takes_the_drift():
    # The upper storey ends weaker, at 420 kN, but the lower one peaks first and is pushed on.
    frames = [
        spring("clough", 1000, 0.01, post_yield=-0.05),
        spring("clough", 700, 0.01, post_yield=-0.2),
    ]
    sizing = _sized(_building(frames, ai_period=1 / 3), 0.03)
    assert (sizing.first_storey, sizing.pushover_shear) == (1, pytest.approx(900))
    assert sizing.pushover_drift[1] == pytest.approx(0.01 * 900 * 0.65237 / 700, rel=1e-5)
    with pytest.raises(ts.InputError, match="storey 2: the frame has no strength left"):
        _sized(_building(frames), 0.06)


@pytest.mark.parametrize("damping", [0.013, 0.2345, 0.6])
def test_the_damping_that_holds_an_overshoot(damping):
    displacement = _overshoot(damping) / (2 * np.pi) ** 2
    assert 0 <= dampers.needed_damping(HELD, 1.0, displacement) - damping < 5e-5


def test_the_largest_need_less_five_percent_is_added():
    # With Qy/m = 1/1.5 and the target as the displacement, the oscillator may overshoot by half.
    frame = one_storey(spring("bilinear", 75, 0.01))
    weaker = ts.Record(0.7 * HELD.acceleration, 0.01, "weaker")
    sizing = _sized(frame, 0.03, [weaker, HELD])
    needed = np.log(2) / np.hypot(np.pi, np.log(2))
    assert sizing.needed_damping == pytest.approx([0, needed], abs=5e-5)
    assert sizing.added_damping == pytest.approx(needed - 0.05, abs=5e-5)
    assert sizing.ai_period == pytest.approx(2 * np.pi * np.sqrt(50 / 7500))
    assert not sizing.added_damping_given


def test_no_damping_is_added_where_none_is_needed():
    frames = [spring("bilinear", 1000, 0.01), spring("bilinear", 1300, 0.01)]
    sizing = _sized(_building(frames), 0.03)
    assert (sizing.added_damping, sizing.damper_force.tolist()) == (0, [0, 0])


def test_a_record_that_no_damping_holds_is_named_unless_the_damping_is_given():
    frame = one_storey(spring("bilinear", 40, 0.01))
    records = [ts.Record(0.1 * HELD.acceleration, 0.01, "weak"), HELD]
    with pytest.raises(ts.InputError, match=r"^held: even critical damping"):
        _sized(frame, 0.03, records)
    assert np.isnan(_sized(frame, 0.03, records, added_damping=0.2).needed_damping[1])
