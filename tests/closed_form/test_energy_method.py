"""Each step of the energy method, on buildings small enough to work by hand."""

import warnings

import numpy as np
import pytest

import tsuriai as ts
from support import G, one_storey, spring, two_storeys
from tsuriai.closed_form.energy_balance import EnergyBalance
from tsuriai.closed_form.energy_method import compare_motions
from tsuriai.closed_form.energy_result import all_hold
from tsuriai.closed_form.secant_period import with_scaled_period

approx = pytest.approx


def _with(building, **settings):
    return building.replace(energy_method=building.energy_method.replace(**settings))


def bare(velocity=0.6, **limits):
    """50 t on a frame of 100 kN at 10 mm, so We = 0.5 kN·m."""
    settings = {"velocity": velocity, "procedure": "cyclic", "concentration": 4}
    return one_storey(spring("bilinear", 100, 0.01, **limits), energy_method=settings)


def damped(limit_eta=None, limit_drift=None, **settings):
    """50 t on a frame of 100 kN at 100 mm, and a damper of 50 kN at 2 mm.

    We = 5 + 0.05 + 2·5·sNe·50·0.098 = 5.05 + 49·sNe.
    """
    frame = spring("bilinear", 100, 0.1, limit_drift=limit_drift)
    damper = spring("bilinear", 50, 0.002, limit_eta=limit_eta)
    return one_storey(frame, damper=damper, energy_method=settings)


def test_an_oscillator():
    result = ts.energy_method(bare(limit_drift=0.05))
    assert (result.mass, result.period) == approx((50, 2 * np.pi * np.sqrt(50 / 10_000)))
    assert (result.input_energy, result.elastic_energy, result.plastic_energy) == approx(
        (9, 0.5, 8.5)
    )
    assert result.peak_drift == approx([0.01 + 8.5 / 400])
    assert result.frame_eta == approx([8.5 / 2])
    assert (result.frame_capacity[0], result.frame_usage[0]) == approx((16, 8.5 / 16))
    assert result.margin == approx(np.sqrt(16.5 / 9), rel=1e-8)
    assert (result.margin_storey, result.margin_check) == (1, "frame")
    assert (result.procedure, result.concentration, result.isolation) == ("cyclic", 4, None)
    absent = [result.rare_velocity, *result.rare_drift, *result.damper_energy, *result.damper_eta]
    assert np.isnan([*absent, *result.damper_strain_energy, *result.damper_cycling_energy]).all()


@pytest.mark.parametrize(
    ("settings", "cycles", "factor"),
    [
        ({"motion": "near-fault"}, 0.75, 0.75),
        ({"motion": "long-duration"}, 2.3, 2.3),
        ({"motion": "long-duration", "energy_factor": 3}, 2.3, 3),
        ({"motion": "long-duration", "cycle_factor": 1.5}, 1.5, 1.5),
    ],
)
def test_the_cycle_factor_and_the_energy_factor(settings, cycles, factor):
    result = ts.energy_method(damped(limit_drift=0.3, velocity=2, procedure="cyclic", **settings))
    plastic = 100 * factor - 5.05 - 49 * cycles
    assert (result.cycle_factor, result.energy_factor) == (cycles, factor)
    assert result.plastic_energy == approx(plastic)
    assert result.peak_drift == approx([0.1 + plastic * 2 / 3 / (400 * cycles)])
    assert result.frame_capacity == approx([400 * cycles * 0.2])
    assert result.damper_energy == approx([plastic / 3 + 2 * 5 * cycles * 50 * 0.098])


def test_the_velocities_come_from_the_site():
    site = {"soil": 1, "zone": 0.8, "period": 0.3, "period_factor": 1.4}
    result = ts.energy_method(damped(**site))
    assert result.velocity == approx(0.42 / (2 * np.pi) * 8 * 0.8 * 1.5 * 0.9)
    assert result.rare_velocity == approx(0.3 / (2 * np.pi) * 1.6 * 0.8 * 1.5 * 0.9)
    own_gs = ts.energy_method(damped(gs=3, **site))
    assert (own_gs.velocity, own_gs.rare_velocity) == approx(
        (2 * result.velocity, 2 * result.rare_velocity)
    )


