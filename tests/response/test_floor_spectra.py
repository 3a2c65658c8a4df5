import numpy as np
import pytest
from scipy import signal

import tsuriai as ts
from support import one_storey


def test_a_floor_s_spectrum_is_that_of_two_oscillators_in_series(strong_part):
    floor, item = 2 * np.pi / 0.5, 2 * np.pi / np.array([0.2, 0.5, 1.0])
    building = one_storey(ts.Spring(rule="elastic", stiffness=50 * floor**2))
    run = ts.run(building, strong_part, step=0.001, histories=True)
    time = np.arange(7991) * 0.001
    ground = np.interp(time, strong_part.time, strong_part.acceleration)

    def peak(frequency):
        first, second = [1, 0.04 * floor, floor**2], [1, 0.1 * frequency, frequency**2]
        system = np.polymul(first[1:], second[1:]), np.polymul(first, second)
        return np.abs(signal.lsim(system, ground, time)[1]).max()

    found = ts.floor_spectra(run, 2 * np.pi / item)
    assert found.sa[0] == pytest.approx([peak(frequency) for frequency in item], rel=2e-3)


def test_floor_spectra_from_the_command_line(cli):
    words = "run", "example:rc5", "sample:sylmar", "--periods", "0.001,0.3"
    assert "--floor-spectra" in cli(*words).err
    found = cli(*words, "--floor-spectra", "--json").json
    for spectra, run in zip(found["floor_spectra"], found["runs"], strict=True):
        rigid = [storey["sa"][0] for storey in spectra["storeys"]]
        assert rigid == pytest.approx([s["peak_acceleration"] for s in run["storeys"]], rel=0.01)
    assert "storey 5" in cli(*words, "--floor-spectra", "--plot", "p.png").out


def test_a_run_without_its_history_is_refused(rc5, strong_part):
    with pytest.raises(ts.InputError, match="histories=True"):
        ts.floor_spectra(ts.run(rc5, strong_part))
