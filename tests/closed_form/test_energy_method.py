import numpy as np
import pytest

import tsuriai as ts
from support import one_storey, spring
from tsuriai.closed_form.energy_balance import EnergyBalance
from tsuriai.motion.code_spectrum import amplification, design_velocity


def _with(building, **settings):
    return building.replace(energy_method=building.energy_method.replace(**settings))


def test_velocities_of_the_retrofit_manual_and_the_soil_2_plateau():
    assert design_velocity(1.4 * 0.305, "very-rare", 2, 1, 1.5) == pytest.approx(0.734, abs=5e-4)
    assert design_velocity(2.0, "very-rare", 2, 1, None) == pytest.approx(1.65, abs=5e-4)
    assert [amplification(t, 1) for t in (0.5, 0.6, 0.7)] == pytest.approx([1.5, 1.44, 1.35])
    assert [amplification(t, 3) for t in (0.5, 0.96, 2)] == pytest.approx([1.5, 2.25, 2.7])


@pytest.mark.parametrize("gs", [None, 1.5])
@pytest.mark.parametrize("soil", [1, 2, 3])
def test_the_design_velocity_never_falls_with_the_period(soil, gs):
    assert np.diff(design_velocity(np.linspace(0.01, 3, 3000), "rare", soil, 1, gs)).min() > -1e-12


def test_the_secant_period_of_the_concrete_block(rc5):
    assert ts.energy_method(_with(rc5, period=None)).period == pytest.approx(0.310, abs=5e-4)


def test_an_oscillator_by_hand():
    frame = spring("bilinear", 100, 0.01, limit_drift=0.05)
    result = ts.energy_method(
        one_storey(frame, energy_method={"velocity": 0.6, "procedure": "cyclic"})
    )
    assert (result.input_energy, result.elastic_energy, result.plastic_energy) == pytest.approx(
        (9, 0.5, 8.5)
    )
    assert result.peak_drift == pytest.approx([0.01 + 8.5 / 400])
    assert result.frame_usage == pytest.approx([8.5 / 16])
    assert result.margin == pytest.approx(np.sqrt(16.5 / 9))


def test_the_rare_earthquake_by_hand():
    # ½·50·(2/5)² = 4 = ½·1000·δ² + ½·50·0.002 + 2·2·50·(δ − 0.002)
    damper = spring("bilinear", 50, 0.002)
    building = one_storey(
        spring("bilinear", 100, 0.1), damper=damper, energy_method={"velocity": 2}
    )
    result, drift = ts.energy_method(building), max(np.roots([500, 200, -4.35]))
    assert result.rare_drift == pytest.approx([drift])
    cycling = 2 * 20 * 50 * 0.098 + 5 * 2 * 10 * 50 * (drift - 0.002)
    assert result.damper_energy == pytest.approx(result.energy / 3 + cycling)
    assert result.ok.tolist() == [None]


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


def test_with_no_plastic_energy_the_drifts_hold_the_input(steel9):
    balance = EnergyBalance(steel9)
    energies = np.linspace(0, balance.elastic_energy, 50)
    drifts = balance.demands(energies).peak_drift
    assert balance.storeys.elastic_energy(drifts, 5) == pytest.approx(energies)


def test_eccentricity_draws_energy_to_its_storey(rc5):
    storeys = [
        s.replace(eccentricity=e) for s, e in zip(rc5.storeys, (0.1, 0.2, 0.5, 0, 0), strict=True)
    ]
    plain, twisted = ts.energy_method(rc5), ts.energy_method(rc5.replace(storeys=storeys))
    assert twisted.pt == pytest.approx([1, 0.95, 0.85, 1, 1])
    assert twisted.energy / twisted.energy[0] == pytest.approx(
        plain.energy / plain.energy[0] * twisted.pt**-8
    )


def test_both_methods_honour_a_support(rc5, strong_part):
    def with_damper(**damper):
        first = rc5.storeys[0]
        return rc5.replace(
            storeys=[first.replace(damper=first.damper.replace(**damper)), *rc5.storeys[1:]]
        )

    supported, softer = with_damper(support_stiffness=2e6), with_damper(yield_drift=0.0042)
    for method in (ts.energy_method, lambda building: ts.run(building, strong_part)):
        assert method(supported).peak_drift == pytest.approx(method(softer).peak_drift)
        assert method(supported).damper_eta[0] == pytest.approx(
            method(softer).damper_eta[0] * 42 / 22
        )


def test_the_period_factor_is_asked_for(rc5):
    with pytest.raises(ts.InputError, match=r"period_factor .* is missing"):
        ts.energy_method(_with(rc5, period_factor=None))


def test_a_tall_building_is_outside_the_scope(steel9):
    with pytest.warns(ts.InputWarning, match="outside the method's scope"):
        ts.energy_method(steel9.replace(storeys=steel9.storeys * 2))


def test_one_call_compares_motions_and_levels(cli, steel9):
    cases = cli("energy", "example:steel9", "--levels", "1,2", "--json").json["cases"]
    assert [(case["motion"], case["level"]) for case in cases][2:4] == [
        ("near-fault", 1),
        ("near-fault", 2),
    ]
    alone = ts.energy_method(
        _with(steel9, motion="near-fault", velocity=cases[3]["energy_method"]["velocity"])
    )
    assert cases[3]["energy_method"]["plastic_energy"] == pytest.approx(alone.plastic_energy)
    assert cases[3]["energy_method"]["margin"] == pytest.approx(alone.margin)