@pytest.mark.parametrize(
    ("of", "drifts"), [("total", [220 / 15_000, 0.01]), ("frame", [0.02, 140.625 / 15_000])]
)
def test_two_storeys(of, drifts):
    result = ts.energy_method(two_storeys(elastic_limit=of))
    weight = 0.46875**2 * 20_000 / 15_000 * 0.8**-8
    held = 7500 * (drifts[0] ** 2 + drifts[1] ** 2) + 0.2 + 1000 * (drifts[0] - 0.004)
    assert (result.mass_share, result.ai) == (approx([1, 0.25]), approx([1, 1.875]))
    assert result.elastic_drift == approx(drifts)
    assert result.elastic_energy == approx(held)
    assert (result.s, result.p) == (approx([1, 0.29296875]), approx([1, 0.8]))
    assert result.share == approx(np.array([1, weight]) / (1 + weight))
    assert result.energy == approx((50 - held) * result.share)
    assert result.frame_energy == approx(result.energy * [0.75, 1])


def test_the_period_is_that_of_the_secant_stiffness_under_its_own_ai():
    for ai_period in (1, None):
        result = ts.energy_method(two_storeys(ai_period=ai_period))
        period = ai_period or result.period
        assert result.ai[1] == approx(1 + 1.75 * 2 * period / (1 + 3 * period))
        lower, upper = 15_000 + 100 / result.elastic_drift[0], 15_000
        roots = np.roots([75 * 25, -(75 * upper + 25 * (lower + upper)), lower * upper])
        assert result.period == approx(2 * np.pi / np.sqrt(roots.min()), rel=1e-10)


def test_a_stated_period_is_scaled_with_the_secant_period():
    original = _with(bare(), period=0.5)
    stiffened = damped(period=0.5)  # 150 kN at 100 mm, for 100 kN at 10 mm
    scaled = with_scaled_period(stiffened, original)
    assert scaled.energy_method.period == approx(0.5 * np.sqrt(10_000 / 1500))
    assert scaled.storeys == stiffened.storeys
    assert with_scaled_period(stiffened, bare()) is stiffened
    elastic = one_storey(ts.Spring(rule="elastic", stiffness=40_000))
    assert with_scaled_period(elastic, original).energy_method.period == approx(0.25)


def test_a_plain_limit_drift_falls_as_the_cycles_rise_and_never_rises():
    def limit(cycle_factor, building):
        result = ts.energy_method(building, cycle_factor=cycle_factor)
        return result.limit_drift[0], result.limit_is_estimate[0]

    building = bare(limit_drift=0.05)
    assert limit(None, building) == (0.05, False)
    assert limit(8, building) == (approx(0.025), True)
    assert limit(0.5, building) == (0.05, True)
    assert limit(4, bare(limit_drift=0.05, limit_exponent=0.5)) == (approx(0.025), True)
    assert limit(None, _with(building, motion="long-duration")) == (0.05, False)
    assert limit(None, bare())[1] is None
    result = ts.energy_method(building, cycle_factor=8)
    assert result.frame_capacity == approx([4 * 8 * 100 * 0.015])
    assert result.building.storeys[0].frame.limit_drift == approx(0.025)


@pytest.mark.parametrize(
    ("limits", "capacity", "ok"),
    [
        ({"limit_eta": 4}, 8, False),
        ({"limit_eta": 5}, 10, True),
        ({"limit_eta": 4, "limit_drift": 0.05}, 8, False),
        ({"limit_eta": 9, "limit_drift": 0.03}, 8, False),
    ],
)
def test_a_frame_is_held_to_the_lesser_of_its_limits(limits, capacity, ok):
    result = ts.energy_method(bare(**limits))
    assert result.frame_usage == approx([8.5 / capacity])
    assert result.ok.tolist() == [ok]


