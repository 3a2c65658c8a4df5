"""A campaign that is stopped in any way ends with the results of an unbroken one."""

import os
import signal
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest

import tsuriai as ts
from support import TSURIAI
from tsuriai.base.batches import columns_of

resource = pytest.importorskip("resource", reason="these tests need POSIX signals and limits")

IDA = ["ida", "example:steel9", "sample:el-centro", "--scales", "0.5:6:1500", "--step", "0.00125"]


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    path = tmp_path_factory.mktemp("unbroken") / "whole.h5"
    subprocess.run([*TSURIAI, *IDA, "--out", path], check=True, capture_output=True)
    return ts.load(path)


def assert_as_unbroken(unbroken):
    found = ts.load("out.h5")
    for key, column in columns_of(unbroken.batch).items():
        np.testing.assert_array_equal(found.column(key), column)
    assert found.summary.angle_50.tolist() == unbroken.summary.angle_50.tolist()
    assert sorted(path.name for path in Path().iterdir() if "out.h5" in path.name) == ["out.h5"]


def _chunks():
    return sorted(Path("out.h5.parts").glob("*.npz"))


def _start_until_a_chunk_is_kept(*more):
    command = [*TSURIAI, *IDA, "--out", "out.h5", *more]
    process = subprocess.Popen(
        command,
        env=os.environ | {"NUMBA_NUM_THREADS": "1"},
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    while not _chunks():
        assert process.poll() is None, process.stderr.read()
        time.sleep(0.005)
    return process


@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGINT])
def test_a_stopped_campaign_goes_on(cli, unbroken, monkeypatch, stop):
    process = _start_until_a_chunk_is_kept()
    process.send_signal(stop)
    assert "Traceback" not in process.communicate()[1]
    assert not Path("out.h5").exists()
    kept, written, save = len(_chunks()), [], np.savez
    monkeypatch.setattr(
        np, "savez", lambda file, runs: (written.append(len(runs["ve"])), save(file, runs=runs))
    )
    assert cli(*IDA, "--out", "out.h5").code == 0
    assert sum(written) == len(unbroken) - kept * max(written)
    assert_as_unbroken(unbroken)


def test_a_second_campaign_is_told_that_the_first_is_running(cli, unbroken):
    process = _start_until_a_chunk_is_kept()
    process.send_signal(signal.SIGSTOP)
    refusals = [cli(*IDA, "--out", "out.h5", *more) for more in ((), ("--force", "--p-delta"))]
    process.send_signal(signal.SIGCONT)
    process.communicate()
    assert [(one.code, "is running" in one.err) for one in refusals] == [(2, True)] * 2
    assert process.returncode == 0
    assert_as_unbroken(unbroken)


def test_a_damaged_chunk_is_run_again_and_a_changed_input_is_noticed(cli, unbroken):
    process = _start_until_a_chunk_is_kept()
    process.kill()
    process.communicate()
    _chunks()[0].write_bytes(_chunks()[0].read_bytes()[:5000])
    for change, word in (("--p-delta", "model"), ("--baseline", "records")):
        refused = cli(*IDA, "--out", "out.h5", change)
        assert (refused.code, f"the {word} changed" in refused.err) == (2, True)
    assert cli(*IDA, "--out", "out.h5").code == 0
    assert_as_unbroken(unbroken)
    assert cli(*IDA, "--out", "out.h5").code == 0
    assert cli(*IDA, "--out", "out.h5", "--p-delta").code == 2


@pytest.mark.parametrize("room", [50_000, 1_500_000], ids=["for a chunk", "for the results"])
def test_a_full_disk_loses_nothing(cli, unbroken, room):
    done = subprocess.run(
        [*TSURIAI, *IDA, "--out", "out.h5"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)),
        capture_output=True,
        text=True,
    )
    assert (done.returncode, "cannot be written" in done.stderr) == (2, True), done.stderr
    assert "Traceback" not in done.stderr
    assert not Path("out.h5").exists()
    assert cli(*IDA, "--out", "out.h5").code == 0
    assert_as_unbroken(unbroken)


def test_a_cluster_that_loses_a_worker_gives_the_same_results(cli, unbroken):
    distributed = pytest.importorskip("distributed", reason="Dask is not installed")
    shape = {"n_workers": 2, "threads_per_worker": 1, "processes": True}
    with distributed.LocalCluster(
        host="127.0.0.1", dashboard_address="127.0.0.1:0", **shape
    ) as cluster:
        process = _start_until_a_chunk_is_kept("--scheduler", cluster.scheduler_address)
        os.kill(cluster.workers[0].pid, signal.SIGKILL)
        assert not Path("out.h5").exists()
        errors = process.communicate(timeout=300)[1]
        assert process.returncode == 0, errors
    assert_as_unbroken(unbroken)
