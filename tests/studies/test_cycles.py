import numpy as np
import pytest


def test_a_site_s_records_set_the_cycle_factor(cli):
    measured = cli("cycles", "sample:pacoima", "--json").json
    factors = [(record["ve_over_sv"] / 1.75) ** 2 for record in measured["records"]]
    assert (measured["cycle_factor"], measured["motion"]) == (
        pytest.approx(np.mean(factors)),
        "near-fault",
    )
    options = "example:steel9", "sample:pacoima", "--cycle-factor", "records", "--json"
    for method in (cli("energy", *options).json, cli("verify", *options).json["energy_method"]):
        assert method["cycle_factor"] == method["energy_factor"] == pytest.approx(np.mean(factors))


def test_the_band_can_follow_a_building(cli):
    first = cli("run", "example:rc5", "sample:sylmar", "--json").json["periods"][0]
    periods = cli("cycles", "sample:sylmar", "--model", "example:rc5", "--json").json["periods"]
    assert (periods[0], periods[-1]) == pytest.approx((0.5 * first, 1.5 * first))
