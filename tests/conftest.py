import json
from dataclasses import dataclass

import numpy as np
import pytest
from hypothesis import settings

import tsuriai as ts
from tsuriai.cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def el_centro():
    return ts.read_record("sample:el-centro", component="180", pgv=0.5)


@pytest.fixture(scope="session")
def strong_part(el_centro):
    return ts.Record(el_centro.acceleration[:800], el_centro.dt, "strong part")


@pytest.fixture(scope="session")
def steel9():
    return ts.read_model("example:steel9")


@pytest.fixture(scope="session")
def rc5():
    return ts.read_model("example:rc5")


@pytest.fixture
def rng():
    return np.random.default_rng(20050631)


@dataclass
class Outcome:
    code: int
    out: str
    err: str

    @property
    def json(self):
        assert self.code == 0, self.err
        return json.loads(self.out)


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Run a command in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def call(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return Outcome(stop.value.code, *capsys.readouterr())

    return call
