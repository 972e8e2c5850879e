import pytest

from critval._common.threads import parallel_map


@pytest.mark.parametrize("jobs", ["1", "4"])
def test_results_keep_their_order_and_failures_surface(jobs, monkeypatch):
    monkeypatch.setenv("CRITVAL_JOBS", jobs)
    assert parallel_map(lambda n: sum(parallel_map(abs, range(n))), range(50)) == [n * (n - 1) // 2 for n in range(50)]
    with pytest.raises(ZeroDivisionError):
        parallel_map(lambda n: 1 / n, range(-20, 20))
    assert parallel_map(str, range(3)) == ["0", "1", "2"]
