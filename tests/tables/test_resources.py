"""A build plans on the cores and memory that it really has."""

import math

import pytest

import critval
from critval._common import machine, threads
from critval._statistics import STATISTICS
from critval._tables import compute, parts
from critval._tables.plan import Plan

VERSION_2 = {
    "self": "0::/pod/job\n",
    "pod/cpu.max": "50000 100000",
    "pod/job/cpu.max": "max 100000",
    "pod/memory.max": "1000",
    "pod/memory.current": "900",
    "pod/memory.stat": "anon 600\nactive_file 100\ninactive_file 200\n",
    "pod/job/memory.max": "max",
}
VERSION_1 = {
    "self": "4:cpu,cpuacct:/docker/hidden\n3:memory:/docker/hidden\n",
    "cpu,cpuacct/cpu.cfs_quota_us": "50000",
    "cpu,cpuacct/cpu.cfs_period_us": "100000",
    "memory/memory.limit_in_bytes": "1000",
    "memory/memory.usage_in_bytes": "900",
    "memory/memory.stat": "inactive_file 1\ntotal_inactive_file 300\n",
}


@pytest.fixture
def contain(tmp_path, monkeypatch):
    def lay_out(files):
        for name, content in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(content)

    monkeypatch.setattr(machine, "GROUPS", tmp_path)
    monkeypatch.setattr(machine, "MEMBERSHIP", tmp_path / "self")
    monkeypatch.setattr(threads, "_quota", machine.cores)
    monkeypatch.delenv("CRITVAL_JOBS", raising=False)
    monkeypatch.delenv("CRITVAL_MEMORY_GB", raising=False)
    return lay_out


@pytest.mark.parametrize("files", [VERSION_1, VERSION_2])
def test_a_container_limits_the_threads_and_the_memory(contain, files):
    contain(files)
    assert (machine.cores(), threads.jobs(), machine.available()) == (0.5, 1, 400)


def test_a_full_container_has_no_memory(contain):
    contain({"memory.max": "1000", "memory.current": "1001"})
    assert machine.available() == 0


@pytest.mark.parametrize(
    "files", [{}, {"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "9"}, {"self": "?", "memory.max": "?"}]
)
def test_no_limit_is_no_limit(contain, files):
    contain(files)
    assert machine.cores() == machine.free_memory() == math.inf


def test_each_thread_needs_room_for_its_own_cell():
    plan = Plan.read(STATISTICS["mood"], 100)  # 0.8 GB a cell.
    assert [plan.threads_within(plan.memory(100) + spare) for spare in (0, 0.7e9, 1.7e9)] == [1, 1, 3]


def test_short_memory_means_fewer_threads(monkeypatch):
    def no_thread(_):
        raise AssertionError("a second thread was started")

    monkeypatch.setenv("CRITVAL_JOBS", "8")
    monkeypatch.setenv("CRITVAL_MEMORY_GB", "0.41")
    monkeypatch.setattr(threads, "start", no_thread)
    plan = Plan.read(STATISTICS["ks-one-sample"], 40, [0.05], ["less"])
    assert len(compute.whole_table(plan)) == 40
    assert parts.compute_part(parts.parts_of(plan, plan.statistic.name)[0]).startswith(b"PAR1")
    monkeypatch.setenv("CRITVAL_MEMORY_GB", "4")
    with pytest.raises(AssertionError, match="second thread"):
        critval.compute_table("ks-one-sample", 40, [0.05], ["less"])
