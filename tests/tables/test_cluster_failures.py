"""A cluster that fails gives one line. Each test starts its own, on the loopback address."""

import os
import threading
import time

import pytest
from distributed import LocalCluster

from critval._building import runners


def _cluster(workers, **settings):
    return LocalCluster(
        n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"allowed_failures": 0}, **settings,
    )  # fmt: skip


@pytest.fixture
def build(command, tmp_path):
    def on(cluster):
        code, _, err = command("build", "sign", "--max", 4, "--out", tmp_path, "--scheduler", cluster.scheduler_address)
        assert "Traceback" not in err
        return code, err.splitlines()[-1]

    return on


def test_no_workers(build, monkeypatch):
    monkeypatch.setattr(runners, "WORKER_WAIT", 0.3)
    with _cluster(0) as cluster:
        code, line = build(cluster)
    assert code == 2
    assert "no workers" in line


def test_a_worker_that_comes_late_is_used(build, monkeypatch):
    monkeypatch.setattr(runners, "WORKER_WAIT", 120)
    with _cluster(0, processes=False, protocol="tcp") as cluster:
        threading.Timer(0.5, cluster.scale, [1]).start()
        assert build(cluster)[0] == 0


@pytest.mark.parametrize(
    ("work", "words"), [(lambda *_: os._exit(1), "died"), (lambda *_: __import__("absent"), "ModuleNotFoundError")]
)
def test_a_part_that_cannot_be_done(build, monkeypatch, work, words):
    monkeypatch.setattr(runners, "compute_part", lambda *arguments: work(*arguments))
    with _cluster(1) as cluster:
        code, line = build(cluster)
    assert code == 2
    assert words in line


def test_a_scheduler_that_goes_away(build, monkeypatch):
    def close_and_wait(*arguments, **settings):
        cluster.sync(cluster.scheduler.close)
        return wait(*arguments, **settings)

    wait = runners.wait
    monkeypatch.setattr(runners, "wait", close_and_wait)
    monkeypatch.setattr(runners, "compute_part", lambda *_: time.sleep(2))
    with _cluster(1, processes=False, protocol="tcp") as cluster:
        code, line = build(cluster)
    assert code == 2
    assert "lost the Dask scheduler" in line
