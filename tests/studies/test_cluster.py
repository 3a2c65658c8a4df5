"""Every worker of a cluster must have this very program. The clusters are on this machine."""

import sys
import threading
from pathlib import Path

import pytest

import tsuriai as ts
from support import same

distributed = pytest.importorskip("distributed", reason="Dask is not installed")


@pytest.fixture
def cluster():
    with distributed.LocalCluster(
        n_workers=0, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    ) as own:
        yield own


def _on_every_worker(cluster, fault):
    """Give the cluster's workers, the later ones too, no tsuriai or another."""

    def spoil():
        if fault == "none":
            sys.modules["tsuriai"] = None
        else:
            from tsuriai.studies.campaigns import fingerprint

            fingerprint.program = lambda: "0.2.0 (code of another day)"

    with distributed.Client(cluster) as client:
        client.register_worker_callbacks(spoil)


@pytest.mark.parametrize(
    ("fault", "late", "message"),
    [
        ("none", False, "has no tsuriai"),
        ("none", True, "has no tsuriai"),
        ("another", True, "has tsuriai 0.2.0 .code of another day"),
    ],
)
def test_a_worker_with_another_program_is_refused(
    cluster, tmp_path, rc5, strong_part, fault, late, message
):
    _on_every_worker(cluster, fault)
    if late:
        threading.Timer(1, cluster.scale, [1]).start()
    else:
        cluster.scale(1)
        cluster.wait_for_workers(1)
    with pytest.raises(ts.InputError, match=f"the worker tcp://127.0.0.1:.* {message}"):
        ts.ida(rc5, [strong_part], [1], tmp_path / "a.h5", scheduler=cluster.scheduler_address)
    assert list(tmp_path.rglob("*.npz")) == []


def test_a_study_is_the_same_on_a_cluster(cluster, cli):
    Path("study.toml").write_text(
        'model = "example:rc5"\n[parameters]\nstiffness = [1, 2]\n'
        '[[record]]\nfile = "sample:el-centro"\ntrim = [0, 5]\n'
    )
    cluster.scale(1)
    there = ts.study("study.toml", "there.h5", scheduler=cluster.scheduler_address)
    assert same(there, ts.study("study.toml", "here.h5"))
