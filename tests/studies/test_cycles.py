from pathlib import Path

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


def test_many_records_are_summed_up_unless_details_are_asked_for(cli, rng):
    Path("many").mkdir()
    for number in range(31):
        table = np.column_stack([np.arange(200) * 0.02, np.diff(rng.normal(size=201))])
        header = "time [s],acceleration [m/s2]"
        np.savetxt(f"many/r{number}.csv", table, delimiter=",", header=header, comments="")
    for command in (["cycles", "many"], ["spectrum", "many", "--periods", "0.2,0.5"]):
        short = cli(*command, "--plot", "many.png", "--force").out
        assert len(short.splitlines()) < 25
        assert "31 records" in short
        assert "r30.csv" in cli(*command, "--details").out
    sa = [row["sa"][0] for row in cli(*command, "--json").json["records"]]
    assert f"{sorted(sa)[15]:#.4g}" in short
