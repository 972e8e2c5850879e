import numpy as np
import pytest

import critval
from critval._inference.plots import widest_gap

X, Y = np.array([0.1, 0.45, 0.5, 0.5, 0.6]), np.array([0.2, 0.3, 0.5, 0.7, 0.8, 0.9, 0.95])


@pytest.mark.parametrize("alternative", ["two-sided", "less", "greater"])
def test_the_mark_is_as_long_as_d(alternative):
    two = critval.run_test("ks-two-sample", X, Y, alternative=alternative)
    one = critval.run_test("ks-one-sample", X, "uniform", alternative=alternative)
    assert np.ptp(widest_gap([X, Y], None, alternative)[1]) == pytest.approx(float(two.statistic))
    assert np.ptp(widest_gap([X], lambda x: x, alternative)[1]) == pytest.approx(one.statistic)


@pytest.mark.parametrize("name", ["mann-whitney", "ks-two-sample"])
def test_a_plot_shows_p(name, command, tmp_path):
    out = command("test", name, "--data", "1 2 3", "--data", "4 5 6", "--plot", tmp_path / "plot.svg").out
    assert out.splitlines()[0] in (tmp_path / "plot.svg").read_text(encoding="utf-8")