def test_a_frame_with_no_capacity():
    assert ts.energy_method(bare(0.1, limit_drift=0.01)).frame_usage.tolist() == [0]
    assert ts.energy_method(bare(0.2, limit_drift=0.01)).frame_usage.tolist() == [np.inf]
    result = ts.energy_method(bare(0.1, limit_drift=0.009))
    assert (result.ok.tolist(), result.margin) == ([False], 0)


@pytest.mark.parametrize("motion", ["standard", "near-fault", "long-duration"])
def test_the_rare_earthquake_is_the_same_for_every_motion(motion):
    # ½·50·(2/5)² = 4 = ½·1000·δ² + ½·50·0.002 + 2·2·50·(δ − 0.002)
    result, drift = ts.energy_method(damped(velocity=2, motion=motion)), 0.0206808
    assert (result.rare_drift[0], result.rare_usage[0]) == approx((drift, drift / 0.1), rel=1e-5)
    cycling = 2 * 20 * result.cycle_factor * 50 * 0.098 + 5 * 2 * 10 * 50 * (drift - 0.002)
    assert result.damper_energy == approx(result.energy / 3 + cycling, rel=1e-5)
    assert result.ok.tolist() == [None]

    # The frame yields at 5 + 0.05 + 2·2·50·0.098 = 24.65 = ½·50·(Vs/5)².
    failing = ts.energy_method(damped(velocity=4.99, motion=motion))
    assert (failing.ok.tolist(), failing.margin_check) == ([False], "rare earthquake")
    assert failing.margin == approx(np.sqrt(24.65) / 4.99)


def test_a_damper_is_checked_at_the_elastic_limit_even_with_no_plastic_energy():
    building = damped(limit_eta=200, velocity=1, procedure="cyclic")
    result, drift = ts.energy_method(building), max(np.roots([500, 500, 0.05 - 1 - 25]))
    assert (result.plastic_energy, result.peak_drift[0]) == (0, approx(drift))
    assert result.damper_eta == approx([2 * 5 * 50 * 0.098 / 0.2])
    assert (result.damper_usage[0], result.ok[0]) == (approx(245 / 200), False)
    assert (result.margin, result.margin_check) == (0, "damper")

    balance = EnergyBalance(building)
    demands = balance.demands([25, 100])
    assert demands.likely_damper_eta[0] == approx([500 * (drift - 0.002) / 0.2])
    assert demands.likely_damper_eta[1] == demands.damper_eta[1]


def test_a_damper_alone_gives_a_verdict():
    result = ts.energy_method(damped(limit_eta=300, velocity=1, procedure="cyclic"))
    assert result.ok.tolist() == [True]
    assert result.margin == approx(np.sqrt((54.05 + 3 * (60 - 49)) / 25))


def test_each_energy_may_have_its_own_damper_cycles():
    balance = EnergyBalance(damped(velocity=2))
    demands = balance.demands([100] * 4, damper_cycles=[0, 2, np.nan, 20])
    assert demands.plastic_energy == approx([94.95, 94.95 - 19.6, 45.95, 0])
    assert demands.peak_drift[3] == approx([max(np.roots([500, 2000, 0.05 - 4 - 100]))])


@pytest.mark.parametrize("cycles", [0, 5, 17])
def test_with_no_plastic_energy_the_drifts_hold_the_input(steel9, cycles):
    balance = EnergyBalance(steel9)
    energies = np.append(0, np.geomspace(1, 1000, 60))
    drifts = balance.demands(energies, damper_cycles=cycles).peak_drift
    assert balance.storeys.elastic_energy(drifts, cycles) == approx(energies)
    shears = balance.storeys.shear(drifts[1:])
    assert shears / shears[:, :1] == approx(np.tile(balance.pattern, (60, 1)))


