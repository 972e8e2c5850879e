"""Every command's help ends with examples, and they run."""

import re
import shlex

import pytest

from critval._cli.arguments import _COMMANDS, parse


@pytest.mark.parametrize("name", _COMMANDS)
def test_the_examples_run(name, command, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "gains.csv").write_text("diet,gain\n" + "".join(f"{'abc'[k % 3]},{k * k % 17}\n" for k in range(9)))
    (tmp_path / "printed.csv").write_text("n,lower\n6,0\n7,2\n8,3\n")
    with pytest.raises(SystemExit):
        parse([name, "--help"])
    examples = re.findall(r"^  critval (.+)$", capsys.readouterr().out, re.MULTILINE)
    assert examples
    for example in examples:
        ran = command(*shlex.split(example))
        assert not ran.err, example
        assert ran.out or (tmp_path / example.split()[-1]).exists()
