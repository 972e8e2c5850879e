"""Builds: repeatable, safe to interrupt, and the same on a cluster."""

import errno
import os
import signal
import subprocess
import sys
import threading
import time

import pandas as pd
import pytest

import critval
from critval._building import build, runners


def _files(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def _wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def test_the_same_bytes_on_any_number_of_threads(command, tmp_path, monkeypatch):
    monkeypatch.setenv("CRITVAL_JOBS", "")
    for jobs in 1, 3:
        command(
            "build",
            "runs",
            "ks2",
            "lehmann",
            "--max",
            9,
            "--alpha",
            0.03,
            "--jobs",
            jobs,
            "--out",
            tmp_path / str(jobs),
        )
    assert len(_files(tmp_path / "1")) == 6
    assert _files(tmp_path / "1") == _files(tmp_path / "3")
    built = pd.read_parquet(tmp_path / "1/lehmann.parquet")
    assert built["attained"].tolist() == critval.compute_table("lehmann", 9, [0.03])["attained"].tolist()


def test_a_full_disk_leaves_the_old_table_whole(command, tmp_path, monkeypatch):
    command("build", "sign", "--max", 5, "--out", tmp_path)
    before, replace = _files(tmp_path), build.replace

    def full(descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    def filling(path, content):
        if path.suffix == ".parquet":
            monkeypatch.setattr(os, "fsync", full)
        replace(path, content)

    monkeypatch.setattr(build, "replace", filling)
    code, _, err = command("build", "sign", "--max", 9, "--out", tmp_path)
    assert code == 2
    assert "No space left" in err
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir() if path.is_file()} == before


def test_what_cannot_fit_is_refused_with_the_largest_that_can(refused, tmp_path, monkeypatch):
    monkeypatch.setenv("CRITVAL_MEMORY_GB", "0.41")
    message = refused("build", "lehmann", "--max", 70, "--out", tmp_path / "out")
    largest = int(message.split()[-1])
    assert "memory" in message
    assert not (tmp_path / "out").exists()
    assert critval.compute_table("lehmann", largest)["n"].max() == largest
    assert "memory" in refused("build", "lehmann", "--max", largest + 1, "--out", tmp_path / "out")


def test_an_interrupted_build_resumes_from_its_parts(command, tmp_path, monkeypatch):
    arguments = ["build", "lilliefors", "--max", "12", "--out"]
    running = subprocess.Popen([sys.executable, "-m", "critval", *arguments, tmp_path / "a"], stderr=subprocess.PIPE)
    _wait_for(lambda: len(list(tmp_path.glob("a/.critval-parts/*.part"))) >= 2)
    running.send_signal(signal.SIGINT)
    assert b"resumes" in running.communicate()[1]
    assert running.returncode == 130
    damaged, *kept = tmp_path.glob("a/.critval-parts/*.part")
    damaged.write_bytes(b"PAR1")
    done, compute = [], runners.compute_part
    monkeypatch.setattr(runners, "compute_part", lambda part, tick: done.append(part.file_name) or compute(part, tick))
    command(*arguments, tmp_path / "a")
    assert damaged.name in done
    assert not {path.name for path in kept} & set(done)
    assert sorted(_files(tmp_path / "a")) == ["lilliefors.parquet", "lilliefors.pdf"]
    expected = critval.table("lilliefors").query("n <= 12")["upper"].tolist()
    assert pd.read_parquet(tmp_path / "a/lilliefors.parquet")["upper"].tolist() == pytest.approx(expected, rel=1e-9)


def test_two_builds_into_one_folder_take_turns(command, tmp_path, monkeypatch):
    arguments = [sys.executable, "-m", "critval", "build", "sign", "--max", "9", "--out", tmp_path]
    later, said, replace = [], [], build.replace

    def write_part(path, content):
        replace(path, content)
        if not later:
            later.append(subprocess.Popen(arguments, stderr=subprocess.PIPE))
            said.append(later[0].stderr.readline())  # Empty if it ran to its end, and removed this build's part.

    monkeypatch.setattr(build, "replace", write_part)
    assert command("build", "sign", "--max", 5, "--out", tmp_path).code == 0
    assert (later[0].communicate()[1], later[0].returncode) == (b"", 0)
    assert b"waiting for another build" in said[0]
    assert sorted(_files(tmp_path)) == ["sign.parquet", "sign.pdf"]
    assert pd.read_parquet(tmp_path / "sign.parquet")["n"].max() == 9


def test_a_cluster_that_loses_a_worker_writes_the_same_bytes(command, tmp_path):
    from distributed import Client, LocalCluster

    arguments = ["build", "runs", "anderson-darling", "mann-whitney", "--max", 10, "--out"]
    cluster = LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0")
    with cluster, Client(cluster, set_as_default=False) as client:
        victim, unfinished = min(client.run(os.getpid).values()), []

        def kill():
            _wait_for(lambda: list(tmp_path.glob("cluster/.critval-parts/*.part")))
            os.kill(victim, signal.SIGKILL)
            unfinished.append(not list(tmp_path.glob("cluster/*.parquet")))

        killer = threading.Thread(target=kill)
        killer.start()
        code, _, err = command(*arguments, tmp_path / "cluster", "--scheduler", cluster.scheduler_address)
        killer.join()
    assert (code, unfinished) == (0, [True]), err
    command(*arguments, tmp_path / "local")
    assert _files(tmp_path / "cluster") == _files(tmp_path / "local")