@pytest.mark.parametrize("name", ["steel9", "rc5", "oscillator"])
def test_the_margin_is_where_a_check_first_fails(name):
    building = ts.read_model(f"example:{name}")
    building = _with(building, velocity=ts.energy_method(building).velocity)
    result = ts.energy_method(building)
    below, above = (
        ts.energy_method(_with(building, velocity=result.velocity * result.margin * f))
        for f in (0.9999, 1.0001)
    )
    assert below.ok.all()
    assert np.flatnonzero(above.ok == False).tolist() == [result.margin_storey - 1]  # noqa: E712


def test_with_no_limit_there_is_no_verdict_and_no_margin():
    result = ts.energy_method(bare())
    assert np.isnan([result.margin, *result.converted_is, *result.is_cycles]).all()
    assert (result.margin_storey, result.margin_check, all_hold(result.ok)) == (None, None, None)
    assert (all_hold([None, True]), all_hold([True, None, False])) == (True, False)


def test_eccentricity_draws_energy_to_its_storey(rc5):
    storeys = [
        s.replace(eccentricity=e) for s, e in zip(rc5.storeys, (0.1, 0.2, 0.5, 0, 0), strict=True)
    ]
    plain, twisted = ts.energy_method(rc5), ts.energy_method(rc5.replace(storeys=storeys))
    assert twisted.pt == approx([1, 0.95, 0.85, 1, 1])
    assert twisted.energy / twisted.energy[0] == approx(
        plain.energy / plain.energy[0] * twisted.pt**-8
    )


def test_a_support_softens_the_damper_but_stays_out_of_its_eta(rc5):
    def with_damper(**damper):
        first = rc5.storeys[0]
        first = first.replace(damper=first.damper.replace(**damper))
        return ts.energy_method(rc5.replace(storeys=[first, *rc5.storeys[1:]]))

    supported, softer = with_damper(support_stiffness=2e6), with_damper(yield_drift=0.0042)
    assert supported.peak_drift == approx(softer.peak_drift)
    assert supported.damper_eta[0] == approx(softer.damper_eta[0] * 42 / 22)


def test_a_roles_springs_merge_and_viscous_devices_are_left_out():
    # 100 kN on 600 + 400 kN/m, and 50 kN on 20,000 + 5,000 kN/m, as in `damped`.
    frames = [
        spring("bilinear", 30, 0.05, limit_drift=0.4),
        spring("clough", 70, 0.175, limit_drift=0.3),
    ]
    dampers = [spring("bilinear", 20, 0.001, limit_eta=900), spring("bilinear", 30, 0.006)]
    storey = ts.Storey(mass=50, height=3, frame=frames, damper=dampers, viscous={"coefficient": 99})
    several = ts.energy_method(ts.Building(storeys=[storey], energy_method={"velocity": 2}))
    single = ts.energy_method(damped(limit_eta=900, limit_drift=0.3, velocity=2))
    assert several.peak_drift == approx(single.peak_drift)
    assert several.frame_usage == approx(single.frame_usage)
    assert (several.viscous_left_out, single.viscous_left_out) == (True, False)


@pytest.mark.parametrize(
    ("limit", "damper_drift", "reduction", "frame", "damper"),
    [
        (0.4, 0.002, 7 / 25 / 0.9**2, 5 + 400 * 0.3, 0.05 + 49 + 200 * 0.3),
        (0.1, 0.002, 1 / 0.7875**2, 5, 0.05 + 49),  # aE is above the damper's cap of 0.5
        (0.4, 0.2, 7 / 25 / 0.9**2, 5 + 400 * 0.3, 5 + 200 * 0.2),  # the damper yields late
        (0.4, 0.8, 7 / 25 / 0.9**2, 5 + 400 * 0.3, 5),  # or not at all
    ],
)
def test_converted_is(limit, damper_drift, reduction, frame, damper):
    building = one_storey(
        spring("bilinear", 100, 0.1, limit_drift=limit),
        damper=spring("bilinear", 50, damper_drift),
        energy_method={"velocity": 1, "period": 0.7, "is_gamma": 1.3},
    )
    result, energy = ts.energy_method(building), reduction * frame + min(reduction, 0.5) * damper
    assert result.is_reduction == approx([reduction])
    assert (result.is_frame_energy[0], result.is_damper_energy[0]) == approx((frame, damper))
    assert result.converted_is == approx([2 * np.pi / (1.3 * 0.7 * G) * np.sqrt(2 * energy / 50)])


