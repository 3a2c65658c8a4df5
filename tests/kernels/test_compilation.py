import json
import os

import numpy as np
import pytest

import tsuriai as ts
from support import ROOT, python, random_building, same
from tsuriai_kernels.simd.structs import NARROW, WIDE

_WORK = """
import json, numpy as np, tsuriai as ts
from support import RULE_NAMES, random_building, spring
wave = ts.Record(6 * np.sin(np.arange(70) / 5) * np.linspace(0.3, 1, 70), 0.02)
found = [ts.spectrum(wave, [0.05, 1.0]).sv]
for seed in (1, 2):
    runs = ts.run_many(random_building(seed), [wave, wave.scaled(2)], step=0.02)
    found += [runs.column(key) for key in ("peak_drift", "frame_work", "residual_drift")]
device = dict(coefficient=90, stiffness=2e4, exponent=0.4)
worn = spring("bilinear", fatigue=dict(drift=0.02, cycles=50, exponent=0.5))
storey = ts.Storey(mass=50, height=3, frame=[worn, spring("slip")], viscous=device)
run = ts.run(ts.Building(storeys=[storey] * 2), wave, step=0.02, histories=True)
found += [run.frame_damage, run.viscous_work, run.history.viscous_force[-1]]
found.append(ts.loop(storey.viscous, [0, 0.02, -0.01], [0, 0.1, 0.3]).force)
for rule in RULE_NAMES:
    found.append(ts.loop(spring(rule, cracked=True), [0.03, -0.02, 0.01, -0.005, 0.05]).force)
found.append(ts.oscillators(wave, rule="takeda", period=[0.3, 0.6], strength=0.2, step=0.02).eta)
found.append(ts.inelastic_spectrum(wave, [0.5], ductility=2, step=0.02).strength)
lull = ts.Record(np.append(wave.unscaled, np.zeros(250)), 0.02)
found.append(ts.oscillators(lull, period=[0.3, 0.6], strength=0.2, step=0.02).ve)
print(json.dumps(np.concatenate([np.ravel(item) for item in found]).tolist()))
"""


def test_the_kernels_give_the_same_with_the_compiler_off():
    on, off = (
        json.loads(
            python(_WORK, env=os.environ | {"NUMBA_DISABLE_JIT": flag}, cwd=ROOT / "tests").stdout
        )
        for flag in "01"
    )
    assert np.count_nonzero(on) > 80
    assert off == pytest.approx(on, rel=1e-9, abs=1e-11, nan_ok=True)


def test_narrow_and_wide_vectors_give_the_same_bits(strong_part, monkeypatch):
    records = [strong_part.scaled(scale) for scale in np.linspace(0.5, 6, 11)]
    settings = {"rule": "takeda", "period": np.linspace(0.1, 2, 11), "strength": 0.2, "step": 0.005}

    def results(width):
        for kernel in ("oscillators.run", "buildings.run"):
            monkeypatch.setattr(f"tsuriai_kernels.{kernel}.NATIVE", width)
        runs = [ts.run_many(random_building(seed, softening=True), records) for seed in range(4)]
        return *runs, ts.oscillators(strong_part, **settings)

    assert all(map(same, results(NARROW), results(WIDE)))


_RULES_IN_USE = """
import sys, tsuriai as ts
from tsuriai.rules import hold_between, rule

@rule("stuck")
def stuck(spring, drift, direction):
    hold_between(spring, drift, drift)

for name in ("bilinear", "stuck"):
    try:
        print(ts.loop(ts.Spring(rule=name, yield_force=1, yield_drift=0.01), [0.03]).force)
    except ts.InputError as error:
        print(error)
print("numba" in sys.modules)  # which only a compilation loads
"""


def test_a_second_process_compiles_no_rule_again():
    first, second = (python(_RULES_IN_USE).stdout.splitlines() for _ in range(2))
    assert second == [*first[:2], "False"]
    assert "never leads on" in second[1]