def test_levels_multiply_both_velocities(rc5):
    cases = compare_motions(rc5, [1, 3])
    assert [(case.motion, case.level) for case in cases][2:4] == [
        ("near-fault", 1),
        ("near-fault", 3),
    ]
    found, alone = cases[3].energy_method, ts.energy_method(_with(rc5, zone=3), cycle_factor=0.75)
    assert (found.velocity, found.rare_velocity) == approx((alone.velocity, alone.rare_velocity))
    assert (found.input_energy, found.margin) == approx((alone.input_energy, alone.margin))
    assert found.plastic_energy == approx(alone.plastic_energy)
    assert found.rare_drift == approx(alone.rare_drift)
    with pytest.raises(ts.InputError, match="level must be above 0"):
        compare_motions(rc5, [0])


@pytest.mark.parametrize(
    ("building", "message"),
    [
        (damped(), r"energy_method: no earthquake is stated.*braces carry shear"),
        (damped(soil=2), r"energy_method: period_factor .*braces carry shear\) is missing"),
        (one_storey(ts.Spring(rule="elastic", stiffness=1e4)), "storey 1, frame: .*yield point"),
        ("model.toml", "give a Building"),
    ],
)
def test_what_the_method_lacks_is_asked_for(building, message):
    with pytest.raises(ts.InputError, match=message):
        ts.energy_method(building)


def _above_a_sound_storey(frame, damper=None, height=3):
    upper = ts.Storey(mass=50, height=height, frame=frame, damper=damper)
    return bare().replace(storeys=[*bare().storeys, upper])


FRAME = spring("bilinear")


@pytest.mark.parametrize(
    ("building", "message"),
    [
        (_above_a_sound_storey(FRAME.replace(post_yield=-0.01)), "storey 2: strength is lost"),
        (_above_a_sound_storey(spring("elastic")), "storey 2: an elastic spring"),
        (_above_a_sound_storey(FRAME, FRAME), "storey 2: the damper does not yield before"),
        (_above_a_sound_storey(FRAME.replace(limit_drift=0.009)), "storey 2: limit_drift is below"),
        (_above_a_sound_storey(FRAME, height=57.5), "at 60.5 m it is outside"),
        (_with(bare(), zone=0.69), "zone is 0.69"),
        (_with(bare(), zone=1.21), "zone is 1.21"),
        (_with(bare(), gs=1.22), "gs is 1.22, below the floor"),
        (_with(bare(), period=0.29), "period is 0.29 s, but the springs give 0.444 s"),
        (_with(bare(), period=0.67), "period is 0.67 s, but"),
    ],
)
def test_what_lies_outside_the_scope_is_warned_of(building, message):
    with pytest.warns(ts.InputWarning, match=message) as caught:
        ts.energy_method(building)
    assert len(caught) == 1


def test_what_lies_on_the_edge_of_the_scope_is_not():
    building = _above_a_sound_storey(FRAME.replace(limit_drift=0.01), height=57)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert ts.energy_method(building).frame_capacity[1] == 0
        assert ts.energy_method(damped(velocity=1)).concentration == 8
        assert [ts.energy_method(_with(bare(), period=t)).period for t in (0.3, 0.66)] == [
            0.3,
            0.66,
        ]
